"""A table with a header: finds where it begins and ends in a file, and gives typed columns."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core.arrays import Floats, Ints, Mask
from pvaim.core.errors import InputError, quoted
from pvaim.core.limits import MAX_ROWS
from pvaim.inputs.table.grid import HEAD_ROWS, Grid, too_many_rows
from pvaim.inputs.table.numbers import BLANKS, BadNumberError, decimal_mark, parse_numbers

_VALUE = re.compile(
    r"""["'=($€£+\-−\s]*[.,]?\d[\d\s.,:/+\-–—'’TZhEe)"$€£%]*([ap]\.?m\.?|[A-Z]{3,4})?"""  # 12, 1:00
    r"|(\w+\.?,? )?(\d{1,2}\w{0,2}[-./ ]+[^\W\d]{3,}|[^\W\d]{3,}\.? \d{1,2}\w{0,2})[-./, ]+\d\d.*",
    re.IGNORECASE,
)
_FOOTER_ROWS = 50
_SUMMARY = re.compile(
    r"(grand )?(total|sum|gesamt|average|mean|somme|totaal|yhteensä|m(in|ax)\b)", re.I
)


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    header: Sequence[str]  # empty names where the file has none
    lines: Ints  # each row's number in the file, from 1
    cells: Callable[[int], pa.Array] = field(repr=False)  # a column as trimmed text
    preamble: Sequence[Sequence[str]] = ()  # the rows above the header
    separator: str = ","

    def __len__(self) -> int:
        return len(self.lines)

    def sample(self, column: int, size: int = HEAD_ROWS) -> list[str]:
        """Some of a column's cells that are not blank, from all over the table."""
        cells = self.cells(column)
        filled = cells.filter(pc.invert(pc.is_in(pc.utf8_lower(cells), pa.array(BLANKS))))
        places = np.linspace(0, len(filled) - 1, min(size, len(filled))).astype(int)
        return filled.take(places).to_pylist()

    def numbers(self, column: int) -> Floats:
        """A column's values, NaN where blank. Any other text is an error."""
        try:
            return parse_numbers(self.cells(column), self.separator, self._decimal_mark)
        except BadNumberError as bad:
            cell = f"{quoted(self.cells(column)[bad.index].as_py())} in {self.label(column)}"
            if bad.ambiguous:
                raise self.error(
                    f"the comma of {cell} may mark decimals or thousands",
                    "Save the file with decimal points and no thousands separator.",
                    bad.index,
                ) from None
            raise self.error(
                f"{cell} is not a number", "Correct the cell or leave it empty.", bad.index
            ) from None

    def where(self, keep: Mask) -> "Table":
        if keep.all():
            return self
        cells = self.cells
        return replace(self, lines=self.lines[keep], cells=cache(lambda i: cells(i).filter(keep)))

    def label(self, column: int) -> str:
        name = self.header[column] if column < len(self.header) else ""
        return f"column {quoted(name) if name else column + 1}"

    def error(self, cause: str, remedy: str, index: int | None = None) -> InputError:
        """An error about this table, or about its row `index`."""
        row = None if index is None else int(self.lines[index])
        return InputError(cause, remedy, file=self.name, row=row)

    def _decimal_mark(self) -> str | None:
        columns = range(min(len(self.header), 100))
        return decimal_mark(pa.array([c for i in columns for c in self.sample(i)], pa.string()))


def plain_name(text: str) -> str:
    """A heading in lower case, without accents, its words one space apart."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    bare = unicodedata.normalize("NFKD", spaced.casefold().translate(_LETTERS))
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", bare)))


_LETTERS = str.maketrans({"æ": "ae", "ø": "o", "ł": "l", "đ": "d", "œ": "oe"})


def is_value(cell: str) -> bool:
    """Whether a cell looks like a number, a date or a time, as opposed to a word."""
    return len(cell) < 80 and _VALUE.fullmatch(cell) is not None


def first_data_row(grid: Grid) -> int:
    """The first row that has values in the columns where most rows have them."""
    shapes = [{i for i, cell in enumerate(row) if is_value(cell)} for row in grid.head]
    late = [shape for shape in shapes[len(shapes) // 2 :] if shape]
    if not late:
        raise InputError(
            "has no rows of numbers", "Check that it is the file meant.", file=grid.name
        )
    usual = {i for i in set.union(*late) if sum(i in shape for shape in late) > 0.7 * len(late)}
    usual = usual or late[0]
    for index, row in enumerate(grid.head):
        words = any(row[i].lower() not in BLANKS for i in usual - shapes[index] if i < len(row))
        if min(usual) in shapes[index] and not words and _continues(grid.head, shapes, index):
            while index and any(_belongs(grid.head[index - 1], row, key) for key in usual):
                index -= 1  # a row of data with a bad cell is no header
            return index
    return shapes.index(late[0])


def _continues(rows: Sequence[Sequence[str]], shapes: Sequence[set[int]], index: int) -> bool:
    """A title can hold a date or a number too, but then a header still follows it."""
    below = range(index + 1, min(index + 2, len(rows)))
    return all(shapes[i] or len(rows[i]) < 2 or rows[i] in rows[:index] for i in below)


def _belongs(row: Sequence[str], other: Sequence[str], key: int) -> bool:
    """Whether `row` is a missing value in a list, or has a stamp spelt like that of `other`."""
    if len(row) == len(other) == 1:
        return row[0].lower() in BLANKS and row[0].strip("-") != ""
    if min(len(row), len(other)) <= key or len(row) < 2:
        return False
    if not re.search(r"\d[-/:]\d|\d\.\d+\.\d", other[key]):
        return False
    own, usual = (re.sub(r"\d+", "0", cells[key]) for cells in (row, other))
    at_midnight = own == "0-0-0" and usual.startswith(own) and len(row) == len(other)
    return own == usual or at_midnight  # a workbook gives midnight as a bare date


def table_of(grid: Grid, header_row: int | None = None, start: int | None = None) -> Table:
    """The table under `header_row` (an index into `grid.head`), by default the one found.

    Rows of units under the header join its names. Footers, totals, comments and repeats of the
    header are left out. `start` alone gives a table without a header.
    """
    if start is None and header_row is None:
        start = first_data_row(grid)
        header_row = _header_above(grid.head, start)
    elif start is None:
        assert header_row is not None
        below = range(header_row + 1, len(grid.head))
        start = next((i for i in below if any(map(is_value, grid.head[i]))), len(grid.head))
    if start >= len(grid):
        raise InputError("has a header but no rows", "Export it again.", file=grid.name)
    names = [] if header_row is None else grid.head[header_row:start]
    width = max(map(len, names or grid.head[start:]))
    header = [" ".join(row[i] for row in names if i < len(row)).strip() for i in range(width)]
    table = Table(
        grid.name,
        header,
        grid.lines[start:],
        cache(lambda column: grid.column(column)[start:]),
        grid.head[: start if header_row is None else header_row],
        grid.separator,
    )
    keep = _data_rows(grid, table, start, names)
    if names:
        _check_width(table, keep & (grid.widths[start:] > width))
    return table.where(keep)


def table_of_columns(name: str, columns: Mapping[str, Any] | pd.DataFrame) -> Table:
    """A table from values that are already typed: a frame's columns, or lists from JSON."""
    series = [pd.Series(values) for _, values in columns.items()]
    if not series or not len(series[0]) or len({len(values) for values in series}) > 1:
        raise InputError("has no rows, or columns of unequal length", "Check it.", file=name)
    if len(series[0]) > MAX_ROWS:
        raise too_many_rows(name)
    lines = np.arange(1, len(series[0]) + 1)
    return Table(name, [str(key) for key in columns], lines, cache(lambda i: _text(series[i])))


def table_of_frame(name: str, data: "pd.DataFrame | pd.Series[Any]") -> Table:
    """A pandas object as a table; an index of times becomes the column `time`."""
    frame = data.to_frame(data.name or "value") if isinstance(data, pd.Series) else data
    if isinstance(frame.index, pd.PeriodIndex):
        frame = frame.to_timestamp()
    if not pd.api.types.is_numeric_dtype(frame.index) and frame.index.nlevels == 1:
        frame = frame.reset_index(names="time", allow_duplicates=True)
    return table_of_columns(name, frame)


def _text(values: "pd.Series[Any]") -> pa.Array:
    try:
        cells = pa.array(values, from_pandas=True)
        if pa.types.is_timestamp(cells.type):
            cells = cells.cast(pa.timestamp("s", cells.type.tz), safe=False)
        cells = cells.cast(pa.string())
    except (pa.ArrowException, OverflowError):
        cells = pa.array(["" if value is None else str(value) for value in values], pa.string())
    if isinstance(cells, pa.ChunkedArray):
        cells = cells.combine_chunks()
    return pc.utf8_trim_whitespace(cells.fill_null(""))


def _header_above(rows: Sequence[Sequence[str]], start: int) -> int | None:
    if start == 0:
        return None
    units = all(re.fullmatch(r"|[\[(].*[\])]|[kKM]?[wW][hH]?|-", cell) for cell in rows[start - 1])
    names = list(filter(None, rows[start - 1]))
    if len(set(names)) < len(names) and start > 1 and not any(map(is_value, rows[start - 2])):
        units = len(set(filter(None, rows[start - 2]))) > 1  # the row above tells them apart
    if units and start > 1 and len(rows[start - 2]) >= len(rows[start - 1]):
        return start - 2
    return start - 1 if len(rows[start - 1]) > 1 or len(rows[start]) < 2 else None


def _data_rows(grid: Grid, table: Table, start: int, names: Sequence[Sequence[str]]) -> Mask:
    first = grid.rows(start, start + 1)[0]
    key = next((i for i, cell in enumerate(first) if is_value(cell)), 0)
    drop = pc.starts_with(table.cells(0), "#" if table.header[1:] else "# ")
    for row in names:
        if key < len(row) and row[key]:
            drop = pc.or_(drop, pc.equal(table.cells(key), row[key]))
    keep = ~drop.to_numpy(zero_copy_only=False)
    tail = grid.rows(max(start + 1, len(grid) - _FOOTER_ROWS), len(grid))
    for back, row in enumerate(reversed(tail), 1):
        summary = any(_SUMMARY.match(cell) for cell in row[: key + 1])
        if not summary and key < len(row) and is_value(row[key]):
            break
        if not summary and sum(map(is_value, row)) >= max(1, sum(map(is_value, first)) - 1):
            break  # a row of data with a bad first cell: let its reader say so
        keep[-back] = False
    else:
        if len(tail) == _FOOTER_ROWS:  # no footer, but the longer of two tables side by side
            keep[-len(tail) :] = [any(map(is_value, row)) for row in tail]
    return keep


def _check_width(table: Table, longer: Mask) -> None:
    """A number split by its own decimal comma would push every later cell one column on."""
    if table.separator not in ", " or not table.separator or not longer.any():
        return
    extra = pc.match_substring_regex(table.cells(len(table.header)), r"^-?[\d.]+$")
    if (bad := longer & extra.to_numpy(zero_copy_only=False)).any():
        raise table.error(
            f"has more cells than the header's {len(table.header)}",
            "Name every column; with decimal commas, separate the cells by semicolons.",
            int(bad.argmax()),
        )
