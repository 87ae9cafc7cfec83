"""The sky as Tregenza's 145 patches, with the row shading of Middelhauve et al. (2021).

Direct and circumsolar light go to the three patches nearest the sun and the rest is even, so a
step is kept as four numbers rather than 145. Nothing comes from the ground.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pvaim.core.arrays import Floats, Ints

BAND_DEG = 12.0
_PER_BAND = np.array([30, 30, 24, 24, 18, 12, 6, 1])
_BAND = np.repeat(np.arange(len(_PER_BAND)), _PER_BAND)
_LOWEST_SUN_DEG = 2.0  # below it all light counts as diffuse
_LOWEST_DIVISOR_DEG = 5.0  # keeps DNI finite near the horizon
_NEAREST_DEG = 0.5  # keeps a patch's weight finite when the sun is at its centre
_SUN_PATCHES = 3

# Patches count from the lowest band, clockwise from north.
ELEVATION = BAND_DEG * (_BAND + 0.5)
AZIMUTH = np.concatenate([360 * np.arange(count) / count for count in _PER_BAND])
_EDGES = np.sin(np.radians(np.minimum(BAND_DEG * np.arange(len(_PER_BAND) + 1), 90)))
SOLID_ANGLE_SR = (2 * np.pi * np.diff(_EDGES) / _PER_BAND)[_BAND]


def _directions(elevation: Floats, azimuth: Floats) -> Floats:
    """Unit vectors (east, north, up), a row each."""
    up, around = np.radians(elevation), np.radians(azimuth)
    return np.stack([np.cos(up) * np.sin(around), np.cos(up) * np.cos(around), np.sin(up)], -1)


_CENTRES = _directions(ELEVATION, AZIMUTH)
_EVEN = SOLID_ANGLE_SR / (SOLID_ANGLE_SR @ _CENTRES[:, 2])  # per W/m² on the horizontal


@dataclass(frozen=True, eq=False)
class PatchSky:
    sun_patches: Ints  # steps × 3
    sun_w_m2: Floats  # steps × 3, on a plane that faces the patch
    even_w_m2: Floats  # per step, on the horizontal

    @classmethod
    def of(
        cls, ghi: Floats, dhi: Floats, elevation: Floats, azimuth: Floats, dni_extra: Floats
    ) -> Self:
        """The sky of each step, from its light and the sun's position in degrees."""
        risen = elevation > _LOWEST_SUN_DEG
        beam = np.where(risen, np.maximum(ghi - dhi, 0), 0)
        diffuse = ghi - beam
        circumsolar = np.where(risen, _circumsolar(beam, diffuse, elevation, dni_extra), 0)
        cosine = _directions(elevation, azimuth) @ _CENTRES.T
        nearest = np.argpartition(-cosine, _SUN_PATCHES, axis=1)[:, :_SUN_PATCHES].copy()
        apart = np.degrees(np.arccos(np.take_along_axis(cosine, nearest, 1).clip(-1, 1)))
        weight = 1 / np.maximum(apart, _NEAREST_DEG)
        weight /= (weight * _CENTRES[nearest, 2]).sum(axis=1, keepdims=True)
        return cls(nearest, (beam + circumsolar)[:, None] * weight, diffuse - circumsolar)

    def patches(self) -> Floats:
        """W/m² that each patch sends onto a plane facing it: steps × 145."""
        light = np.outer(self.even_w_m2, _EVEN)
        light[np.arange(len(light))[:, None], self.sun_patches] += self.sun_w_m2
        return light

    def poa_global(
        self, tilts: Floats, azimuths: Floats, limiting_angles: Floats, glass: Floats | None = None
    ) -> Floats:
        """W/m² on each panel: panels × steps.

        The limiting angle is the elevation of the next row's top edge from the panel's foot, and
        0 for a panel that stands alone. The whole panel is treated like its foot. With
        `glass`, a polynomial in cos(aoi) for the share let in, only that light is counted.
        """
        incidence = np.maximum(_directions(90 - tilts, azimuths) @ _CENTRES.T, 0)
        ahead = np.cos(np.radians(AZIMUTH - azimuths[:, None]))
        edge = np.degrees(np.arctan(np.tan(np.radians(limiting_angles))[:, None] * ahead))
        seen = incidence * np.clip((ELEVATION - edge) / BAND_DEG + 0.5, 0, 1)
        if glass is not None:
            seen *= np.polynomial.polynomial.polyval(incidence, glass)
        light = np.outer(seen @ _EVEN, self.even_w_m2)
        for patch, w_m2 in zip(self.sun_patches.T, self.sun_w_m2.T, strict=True):
            light += seen[:, patch] * w_m2
        return light


def _circumsolar(beam: Floats, diffuse: Floats, elevation: Floats, dni_extra: Floats) -> Floats:
    """The circumsolar part of the diffuse light on the horizontal, by Perez et al. (1990)."""
    from pvlib import atmosphere, irradiance

    zenith = 90 - np.maximum(elevation, _LOWEST_SUN_DEG)
    dni = beam / np.sin(np.radians(np.maximum(elevation, _LOWEST_DIVISOR_DEG)))
    airmass = atmosphere.get_relative_airmass(zenith)
    parts = irradiance.perez(
        0, 180, diffuse, dni, dni_extra, zenith, 180, airmass, return_components=True
    )
    return np.clip(np.nan_to_num(parts["poa_circumsolar"]), 0, diffuse)
