"""Verifies a plan against the building's physics and prices, without the model or the solver.

It shares only constants and tables with the model; every balance is written again here.
"""

from collections.abc import Iterator

import numpy as np

from pvaim.building.case import Case, Plan
from pvaim.building.checker_heat import heat_rules
from pvaim.building.equipment import battery
from pvaim.building.hours import DAY_H
from pvaim.building.rules import Rule, at_most, carried, equal, within
from pvaim.core.errors import PvaimError


def check(case: Case, plan: Plan) -> None:
    if broken := faults(case, plan):
        raise PvaimError(
            f"The solver's plan fails the independent check of: {'; '.join(broken)}",
            "Look for a cost, price or size that is out of scale; otherwise please report it.",
        )


def faults(case: Case, plan: Plan) -> list[str]:
    """The names of the rules that the plan breaks."""
    families = [_sizes, _panels, _battery, _grid, _accounts]
    families += [heat_rules] if case.file.is_heated else []
    return [rule.name for family in families for rule in family(case, plan) if not rule.holds]


def _sizes(case: Case, plan: Plan) -> Iterator[Rule]:
    for name, size in plan.sizes.items():
        offer = getattr(case.file, name).offer
        largest = size if offer.largest is None else offer.largest
        yield Rule(f"{name} is allowed", offer.allowed)
        yield within(f"{name} size", offer.smallest, size, largest)
    for name, flow in plan.flows.items():
        yield at_most(f"{name} is not negative", 0, flow)


def _panels(case: Case, plan: Plan) -> Iterator[Rule]:
    kwp = np.array([placed.kwp for placed in plan.placed])
    made = kwp @ case.power([placed.layout for placed in plan.placed]) if plan.placed else 0.0
    yield equal("PV size", kwp.sum(), plan.sizes.get("pv", 0))
    yield equal("PV power", plan.flow("pv_kw") + plan.flow("curtailed_kw"), made)
    yield Rule("one layout a face", len({placed.roof for placed in plan.placed}) == len(kwp))
    for placed in plan.placed:
        room_kwp = case.file.room_kwp(case.file.roof[placed.roof])
        yield at_most("roof area", placed.kwp * placed.layout.footprint, room_kwp)


def _battery(case: Case, plan: Plan) -> Iterator[Rule]:
    terms, size = case.file.battery, plan.sizes.get("battery", 0)
    level, charge, discharge = map(plan.flow, ("battery_kwh", "charge_kw", "discharge_kw"))
    each_way = terms.round_trip**0.5
    after = battery.KEPT_PER_H * level + each_way * charge - discharge / each_way
    yield carried("battery balance", case.hours, level, after)
    yield within("battery level", terms.min_charge * size, level, terms.max_charge * size)
    yield at_most("battery power", np.maximum(charge, discharge), terms.kw_per_kwh * size)


def _grid(case: Case, plan: Plan) -> Iterator[Rule]:
    file, hours, limits, flow = case.file, case.hours, case.limits, plan.flow
    bought, sold = flow("import_kw"), flow("export_kw")
    heaters = flow("space_heater_kw") / file.space_heater.efficiency
    heaters += flow("water_heater_kw") / file.water_heater.efficiency
    used = hours.load_kw + sold + flow("charge_kw") + flow("heat_pump_kw") + heaters
    yield equal("electricity balance", bought + flow("pv_kw") + flow("discharge_kw"), used)
    yield at_most("only PV is sold", sold, flow("pv_kw"))
    bought, sold, over = (
        series[hours.in_days].reshape(-1, DAY_H) for series in (bought, sold, flow("over_limit_kw"))
    )
    for name, kw, cap_kw in (
        ("import", bought, limits.import_kw),
        ("export", sold, limits.export_kw),
    ):
        if cap_kw is not None:
            yield at_most(f"{name} cap", kw - over, cap_kw)
    if limits.multiple is not None:
        form = file.model.grid_multiple_on
        for name, kw in (("import", bought), ("export", sold), ("net", bought - sold)):
            if form == name or (form == "both" and name != "net"):
                most_kw = limits.multiple * kw.mean(axis=1, keepdims=True)
                yield at_most(f"grid multiple on {name}", kw - over, most_kw)


def _accounts(case: Case, plan: Plan) -> Iterator[Rule]:
    file, hours = case.file, case.hours
    discount, years = 1 / (1 + file.finance.interest_percent / 100), file.finance.years
    present = embodied_kg = 0.0
    for name, size in plan.sizes.items():
        offer = getattr(file, name).offer
        replaced_in = np.arange(offer.lifetime_years, years - 1e-9, offer.lifetime_years)
        times = offer.installation_factor + (discount**replaced_in).sum()
        present += times * (offer.fixed_cost + offer.unit_cost * size)
        embodied_kg += offer.unit_kg * size / offer.lifetime_years
    yield equal("CAPEX", plan.capex, present / (discount ** np.arange(1, years + 1)).sum())
    bought, sold, gas = (hours.weight * plan.flow(f"{n}_kw") for n in ("import", "export", "gas"))
    spent = hours.buy @ bought + file.prices.gas * gas.sum()
    yield equal("OPEX", plan.opex + hours.sell @ sold, spent)
    emitted_kg = hours.grid_kg_per_kwh @ bought + file.emissions.gas * gas.sum() + embodied_kg
    yield equal("emissions", plan.gwp_kg + hours.grid_kg_per_kwh @ sold, emitted_kg)
