"""Lists without dates: a day on the wall clock, or a year in standard time."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats, Ints
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.dated.spans import SHORTEST_STEP_S
from pvaim.inputs.dated.zones import to_standard, to_wall
from pvaim.inputs.gaps import fill_from_like_days
from pvaim.inputs.timeline import DAY_S, LEAP_DAY, Timeline, day_of_year

_STEPS_A_DAY = (24, 48, 96, 144, 288, 1440)


@dataclass(frozen=True, eq=False)
class Cycle:
    name: str
    values: Floats  # NaN where blank
    days: int  # 1, 365 or 366

    @property
    def step_s(self) -> int:
        return self.days * DAY_S // len(self.values)

    def on(self, timeline: Timeline, notes: Notes, gap_code: str) -> Floats:
        values, per_day = self.values, len(self.values) // self.days
        if share := np.isnan(values).mean():
            notes.warn(gap_code, f"{percent(share)} of {self.name} is filled from like days.")
            values = fill_from_like_days(values, per_day * (7 if self.days > 1 else 1), nearest=1)
        if per_day > 96:
            minutes = np.repeat(values, 1440 // per_day)
            values, per_day = minutes.reshape(-1, 15).mean(axis=1), 96
        utc = quarter_hours(timeline)
        if self.days == 1:
            index = to_wall(utc, timeline.timezone) % DAY_S * per_day // DAY_S
        else:
            notes.assume(f"{self.name} has no dates: it starts on 1 January, in standard time.")
            day, time = np.divmod(to_standard(utc, timeline.timezone), DAY_S)
            index = self._day_numbers(day) * per_day + time * per_day // DAY_S
        return step_means(values[index], timeline)

    def _day_numbers(self, day: Ints) -> Ints:
        dates = np.arange(day[0] - 1, day[-1] + 1).astype("M8[D]").astype("M8[s]")
        number = day_of_year(dates)
        if self.days == 366:
            number = number + ((number >= LEAP_DAY) | (np.diff(number, prepend=-1) == 0))
        return number[day - day[0] + 1]


def cycle_of(name: str, values: Floats) -> Cycle:
    for days in (1, 365, 366):
        if len(values) % days == 0 and len(values) // days in _STEPS_A_DAY[: 3 if days == 1 else 6]:
            if np.isnan(values).all():
                raise InputError("holds no values", "Check that it is the one meant.", file=name)
            return Cycle(name, values, days)
    raise InputError(
        f"has {len(values):,} values and no dates",
        "Give 24 values for a day, 8,760, 17,520 or 35,040 for a year, or add a column of times.",
        file=name,
    )


def quarter_hours(timeline: Timeline) -> Ints:
    """The middles of the quarter hours of each step, in seconds since 1970."""
    parts = max(1, timeline.step_s // SHORTEST_STEP_S)
    within = (2 * np.arange(parts) + 1) * timeline.step_s // (2 * parts)
    return (timeline.starts.astype(np.int64)[:, None] + within).ravel()


def step_means(quarters: Floats, timeline: Timeline) -> Floats:
    return quarters.reshape(timeline.count, -1).mean(axis=1)


def percent(share: float) -> str:
    return "Under 0.1 %" if share < 0.001 else f"{100 * share:.1f} %"
