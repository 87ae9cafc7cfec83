"""A tariff laid onto a timeline: arrays that a bill is computed from."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from pvaim.core.arrays import Floats, Ints
from pvaim.inputs.timeline import Timeline

Metering = Literal["net-billing", "net-metering", "buy-all-sell-all"]


@dataclass(frozen=True, eq=False)
class Tiers:
    """Past `start` the price changes by `rise`. The last axis counts the tiers."""

    start: Floats
    rise: Floats  # 0 where a rate has fewer tiers than the others


@dataclass(frozen=True, eq=False)
class Peaks:
    """Demand charges, each on the highest import among its steps."""

    steps: Ints  # those of charge n are steps[first[n] : first[n + 1]]
    first: Ints
    month: Ints
    tiers: Tiers  # by charge; kW, and money per kW; the first tier starts at 0


@dataclass(frozen=True, eq=False)
class Netting:
    """Net metering: a month's surplus in a period is set against the next month's use."""

    price: Floats  # by period
    carry_to: Ints  # by month and period: the period of the next month that gets the surplus
    surplus_price: float  # for each kWh that is left after the last month


@dataclass(frozen=True, eq=False)
class Monthly:
    """The rules under which a step's price depends on other steps."""

    month: Ints  # of each step, counted from 0 in the order of billing
    period: Ints  # of each step
    buy_tiers: Tiers  # by month and period; on the month's kWh of all periods
    sell_tiers: Tiers
    peaks: Peaks
    netting: Netting | None
    minimum: Floats  # by month, less the fixed charge; -inf where there is none
    minimum_total: float  # likewise, for all months together


@dataclass(frozen=True, eq=False)
class Tariff:
    """Money is per mean year, or per record if that is shorter, as in `Timeline.hours`."""

    timeline: Timeline
    buy: Floats  # per kWh in each step, in the first tier
    sell: Floats  # equal to `buy` under net metering
    fixed: float = 0.0
    monthly: Monthly | None = None
    sells_all: bool = False  # the panels have a meter of their own

    @classmethod
    def of_prices(cls, timeline: Timeline, buy: Floats, sell: Floats) -> "Tariff":
        return cls(timeline, per_step(buy, timeline), per_step(sell, timeline))


def per_step(prices: Floats, timeline: Timeline) -> Floats:
    return np.array(np.broadcast_to(prices, timeline.count), np.float64)
