"""What holds for every tariff, battery and limit."""

import zlib

import numpy as np
import pytest
from goals import cases

from pvaim.core.notes import Notes
from pvaim.goals import goal_for, totals

KINDS = [*cases.RULES, *cases.MARKETS, *cases.NOT_CONCAVE]
every_battery = pytest.mark.parametrize("battery", cases.BATTERIES)


def trials(kind, battery, name="bill", line=None, count=5):
    rng = np.random.default_rng(zlib.crc32(f"{kind}{battery}".encode()))
    for _ in range(count):
        connection = cases.connection_for(kind, battery, rng, line)
        power = cases.sun(connection.timeline, rng, rng.choice([1, 3, 8]))
        yield connection, goal_for(name, connection, Notes()), power, rng


def others(connection, power, rng):
    line = connection.timeline
    yield from (power * factor for factor in (0, 0.5, 0.99, 1, 1.01, 2, 1000))
    yield from (cases.sun(line, rng, 5, noon) for noon in (8, 16))
    yield rng.exponential(1, line.count)
    yield power + 20 * (rng.random(line.count) < 0.02)
    yield np.where(np.arange(line.count) < line.count / 2, power * 5, 0)


@every_battery
@pytest.mark.parametrize("name", ["bill", "self-consumption"])
@pytest.mark.parametrize("kind", KINDS)
def test_energy_balances_in_every_step_within_every_limit(kind, battery, name):
    for connection, goal, power, _ in trials(kind, battery, name):
        f, store = goal.flows(power), connection.battery
        sources = f.pv_kw - f.curtailed_kw + f.import_kw + f.discharge_kw
        assert sources == pytest.approx(f.load_kw + f.export_kw + f.charge_kw, abs=1e-7)
        assert min(values.min() for values in vars(f).values()) >= 0
        assert not (f.import_kw * f.export_kw).any()
        assert not (f.charge_kw * f.discharge_kw).any()
        assert (f.pv_kw == np.minimum(power, connection.ac_limit_kw or np.inf)).all()
        assert (f.curtailed_kw <= f.pv_kw + 1e-7).all()
        if connection.export_limit_kw is not None:
            assert f.export_kw.max() <= connection.export_limit_kw
        if store:
            eta = store.round_trip**0.5
            assert f.stored_kwh == pytest.approx(
                np.cumsum(f.charge_kw * eta - f.discharge_kw / eta), abs=1e-6
            )
            assert f.stored_kwh.max() <= store.kwh
            assert max(f.charge_kw.max(), f.discharge_kw.max()) <= store.kw + 1e-7
            assert store.grid_charging or (f.charge_kw <= f.pv_kw - f.curtailed_kw + 1e-7).all()
        sums = totals(connection, f)
        value = sums.bill_without_pv - sums.bill if name == "bill" else sums.self_consumed_kwh
        assert goal.value(power) == pytest.approx(value, abs=1e-7)
        assert goal.tangent(power).value == pytest.approx(value, abs=1e-7)


@every_battery
@pytest.mark.parametrize("kind", KINDS)
def test_no_series_rises_above_a_bounded_goals_plane(kind, battery):
    for connection, goal, power, rng in trials(kind, battery):
        assert goal.bounded or kind not in cases.RULES
        plane = goal.tangent(power)
        for other in others(connection, power, rng) if goal.bounded else ():
            assert goal.value(other) <= plane.intercept + plane.slope @ other + 1e-7


@every_battery
@pytest.mark.parametrize("kind", [*cases.RULES, "market"])
def test_the_plane_of_a_concave_goal_touches_it(kind, battery):
    for _, goal, power, _ in trials(kind, battery):
        plane = goal.tangent(power)
        assert plane.intercept + plane.slope @ power == pytest.approx(plane.value, 1e-4, 1e-4)


@every_battery
@pytest.mark.parametrize(
    ("name", "kind"),
    [("self-consumption", "flat"), ("bill", "flat"), ("bill", "time of use"), ("bill", "demand")],
)
def test_the_plane_holds_where_steps_count_unequally(name, kind, battery):
    line = cases.timeline(500 * 4, "2018-03-10", 6 * 3600)
    for connection, goal, power, rng in trials(kind, battery, name, line, count=2):
        plane = goal.tangent(power)
        # The rule does not save its charge for the step where the weight doubles; the plane may.
        one_charge = (
            connection.battery.kwh * (0.3 if name == "bill" else 1) if battery != "none" else 0
        )
        assert plane.intercept + plane.slope @ power <= plane.value + one_charge / 2 + 1e-6
        for other in others(connection, power, rng):
            assert goal.value(other) <= plane.intercept + plane.slope @ other + 1e-6


@pytest.mark.parametrize("kind", KINDS)
def test_without_a_battery_the_slope_is_the_gain_from_a_little_more_power(kind):
    for connection, goal, power, rng in trials(kind, "none"):
        more = 1e-7 * cases.sun(connection.timeline, rng, 1, noon=14)
        gain = goal.value(power + more) - goal.value(power)
        assert goal.tangent(power).slope @ more == pytest.approx(gain, rel=1e-3, abs=1e-12)


@pytest.mark.parametrize("battery", ["from PV", "from grid"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_battery_never_makes_the_bill_worse(kind, battery):
    for connection, goal, power, _ in trials(kind, battery):
        without = cases.Connection(**vars(connection) | {"battery": None})
        assert goal.value(power) >= goal_for("bill", without, Notes()).value(power) - 1e-7
