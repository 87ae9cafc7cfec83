"""Days of zeros under a high sun, as satellite records and idle loggers have."""

import numpy as np

from pvaim.core.notes import Notes
from pvaim.inputs.timeline import solar_dates
from pvaim.inputs.weather.weather import Weather

_HIGH_SUN = np.sin(np.radians(10))  # from here up, even the thickest cloud lets light through


def warn_of_blank_days(weather: Weather, notes: Notes, above_share: float = 0.0) -> None:
    """A few hardly change a yield, but one decides the size of a battery."""
    dates = solar_dates(weather.timeline, weather.site.longitude)
    day = (dates - dates[0]).astype(np.int64)
    high_sun_h = np.bincount(day, weather.sun.up > _HIGH_SUN) * weather.timeline.step_h
    blank = np.flatnonzero((high_sun_h >= 2) & (np.bincount(day, weather.ghi + weather.dni) == 0))
    if len(blank) > above_share * len(high_sun_h) and weather.ghi.any():
        first = (dates[0] + blank[0].astype("m8[D]")).item()
        notes.warn(
            "blank-days",
            f"The weather has no light at all on {len(blank)} day{'s' * (len(blank) > 1)}, the "
            f"first on {first.day} {first:%B}{f' {first.year}' * (not weather.typical)}, though "
            "the sun is up. They count as dark. If they are missing data, delete their rows, and "
            "they will be filled from like days.",
        )
