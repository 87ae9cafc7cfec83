"""Says which of a tariff's periods holds at a time on the wall clock."""

import datetime as dt
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pvaim.core.arrays import Ints, Mask, Times
from pvaim.inputs.timeline import weekday_of

SATURDAY, SUNDAY, HOLIDAY = 5, 6, 7  # days count from Monday, 0
NO_PERIOD = -1
MINUTES_PER_DAY = 1440
Spans = tuple[tuple[int, int], ...]  # first and last, both included; may pass the end of the cycle


@dataclass(frozen=True)
class Holidays:
    regions: tuple[str, ...] = ()  # ISO 3166 codes, such as US or DE-BY
    yearly: tuple[int, ...] = ()  # 1225 is 25 December
    dates: tuple[dt.date, ...] = ()

    def dated(self, years: list[int]) -> list[dt.date]:
        return [
            *self.dates,
            *(day for code in self.regions for day in public_holidays(code, years)),
        ]


def public_holidays(region: str, years: list[int]) -> list[dt.date]:
    """Raises NotImplementedError for a region that is not known."""
    import holidays

    country, _, subdivision = region.partition("-")
    return list(holidays.country_holidays(country, subdiv=subdivision or None, years=years))


@dataclass(frozen=True, eq=False)
class Clock:
    """Times on the wall clock, taken apart."""

    month: Ints  # 1 to 12
    date: Ints  # 1225 is 25 December
    day: Ints  # of the week, or HOLIDAY
    minute: Ints  # of the day

    @classmethod
    def at(cls, wall: Times, holidays: Holidays) -> "Clock":
        days, months = wall.astype("M8[D]"), wall.astype("M8[M]")
        month = months.astype(np.int64) % 12 + 1
        date = month * 100 + (days - months.astype("M8[D]")).astype(np.int64) + 1
        years = (np.unique(months.astype(np.int64) // 12) + 1970).tolist()
        free = np.isin(date, holidays.yearly)
        free |= np.isin(days, np.array(holidays.dated(years), "M8[D]"))
        weekday = weekday_of(days.astype(np.int64))
        minute = wall.astype("M8[m]").astype(np.int64) % MINUTES_PER_DAY
        return cls(month, date, np.where(free, HOLIDAY, weekday), minute)


class Schedule(Protocol):
    def period_at(self, clock: Clock) -> Ints:
        """The period at each time, counted from 0, or NO_PERIOD."""


@dataclass(frozen=True)
class Window:
    """The times that meet every condition given."""

    months: Spans = ()
    dates: Spans = ()
    days: Spans = ()
    minutes: Spans = ()

    def holds(self, clock: Clock) -> Mask:
        on_day = _within(np.minimum(clock.day, SUNDAY), self.days)
        if (HOLIDAY, HOLIDAY) in self.days:
            on_day |= clock.day == HOLIDAY
        in_season = _within(clock.month, self.months) & _within(clock.date, self.dates)
        return in_season & on_day & _within(clock.minute, self.minutes)


def _within(values: Ints, spans: Spans) -> Mask:
    inside = np.full(len(values), not spans)
    for first, last in spans:
        after, before = values >= first, values <= last
        inside |= after & before if first <= last else after | before
    return inside


@dataclass(frozen=True)
class FirstWindow:
    """The period is the first window that holds."""

    windows: tuple[Window, ...]

    def period_at(self, clock: Clock) -> Ints:
        period = np.full(len(clock.month), NO_PERIOD)
        for index, window in reversed(list(enumerate(self.windows))):
            period[window.holds(clock)] = index
        return period


@dataclass(frozen=True, eq=False)
class HourTable:
    """URDB's schedule."""

    periods: Ints  # by weekday or weekend, month and hour: 2 × 12 × 24

    def period_at(self, clock: Clock) -> Ints:
        weekend = (clock.day >= SATURDAY).astype(np.int64)
        return self.periods[weekend, clock.month - 1, clock.minute // 60]
