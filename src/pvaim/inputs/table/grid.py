"""Splits a file into rows of text cells, before anything is known of their meaning."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core import progress
from pvaim.core.arrays import Ints, Mask
from pvaim.core.errors import InputError
from pvaim.core.limits import MAX_COLUMNS, MAX_LINE_BYTES, MAX_ROWS
from pvaim.inputs.source import Source

HEAD_ROWS = 200  # titles and headers are looked for in this many rows
SPACES = " \t\xa0\u202f\u200b\ufeff"
_BLOCK_BYTES = 1 << 24
_FEW_BYTES = 200_000
_BLOCK_ROWS = 100_000
_NO_SEPARATOR = "\x1f"
_ROWS = pa.list_(pa.string())
_Block = tuple[pa.Array, Ints]


@dataclass(frozen=True, eq=False)
class Grid:
    """The rows of a file that are not empty. They may differ in length."""

    name: str
    blocks: Sequence[pa.Array]  # lists of cells, in blocks to bound the memory of each step
    lines: Ints  # each row's number in the file, from 1
    separator: str  # empty for a workbook

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def head(self) -> list[list[str]]:
        return self.rows(0, HEAD_ROWS)

    @cached_property
    def widths(self) -> Ints:
        return np.concatenate([pc.list_value_length(block).to_numpy() for block in self.blocks])

    def rows(self, start: int, stop: int) -> list[list[str]]:
        """Some rows as trimmed text, without empty cells at their ends."""
        rows = pa.chunked_array(self.blocks, _ROWS)[start:stop].to_pylist()
        return [_trimmed(row) for row in rows]

    def column(self, index: int) -> pa.Array:
        """One cell of every row, trimmed; empty where the row is too short."""
        parts = []
        for block in self.blocks:
            offsets = block.offsets.to_numpy()
            places = offsets[:-1] + index
            parts.append(block.values.take(pa.array(places, mask=places >= offsets[1:])))
        cells = pa.concat_arrays(parts).fill_null("")
        if pc.all(pc.string_is_ascii(cells)).as_py():
            return pc.ascii_trim(cells, " \t")
        return pc.utf8_trim(pc.replace_substring_regex(cells, "[\xa0\u202f]", " "), SPACES)


def read_grid(source: Source) -> Grid:
    if source.is_workbook:
        from pvaim.inputs.table.workbook import workbook_rows

        grid = grid_of_rows(source.name, workbook_rows(source))
    else:
        grid = _text_grid(source.name, source.data)
    return _split_again(grid)


def grid_of_rows(name: str, rows: Iterable[Sequence[str]]) -> Grid:
    return _joined(name, _row_blocks(enumerate(rows, 1)), "")


def matches(cells: pa.Array, pattern: str) -> Mask:
    return pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False, writable=True)


def too_many_rows(name: str) -> InputError:
    return InputError(
        f"is past the limit of {MAX_ROWS // 10**6} million rows",
        "Keep fewer years, or use a longer step.",
        file=name,
    )


def _text_grid(name: str, text: bytes) -> Grid:
    if text.count(b"\n") > MAX_ROWS + HEAD_ROWS:
        raise too_many_rows(name)
    _check_line_lengths(name, text)
    sample = text[:400_000].decode(errors="ignore").split("\n")
    sample = list(islice((line for line in sample if line.strip(SPACES + ",;")), HEAD_ROWS))
    if sample and (declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', sample[0], re.IGNORECASE)):
        separator = declared[1]
    else:
        separator = _separator(sample)
    # Quotes in a title or header are common; the rows below them can still take the fast way.
    quotes_end = 0 if separator == " " else text.rfind(b'"') + 1
    if quotes_end > _FEW_BYTES and (plain := _unquoted(text, separator)):
        return _joined(name, _plain_blocks(plain, 0, _NO_SEPARATOR), separator)
    cut = (text.find(b"\n", quotes_end) + 1 or len(text)) if quotes_end else 0
    blocks = [
        *_row_blocks(_quoted_rows(name, text[:cut], separator)),
        *_plain_blocks(text, cut, separator),
    ]
    return _joined(name, blocks, separator)


def _check_line_lengths(name: str, text: bytes) -> None:
    start = 0
    while start + MAX_LINE_BYTES < len(text):
        if (end := text.rfind(b"\n", start, start + MAX_LINE_BYTES + 1)) < 0:
            raise InputError(
                f"is past the limit of {MAX_LINE_BYTES // 10**6} MB in one line",
                "Save it as CSV, with a row for each step.",
                file=name,
                row=text.count(b"\n", 0, start) + 1,
            )
        start = end + 1


def _separator(lines: Sequence[str]) -> str:
    """The mark that splits most lines. A comma is the last guess, since it may be a decimal."""
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    body = bare[len(bare) // 2 :]
    for mark in "\t;|":
        if sum(mark in line.strip(" ") for line in body) > len(body) / 2:
            return mark
    if sum("," in line for line in body) > len(body) / 2 and not _decimal_list(bare):
        return ","
    if any(mark in line for line in bare for mark in "\t;") and not _decimal_list(bare):
        return max("\t;,", key=lambda mark: sum(mark in line for line in bare))
    words = Counter(len(line.split()) for line in body)
    if words and words.most_common(1)[0][0] > 1 and not any('"' in line for line in lines[-2:]):
        return " "
    return _NO_SEPARATOR if _decimal_list(bare) else ","


def _decimal_list(lines: Sequence[str]) -> bool:
    """Whether these lines are one column of numbers with decimal commas."""
    numbers = [re.fullmatch(r"\s*(-?[\d.]+)(,\d+)?\s*", line) for line in lines]
    first = next((i for i, number in enumerate(numbers) if number), None)
    if first is None or not all(numbers[first:-1]):
        return False
    if first:
        return "," not in lines[first - 1]
    wholes = [number[1] for number in numbers[:10] if number]
    return wholes not in ([str(n) for n in range(start, start + 10)] for start in (0, 1))


def _unquoted(text: bytes, separator: str) -> bytes | None:
    """The text without quotes and with a separator that no cell holds, if no cell spans lines."""
    parts, start = [], 0
    while separator.isascii() and start < len(text):
        stop = text.find(b"\n", start + _BLOCK_BYTES) + 1 or len(text)
        codes = np.frombuffer(text, np.uint8, stop - start, start).copy()
        quote = codes == ord('"')
        inside = np.logical_xor.accumulate(quote)
        if inside[-1] or (inside & (codes == ord("\n"))).any():
            return None
        codes[(codes == ord(separator)) & ~inside] = ord(_NO_SEPARATOR)
        parts.append(codes[~quote].tobytes())
        start = stop
    return b"".join(parts)


def _quoted_rows(name: str, text: bytes, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = io.TextIOWrapper(io.BytesIO(text), encoding="utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num - line > 5:  # no cell of ours has that many lines
                raise csv.Error
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            "a quotation mark is opened and never closed",
            "Close or remove it.",
            file=name,
            row=line,
        ) from error


def _row_blocks(rows: Iterator[tuple[int, Sequence[str]]]) -> Iterator[_Block]:
    filled = ((line, row) for line, row in rows if "".join(row).strip(SPACES))
    while batch := list(islice(filled, _BLOCK_ROWS)):
        lines, cells = zip(*batch, strict=True)
        yield pa.array(cells, _ROWS), np.array(lines, np.int32)


def _plain_blocks(text: bytes, start: int, separator: str) -> Iterator[_Block]:
    line = text.count(b"\n", 0, start) + 1
    while start < len(text):
        progress.report("Reading", start / len(text))
        stop = text.find(b"\n", start + _BLOCK_BYTES)
        stop = len(text) if stop < 0 else stop
        rows = pc.split_pattern(pa.array([text[start:stop]], pa.string()), "\n").values
        filled = pc.binary_length(pc.utf8_ltrim(rows, SPACES + separator)).to_numpy() > 0
        kept = rows.filter(filled)
        if separator == " ":
            cells = pc.utf8_split_whitespace(pc.utf8_trim(kept, SPACES))
        else:
            cells = pc.split_pattern(kept, separator)
        yield cells, (line + np.flatnonzero(filled)).astype(np.int32)
        line, start = line + len(rows), stop + 1


def _joined(name: str, blocks: Iterable[_Block], separator: str) -> Grid:
    filled = [block for block in blocks if len(block[1])]
    if not filled:
        raise InputError("has no rows", "Download or export it again.", file=name)
    cells, lines = zip(*filled, strict=True)
    grid = Grid(name, cells, np.concatenate(lines), separator)
    if (grid.widths > MAX_COLUMNS).sum() > 1:
        remedy = "Save it with a row for each step."
        raise InputError(f"is past the limit of {MAX_COLUMNS:,} columns", remedy, file=name)
    return grid


def _split_again(grid: Grid) -> Grid:
    """Undo a spreadsheet's habit of keeping each whole line of a CSV file in one cell."""
    last = grid.head[-1]
    if any(len(row) > 1 for row in grid.head) or not re.search(r"[;\t]|,.*,|:.*,", "".join(last)):
        return grid
    lines = [""] * int(grid.lines[-1])
    for line, cell in zip(grid.lines, grid.column(0).to_pylist(), strict=True):
        lines[line - 1] = cell
    return _text_grid(grid.name, "\n".join(lines).encode())


def _trimmed(row: list[str]) -> list[str]:
    cells = [cell.strip(SPACES) for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells
