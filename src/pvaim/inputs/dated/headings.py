"""Completes a header that does not tell its columns apart."""

from collections import defaultdict
from dataclasses import replace

import pyarrow.compute as pc

from pvaim.inputs.dated.cells import is_date, mostly, peek
from pvaim.inputs.table.table import Table, is_value

_DATE_FIELDS = {
    "year": r"^(19|20)\d\d$",
    "month": r"^(0?[1-9]|1[012])$",
    "day": r"^[0-3]?\d$",
    "hour": r"^\d{1,3}$",
}


def with_clear_headings(table: Table) -> Table:
    if not any(table.header):
        return _with_date_fields(table)
    header, alike = list(table.header), defaultdict(list)
    for column, heading in enumerate(header):
        alike[heading].append(column)
    for columns in alike.values():
        for row in reversed(table.preamble) if columns[1:] else ():
            above = [row[i] for i in columns if i < len(row) and row[i] and not is_value(row[i])]
            if len(above) == len(columns) and len(set(above)) > 1:
                for column, name in zip(columns, above, strict=True):
                    header[column] = f"{name} {header[column]}"
                break
    return replace(table, header=header)


def _with_date_fields(table: Table) -> Table:
    """Rows without a header that begin with year, month, day and hour."""
    rest = table.header[len(_DATE_FIELDS) :]
    if rest and all(mostly(peek(table, i), form) for i, form in enumerate(_DATE_FIELDS.values())):
        return replace(table, header=[*_DATE_FIELDS, *rest])
    return table


def longest_table(table: Table) -> Table:
    """Of two tables side by side under the same headings, such as days and hours, the longer."""
    width = len(table.header) // 2
    twins = width > 1 and list(table.header[:width]) == list(table.header[width:])
    if not twins or not all(is_date(table.cells(i)[0].as_py()) for i in (0, width)):
        return table
    left, right = (pc.sum(pc.not_equal(table.cells(i), "")).as_py() for i in (0, width))
    if max(left, right) < 2 * min(left, right):
        return table
    cells, first = table.cells, width * (right > left)
    return replace(table, header=table.header[:width], cells=lambda i: cells(first + i))
