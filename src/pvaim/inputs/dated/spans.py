"""Values that each hold for an interval, and their means over equal steps."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats, Ints
from pvaim.core.errors import InputError
from pvaim.inputs.dated.zones import to_wall
from pvaim.inputs.timeline import DAY_S, YEAR_S, Timeline

SHORTEST_STEP_S = 900
LONGEST_STEP_S = 3600
_DAYLIGHT_H = (5, 21)
_LONGEST_RECORD_S = 100 * YEAR_S


@dataclass(frozen=True, eq=False)
class Spans:
    """Intervals in order that do not overlap, in seconds since 1970 UTC."""

    start: Ints
    length_s: Ints
    values: Floats  # a rate: mean kW, or a price

    @classmethod
    def of_steps(cls, timeline: Timeline, values: Floats) -> "Spans":
        known = ~np.isnan(values)
        start = timeline.starts.astype(np.int64)[known]
        return cls(start, np.full(len(start), timeline.step_s), values[known])

    @property
    def end(self) -> int:
        return int(self.start[-1] + self.length_s[-1])

    @property
    def step_s(self) -> int:
        """The usual length."""
        usual = commonest(self.length_s)
        return usual if (self.length_s == usual).mean() > 0.3 else int(np.median(self.length_s))

    @property
    def total(self) -> float:
        """The sum of value times hours."""
        return float(self.values @ self.length_s) / 3600

    def is_by_day(self, zone: str) -> bool:
        """Whether nearly all of the total falls into the hours of daylight."""
        hour = to_wall(self.start, zone) % DAY_S // 3600
        amount = np.abs(self.values) * self.length_s
        at_night = amount[(hour < _DAYLIGHT_H[0]) | (hour >= _DAYLIGHT_H[1])].sum()
        return self.step_s <= LONGEST_STEP_S and bool(at_night < 0.005 * amount.sum())

    def means(self, timeline: Timeline) -> Floats:
        """The mean in each step; NaN where less than half of a step is known."""
        first, step = seconds(timeline.start), timeline.step_s
        index, past = np.divmod(self.start - first, step)
        if not past.any() and (self.length_s == step).all():
            means = np.full(timeline.count, np.nan)
            inside = (index >= 0) & (index < timeline.count)
            means[index[inside]] = self.values[inside]
            return means
        edges = first + np.arange(timeline.count + 1) * step
        span = np.maximum(np.searchsorted(self.start, edges, "right") - 1, 0)
        into = np.clip(edges - self.start[span], 0, self.length_s[span])

        def integral(rate: Floats) -> Floats:
            before = np.concatenate([[0.0], np.cumsum(rate * self.length_s)])
            return np.diff(before[span] + rate[span] * into)

        known = integral(np.ones(len(self.values)))
        means = np.where(known >= step / 2, integral(self.values) / np.maximum(known, 1), np.nan)
        within = (span[:-1] == span[1:]) | ((span[1:] == span[:-1] + 1) & (into[1:] == 0))
        return np.where(within & ~np.isnan(means), self.values[span[:-1]], means)  # no rounding


def own_timeline(name: str, parts: list[Spans], timezone: str) -> Timeline:
    """Equal steps over the whole record, as long as its own but of 15 to 60 minutes."""
    longest = max(parts, key=lambda spans: len(spans.start))
    step = min(longest.step_s, LONGEST_STEP_S)
    if step < SHORTEST_STEP_S or LONGEST_STEP_S % step:
        step = SHORTEST_STEP_S
    first, end = min(int(spans.start[0]) for spans in parts), max(spans.end for spans in parts)
    phase = commonest(longest.start % step)
    first -= (first - (0 if phase % 300 or longest.step_s < step else phase)) % step
    known_s = sum(int(spans.length_s.sum()) for spans in parts)
    if end - first > min(max(2 * YEAR_S, 10 * known_s), _LONGEST_RECORD_S):
        dates = " to ".join(str(np.datetime64(time // DAY_S, "D")) for time in (first, end))
        raise InputError(
            f"runs from {dates} but has values for only {known_s / DAY_S:.0f} days",
            "Delete the rows with stray dates, or check --date-order.",
            file=name,
        )
    return Timeline(np.datetime64(first, "s"), step, -((first - end) // step), timezone)


def commonest(values: Ints) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])


def count_distinct(values: Ints) -> int:
    """Several times faster than np.unique on times that are nearly in order."""
    return int(np.count_nonzero(np.diff(np.sort(values)))) + (len(values) > 0)


def seconds(time: np.datetime64) -> int:
    return int(time.astype("M8[s]").astype(np.int64))
