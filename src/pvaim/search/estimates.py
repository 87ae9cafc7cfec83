"""Quick estimates of the most-energy orientation from a long record (Rezaei et al.)."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.angles import toward_equator, turn_from
from pvaim.core.arrays import Floats
from pvaim.inputs.weather import Weather
from pvaim.physics.model import Model
from pvaim.physics.module import noct_cell_temperature, noct_gain, response
from pvaim.physics.panels import Panels
from pvaim.search import taylor
from pvaim.search.allowed import Allowed
from pvaim.search.dome import best_orientation

PAPER_MODEL = Model("beam", "noct-wind", losses_percent=0)


@dataclass(frozen=True)
class Estimate:
    """Powers are in kW per kWp, as means over the steps with the sun up."""

    tilt: float
    azimuth: float
    mean_kw: float
    coefficients: tuple[float, float, float] | None = None  # toward north, east and up
    std_kw: float | None = None
    standard_error_kw: float | None = None


def along(coefficients: Floats, allowed: Allowed) -> tuple[float, float]:
    """The allowed tilt and azimuth that make the most of a·sinβ·cosψ + b·sinβ·sinψ + c·cosβ."""
    north, east, up = coefficients
    azimuth = allowed.azimuths(np.degrees(np.arctan2(east, north))).item()
    forward = north * np.cos(np.radians(azimuth)) + east * np.sin(np.radians(azimuth))
    tilt = allowed.tilts(np.degrees(np.arctan2(forward, up))).item()
    return round(tilt, 2), round(azimuth, 2) % 360


def closed_form(weather: Weather, allowed: Allowed) -> Estimate:
    """Without the cut at the back of the panel, mean power is linear in its normal."""
    sun, weights = weather.sun, _daylight_weights(weather)
    gain, _ = response(PAPER_MODEL, weather.ghi, weather.temp_air, weather.wind_speed)
    facing_sun = weights * gain * weather.dni
    return _linear(np.array([facing_sun @ part for part in (sun.north, sun.east, sun.up)]), allowed)


def by_moments(weather: Weather, allowed: Allowed, order: int) -> Estimate:
    """Power as a Taylor polynomial in decorrelated variables, taken to be independent."""
    day = weather.sun.up > 0
    sun, weights = weather.sun[day], _daylight_weights(weather)[day]
    equator = toward_equator(weather.site.latitude)
    samples = np.array(
        [
            noct_cell_temperature(weather.ghi[day], weather.temp_air[day], weather.wind_speed[day]),
            weather.dni[day],
            np.arcsin(np.minimum(sun.up, 1)),
            np.radians(turn_from(equator, sun.azimuth) + equator),  # no jump by day
        ]
    )
    (cell, dni, elevation, azimuth), moments = taylor.decorrelated(samples, weights, order)
    gain = cell * (noct_gain(1.0) - noct_gain(0.0))
    gain[0, 0, 0, 0] += noct_gain(0.0)
    facing_sun = taylor.product(gain, dni)
    (cos_el, sin_el), (cos_az, sin_az) = taylor.cos_sin(elevation), taylor.cos_sin(azimuth)
    level = taylor.product(facing_sun, cos_el)
    parts = [
        taylor.product(*pair) for pair in ((level, cos_az), (level, sin_az), (facing_sun, sin_el))
    ]
    found = _linear(np.array([taylor.mean(part, moments) for part in parts]), allowed)
    power = np.tensordot(_normal(found.tilt, found.azimuth), parts, axes=1)
    variance = taylor.mean_square(power, moments) - found.mean_kw**2
    return Estimate(
        found.tilt, found.azimuth, found.mean_kw, found.coefficients, max(variance, 0) ** 0.5
    )


def monte_carlo(
    panels: Panels, allowed: Allowed, samples: int, seed: int, cap_kw: float | None
) -> Estimate:
    """The whole dome, scored on steps drawn at random."""
    weights = _daylight_weights(panels.weather)
    drawn = np.random.default_rng(seed).multinomial(samples, weights / weights.sum()) / samples
    peak = best_orientation(panels, drawn, allowed, cap_kw=cap_kw)
    power = np.minimum(panels.power(peak.tilt, peak.azimuth)[0], cap_kw or np.inf)
    mean_kw = float(drawn @ power)
    error_kw = float(np.sqrt(drawn @ (power - mean_kw) ** 2 / (samples - 1)))
    return Estimate(peak.tilt, peak.azimuth, mean_kw, standard_error_kw=error_kw)


def _daylight_weights(weather: Weather) -> Floats:
    hours = weather.timeline.hours * (weather.sun.up > 0)
    return hours / hours.sum()


def _normal(tilt: float, azimuth: float) -> Floats:
    lean, turn = np.radians([tilt, azimuth])
    return np.array([np.sin(lean) * np.cos(turn), np.sin(lean) * np.sin(turn), np.cos(lean)])


def _linear(coefficients: Floats, allowed: Allowed) -> Estimate:
    tilt, azimuth = along(coefficients, allowed)
    north, east, up = coefficients.tolist()
    return Estimate(tilt, azimuth, float(coefficients @ _normal(tilt, azimuth)), (north, east, up))
