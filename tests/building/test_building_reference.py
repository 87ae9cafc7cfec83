"""The test building in Geneva, against a separate implementation and the paper's findings."""

from itertools import pairwise

import pytest
from building_trial import FLOOR_M2, TRIAL

from pvaim.building.designer import Aim, Designer


@pytest.fixture(scope="module")
def result(data, design):
    return design(data / "building/house.toml", pareto=14, compare_flat=True, grid_storage=0.85)


@pytest.fixture(scope="module")
def designer(data, case):
    return Designer(case(data / "building/house.toml"))


def test_typical_days_are_those_of_the_trial(data, setting):
    typical = setting(data / "building/house.toml").typical
    assert list(typical.days + 1) == [30, 73, 79, 87, 97, 219, 228, 238, 246, 362]
    assert list(typical.weights) == [37, 47, 19, 22, 35, 21, 45, 37, 28, 74]


@pytest.mark.parametrize(("aim", "expected"), TRIAL.values(), ids=list(TRIAL))
def test_costs_are_within_five_percent_of_the_trial(designer, aim, expected):
    plan = designer.best(aim)
    costs = [plan.capex / FLOOR_M2, plan.opex / FLOOR_M2, plan.gwp_kg / FLOOR_M2]
    assert costs == pytest.approx(expected, rel=0.05)


def test_least_totex_is_a_heat_pump_with_pv_on_the_south_and_flat_faces(result):
    assert result.equipment.heat_pump_kw == pytest.approx(2.8, abs=0.1)
    assert result.equipment.boiler_kw == result.equipment.battery_kwh == 0
    south, flat = result.arrays
    assert (south.roof, south.kwp, south.panels) == ("south", pytest.approx(7), 21)
    assert (flat.tilt, flat.azimuth) == (pytest.approx(20, abs=3), pytest.approx(190, abs=6))
    assert flat.roof_m2 == pytest.approx(0.7 * 60)


def test_the_replay_finds_the_typical_days_load_eight_percent_low(result):
    assert result.replay.totals.load_kwh == pytest.approx(6872, abs=1)
    assert result.replay.error_percent.load_kwh == pytest.approx(-8, abs=0.5)
    assert result.replay.error_percent.ghi == pytest.approx(0.7, abs=0.1)
    assert "typical-days-off" in [warning.code for warning in result.warnings]


def test_finding_3_totex_dips_between_the_ends_of_the_front(result):
    costs = [point.per_m2 for point in result.pareto]
    assert len(costs) == 14
    assert all(a.capex < b.capex and a.opex > b.opex for a, b in pairwise(costs))
    totex = [cost.totex for cost in costs]
    assert 3 <= totex.index(min(totex)) <= 5  # the paper's scenarios 4 to 6
    assert min(totex) == pytest.approx(17.7, rel=0.02)
    assert min(totex) >= result.per_m2.totex
    assert max(totex) == totex[-1]


def test_finding_4_money_goes_to_the_heat_pump_then_pv_then_batteries(result):
    def first(size):
        return next(n for n, point in enumerate(result.pareto) if getattr(point.equipment, size))

    assert first("boiler_kw") < first("heat_pump_kw") < first("pv_kwp") < first("battery_kwh")
    with_pv = [point.indicators for point in result.pareto[first("pv_kwp") :]]
    assert all(a.self_sufficiency < b.self_sufficiency for a, b in pairwise(with_pv))
    used = [ratios.self_consumption for ratios in with_pv]
    lowest = used.index(min(used))
    assert used[: lowest + 1] == sorted(used[: lowest + 1], reverse=True)
    assert used[-1] > used[lowest] + 0.05


def test_finding_5_emissions_fall_until_batteries_raise_them(result):
    kg = [point.per_m2.gwp_kg for point in result.pareto]
    lowest = kg.index(min(kg))
    assert kg[1] < 0.4 * kg[0]
    assert kg[: lowest + 1] == sorted(kg[: lowest + 1], reverse=True)
    assert result.pareto[lowest].equipment.battery_kwh == 0
    assert kg[lowest] < kg[lowest + 1] < kg[-1]


def test_finding_8_assuming_flat_understates_a_small_array_and_overstates_a_full_roof(result):
    small, *_, full = result.compare_flat
    assert small.pv_error_percent == pytest.approx(-10, abs=1)
    assert small.opex_error_percent == pytest.approx(3, abs=1)
    assert full.pv_error_percent > 5
    assert full.opex_error < 0


def test_the_grid_earns_most_where_exports_just_cover_imports(result):
    storage = result.grid_storage
    assert 0.2 < storage.panel_m2_per_heated_m2 < 0.35
    assert storage.grid_revenue >= max(point.grid_revenue for point in storage.points) - 1e-6
    for point in storage.points:
        covered = point.self_sufficiency_with_grid == pytest.approx(1)
        assert covered == (point.panel_m2 > storage.panel_m2)


def test_the_cascade_costs_a_little_more_than_the_simple_form(data, case, result, tmp_path):
    text = (data / "building/house.toml").read_text()
    text = text.replace('"../', f'"{data}/').replace('"house-', f'"{data}/building/house-')
    (file := tmp_path / "house.toml").write_text(
        text.replace("[model]", '[model]\nheating = "cascade"')
    )
    plan = Designer(case(file)).best(Aim())
    assert 0.2 < (plan.totex - result.costs.totex) / FLOOR_M2 < 0.35
