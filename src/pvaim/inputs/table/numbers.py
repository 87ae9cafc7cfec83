"""Reads numbers however they are spelt: 1234.5, 1.234,5, 1 234,5, (3), −3, $0.13."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pvaim.core.arrays import Floats, Mask
from pvaim.inputs.table.grid import matches

BLANKS = (
    "", "-", "--", "---", "–", "—", ".", "?", "na", "n/a", "n.a.", "nan", "-nan", "null", "none",
    "missing", "#n/a", "#nv", "#value!", "#div/0!", "<na>", "nat", "n/e", "k.a.", "unknown",
    "unavailable", "#ref!", "#num!", "#wert!",
)  # fmt: skip
_DECOR = "[\\s\xa0\u202f\u2009'’$€£¥\"=]"
_PLAIN = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$"
_EITHER = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"  # 1.234 and 1,234 can each be read in two ways
_GROUPED = {
    ",": r"^[+-]?[1-9]\d{0,2}(,\d{2,3})*(,\d{3})(\.\d*)?$",
    ".": r"^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$",
}
_DECIMAL = {mark: rf"^[+-]?[\d.,]*\{mark}\d+([eE][+-]?\d+)?$" for mark in ".,"}


class BadNumberError(ValueError):
    def __init__(self, index: int, ambiguous: bool = False) -> None:
        self.index = index
        self.ambiguous = ambiguous


def parse_numbers(cells: pa.Array, separator: str, table_mark: Callable[[], str | None]) -> Floats:
    """A column's values, NaN where blank.

    `table_mark` gives the decimal mark of the other columns, for when this one does not show it.
    """
    if separator == "," and (values := _cast(cells)) is not None:
        return values
    distinct = pc.dictionary_encode(cells)
    codes = distinct.indices.to_numpy()
    text = _undecorated(distinct.dictionary)
    either = matches(text, _EITHER)
    mark = decimal_mark(text) or "."
    if either.any() and not decimal_mark(text):
        first = int(either.argmax())
        found = _mark_by_size(text, either) or table_mark() or _usual(text[first], separator)
        if not found:
            raise BadNumberError(int((codes == first).argmax()), ambiguous=True)
        mark = found
    for group, pattern in _GROUPED.items():
        grouped = matches(text, pattern) & ~(either & (group == mark))
        text = pc.if_else(grouped, pc.replace_substring(text, group, ""), text)
        either &= ~grouped
    text = pc.replace_substring(text, ",", ".")
    blank = pc.is_in(pc.utf8_lower(text), pa.array(BLANKS)).to_numpy(zero_copy_only=False)
    values = pc.cast(pc.if_else(matches(text, _PLAIN), text, "nan"), pa.float64()).to_numpy()
    if (bad := ~np.isfinite(values) & ~blank).any():
        raise BadNumberError(int(bad[codes].argmax()))
    return values[codes]


def parse_number(text: str) -> float | None:
    """One value from a title or a header, where a lone comma is a decimal mark."""
    plain = re.sub(_DECOR, "", text).replace("−", "-").replace(",", ".")
    return float(plain) if re.match(_PLAIN, plain, re.ASCII) and len(plain) < 40 else None


def decimal_mark(cells: pa.Array) -> str | None:
    """The decimal mark that these cells prove, if any."""
    clear = ~matches(cells, _EITHER)
    votes = {}
    for mark, other in (".,", ",."):
        grouped = matches(cells, _GROUPED[mark])
        dated = matches(cells, rf"\{mark}.*\{mark}")
        as_decimal = matches(cells, _DECIMAL[mark]) & ~grouped & ~dated
        votes[mark] = int(((as_decimal | matches(cells, _GROUPED[other])) & clear).sum())
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def _cast(cells: pa.Array) -> Floats | None:
    try:
        values = pc.cast(pc.if_else(pc.equal(cells, ""), "nan", cells), pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    return None if np.isinf(values).any() else values.copy()


def _undecorated(text: pa.Array) -> pa.Array:
    text = pc.replace_substring_regex(text, _DECOR, "")
    text = pc.replace_substring_regex(text, r"^[−–]([\d.,])", r"-\1")
    return pc.replace_substring_regex(text, r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2")


def _mark_by_size(text: pa.Array, either: Mask) -> str | None:
    """Beside 987, a 1.012 is a thousand and twelve: no series jumps a thousandfold and back."""
    if not matches(text, r"^[+-]?\d{3}$").any() or matches(text, r"^[+-]?\d{4,}$").any():
        return None
    return "," if "." in text[int(either.argmax())].as_py() else "."


def _usual(cell: pa.Scalar, separator: str) -> str | None:
    if "." in cell.as_py():
        return "."
    return "," if separator == ";" else None
