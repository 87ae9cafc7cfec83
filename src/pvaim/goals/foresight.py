"""The best dispatch of a battery that knows the whole record, where each step has its own prices.

It is a dynamic programme. The least cost of reaching each state of charge is convex and piecewise
linear, so it is a list of offers of stored energy, sorted by price. A step starts from its deepest
discharge and adds its offers: to discharge less, then to charge. The cheapest offers must be taken
so as not to run below empty, and the dearest, which would not fit, are dropped.
"""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.compiled import compiled
from pvaim.goals.coarse import coarse_dispatch
from pvaim.goals.direct import nearly_concave
from pvaim.goals.goal import Flows, Goal, Tangent, dot
from pvaim.goals.offers import MOST_OFFERS, lower_to_convex, offers_in_step, raise_to_convex
from pvaim.goals.plane import plane
from pvaim.goals.site import Limits, Prices, Site

_ANYWHERE = np.zeros(0)


@dataclass(frozen=True, eq=False)
class _Plan:
    value: float
    change: Floats  # of the stored energy
    grid_kw: Floats
    stored_worth: Floats
    exact: bool


class ForesightGoal:
    def __init__(self, site: Site, prices: Prices, stand_in: Goal) -> None:
        self._site = site
        self._prices = prices
        self.stand_in = stand_in
        self.bounded = nearly_concave(site, prices)

    def value(self, power_kw: Floats) -> float:
        return self._plans(self._site.pv_kw(power_kw))[1].value

    def tangent(self, power_kw: Floats) -> Tangent:
        pv_kw = self._site.pv_kw(power_kw)
        relaxed, best = self._plans(pv_kw)
        load_kw, limits, (buy, sell) = self._site.load_kw, self._site.limits, self._prices
        if self.bounded:
            bound = plane(pv_kw, load_kw, buy, sell, relaxed.stored_worth, limits)
            return Tangent(best.value, *bound)
        local = np.where(best.grid_kw > 0, buy, sell)
        buy, sell = np.where(sell > buy, local, buy), np.where(sell > buy, local, sell)
        slope, _ = plane(pv_kw, load_kw, buy, sell, best.stored_worth, limits)
        return Tangent.at(power_kw, best.value, slope)

    def flows(self, power_kw: Floats) -> Flows:
        pv_kw = self._site.pv_kw(power_kw)
        action = self._site.action_for(self._plans(pv_kw)[1].change)
        return self._site.flows(pv_kw, action, self._prices)

    def _plans(self, pv_kw: Floats) -> tuple[_Plan, _Plan]:
        """The plan with every step's cost made convex from below, and the best plan found.

        A step is not convex where export pays more than import, or the grid pays for charging.
        Costs made convex from above, around any dispatch, then give one that is never worse.
        """
        relaxed = self._plan(pv_kw, _ANYWHERE)
        if relaxed.exact:
            return relaxed, relaxed
        starts = [relaxed.change, np.zeros_like(pv_kw)]
        if not self.bounded:
            site = self._site
            starts.append(coarse_dispatch(pv_kw, site.load_kw, *self._prices, site.limits))
        return relaxed, max((self._plan(pv_kw, start) for start in starts), key=lambda p: p.value)

    def _plan(self, pv_kw: Floats, around: Floats) -> _Plan:
        site, (buy, sell) = self._site, self._prices
        change, stored_worth, exact = _dispatch(pv_kw, site.load_kw, buy, sell, site.limits, around)
        grid = site.grid_kw(pv_kw, site.action_for(change), self._prices)
        value = dot(buy, site.load_kw - np.maximum(grid, 0)) - dot(sell, np.minimum(grid, 0))
        return _Plan(value, change, grid, stored_worth, exact)


@compiled
def _dispatch(
    pv: Floats, load: Floats, buy: Floats, sell: Floats, limits: Limits, around: Floats
) -> tuple[Floats, Floats, bool]:
    """Each step's change and worth of stored energy, and whether every step was convex."""
    count, exact = len(pv), True
    change, floor, cap = np.empty(count), np.full(count, -np.inf), np.full(count, np.inf)
    book = np.empty((2 * MOST_OFFERS * count + 2, 3))  # price, energy, step; it grows both ways
    head = tail = MOST_OFFERS * count + 1
    offered = 0.0
    price, edge = np.empty(MOST_OFFERS), np.empty(MOST_OFFERS + 1)
    for t in range(count):
        offers, convex = offers_in_step(pv[t], load[t], buy[t], sell[t], limits, price, edge)
        if not convex:
            exact = False
            if len(around):
                raise_to_convex(price, edge, offers, around[t])
            else:
                offers = lower_to_convex(price, edge, offers)
        for n in range(offers):
            # Among equal prices, holding on comes first and charging last: no idle cycling.
            head, tail, row = _make_room(book, head, tail, price[n], edge[n + 1] <= 0)
            book[row, 0], book[row, 1], book[row, 2] = price[n], edge[n + 1] - edge[n], t
        change[t], owed = edge[0], -edge[0]
        while owed > 1e-13 and head < tail:
            taken, floor[t] = min(owed, book[head, 1]), book[head, 0]
            change[int(book[head, 2])] += taken
            book[head, 1] -= taken
            owed -= taken
            head += book[head, 1] <= 0
        offered += edge[offers]
        while offered > limits.capacity + 1e-13 and head < tail:
            dropped, cap[t] = min(offered - limits.capacity, book[tail - 1, 1]), book[tail - 1, 0]
            book[tail - 1, 1] -= dropped
            tail -= book[tail - 1, 1] <= 0
            offered = offered - dropped if dropped < offered - limits.capacity else limits.capacity
    for row in range(head, tail):  # at the end, take what one is paid to take
        change[int(book[row, 2])] += book[row, 1] * (book[row, 0] < 0)
    worth, stored_worth = 0.0, np.empty(count)
    for t in range(count - 1, -1, -1):
        stored_worth[t] = worth = min(max(worth, floor[t]), cap[t])
    return change, stored_worth, exact


@compiled
def _make_room(
    book: Floats, head: int, tail: int, price: float, first: bool
) -> tuple[int, int, int]:
    """Open a row at the price's place, by moving the shorter side. Gives head, tail and the row."""
    low, high = head, tail
    while low < high:
        middle = (low + high) // 2
        if book[middle, 0] < price or (book[middle, 0] == price and not first):
            low = middle + 1
        else:
            high = middle
    if low - head < tail - low:
        for row in range(head, low):
            for column in range(3):
                book[row - 1, column] = book[row, column]
        return head - 1, tail, low - 1
    for row in range(tail, low, -1):
        for column in range(3):
            book[row, column] = book[row - 1, column]
    return head, tail + 1, low
