"""The compiled loops: power per kWp from a step's terms and a plane's factors.

`terms` has one float32 row per quantity and one column per lit step; `planes` one row per
orientation. The loop over steps has only products, sums and comparisons, so it fills vector lanes.
"""

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.compiled import compiled, inlined, vectorised

# Rows of `terms`. The last three exist only for rows of panels that shade each other.
(
    SUN_EAST, SUN_NORTH, SUN_UP, BEAM, CIRCUMSOLAR, ISOTROPIC, BAND, GROUND, GAIN, DROOP,
    UNSHADED, GROUND_BEAM, GROUND_SHADOW,
) = range(13)  # fmt: skip
# Columns of `planes`.
(
    NORMAL_EAST, NORMAL_NORTH, NORMAL_UP, SKY_VIEW, BAND_VIEW, GROUND_VIEW, GROUND_BEAM_VIEW,
    SKY_LET_IN, GROUND_LET_IN,
) = range(9)  # fmt: skip
TABLE_STEP_DEG = 0.25
NO_CAP = 1e30
_BLOCK = 512  # steps: they stay in the first-level cache, and so few sum accurately in float32
_ZERO = np.float32(0)


@inlined
def step_power(terms: Floats, t: int, plane: Floats, glass: Floats, in_rows: bool) -> float:
    """kW per kWp in step `t`. `glass` holds the polynomial for the share of beam let in."""
    facing = (
        terms[SUN_EAST, t] * plane[NORMAL_EAST]
        + terms[SUN_NORTH, t] * plane[NORMAL_NORTH]
        + terms[SUN_UP, t] * plane[NORMAL_UP]
    )
    cos_aoi = lit = max(facing, _ZERO)
    ground = terms[GROUND, t] * plane[GROUND_VIEW]
    if in_rows:  # rows catch no more beam than falls on the ground that they stand on
        lit = min(cos_aoi, terms[UNSHADED, t])
        sunny = max(terms[GROUND_BEAM, t] - terms[GROUND_SHADOW, t] * abs(facing), _ZERO)
        ground += sunny * plane[GROUND_BEAM_VIEW]
    beam = terms[BEAM, t] * lit
    sky = max(
        terms[CIRCUMSOLAR, t] * lit
        + terms[ISOTROPIC, t] * plane[SKY_VIEW]
        + terms[BAND, t] * plane[BAND_VIEW],
        _ZERO,
    )
    let_in = ((glass[7] * cos_aoi + glass[6]) * cos_aoi + glass[5]) * cos_aoi + glass[4]
    let_in = ((let_in * cos_aoi + glass[3]) * cos_aoi + glass[2]) * cos_aoi + glass[1]
    let_in = let_in * cos_aoi + glass[0]
    absorbed = beam * let_in + sky * plane[SKY_LET_IN] + ground * plane[GROUND_LET_IN]
    return absorbed * (terms[GAIN, t] - terms[DROOP, t] * (beam + sky + ground))


@vectorised
def add_sums(
    terms: Floats, planes: Floats, glass: Floats, weights: Floats, cap: float, out: Floats
) -> None:
    """Add Σ weight × min(power, cap) to `out`, for each plane."""
    limit, in_rows = np.float32(cap), len(terms) > UNSHADED
    for start in range(0, terms.shape[1], _BLOCK):
        # Unsigned, or numba checks each index for a minus sign and the loop is not vectorised.
        first, last = np.uint64(start), np.uint64(min(start + _BLOCK, terms.shape[1]))
        for index in range(len(planes)):
            plane, total = planes[index], _ZERO
            if in_rows:
                for t in range(first, last):
                    total += weights[t] * min(step_power(terms, t, plane, glass, True), limit)
            else:
                for t in range(first, last):
                    total += weights[t] * min(step_power(terms, t, plane, glass, False), limit)
            out[index] += total


@vectorised
def write_series(terms: Floats, planes: Floats, glass: Floats, out: Floats) -> None:
    for index in range(len(planes)):
        plane, power = planes[index], out[index]
        if len(terms) > UNSHADED:
            for t in range(terms.shape[1]):
                power[t] = step_power(terms, t, plane, glass, True)
        else:
            for t in range(terms.shape[1]):
                power[t] = step_power(terms, t, plane, glass, False)


@compiled
def write_planes(tilts: Floats, azimuths: Floats, views: Floats, planes: Floats) -> None:
    """Each plane's normal, and its row of the table of views by tilt."""
    for index in range(len(tilts)):
        tilt, azimuth = np.radians(tilts[index]), np.radians(azimuths[index])
        planes[index, NORMAL_EAST] = np.sin(tilt) * np.sin(azimuth)
        planes[index, NORMAL_NORTH] = np.sin(tilt) * np.cos(azimuth)
        planes[index, NORMAL_UP] = np.cos(tilt)
        place = abs(tilts[index]) / TABLE_STEP_DEG
        row = min(int(place), len(views) - 2)
        for column in range(views.shape[1]):
            low, high = views[row, column], views[row + 1, column]
            planes[index, SKY_VIEW + column] = low + (high - low) * (place - row)


@vectorised
def facing_sums(vectors: Floats, planes: Floats) -> Floats:
    """Σ max(0, vector · normal), for each plane."""
    sums = np.empty(len(planes), np.float32)
    for index in range(len(planes)):
        plane, total = planes[index], _ZERO
        for k in range(vectors.shape[1]):
            total += max(
                vectors[0, k] * plane[NORMAL_EAST]
                + vectors[1, k] * plane[NORMAL_NORTH]
                + vectors[2, k] * plane[NORMAL_UP],
                _ZERO,
            )
        sums[index] = total
    return sums
