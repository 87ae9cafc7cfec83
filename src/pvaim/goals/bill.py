"""The bill for given imports and exports, and what one more kW in each step would add to it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats, Ints
from pvaim.core.compiled import compiled
from pvaim.goals.net_metering import net_charges, net_margins
from pvaim.goals.site import Prices
from pvaim.inputs.tariff.tariff import Monthly, Netting, Tariff, Tiers


@dataclass(frozen=True, eq=False)
class _Energy:
    charges: Floats  # by month
    payout: float  # made after the minimum charges
    margins: Callable[[Floats], Prices]  # given how much each month's charges count: 1 or 0


def bill(tariff: Tariff, import_kw: Floats, export_kw: Floats) -> float:
    hours = tariff.timeline.hours
    if tariff.sells_all:
        earned = float((tariff.sell * hours) @ export_kw)
        return _one_meter(tariff, import_kw, np.zeros_like(hours)) - earned
    return _one_meter(tariff, import_kw, export_kw)


def _one_meter(tariff: Tariff, import_kw: Floats, export_kw: Floats) -> float:
    if tariff.monthly:
        drawn, fed = np.array(import_kw, np.float64), np.array(export_kw, np.float64)
        return monthly_bill(tariff, tariff.monthly, drawn, fed)[0]
    net = tariff.buy * import_kw - tariff.sell * export_kw
    return tariff.fixed + float(tariff.timeline.hours @ net)


def monthly_bill(
    tariff: Tariff, monthly: Monthly, import_kw: Floats, export_kw: Floats
) -> tuple[float, Callable[[], Prices]]:
    """The bill, and a function that gives its marginal prices."""
    if monthly.netting:
        energy = _net_metered(
            monthly, monthly.netting, tariff.timeline.hours, import_kw - export_kw
        )
    else:
        energy = _net_billed(tariff, monthly, import_kw, export_kw)
    peaks = monthly.peaks
    charges = energy.charges.copy()
    peak_step, peak_price = _add_demand(
        charges,
        import_kw,
        peaks.steps,
        peaks.first,
        peaks.month,
        peaks.tiers.start,
        peaks.tiers.rise,
    )
    total = float(np.maximum(charges, monthly.minimum).sum())

    def margins() -> Prices:
        counts = (charges >= monthly.minimum) * float(total >= monthly.minimum_total)
        prices = energy.margins(counts)
        np.add.at(prices.buy, peak_step, peak_price * counts[peaks.month])
        return prices

    return tariff.fixed + max(total, monthly.minimum_total) - energy.payout, margins


def is_convex(monthly: Monthly) -> bool:
    """Whether no imports and exports cost less than the marginal prices at any others foretell."""
    if (monthly.peaks.tiers.rise < 0).any():
        return False
    if monthly.netting:
        return not monthly.buy_tiers.rise.any() and _netting_is_convex(monthly, monthly.netting)
    rising = (monthly.buy_tiers.rise >= 0).all() and (monthly.sell_tiers.rise <= 0).all()
    return bool(rising) and all(_alike(monthly, t) for t in (monthly.buy_tiers, monthly.sell_tiers))


def steps_by_period(monthly: Monthly) -> Ints:
    """How many steps each month has in each period."""
    steps = np.zeros(monthly.buy_tiers.start.shape[:2], np.int64)
    np.add.at(steps, (monthly.month, monthly.period), 1)
    return steps


def _alike(monthly: Monthly, tiers: Tiers) -> bool:
    """Whether the periods of each month share their tiers, so that only its total matters."""
    return all(
        np.allclose(table[month, used], table[month, used][0], rtol=1e-12, atol=0)
        for month, used in enumerate(steps_by_period(monthly) > 0)
        for table in (tiers.start, tiers.rise)
    )


def _netting_is_convex(monthly: Monthly, netting: Netting) -> bool:
    """A surplus must be used at the first chance. That is best if its worth never grows."""
    used = steps_by_period(monthly) > 0
    price = netting.price
    for month, targets in enumerate(netting.carry_to[:-1]):
        if (price[targets] > price)[used[month]].any():
            return False
        used[month + 1, targets[used[month]]] = True
    if netting.surplus_price and (used.sum(axis=1) > 1).any():
        return False
    if monthly.minimum_total > -np.inf and netting.surplus_price:
        return False
    has_minimum = (monthly.minimum > -np.inf).any()  # a credit can be lost under it
    return not has_minimum and bool(0 <= netting.surplus_price <= price[used.any(axis=0)].min())


def _net_billed(tariff: Tariff, monthly: Monthly, import_kw: Floats, export_kw: Floats) -> _Energy:
    when = (tariff.timeline.hours, monthly.month, monthly.period)
    bought, sold = monthly.buy_tiers, monthly.sell_tiers
    cost, buy = _tiered(import_kw, tariff.buy, *when, bought.start, bought.rise)
    credit, sell = _tiered(export_kw, tariff.sell, *when, sold.start, sold.rise)

    def margins(counts: Floats) -> Prices:
        counted = 1.0 if counts.all() else counts[monthly.month]
        return Prices(buy * counted, sell * counted)

    return _Energy(cost - credit, 0.0, margins)


def _net_metered(monthly: Monthly, netting: Netting, hours: Floats, grid_kw: Floats) -> _Energy:
    tiers = monthly.buy_tiers
    charges, marginal, surplus, unspent = net_charges(
        grid_kw, hours, monthly.month, monthly.period,
        netting.price, netting.carry_to, tiers.start, tiers.rise,
    )  # fmt: skip

    def margins(counts: Floats) -> Prices:
        price = net_margins(
            marginal * counts[:, None], surplus, unspent, netting.carry_to, netting.surplus_price,
            hours, monthly.month, monthly.period,
        )  # fmt: skip
        return Prices(price, price.copy())

    return _Energy(charges, netting.surplus_price * unspent[-1], margins)


@compiled
def _tiered(
    kw: Floats, price: Floats, hours: Floats, month: Ints, period: Ints, start: Floats, rise: Floats
) -> tuple[Floats, Floats]:
    """Each month's cost and each step's marginal price. A kWh's tier is set by those before it."""
    months, _, tiers = start.shape
    cost, so_far, margin = np.zeros(months), np.zeros(months), np.empty(len(kw))
    pushed = np.zeros(months)  # what one kWh more, earlier in the month, adds by moving the tiers
    for t in range(len(kw)):
        m, p = month[t], period[t]
        before, kwh, here = so_far[m], kw[t] * hours[t], price[t]
        amount = kwh * here
        for k in range(tiers):
            if before >= start[m, p, k]:
                amount += rise[m, p, k] * kwh
                here += rise[m, p, k]
            elif before + kwh >= start[m, p, k]:
                amount += rise[m, p, k] * (before + kwh - start[m, p, k])
                here += rise[m, p, k]
                pushed[m] += rise[m, p, k]
        cost[m] += amount
        so_far[m] = before + kwh
        margin[t] = here - pushed[m]
    for t in range(len(kw)):
        margin[t] = (margin[t] + pushed[month[t]]) * hours[t]
    return cost, margin


@compiled
def _add_demand(
    charges: Floats, kw: Floats, steps: Ints, first: Ints, month: Ints, start: Floats, rise: Floats
) -> tuple[Ints, Floats]:
    """Add the demand charges. Gives the step that sets each, and its marginal price."""
    peak_step, price = np.empty(len(month), np.int64), np.zeros(len(month))
    for n in range(len(month)):
        peak = -1.0
        for step in steps[first[n] : first[n + 1]]:
            if kw[step] > peak:
                peak, peak_step[n] = kw[step], step
        for k in range(start.shape[1]):
            if peak >= start[n, k]:
                charges[month[n]] += rise[n, k] * (peak - start[n, k])
                price[n] += rise[n, k]
    return peak_step, price
