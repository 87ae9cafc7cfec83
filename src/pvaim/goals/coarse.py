"""A dispatch on a few levels of charge, which needs no convex costs. It is a start to refine."""

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.compiled import compiled, inlined
from pvaim.goals.offers import MOST_OFFERS, offers_in_step
from pvaim.goals.site import Limits

_LEVELS = 24  # above empty


@compiled
def coarse_dispatch(pv: Floats, load: Floats, buy: Floats, sell: Floats, limits: Limits) -> Floats:
    """Each step's change of stored energy."""
    count, level_size = len(pv), limits.capacity / _LEVELS
    price, edges = np.empty(MOST_OFFERS), np.empty((count, MOST_OFFERS + 1))
    costs, offers = np.zeros_like(edges), np.empty(count, np.int64)
    to_come = np.zeros((count + 1, _LEVELS + 2))  # the least cost from a level to the record's end
    for t in range(count - 1, -1, -1):
        edge, cost, later = edges[t], costs[t], to_come[t + 1]
        offers[t], _ = offers_in_step(pv[t], load[t], buy[t], sell[t], limits, price, edge)
        for n in range(offers[t]):
            cost[n + 1] = cost[n] + price[n] * (edge[n + 1] - edge[n])
        edge /= level_size
        for level in range(_LEVELS + 1):
            to_come[t, level], _ = _best_move(float(level), edge, cost, offers[t], later)
    change, stored = np.empty(count), 0.0
    for t in range(count):
        _, after = _best_move(stored, edges[t], costs[t], offers[t], to_come[t + 1])
        change[t], stored = (after - stored) * level_size, after
    return change


@inlined
def _best_move(
    level: float, edge: Floats, cost: Floats, offers: int, later: Floats
) -> tuple[float, float]:
    """The least cost and the level reached: the end of an offer, or empty, or full."""
    least, best = 1e300, level  # a vectorised loop may not meet inf
    for n in range(offers + 1):
        after, paid = level + edge[n], cost[n]
        if not 0 <= after <= _LEVELS:
            after, inner = (0.0, n + 1) if after < 0 else (float(_LEVELS), n - 1)
            if not 0 <= inner <= offers:
                continue
            share = (after - level - edge[n]) / (edge[inner] - edge[n])
            if share > 1:
                continue
            paid += share * (cost[inner] - cost[n])
        below = int(after)
        total = paid + later[below] + (after - below) * (later[below + 1] - later[below])
        if total < least:
            least, best = total, after
    return least, best
