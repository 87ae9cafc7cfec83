"""Reads the largest sheet of a workbook as text cells, after checking that it is safe to open."""

import datetime as dt
import io
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from pvaim.core.errors import InputError
from pvaim.inputs.source import ARCHIVE_FAULTS, Source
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


def _rows(sheets: list[CalamineSheet]) -> list[list[Any]]:
    """The largest sheet, joined by those that have its header: other months, or other series."""
    largest = max(sheets, key=lambda sheet: sheet.height)
    tops = {sheet.name: _top(sheet) for sheet in sheets if sheet.height > 1}
    if not (top := tops.get(largest.name)):
        return largest.to_python(skip_empty_area=False)
    alike = {
        sheet.name: sheet.to_python(skip_empty_area=False)
        for sheet in sheets
        if (other := tops.get(sheet.name)) and other.header == top.header
    }
    starts = {name: other.start for name in alike if (other := tops[name])}
    bodies = {name: rows[starts[name] :] for name, rows in alike.items()}
    title = alike[largest.name][: top.start - 1]
    keys = min(2, len(top.header) - 1)
    firsts = {str(rows[0][:keys]) for rows in bodies.values()}
    times = [row[0] for row in bodies[largest.name]]
    twins = {name: rows for name, rows in bodies.items() if [row[0] for row in rows] == times}
    if len(twins) < 2 or not keys or len(set(map(str, times))) < len(times) / 2:
        months = len(firsts) == len(bodies)
        return [*title, top.header, *chain(*bodies.values())] if months else alike[largest.name]
    header = [top.header[0], *(f"{name} {cell}" for name in twins for cell in top.header[1:])]
    joined = zip(times, *twins.values(), strict=True)
    return [*title, header, *([time, *chain(*(r[1:] for r in same))] for time, *same in joined)]


class _Top(NamedTuple):
    header: list[Any]
    start: int  # the first row of values


def _top(sheet: CalamineSheet) -> _Top | None:
    rows = sheet.to_python(skip_empty_area=False, nrows=_TITLE_ROWS)
    cells = [[cell_text(cell) for cell in row[:3]] for row in rows]
    # Headings may be values too, such as times of day, but not the one above the dates.
    dated = bool(cells) and is_value(cells[-1][0])
    valued = [is_value(row[0]) if dated and row[0] else any(map(is_value, row)) for row in cells]
    start = len(valued) - [*valued[::-1], False].index(False)
    return _Top(rows[start - 1], start) if 0 < start < len(rows) else None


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
