"""A connection as the compiled loops see it, and the flows that follow from a battery's action.

A price in these loops is the worth of one kW throughout a step: per kWh, times `Timeline.hours`.
Stored energy is in kW × steps. An action is the battery's AC power, positive when it charges.
"""

import math
from typing import NamedTuple

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.compiled import compiled
from pvaim.goals.connection import Connection
from pvaim.goals.goal import Flows

NO_LIMIT_KW = 1e30  # finite, because vectorised loops may not meet inf


class Limits(NamedTuple):
    ac_kw: float
    export_kw: float
    battery_kw: float
    capacity: float  # kW × steps
    efficiency: float  # one way
    grid_kw: float  # how much of a charge may come from the grid: all or nothing


class Prices(NamedTuple):
    buy: Floats
    sell: Floats


class Site:
    def __init__(self, connection: Connection) -> None:
        self.timeline = connection.timeline
        self.load_kw = np.array(connection.load_kw, np.float64)
        self.limits = _limits(connection)

    def prices(self, buy: Floats | float, sell: Floats | float) -> Prices:
        return Prices(buy * self.timeline.hours, sell * self.timeline.hours)

    def pv_kw(self, power_kw: Floats) -> Floats:
        return np.minimum(power_kw, self.limits.ac_kw, dtype=np.float64)

    def grid_kw(self, pv_kw: Floats, action: Floats, prices: Prices) -> Floats:
        """Import less export in each step, with PV curtailed wherever that pays."""
        limits = self.limits
        return _grid(pv_kw, action, self.load_kw, *prices, limits.export_kw, limits.grid_kw)

    def action_for(self, stored_change: Floats) -> Floats:
        efficiency = self.limits.efficiency
        change = np.where(np.abs(stored_change) < 1e-11, 0.0, stored_change)  # rounding
        return np.where(change > 0, change / efficiency, change * efficiency)

    def flows(self, pv_kw: Floats, action: Floats, prices: Prices) -> Flows:
        grid = self.grid_kw(pv_kw, action, prices)
        charge, discharge = np.maximum(action, 0), np.maximum(-action, 0)
        stored = np.cumsum(charge * self.limits.efficiency - discharge / self.limits.efficiency)
        return Flows(
            pv_kw=pv_kw,
            load_kw=self.load_kw,
            import_kw=np.maximum(grid, 0),
            export_kw=np.maximum(-grid, 0),
            curtailed_kw=np.maximum(grid - (self.load_kw + action - pv_kw), 0),
            charge_kw=charge,
            discharge_kw=discharge,
            stored_kwh=np.clip(stored, 0, self.limits.capacity) * self.timeline.step_h,
        )


def _limits(connection: Connection) -> Limits:
    ac_kw, export_kw = (
        NO_LIMIT_KW if limit is None else min(float(limit), NO_LIMIT_KW)
        for limit in (connection.ac_limit_kw, connection.export_limit_kw)
    )
    if (battery := connection.battery) is None:
        return Limits(ac_kw, export_kw, 0.0, 0.0, 1.0, 0.0)
    efficiency = math.sqrt(battery.round_trip)
    capacity = battery.kwh / connection.timeline.step_h
    kw = float(min(battery.kw, capacity / efficiency))
    return Limits(ac_kw, export_kw, kw, capacity, efficiency, kw * battery.grid_charging)


@compiled
def grid_cost(grid_kw: float, buy: float, sell: float) -> float:
    return grid_kw * (buy if grid_kw > 0 else sell)


@compiled
def cheapest_grid_kw(least: float, most: float, buy: float, sell: float) -> float:
    """Curtailing raises the draw from `least` toward `most`. A tie curtails nothing."""
    best = least
    for other in (min(max(0.0, least), most), most):
        if grid_cost(other, buy, sell) < grid_cost(best, buy, sell):
            best = other
    return best


@compiled
def _grid(
    pv: Floats,
    action: Floats,
    load: Floats,
    buy: Floats,
    sell: Floats,
    export_kw: float,
    grid_kw: float,
) -> Floats:
    grid = np.empty(len(pv))
    for t in range(len(pv)):
        least = max(load[t] + action[t] - pv[t], -export_kw)
        most = max(least, load[t] + min(action[t], grid_kw))
        grid[t] = cheapest_grid_kw(least, most, buy[t], sell[t])
    return grid
