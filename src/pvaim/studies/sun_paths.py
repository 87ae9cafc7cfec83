"""The sun's way across a site's sky on the solstices and an equinox."""

from dataclasses import dataclass

import pandas as pd

from pvaim.core.arrays import Floats
from pvaim.inputs.site import Site
from pvaim.inputs.sun import sun_at
from pvaim.inputs.timeline import TYPICAL_YEAR

_DAYS = {"21 June": "06-21", "21 March": "03-21", "21 December": "12-21"}
_STEPS_PER_HOUR = 12


@dataclass(frozen=True, eq=False)
class SunPath:
    day: str
    clock: pd.DatetimeIndex  # on the site's wall
    azimuth: Floats
    elevation: Floats


def sun_paths(site: Site) -> list[SunPath]:
    paths = []
    for day, date in _DAYS.items():
        noon = pd.Timestamp(f"{TYPICAL_YEAR}-{date} 12:00", tz=site.timezone)
        half = pd.Timedelta(hours=12)
        clock = pd.date_range(noon - half, noon + half, periods=24 * _STEPS_PER_HOUR + 1)
        sun = sun_at(clock.tz_convert(None).to_numpy(), site)
        paths.append(SunPath(day, clock, sun.azimuth, 90 - sun.zenith))
    return paths
