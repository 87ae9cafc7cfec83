"""Turns a row per day, or a column per day, into a row for each moment."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core.limits import MAX_ROWS
from pvaim.inputs.dated.cells import CLOCK, DASH, kind_of, mostly, peek
from pvaim.inputs.table.grid import too_many_rows
from pvaim.inputs.table.table import Table

FEWEST_SLOTS = 23  # a row per day has at least the hours of the shortest day
_SLOT_TIME = re.compile(
    rf"(?<![\d:.])(?=\d\d?(?:[:.h]\d|\s?[apAP][mM]|\s*-))({CLOCK})({DASH}{CLOCK})?"
)
_SLOT_NUMBER = re.compile(r"\D{0,20}?(\d{1,4})(?:\.0)?\D{0,12}")
_UNIT = re.compile(r"(?i)(?:[km][ _]?w|(?<![a-z])w)(?:[ _]?h)?(?![a-z])")


def time_headings(table: Table) -> dict[int, str]:
    """The columns of a row per day that are headed 00:30 or 00:00-00:15."""
    found = {
        i: m[0].strip() for i, name in enumerate(table.header) if (m := _SLOT_TIME.search(name))
    }
    if len(set(found.values())) < FEWEST_SLOTS:
        return {}
    slots = {i: time for i, time in found.items() if _holds_values(table, i)}
    late = len(slots) > 1 and re.match("23|11", slots[sorted(slots)[-2]])
    if late and re.fullmatch(r"0?0[:.]00(:00)?|12(:00)?\s?[aA][mM]", slots[max(slots)]):
        slots[max(slots)] = "24:00"
    return slots


def number_headings(table: Table) -> dict[int, str]:
    """The columns of a row per day that are headed H1 to H24, 0 to 23 or 0030 to 2400."""
    found = {i: m[1] for i, name in enumerate(table.header) if (m := _SLOT_NUMBER.fullmatch(name))}
    if len(found) < FEWEST_SLOTS:
        return {}
    slots = {i: number for i, number in found.items() if _holds_values(table, i)}
    dates = [i for i in range(len(table.header)) if i not in found and kind_of(table, i) == "stamp"]
    daily = dates and not mostly(peek(table, dates[0]), r":[1-5]|[1-9]:00")
    return slots if daily and len(set(slots.values())) >= FEWEST_SLOTS else {}


def _holds_values(table: Table, column: int) -> bool:
    """False for the columns of quality flags that may stand between the values."""
    return not mostly(peek(table, column), r"^\W*[^\W\d]") or kind_of(table, column) == "empty"


def _units_of_sums(table: Table, sums: list[int], slots: list[int]) -> set[str]:
    """A column that holds each row's sum is in the unit of the values."""
    if not sums:
        return set()
    total = np.nansum([table.numbers(i) for i in slots])
    alike = [i for i in sums if np.isclose(np.nansum(table.numbers(i)), total, rtol=0.01)]
    return {unit for i in alike for unit in _UNIT.findall(table.header[i])}


def melted(table: Table, heading: str, slots: dict[int, str]) -> Table:
    """A row for each cell of the columns `slots`, with its heading beside it."""
    rows, width = len(table), len(slots)
    if rows * width > MAX_ROWS:
        raise too_many_rows(table.name)
    row, slot = np.divmod(np.arange(rows * width), width)
    if heading == "date":
        slot, row = np.divmod(np.arange(rows * width), rows)
    beside = [i for i in range(len(table.header)) if i not in slots]
    kept = [
        i for i in beside if heading == "date" or kind_of(table, i) != "number" or i < min(slots)
    ]
    sums = [i for i in beside if _UNIT.search(table.header[i]) and kind_of(table, i) == "number"]
    kept = [i for i in kept if i not in sums]
    units = {unit for i in slots for unit in _UNIT.findall(table.header[i])}
    units = units or _units_of_sums(table, sums, list(slots))

    series = [_SLOT_TIME.sub("", table.header[i]).strip(" _0123456789") for i in slots]

    @cache
    def cells(column: int) -> pa.Array:
        if column < len(kept):
            return table.cells(kept[column]).take(row)
        if column == len(kept):
            return pa.array(slots.values(), pa.string()).take(slot)
        if column == len(kept) + 2:
            return pa.array(series, pa.string()).take(slot)
        return pa.concat_arrays([table.cells(i) for i in slots]).take(slot * rows + row)

    names = [table.header[i] for i in kept]
    names = [
        n + " (id)" * (kind_of(table, i) == "number") for n, i in zip(names, kept, strict=True)
    ]
    header = [*names, heading, " ".join(["value", *sorted(units)])]
    if len(set(slots.values())) < 0.6 * width:  # each time heads a column of each series
        header.append("series")
    long = replace(table, header=header, lines=table.lines[row], cells=cells)
    return long.where(pc.not_equal(cells(len(kept) + 1), "").to_numpy(zero_copy_only=False))
