"""What the panels would be worth, and lose, in every whole-degree orientation."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from pvaim.core.arrays import Floats
from pvaim.studies.aim_results import Aimed

_SCORED_STEP_DEG = 5  # the goal is scored on this grid, and is smooth enough between


@dataclass(frozen=True, eq=False)
class Losses:
    """For all new panels in one group. A row for each tilt, 0 to 90; a column for each azimuth."""

    value: Floats
    loss: Floats  # against the best of these orientations
    loss_percent: Floats | None  # None where even the best is worth nothing
    best: tuple[int, int]  # tilt and azimuth
    estimated: bool  # a quick stand-in runs the battery, not the goal's own solver


def losses_of(result: Aimed) -> Losses:
    operation = result._operation
    tilts, azimuths = (np.arange(0.0, end + 1, _SCORED_STEP_DEG) for end in (90, 360))
    scored = operation.dome(tilts, azimuths[:-1]).values
    closed = np.column_stack([scored, scored[:, 0]])
    around = CubicSpline(azimuths, closed, axis=1, bc_type="periodic")(np.arange(360))
    value = CubicSpline(tilts, around)(np.arange(91))
    value = np.maximum(value, min(0.0, scored.min()))  # a spline dips below a floor of zeros
    tilt, azimuth = divmod(int(value.argmax()), 360)
    most, problem = value.max(), operation.scenario.problem
    return Losses(
        value,
        most - value,
        100 * (most - value) / most if most > 1e-9 * problem.kwp else None,
        (tilt, azimuth),
        estimated=problem.quick is not problem,
    )
