"""Equal time steps in UTC, and what each is worth in a mean year."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from pvaim.core.arrays import Floats, Ints, Times

DAY_S = 86_400
YEAR_DAYS = 365
YEAR_H = YEAR_DAYS * 24
YEAR_S = YEAR_DAYS * DAY_S
MEAN_YEAR_DAYS = 365.25  # with leap days
TYPICAL_YEAR = 2023  # the calendar of data that has no year of its own; not a leap year
LEAP_DAY = 59  # 29 February, counted from 0


@dataclass(frozen=True)
class Timeline:
    start: np.datetime64  # of the first step, in UTC
    step_s: int
    count: int
    timezone: str  # the site's wall clock

    @property
    def step_h(self) -> float:
        return self.step_s / 3600

    @property
    def days(self) -> float:
        return self.count * self.step_s / DAY_S

    @property
    def period(self) -> Literal["year", "record"]:
        return "year" if self.count * self.step_s >= YEAR_S else "record"

    @cached_property
    def starts(self) -> Times:
        return self.start.astype("M8[s]") + (np.arange(self.count) * self.step_s).astype("m8[s]")

    @cached_property
    def local(self) -> pd.DatetimeIndex:
        """Each step's start on the site's wall clock."""
        return pd.DatetimeIndex(self.starts, tz="UTC", name="time").tz_convert(self.timezone)

    @cached_property
    def month(self) -> Ints:
        """Each step's month on the wall clock, 1 to 12."""
        return self.local.month.to_numpy()

    @cached_property
    def hours(self) -> Floats:
        """The hours that each step counts for: `hours @ kw` is kWh per mean year or per record.

        A time of year that the record holds twice counts half each time, so that a record of
        eighteen months does not favour the season that it repeats.
        """
        if self.count * self.step_s <= YEAR_S:
            return np.full(self.count, self.step_h)
        day = day_of_year(self.starts)
        leap = day_of_year(self.starts + np.timedelta64(DAY_S, "s")) == day
        per_day = -(-DAY_S // self.step_s)
        slot = day * per_day + self.starts.astype(np.int64) % DAY_S // self.step_s
        times_seen = np.bincount(slot[~leap], minlength=YEAR_DAYS * per_day)
        return self.step_h / np.maximum(times_seen[slot], 1)


def day_of_year(times: Times) -> Ints:
    """The day in a year of 365, counted from 0. 29 February shares the number of the 28th."""
    years = times.astype("M8[Y]")
    day = (times.astype("M8[D]") - years.astype("M8[D]")).astype(np.int64)
    ends = years + np.timedelta64(1, "Y")
    length = (ends.astype("M8[D]") - years.astype("M8[D]")).astype(np.int64)
    return day - ((length == 366) & (day >= LEAP_DAY))


def weekday_of(days: Ints) -> Ints:
    """From Monday, 0, for days since 1 January 1970, which was a Thursday."""
    return (days + 3) % 7


def standard_offset_s(timezone: str, year: int = TYPICAL_YEAR) -> int:
    """Seconds east of UTC without daylight saving."""
    offsets = [pd.Timestamp(year, month, 15, 12, tz=timezone).utcoffset() for month in (1, 7)]
    return min(int(offset.total_seconds()) for offset in offsets if offset is not None)


def solar_dates(timeline: Timeline, longitude: float) -> Times:
    """Each step's date by the mean sun, on the site's side of the date line."""
    offset_s = round(longitude * DAY_S / 360)
    offset_s += round((standard_offset_s(timeline.timezone) - offset_s) / DAY_S) * DAY_S
    return (timeline.starts + np.timedelta64(offset_s + timeline.step_s // 2, "s")).astype("M8[D]")
