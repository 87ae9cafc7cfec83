"""Finds the best plan of one building for one aim after another."""

import math
import time
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pvaim.building.case import Case, Placed, Plan
from pvaim.building.checker import check
from pvaim.building.equipment import build_model
from pvaim.building.layouts import Layout
from pvaim.building.linear import Linear
from pvaim.building.model import Model
from pvaim.building.refine import refined
from pvaim.building.solver import Solver
from pvaim.core.arrays import Floats

DOING = "Designing"
TIE_WEIGHT = 1e-3  # of the other costs, which keeps useless equipment out
_LEAST_KWP = 1e-6

Objective = Literal["totex", "capex", "opex", "gwp", "shortfall"]


@dataclass(frozen=True)
class Aim:
    minimize: Objective = "totex"
    max_capex: float | None = None  # money a year
    max_opex: float | None = None
    kwp: float | None = None  # exactly this much PV


class Designer:
    """Keeps the model in the solver, so that each aim starts from the one before."""

    def __init__(self, case: Case, time_limit_s: float = math.inf) -> None:
        self.model = model = build_model(case)
        self._time_limit_s = time_limit_s
        self._capex_row, self._opex_row, self._kwp_row = (
            int(model.program.between(-math.inf, total, math.inf)[0])
            for total in (model.capex, model.opex, model.purchase("pv").size)
        )
        self._solver = Solver(model.program)
        self._limits_opex = False

    def best(self, aim: Aim, refine: bool = True) -> Plan | None:
        """The checked plan, or None if no plan meets the demands and limits."""
        model, solver = self.model, self._solver
        deadline = time.monotonic() + self._time_limit_s
        self._aim_at(aim)
        found = solver.search(model.case.file.model.gap_percent / 100, deadline)
        if found is None:
            return None
        point, turned = found.point, dict[int, Layout]()
        if refine and model.program.choices:
            solver.hold(found)
            point, turned = refined(model, solver.simplex, point)
        gained = (found.point.objective - point.objective) / max(abs(point.objective), 1)
        plan = _plan(model, point.values, turned, max(found.gap - gained, 0), found.proven)
        check(model.case, plan)
        return plan

    def _aim_at(self, aim: Aim) -> None:
        simplex = self._solver.simplex
        if self._limits_opex != (aim.max_opex is not None):
            # The least OPEX at some CAPEX is also the least CAPEX at that OPEX.
            self._solver.exchange(self._capex_row, self._opex_row)
            self._limits_opex = not self._limits_opex
        simplex.minimize(objective(self.model, aim.minimize))
        for row, low, high in (
            (self._capex_row, None, aim.max_capex),
            (self._opex_row, None, aim.max_opex),
            (self._kwp_row, aim.kwp, aim.kwp),
        ):
            simplex.highs.changeRowBounds(
                row, -math.inf if low is None else low, math.inf if high is None else high
            )
        spares = np.array([face.spare for face in self.model.faces if face.spare is not None])
        simplex.bound(spares, np.zeros(len(spares)), np.zeros(len(spares)))


def objective(model: Model, minimize: Objective) -> Linear:
    if minimize == "shortfall":
        return model.shortfall
    main, other = {
        "totex": (model.capex + model.opex, Linear.of(0.0)),
        "capex": (model.capex, model.opex),
        "opex": (model.opex, model.capex),
        "gwp": (model.gwp_kg, model.capex + model.opex),
    }[minimize]
    return main + TIE_WEIGHT * other + model.penalty


def _plan(
    model: Model, values: Floats, turned: dict[int, Layout], gap: float, proven: bool
) -> Plan:
    def total(expression: Linear) -> float:
        return float(expression.at(values)[0])

    placed = []
    for face in model.faces:
        listed = face.kwp.at(values)
        kwp = float(listed.sum() + (0 if face.spare is None else values[face.spare]))
        if kwp > _LEAST_KWP:
            placed.append(
                Placed(face.roof, turned.get(face.roof, face.layouts[listed.argmax()]), kwp)
            )
    return Plan(
        {name: total(p.size) for name, p in model.purchases.items() if total(p.bought) > 0.5},
        {name: purchase.largest for name, purchase in model.purchases.items()},
        tuple(placed),
        {name: flow.at(values) for name, flow in model.flows.items()},
        *(total(model.capex), total(model.opex), total(model.gwp_kg)),
        gap,
        proven,
    )
