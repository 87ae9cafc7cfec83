"""What a change of the battery's stored energy costs in one step, as a row of offers."""

from pvaim.core.arrays import Floats
from pvaim.core.compiled import compiled
from pvaim.goals.site import Limits, cheapest_grid_kw

MOST_OFFERS = 5


@compiled
def offers_in_step(
    pv: float, load: float, buy: float, sell: float, limits: Limits, price: Floats, edge: Floats
) -> tuple[int, bool]:
    """From edge[n] to edge[n + 1], a change of stored energy costs price[n] per unit."""
    action = -min(limits.battery_kw, load + limits.export_kw)
    most = min(limits.battery_kw, pv + limits.grid_kw)
    edge[0] = action / limits.efficiency
    offers, convex = 0, True
    while action < most:
        end = most
        for bend in (-load, 0.0, pv - load, pv - load - limits.export_kw):
            if action < bend < end:
                end = bend
        middle = (action + end) / 2
        uncurtailed, unlit = load + middle - pv, load + min(middle, limits.grid_kw)
        grid = cheapest_grid_kw(max(uncurtailed, -limits.export_kw), unlit, buy, sell)
        moves_grid = grid == uncurtailed or (grid == unlit and middle < limits.grid_kw)
        through = limits.efficiency if end > 0 else 1 / limits.efficiency
        cost = (buy if grid > 0 else sell) / through if moves_grid else 0.0
        if end - action > 1e-12:  # a sliver's price is rounding; the next offer takes it in
            convex &= offers == 0 or cost >= price[offers - 1]
            price[offers], edge[offers + 1] = cost, end * through
            offers += 1
        action = end
    return offers, convex


@compiled
def lower_to_convex(price: Floats, edge: Floats, offers: int) -> int:
    """Pool every offer with those before it that are dearer."""
    kept = 0
    for n in range(offers):
        price[kept], edge[kept + 1] = price[n], edge[n + 1]
        while kept and price[kept - 1] > price[kept]:
            share = (edge[kept + 1] - edge[kept]) / (edge[kept + 1] - edge[kept - 1])
            price[kept - 1] += share * (price[kept] - price[kept - 1])
            edge[kept] = edge[kept + 1]
            kept -= 1
        kept += 1
    return kept


@compiled
def raise_to_convex(price: Floats, edge: Floats, offers: int, around: float) -> None:
    """Keep the cost true at `around`, and never understate it elsewhere."""
    anchor = 0
    while anchor < offers - 1 and edge[anchor + 1] <= around:
        anchor += 1
    for n in range(anchor + 1, offers):
        price[n] = max(price[n], price[n - 1])
    for n in range(anchor - 1, -1, -1):
        price[n] = min(price[n], price[n + 1])
