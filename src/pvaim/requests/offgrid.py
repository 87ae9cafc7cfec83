"""The request of `offgrid`."""

import math
from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import Field, PlainValidator, model_validator

from pvaim.core.angles import ANY_AZIMUTH, ANY_TILT
from pvaim.core.errors import InputError, flag, quoted
from pvaim.requests.aim import Groups
from pvaim.requests.base import NotNegative, Option, Positive
from pvaim.requests.demand import (
    BATTERY,
    DEFAULT_ROUND_TRIP,
    LOAD,
    OF_A_LOAD,
    PRICES,
    BatteryPower,
    LoadFlags,
    RoundTrip,
)
from pvaim.requests.model import ModelOptions
from pvaim.requests.output import ReportFlag, SeriesFlag
from pvaim.requests.panels import PANELS, AzimuthFlag, TiltFlag
from pvaim.requests.weather import WEATHER

_MOST_LATITUDES = 361
_FORM = "Give LOW:HIGH:STEP such as 0:90:5, or a list such as 30,45, from -90 to 90"
_SIZING = (
    *OF_A_LOAD, "unmet_percent", "groups", "max_kwp", "max_battery_kwh", "battery_kw",
    "battery_round_trip",
)  # fmt: skip


def _latitudes(value: Any) -> tuple[float, ...]:
    listed = isinstance(value, Iterable) and not isinstance(value, str)
    ranged = not listed and ":" in str(value)
    parts = value if listed else str(value).replace("−", "-").split(":" if ranged else ",")
    try:
        numbers = [float(part) for part in parts]
    except (TypeError, ValueError):
        numbers = []
    if ranged:
        numbers = _stepped(*numbers) if len(numbers) == 3 else []
    if len(numbers) > _MOST_LATITUDES:
        raise ValueError(f"these are past the limit of {_MOST_LATITUDES}. Give a longer step")
    if not numbers or not all(abs(number) <= 90 for number in numbers):
        raise ValueError(f"{quoted(value)} are not latitudes. {_FORM}")
    return tuple(numbers)


def _stepped(first: float, last: float, step: float) -> list[float]:
    if not (abs(first) <= 90 and abs(last) <= 90 and 0 < abs(step) < math.inf):
        return []
    steps = int(min(abs((last - first) / step) + 1e-9, _MOST_LATITUDES))
    return [round(first + i * math.copysign(step, last - first), 9) for i in range(steps + 1)]


Latitudes = Annotated[tuple[float, ...], PlainValidator(_latitudes, json_schema_input_type=str)]


class OffgridRequest(ReportFlag, SeriesFlag, LoadFlags, ModelOptions):
    latitudes: Annotated[
        Latitudes | None,
        Option("Tabulate the tilts by latitude, under a clear sky.", WEATHER, "LOW:HIGH:STEP"),
    ] = None
    kwp: Annotated[
        Positive | None, Option("The size, without a load. Default: 1.", PANELS, "KWP")
    ] = None
    tilt: TiltFlag = ANY_TILT
    azimuth: AzimuthFlag = ANY_AZIMUTH
    groups: Annotated[
        Groups, Option("Size up to this many groups, or as many as pay.", PANELS, "N|auto")
    ] = "auto"
    max_kwp: Annotated[
        Positive | None, Option("The most panels that there is room for.", PANELS, "KWP")
    ] = None
    unmet_percent: Annotated[
        Annotated[float, Field(ge=0, lt=100)],
        Option("The share of the load that may go unserved.", LOAD, "PERCENT"),
    ] = 0.0
    pv_cost: Annotated[
        Annotated[float, Field(ge=1e-6, le=1e9)],
        Option("The panels' installed cost per kWp.", PRICES, "MONEY"),
    ] = 1000.0
    battery_cost: Annotated[
        NotNegative, Option("The battery's installed cost per usable kWh.", PRICES, "MONEY")
    ] = 300.0
    lifetime_years: Annotated[
        Annotated[float, Field(ge=1, le=100)],
        Option("The years over which the cost per kWh is spread.", PRICES, "YEARS"),
    ] = 30.0
    max_battery_kwh: Annotated[
        NotNegative | None, Option("The largest usable size to consider.", BATTERY, "KWH")
    ] = None
    battery_kw: BatteryPower = None
    battery_round_trip: RoundTrip = DEFAULT_ROUND_TRIP

    @property
    def needs_weather(self) -> bool:
        """Whether there is a site, and not only a table of latitudes."""
        return self.latitudes is None or self.lat is not None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.needs("load", _SIZING)
        if self.given("kwp") and self.given("load"):
            raise InputError(
                "With --load the size is chosen for you",
                "Leave --kwp out, or set a limit with --max-kwp.",
                option="kwp",
            )
        if self.latitudes is None:
            return self
        of_a_file = ("weather", "weather_tz", "weather_stamps", "weather_shift_minutes")
        self.excludes("latitudes", of_a_file, "do not go together: weather holds for one place")
        if self.lat is None and (of_a_site := self.given("load", "series")):
            raise InputError(
                f"{flag(of_a_site[0])} is for one site, and --latitudes gives a table of many",
                "Give --lat too, or leave it out.",
                option=of_a_site[0],
            )
        if self.lat is not None and not self.clear_sky:
            raise InputError(
                "--latitudes is for a clear sky, and --lat alone asks for real weather",
                "Give --clear-sky textbook too, or leave one out.",
                option="latitudes",
            )
        return self
