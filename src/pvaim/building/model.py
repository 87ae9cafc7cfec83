"""A model under construction: the balances and accounts that each piece of equipment joins."""

from dataclasses import dataclass, field

import numpy as np

from pvaim.building.case import Case
from pvaim.building.costs import yearly_share
from pvaim.building.layouts import Layout
from pvaim.building.linear import ZERO, Linear, Number, Program
from pvaim.building.radiators import Band
from pvaim.core.arrays import Ints
from pvaim.inputs.building.equipment import Offer

_REFERENCE_KW = 16.0  # design load with hot water, up to which the default size limits hold
_SHORTFALL_PRICES = 1000.0  # a kWh that is missed costs as much as this many that are bought


@dataclass(frozen=True, eq=False)
class Purchase:
    bought: Linear  # 0 or 1
    size: Linear
    largest: float = 0.0


NOTHING = Purchase(ZERO, ZERO)


@dataclass(frozen=True, eq=False)
class Stream:
    """Heat given to the heating circuit, or taken from it."""

    kw: Linear
    band: Band


@dataclass(frozen=True, eq=False)
class Face:
    roof: int
    layouts: list[Layout]
    kwp: Linear  # per layout
    spare: int | None = None  # a column for trying layouts that are not on the list


@dataclass(eq=False)
class Model:
    case: Case
    program: Program = field(default_factory=Program)
    purchases: dict[str, Purchase] = field(default_factory=dict)
    flows: dict[str, Linear] = field(default_factory=dict)
    stores: list[str] = field(default_factory=list)
    # Per step, in kW
    electricity: Linear = ZERO  # supply less use, without the grid and the household
    sources: list[Stream] = field(default_factory=list)
    sinks: list[Stream] = field(default_factory=list)
    warm_water: Linear = ZERO  # heat for the tap that stops short of its temperature
    hot_water: Linear = ZERO
    # Per year
    capex: Linear = ZERO
    opex: Linear = ZERO
    gwp_kg: Linear = ZERO
    penalty: Linear = ZERO  # steers the plan, and is never reported as a cost
    shortfall: Linear = ZERO  # kWh by which a soft case misses its demands and limits
    # The panels
    faces: list[Face] = field(default_factory=list)
    pv_rows: Ints = field(default_factory=lambda: np.empty(0, dtype=int))  # per step, then size

    def flow(self, name: str | None = None, upper: Number = np.inf) -> Linear:
        """A variable for each step, kept in the plan if it has a name."""
        variables = self.program.variables(len(self.case.hours), upper)
        if name:
            self.flows[name] = variables
        return variables

    def yearly(self, per_step: Linear) -> Linear:
        return (per_step * self.case.hours.weight).sums()

    def buy(self, name: str, largest: float, needed: float = 0.0) -> Purchase | None:
        """Offer the equipment of a table in the file; None if it cannot be had.

        `largest` holds unless the file sets its own limit.
        """
        offer: Offer = getattr(self.case.file, name).offer
        if built := self.case.built:
            if name not in built.sizes:
                return None
            purchase = Purchase(Linear.of(1.0), Linear.of(built.sizes[name]))
        elif offer.allowed:
            smallest = max(offer.smallest, needed)
            largest = max(largest, smallest) if offer.largest is None else offer.largest
            purchase = Purchase(self.program.switch(), self.program.variables(1, largest), largest)
            self.program.at_most(smallest * purchase.bought, purchase.size)
            self.program.at_most(purchase.size, largest * purchase.bought)
        else:
            return None
        price = offer.fixed_cost * purchase.bought + offer.unit_cost * purchase.size
        self.capex += yearly_share(offer, self.case.file.finance) * price
        self.gwp_kg += offer.unit_kg / offer.lifetime_years * purchase.size
        self.purchases[name] = purchase
        return purchase

    def purchase(self, name: str) -> Purchase:
        return self.purchases.get(name, NOTHING)

    def only_with(self, name: str, other: str) -> None:
        """Whoever buys the first also buys the second."""
        if not self.case.built:
            self.program.at_most(self.purchase(name).bought, self.purchase(other).bought)

    @property
    def heat_scale(self) -> float:
        """How many times the default size limits of heating equipment are stretched."""
        peak_kw = self.case.radiators.design_kw + max(self.case.file.building.water_kw)
        return max(1.0, peak_kw / _REFERENCE_KW)

    def store(self, name: str, level: Linear, kept: Number, added: Linear) -> None:
        """Each step hands on the share `kept` of its level, and what it `added`."""
        following = self.case.hours.following
        self.flows[name] = level
        self.stores.append(name)
        self.program.equal((level[following] - kept * level - added)[following >= 0])
        if self.case.start:
            self.program.equal(level[:1], self.case.start[name])

    def slack(self, name: str, allowed: bool, even: bool = False) -> Linear:
        """What a soft case may miss in each step, in kW: the same in all of them, if `even`."""
        if not allowed:
            return ZERO
        missed, hours = self.flow(name), self.case.hours
        if even:
            self.program.equal(missed, self.program.variables())
        kwh = (missed * np.maximum(hours.weight, 1)).sums()
        self.shortfall += kwh
        self.penalty += _SHORTFALL_PRICES * max(float(np.abs(hours.buy).mean()), 0.1) * kwh
        return missed
