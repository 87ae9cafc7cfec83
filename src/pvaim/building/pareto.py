"""The trade between CAPEX and OPEX, traced by limiting one and minimising the other."""

from collections.abc import Sequence

import numpy as np

from pvaim.building.case import Plan
from pvaim.building.designer import Aim, Designer

_SAME = 1e-5  # share of the front's extent within which two costs count as one


def scenarios(designer: Designer, points: int, max_capex: float | None = None) -> list[Plan]:
    """Both ends, and between them equal steps of CAPEX and of OPEX. Empty if nothing is feasible.

    The steps are taken in their order along the front, so that each starts near the one before.
    """
    cheapest = designer.best(Aim("capex", max_capex))
    dearest = cheapest and designer.best(Aim("opex", max_capex))
    if not cheapest or not dearest:
        return []
    opex_steps = (points - 2) // 2
    capex_limits = np.linspace(dearest.capex, cheapest.capex, points - opex_steps)[1:-1].tolist()
    opex_limits = np.linspace(dearest.opex, cheapest.opex, opex_steps + 2)[1:-1].tolist()
    by_capex: list[Plan] = []
    by_opex: list[Plan] = []
    while capex_limits or opex_limits:
        is_passed = by_capex and opex_limits and opex_limits[0] <= by_capex[-1].opex
        if is_passed or not capex_limits:
            by_opex.append(designer.best(Aim("capex", max_capex, opex_limits.pop(0))) or dearest)
        else:
            by_capex.append(designer.best(Aim("opex", capex_limits.pop(0))) or cheapest)
    return [cheapest, dearest, *by_capex, *by_opex]


def front(costs: Sequence[tuple[float, float]]) -> list[int]:
    """Which of these (CAPEX, OPEX) are neither repeated nor beaten, by rising CAPEX."""
    same_capex, same_opex = _SAME * np.maximum(np.ptp(costs, axis=0), 1)
    kept: list[int] = []
    for index in sorted(range(len(costs)), key=costs.__getitem__):
        capex, opex = costs[index]
        if kept and opex > costs[kept[-1]][1] - same_opex:
            continue
        if kept and capex < costs[kept[-1]][0] + same_capex:
            kept.pop()
        kept.append(index)
    return kept
