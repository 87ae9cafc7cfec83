"""Bills worked out on paper."""

import numpy as np
import pytest
from goals import cases

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.goals import Connection, goal_for
from pvaim.inputs.tariff import Tariff

YEAR = cases.timeline()
TEN_THEN_DEARER = [{"up_to_kwh": 10, "price": 0.10}, {"price": 0.20}]


def billed(rules, line=YEAR, load=0.0, power=0.0, goal="bill", **limits):
    load, power = (np.broadcast_to(kw, line.count).astype(float) for kw in (load, power))
    return cases.outcome(
        Connection(line, load, cases.tariff_on(line, rules), **limits), power, goal
    )


def in_month(month, kwh, line=YEAR):
    return (line.month == month) * kwh / (line.month == month).sum()


@pytest.mark.parametrize("line", [YEAR, cases.timeline(1), cases.timeline(24)])
@pytest.mark.parametrize("metering", ["net-billing", "net-metering"])
def test_an_hour_that_crosses_a_tier_is_split_between_the_two_prices(line, metering):
    load = np.eye(1, line.count)[0] * 15
    assert billed({"buy": TEN_THEN_DEARER, "metering": metering}, line, load).bill == pytest.approx(
        2
    )


def test_a_urdb_tier_of_ten_kwh_daily_holds_310_kwh_in_january():
    urdb = {"energyratestructure": [[{"rate": 0, "max": 10, "unit": "kWh daily"}, {"rate": 1}]]}
    line = cases.timeline(start="2018-01-01T05", zone="America/New_York")
    assert billed(urdb, line, in_month(1, 400, line)).bill == pytest.approx(90)
    assert billed(urdb, line, in_month(3, 400, line)).bill == pytest.approx(90)


def test_a_2024_load_on_saturdays_pays_nothing_when_weekends_are_free():
    line = cases.timeline(8784, "2023-12-31T23", zone="Europe/Berlin")
    rules = {"buy": 0.3, "period": [{"days": "weekends", "buy": 0}]}
    assert billed(rules, line, line.local.day_of_week == 5).bill == 0
    assert billed(rules, line, line.local.day_of_week == 0).bill == pytest.approx(53 * 24 * 0.3)


@pytest.mark.parametrize("goal", ["bill", "self-consumption"])
def test_surplus_at_a_negative_price_is_curtailed_at_no_cost(goal):
    sums = billed({"buy": 0.3, "sell": -0.1}, cases.timeline(1), load=1, power=4, goal=goal)
    assert (sums.curtailed_kwh, sums.export_kwh, sums.bill) == (3, 0, 0)


def test_the_panels_are_switched_off_while_the_grid_pays_for_the_load():
    sums = billed({"buy": -0.1, "sell": -0.2}, cases.timeline(1), load=1, power=4)
    assert (sums.import_kwh, sums.curtailed_kwh, sums.bill) == (1, 4, -0.1)


def test_export_paid_above_import_still_serves_the_load_first():
    sums = billed({"buy": 0.2, "sell": 0.5}, cases.timeline(1), load=1, power=3)
    assert (sums.import_kwh, sums.export_kwh, sums.bill) == (0, 2, -1)


def test_the_inverter_clips_before_the_export_limit_curtails():
    sums = billed({"buy": 0.3}, cases.timeline(1), 1, 6, ac_limit_kw=5, export_limit_kw=2.5)
    assert (sums.pv_kwh, sums.export_kwh, sums.curtailed_kwh) == (5, 2.5, 1.5)


@pytest.mark.parametrize(
    "line",
    [
        cases.timeline(zone="America/Los_Angeles"),
        cases.timeline(start="2021-06-17"),
        cases.timeline(8784, "2024-01-01"),
        cases.timeline(13_500, "2021-03-09", zone="Australia/Sydney"),
        cases.timeline(3 * 8760, "2021-01-01"),
    ],
)
def test_every_year_has_twelve_monthly_charges(line):
    assert billed({"buy": 0, "fixed_per_month": 10}, line).bill == pytest.approx(120)
    assert billed({"buy": 0, "minimum_per_month": 10}, line).bill == pytest.approx(120)
    assert billed({"buy": 0, "demand": [{"per_kw": 5}]}, line, load=2).bill == pytest.approx(120)
    first_kwh_dear = {"buy": [{"up_to_kwh": 10, "price": 1}, {"price": 0}]}
    assert billed(first_kwh_dear, line, load=1).bill == pytest.approx(120)


def test_a_peak_in_one_of_two_years_counts_half():
    line = cases.timeline(2 * 8760, "2021-01-01")
    load = np.eye(1, line.count, 4000)[0] * 8
    assert billed({"buy": 0, "demand": [{"per_kw": 5}]}, line, load).bill == pytest.approx(20)


def test_half_a_month_pays_half_of_its_fixed_and_demand_charges():
    rules = {"buy": 0, "fixed_per_month": 10, "fixed_per_day": 1, "demand": [{"per_kw": 4}]}
    assert billed(rules, cases.timeline(15 * 24, "2018-06-01"), 2).bill == pytest.approx(5 + 15 + 4)


@pytest.mark.parametrize(("true_up_month", "bill"), [(12, 100 * 0.3 - 50 * 0.05), (3, 50 * 0.3)])
def test_summers_surplus_covers_winter_until_the_true_up(true_up_month, bill):
    rules = {"buy": 0.3, "sell": 0.05, "metering": "net-metering", "true_up_month": true_up_month}
    load = in_month(2, 100) + in_month(11, 150)
    assert billed(rules, load=load, power=in_month(7, 200)).bill == pytest.approx(bill)


def test_a_surplus_in_a_short_afternoon_period_is_carried_like_any_other():
    rules = {"buy": 0.1, "metering": "net-metering", "period": [{"hours": "13-16", "buy": 0.5}]}
    at_two = YEAR.local.hour == 14
    load, power = at_two * (YEAR.month == 8), at_two * (YEAR.month == 6)
    assert billed(rules, load=load, power=power).bill == pytest.approx((31 - 30) * 0.5)


def test_a_separate_meter_sells_even_what_the_load_takes():
    rules = {"buy": 0.3, "sell": 0.1, "metering": "buy-all-sell-all"}
    assert billed(rules, cases.timeline(1), load=2, power=1).bill == pytest.approx(0.6 - 0.1)


def test_a_few_hours_below_the_export_price_keep_the_ceiling_and_many_lose_it():
    def bounded(every):
        buy = np.where(np.arange(YEAR.count) % every == 0, -0.02, 0.3)
        tariff = Tariff.of_prices(YEAR, buy, np.full(YEAR.count, 0.05))
        return goal_for("bill", Connection(YEAR, np.ones(YEAR.count), tariff), Notes()).bounded

    assert bounded(every=101)
    assert not bounded(every=5)


def test_without_a_tariff_there_is_no_bill():
    connection = Connection(cases.timeline(2, step_s=900), np.array([1.0, 3.0]))
    sums = cases.outcome(connection, [2, 2], "self-consumption")
    assert (sums.self_consumed_kwh, sums.bill, sums.bill_without_pv) == (0.75, None, None)
    with pytest.raises(InputError, match="needs prices"):
        goal_for("bill", connection, Notes())
