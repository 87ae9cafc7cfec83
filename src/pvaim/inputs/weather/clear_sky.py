"""A year without clouds, for when there is no weather."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib

from pvaim.core.arrays import Floats, Times
from pvaim.core.notes import Notes
from pvaim.inputs.site import Site, site_at
from pvaim.inputs.sun import Sun, sun_at
from pvaim.inputs.timeline import (
    DAY_S,
    TYPICAL_YEAR,
    YEAR_S,
    Timeline,
    day_of_year,
    standard_offset_s,
)
from pvaim.inputs.weather.weather import DEFAULT_TEMP_AIR_C, DEFAULT_WIND_M_S, Weather
from pvaim.requests.weather import WeatherOptions

_STEP_S = 900
_TEXTBOOK_SOLAR_CONSTANT = 1367.0  # W/m²
_TEXTBOOK_TRANSMITTANCE = 0.785  # of one air mass


def clear_sky(options: WeatherOptions, notes: Notes) -> Weather:
    assert options.lat is not None
    textbook = options.clear_sky == "textbook"
    if options.lon is None:
        offset_s = standard_offset_s(options.tz or "UTC")
        site = Site(options.lat, (offset_s / 240 + 180) % 360 - 180, options.tz or "UTC")
        notes.assume(f"Without --lon, the sun keeps the standard time of {site.timezone}.")
    else:
        site = site_at(options.lat, options.lon, options.tz, None, notes)
    offset = np.timedelta64(standard_offset_s(site.timezone), "s")
    new_year = np.datetime64(f"{TYPICAL_YEAR}-01-01", "s") - offset
    timeline = Timeline(new_year, _STEP_S, YEAR_S // _STEP_S, site.timezone)
    middles = timeline.starts + np.timedelta64(_STEP_S // 2, "s")
    sun, ghi, dni, dhi = (_textbook if textbook else _ineichen)(middles, site)
    model = "direct light only, in solar time" if textbook else "pvlib's Ineichen model"
    notes.assume(
        f"A year without clouds ({model}), at {DEFAULT_TEMP_AIR_C:g} °C and "
        f"{DEFAULT_WIND_M_S:g} m/s: real weather gives less energy, mostly at a lower tilt."
    )
    air, wind = np.full_like(ghi, DEFAULT_TEMP_AIR_C), np.full_like(ghi, DEFAULT_WIND_M_S)
    return Weather(
        f"clear sky ({options.clear_sky})", site, timeline, sun, ghi, dni, dhi, air, wind,
        float(timeline.hours @ ghi) / 1000, typical=True, beam_only=textbook,
    )  # fmt: skip


def _ineichen(middles: Times, site: Site) -> tuple[Sun, Floats, Floats, Floats]:
    location = pvlib.location.Location(site.latitude, site.longitude)
    sun = sun_at(middles, replace(site, altitude=location.altitude))
    times = pd.DatetimeIndex(middles, tz="UTC")
    position = pd.DataFrame(
        {
            "apparent_zenith": sun.zenith,
            "zenith": sun.zenith,
            "apparent_elevation": 90 - sun.zenith,
        },
        index=times,
    )
    sky = location.get_clearsky(times, solar_position=position).fillna(0)
    return sun, sky["ghi"].to_numpy(), sky["dni"].to_numpy(), sky["dhi"].to_numpy()


def _textbook(middles: Times, site: Site) -> tuple[Sun, Floats, Floats, Floats]:
    solar = middles + np.timedelta64(round(site.longitude * 240), "s")
    declination = pvlib.solarposition.declination_cooper69(day_of_year(solar) + 1)
    noon_zenith = np.radians(site.latitude) - declination
    noon = Sun(np.zeros_like(noon_zenith), -np.sin(noon_zenith), np.cos(noon_zenith))
    sun = noon.later(solar.astype(np.int64) % DAY_S - DAY_S / 2, site.latitude)
    air_mass = 1 / np.maximum(sun.up, 1e-3)
    dni = np.where(sun.up > 1e-3, _TEXTBOOK_SOLAR_CONSTANT * _TEXTBOOK_TRANSMITTANCE**air_mass, 0)
    return sun, dni * np.maximum(sun.up, 0), dni, np.zeros_like(dni)
