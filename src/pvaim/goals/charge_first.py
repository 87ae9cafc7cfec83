"""The battery that stores every surplus and covers every deficit as soon as it can.

No dispatch does better for self-consumption, or at flat prices that make storing pay.
"""

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.compiled import compiled
from pvaim.goals.goal import Flows, Tangent
from pvaim.goals.plane import plane
from pvaim.goals.site import NO_LIMIT_KW, Limits, Prices, Site

_FREE, _AT_POWER, _AT_CAPACITY = 0, 1, 2  # what held the battery back in a step


class ChargeFirstGoal:
    stand_in = None

    def __init__(
        self, site: Site, prices: Prices, bounded: bool, curtail_by: Prices | None = None
    ) -> None:
        self._site = site
        self._prices = Prices(np.maximum(prices.buy, 0), np.maximum(prices.sell, 0))
        self._curtail_by = curtail_by or Prices(self._prices.buy, prices.sell)
        self.bounded = bounded
        # Where steps count unequally the rule is a hair off the best, and its tangent no bound.
        self._needs_plane = bounded and np.ptp(site.timeline.hours) > 0

    def value(self, power_kw: Floats) -> float:
        return self._run(self._site.pv_kw(power_kw))[0]

    def tangent(self, power_kw: Floats) -> Tangent:
        pv_kw = self._site.pv_kw(power_kw)
        value, _, slope, stored_worth = self._run(pv_kw)
        if self._needs_plane:
            load_kw, limits = self._site.load_kw, self._site.limits._replace(grid_kw=0.0)
            return Tangent(value, *plane(pv_kw, load_kw, *self._prices, stored_worth, limits))
        return Tangent.at(pv_kw, value, slope)  # the slope is 0 wherever the power is clipped

    def flows(self, power_kw: Floats) -> Flows:
        pv_kw = self._site.pv_kw(power_kw)
        return self._site.flows(pv_kw, self._run(pv_kw)[1], self._curtail_by)

    def _run(self, pv_kw: Floats) -> tuple[float, Floats, Floats, Floats]:
        return _run(pv_kw, self._site.load_kw, *self._prices, self._site.limits)


def rule_is_best(limits: Limits, buy: Floats, sell: Floats) -> bool:
    """Whether charging first is the best dispatch at these prices per kWh."""
    earns = np.maximum(sell, 0) * (limits.export_kw > 0)
    if np.ptp(buy) > 0 or np.ptp(earns) > 0 or earns[0] > buy[0] * limits.efficiency**2:
        return False
    return bool(earns[0] == 0 or limits.export_kw >= NO_LIMIT_KW)  # else keep room for noon


@compiled
def _run(
    pv: Floats, load: Floats, buy: Floats, sell: Floats, limits: Limits
) -> tuple[float, Floats, Floats, Floats]:
    """The value, the actions, the slope, and the worth of stored energy in each step."""
    count, keep, lose = len(pv), limits.efficiency, 1 / limits.efficiency
    action, held = np.empty(count), np.empty(count, np.uint8)
    stored = 0.0
    for t in range(count):
        surplus = pv[t] - load[t]
        wanted = min(max(surplus, -limits.battery_kw), limits.battery_kw)
        level = stored + wanted * (keep if surplus >= 0 else lose)
        after = min(max(level, 0.0), limits.capacity)
        if after == level:
            action[t], held[t] = wanted, _FREE if wanted == surplus else _AT_POWER
        else:
            action[t], held[t] = (after - stored) * (lose if surplus >= 0 else keep), _AT_CAPACITY
        stored = after

    slope, stored_worth = np.empty(count), np.empty(count)
    value, worth, spare = 0.0, sell[-1] * lose, stored * lose
    for t in range(count - 1, -1, -1):
        surplus = pv[t] - load[t]
        if spare > 0 and action[t] > 0:  # what would be left at the end is never stored
            undone = min(spare, action[t])
            action[t] -= undone
            spare -= undone
        if surplus >= 0:
            export = min(surplus - action[t], limits.export_kw)
            value += buy[t] * load[t] + sell[t] * export
            price, through = (sell[t] if export < limits.export_kw else 0.0), keep
        else:
            value += buy[t] * (pv[t] - action[t])
            price, through = buy[t], lose
        if held[t] == _AT_CAPACITY:
            worth = price * (lose if surplus >= 0 else keep)
        stored_worth[t] = worth
        slope[t] = 0.0 if pv[t] >= limits.ac_kw else worth * through if held[t] == _FREE else price
    return value, action, slope, stored_worth
