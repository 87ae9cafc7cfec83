"""Finds the columns that tell each row's time."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core.arrays import Ints
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.dated import words
from pvaim.inputs.dated.cells import CLOCK, Kind, mostly, peek
from pvaim.inputs.dated.clock_columns import field_column, numbered_clocks, with_time
from pvaim.inputs.dated.row_times import HOUR_S, RowTimes, marks_in, times_of, with_end
from pvaim.inputs.dated.spans import count_distinct
from pvaim.inputs.dated.stated_zone import zone_of_table
from pvaim.inputs.table.stamps import DATE, read_stamps, read_times_of_day, stamps_from_fields
from pvaim.inputs.table.table import Table
from pvaim.inputs.timeline import DAY_S

_STAMP_RANGE = (
    rf"^(?P<first>{DATE}[\sT,]+\d[^/–]*?)(?:(?:\s+(?:-|to|bis)\s+|\s*[–/]\s*|-)(?P<dated>{DATE}.+)"
    rf"|(?:\s+(?:-|to|bis)\s+|\s*–\s*)(?P<time>{CLOCK}))$"
)
_TIGHT_RANGE = rf"^(?P<first>{DATE}[\s,]+\d\d?:\d\d)(?P<dated>)-(?P<time>\d\d?:\d\d)$"
_DURATION = re.compile(r"(?:pt)?(\d{1,4})\s*(h|m|s|)[a-z()]*", re.ASCII)
_FEW_LABELS = 4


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
            best = with_end(best, other)
    lengths = [i for i, name in enumerate(table.header) if words.DURATION(name) and i not in used]
    stated = [length for i in lengths if (length := _durations(table, i)) is not None]
    if best.length_s is None and len(stated) == 1:
        best = replace(best, length_s=stated[0])
    return replace(best, columns=used, zone=best.zone or zone_of_table(table))


def _readings(table: Table, kinds: list[Kind], order: str | None, notes: Notes) -> list[RowTimes]:
    """Each stamp, or date with a time beside it, that the table holds."""
    stamps = _readable_stamps(table, stamp_columns(table, kinds)[:6], order, notes)
    dates = [i for i, times in stamps.items() if _dates_only(times)]
    found = [times for i, times in stamps.items() if i not in dates]
    if not stamps and (fields := _date_fields(table, kinds)):
        stamps, dates = {fields.columns[0]: fields}, [fields.columns[0]]
    clocks = [i for i, kind in enumerate(kinds) if kind == "time"]
    clocks = [i for i in clocks if len(peek(table, i).unique()) > 1]
    if dates and not clocks and not found:
        clocks = numbered_clocks(table, kinds, stamps[dates[0]].columns)
    for column in clocks[:4] if dates else ():
        marks = marks_in(table.header[column])
        alike = [i for i in dates if marks and stamps[i].marks == marks] or dates
        date = max((i for i in alike if i < column), default=alike[0])
        found.append(with_time(table, stamps[date], column, kinds))
    return found or list(stamps.values())[:1]


def _readable_stamps(
    table: Table, columns: list[int], order: str | None, notes: Notes
) -> dict[int, RowTimes]:
    """A label that only looks like a date, such as a serial number, is passed over."""
    variety = {i: len(peek(table, i).unique()) for i in columns}
    stamps = {}
    for column in columns:
        try:
            stamps[column] = _stamps(table, column, order, notes)
        except InputError:
            is_label = variety[column] <= _FEW_LABELS and not mostly(
                peek(table, column), r"^[\d./-]{6,10}$"
            )
            if not is_label or not (stamps or variety[column] < max(variety.values())):
                raise
    return stamps


def _dates_only(times: RowTimes) -> bool:
    return times.length_s is None and not (times.clock % DAY_S).any()


def _stamps(table: Table, column: int, order: str | None, notes: Notes) -> RowTimes:
    def read(cells: pa.Array) -> RowTimes:
        stamps = read_stamps(table, column, order=order, notes=notes, cells=cells)
        return times_of(table, stamps, (column,))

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
            return with_end(start, replace(read(parts.field("dated")), marks="end"))
        end = read_times_of_day(table, column, parts.field("time"))[0]
        return with_end(
            start, replace(start, clock=start.clock // DAY_S * DAY_S + end, marks="end")
        )
    times = read(cells)
    late = not times.marks and pc.any(pc.match_substring(cells[:300], " 24:00")).as_py()
    return replace(times, marks="end") if late else times


def _date_fields(table: Table, kinds: list[Kind]) -> RowTimes | None:
    columns = [field_column(table, kinds, name) for name in (words.YEAR, words.MONTH, words.DAY)]
    found = tuple(column for column in columns if column is not None)
    if len(set(found)) < 3:
        return None
    year, month, day = map(table.numbers, found)
    return times_of(table, stamps_from_fields(table, year, month, day, np.zeros(len(day))), found)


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
