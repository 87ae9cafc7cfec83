"""Reads the largest sheet of a workbook as text cells, after checking that it is safe to open."""

import datetime as dt
import io
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from pvaim.core.errors import InputError
from pvaim.inputs.source import ARCHIVE_FAULTS, Source
from pvaim.inputs.table.workbook_size import check_size


def workbook_rows(source: Source) -> Iterator[list[str]]:
    try:
        if source.data.startswith(b"PK"):
            check_size(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        rows = _rows([book.get_sheet_by_name(name) for name in book.sheet_names])
    except InputError:
        raise
    except BaseException as error:
        # calamine's panics are no Exception, and their class cannot be imported.
        panic = type(error).__name__ == "PanicException"
        if not panic and not isinstance(error, (CalamineError, *ARCHIVE_FAULTS, ArithmeticError)):
            raise
        raise InputError(
            "is a damaged or locked workbook", "Save it again as xlsx or CSV.", file=source.name
        ) from error
    return ([cell_text(cell) for cell in row] for row in rows)


def _rows(sheets: list[CalamineSheet]) -> list[list[Any]]:
    """The largest sheet, joined by those that have its header and other rows, such as months."""
    largest = max(sheets, key=lambda sheet: sheet.height)
    tops = {sheet.name: sheet.to_python(nrows=2) for sheet in sheets if sheet.height > 1}
    header = tops.get(largest.name, [[]])[0]
    alike = [sheet for sheet in sheets if tops.get(sheet.name, [None])[0] == header]
    firsts = {str(tops[sheet.name][1][:2][: len(header) - 1]) for sheet in alike}
    if len(firsts) < max(2, len(alike)):
        return _side_by_side(largest, [sheet for sheet in alike if sheet is not largest])
    return [row for sheet in alike for row in sheet.to_python(skip_empty_area=False)]


def _side_by_side(first: CalamineSheet, others: list[CalamineSheet]) -> list[list[Any]]:
    """Sheets with one header and the same times hold other series, which only their names tell."""
    rows = first.to_python(skip_empty_area=False)
    twins = {s.name: s.to_python(skip_empty_area=False) for s in others if s.end == first.end}
    twins = {n: t for n, t in twins.items() if [r[0] for r in t] == [r[0] for r in rows]}
    if not twins or first.start != (0, 0) or first.width < 2:
        return rows
    twins = {first.name: rows, **twins}
    for name, twin in twins.items():
        twin[0] = [twin[0][0], *(f"{name} {cell}" for cell in twin[0][1:])]
    return [
        [same[0][0], *(cell for row in same for cell in row[1:])]
        for same in zip(*twins.values(), strict=True)
    ]


def cell_text(cell: Any) -> str:
    """A typed value as text that reads back in only one way."""
    if isinstance(cell, float):
        text = repr(float(cell)).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." else text  # 1.234 could be taken for 1234
    if isinstance(cell, dt.datetime):
        return (cell + dt.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(cell, dt.time):
        cell = dt.datetime.combine(dt.date.min, cell) - dt.datetime.min
    if isinstance(cell, dt.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return "" if cell is None else str(cell)
