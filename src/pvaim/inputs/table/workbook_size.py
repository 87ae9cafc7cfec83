"""Measures what a zipped workbook would take in memory, before calamine opens it.

calamine lays a sheet out as a full rectangle and copies a shared text into each cell that uses it,
so a file of a few kilobytes could take all memory.
"""

import io
import re
import zipfile
from collections.abc import Iterator

from pvaim.core.errors import InputError
from pvaim.core.limits import MAX_FILE_BYTES
from pvaim.inputs.source import Source, too_large

_MAX_CELLS = 30_000_000
_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,7})(\d{1,10})["']""")
_SHARED_CELL = re.compile(rb"""\st\s*=\s*["']s["'][^<>]*>\s*<[\w:]*v>\s*(\d{1,9})""")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s>/]")
_SHARED_COUNT = re.compile(rb"""uniqueCount\s*=\s*["']\+?(\d{1,20})""")
_ODS_TAG = re.compile(rb"<table:(?:covered-)?table(-row|-cell|)([\s/][^<>]*)?>")
_ODS_REPEAT = re.compile(rb"""-repeated\s*=\s*["']\+?(\d{1,20})""")


def check_size(source: Source) -> None:
    """Unpacks every part as a stream, which also catches a part larger than it claims."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        names = archive.namelist()
        if "xl/workbook.bin" in names:
            raise InputError("is a binary workbook", "Save it as xlsx or CSV.", file=source.name)
        lengths = _shared_lengths(archive)
        cells = text_bytes = 0
        for name in names:
            blocks = _blocks(archive, name)
            more = _ods_size(blocks) if name == "content.xml" else _xlsx_size(blocks, lengths)
            cells, text_bytes = cells + more[0], text_bytes + more[1]
    if cells > _MAX_CELLS:
        raise InputError(
            f"is past the limit of {_MAX_CELLS // 10**6} million cells",
            "Delete stray cells far from the table, or save it as CSV.",
            file=source.name,
        )
    if text_bytes > MAX_FILE_BYTES:
        raise too_large(source.name)


def _blocks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A part in pieces that end between two tags."""
    rest = b""
    with archive.open(name) as part:
        while block := part.read(1 << 22):
            if b"<!ENTITY" in (block := rest + block):
                raise ValueError("a workbook declares no entities")
            cut = block.rfind(b"<", max(0, len(block) - 100_000))
            block, rest = (block, b"") if cut < 0 else (block[:cut], block[cut:])
            yield block
    yield rest


def _shared_lengths(archive: zipfile.ZipFile) -> list[int]:
    lengths = [0]
    for name in archive.namelist():
        for block in _blocks(archive, name) if "sharedstrings" in name.lower() else ():
            if any(int(count) > _MAX_CELLS for count in _SHARED_COUNT.findall(block)):
                raise ValueError("a workbook has no more texts than cells")
            first, *others = _SHARED_TEXT.split(block)
            lengths[-1] += len(first)
            lengths.extend(map(len, others))
    return lengths[1:]


def _xlsx_size(blocks: Iterator[bytes], lengths: list[int]) -> tuple[int, int]:
    """The cells of a sheet's rectangle, and the bytes of the shared texts that it uses."""
    rows = columns = text_bytes = 0
    for block in blocks:
        if cells := _CELL.findall(block):
            letters, numbers = zip(*cells, strict=True)
            rows = max(rows, *map(int, set(numbers)))
            columns = max(columns, *map(_column_number, set(letters)))
        used = map(int, _SHARED_CELL.findall(block))
        text_bytes += sum(lengths[index] for index in used if index < len(lengths))
    return rows * columns, text_bytes


def _ods_size(blocks: Iterator[bytes]) -> tuple[int, int]:
    """The same for OpenDocument, whose rows and cells say how often they repeat."""
    done = row = column = rows = columns = text_bytes = 0
    row_repeats = 1
    for block in blocks:
        tags = list(_ODS_TAG.finditer(block))
        for tag, end in zip(tags, [*(t.start() for t in tags[1:]), len(block)], strict=False):
            repeat = _ODS_REPEAT.search(tag[2] or b"")
            repeats = int(repeat[1]) if repeat else 1
            if not tag[1]:
                done, row, rows, columns = done + rows * columns, 0, 0, 0
            elif tag[1] == b"-row":
                row, column, row_repeats = row + repeats, 0, repeats
            else:
                column += repeats
                if re.search(rb"value|formula", tag[2] or b""):
                    rows, columns = row, max(columns, column)
                    text_bytes += (end - tag.end()) * repeats * row_repeats
    return done + rows * columns, text_bytes


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))
