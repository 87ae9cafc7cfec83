"""Reads calendar dates in any usual spelling, and settles whether day or month comes first."""

import datetime as dt
import re
from collections.abc import Sequence
from itertools import pairwise

from pvaim.inputs.table.table import plain_name

ORDERS = ("dmy", "mdy", "ymd")
# Beginnings of the months' names in the main European languages.
_MONTHS = (
    "jan ene gen sty led tammi",
    "feb fev lut uno helmi",
    "mar mrz mrt maa bre",
    "apr avr abr kwi dub huhti",
    "may mai mag mei maj kve touko",
    "jun juin giu cze kesa",
    "jul juil lug lip heina",
    "aug aou ago sie srp elo",
    "sep set wrz zar syys",
    "oct okt ott out paz rij loka",
    "nov lis marras",
    "dec dez dic des gru pro joulu",
)
_STEMS = sorted(
    ((stem, month) for month, stems in enumerate(_MONTHS, 1) for stem in stems.split()),
    key=lambda pair: -len(pair[0]),
)


class BadDateError(ValueError):
    def __init__(self, index: int, ambiguous: bool = False) -> None:
        self.index = index
        self.ambiguous = ambiguous


def parse_dates(texts: Sequence[str], order: str | None) -> tuple[list[dt.date], str | None]:
    """Distinct dates of one column, and the order that had to be worked out, if any."""
    parts = [_parts(text) for text in texts]
    readings = {
        name: [_date(part, name) for part in parts] for name in ([order] if order else ORDERS)
    }
    whole = {name: [d for d in dates if d] for name, dates in readings.items() if all(dates)}
    if not whole:
        closest = min(readings.values(), key=lambda dates: dates.count(None))
        raise BadDateError(closest.index(None))
    if len({tuple(dates) for dates in whole.values()}) == 1:
        return next(iter(whole.values())), None
    runs = {name: _days_in_a_row(dates) for name, dates in whole.items()}
    best = [name for name in whole if runs[name] == max(runs.values())]
    if len({tuple(whole[name]) for name in best}) > 1 and not (
        best[0] == "dmy" and re.search(r"\d\.\d|[A-Za-z]{3}", texts[0])
    ):
        raise BadDateError(0, ambiguous=True)
    return whole[best[0]], best[0]


def _parts(text: str) -> tuple[list[str], int | None]:
    """A date's numbers, and its month where that is a word."""
    numbers = re.findall(r"[0-9]+", text)
    if len(numbers) == 1 and len(numbers[0]) == 8:
        digits = numbers[0]
        if digits[:2] in ("19", "20") and digits[4:6] <= "12":
            return [digits[:4], digits[4:6], digits[6:]], None
        return [digits[:2], digits[2:4], digits[4:]], None
    if len(numbers) != 2:
        return numbers, None
    words = re.findall("[a-z]{3,}", plain_name(text))
    months = [m for word in words[::-1] for stem, m in _STEMS if word.startswith(stem)]
    return numbers, months[0] if months else None


def _date(parts: tuple[list[str], int | None], order: str) -> dt.date | None:
    numbers, named = parts
    if len(numbers) != (2 if named else 3) or max(map(len, numbers)) > 4:
        return None
    if len(numbers[0]) == 4:
        order = "ymd"
    elif len(numbers[-1]) == 4 and order == "ymd" and not named:
        return None
    elif len(numbers[-1]) == 4 and named:
        order = "dmy"
    fields = dict(zip(order.replace("m", "") if named else order, map(int, numbers), strict=True))
    year = fields["y"]
    if year < 100:
        year += 2000 if year < 60 else 1900
    try:
        return dt.date(year, named or fields["m"], fields["d"]) if 1800 < year < 2250 else None
    except ValueError:
        return None


def _days_in_a_row(dates: Sequence[dt.date]) -> int:
    return sum((later - earlier).days == 1 for earlier, later in pairwise(sorted(set(dates))))
