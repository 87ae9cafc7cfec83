"""What `inspect` read, by date and hour, so that a wrong clock or a gap can be seen."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pvaim.core.arrays import Floats
from pvaim.core.notes import Notes
from pvaim.inputs.dated.spans import own_timeline
from pvaim.inputs.load.meter import Listed, Meter, Record
from pvaim.inputs.load.profiles import profile_kw
from pvaim.inputs.prices import Prices
from pvaim.inputs.timeline import Timeline
from pvaim.inputs.weather import Weather
from pvaim.studies.inspect.study import TARIFF_YEAR

_MOST_DAYS = 1100  # a longer record is shown by the week


@dataclass(frozen=True, eq=False)
class Carpet:
    values: pd.DataFrame  # a row per date, a column per hour of the clock; NaN in gaps
    dated: bool  # false where the year is nominal

    @classmethod
    def of(cls, timeline: Timeline, values: Floats, *, dated: bool) -> "Carpet":
        middle = timeline.local.tz_localize(None) + pd.Timedelta(seconds=timeline.step_s / 2)
        days = pd.Series(values).groupby([middle.normalize(), middle.hour]).mean().unstack()
        days = days.reindex(columns=range(24))
        return cls(days.resample("7D" if len(days) > _MOST_DAYS else "D").mean(), dated)

    @property
    def mean_day(self) -> "pd.Series[float]":
        return self.values.mean()


def of_weather(weather: Weather) -> Carpet:
    return Carpet.of(weather.timeline, weather.ghi, dated=not weather.typical)


def of_prices(prices: Prices | Floats) -> Carpet:
    if isinstance(prices, Prices):
        return Carpet.of(*prices.as_read(TARIFF_YEAR), dated=prices.timeline is not None)
    return Carpet.of(TARIFF_YEAR, prices, dated=False)


def of_meter(meter: Meter) -> Carpet:
    source = meter.source
    if isinstance(source, Record):
        steps = own_timeline(source.name, source.imports, source.zone)
        parts = pd.DataFrame(np.transpose([spans.means(steps) for spans in source.imports]))
        return Carpet.of(steps, parts.sum(axis=1, min_count=1).to_numpy(), dated=True)
    if isinstance(source, Listed):
        kw = source.cycle.on(TARIFF_YEAR, Notes(), "")
    else:
        kw = meter.import_kwh * profile_kw(source, TARIFF_YEAR, False)
    return Carpet.of(TARIFF_YEAR, kw, dated=False)
