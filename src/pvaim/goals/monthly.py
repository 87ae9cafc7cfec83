"""The bill without a battery, under tiers, net metering, demand charges or a minimum."""

from collections.abc import Callable

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.goals.bill import bill, is_convex, monthly_bill
from pvaim.goals.direct import chords, nearly_concave, useful_kw, worth
from pvaim.goals.goal import Flows, Tangent, dot
from pvaim.goals.site import Prices, Site
from pvaim.inputs.tariff.tariff import Monthly, Tariff


class MonthlyGoal:
    stand_in = None

    def __init__(self, site: Site, tariff: Tariff, monthly: Monthly) -> None:
        self._site, self._tariff, self._monthly = site, tariff, monthly
        self._useful_kw = useful_kw(site)
        self._idle = np.zeros_like(site.load_kw)
        self.without_pv = bill(tariff, site.load_kw, self._idle)
        # PV is never switched off to import more, which could raise a peak or a tier.
        self.curtail_by = site.prices(np.maximum(tariff.buy, 0), tariff.sell)
        prices = site.prices(tariff.buy, tariff.sell)
        self.bounded = is_convex(monthly) and nearly_concave(site, prices)
        self._needs_chords = self.bounded and chords(site, prices) is not prices

    def value(self, power_kw: Floats) -> float:
        return self.saving(self._site.pv_kw(power_kw), self._idle)

    def saving(self, pv_kw: Floats, action: Floats) -> float:
        return self._settled(pv_kw, action)[0]

    def tangent(self, power_kw: Floats) -> Tangent:
        site = self._site
        value, margins, import_kw, export_kw = self._settled(site.pv_kw(power_kw), self._idle)
        prices = margins()
        # The bill is at least its linear part, whose saving is bounded as for any fixed prices.
        linear = dot(prices.buy, site.load_kw - import_kw) + dot(prices.sell, export_kw)
        prices = chords(site, prices) if self._needs_chords else prices
        plane = worth(power_kw, site.load_kw, self._useful_kw, prices)
        return Tangent(value, plane.slope, plane.intercept + value - linear)

    def flows(self, power_kw: Floats) -> Flows:
        return self._site.flows(self._site.pv_kw(power_kw), self._idle, self.curtail_by)

    def _settled(
        self, pv_kw: Floats, action: Floats
    ) -> tuple[float, Callable[[], Prices], Floats, Floats]:
        grid = self._site.grid_kw(pv_kw, action, self.curtail_by)
        import_kw = np.maximum(grid, 0)
        export_kw = import_kw - grid
        amount, margins = monthly_bill(self._tariff, self._monthly, import_kw, export_kw)
        return self.without_pv - amount, margins, import_kw, export_kw
