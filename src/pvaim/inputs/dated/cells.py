"""Tells from a few of its cells what kind of thing a column holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core.arrays import Mask
from pvaim.inputs.dated import words
from pvaim.inputs.table.numbers import BLANKS
from pvaim.inputs.table.stamps import DATE
from pvaim.inputs.table.table import Table

Kind = Literal["empty", "stamp", "time", "number", "text"]
_PEEK = 48
CLOCK = r"\d{1,2}(?:[:.h]\s?\d\d(?::\d\d(?:[.,]\d+)?)?|\s?h)?\s?(?i:[ap]\.?m\.?|uhr)?"
DASH = r"\s*(?:-|–|—|to|bis|tot|à|a|/)\s*"
DATED = rf"^['=\"]*{DATE}(?:$|[\sT_:,\"-]|\d{{4}}(?:\d\d)?$)"
_TIME = (
    r"^(?:1899-12-3[01] |1900-01-00 )?'?\d{1,2}"
    r"(?:[:h]\s?\d\d?(?:$|[\s:+\-–ZAPap])|\s?(?i:[ap]m|h|uhr)$)"
    rf"|^{CLOCK}\s*[-–]\s*{CLOCK}$"
)
_NUMBER = r"^['=\"($€£+\-−–\s]*[.,]?\d[\d\s.,'’]*(?:[eE][+-]?\d+)?[)\"$€£\s-]*$"
_COUNTED = r"^(?:[3-5]\d{4}(?:[.,]\d+)?|(?:1[0-8]|9)\d{8}(?:\d{3})?(?:\.0+)?)$"
_COMPACT = r"^(?:19|20)\d\d[01]\d[0-3]\d(?:\d{4}|\d{6})?$"


def peek(table: Table, column: int) -> pa.Array:
    """Some cells that are not blank, from all over the column."""
    cells = table.cells(column)
    # Steps of the golden ratio do not fall in with a daily pattern.
    places = np.sort(np.arange(_PEEK) * 0.618034 % 1 * len(cells)).astype(int)
    some = [cell for cell in cells.take(places).to_pylist() if cell.lower() not in BLANKS]
    return pa.array(
        some if len(some) > _PEEK // 6 and len(cells) > _PEEK else table.sample(column, _PEEK),
        pa.string(),
    )


def kind_of(table: Table, column: int) -> Kind:
    cells, heading = peek(table, column), table.header[column]
    if not len(cells):
        return "empty"
    if mostly(cells, _NUMBER) and not mostly(cells, r"^\d\d?\. ?\d\d?\. ?\d\d|^\d{4}\.\d\d\.\d"):
        named = words.TIME(heading) and not words.names_unit(heading)
        if mostly(cells, _COMPACT) and (named or len(cells.unique()) > 1):
            return "stamp"
        if mostly(cells, _COUNTED) and (
            named or (column == 0 and not heading and table.header[1:])
        ):
            return "stamp"
        return "number"
    if mostly(cells, DATED):
        return "stamp"
    return "time" if mostly(cells, _TIME) else "text"


def mostly(cells: pa.Array, pattern: str) -> bool:
    """For a few cells: Arrow would compile the pattern anew in each call."""
    search = re.compile(pattern).search
    return sum(search(cell[:120]) is not None for cell in cells.to_pylist()) > 0.6 * len(cells)


def is_date(cell: str) -> bool:
    return re.match(DATED, cell[:80]) is not None and not cell.isdigit()


def filled_down(cells: pa.Array, stated: Mask) -> pa.Array:
    """Each row takes the last cell at or above it that is `stated`."""
    return pc.fill_null_forward(pc.if_else(stated, cells, None)).fill_null("")


def with_columns(table: Table, header: Sequence[str], columns: dict[int, pa.Array]) -> Table:
    """The table with some columns replaced or added."""
    cells = table.cells
    return replace(
        table, header=header, cells=cache(lambda i: columns[i] if i in columns else cells(i))
    )
