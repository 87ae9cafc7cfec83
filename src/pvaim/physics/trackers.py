"""Panels that move: a plane for each step, through the same physics as fixed ones."""

import numpy as np
import pvlib

from pvaim.core import progress
from pvaim.core.arrays import Floats
from pvaim.core.compiled import compiled
from pvaim.inputs.sun import BLOCK_ROWS
from pvaim.physics.kernel import UNSHADED, step_power
from pvaim.physics.panels import Panels

MAX_ROTATION_DEG = 60.0  # of a usual one-axis tracker


def moving_power(panels: Panels, tilts: Floats, azimuths: Floats) -> Floats:
    """kW per kWp in each step, given a tilt and an azimuth for each lit step."""
    power = np.empty(len(panels.lit))
    for start in range(0, len(power), BLOCK_ROWS):
        progress.report("Moving the panels", start / len(power))
        block = slice(start, start + BLOCK_ROWS)
        planes = panels.planes(tilts[block], azimuths[block])
        _write_power(panels.terms, start, planes, panels.glass, power)
    return panels.on_timeline(power)


def one_axis_power(panels: Panels) -> Floats:
    """A level north-south axis. In rows it turns back so as not to shade its neighbour."""
    sun, gcr = panels.weather.sun[panels.lit], panels.model.gcr
    turned = pvlib.tracking.singleaxis(
        sun.zenith, sun.azimuth, max_angle=MAX_ROTATION_DEG, backtrack=bool(gcr), gcr=gcr or 1
    )
    # With the sun down pvlib gives no angle, and the tracker lies flat.
    tilts, azimuths = (np.nan_to_num(turned[name]) for name in ("surface_tilt", "surface_azimuth"))
    return moving_power(panels, tilts, azimuths)


def two_axis_power(panels: Panels) -> Floats:
    """Facing the sun, and flat while it is down."""
    sun = panels.weather.sun[panels.lit]
    return moving_power(panels, np.where(sun.up > 0, sun.zenith, 0), sun.azimuth)


@compiled
def _write_power(terms: Floats, first: int, planes: Floats, glass: Floats, out: Floats) -> None:
    for index in range(len(planes)):
        t = first + index
        out[t] = step_power(terms, t, planes[index], glass, len(terms) > UNSHADED)
