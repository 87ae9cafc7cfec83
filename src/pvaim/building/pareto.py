"""The trade between CAPEX and OPEX, traced by limiting one and minimising the other."""

from collections.abc import Sequence

import numpy as np

from pvaim.building.case import Plan
from pvaim.building.designer import Aim, Designer

_SAME = 1e-5  # share of the front's extent within which two costs count as one


def scenarios(designer: Designer, points: int, max_capex: float | None = None) -> list[Plan]:
    """Both ends, and between them equal steps of CAPEX and of OPEX. Empty if nothing is feasible.

    Each leg sets out from the end that shares its objective, which keeps the basis useful.
    """
    cheapest = designer.best(Aim("capex", max_capex))
    dearest = cheapest and designer.best(Aim("opex", max_capex))
    if not cheapest or not dearest:
        return []
    by_opex = (points - 2) // 2
    plans = [cheapest, dearest]
    for capex in np.linspace(dearest.capex, cheapest.capex, points - by_opex)[1:-1]:
        plans.append(designer.best(Aim("opex", max_capex=float(capex))) or cheapest)
    for opex in np.linspace(cheapest.opex, dearest.opex, by_opex + 2)[1:-1]:
        plans.append(designer.best(Aim("capex", max_capex, max_opex=float(opex))) or dearest)
    return plans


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
