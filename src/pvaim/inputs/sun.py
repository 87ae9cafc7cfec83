"""Where the sun stands. Reading weather needs it: the sun checks the clock and splits the light."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pvlib

from pvaim.core import progress
from pvaim.core.arrays import Floats, Times
from pvaim.inputs.site import Site
from pvaim.inputs.timeline import DAY_S

BLOCK_ROWS = 200_000  # pvlib makes dozens of temporaries, so long records go in blocks
_REFRACTION_DEG = 0.9  # the most by which the upper limb shows above the true horizon


@dataclass(frozen=True, eq=False)
class Sun:
    """Unit vectors toward the apparent sun."""

    east: Floats
    north: Floats
    up: Floats

    def __getitem__(self, rows: Any) -> "Sun":
        return Sun(self.east[rows], self.north[rows], self.up[rows])

    @property
    def zenith(self) -> Floats:
        return np.degrees(np.arccos(np.clip(self.up, -1, 1)))

    @property
    def azimuth(self) -> Floats:
        return np.degrees(np.arctan2(self.east, self.north)) % 360

    def later(self, seconds: float | Floats, latitude: float) -> "Sun":
        """The sun some hours on at most: the sky turned about the Earth's axis."""
        sin_lat, cos_lat = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
        polar = self.north * cos_lat + self.up * sin_lat
        noonward = self.up * cos_lat - self.north * sin_lat
        turn = np.asarray(seconds) * (2 * np.pi / DAY_S)
        east = self.east * np.cos(turn) - noonward * np.sin(turn)
        noonward = noonward * np.cos(turn) + self.east * np.sin(turn)
        return Sun(east, polar * cos_lat - noonward * sin_lat, polar * sin_lat + noonward * cos_lat)

    def down_throughout(self, step_s: float, margin_deg: float = 0.0) -> Any:
        """Whether the sun stays below the horizon for a whole step around each instant."""
        half_step_deg = 180 * step_s / DAY_S
        return self.up < -np.sin(np.radians(half_step_deg + _REFRACTION_DEG + margin_deg))


def sun_at(instants: Times, site: Site) -> Sun:
    """pvlib's `ephemeris`: within 0.01° of its default algorithm, and ten times as fast."""
    pressure = pvlib.atmosphere.alt2pres(site.altitude)
    sun = Sun(*np.empty((3, len(instants))))
    for start in range(0, len(instants), BLOCK_ROWS):
        progress.report("Placing the sun", start / len(instants))
        rows = slice(start, start + BLOCK_ROWS)
        times = pd.DatetimeIndex(instants[rows], tz="UTC")
        position = pvlib.solarposition.ephemeris(times, site.latitude, site.longitude, pressure)
        elevation = np.radians(position["apparent_elevation"].to_numpy())
        azimuth = np.radians(position["azimuth"].to_numpy())
        sun.east[rows] = np.cos(elevation) * np.sin(azimuth)
        sun.north[rows] = np.cos(elevation) * np.cos(azimuth)
        sun.up[rows] = np.sin(elevation)
    return sun
