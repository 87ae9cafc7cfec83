"""The model against arithmetic done on paper, and its search against HiGHS's own."""

import copy
from dataclasses import replace

import highspy
import numpy as np
import pytest

from pvaim.building import costs, solver
from pvaim.building.checker import check, faults
from pvaim.building.designer import Aim, Designer, objective
from pvaim.building.equipment import build_model, heat_pump
from pvaim.building.layouts import FlatRoof
from pvaim.building.pareto import front
from pvaim.building.solver import Simplex
from pvaim.core.errors import PvaimError
from pvaim.inputs.building.equipment import Battery
from pvaim.inputs.building.keys import Finance

RECOVERY = 0.06116  # at 2 % over 20 years


def test_capital_is_recovered_with_interest_and_without():
    assert costs.capital_recovery(Finance()) == pytest.approx(RECOVERY, abs=5e-6)
    assert costs.capital_recovery(Finance(interest_percent=0)) == 1 / 20


def test_a_15_year_battery_is_bought_twice_in_20_years():
    expected = RECOVERY * (1 + 1.02**-15) * (500 + 10 * 1000)
    assert costs.yearly_cost(Battery().offer, Finance(), 10) == pytest.approx(expected, rel=1e-4)


def test_heat_pump_at_2_degrees_and_on_a_hot_day():
    cop = heat_pump.cop(np.array([2.0, 40.0]))
    assert pytest.approx(np.array([[4.31, 3.30, 2.58], [6.31, 5.04, 3.70]]), abs=0.005) == cop.T


def test_the_cheapest_house_has_a_boiler_for_the_coldest_hour(house, case):
    heated = case(house(heated=True))
    plan = Designer(heated).best(Aim("capex"))
    draw_kwh = 4 * 40 * 0.3125 * 0.05806
    boiler_kw = 0.34 * (20 + 16.7) + draw_kwh * 1.0064 / 0.95  # Greensboro reaches -16.7 °C
    tank_m3 = 1.05 * 1.25 * draw_kwh / 58.06
    assert plan.sizes == pytest.approx({"boiler": boiler_kw, "water_tank": tank_m3}, rel=1e-3)
    price = 5000 + 180 * boiler_kw + 300 + 4000 * tank_m3
    assert plan.capex == pytest.approx(RECOVERY * price, rel=1e-3)


def test_a_cheap_battery_carries_the_dear_half_of_the_day(house, design):
    prices = f"[prices]\nbuy = {[0.1] * 12 + [0.5] * 12}\nsell = 0.0"
    battery = "[battery]\ncost_per_kwh = 100\nround_trip = 0.64"
    file = house(f"{prices}\n{battery}", load='"constant:1"', roofs="")
    result = design(file, typical_days=2)
    assert result.equipment.battery_kwh == pytest.approx(12 / 0.8 / 0.6, rel=0.01)
    assert result.costs.opex == pytest.approx(365 * 0.1 * (12 + 12 / 0.64), rel=0.01)
    assert result.replay.costs.opex == pytest.approx(result.costs.opex, rel=0.01)


def test_panels_are_bought_only_if_they_pay(house, case):
    def plan(cost):
        tables = f"[prices]\nsell = 0.1\n[pv]\nfixed_cost = 0\ncost_per_kwp = {cost}"
        return Designer(case(house(tables, load='"constant:0"'))).best(Aim())

    free = plan(0)
    assert free.sizes["pv"] == pytest.approx(50 * 0.7 * 0.2)
    break_even = -free.opex / free.sizes["pv"] / RECOVERY
    assert "pv" in plan(0.99 * break_even).sizes
    assert "pv" not in plan(1.01 * break_even).sizes


def test_at_a_negative_price_the_surplus_is_curtailed(house, design):
    result = design(house("[prices]\nsell = -0.1\n[pv]\nfixed_cost = 0\ncost_per_kwp = 500"))
    assert result.totals.export_kwh == 0
    assert result.indicators.curtailment > 0.1


def test_least_emissions_follow_hourly_factors(house, case):
    def plan(factors):
        file = house(f"[emissions]\nelectricity = {factors}", roofs="")
        return Designer(case(file, typical_days=2)).best(Aim("gwp"))

    assert plan(0.4).sizes == {}
    assert plan(0.4).gwp_kg == pytest.approx(0.4 * 4000, rel=0.1)
    assert plan([0.0] * 12 + [0.8] * 12).sizes["battery"] > 5


@pytest.mark.parametrize("heating", ["simple", "cascade"])
def test_floor_heating_needs_no_space_heater_but_hot_radiators_do(house, case, heating):
    def sizes(circuit):
        tables = f'[model]\nheating = "{heating}"\n[boiler]\nallowed = false'
        file = house(tables, heated=True, building=circuit)
        return Designer(case(file, typical_days=3)).best(Aim("capex")).sizes

    hot = sizes("supply_c = 65\nreturn_c = 50")
    assert hot["space_heater"] >= 2 / 3 * 0.34 * 36.7 - 1e-6  # 55 to 65 °C of 50 to 65 °C
    assert hot["heating_tank"] >= 0.095 * hot["heat_pump"] - 1e-9
    assert "heating_tank" not in sizes("supply_c = 35\nreturn_c = 28")
    tables = f'[model]\nheating = "{heating}"\n[space_heater]\nallowed = false'
    for circuit, source in (("supply_c = 35\nreturn_c = 28", "heat_pump"), ("", "boiler")):
        file = house(tables, heated=True, building=circuit)
        assert source in Designer(case(file, typical_days=3)).best(Aim("opex")).sizes


def test_a_boiler_serves_the_hottest_radiators_in_the_cascade_too(house, case):
    def totex(heating):
        tables = f'[model]\nheating = "{heating}"\n[heat_pump]\nallowed = false'
        file = house(tables, heated=True, building="supply_c = 80\nreturn_c = 70", roofs="")
        return Designer(case(file, typical_days=2)).best(Aim()).totex

    assert totex("cascade") == pytest.approx(totex("simple"), rel=1e-4)


def highs_own_optimum(case, aim):
    """The textbook form, with a binary for each layout, by HiGHS's integer solver."""
    model = build_model(case)
    program = model.program
    for face in model.faces:
        chosen = program.variables(len(face.layouts), 1)
        program.switches += list(chosen.columns[:, 0])
        program.at_most(chosen.sums(), 1)
        program.at_most(face.kwp, case.file.most_kwp * chosen)
    if aim.max_capex:
        program.at_most(model.capex, aim.max_capex)
    simplex = Simplex(program)
    simplex.minimize(objective(model, aim.minimize))
    for column in program.switches:
        simplex.highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    values = simplex.solve().values
    return model.capex.at(values)[0], model.opex.at(values)[0]


@pytest.mark.parametrize(
    ("aim", "flags"),
    [(Aim(), {}), (Aim("opex", max_capex=2400), {}), (Aim(), {"peak_kw": 3.5})],
)
def test_the_search_finds_what_highs_own_integer_solver_finds(house, case, aim, flags):
    file = house("[battery]\ncost_per_kwh = 250", heated=True, roofs="south flat")
    small = case(file, typical_days=3, **flags)
    plan = Designer(small).best(aim, refine=False)
    capex, opex = highs_own_optimum(small, aim)
    assert plan.proven
    assert plan.totex == pytest.approx(capex + opex, rel=3e-4)


def test_no_layout_within_four_degrees_beats_the_refined_one(house, case, monkeypatch):
    flat = case(house("[pv]\nfixed_cost = 0", roofs="flat"), typical_days=4)
    best = Designer(flat).best(Aim())
    layout = best.placed[0].layout
    assert best.totex < Designer(flat).best(Aim(), refine=False).totex
    for tilt in layout.tilt + np.array([-4, -1, 0, 1, 4]):
        for azimuth in layout.azimuth + np.array([-4, -1, 0, 1, 4]):
            only = [flat.flat_roof.rows(tilt, azimuth)]
            monkeypatch.setattr(FlatRoof, "candidates", lambda _, only=only: only)
            assert Designer(flat).best(Aim()).totex >= best.totex - 1e-3


@pytest.mark.parametrize("method", solver._METHODS[1:])
def test_each_method_of_last_resort_finds_the_same_design(house, case, monkeypatch, method):
    small = case(house("[pv]\nfixed_cost = 0", heated=True, roofs="flat"), typical_days=1)
    usual = Designer(small).best(Aim())
    monkeypatch.setattr(solver, "_METHODS", [method])
    assert Designer(small).best(Aim()).totex == pytest.approx(usual.totex, rel=2e-4)


def test_a_front_drops_repeated_and_beaten_points():
    assert front([(3, 5), (1, 9), (2, 9), (3, 5), (4, 6), (5, 1), (5, 2)]) == [1, 0, 5]


@pytest.fixture(scope="module", params=["simple", "cascade"])
def solved(request, house, case):
    file = house(f'[model]\nheating = "{request.param}"', heated=True, roofs="south flat")
    small = case(file, typical_days=3)
    return small, Designer(small).best(Aim("opex"))


def test_the_checker_notices_a_change_to_any_flow(solved):
    small, plan = solved
    assert faults(small, plan) == []
    assert {"battery_kwh", "heating_tank_kwh", "room_c", "gas_kw"} <= plan.flows.keys()
    for name in plan.flows:
        flows = copy.deepcopy(plan.flows)
        flows[name][30] += 0.01
        assert faults(small, replace(plan, flows=flows)), name


def test_the_checker_notices_small_equipment_wrong_costs_and_a_crowded_roof(solved):
    small, plan = solved
    for name, size in plan.sizes.items():
        broken = faults(small, replace(plan, sizes={**plan.sizes, name: 0.5 * size}))
        assert set(broken) - {"CAPEX", "emissions"}, name
    for total, rule in (("capex", "CAPEX"), ("opex", "OPEX"), ("gwp_kg", "emissions")):
        assert faults(small, replace(plan, **{total: getattr(plan, total) + 1})) == [rule]
    crowded = [replace(one, layout=replace(one.layout, footprint=9)) for one in plan.placed]
    with pytest.raises(PvaimError, match="roof area"):
        check(small, replace(plan, placed=tuple(crowded)))
