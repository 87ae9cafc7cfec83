"""`inspect`: what was read from a file, before any gap is filled."""

from typing import Literal

import numpy as np
import pandas as pd
from pydantic import PrivateAttr

from pvaim.core.arrays import Floats
from pvaim.core.notes import Notes
from pvaim.inputs.load import LoadOptions, Meter, read_meter
from pvaim.inputs.prices import Prices
from pvaim.inputs.site import site_at
from pvaim.inputs.tariff import read_tariff
from pvaim.inputs.timeline import TYPICAL_YEAR, Timeline
from pvaim.inputs.weather import Weather, read_weather
from pvaim.inputs.weather.blank_days import warn_of_blank_days
from pvaim.physics.model import Model
from pvaim.requests.inspect import InspectRequest
from pvaim.studies.demand import given_prices
from pvaim.studies.operation import weather_columns
from pvaim.studies.result import Part, Result, noted, optional
from pvaim.studies.site import warn_of_clock

TARIFF_YEAR = Timeline(np.datetime64(f"{TYPICAL_YEAR}-01-01", "s"), 900, 35_040, "UTC")


class WeatherRead(Part):
    format: str
    latitude: float
    longitude: float
    timezone: str
    start: str
    end: str
    typical_year: bool
    step_minutes: int
    period: Literal["year", "record"]
    ghi_kwh_m2: float


class LoadRead(Part):
    format: str
    start: str | None
    end: str | None
    step_minutes: int | float
    import_kwh: float
    export_kwh: float


class PricesRead(Part):
    """Per kWh."""

    mean: float
    min: float
    max: float


class Inspection(Result):
    """What was read."""

    weather: WeatherRead | None = optional()
    load: LoadRead | None = optional()
    prices: PricesRead | None = optional()
    sell_prices: PricesRead | None = optional()  # when both sides were given

    _weather: Weather | None = PrivateAttr(None)
    _meter: Meter | None = PrivateAttr(None)
    _prices: list[Prices | Floats] = PrivateAttr()  # a tariff's are over `TARIFF_YEAR`

    def series(self) -> pd.DataFrame:
        if self._weather is None:
            return super().series()
        columns = weather_columns(self._weather, self._weather.timeline)
        sun = {"apparent_zenith": self._weather.sun.zenith, "azimuth": self._weather.sun.azimuth}
        return pd.DataFrame(columns | sun, index=self._weather.timeline.local)


def inspect(request: InspectRequest) -> Inspection:
    notes, weather, meter, zone = Notes(), None, None, request.tz
    if request.needs_weather:
        weather = read_weather(request, notes)
        warn_of_clock(weather, Model(), notes)
        warn_of_blank_days(weather, notes)
        zone = weather.site.timezone
    elif request.lat is not None and request.lon is not None:
        zone = site_at(request.lat, request.lon, zone, None, notes).timezone
    if request.load is not None:
        meter = read_meter(request.load, LoadOptions.of(request, request.date_order), zone, notes)
    given = given_prices(request, request.date_order, zone, notes)
    prices: list[Prices | Floats] = [side for side in given if side is not None]
    if request.tariff is not None:
        prices.insert(0, read_tariff(request.tariff, notes).on(TARIFF_YEAR, notes).buy)
        notes.assume(f"Prices are the first tier's, over the calendar of {TYPICAL_YEAR}.")
    sides = list(map(_prices_read, prices))
    result = Inspection(
        weather=_weather_read(weather) if weather else None,
        load=LoadRead.model_validate(meter) if meter else None,
        prices=sides[0] if sides else None,
        sell_prices=sides[1] if sides[1:] else None,
        **noted(notes),
    )
    result._weather, result._meter, result._prices = weather, meter, prices
    return result


def _weather_read(weather: Weather) -> WeatherRead:
    timeline = weather.timeline
    edges = timeline.start + np.array([0, timeline.count * timeline.step_s], "m8[s]")
    start, end = pd.DatetimeIndex(edges, tz="UTC").tz_convert(timeline.timezone)
    return WeatherRead(
        format=weather.format,
        latitude=weather.site.latitude,
        longitude=weather.site.longitude,
        timezone=timeline.timezone,
        start=start.isoformat(),
        end=end.isoformat(),
        typical_year=weather.typical,
        step_minutes=timeline.step_s // 60,
        period=timeline.period,
        ghi_kwh_m2=weather.ghi_read_kwh_m2,
    )


def _prices_read(prices: Prices | Floats) -> PricesRead:
    if isinstance(prices, Prices):
        return PricesRead.model_validate(prices)
    return PricesRead(mean=prices.mean(), min=prices.min(), max=prices.max())
