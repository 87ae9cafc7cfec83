"""Finds the columns that tell each row's time, and what they say of its start, end and zone."""

import re
from dataclasses import dataclass, replace
from typing import Literal
from zoneinfo import available_timezones

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core.arrays import Ints, Mask
from pvaim.core.notes import Notes
from pvaim.inputs.dated import words
from pvaim.inputs.dated.cells import CLOCK, DASH, DATED, Kind, mostly, peek
from pvaim.inputs.dated.spans import count_distinct
from pvaim.inputs.table.stamps import (
    DATE,
    Stamps,
    read_stamps,
    read_times_of_day,
    stamps_from_fields,
)
from pvaim.inputs.table.table import Table
from pvaim.inputs.timeline import DAY_S

Marks = Literal["start", "middle", "end"]
HOUR_S = 3600
_STAMP_RANGE = (
    rf"^(?P<first>{DATE}[\sT,]+\d[^/–]*?)(?:(?:\s+(?:-|to|bis)\s+|\s*[–/]\s*|-)(?P<dated>{DATE}.+)"
    rf"|(?:\s+(?:-|to|bis)\s+|\s*–\s*)(?P<time>{CLOCK}))$"
)
_TIGHT_RANGE = rf"^(?P<first>{DATE}[\s,]+\d\d?:\d\d)(?P<dated>)-(?P<time>\d\d?:\d\d)$"
_TIME_RANGE = rf"^(?P<first>{CLOCK}){DASH}(?P<time>{CLOCK})$"
_PERIODS_A_DAY = (24, 48, 96, 144, 288)
_DURATION = re.compile(r"(?:pt)?(\d{1,4})\s*(h|m|s|)[a-z()]*", re.ASCII)


@dataclass(frozen=True, eq=False)
class RowTimes:
    """Times are seconds since 1970 on the file's own clock."""

    clock: Ints
    columns: tuple[int, ...]
    offset_s: Ints | None = None  # east of UTC, where the stamps state it
    marks: Marks | None = None  # None where the file does not say
    length_s: Ints | None = None  # where the file states it
    # Hours are often just counted on the days of 23 and 25. There, the time since midnight.
    counted_s: Ints | None = None
    zone: str | None = None  # where a heading or title names it

    def take(self, rows: Mask | Ints) -> "RowTimes":
        def some(values: Ints | None) -> Ints | None:
            return None if values is None else values[rows]

        return replace(
            self,
            clock=self.clock[rows],
            offset_s=some(self.offset_s),
            length_s=some(self.length_s),
            counted_s=some(self.counted_s),
        )

    @property
    def moments(self) -> Ints:
        """The same number for rows of the same time."""
        return self.clock if self.offset_s is None else self.clock - self.offset_s


def stamp_columns(table: Table, kinds: list[Kind]) -> list[int]:
    stamps = [i for i, kind in enumerate(kinds) if kind == "stamp"]
    return [i for i in stamps if not words.BOOKKEEPING(table.header[i])] or stamps


def read_row_times(
    table: Table, kinds: list[Kind], order: str | None, notes: Notes
) -> RowTimes | None:
    """None for a table without dates."""
    found = _readings(table, kinds, order, notes)
    if not found:
        return None
    used = tuple(column for times in found for column in times.columns)
    if len(found) > 1:
        variety = [count_distinct(times.clock) for times in found]
        found = [t for t, count in zip(found, variety, strict=True) if count > 0.6 * max(variety)]
    best = min(found, key=lambda t: (t.marks == "end", t.offset_s is None and t.zone != "UTC"))
    for other in found:
        if other is not best and best.length_s is None and best.marks != "end":
            best = _with_end(best, other)
    lengths = [i for i, name in enumerate(table.header) if words.DURATION(name) and i not in used]
    stated = [length for i in lengths if (length := _durations(table, i)) is not None]
    if best.length_s is None and len(stated) == 1:
        best = replace(best, length_s=stated[0])
    return replace(best, columns=used, zone=best.zone or _zone_in_title(table))


def _readings(table: Table, kinds: list[Kind], order: str | None, notes: Notes) -> list[RowTimes]:
    """Each stamp, or date with a time beside it, that the table holds."""
    stamps = {i: _stamps(table, i, order, notes) for i in stamp_columns(table, kinds)[:6]}
    dates = [i for i, times in stamps.items() if _dates_only(times)]
    found = [times for i, times in stamps.items() if i not in dates]
    if not stamps and (fields := _date_fields(table, kinds)):
        stamps, dates = {fields.columns[0]: fields}, [fields.columns[0]]
    clocks = [i for i, kind in enumerate(kinds) if kind == "time"]
    clocks = [i for i in clocks if len(peek(table, i).unique()) > 1]
    if dates and not clocks and not found:
        clocks = _numbered_clocks(table, kinds, stamps[dates[0]].columns)
    for column in clocks[:4] if dates else ():
        marks = _marks_in(table.header[column])
        alike = [i for i in dates if marks and stamps[i].marks == marks] or dates
        date = max((i for i in alike if i < column), default=alike[0])
        found.append(_with_time(table, stamps[date], column, kinds))
    return found or list(stamps.values())[:1]


def _dates_only(times: RowTimes) -> bool:
    return times.length_s is None and not (times.clock % DAY_S).any()


def _stamps(table: Table, column: int, order: str | None, notes: Notes) -> RowTimes:
    def read(cells: pa.Array) -> RowTimes:
        stamps = read_stamps(table, column, order=order, notes=notes, cells=cells)
        return _row_times(table, stamps, (column,))

    cells = table.cells(column)
    for pattern in (_STAMP_RANGE, _TIGHT_RANGE) if len(cells[0].as_py()) > 17 else ():
        if not mostly(cells[:3], pattern):
            continue
        cells = pc.replace_substring_regex(cells, r"\s*\([A-Za-zÀ-ž]+\)", "")
        parts = pc.extract_regex(cells, pattern)
        if pattern == _TIGHT_RANGE and len(parts.field("time")[:50].unique()) < 3:
            break  # what follows the dash is an offset from UTC
        start = read(pc.if_else(parts.is_null(), "?", parts.field("first")))
        if parts.field("dated")[0].as_py():
            return _with_end(start, replace(read(parts.field("dated")), marks="end"))
        end = read_times_of_day(table, column, parts.field("time"))[0]
        return _with_end(
            start, replace(start, clock=start.clock // DAY_S * DAY_S + end, marks="end")
        )
    times = read(cells)
    late = not times.marks and pc.any(pc.match_substring(cells[:300], " 24:00")).as_py()
    return replace(times, marks="end") if late else times


def _row_times(table: Table, stamps: Stamps, columns: tuple[int, ...]) -> RowTimes:
    heading = table.header[columns[-1]]
    clock = stamps.clock.astype("M8[s]").astype(np.int64)
    return RowTimes(clock, columns, stamps.offset_s, _marks_in(heading), zone=_zone_in(heading))


def _date_fields(table: Table, kinds: list[Kind]) -> RowTimes | None:
    columns = [_field(table, kinds, name) for name in (words.YEAR, words.MONTH, words.DAY)]
    found = tuple(column for column in columns if column is not None)
    if len(set(found)) < 3:
        return None
    year, month, day = map(table.numbers, found)
    return _row_times(table, stamps_from_fields(table, year, month, day, np.zeros(len(day))), found)


def _field(table: Table, kinds: list[Kind], name: words.Words) -> int | None:
    named = (i for i, kind in enumerate(kinds) if kind == "number" and name(table.header[i]))
    return next((i for i in named if mostly(peek(table, i), r"^\d{1,4}$")), None)


def _numbered_clocks(table: Table, kinds: list[Kind], taken: tuple[int, ...]) -> list[int]:
    """Columns of plain numbers that count hours or periods."""
    numbers = [i for i, kind in enumerate(kinds) if kind == "number" and i not in taken]
    for name in (words.HOUR, words.PERIOD, words.START, words.END):
        named = [i for i in numbers if name(table.header[i])]
        named = [i for i in named if not re.search(r"(?i)wh|kw", table.header[i])]
        if named := [i for i in named if len(peek(table, i).unique()) > 1]:
            return named[:1]
    dotted = [i for i in numbers if mostly(peek(table, i), r"^[012]?\d\.(00|15|30|45)$")]
    return (dotted or numbers * (not any(table.header)))[:1] if len(numbers) > 1 else []


def _with_time(table: Table, date: RowTimes, column: int, kinds: list[Kind]) -> RowTimes:
    cells = table.cells(column)
    own = _row_times(table, Stamps(date.clock.astype("M8[s]")), (*date.columns, column))
    own = replace(own, marks=own.marks or date.marks, zone=own.zone or date.zone)
    if mostly(cells[:3], _TIME_RANGE) and len(_split(cells[:50], "time").unique()) > 2:
        first, last = (
            read_times_of_day(table, column, _split(cells, part))[0] for part in ("first", "time")
        )
        end = replace(own, clock=date.clock + last, marks="end")
        return _with_end(replace(own, clock=date.clock + first), end)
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
        column = _field(table, kinds, name)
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


def _with_end(start: RowTimes, end: RowTimes) -> RowTimes:
    """The rows with their lengths, if `end` holds their ends."""
    zones = (start.zone, None) if end.marks else (start.zone,)
    if (start.offset_s is None) != (end.offset_s is None) or end.zone not in zones:
        return start
    length = end.moments - start.moments
    length = np.where((length < -HOUR_S) & (length > -DAY_S), length + DAY_S, length)
    length = np.where(length % 300 >= 240, length + -length % 300, length)  # ends written 00:59
    usual = int(np.median(length))
    follows = end.marks is None and (end.moments[:-1] == start.moments[1:]).sum() > len(length) / 2
    if usual <= 0 or not (end.marks == "end" or follows):
        return start
    # Across a change of the clocks, the difference of two stamps is an hour off.
    around = np.concatenate([length[1:2], length[:-1]]) if len(length) > 1 else length
    off = (np.abs(length - around) == HOUR_S) & (around > 0) & (around <= HOUR_S)
    length = np.where(off & ((length <= 0) | (length > HOUR_S)), around, length)
    return replace(start, marks="start", length_s=np.where(length > 0, length, usual))


def _durations(table: Table, column: int) -> Ints | None:
    """Lengths written as PT15M, 15min, 60 or 900."""
    distinct = pc.dictionary_encode(table.cells(column))
    if len(distinct.dictionary) > 6:
        return None
    lengths = []
    for text in distinct.dictionary.to_pylist():
        if not (match := _DURATION.fullmatch(text.lower())) or not (count := int(match[1])):
            return None
        if not match[2] and count not in (5, 10, 15, 30, 60, 300, 900, 1800, 3600):
            return None
        lengths.append(
            count * {"h": HOUR_S, "m": 60, "s": 1, "": 60 if count <= 60 else 1}[match[2]]
        )
    return np.array(lengths)[distinct.indices.to_numpy()]


def _marks_in(heading: str) -> Marks | None:
    return "start" if words.START(heading) else "end" if words.END(heading) else None


def _zone_in(heading: str) -> str | None:
    if named := re.search(r"\b(?:America|Europe|Asia|Africa|Australia|Pacific)/\w+", heading):
        return named[0] if named[0] in available_timezones() else None
    text = heading.replace("_", " ")
    if fixed := re.search(r"(?i)(?:UTC|GMT)\s?([+-](?:1[0-4]|0?\d)(?::?[0-5]\d)?)\b", text):
        return "UTC" + fixed[1]
    if re.search(r"\b(CES?T|MES?Z)\b", text):
        return "Europe/Brussels"
    if re.search(r"\bEES?T\b", text):
        return "Europe/Helsinki"
    return "UTC" if re.search(r"UTC|(?i:\butc\b|\bgmt\b(?!/))", text) else None


def _zone_in_title(table: Table) -> str | None:
    for row in table.preamble:
        if stated := re.search(r"(?i)(?:time ?zone|zeitzone)\W+(UTC\S*)\s*$", " ".join(row)):
            return _zone_in(stated[1])
    return None


def without_stray_rows(table: Table, kinds: list[Kind]) -> Table:
    """The table without the titles and subtotals that stand between its rows."""
    stamps = stamp_columns(table, kinds)
    if not stamps or not mostly(peek(table, stamps[0]), DATED):
        return table
    cells = table.cells(stamps[0])
    stray = ~_matches(cells, DATED)
    total = np.zeros(len(table), bool)
    valued = np.zeros(len(table), bool)
    for column, kind in enumerate(kinds):
        total |= _matches(
            table.cells(column), r"^(?i:(sub|grand )?total|sum|gesamt|somme|totaal|average|min|max)"
        )
        if kind == "number":
            valued |= _matches(table.cells(column), r"^\W*\d")
    return table.where(~(stray & (total | ~valued)))


def _matches(cells: pa.Array, pattern: str) -> Mask:
    return pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False)
