"""Net metering's monthly charges and marginal prices, by the rules of SAM's Utilityrate5."""

import numpy as np

from pvaim.core.arrays import Floats, Ints
from pvaim.core.compiled import compiled


@compiled
def net_charges(
    grid_kw: Floats,
    hours: Floats,
    month: Ints,
    period: Ints,
    price: Floats,
    carry_to: Ints,
    start: Floats,
    rise: Floats,
) -> tuple[Floats, Floats, Floats, Floats]:
    """Each month's charge; by month and period the marginal price and the surplus; and the
    surplus of all periods together that is unspent after each month."""
    months, periods, tiers = start.shape
    net, credit = np.zeros((months, periods)), np.zeros((months + 1, periods))
    for t in range(len(grid_kw)):
        net[month[t], period[t]] += grid_kw[t] * hours[t]
    charges, unspent = np.zeros(months), np.zeros(months)
    marginal, surplus = np.zeros((months, periods)), np.zeros((months, periods))
    use, left = np.zeros(periods), 0.0
    for m in range(months):
        total = shared = 0.0
        for p in range(periods):
            left -= net[m, p]
            use[p] = max(net[m, p] - credit[m, p], 0.0)
            surplus[m, p] = max(credit[m, p] - net[m, p], 0.0)
            credit[m + 1, carry_to[m, p]] += surplus[m, p]
            total += use[p]
        unspent[m] = left = max(left, 0.0)
        for p in range(periods):  # each period has its share of every tier
            marginal[m, p] = price[p]
            for k in range(tiers):
                if total > start[m, p, k]:
                    marginal[m, p] += rise[m, p, k] * (1 - start[m, p, k] / total)
                    shared += use[p] * rise[m, p, k] * start[m, p, k] / (total * total)
            charges[m] += use[p] * marginal[m, p]
        for p in range(periods):
            marginal[m, p] += shared
    return charges, marginal, surplus, unspent


@compiled
def net_margins(
    marginal: Floats,
    surplus: Floats,
    unspent: Floats,
    carry_to: Ints,
    surplus_price: float,
    hours: Floats,
    month: Ints,
    period: Ints,
) -> Floats:
    """What one more kW in each step adds. In a month of surplus, it is missed in a later one."""
    months, periods = marginal.shape
    worth, paid_out = np.zeros((months + 1, periods)), np.zeros(months)
    for m in range(months - 1, -1, -1):
        surplus_price = surplus_price if unspent[m] > 0 else 0.0
        paid_out[m] = surplus_price
        for p in range(periods):
            worth[m, p] = worth[m + 1, carry_to[m, p]] if surplus[m, p] > 0 else marginal[m, p]
    price = np.empty(len(hours))
    for t in range(len(hours)):
        price[t] = (worth[month[t], period[t]] + paid_out[month[t]]) * hours[t]
    return price
