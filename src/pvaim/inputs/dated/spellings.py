"""Rewrites cells in rare spellings into those that the readers of stamps and numbers take."""

import pyarrow as pa
import pyarrow.compute as pc

from pvaim.inputs.dated.cells import mostly, with_columns
from pvaim.inputs.table.table import Table

_WITH_UNIT = r"^(?P<number>[-+]?[\d.,]+)\s?(?P<unit>(?i:[km]?wh?)|[A-Za-zÀ-ž]{0,3}[€£$¢]?/[kM]Wh)$"
# What a column's first cells look like, what is replaced in all of them, and by what.
_REWRITES = (
    (r"\d klo \d", " klo ", " "),
    (r":\d\d ?[~～〜] ?\d", " ?[~～〜] ?", " - "),
    (r"^HE ?\d\d?$", r"^HE ?(\d+)\D?$", r"\1"),
    (r"GMT[+-]\d{4} \(", r" \(.*", ""),  # JavaScript
    (
        r"^\w{3} \w{3} +\d+ [\d:]{8} ",
        r"^\w+ (\w+) +(\d+) (\S+ \S+) (\d{4})$",
        r"\1 \2 \4 \3",
    ),  # Java
    (r"^\d\d?:\d\d\D.*\d{4}$", r"^([\d:]+(?i: ?[ap]m)?),? ([^:]+\d{4})$", r"\2 \1"),  # time first
)
# Marks of summer time, or of the first and second 02:00. The order of the rows tells the same.
_MARKED = r"(\d)[AB](:\d\d)|(:\d\d) ?(?:DST|[AB*])$"


def respelt(table: Table) -> Table:
    columns = {}
    for column in range(len(table.header)):
        cells = table.cells(column)
        for sign, old, new in _REWRITES:
            if mostly(cells[:3], sign):
                columns[column] = cells = pc.replace_substring_regex(cells, old, new)
        if mostly(cells[:3], r"(^| )\d\d?:\d\d") and _has_marks(cells):
            columns[column] = pc.replace_substring_regex(cells, _MARKED, r"\1\2\3")
    return with_columns(table, table.header, columns) if columns else table


def _has_marks(cells: pa.Array) -> bool:
    """Looks at the bytes, which is far faster than a pattern on each of a million stamps."""
    text = cells.buffers()[-1].to_pybytes()
    return any(mark in text for mark in (b"A", b"B", b"DST", b"*"))


def units_apart(table: Table) -> Table:
    """Cells such as 0.25 kWh become a number and, in a new column, a unit."""
    for column, heading in enumerate(table.header):
        if mostly(table.cells(column)[:20], _WITH_UNIT):
            cells = table.cells(column)
            parts = pc.extract_regex(cells, _WITH_UNIT)
            number = pc.if_else(parts.is_null(), cells, parts.field("number"))
            after = {i + 1: table.cells(i) for i in range(column + 1, len(table.header))}
            header = [*table.header[:column], heading, "unit", *table.header[column + 1 :]]
            columns = {column: number, column + 1: parts.field("unit").fill_null(""), **after}
            return units_apart(with_columns(table, header, columns))
    return table
