"""Reads a workbook as text cells, after checking that it is safe to open."""

import datetime as dt
import io
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from pvaim.core.errors import InputError
from pvaim.inputs.source import ARCHIVE_FAULTS, Source
from pvaim.inputs.table.pages import Page, Row, joined
from pvaim.inputs.table.table import is_value
from pvaim.inputs.table.workbook_size import check_size

_TITLE_ROWS = 20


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


def _rows(sheets: list[CalamineSheet]) -> list[Row]:
    largest = max(sheets, key=lambda sheet: sheet.height)
    filled = [sheet for sheet in sheets if sheet.height > 1]
    pages = {sheet.name: page for sheet in filled if filled[1:] and (page := _page(sheet))}
    if largest.name not in pages:
        return largest.to_python(skip_empty_area=False)
    return joined(pages[largest.name], list(pages.values()))


def _page(sheet: CalamineSheet) -> Page | None:
    top = sheet.to_python(skip_empty_area=False, nrows=_TITLE_ROWS)
    cells = [[cell_text(cell) for cell in row[:3]] for row in top]
    # Headings may be values too, such as times of day, but not the one above the dates.
    dated = bool(cells) and is_value(cells[-1][0])
    valued = [is_value(row[0]) if dated and row[0] else any(map(is_value, row)) for row in cells]
    start = len(valued) - [*valued[::-1], False].index(False)
    if not 0 < start < len(top):
        return None
    rows = sheet.to_python(skip_empty_area=False)
    is_wide = any(is_value(cell_text(cell)) for cell in rows[start - 1])
    return Page(sheet.name, rows[: start - 1], rows[start - 1], rows[start:], is_wide)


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
