"""The months that a timeline is billed in."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats, Ints, Times
from pvaim.inputs.timeline import DAY_S, Timeline


@dataclass(frozen=True, eq=False)
class Months:
    """At most twelve: a longer record is billed as its mean year.

    Peaks do not average, so they are read once in each real month, and the readings weighted.
    """

    of_step: Ints  # counted from 0 in the order of billing
    number: Ints  # 1 to 12
    share: Floats  # of the month that the record covers
    days: Floats
    reading_of_step: Ints
    reading_weight: Floats

    @classmethod
    def of(cls, timeline: Timeline, wall: Times, true_up_month: int) -> "Months":
        real = wall.astype("M8[M]").astype(np.int64)
        calendar = real % 12
        whole_year = timeline.period == "year"
        first = true_up_month if whole_year else calendar[0]
        order, of_step = np.unique((calendar - first) % 12, return_inverse=True)
        share: Floats
        days: Floats
        if whole_year:
            share, days = np.ones(len(order)), (_sums(of_step, timeline.hours) / 24).round()
        else:
            covered = _wall_days(wall, timeline)
            share, days = _sums(of_step, covered / _days_in(real)), _sums(of_step, covered)
        ends = (real == real[0]) | (real == real[-1])
        if calendar[0] == calendar[-1] and ends.sum() * timeline.step_h < 32 * 24:
            real = np.where(ends, real[0], real)  # the two parts of one month
        _, begins, reading, steps = np.unique(real, True, True, True)
        month = of_step[begins]
        weight = share[month] * steps / np.bincount(of_step)[month]
        return cls(of_step, (order + first) % 12 + 1, share, days, reading, weight)


def _wall_days(wall: Times, timeline: Timeline) -> Floats:
    """How far each step moves the wall clock, so that a day of 23 hours is a whole day."""
    return np.append(np.diff(wall).astype(np.int64), timeline.step_s) / DAY_S


def _days_in(months: Ints) -> Ints:
    starts = months.astype("M8[M]")
    ends = starts + np.timedelta64(1, "M")
    return (ends.astype("M8[D]") - starts.astype("M8[D]")).astype(np.int64)


def _sums(index: Ints, values: Floats) -> Floats:
    return np.asarray(np.bincount(index, values), np.float64)
