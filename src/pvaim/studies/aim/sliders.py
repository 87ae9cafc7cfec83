"""What one group of panels loses in every whole-degree orientation, against the best of them."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.studies.aim.pictures import GoalMap
from pvaim.studies.aim.results import Aimed


@dataclass(frozen=True, eq=False)
class Losses:
    """A row for each tilt, 0 to 90; a column for each azimuth, 0 to 359."""

    amount: Floats  # in the goal's unit
    percent: Floats
    best: tuple[int, int]  # tilt and azimuth
    estimated: bool  # a quick stand-in runs the battery, not the goal's own solver


def losses_of(result: Aimed) -> Losses | None:
    """None where even the best orientation is worth nothing."""
    goal_map, problem = GoalMap(result._operation), result._operation.scenario.problem
    if goal_map.best <= 1e-9 * problem.kwp:
        return None
    tilts, azimuths = np.indices((91, 360), float)
    percent = np.minimum(100 - goal_map.percent(tilts, azimuths), 100)  # a spline dips below zero
    tilt, azimuth = divmod(int(percent.argmin()), 360)
    estimated = problem.quick is not problem
    return Losses(goal_map.best * percent / 100, percent, (tilt, azimuth), estimated)
