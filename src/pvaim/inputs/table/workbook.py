"""Reads the largest sheet of a workbook as text cells, after checking that it is safe to open."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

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
        sheets = (book.get_sheet_by_name(name) for name in book.sheet_names)
        largest = max(sheets, key=lambda sheet: sheet.height)
        rows = largest.to_python(skip_empty_area=False)
    except InputError:
        raise
    except (CalamineError, *ARCHIVE_FAULTS) as error:
        raise InputError(
            "is a damaged or locked workbook", "Save it again as xlsx or CSV.", file=source.name
        ) from error
    return ([cell_text(cell) for cell in row] for row in rows)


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
            if rows * columns > _MAX_CELLS:
                raise InputError(
                    f"has a sheet past the limit of {_MAX_CELLS // 10**6} million cells",
                    "Delete stray cells far from the table, or save it as CSV.",
                    file=source.name,
                )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))
