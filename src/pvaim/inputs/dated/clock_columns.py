"""Reads the time of day from columns beside a date: times, ranges, or numbered hours."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.inputs.dated import words
from pvaim.inputs.dated.cells import CLOCK, DASH, Kind, mostly, peek
from pvaim.inputs.dated.row_times import HOUR_S, RowTimes, times_of, with_end
from pvaim.inputs.table.stamps import Stamps, read_times_of_day
from pvaim.inputs.table.table import Table
from pvaim.inputs.timeline import DAY_S

_TIME_RANGE = rf"^(?P<first>{CLOCK}){DASH}(?P<time>{CLOCK})$"
_PERIODS_A_DAY = (24, 48, 96, 144, 288)


def field_column(table: Table, kinds: list[Kind], name: words.Words) -> int | None:
    named = (i for i, kind in enumerate(kinds) if kind == "number" and name(table.header[i]))
    return next((i for i in named if mostly(peek(table, i), r"^\d{1,4}$")), None)


def numbered_clocks(table: Table, kinds: list[Kind], taken: tuple[int, ...]) -> list[int]:
    """Columns of plain numbers that count hours or periods."""
    numbers = [i for i, kind in enumerate(kinds) if kind == "number" and i not in taken]
    for name in (words.HOUR, words.PERIOD, words.START, words.END):
        named = [i for i in numbers if name(table.header[i])]
        named = [i for i in named if not words.names_unit(table.header[i])]
        if named := [i for i in named if len(peek(table, i).unique()) > 1]:
            return named[:1]
    dotted = [i for i in numbers if mostly(peek(table, i), r"^[012]?\d\.(00|15|30|45)$")]
    return (dotted or numbers * (not any(table.header)))[:1] if len(numbers) > 1 else []


def with_time(table: Table, date: RowTimes, column: int, kinds: list[Kind]) -> RowTimes:
    cells = table.cells(column)
    own = times_of(table, Stamps(date.clock.astype("M8[s]")), (*date.columns, column))
    own = replace(own, marks=own.marks or date.marks, zone=own.zone or date.zone)
    if mostly(cells[:3], _TIME_RANGE) and len(_split(cells[:50], "time").unique()) > 2:
        first, last = (
            read_times_of_day(table, column, _split(cells, part))[0] for part in ("first", "time")
        )
        end = replace(own, clock=date.clock + last, marks="end")
        return with_end(replace(own, clock=date.clock + first), end)
    if kinds[column] == "number" and (split := _with_minutes(table, own, column, kinds)):
        return split
    if counted := _counted(own, cells):
        return counted
    seconds, offset_s = read_times_of_day(table, column)
    marks = own.marks or ("end" if seconds.max() >= DAY_S else None)
    return replace(own, clock=date.clock + seconds, offset_s=offset_s, marks=marks)


def _with_minutes(table: Table, date: RowTimes, hour: int, kinds: list[Kind]) -> RowTimes | None:
    """Hours beside a column of minutes, or of quarters 1 to 4."""
    for name in (words.MINUTE, words.PERIOD):
        column = field_column(table, kinds, name)
        if column is None or column == hour:
            continue
        number = np.clip(np.nan_to_num(table.numbers(column)), 0, 99).astype(np.int64)
        quarters = name is words.PERIOD
        if not np.ptp(number) or (quarters and (number.min(), number.max()) != (1, 4)):
            continue
        seconds = read_times_of_day(table, hour)[0] + (
            (number - 1) * 900 if quarters else number * 60
        )
        if seconds.max() > DAY_S:  # the hours count from 1
            seconds = seconds - HOUR_S
        marks = "start" if quarters else date.marks
        return replace(
            date, clock=date.clock + seconds, marks=marks, columns=(*date.columns, column)
        )
    return None


def _split(cells: pa.Array, part: str) -> pa.Array:
    return pc.extract_regex(cells, _TIME_RANGE).field(part).fill_null("")


def _counted(date: RowTimes, cells: pa.Array) -> RowTimes | None:
    """Hours 1 to 24, half hours 1 to 48, or quarter hours 1 to 96."""
    if not pc.all(pc.match_substring_regex(cells, r"^\d{1,3}(:00)?$")).as_py():
        return None
    number = pc.cast(pc.replace_substring(cells, ":00", ""), pa.int64()).to_numpy()
    distinct = np.unique(number)
    if distinct[-1] < 24 or np.median(np.diff(distinct, prepend=0)) != 1:
        return None
    per_day = next((n for n in _PERIODS_A_DAY if distinct[-1] <= n + n // 24), None)
    if per_day is None or (
        distinct[0] == 0 and distinct[-1] == per_day and ":" in cells[0].as_py()
    ):
        return None
    step_s = DAY_S // per_day
    from_zero = bool(distinct[0] == 0)
    days, day = np.unique(date.clock, return_inverse=True)
    last = np.zeros(len(days), np.int64)
    np.maximum.at(last, day, number + from_zero)
    return replace(
        date,
        clock=date.clock + number * step_s,
        marks="start" if from_zero else "end",
        length_s=np.full(len(number), step_s),
        counted_s=np.where(last[day] != per_day, number * step_s, 0),
    )
