"""Runs a chosen design through every hour of the year.

The year is solved a stretch at a time. Each stretch looks a little further ahead than it keeps
and hands its stores to the next, so time and memory stay small.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from pvaim.building.case import Case, Plan
from pvaim.building.checker import check
from pvaim.building.designer import Objective, objective
from pvaim.building.equipment import build_model
from pvaim.building.hours import DAY_H, Hours
from pvaim.building.model import Model
from pvaim.building.solver import Simplex
from pvaim.core import progress
from pvaim.core.arrays import Floats
from pvaim.core.errors import PvaimError

KEPT_H = 14 * DAY_H
AHEAD_H = 2 * DAY_H


def replay(case: Case, plan: Plan, year: Hours, minimize: Objective) -> tuple[Case, Plan]:
    """The year's case and its checked plan. What the design cannot meet is counted, not refused."""
    whole = replace(case, hours=year, built=plan, soft_demands=True, soft_limits=True)
    start, basis, stretches = None, None, []
    for first in range(0, len(year), KEPT_H):
        progress.report("Replaying the year", first / len(year))
        kept = min(KEPT_H, len(year) - first)
        hours = year.take(np.arange(first, first + KEPT_H + AHEAD_H) % len(year))
        if start is None:  # as a cycle, so that what its stores start with is not free
            hours = replace(hours, following=np.maximum(hours.following, 0))
        model = build_model(replace(whole, hours=hours, start=start))
        flows, ended_on = _run(model, minimize, basis)
        basis = ended_on if start else None  # all stretches but the first have one shape
        start = {name: float(flows[name][kept]) for name in model.stores}
        stretches.append({name: flow[:kept] for name, flow in flows.items()})
    flows = {name: np.concatenate([part[name] for part in stretches]) for name in stretches[0]}
    run = replace(plan, flows=flows)
    opex, running_kg = _running(whole, run)
    run = replace(run, opex=opex, gwp_kg=plan.gwp_kg - _running(case, plan)[1] + running_kg)
    check(whole, run)
    return whole, run


def _run(model: Model, minimize: Objective, basis: Any) -> tuple[dict[str, Floats], Any]:
    simplex = Simplex(model.program)
    simplex.minimize(objective(model, "gwp" if minimize == "gwp" else "opex"))
    if basis:
        simplex.highs.setBasis(basis)
    if (point := simplex.solve()) is None:
        raise PvaimError("The design could not be run through the year", "Please report it.")
    flows = {name: flow.at(point.values) for name, flow in model.flows.items()}
    return flows, simplex.highs.getBasis()


def _running(case: Case, plan: Plan) -> tuple[float, float]:
    """A year's cost and emissions of the energy that is bought and sold."""
    file, hours = case.file, case.hours
    bought, sold, gas = (plan.flow(name) for name in ("import_kw", "export_kw", "gas_kw"))
    cost = hours.buy * bought - hours.sell * sold + file.prices.gas * gas
    kg = hours.grid_kg_per_kwh * (bought - sold) + file.emissions.gas * gas
    return float(hours.weight @ cost), float(hours.weight @ kg)
