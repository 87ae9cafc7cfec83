"""Reads months, dates, days and hours as people write them in a tariff file."""

import datetime as dt
import re
from collections.abc import Callable
from typing import Any

from pvaim.core.errors import quoted
from pvaim.inputs.tariff.schedule import (
    HOLIDAY,
    MINUTES_PER_DAY,
    SATURDAY,
    SUNDAY,
    Holidays,
    Spans,
    public_holidays,
)

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_GROUPS = {
    "weekday": (0, SATURDAY - 1),
    "weekend": (SATURDAY, SUNDAY),
    "holiday": (HOLIDAY, HOLIDAY),
    "all": (0, SUNDAY),
}
_TO = r"\s*(?:[-–—]|\bto\b)\s*"
_MAX_PARTS = 400


def parse_months(value: Any) -> Spans:
    def month(text: str) -> int | None:
        if text.isdecimal():
            return int(text) if len(text) < 3 and 1 <= int(text) <= 12 else None
        return None if (index := _named(text, _MONTHS)) is None else index + 1

    fix = 'Write "jun-sep", or a list such as [6, 7, 8, 9]'
    return tuple(_span(part, _TO, month, "a month", fix) for part in _parts(value))


def parse_dates(value: Any) -> Spans:
    fix = 'Write the month first: "06-15:09-15" is 15 June to 15 September'
    between = r"\s*(?::|\bto\b|[–—])\s*|\s+-\s+"
    return tuple(_span(part, between, _date, "a date", fix) for part in _parts(value))


def parse_days(value: Any) -> Spans:
    fix = 'Write "weekdays", "weekends", "holidays", or names such as "mon-sat"'
    return tuple(
        _DAY_GROUPS.get(part.removesuffix("s"))
        or _span(part, _TO, lambda text: _named(text, _DAYS), "a day", fix)
        for part in _parts(value)
    )


def parse_hours(value: Any) -> Spans:
    """A span ends before its second time. Lone numbers are refused: [16, 21] reads two ways."""
    spans = []
    for part in _parts(value):
        ends = re.split(_TO, part)
        times = [minute for end in ends if (minute := _minute(end)) is not None]
        same_clock = len({end.endswith("m") for end in ends}) == 1
        if not (len(ends) == len(times) == 2 and times[0] != times[1] and same_clock):
            raise ValueError(
                f'{quoted(part)} is not a span of hours. Write "16-21" or "16:30-21:00"'
            )
        spans.append((times[0] % MINUTES_PER_DAY, (times[1] - 1) % MINUTES_PER_DAY))
    return tuple(spans)


def parse_holidays(value: Any) -> Holidays:
    regions, yearly, dates = [], [], []
    for part in _parts(value):
        try:
            if (date := _date(part)) is not None:
                yearly.append(date)
            elif part[:1].isdigit():
                dates.append(dt.date.fromisoformat(part))
            elif re.fullmatch(r"[a-z]{2,3}(-\w+)?", part):
                public_holidays(part.upper(), [])
                regions.append(part.upper())
            else:
                raise ValueError(part)
        except (ValueError, NotImplementedError, TypeError) as error:
            raise ValueError(
                f'{quoted(part)} is not a known region or a date. Write a code such as "US" or '
                '"DE-BY", "12-25" for every 25 December, or a date such as 2025-04-18'
            ) from error
    return Holidays(tuple(regions), tuple(yearly), tuple(dates))


def _parts(value: Any) -> list[str]:
    items = value if isinstance(value, list | tuple) else [value]
    parts = [part.strip().lower() for item in items for part in str(item).split(",")]
    if not 0 < len(parts) <= _MAX_PARTS:
        raise ValueError(f"the list has {len(parts)} entries. Give 1 to {_MAX_PARTS}")
    return parts


def _span(
    part: str, between: str, read: Callable[[str], int | None], kind: str, fix: str
) -> tuple[int, int]:
    ends = [read(end) for end in re.split(between, part)]
    if len(ends) > 2 or ends[0] is None or ends[-1] is None:
        raise ValueError(f"{quoted(part)} is not {kind} or a span of them. {fix}")
    return ends[0], ends[-1]


def _named(text: str, names: tuple[str, ...]) -> int | None:
    found = (index for index, name in enumerate(names) if f"{name}s".startswith(text))
    return next(found, None) if len(text) >= 3 else None


def _date(text: str) -> int | None:
    if not (found := re.fullmatch(r"(\d\d?)-(\d\d?)", text)):
        return None
    try:
        date = dt.date(2000, int(found[1]), int(found[2]))  # a leap year
    except ValueError:
        return None
    return date.month * 100 + date.day


def _minute(text: str) -> int | None:
    if not (found := re.fullmatch(r"(\d\d?)(?::([0-5]\d))?\s*(?:([ap])m)?", text)):
        return None
    hour = int(found[1])
    if found[3]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (found[3] == "p")
    minute = hour * 60 + int(found[2] or 0)
    return minute if minute <= MINUTES_PER_DAY else None
