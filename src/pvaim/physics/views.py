"""What a plane sees of sky and ground: all that depends on its tilt alone, as a table."""

from functools import lru_cache

import numpy as np
from pvlib.bifacial import utils as sheds

from pvaim.core.arrays import Floats
from pvaim.physics.kernel import TABLE_STEP_DEG
from pvaim.physics.model import Module, Sky
from pvaim.physics.module import diffuse_transmission
from pvaim.physics.sky import horizon_share


@lru_cache(maxsize=256)  # a flat roof has a row spacing for every tilt
def view_table(sky: Sky, module: Module, gcr: float | None) -> Floats:
    """One row per tilt step, in the order of the kernel's plane columns from SKY_VIEW on."""
    tilt = np.arange(0, 90 + 2 * TABLE_STEP_DEG, TABLE_STEP_DEG)
    open_sky = (1 + np.cos(np.radians(tilt))) / 2
    sky_view, ground_view, lit_ground = open_sky, 1 - open_sky, np.ones_like(tilt)
    if gcr:
        # Endless rows, one slant height long and as high above the ground.
        with np.errstate(invalid="ignore"):  # for flat rows that touch, in a value that pvlib drops
            sky_view = sheds.vf_row_sky_2d_integ(tilt, gcr)
            ground_view = sheds.vf_row_ground_2d_integ(tilt, gcr)
        lit_ground = sheds.vf_ground_sky_2d_integ(np.maximum(tilt, 1e-3), gcr, 1, 1 / gcr, 15)
    band_view = horizon_share(sky, tilt) * sky_view / open_sky
    columns = [sky_view, band_view, ground_view * lit_ground, ground_view]
    return np.column_stack([*columns, *diffuse_transmission(module, tilt)])
