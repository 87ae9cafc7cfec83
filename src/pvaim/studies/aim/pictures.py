"""The numbers behind the pictures of a layout at work: the goal's map, and mean days."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.interpolate import RectBivariateSpline

from pvaim.core.arrays import Floats
from pvaim.search.problem import Group
from pvaim.studies.aim.mean_days import mean_days
from pvaim.studies.operation import Operation
from pvaim.studies.result import Array

_FINE_DEG, _COARSE_DEG = 5.0, 15.0  # between tilts; azimuths lie twice as far apart
_LONG_RECORD_STEPS = 200_000  # past this, the fine map would take several seconds


class GoalMap:
    """What one group adds to the goal in any orientation, in per cent of the best one's."""

    def __init__(self, operation: Operation) -> None:
        long = operation.scenario.connection.timeline.count > _LONG_RECORD_STEPS
        step = _COARSE_DEG if long else _FINE_DEG
        tilts, azimuths = np.arange(0, 91, step), np.arange(0, 360, 2 * step)
        values = operation.dome(tilts, azimuths).values
        thrice_round = np.concatenate([azimuths - 360, azimuths, azimuths + 360])
        self._spline = RectBivariateSpline(tilts, thrice_round, np.tile(values, 3))
        self.best = float(self._spline(np.arange(91), np.arange(360)).max())

    def percent(self, tilts: Floats, azimuths: Floats) -> Floats:
        if self.best <= 0:
            return np.zeros_like(tilts)
        return np.minimum(100 * self._spline.ev(tilts, azimuths % 360) / self.best, 100)


def seasons(operation: Operation, other: Sequence[Array]) -> dict[str, pd.DataFrame]:
    """Mean days of `pv_kw`, `load_kw`, `covered_kw` and, of another layout, `other_kw`."""
    scenario, flows = operation.scenario, operation.flows
    request = scenario.request
    columns = {
        "pv_kw": flows.pv_kw,
        "load_kw": flows.load_kw,
        "covered_kw": np.maximum(flows.load_kw - flows.import_kw, 0),
    }
    if all(face.horizon is None for face in request.roof):  # an array has forgotten its horizon
        power_kw = scenario.problem.power([Group(a.tilt, a.azimuth, a.kwp) for a in other])
        columns["other_kw"] = np.minimum(power_kw, request.ac_limit_kw or np.inf)
    return mean_days(scenario.connection.timeline, scenario.panels.weather.site.latitude, columns)
