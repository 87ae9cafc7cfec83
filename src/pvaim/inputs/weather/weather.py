"""Weather as the physics sees it: gap-free, in UTC, with the sun beside it."""

from dataclasses import dataclass

from pvaim.core.arrays import Floats
from pvaim.inputs.site import Site
from pvaim.inputs.sun import Sun
from pvaim.inputs.timeline import Timeline

DEFAULT_TEMP_AIR_C = 20.0
DEFAULT_WIND_M_S = 1.0  # the wind of nominal operating conditions, and pvlib's default for Faiman


@dataclass(frozen=True, eq=False)
class Weather:
    format: str
    site: Site
    timeline: Timeline
    sun: Sun  # at the instant that each row's irradiance stands for
    ghi: Floats  # W/m²
    dni: Floats
    dhi: Floats
    temp_air: Floats  # °C
    wind_speed: Floats  # m/s
    ghi_read_kwh_m2: float  # per mean year or record, before any gap was filled
    instant_s: float = 0.0  # that instant, counted from the middle of the row's interval
    typical: bool = False  # its year is nominal
    beam_only: bool = False  # a model without sky or ground light
    doubt: "ClockDoubt | None" = None


@dataclass(frozen=True, eq=False)
class ClockDoubt:
    """The sun fits another clock better than the one that was followed."""

    shift_minutes: int  # the --weather-shift-minutes that follows the sun
    weather: Weather  # as read with that shift
