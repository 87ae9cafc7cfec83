"""Brings a file or a pandas object into one shape: a table with a row for each moment."""

import re
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core.errors import InputError
from pvaim.core.limits import MAX_ROWS
from pvaim.inputs.dated.cells import CLOCK, DASH, DATED, kind_of, mostly, peek, with_columns
from pvaim.inputs.source import Source
from pvaim.inputs.table.grid import grid_of_rows, read_grid, too_many_rows
from pvaim.inputs.table.table import (
    Table,
    first_data_row,
    table_of,
    table_of_columns,
    table_of_frame,
)

_MAX_COLUMNS = 2000
_MAX_DATE_COLUMNS = 40_000
_FEWEST_SLOTS = 23  # a row per day has at least the hours of the shortest day
_SLOT_TIME = re.compile(
    rf"(?<![\d:.])(?=\d\d?(?:[:.h]\d|\s?[apAP][mM]|\s*-))({CLOCK})({DASH}{CLOCK})?"
)
_SLOT_NUMBER = re.compile(r"\D{0,20}?(\d{1,4})(?:\.0)?\D{0,12}")
_UNIT = re.compile(r"(?i)(?:[km][ _]?w|(?<![a-z])w)(?:[ _]?h)?(?![a-z])")
_WITH_UNIT = r"^(?P<number>[-+]?[\d.,]+)\s?(?P<unit>(?i:[km]?wh?)|[A-Za-zÀ-ž]{0,3}[€£$¢]?/[kM]Wh)$"


def table_of_source(source: Source) -> Table:
    if re.match(r'\{\s*"|\[\s*[\[{\d-]', source.opening()):
        return _long(_table_of_json(source))
    grid = read_grid(source)
    if len(grid) <= 2 and len(values := grid.head[-1]) > _FEWEST_SLOTS:
        table = table_of(grid_of_rows(source.name, [[value] for value in values]), start=0)
        if kind_of(table, 0) == "number" and not re.match(r"\d+[-./]\d+[-./]|\d{8}", values[0]):
            return replace(table, separator=grid.separator)  # a list written in one line
    start = first_data_row(grid)
    table = (
        table_of(grid, start=start)
        if start and _is_record(grid.head[start - 1])
        else table_of(grid)
    )
    top = len(table.preamble)
    if (
        not any(table.header)
        and top + 1 < len(grid.head)
        and _heads_by_date(*grid.head[top : top + 2])
    ):
        table = table_of(grid, top)  # dates as headings
    return _long(table)


def table_of_object(name: str, data: Any) -> Table:
    """A table from a pandas object or from a sequence of numbers."""
    if isinstance(data, pd.Series | pd.DataFrame):
        return _long(table_of_frame(name, data))
    try:
        values = np.asarray(data, float).squeeze()
    except (TypeError, ValueError, OverflowError):
        values = None
    if values is None or values.ndim != 1:
        raise InputError(
            "is not a list of numbers", "Give a file, numbers or a pandas Series.", file=name
        )
    return table_of_columns(name, {"": values})


def numbers_in(text: str) -> list[float] | None:
    """The values of a text such as 0.3 or 1,1,2, or None if it is anything else."""
    parts = re.split(r"[;\s]+" if ";" in text else r"[,\s]+", text.strip(" []()\n,;"))
    if not all(re.fullmatch(r"[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?", part) for part in parts):
        return None
    if re.fullmatch(r"-?(0,\d+|\d+,\d\d?)", text):
        parts = [text]
    return [float(part.replace(",", ".")) for part in parts]


def _table_of_json(source: Source) -> Table:
    """The longest list in the file, of numbers or of records."""
    longest: list[Any] = []
    pending = [source.json()]
    while pending:
        node = pending.pop()
        if isinstance(node, list):
            longest = max(longest, node, key=len)
            pending.extend(node[:20])
        elif isinstance(node, dict):
            pending.extend(node.values())
    if not all(isinstance(record, dict) for record in longest):
        return table_of_object(source.name, longest)
    keys = list(dict.fromkeys(key for record in longest[:100] for key in record))[:100]
    columns = {key: [record.get(key) for record in longest] for key in keys}
    return table_of_columns(
        source.name, {k: pd.Series(v, dtype=object) for k, v in columns.items()}
    )


def _is_date(cell: str) -> bool:
    return re.match(DATED, cell[:80]) is not None and not cell.isdigit()


def _is_record(row: list[str]) -> bool:
    """A row that describes the file, with its dates, is no header."""
    return 1 < sum(map(_is_date, row)) < len(row) / 2


def _heads_by_date(row: list[str], below: list[str]) -> bool:
    return sum(map(_is_date, row)) > sum(map(_is_date, below)) + 1


def _long(table: Table) -> Table:
    dates = {i: name for i, name in enumerate(table.header) if _is_date(name)}
    if len(table) and 1 < len(dates) <= _MAX_DATE_COLUMNS and len(table.header) - len(dates) < 10:
        return _melted(table, "date", dates)
    if len(table.header) > _MAX_COLUMNS:
        raise table.error(f"has more than {_MAX_COLUMNS} columns", "Keep the ones that matter.")
    if not len(table):
        raise table.error("has a header but no rows", "Export it again.")
    if slots := _time_headings(table):
        return _melted(table, "time", slots)
    if slots := _number_headings(table):
        return _melted(table, "period", slots)
    return _units_apart(_dates_from_sections(table))


def _time_headings(table: Table) -> dict[int, str]:
    """The columns of a row per day that are headed 00:30 or 00:00-00:15."""
    found = {
        i: m[0].strip() for i, name in enumerate(table.header) if (m := _SLOT_TIME.search(name))
    }
    if len(set(found.values())) < _FEWEST_SLOTS:
        return {}
    slots = {i: time for i, time in found.items() if _holds_values(table, i)}
    late = len(slots) > 1 and re.match("23|11", slots[sorted(slots)[-2]])
    if late and re.fullmatch(r"0?0[:.]00(:00)?|12(:00)?\s?[aA][mM]", slots[max(slots)]):
        slots[max(slots)] = "24:00"
    return slots


def _number_headings(table: Table) -> dict[int, str]:
    """The columns of a row per day that are headed H1 to H24, 0 to 23 or 0030 to 2400."""
    found = {i: m[1] for i, name in enumerate(table.header) if (m := _SLOT_NUMBER.fullmatch(name))}
    if len(found) < _FEWEST_SLOTS:
        return {}
    slots = {i: number for i, number in found.items() if _holds_values(table, i)}
    dates = [i for i in range(len(table.header)) if i not in found and kind_of(table, i) == "stamp"]
    daily = dates and not mostly(peek(table, dates[0]), r":[1-5]|[1-9]:00")
    return slots if daily and len(set(slots.values())) >= _FEWEST_SLOTS else {}


def _holds_values(table: Table, column: int) -> bool:
    """False for the columns of quality flags that may stand between the values."""
    return not mostly(peek(table, column), r"^\W*[^\W\d]") or kind_of(table, column) == "empty"


def _dates_from_sections(table: Table) -> Table:
    """A date that stands in a row of its own, above its times of day, gets its own column."""
    cells = table.cells(0)
    if not _is_date(cells[0].as_py()) or not mostly(cells[1:6], rf"^{CLOCK}(?:{DASH}{CLOCK})?$"):
        return table
    dated = pc.match_substring_regex(cells, DATED)
    dates = pc.fill_null_forward(pc.if_else(dated, cells, pa.scalar(None, pa.string())))
    table = with_columns(table, [*table.header, "date"], {len(table.header): dates.fill_null("")})
    return table.where(~dated.to_numpy(zero_copy_only=False))


def _melted(table: Table, heading: str, slots: dict[int, str]) -> Table:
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
    units = {unit for i in slots for unit in _UNIT.findall(table.header[i])}

    @cache
    def cells(column: int) -> pa.Array:
        if column < len(kept):
            return table.cells(kept[column]).take(row)
        if column == len(kept):
            return pa.array(slots.values(), pa.string()).take(slot)
        return pa.concat_arrays([table.cells(i) for i in slots]).take(slot * rows + row)

    names = [table.header[i] for i in kept]
    names = [
        n + " (id)" * (kind_of(table, i) == "number") for n, i in zip(names, kept, strict=True)
    ]
    header = [*names, heading, " ".join(["value", *sorted(units)])]
    long = replace(table, header=header, lines=table.lines[row], cells=cells)
    return long.where(pc.not_equal(cells(len(kept) + 1), "").to_numpy(zero_copy_only=False))


def _units_apart(table: Table) -> Table:
    """Cells such as 0.25 kWh become a number and, in a new column, a unit."""
    for column, heading in enumerate(table.header):
        if mostly(table.cells(column)[:20], _WITH_UNIT):
            cells = table.cells(column)
            parts = pc.extract_regex(cells, _WITH_UNIT)
            number = pc.if_else(parts.is_null(), cells, parts.field("number"))
            after = {i + 1: table.cells(i) for i in range(column + 1, len(table.header))}
            header = [*table.header[:column], heading, "unit", *table.header[column + 1 :]]
            columns = {column: number, column + 1: parts.field("unit").fill_null(""), **after}
            return _units_apart(with_columns(table, header, columns))
    return table
