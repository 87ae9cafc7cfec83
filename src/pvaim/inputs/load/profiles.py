"""The BDEW standard load profiles of 2025, on any site's clock and in either hemisphere."""

from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.inputs.dated.cycles import quarter_hours, step_means
from pvaim.inputs.dated.zones import to_wall
from pvaim.inputs.timeline import DAY_S, TYPICAL_YEAR, YEAR_H, Timeline, day_of_year, weekday_of

# BDEW's factor on a household's day, a polynomial in the day of the year (highest power first).
_DYNAMISATION = (-3.92e-10, 3.2e-7, -7.02e-5, 2.1e-3, 1.24)
_DAY_TYPE = np.array([2, 2, 2, 2, 2, 0, 1])  # from Monday; the files hold Saturday, Sunday, workday
_HALF_YEAR_DAYS = 182


@dataclass(frozen=True)
class Profile:
    code: str
    annual_kwh: float
    dynamic: bool


PROFILES = {"household": Profile("H25", 4_000, True), "business": Profile("G25", 20_000, False)}


@lru_cache(maxsize=64)
def profile_kw(profile: Profile, timeline: Timeline, southern: bool) -> Floats:
    """Mean kW in each step, for one kWh a year."""
    kw = _shape(profile, timeline, southern)
    if timeline.period == "year":
        return kw / (timeline.hours @ kw)
    year = Timeline(np.datetime64(f"{TYPICAL_YEAR}-01-01", "s"), 3600, YEAR_H, "UTC")
    return kw / _shape(profile, year, southern).sum()


def _shape(profile: Profile, timeline: Timeline, southern: bool) -> Floats:
    day, time = np.divmod(to_wall(quarter_hours(timeline), timeline.timezone), DAY_S)
    days = np.arange(day.min(), day.max() + 1)
    season = (days + southern * _HALF_YEAR_DAYS).astype("M8[D]")
    month = season.astype("M8[M]").astype(np.int64) % 12
    table = _table(profile.code)[month, _DAY_TYPE[weekday_of(days)]]
    if profile.dynamic:
        table = table * np.polyval(_DYNAMISATION, day_of_year(season) + 1.0)[:, None]
    return step_means(table[day - days[0], time // 900], timeline)


@cache
def _table(code: str) -> Floats:
    """By month, type of day and quarter hour. demandlib's own classes are too slow for a fleet."""
    package = find_spec("demandlib")
    assert package is not None and package.origin is not None
    file = Path(package.origin).parent / "bdew" / "bdew_data" / f"{code.lower()}.csv"
    values = np.loadtxt(file, delimiter=",", skiprows=2, usecols=range(1, 37), encoding="utf-8")
    return values.T.reshape(12, 3, 96)
