"""Reads the table of sites: each row becomes the options of one `optimize`."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.source import open_source
from pvaim.inputs.table.grid import Grid, read_grid
from pvaim.inputs.table.numbers import BadNumberError, decimal_mark, parse_numbers
from pvaim.inputs.table.table import plain_name
from pvaim.requests.fleet import ROW_OPTIONS

_ALIASES = {"latitude": "lat", "longitude": "lon", "lng": "lon", "timezone": "tz", "site_id": "id"}
_NUMBER = r"^[-+−]?[\d\s\x{a0}\x{202f}']*\d([.,]\d+)*$|^[-+−]?[.,]\d+$"
_FEW_MARKS = r"^[^.,]*([.,][^.,]*){0,3}$"  # more are a list, such as 24 hourly prices
_UNIT = re.compile(r"[\[(]?(|-|°|%|deg\w*|k?w[hp]?(/\w+)?)[\])]?", re.IGNORECASE)
_TOTAL = re.compile(r"((grand )?totaa?l|sum(me)?|gesamt|somme):?", re.IGNORECASE)
_BLOCK_ROWS = 2000


@dataclass(frozen=True)
class SiteRow:
    line: int
    id: str
    cells: dict[str, str | list[str]] = field(default_factory=dict)
    fault: str = ""


def read_sites(path: str, notes: Notes) -> Iterator[SiteRow]:
    source = open_source(path)
    if source.code_page:
        notes.assume(
            f"{path} is read as {source.code_page}; if an id looks wrong, save it as CSV UTF-8."
        )
    grid = read_grid(source)
    top = next(
        (
            i
            for i, row in enumerate(grid.head)
            if "id" in map(_option_name, row) and not row[0].endswith(":")
        ),
        None,
    )
    if top is None:
        raise InputError("has no column called id", "Add one that names each site.", file=path)
    columns = _columns(grid, top, notes)
    first, end = _site_rows(grid, top, notes)
    if first == end:
        raise InputError("has a header but no sites", "Add a row for each site.", file=path)
    cells = {name: grid.column(index)[first:end] for name, index in columns.items()}
    numeric = {
        name: _numbers_in(column)
        for name, column in cells.items()
        if name not in ("id", "load_column")
    }
    mark = decimal_mark(pa.concat_arrays([pa.array([], pa.string()), *numeric.values()]))
    respelt = {name: _respelt(column, grid.separator, mark) for name, column in numeric.items()}
    spilt = pc.not_equal(grid.column(len(grid.head[top]))[first:end], "")
    for start in range(0, len(spilt), _BLOCK_ROWS):
        block = pa.table({**cells, "": spilt}).slice(start, _BLOCK_ROWS).to_pylist()
        lines = grid.lines[first + start :][: len(block)]
        for line, row in zip(lines.tolist(), block, strict=True):
            if _option_name(row["id"]) != "id" or any(_option_name(row[n]) != n for n in columns):
                yield _site(line, row, respelt)


def _option_name(heading: str) -> str:
    name = plain_name(re.sub(r"\(.*\)|\[.*\]", "", heading).lower()).replace(" ", "_")
    return _ALIASES.get(name, name)


def _columns(grid: Grid, top: int, notes: Notes) -> dict[str, int]:
    """A misspelt option must not pass for a column of remarks."""
    columns: dict[str, int] = {}
    for index, heading in enumerate(grid.head[top]):
        name = _option_name(heading)
        close = difflib.get_close_matches(name, ROW_OPTIONS, 1, 0.8)
        if name in columns:
            fault = f"has two columns for {name}", "Keep one."
        elif name == "id" or name in ROW_OPTIONS:
            columns[name] = index
            continue
        elif close:
            fault = f"column {quoted(heading)} is no option", f"Did you mean {close[0]}?"
        else:
            if heading:
                notes.warn(
                    "fleet-column", f"Column {quoted(heading)} is no option, and is not used."
                )
            continue
        raise InputError(*fault, file=grid.name, row=int(grid.lines[top]))
    return columns


def _site_rows(grid: Grid, top: int, notes: Notes) -> tuple[int, int]:
    """The first row of sites and their end, without a row of units above or of totals below."""
    first, end = top + 1, len(grid)
    first += first < len(grid.head) and all(map(_UNIT.fullmatch, grid.head[first]))
    last = grid.rows(end - 1, end)[0]
    words = [cell for cell in last if cell[:1].isalpha()]
    if end - first > 2 and len(words) == 1 and _TOTAL.fullmatch(words[0]):
        notes.assume(f"Row {grid.lines[-1]} of {grid.name} is a total, not a site.")
        end -= 1
    return first, end


def _numbers_in(cells: pa.Array) -> pa.Array:
    distinct = pc.unique(cells)
    return distinct.filter(
        pc.and_(*(pc.match_substring_regex(distinct, p) for p in (_NUMBER, _FEW_MARKS)))
    )


def _respelt(numbers: pa.Array, separator: str, mark: str | None) -> dict[str, str]:
    """Each number as Python spells it. One that stays unclear is left for its row to refuse."""
    while len(numbers):
        try:
            values = parse_numbers(numbers, separator, lambda: mark)
        except BadNumberError as bad:
            numbers = pa.concat_arrays([numbers[: bad.index], numbers[bad.index + 1 :]])
        else:
            pairs = zip(numbers.to_pylist(), values.tolist(), strict=True)
            return {a: b for a, value in pairs if a != (b := repr(value).removesuffix(".0"))}
    return {}


def _site(line: int, row: dict[str, str], respelt: dict[str, dict[str, str]]) -> SiteRow:
    name = row.pop("id")
    if row.pop(""):
        return SiteRow(
            line, name, fault="has more cells than the header. Quote a cell that holds a separator."
        )
    if not name:
        return SiteRow(line, name, fault="has no id. Give every site one.")
    cells: dict[str, str | list[str]] = {}
    for option, text in row.items():
        if text and ROW_OPTIONS[option].repeated:
            cells[option] = re.split(r"\s*[;+|]\s*|\s+(?=\d[\d.,in]*/)", text)
        elif text:
            cells[option] = respelt.get(option, {}).get(text, text)
    return SiteRow(line, name, cells)
