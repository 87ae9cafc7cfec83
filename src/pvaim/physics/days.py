"""Energy day by day. A day runs from one solar midnight to the next, so no sunshine is cut."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvaim.core.arrays import Floats, Ints, Times
from pvaim.core.compiled import vectorised
from pvaim.inputs.timeline import DAY_S, YEAR_DAYS, day_of_year, solar_dates
from pvaim.physics import kernel
from pvaim.physics.panels import Panels

_BLOCK = 2500  # steps: with a hundred planes their power stays in the cache


@dataclass(frozen=True, eq=False)
class Days:
    """The weather's steps, sorted into days."""

    panels: Panels
    day: Ints  # of each step
    hours: Floats  # that each step counts for
    dates: Times  # of each day
    cap_kw: float | None = None  # per kWp: the inverter's limit

    @classmethod
    def of_mean_year(cls, panels: Panels, cap_kw: float | None = None) -> "Days":
        """365 days from 1 January, each the mean of its date in every year."""
        timeline = panels.weather.timeline
        day = day_of_year(solar_dates(timeline, panels.weather.site.longitude))
        return cls(panels, day, timeline.hours, np.arange(YEAR_DAYS).astype("M8[D]"), cap_kw)

    @classmethod
    def of_record(cls, panels: Panels) -> "Days":
        """Every day as it came. The broken days at the record's two ends make up one."""
        timeline = panels.weather.timeline
        dates, count = solar_dates(timeline, panels.weather.site.longitude), int(timeline.days)
        first = dates[min(DAY_S // 2 // timeline.step_s, len(dates) - 1)]
        used = np.arange(timeline.count) * timeline.step_s < count * DAY_S
        day = (dates - first).astype(np.int64) % count
        return cls(panels, day, used * timeline.step_h, first + np.arange(count))

    def capped(self, power: Floats) -> Floats:
        return np.minimum(power, self.cap_kw or np.inf)

    def energy(self, tilts: ArrayLike, azimuths: ArrayLike) -> Floats:
        """kWh per kWp: one row per day, one column per orientation."""
        panels = self.panels
        planes = panels.planes(tilts, azimuths)
        sums = np.zeros((len(self.dates), len(planes)))
        cap = self.cap_kw or kernel.NO_CAP
        for start in range(0, len(panels.lit), _BLOCK):
            block = slice(start, start + _BLOCK)
            day, hours = self.day[panels.lit[block]], self.hours[panels.lit[block]]
            power = np.empty((len(planes), len(day)), np.float32)
            terms = np.ascontiguousarray(panels.terms[:, block])
            kernel.write_series(terms, planes, panels.glass, power)
            edges = np.flatnonzero(np.diff(day, prepend=-1, append=-1))
            _add_by_day(power, edges, day, hours, cap, sums)
        return sums


@vectorised
def _add_by_day(
    power: Floats, edges: Ints, day: Ints, hours: Floats, cap: float, sums: Floats
) -> None:
    """The steps from one edge to the next belong to one day."""
    limit = np.float32(cap)
    for run in range(len(edges) - 1):
        first, last = np.uint64(edges[run]), np.uint64(edges[run + 1])  # unsigned: see the kernel
        for plane in range(len(power)):
            total = 0.0
            for t in range(first, last):
                total += hours[t] * min(power[plane, t], limit)
            sums[day[first], plane] += total
