import json
from pathlib import Path

import numpy as np
import pytest

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.tariff import read_tariff
from pvaim.inputs.timeline import Timeline

EXAMPLES = Path(__file__).parents[2] / "examples/tariffs"
NEW_YORK = Timeline(np.datetime64("2024-01-01T05", "s"), 3600, 8784, "America/New_York")
EVENINGS = [[int(16 <= hour < 21) for hour in range(24)]] * 12
URDB = {
    "energyratestructure": [[{"rate": 0.1, "adj": 0.02}], [{"rate": 0.3, "sell": 0.07}]],
    "energyweekdayschedule": EVENINGS,
    "energyweekendschedule": [[0] * 24] * 12,
}


def laid(spec, notes=None, line=NEW_YORK, sell=None):
    notes = notes or Notes()
    return read_tariff(spec, notes).on(line, notes, sell)


def at(prices, when):
    return prices[NEW_YORK.local.get_loc(when)]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_every_example_reads_without_a_warning(path):
    notes = Notes()
    assert laid(path, notes).buy.min() > 0
    assert not notes.warnings


@pytest.mark.parametrize(
    ("when", "buy", "sell"),
    [
        ("2024-07-03 16:00", 0.52, 0.18),
        ("2024-07-03 15:00", 0.22, 0.05),
        ("2024-07-03 21:00", 0.22, 0.05),
        ("2024-07-04 16:00", 0.22, 0.05),  # Independence Day
        ("2024-07-06 16:00", 0.22, 0.05),  # a Saturday
        ("2024-01-03 20:00", 0.34, 0.05),
        ("2024-01-03 02:00", 0.12, 0.05),
        ("2024-01-03 06:00", 0.17, 0.05),  # half night, half day
    ],
)
def test_periods_follow_the_wall_clock_weekdays_and_holidays(when, buy, sell):
    tariff = laid(EXAMPLES / "time-of-use.toml")
    assert (at(tariff.buy, when), at(tariff.sell, when)) == pytest.approx((buy, sell))


@pytest.mark.parametrize(
    ("when", "hours"),
    [
        ({"months": [6, 7]}, 61 * 24),
        ({"months": "December to Feb"}, 91 * 24),
        ({"months": "1-2, 4"}, 90 * 24),
        ({"dates": "12-30:01-02"}, 4 * 24),
        ({"days": "Mon–Tue"}, 105 * 24),  # without Easter Monday
        ({"days": ["sat", "Sundays"]}, 105 * 24),  # and Easter Monday
        ({"days": "holidays"}, 24),
        ({"days": "weekdays"}, 261 * 24),
        ({"hours": "4pm-9pm"}, 5 * 366),
        ({"hours": ["7-9", "17:00 - 24:00"]}, 9 * 366),
        ({"hours": "22-1"}, 3 * 366),
        ({"hours": "0-24"}, 8784),
    ],
)
def test_times_can_be_written_in_the_usual_ways(when, hours):
    rules = {"buy": 0, "holidays": ["2024-04-01"], "period": [when | {"buy": 1}]}
    assert laid(rules).buy.sum() == hours


def test_holidays_can_be_yearly_dated_or_regional(write):
    text = 'buy = 0\nholidays = ["12-24", 2024-02-05, "DE-BY"]\n[[period]]\ndays="holidays"\nbuy=1'
    buy = laid(write(text, "tariff.txt")).buy
    days = ("2024-12-24", "2024-02-05", "2024-05-30", "2024-05-31")  # Corpus Christi, and after
    assert [at(buy, f"{day} 12:00") for day in days] == [1, 1, 1, 0]


@pytest.mark.parametrize(
    ("text", "row", "words"),
    [
        ("sell = 0.1", None, "buy is missing"),
        ("version = 2\nbuy = 0.3\nfuture = 1", 1, "Upgrade pvaim"),
        ("buy = 0.3\nsel = 0.1", 2, "Did you mean sell?"),
        ("buy = nan", 1, "finite"),
        ("buy = true", 1, "a number"),
        ('buy = "prices.csv"', 1, "goes to --buy"),
        ("buy = [{up_to_kwh = 10, price = 0.1}]", 1, "no price past its last tier"),
        ("buy = [{price = 0.1}, {price = 0.2}]", 1, "ends do not rise"),
        ("buy = 1\n[[period]]\nhours = [16, 21]\nbuy = 2", 3, 'Write "16-21"'),
        ('buy = 1\n[[period]]\nhours = "4-9pm"\nbuy = 2', 3, "not a span of hours"),
        ('buy = 1\n[[period]]\nhours = "16-25"\nbuy = 2', 3, "not a span of hours"),
        ("buy = 1\n[[period]]\nmonths = [0]\nbuy = 2", 3, "not a month"),
        ('buy = 1\n[[period]]\ndates = "15-06:15-09"\nbuy = 2', 3, "month first"),
        ('buy = 1\n[[period]]\ndays = "holidays"\nbuy = 2', 3, "List them"),
        ('buy = 1\n[[period]]\ndays = "sun"', 2, "has no buy price"),
        ("buy = 1\n[[period]]\nbuy = 2\nfixed_per_month = 3", 4, "above the first table"),
        ('buy = 1\nholidays = "XX"', 2, "not a known region"),
        ("buy = 1\ntrue_up_month = 3", 2, "belongs to net metering"),
        ('metering = "net metering"\n[[period]]\nbuy = 1\nsell = 2', 4, "cannot vary"),
        ('[[period]]\nhours = "0-23"\nbuy = 1', None, "Monday 01 January at 23:"),
        ("time,price\n2024-01-01,0.3", None, "with --buy"),
    ],
)
def test_a_faulty_tariff_is_refused_with_its_line_and_fix(write, text, row, words):
    with pytest.raises(InputError) as caught:
        laid(write(text, "tariff.toml"))
    assert (caught.value.row, caught.value.option) == (row, "tariff")
    assert words in str(caught.value)


def test_a_period_hidden_by_a_wider_one_is_warned_of():
    notes = Notes()
    periods = [{"hours": "7-22", "buy": 2}, {"hours": "16-21", "months": 7, "buy": 3}]
    laid({"buy": 1, "period": periods}, notes)
    assert [(w.code, "period[2]" in w.message) for w in notes.warnings] == [
        ("tariff-period-unused", True)
    ]


def test_a_price_beside_the_tariff_replaces_net_metering_and_says_so():
    notes = Notes()
    tariff = laid(URDB, notes, sell=np.full(NEW_YORK.count, 0.02))
    assert (tariff.monthly, set(tariff.sell)) == (None, {0.02})
    assert "in place of the tariff's net metering" in notes.assumptions[0]


def test_urdb_means_net_metering_unless_it_says_otherwise():
    netted, billed = laid(URDB), laid(URDB | {"dgrules": "Net Billing Instantaneous"})
    assert (netted.sell == netted.buy).all()
    assert set(billed.sell) == {0, 0.07}


def test_the_api_reply_the_bare_rate_and_the_database_dump_are_one_tariff(write):
    dump = {
        "_id": {"$oid": "0"},
        "energyRateStrux": [{"energyRateTiers": tiers} for tiers in URDB["energyratestructure"]],
        "energyWeekdaySched": URDB["energyweekdayschedule"],
        "energyWeekendSched": URDB["energyweekendschedule"],
    }
    for content in ({"items": [URDB]}, URDB, [URDB], dump):
        buy = laid(write(json.dumps(content).encode("utf-8-sig"), "rate.txt")).buy
        times = ("2024-07-05 16:00", "2024-07-06 16:00")
        assert [at(buy, when) for when in times] == pytest.approx([0.3, 0.12])


def test_a_monthly_fuel_adjustment_is_added_to_each_kwh():
    buy = laid(URDB | {"fueladjustmentsmonthly": [0] * 6 + [0.01] * 6}).buy
    times = ("2024-06-05 16:00", "2024-07-05 16:00")
    assert [at(buy, when) for when in times] == pytest.approx([0.3, 0.31])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"energyratestructure": [[{"rate": 1, "unit": "kWh/kW"}]] * 2}, "kWh/kW"),
        ({"energyratestructure": [[{"rate": "cheap"}]] * 2}, r"energyratestructure\[0\]\[0\].rate"),
        ({"energyratestructure": [[{"rate": 1}]]}, "names period 1"),
        ({"energyratestructure": [[{"rate": 1}, {"rate": 2}]] * 2}, "max is missing"),
        ({"energyratestructure": None}, "detail=full"),
        ({"energyweekendschedule": [[0] * 24] * 11}, "12 × 24"),
        ({"lookbackpercent": 0.8}, "lookbackpercent"),
        ({"demandratchetpercentage": [0.5] * 12}, "demandratchetpercentage"),
        ({"coincidentratestructure": [[{"rate": 3}]]}, "coincidentratestructure"),
        ({"flatdemandstructure": [[{"rate": 3}]], "flatDemandUnits": "kVA"}, "kVA"),
        ({"dgrules": "Barter"}, "Barter"),
        ({"items": [URDB, URDB]}, "holds 2 URDB rates"),
        ({"items": []}, "holds no URDB rate"),
    ],
)
def test_a_urdb_rule_that_cannot_be_billed_is_refused_by_name(change, words):
    with pytest.raises(InputError, match=words):
        laid(URDB | change)


def test_reactive_power_is_left_out_with_a_warning_and_empty_rules_are_no_obstacle():
    notes = Notes()
    laid(URDB | {"demandreactivepowercharge": 0.4, "demandratchetpercentage": [0] * 12}, notes)
    assert [warning.code for warning in notes.warnings] == ["tariff-charge-left-out"]


def test_smuds_rate_has_its_published_prices(data):
    expected = json.loads((data / "expected.json").read_text())["prices/urdb-smud.json"]["expected"]
    line = Timeline(np.datetime64("2023-01-01T08", "s"), 3600, 8760, expected["timezone"])
    buy = laid(data / "prices/urdb-smud.json", line=line).buy
    figures = [expected[key] for key in ("mean", "min", "max")]
    assert [buy.mean(), buy.min(), buy.max()] == pytest.approx(figures, abs=1e-6)
