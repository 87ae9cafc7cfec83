"""Turns the price of a purchase into a cost per year."""

import math

from pvaim.inputs.building.equipment import Offer
from pvaim.inputs.building.keys import Finance


def capital_recovery(finance: Finance) -> float:
    """The yearly payment that repays 1 over the horizon."""
    rate = finance.interest_percent / 100
    if rate < 1e-12:
        return 1 / finance.years
    return rate / -math.expm1(-finance.years * math.log1p(rate))


def yearly_share(offer: Offer, finance: Finance) -> float:
    """Of the purchase price: installed now, and bought again whenever it wears out."""
    growth = 1 + finance.interest_percent / 100
    purchases = math.ceil(finance.years / offer.lifetime_years)
    replacements = sum(growth ** (-n * offer.lifetime_years) for n in range(1, purchases))
    return capital_recovery(finance) * (offer.installation_factor + replacements)


def yearly_cost(offer: Offer, finance: Finance, size: float) -> float:
    return yearly_share(offer, finance) * (offer.fixed_cost + offer.unit_cost * size)
