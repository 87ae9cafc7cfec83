"""The trade between CAPEX and OPEX, traced by limiting one and minimising the other."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import chain
from operator import call

import numpy as np

from pvaim.building.case import Case, Plan
from pvaim.building.designer import DOING, Aim, Designer
from pvaim.core.threads import on_threads

_SAME = 1e-5  # share of the front's extent within which two costs count as one


def scenarios(
    case: Case, points: int, max_capex: float | None = None, time_limit_s: float = math.inf
) -> list[Plan]:
    """Both ends, and between them equal steps of CAPEX and of OPEX. Empty if nothing is feasible.

    Two designers work side by side, each on one end and on the half of the front beside it.
    """
    low, high = Designer(case, time_limit_s), Designer(case, time_limit_s)
    ends = [partial(low.best, Aim("capex", max_capex)), partial(high.best, Aim("opex", max_capex))]
    cheapest, dearest = on_threads(call, ends, DOING)
    if not cheapest or not dearest:
        return []
    opex_steps = (points - 2) // 2
    by_capex = np.linspace(dearest.capex, cheapest.capex, points - opex_steps)[1:-1].tolist()
    by_opex = np.linspace(dearest.opex, cheapest.opex, opex_steps + 2)[1:-1].tolist()
    # The front is bent: most steps of CAPEX lie in its dear half, and most of OPEX in the other.
    capex_cut, opex_cut = round(len(by_capex) * 5 / 6), len(by_opex) // 3
    walk = partial(_walk, cheapest, dearest, max_capex)
    halves = [
        partial(walk, high, by_capex[:capex_cut], by_opex[:opex_cut]),
        partial(walk, low, by_capex[capex_cut:], by_opex[opex_cut:]),
    ]
    return [cheapest, dearest, *chain.from_iterable(on_threads(call, halves, DOING))]


def _walk(
    cheapest: Plan,
    dearest: Plan,
    max_capex: float | None,
    designer: Designer,
    capex_limits: list[float],
    opex_limits: list[float],
) -> list[Plan]:
    """Takes the steps in their order along the front, so that each starts near the one before."""
    by_capex: list[Plan] = []
    by_opex: list[Plan] = []
    while capex_limits or opex_limits:
        is_passed = by_capex and opex_limits and opex_limits[0] <= by_capex[-1].opex
        if is_passed or not capex_limits:
            by_opex.append(designer.best(Aim("capex", max_capex, opex_limits.pop(0))) or dearest)
        else:
            by_capex.append(designer.best(Aim("opex", capex_limits.pop(0))) or cheapest)
    return by_capex + by_opex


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
