"""Reads the largest sheet of a workbook as text cells, after checking that it is safe to open."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from pvaim.core.errors import InputError
from pvaim.inputs.source import ARCHIVE_FAULTS, Source

# calamine lays a sheet out as a full rectangle, so one far cell could take all memory.
_MAX_CELLS = 30_000_000
_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,7})(\d{1,10})["']""")


def workbook_rows(source: Source) -> Iterator[list[str]]:
    try:
        if source.data.startswith(b"PK"):
            _check_extent(source)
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
        alike = [largest]
    return [row for sheet in alike for row in sheet.to_python(skip_empty_area=False)]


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


def _check_extent(source: Source) -> None:
    """Unpack every part as a stream, which also catches a part larger than it claims."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        total = 0
        for member in archive.infolist():
            rows, columns, tail = 1, 1, b""
            with archive.open(member) as part:
                while block := part.read(1 << 22):
                    if b"<!ENTITY" in tail + block:
                        raise ValueError("a workbook declares no entities")
                    if cells := _CELL.findall(tail + block):
                        letters, numbers = zip(*cells, strict=True)
                        rows = max(rows, *map(int, set(numbers)))
                        columns = max(columns, *map(_column_number, set(letters)))
                    tail = block[-64:]
            total += rows * columns
            if total > _MAX_CELLS:
                raise InputError(
                    f"is past the limit of {_MAX_CELLS // 10**6} million cells",
                    "Delete stray cells far from the table, or save it as CSV.",
                    file=source.name,
                )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))
