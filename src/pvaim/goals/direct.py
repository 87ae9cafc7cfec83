"""The goal without a battery, where each step has prices of its own."""

import numpy as np

from pvaim.core.arrays import Floats, Mask
from pvaim.core.compiled import vectorised
from pvaim.goals.goal import Flows, Tangent
from pvaim.goals.site import Prices, Site

# Steps that pay more for export than import are bounded by a chord, which also blurs the slope.
# That is worth a ceiling while the chords can add at most this share of the daytime load's cost.
_MOST_RELAXED = 0.02
_DAYTIME = range(6, 20)  # hours on the wall clock


class DirectGoal:
    stand_in = None

    def __init__(self, site: Site, prices: Prices, curtail_by: Prices | None = None) -> None:
        self._site = site
        self._prices = prices
        self._curtail_by = curtail_by or prices
        self._useful_kw = useful_kw(site)
        self.bounded = nearly_concave(site, prices)
        self._chords = chords(site, prices) if self.bounded else prices

    def value(self, power_kw: Floats) -> float:
        return self._worth(power_kw, self._prices).value

    def tangent(self, power_kw: Floats) -> Tangent:
        plane = self._worth(power_kw, self._chords)
        if self._chords is self._prices:
            return plane
        return Tangent(self.value(power_kw), plane.slope, plane.intercept)

    def flows(self, power_kw: Floats) -> Flows:
        pv_kw = self._site.pv_kw(power_kw)
        return self._site.flows(pv_kw, np.zeros_like(pv_kw), self._curtail_by)

    def _worth(self, power_kw: Floats, prices: Prices) -> Tangent:
        return worth(power_kw, self._site.load_kw, self._useful_kw, prices)


def worth(power_kw: Floats, load_kw: Floats, useful_kw: Floats, prices: Prices) -> Tangent:
    """What the power saves and earns at these prices."""
    power = np.ascontiguousarray(power_kw, np.float64)
    slope = np.empty_like(load_kw)
    value, intercept = _worth(power, load_kw, useful_kw, *prices, slope)
    return Tangent(value, slope, intercept)


def useful_kw(site: Site) -> Floats:
    """The power past which all is clipped or curtailed."""
    return np.minimum(site.limits.ac_kw, site.load_kw + site.limits.export_kw)


def nearly_concave(site: Site, prices: Prices) -> bool:
    bent = _bent(site, prices)
    if not bent.any():
        return True
    daytime = np.isin(site.timeline.local.hour, _DAYTIME)
    gap = (prices.sell - prices.buy) * (site.load_kw + site.limits.grid_kw)
    cost = np.abs(prices.buy) * site.load_kw
    return bool(gap[bent & daytime].sum() <= _MOST_RELAXED * cost[daytime].sum())


def chords(site: Site, prices: Prices) -> Prices:
    """Prices under which the worth is concave and never lower; the same ones if it is already."""
    bent = np.flatnonzero(_bent(site, prices))
    if not bent.size:
        return prices
    buy, sell = prices.buy.copy(), prices.sell.copy()
    useful = useful_kw(site)[bent]
    used = np.minimum(site.load_kw[bent], useful) / np.maximum(useful, 1e-300)
    buy[bent] = sell[bent] = np.maximum(used * buy[bent] + (1 - used) * sell[bent], 0)
    return Prices(buy, sell)


def _bent(site: Site, prices: Prices) -> Mask:
    can_import = site.load_kw + site.limits.grid_kw > 0
    return (prices.sell > np.maximum(prices.buy, 0)) & can_import & (site.limits.export_kw > 0)


@vectorised
def _worth(
    power: Floats, load: Floats, useful: Floats, buy: Floats, sell: Floats, slope: Floats
) -> tuple[float, float]:
    value = intercept = 0.0
    for t in range(len(load)):
        kw, saves, earns = min(power[t], useful[t]), buy[t], max(sell[t], 0.0)
        used = min(kw, load[t])
        gain = saves * used + earns * (kw - used)
        price = saves if kw < load[t] else earns
        switched_off = gain < 0  # the grid pays for the load
        price = 0.0 if switched_off | (power[t] >= useful[t]) else max(price, 0.0)
        gain = max(gain, 0.0)
        slope[t] = price
        value += gain
        intercept += gain - price * power[t]
    return value, intercept
