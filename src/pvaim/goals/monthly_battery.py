"""The best dispatch of a battery under monthly rules, as a linear programme on HiGHS.

Rules that are not convex enter it by a convex likeness. The dispatch is always billed by the true
rules, so the value is one that the battery can reach.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pvaim.core import progress
from pvaim.core.arrays import Floats, Ints
from pvaim.goals.bill import is_convex, steps_by_period
from pvaim.goals.goal import Flows, Goal, Tangent, dot
from pvaim.goals.monthly import MonthlyGoal
from pvaim.goals.programme import Programme
from pvaim.goals.site import NO_LIMIT_KW, Site
from pvaim.inputs.tariff.tariff import Monthly, Netting, Tariff, Tiers

_WEAR = 1e-6  # of a typical price, on each kWh discharged, so that a tie leaves the battery idle
_AFTER_MINIMUM = -1  # the month of a payout


@dataclass(frozen=True, eq=False)
class _Solved:
    pv_kw: Floats
    action: Floats
    tangent: Tangent


class MonthlyBatteryGoal:
    def __init__(
        self, site: Site, tariff: Tariff, monthly: Monthly, stand_in: Goal | None = None
    ) -> None:
        self._site, self._tariff, self._monthly = site, tariff, monthly
        self._plain = MonthlyGoal(site, tariff, monthly)
        self.stand_in = stand_in or self._plain
        self.bounded = is_convex(monthly) and bool((_sell(site, tariff) == tariff.sell).all())
        self._last: _Solved | None = None

    def value(self, power_kw: Floats) -> float:
        return self._solved(power_kw).tangent.value

    def tangent(self, power_kw: Floats) -> Tangent:
        return self._solved(power_kw).tangent

    def flows(self, power_kw: Floats) -> Flows:
        solved = self._solved(power_kw)
        return self._site.flows(solved.pv_kw, solved.action, self._plain.curtail_by)

    @cached_property
    def _model(self) -> "_Model":
        return _Model(self._site, self._tariff, self._monthly)

    def _solved(self, power_kw: Floats) -> _Solved:
        pv_kw = self._site.pv_kw(power_kw)
        if self._last is not None and np.array_equal(pv_kw, self._last.pv_kw):
            return self._last
        progress.report("Dispatching the battery")
        action, slope, least_bill = self._model.solve(pv_kw)
        value = self._plain.saving(pv_kw, action)
        if self.bounded:
            tangent = Tangent(value, slope, self._plain.without_pv - least_bill)
        else:
            tangent = Tangent.at(pv_kw, value, slope)
            if (idle := self._plain.tangent(pv_kw)).value > value:
                action, tangent = np.zeros_like(pv_kw), idle
        self._last = _Solved(pv_kw, action, tangent)
        return self._last


def _sell(site: Site, tariff: Tariff) -> Floats:
    """The export price, lowered to where buying and selling at once gains nothing."""
    can_import = site.load_kw + site.limits.grid_kw > 0
    return np.where(can_import, np.minimum(tariff.sell, tariff.buy), tariff.sell)


class _Model:
    """Money is in units of a typical step's price, to suit the solver's tolerances."""

    def __init__(self, site: Site, tariff: Tariff, monthly: Monthly) -> None:
        self._site, self._monthly, self._fixed = site, monthly, tariff.fixed
        self._hours = site.timeline.hours
        prices = np.abs(tariff.buy) + np.abs(tariff.sell)
        self._unit = float((prices * self._hours).mean()) or 1.0
        self._lp = Programme()
        self._billed: list[tuple[Ints, Ints]] = []  # columns that cost money, and their months
        self._most_import = site.load_kw + site.limits.grid_kw
        priced = self._hours * (monthly.netting is None)
        self._import = self._charge(monthly.month, tariff.buy * priced, self._most_import)
        most_export = np.inf if site.limits.export_kw >= NO_LIMIT_KW else site.limits.export_kw
        self._export = self._charge(monthly.month, -_sell(site, tariff) * priced, most_export)
        self._add_battery()
        if monthly.netting:
            self._add_netting(monthly.netting)
        else:
            self._add_tiers(monthly.buy_tiers, 1, self._import, monthly.month, self._hours)
            self._add_tiers(monthly.sell_tiers, -1, self._export, monthly.month, self._hours)
        self._add_peaks()
        self._add_minimums()
        wear = np.zeros_like(self._lp.cost)
        wear[self._discharge] = _WEAR
        self._lp.finish(wear)

    def solve(self, pv_kw: Floats) -> tuple[Floats, Floats, float]:
        """The actions, and a slope and amount such that every bill >= amount - slope @ power."""
        lp, limits = self._lp, self._site.limits
        x, duals = lp.solve(self._used, pv_kw)
        stored = np.clip(x[self._stored], 0, limits.capacity)
        action = self._site.action_for(np.diff(stored, prepend=0))  # never both ways in one step
        savings = lp.savings(duals)
        endless = np.isinf(lp.most)
        most = np.where(endless, 0, lp.most)
        clipped = pv_kw >= limits.ac_kw
        most[self._used] = np.where(clipped, pv_kw, 0)
        # A column without a bound saves only by the solver's tolerance. None needs to be above
        # all the power that can flow, which turns that crumb into part of the plane.
        crumb = savings[endless].sum() * max(1.0, self._hours.max())
        slope = np.where(clipped, 0, savings[self._used] + crumb)
        flowing = (self._most_import + limits.battery_kw + most[self._used]).sum()
        least = dot(duals, lp.target) - dot(savings, most) - crumb * flowing
        return action, slope * self._unit, float(least) * self._unit + self._fixed

    def _charge(self, month: Ints, price: Floats, most: ArrayLike = np.inf) -> Ints:
        columns = self._lp.columns(len(month), price / self._unit, most)
        self._billed.append((columns, month))
        return columns

    def _add_battery(self) -> None:
        """Charging from PV alone needs no row: it is the same as importing at most the load."""
        lp, limits, load_kw = self._lp, self._site.limits, self._site.load_kw
        count = len(load_kw)
        self._used = lp.columns(count, most=0.0)
        self._stored = lp.columns(count, most=limits.capacity)
        charge = lp.columns(count, most=limits.battery_kw)
        most_discharge = np.minimum(limits.battery_kw, load_kw + limits.export_kw)
        self._discharge = lp.columns(count, most=most_discharge)
        balance = lp.rows(count, load_kw, equal=True)
        lp.put(balance, [self._used, self._import, self._discharge], 1.0)
        lp.put(balance, [self._export, charge], -1.0)
        store = lp.rows(count, equal=True)
        lp.put(store, self._stored, 1.0)
        lp.put(store[1:], self._stored[:-1], -1.0)
        lp.put(store, charge, -limits.efficiency)
        lp.put(store, self._discharge, 1 / limits.efficiency)

    def _add_tiers(
        self, tiers: Tiers, sign: int, columns: Ints, month: Ints, kwh: Floats | float
    ) -> None:
        """Each month's tiers, averaged over its periods. One that lowers the cost is left out."""
        steps = steps_by_period(self._monthly)[:, :, None]
        months = np.arange(len(steps))
        weight = steps * (tiers.rise != 0)
        start = (tiers.start * weight).sum(axis=1) / np.maximum(weight.sum(axis=1), 1)
        rise = np.maximum(sign * (tiers.rise * steps).sum(axis=1) / steps.sum(axis=1), 0)
        for tier in np.flatnonzero(rise.any(axis=0)):
            rows = self._lp.rows(len(months), -start[:, tier])
            self._lp.put(rows, self._charge(months, rise[:, tier]), 1.0)
            self._lp.put(rows[month], columns, -kwh)

    def _add_netting(self, netting: Netting) -> None:
        lp, monthly = self._lp, self._monthly
        months, periods = netting.carry_to.shape
        month = np.repeat(np.arange(months), periods)
        bucket = monthly.month * periods + monthly.period
        most_use = np.bincount(bucket, self._most_import * self._hours, months * periods)
        use = self._charge(month, np.tile(netting.price, months), most_use)
        # A surplus that gains worth as it is carried pays the gain back, or it would be bought.
        carry_cost = np.maximum(netting.price[netting.carry_to] - netting.price, 0)
        carry_cost[-1] = -np.clip(netting.surplus_price, 0, np.maximum(netting.price, 0))
        carried = self._charge(np.full_like(month, _AFTER_MINIMUM), carry_cost.ravel())
        rows = lp.rows(months * periods, equal=True)
        lp.put(rows, use, 1.0)
        lp.put(rows, carried, -1.0)
        target = ((month + 1) * periods + netting.carry_to.ravel())[:-periods]
        lp.put(rows[target], carried[:-periods], 1.0)
        lp.put(rows[bucket], self._import, -self._hours)
        lp.put(rows[bucket], self._export, self._hours)
        self._add_tiers(monthly.buy_tiers, 1, use, month, 1.0)

    def _add_peaks(self) -> None:
        """A tier that lowers the price counts from zero if the load's own peak reaches it."""
        lp, peaks = self._lp, self._monthly.peaks
        if not len(peaks.month):
            return
        start, rise = peaks.tiers.start, peaks.tiers.rise
        load_peak = np.maximum.reduceat(self._site.load_kw[peaks.steps], peaks.first[:-1])
        falls = np.minimum(rise[:, 1:], 0) * (load_peak[:, None] > start[:, 1:])
        peak = self._charge(peaks.month, np.maximum(rise[:, 0] + falls.sum(axis=1), 0))
        rows = lp.rows(len(peaks.steps))
        lp.put(rows, np.repeat(peak, np.diff(peaks.first)), 1.0)
        lp.put(rows, self._import[peaks.steps], -1.0)
        for tier in range(1, start.shape[1]):
            rows = lp.rows(len(peak), -start[:, tier])
            lp.put(rows, self._charge(peaks.month, np.maximum(rise[:, tier], 0)), 1.0)
            lp.put(rows, peak, -1.0)

    def _add_minimums(self) -> None:
        """A top-up lifts each month's charges, and then their sum, to the minimum."""
        monthly = self._monthly
        if np.isfinite(monthly.minimum).all():
            self._top_up(monthly.minimum, by_month=True)
        if np.isfinite(monthly.minimum_total):
            self._top_up(np.array([monthly.minimum_total]), by_month=False)

    def _top_up(self, minimum: Floats, by_month: bool) -> None:
        lp = self._lp
        columns, month = (np.concatenate(part) for part in zip(*self._billed, strict=True))
        counted = (month != _AFTER_MINIMUM) & (lp.cost[columns] != 0)
        columns, month = columns[counted], month[counted]
        rows = lp.rows(len(minimum), minimum / self._unit)
        lp.put(rows[month * by_month], columns, lp.cost[columns])
        lp.put(rows, self._charge(np.arange(len(minimum)), np.full(len(minimum), self._unit)), 1.0)
