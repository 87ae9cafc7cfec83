"""Which few orientations would serve a whole fleet, and what each site would lose by them."""

from collections.abc import Iterator

import numpy as np

from pvaim.core.angles import azimuth_westward
from pvaim.core.arrays import Floats
from pvaim.studies.aim.results import Optimum

# Part of the progress file's format: a site's losses are stored in this order.
TILTS = np.array([0.0, 10, 20, 30, 40, 50, 65, 90])
WESTWARD = np.array([0.0, -30, 30, -60, 60, -90, 90])  # from facing the equator
_MOST = 4


def standard_losses(result: Optimum) -> list[float] | None:
    """Per cent of the site's own best that is lost in each. None if its angles are not free."""
    scenario = result._operation.scenario
    added = result.value - scenario.value_without
    if (
        scenario.request.given("roof", "tilt", "azimuth")
        or scenario.problem.goal.stand_in
        or added <= 0
    ):
        return None
    azimuths = azimuth_westward(WESTWARD, result.site.latitude)
    values = result._operation.dome(TILTS, azimuths).values
    return np.maximum(100 * (1 - values / added), 0).round(2).ravel().tolist()


def orientation(index: int) -> tuple[float, float]:
    """Tilt, and degrees west of facing the equator."""
    row, column = divmod(index, len(WESTWARD))
    return float(TILTS[row]), float(WESTWARD[column]) * bool(row)


def best_sets(losses: Floats) -> Iterator[list[int]]:
    """Sets of one, two … orientations, by adding and swapping. `losses` has a row per site."""

    def best_beside(others: list[int]) -> int:
        served = losses[:, others].min(axis=1, initial=np.inf)
        return int(np.minimum(losses, served[:, None]).sum(axis=0).argmin())

    chosen: list[int] = []
    while len(chosen) < _MOST and (added := best_beside(chosen)) not in chosen:
        before = losses[:, chosen].min(axis=1, initial=np.inf).sum()
        chosen = [*chosen, added]
        for _ in range(3 * len(chosen)):
            chosen = [*chosen[1:], best_beside(chosen[1:])]
        if losses[:, chosen].min(axis=1).sum() >= before:
            return
        yield chosen
