"""Brings a file or a pandas object into one shape: a table with a row for each moment."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pvaim.core.errors import InputError
from pvaim.inputs.dated.cells import is_date, kind_of
from pvaim.inputs.dated.headings import longest_table, with_clear_headings
from pvaim.inputs.dated.json_table import table_of_json
from pvaim.inputs.dated.sections import dates_from_sections, with_section_titles
from pvaim.inputs.dated.spellings import respelt, units_apart
from pvaim.inputs.dated.wide import FEWEST_SLOTS, melted, number_headings, time_headings
from pvaim.inputs.source import Source
from pvaim.inputs.table.grid import grid_of_rows, read_grid
from pvaim.inputs.table.table import (
    Table,
    first_data_row,
    table_of,
    table_of_columns,
    table_of_frame,
)

_MAX_COLUMNS = 2000
_MAX_DATE_COLUMNS = 40_000


def table_of_source(source: Source) -> Table:
    if re.match(r'\{\s*"|\[\s*[\[{\d-]', source.opening()):
        return _long(table_of_json(source))
    grid = read_grid(source)
    if len(grid) <= 2 and len(values := grid.head[-1]) > FEWEST_SLOTS:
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
    return _long(with_section_titles(table, grid))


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


def _is_record(row: list[str]) -> bool:
    """A row that describes the file, with its dates, is no header."""
    return 1 < sum(map(is_date, row)) < len(row) / 2


def _heads_by_date(row: list[str], below: list[str]) -> bool:
    return sum(map(is_date, row)) > sum(map(is_date, below)) + 1


def _long(table: Table) -> Table:
    dates = {i: name for i, name in enumerate(table.header) if is_date(name)}
    if len(table) and 1 < len(dates) <= _MAX_DATE_COLUMNS and len(table.header) - len(dates) < 10:
        return melted(table, "date", dates)
    if len(table.header) > _MAX_COLUMNS:
        raise table.error(f"has more than {_MAX_COLUMNS} columns", "Keep the ones that matter.")
    if not len(table):
        raise table.error("has a header but no rows", "Export it again.")
    if slots := time_headings(table):
        return melted(table, "time", slots)
    if slots := number_headings(table):
        return melted(table, "period", slots)
    return units_apart(dates_from_sections(with_clear_headings(longest_table(respelt(table)))))
