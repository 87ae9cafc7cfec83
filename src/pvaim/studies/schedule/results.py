"""The result of `schedule`."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd
from pydantic import PrivateAttr

from pvaim.core.arrays import Floats
from pvaim.physics.trackers import moving_power
from pvaim.requests.schedule import Method
from pvaim.search.schedule.seasons import Plan, Seasons, faces
from pvaim.studies.aim.results import Layout
from pvaim.studies.layouts import WORTH_HAVING
from pvaim.studies.operation import weather_columns
from pvaim.studies.result import Part, Result, optional


class Whereabouts(Part):
    """Without weather, only the latitude is known."""

    latitude: float
    longitude: float | None = optional()
    timezone: str | None = optional()


class Period(Part):
    start: str  # month and day, as 03-21
    tilt: float
    azimuth: float
    days: int
    pv_kwh: float | None = optional()


class Yield(Part):
    pv_kwh: float


class Rung(Part):
    """The best schedule of that many periods."""

    periods: int
    pv_kwh: float
    gain_percent: float  # over the best fixed array


class Trackers(Part):
    one_axis_kwh: float
    two_axis_kwh: float


class Best(Part):
    """The best schedule of as many periods as a rule's."""

    periods: list[Period]
    pv_kwh: float
    loss_percent: float  # of the rule against it


@dataclass(frozen=True, eq=False)
class Year:
    """A schedule day by day. Its tilts are negative while the panels lean away from its azimuth."""

    plan: Plan
    seasons: Seasons | None = None  # with weather
    kwp: float = 1.0

    @property
    def ideal_tilts(self) -> Floats | None:
        """Each day's own best tilt at the plan's azimuth, if there is weather."""
        return None if self.seasons is None else self.seasons.ideal_tilts(self.plan.azimuth)

    def series(self) -> pd.DataFrame:
        assert self.seasons is not None
        days = self.seasons.days
        panels, weather = days.panels, days.panels.weather
        tilts, azimuths = faces(self.plan.daily_tilts[days.day], self.plan.azimuth)
        per_kwp = moving_power(panels, tilts[panels.lit], azimuths[panels.lit])
        pv_kw = self.kwp * days.capped(per_kwp)
        columns = {"pv_kw": pv_kw, "tilt": tilts, "azimuth": azimuths}
        columns |= weather_columns(weather, weather.timeline)
        return pd.DataFrame(columns, index=weather.timeline.local)


class Schedule(Result):
    """When to move the panels, and to what. The keys about energy need weather."""

    site: Whereabouts
    period: Literal["year", "record"] = "year"
    method: Method
    periods: list[Period]
    totals: Yield | None = optional()
    fixed: Layout | None = optional()
    gain_percent: float | None = optional()  # over `fixed`
    best: Best | None = optional()
    by_periods: list[Rung] | None = optional()
    trackers: Trackers | None = optional()
    verdict: str

    _year: Year = PrivateAttr()

    @property
    def _worth_having(self) -> bool:
        return (self.gain_percent or 0) >= 100 * WORTH_HAVING

    @property
    def _tracker_gains_percent(self) -> tuple[float, float]:
        """Of one axis and of two, over `fixed`."""
        assert self.trackers and self.fixed
        one, two = self.trackers.one_axis_kwh, self.trackers.two_axis_kwh
        return 100 * (one / self.fixed.value - 1), 100 * (two / self.fixed.value - 1)

    def series(self) -> pd.DataFrame:
        return super().series() if self._year.seasons is None else self._year.series()
