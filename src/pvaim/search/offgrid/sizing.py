"""The cheapest sizes of given orientations and a battery that carry a load with no grid.

Unmet load is convex in the sizes, so each run that falls short gives a plane under it. A small
linear programme over those planes proposes the next sizes, until a run serves the load. The planes
hold for every orientation, so they are kept from one set of orientations to the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from pvaim.core import progress
from pvaim.core.arrays import Floats
from pvaim.core.compiled import vectorised
from pvaim.core.errors import InputError
from pvaim.core.highs import new_highs, reaches_optimum
from pvaim.physics.panels import Panels
from pvaim.search.offgrid.island import Bound, Island
from pvaim.search.problem import Group

Facing = tuple[float, float]  # tilt and azimuth

_SPARE = 1e-4  # added to the programme's sizes, which approach the answer from below
_HOPELESS = 1e3  # a kWh that takes this many kWp, or kWh of battery, to serve cannot be served
_CHEAPEST_BATTERY = 1e-6  # per kWh, in kWp of panels: of free batteries, the smallest is chosen
_KEPT_BOUNDS = 40
_MOST_RUNS = 2000


@dataclass(frozen=True)
class Terms:
    """What parts cost, and the limits that a system must keep."""

    pv_cost: float  # per kWp
    battery_cost: float  # per kWh
    unmet_kwh: float  # over the record
    max_kwp: float = np.inf
    max_battery_kwh: float = np.inf

    @property
    def price_ratio(self) -> float:
        return max(self.battery_cost / self.pv_cost, _CHEAPEST_BATTERY)


@dataclass(frozen=True, eq=False)
class Sizes:
    groups: tuple[Group, ...]  # one for each orientation offered, perhaps of no size
    battery_kwh: float
    unmet_kwh: float
    serves: bool
    score: float  # its cost in kWp of panels, with a fine for not serving
    proof: Bound  # the planes that hold it up, weighted by their duals
    proof_kwh: float  # those duals' sum times the load that may go unmet

    @property
    def used(self) -> list[Group]:
        return [group for group in self.groups if group.kwp > 0]


@dataclass(eq=False)
class Sizer:
    panels: Panels
    island: Island
    terms: Terms
    _bounds: list[Bound] = field(default_factory=list)

    def cheapest(self, facings: Sequence[Facing]) -> Sizes:
        progress.report("Sizing panels and battery")
        power = np.empty((len(facings), len(self.island.load_kw)), np.float32)
        for row, facing in zip(power, facings, strict=True):
            row[:] = self.panels.power(*facing)
        master = _Master(power, self.terms, float(self.island.load_kw.mean()))
        for bound in self._bounds:
            master.add(bound)
        for _ in range(_MOST_RUNS):
            kwp, battery_kwh, excess_kwh = master.solve()
            run = self.island.run(_together(power, kwp), battery_kwh)
            if run.unmet_kwh <= self.terms.unmet_kwh + excess_kwh * (1 + _SPARE):
                break
            self._bounds.append(run.bound())
            master.add(self._bounds[-1])
        groups = tuple(Group(*f, float(size)) for f, size in zip(facings, kwp, strict=True))
        serves, duals = run.unmet_kwh <= self.terms.unmet_kwh, master.duals
        proof, allowance = self._weighted(duals), float(duals.sum()) * self.terms.unmet_kwh
        self._forget(duals)
        return Sizes(groups, battery_kwh, run.unmet_kwh, serves, master.score, proof, allowance)

    def _weighted(self, duals: Floats) -> Bound:
        held = [(y, bound) for y, bound in zip(duals, self._bounds, strict=True) if y > 0]
        return Bound(
            sum(y * bound.kwh for y, bound in held),
            sum((y * bound.pv_hours for y, bound in held), np.zeros_like(self.island.load_kw)),
            sum(y * bound.per_battery_kwh for y, bound in held),
        )

    def _forget(self, duals: Floats) -> None:
        """Keep the planes that held the last answers up, and then the newest."""
        kept = max(_KEPT_BOUNDS, 2 * int(np.count_nonzero(duals)))
        self._bounds = [self._bounds[i] for i in np.argsort(duals > 0, kind="stable")[-kept:]]


class _Master:
    """Its columns are each orientation's kWp, the battery's kWh and the unmet kWh past the limit.
    All are per kW of mean load, so that the solver's tolerances suit a sensor and a town alike."""

    def __init__(self, power: Floats, terms: Terms, mean_kw: float) -> None:
        self._power, self._terms, self._mean_kw = power, terms, mean_kw
        count, ratio, room = len(power), terms.price_ratio, mean_kw * (1 + _SPARE)
        self._columns = np.arange(count + 2, dtype=np.int32)
        costs = np.append(np.ones(count), [ratio, _HOPELESS * max(1, ratio)])
        most = np.append(np.full(count, np.inf), [terms.max_battery_kwh / room, np.inf])
        self._highs = new_highs()
        self._highs.setOptionValue("presolve", "off")
        self._highs.addVars(count + 2, np.zeros(count + 2), most)
        self._highs.changeColsCost(count + 2, self._columns, costs)
        self._highs.addRow(0, terms.max_kwp / room, count, self._columns[:-2], np.ones(count))

    def add(self, bound: Bound) -> None:
        factors = np.append(_worth(self._power, bound.pv_hours), [bound.per_battery_kwh, 1])
        least = (bound.kwh - self._terms.unmet_kwh) / self._mean_kw
        self._highs.addRow(least, np.inf, len(factors), self._columns, factors)

    def solve(self) -> tuple[Floats, float, float]:
        if not reaches_optimum(self._highs):
            raise InputError(
                "The sizes could not be solved for",
                "Check that costs are per kWp and per kWh, and the load's unit.",
            )
        found = np.array(self._highs.getSolution().col_value)
        found = np.where(found > 1e-9, found, 0) * self._mean_kw
        battery_kwh = min(float(found[-2]) * (1 + _SPARE), self._terms.max_battery_kwh)
        return found[:-2] * (1 + _SPARE), battery_kwh, float(found[-1])

    @property
    def duals(self) -> Floats:
        return np.maximum(self._highs.getSolution().row_dual[1:], 0)

    @property
    def score(self) -> float:
        return self._highs.getObjectiveValue() * self._mean_kw


# Matrix products, but summed in float64, and without BLAS threads, which crawl on a busy machine.
@vectorised
def _worth(power: Floats, hours: Floats) -> Floats:
    sums = np.empty(len(power))
    for row in range(len(power)):
        total = 0.0
        for t in range(len(hours)):
            total += power[row, t] * hours[t]
        sums[row] = total
    return sums


@vectorised
def _together(power: Floats, kwp: Floats) -> Floats:
    total = np.zeros(power.shape[1])
    for row in range(len(power)):
        size = kwp[row]
        if size > 0:
            for t in range(len(total)):
                total[t] += size * power[row, t]
    return total
