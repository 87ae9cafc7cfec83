"""Reads the rows that stand between a table's rows: titles, dates and subtotals."""

import re
from itertools import pairwise

import numpy as np
import pyarrow as pa

from pvaim.core.arrays import Ints, Mask
from pvaim.inputs.dated.cells import (
    CLOCK,
    DASH,
    DATED,
    Kind,
    filled_down,
    is_date,
    mostly,
    peek,
    with_columns,
)
from pvaim.inputs.dated.time_columns import stamp_columns
from pvaim.inputs.table.grid import Grid, matches
from pvaim.inputs.table.table import Table

_MOST_SECTIONS = 5000
_TITLE_ROWS = 2  # a title and a header


def with_section_titles(table: Table, grid: Grid) -> Table:
    """Series that follow one another, each under its own title, get that title in a column."""
    if not len(table) or not is_date(table.cells(0)[0].as_py()):
        return table
    dated = matches(grid.column(0), r"^\W{0,3}\d|^$")
    dated[: np.searchsorted(grid.lines, table.lines[0])] = False
    starts = np.flatnonzero(dated[1:] & ~dated[:-1]) + 1
    if not 1 < len(starts) <= _MOST_SECTIONS:
        return table
    titles = [_title(grid, dated, int(start)) for start in starts]
    common = set.intersection(*map(set, titles))
    names = [" ".join(dict.fromkeys(w for w in title if w not in common)) for title in titles]
    section = np.maximum(np.searchsorted(grid.lines[starts], table.lines, "right") - 1, 0)
    if not any(names) and table.header[1:]:
        names = _named_by_sign(table.cells(1), section, len(starts))
    if not _overlap(grid, starts, names):
        return table
    column = {len(table.header): pa.array(names, pa.string()).take(section)}
    return with_columns(table, [*table.header, "section"], column)


def _title(grid: Grid, dated: Mask, start: int) -> list[str]:
    above = [i for i in range(max(0, start - _TITLE_ROWS), start) if not dated[i]]
    text = " ".join(cell for row in grid.rows(above[0], start) for cell in row)
    return re.findall(r"[^\W\d]\w*|(?<!\S)\d(?!\S)", text)


def _named_by_sign(values: pa.Array, section: Ints, count: int) -> list[str]:
    """Under one title, export is the section of negative values, and net the one with both."""
    below, above = (
        np.bincount(section, matches(values, pattern), count) > 0
        for pattern in (r"^-.*[1-9]", r"^[\d.,]*[1-9][\d.,]*$")
    )
    return np.where(below, np.where(above, "net", "export"), "import").tolist()


def _overlap(grid: Grid, starts: Ints, names: list[str]) -> bool:
    """Whether two sections of different names begin at the same time, unlike months."""
    firsts = sorted(zip(grid.column(0).take(starts).to_pylist(), names, strict=True))
    return any(a[0] == b[0] and a[1] != b[1] for a, b in pairwise(firsts))


def dates_from_sections(table: Table) -> Table:
    """A date that stands in a row of its own, above its times of day, gets its own column."""
    cells = table.cells(0)
    if not is_date(cells[0].as_py()) or not mostly(cells[1:6], rf"^{CLOCK}(?:{DASH}{CLOCK})?$"):
        return table
    dated = matches(cells, DATED)
    column = {len(table.header): filled_down(cells, dated)}
    return with_columns(table, [*table.header, "date"], column).where(~dated)


def dates_repeated(table: Table, kinds: list[Kind]) -> Table:
    """A date that is written only in its day's first row holds for the rows below."""
    stamps = stamp_columns(table, kinds)
    if len(stamps) != 1 or mostly(peek(table, stamps[0]), r"[1-9]:\d\d"):
        return table
    cells = table.cells(stamps[0])
    return with_columns(table, table.header, {stamps[0]: filled_down(cells, matches(cells, "."))})


def without_stray_rows(table: Table, kinds: list[Kind]) -> Table:
    """The table without the titles and subtotals that stand between its rows."""
    stamps = stamp_columns(table, kinds)
    if not stamps or not mostly(peek(table, stamps[0]), DATED):
        return table
    cells = table.cells(stamps[0])
    stray = ~matches(cells, DATED)
    total = np.zeros(len(table), bool)
    valued = np.zeros(len(table), bool)
    for column, kind in enumerate(kinds):
        total |= matches(
            table.cells(column), r"^(?i:(sub|grand )?total|sum|gesamt|somme|totaal|average|min|max)"
        )
        if kind == "number":
            valued |= matches(table.cells(column), r"^\W*\d\PL*$")
    return table.where(~(stray & (total | ~valued)))
