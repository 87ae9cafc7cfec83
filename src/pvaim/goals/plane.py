"""A plane that no dispatch of any power series can beat, from prices for stored energy.

Let each step trade stored energy at its own price instead of passing it on, and pay the battery
for every rise of that price at full capacity (a Lagrangian relaxation). The steps then stand
alone, and each is bounded by a line in its PV power. Any prices give a valid plane; those of the
best dispatch give one that touches.
"""

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.compiled import compiled
from pvaim.goals.site import NO_LIMIT_KW, Limits, grid_cost


@compiled
def plane(
    pv: Floats, load: Floats, buy: Floats, sell: Floats, stored_worth: Floats, limits: Limits
) -> tuple[Floats, float]:
    """The slope, and the intercept, of the lowest such plane at `pv`."""
    slope, intercept = np.empty(len(pv)), 0.0
    used, gain = np.empty(9), np.empty(9)
    kw, endless = limits.battery_kw, min(limits.ac_kw, limits.export_kw) >= NO_LIMIT_KW
    for t in range(len(pv)):
        # The gain is piecewise linear in the PV that is used, and bends downward only here.
        full = load[t] + limits.export_kw
        most = min(limits.ac_kw, full + kw)
        corners = 0
        for corner in (0.0, kw, load[t] - kw, load[t], load[t] + kw, full - kw, full, most):
            if 0 <= corner <= most and corner < NO_LIMIT_KW:
                used[corners] = corner
                gain[corners] = _best_gain(
                    corner, load[t], buy[t], sell[t], stored_worth[t], limits
                )
                corners += 1
        slope[t] = _hull_slope(used, gain, corners, pv[t], max(sell[t], 0.0) if endless else 0.0)
        height = gain[0]
        for corner in range(1, corners):
            height = max(height, gain[corner] - slope[t] * used[corner])
        next_worth = stored_worth[t + 1] if t + 1 < len(pv) else 0.0
        intercept += height + limits.capacity * max(next_worth - stored_worth[t], 0.0)
    return slope, intercept


@compiled
def _best_gain(
    used: float, load: float, buy: float, sell: float, stored_worth: float, limits: Limits
) -> float:
    most = min(limits.battery_kw, used + limits.grid_kw)
    least = min(max(-limits.battery_kw, used - load - limits.export_kw), most)
    best = -np.inf
    for wanted in (least, most, 0.0, used - load):
        action = min(max(wanted, least), most)
        stored = action * limits.efficiency if action > 0 else action / limits.efficiency
        best = max(best, stored_worth * stored - grid_cost(load + action - used, buy, sell))
    return best + buy * load


@compiled
def _hull_slope(x: Floats, y: Floats, count: int, at: float, last_slope: float) -> float:
    """The slope at `at` of the upper hull of points that start at x[0] = 0 and end in a ray."""
    here = 0
    while True:
        steepest, toward = last_slope, -1
        for other in range(count):
            run = x[other] - x[here]
            if run > 1e-9 and y[other] - y[here] > steepest * run:
                steepest, toward = (y[other] - y[here]) / run, other
        if toward < 0 or x[toward] > at:
            return steepest
        here = toward
