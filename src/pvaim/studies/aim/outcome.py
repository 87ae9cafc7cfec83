"""The parts of a result that `optimize` and `evaluate` share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pvaim.core.notes import Notes
from pvaim.goals import goal_for, totals
from pvaim.requests.panels import Face
from pvaim.search.problem import Group, Mix
from pvaim.studies.aim.results import Layout, Month, Size, Totals
from pvaim.studies.operation import Operation
from pvaim.studies.result import Array, Place
from pvaim.studies.scenario import Scenario


def arrays_of(groups: Sequence[Group | Face], panel_w: float | None = None) -> list[Array]:
    arrays = []
    for group in groups:
        kwp = round(group.kwp or 0, 12)
        count = kwp * 1000 / panel_w if panel_w else 0.5
        panels = round(count) if abs(count - round(count)) < 1e-4 else None
        arrays.append(Array(tilt=group.tilt, azimuth=group.azimuth, kwp=kwp, panels=panels))
    return arrays


def layout_of(mix: Mix, scenario: Scenario) -> Layout:
    return Layout(arrays=arrays_of(mix.groups, scenario.request.panel_w), value=mix.value)


def percent_more(value: float, than: float, scenario: Scenario) -> float | None:
    added = than - scenario.value_without
    return 100 * (value - than) / added if added > 1e-9 * scenario.problem.kwp else None


def shared_fields(operation: Operation, mix: Mix, best: Operation | None = None) -> dict[str, Any]:
    scenario, flows = operation.scenario, operation.flows
    request = scenario.request
    sums = Totals.model_validate(totals(scenario.connection, flows))
    load, bought = operation.monthly_kwh(flows.load_kw), operation.monthly_kwh(flows.import_kw)
    best_pv = best.monthly_kwh(best.flows.pv_kw) if best else {}
    months = [
        Month(
            month=month,
            pv_kwh=pv_kwh,
            load_kwh=load.get(month, 0),
            self_consumed_kwh=load.get(month, 0) - bought.get(month, 0),
            best_pv_kwh=best_pv.get(month),
        )
        for month, pv_kwh in operation.monthly_kwh(flows.pv_kw).items()
    ]
    return {
        "site": Place.of(scenario.panels.weather.site),
        "period": scenario.connection.timeline.period,
        "goal": request.goal_name,
        "value": mix.value,
        "value_unit": "money" if request.goal_name == "bill" else "kWh",
        "arrays": arrays_of(mix.groups, request.panel_w),
        "existing": arrays_of(request.existing) or None,
        "totals": sums,
        "months": months,
        "payback": payback_of(operation) if request.given("pv_cost", "battery_cost") else None,
    }


def payback_of(operation: Operation) -> Size:
    """What the new panels and the battery save on the bill, against what they cost."""
    scenario = operation.scenario
    request, connection, problem = scenario.request, scenario.connection, scenario.problem
    sums = totals(connection, operation.flows)
    assert sums.bill is not None and sums.bill_without_pv is not None
    saving = sums.bill_without_pv - sums.bill
    # A battery without a cost is one that the owner has already.
    owned = connection.battery if request.battery_cost is None else None
    if request.existing:
        saving -= goal_for("bill", replace(connection, battery=owned), Notes()).value(
            problem.fixed_kw
        )
    cost = problem.kwp * (request.pv_cost or 0) + (request.battery_kwh or 0) * (
        request.battery_cost or 0
    )
    if request.pv_cost is None:
        scenario.notes.assume("The payback counts no cost for the panels (--pv-cost).")
    if connection.battery and request.battery_cost is None:
        scenario.notes.assume("The payback counts no cost for the battery (--battery-cost).")
    scenario.notes.assume(
        "Payback is cost over yearly saving: no interest, ageing or price change."
    )
    pays = saving > 0 and connection.timeline.period == "year"
    return Size(
        kwp=round(problem.kwp, 9),
        saving=saving,
        cost=cost,
        payback_years=cost / saving if pays else None,
    )
