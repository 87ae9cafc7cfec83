from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from goals import cases

from pvaim.core.notes import Notes
from pvaim.goals import Battery, Connection, goal_for
from pvaim.inputs.tariff import Tariff

both_batteries = pytest.mark.parametrize("battery", ["from PV", "from grid"])


def flows_of(load, power, buy, sell, battery, **limits):
    line = cases.timeline(len(load))
    tariff = Tariff.of_prices(line, np.array(buy), np.array(sell))
    connection = Connection(line, np.array(load, float), tariff, battery, **limits)
    return goal_for("bill", connection, Notes()).flows(np.array(power, float))


def test_the_round_trip_is_split_evenly_and_the_battery_starts_empty():
    flows = flows_of([1, 0, 5], [0, 2, 0], 0.3, 0.0, Battery(10, 5, 0.81))
    assert flows.stored_kwh == pytest.approx([0, 1.8, 0])
    assert flows.import_kw == pytest.approx([1, 0, 5 - 1.62])


def test_what_the_load_will_never_need_is_sold_and_not_stored():
    flows = flows_of([0, 1], [3, 0], 0.3, 0.1, Battery(10, 5, 1.0))
    assert flows.export_kw == pytest.approx([2, 0])


def test_the_charge_waits_for_the_dearest_hour():
    flows = flows_of([0, 1, 1], [1, 0, 0], [0.2, 0.2, 0.5], 0.0, Battery(5, 5, 1.0))
    assert flows.discharge_kw == pytest.approx([0, 0, 1])


def test_room_is_kept_for_the_hour_that_the_export_limit_would_curtail():
    flows = flows_of([0, 0, 1], [1, 2, 0], 0.3, 0.1, Battery(1, 5, 1.0), export_limit_kw=1)
    assert flows.curtailed_kw == pytest.approx([0, 0, 0])


@pytest.mark.parametrize(("grid_charging", "bought"), [(False, [0, 1]), (True, [1, 0])])
def test_cheap_nights_charge_the_battery_only_if_the_grid_may(grid_charging, bought):
    flows = flows_of([0, 1], [0, 0], [0.1, 0.5], 0.0, Battery(5, 5, 1.0, grid_charging))
    assert flows.import_kw == pytest.approx(bought)


def test_a_full_battery_burns_nothing_at_a_negative_price():
    flows = flows_of([0, 0], [0, 0], -0.1, -0.2, Battery(0.9, 5, 0.81, grid_charging=True))
    assert flows.import_kw.sum() == pytest.approx(1)
    assert not flows.discharge_kw.any()


def test_a_plant_stores_what_it_cannot_sell_at_a_negative_price():
    flows = flows_of([0, 0], [3, 0], 0.0, [-0.1, 0.2], Battery(2, 5, 1.0))
    assert flows.curtailed_kw == pytest.approx([1, 0])
    assert flows.export_kw == pytest.approx([0, 2])


@pytest.mark.parametrize(
    ("kind", "foresight"), [("unpaid export", False), ("time of use", True), ("demand", True)]
)
def test_foresight_is_stated_where_it_is_used(kind, foresight):
    notes = Notes()
    goal = goal_for("bill", cases.connection_for(kind, "from PV", np.random.default_rng(0)), notes)
    assert any("perfect foresight" in sentence for sentence in notes.assumptions) == foresight
    assert (goal.stand_in is not None) == foresight


@pytest.mark.parametrize("battery", cases.BATTERIES)
@pytest.mark.parametrize("kind", ["flat", "unpaid export", "time of use", "market"])
@pytest.mark.parametrize("step_s", [3600, 900])
def test_the_bill_is_that_of_the_textbook_linear_programme(kind, battery, step_s):
    rng = np.random.default_rng(3)
    for _ in range(4):
        line = cases.timeline(400, "2018-06-26", step_s)
        connection = cases.connection_for(kind, battery, rng, line)
        power = cases.sun(line, rng, rng.choice([1, 4, 9]))
        expected = cases.least_bill(connection, power, one_way=False)
        assert cases.outcome(connection, power).bill == pytest.approx(expected, abs=1e-6)


@both_batteries
def test_a_demand_charge_is_shaved_as_far_as_the_textbook_programme_does(battery):
    rng, line = np.random.default_rng(4), cases.timeline(31 * 24)
    rules = cases.RULES["time of use"] | {"demand": [{"per_kw": 12}]}
    connection = Connection(
        line, cases.home(line, rng), cases.tariff_on(line, rules), cases.BATTERIES[battery]
    )
    power = cases.sun(line, rng, 6)
    expected = cases.least_bill(connection, power, one_way=False, demand_per_kw=12)
    assert cases.outcome(connection, power).bill == pytest.approx(expected, rel=1e-5)


@both_batteries
@pytest.mark.parametrize("kind", ["negative market", "plant", "export above import"])
def test_prices_that_reward_waste_are_dispatched_within_one_percent_of_the_best(kind, battery):
    rng = np.random.default_rng(5)
    for _ in range(3):
        line = cases.timeline(48, "2018-06-26")
        connection = cases.connection_for(kind, battery, rng, line)
        power = cases.sun(line, rng)
        sums = cases.outcome(connection, power)
        best = sums.bill_without_pv - cases.least_bill(connection, power)
        assert 0.99 * best - 1e-6 <= sums.bill_without_pv - sums.bill <= best + 1e-5


@both_batteries
def test_no_dispatch_imports_less_than_charging_first(battery):
    rng = np.random.default_rng(6)
    connection = cases.connection_for("unpaid export", battery, rng)
    power = cases.sun(connection.timeline, rng)
    least_import = cases.least_bill(connection, power, one_way=False) / 0.3
    sums = cases.outcome(connection, power, "self-consumption")
    assert sums.import_kwh == pytest.approx(least_import)


def test_goals_in_separate_threads_give_what_they_give_alone():
    def values(seed):
        rng = np.random.default_rng(seed)
        connection = cases.connection_for("demand", "from PV", rng)
        goal = goal_for("bill", connection, Notes())
        return [goal.value(cases.sun(connection.timeline, rng)) for _ in range(3)]

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(values, range(3))) == [values(seed) for seed in range(3)]
