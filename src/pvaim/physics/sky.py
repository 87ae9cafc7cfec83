"""Reduces a sky model to terms that do not depend on orientation, read from pvlib's components."""

from dataclasses import dataclass

import numpy as np
import pvlib

from pvaim.core.arrays import Floats, Ints
from pvaim.inputs.sun import Sun
from pvaim.physics.model import Sky

_PVLIB_MODEL = {"perez": "perez-driesse", "haydavies": "haydavies", "reindl": "reindl"}


@dataclass(frozen=True, eq=False)
class SkyLight:
    """Diffuse light in W/m², each part on the plane that takes all of it."""

    circumsolar: Floats  # on a plane that faces the sun
    isotropic: Floats  # on a flat plane
    horizon: Floats  # on an upright plane; Perez's can be negative


def sky_light(sky: Sky, sun: Sun, ghi: Floats, dni: Floats, dhi: Floats, day: Ints) -> SkyLight:
    """`day` is the day of the year, from 0."""
    none = np.zeros_like(dhi)
    if sky not in _PVLIB_MODEL:
        return SkyLight(none, dhi if sky == "isotropic" else none, none)
    # One upright plane turned to the sun shows all three parts.
    parts = pvlib.irradiance.get_sky_diffuse(
        90, 0, sun.zenith, 0, dni, ghi, dhi,
        dni_extra=pvlib.irradiance.get_extra_radiation(np.arange(1, 366))[day],
        model=_PVLIB_MODEL[sky],
        return_components=True,
    )  # fmt: skip
    cos_aoi = np.maximum(np.sin(np.radians(sun.zenith)), 1e-9)
    return SkyLight(
        parts["poa_circumsolar"] / cos_aoi,
        2 * parts["poa_isotropic"],
        parts.get("poa_horizon", none),
    )


def horizon_share(sky: Sky, tilt: Floats) -> Floats:
    """How much of an upright plane's horizon brightening a tilted one gets."""
    angle = np.radians(tilt)
    if sky == "reindl":
        return (1 + np.cos(angle)) * (np.sin(angle / 2) / np.sin(np.pi / 4)) ** 3
    return np.sin(angle)
