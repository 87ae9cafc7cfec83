"""The four systems of Abu-Naser, on his sky and on real weather."""

import json

import numpy as np
import pandas as pd
import pytest
from abu_naser import differences, our_table, paper_table
from pvlib_chain import PLACE, Chain, greensboro
from samples import codes, message
from shell import pvaim_command

import pvaim

TEXTBOOK = {"clear_sky": "textbook", "module": "ideal"}


@pytest.fixture(scope="module")
def example():
    return pvaim.offgrid(weather="example")


@pytest.mark.parametrize(("latitudes", "azimuth"), [("0:90:5", 180), ("0:-90:5", 0)])
def test_all_rows_of_the_papers_table_hold_in_both_hemispheres(data, latitudes, azimuth):
    ours, paper = our_table(latitudes), paper_table(data)
    assert list(ours.index) == list(paper.index) and len(paper) == 19
    tilt_deg, daily_kwh, storage_percent = differences(ours, paper)
    assert tilt_deg <= 1 and daily_kwh <= 0.02 and storage_percent <= 1
    assert (ours.filter(like="azimuth").iloc[1:] == azimuth).all(axis=None)
    assert (ours.loc[70:, ["b_baseload_kwh_per_day", "d_baseload_kwh_per_day"]] == 0).all(axis=None)


def test_real_weather_gives_the_systems_that_pvlibs_daily_sums_give(example):
    chain, tilts = Chain(greensboro(), **PLACE), np.arange(0, 91, 2)
    daily = np.array([chain.power(tilt, 180).reshape(365, 24).sum(axis=1) for tilt in tilts])
    mean, worst = daily.mean(axis=1), daily.min(axis=1)
    storage = np.ptp(np.cumsum(daily - mean[:, None], axis=1), axis=1)
    least, most, best = storage.argmin(), mean.argmax(), worst.argmax()
    expected = {
        "least_storage": (least, mean[least], storage[least]),
        "most_energy": (most, worst[most], 0),
        "most_energy_stored": (most, mean[most], storage[most]),
        "best_worst_day": (best, worst[best], 0),
    }
    for name, (row, load, store) in expected.items():
        system = example.systems[name]
        assert system.tilt == pytest.approx(tilts[row], abs=2)
        assert system.baseload_kwh_per_day == pytest.approx(load, rel=0.01)
        assert system.storage_kwh == pytest.approx(store, rel=0.03)


def test_cost_per_kwh_and_break_even_follow_from_the_papers_row_for_30_degrees():
    result = pvaim.offgrid(lat=30, **TEXTBOOK)
    a, b, c, d, store_a, store_c = 6.16, 4.82, 6.54, 5.54, 36.36, 154.6
    lcoe = (1000 + 300 * store_a) / (a * 365 * 30)
    assert result.systems["least_storage"].lcoe == pytest.approx(lcoe, rel=0.005)
    ratios = [
        (a / b - 1) / store_a,
        (1 - a / c) / (store_c * a / c - store_a),
        (a / d - 1) / store_a,
        (c / b - 1) / store_c,
        (c / d - 1) / store_c,
    ]
    # The table's loads hold to 0.02 kWh, and two of them are only 0.38 apart.
    assert [pair.price_ratio for pair in result.break_even] == pytest.approx(ratios, rel=0.05)
    assert [pair.wins for pair in result.break_even] == ["below", "above", *["below"] * 3]
    assert [s.rule_tilt for s in result.systems.values()] == [45, 25.5, 25.5, 46.8]
    assert result.cheapest == "best_worst_day"


def test_two_systems_cost_the_same_at_their_break_even_price(example):
    for pair in example.break_even:
        systems = pvaim.offgrid(weather="example", battery_cost=1000 * pair.price_ratio).systems
        assert systems[pair.system].lcoe == pytest.approx(systems[pair.against].lcoe)


def test_dearer_storage_moves_the_choice_from_most_energy_to_the_best_worst_day(example):
    winners = example.cheapest_by_price_ratio
    assert [w.system for w in winners] == ["most_energy_stored", "least_storage", "best_worst_day"]
    for winner in winners:
        cost = 1010 * winner.from_price_ratio
        assert pvaim.offgrid(weather="example", battery_cost=cost).cheapest == winner.system


def test_past_the_polar_circle_the_systems_without_storage_are_said_to_carry_nothing():
    result = pvaim.offgrid(lat=-75, **TEXTBOOK)
    for name in ("most_energy", "best_worst_day"):
        system = result.systems[name]
        assert (system.baseload_kwh_per_day, system.lcoe, system.rule_tilt) == (0, None, None)
    assert [pair.price_ratio is None for pair in result.break_even] == [1, 0, 1, 1, 1]
    assert set(codes(result)) == {"dark-days"}
    assert "nothing" in pvaim_command("offgrid --clear-sky textbook --lat -75").out


def test_a_day_of_zeros_in_may_is_named_as_likely_missing_data():
    weather = greensboro(2023)
    weather.loc["2023-05-17", ["ghi", "dni", "dhi"]] = 0
    assert "17 May" in message(pvaim.offgrid(weather=weather, **PLACE), "blank-days")
    mended = pvaim.offgrid(weather=weather.drop(weather.loc["2023-05-17"].index), **PLACE)
    assert mended.systems["best_worst_day"].baseload_kwh_per_day > 0.5


def test_the_darkest_day_of_any_year_sets_the_load_without_storage(example):
    dull = greensboro(2022)
    dull[["ghi", "dni", "dhi"]] *= 0.5
    result = pvaim.offgrid(weather=pd.concat([greensboro(2021), dull]), **PLACE)
    alone, both = (r.systems["best_worst_day"].baseload_kwh_per_day for r in (example, result))
    assert both == pytest.approx(alone / 2, rel=0.02)


def test_rows_that_shade_each_other_carry_less_and_lie_flatter(example):
    rows, free = (
        result.systems["most_energy_stored"]
        for result in (pvaim.offgrid(weather="example", gcr=0.7), example)
    )
    assert rows.tilt < free.tilt - 5 and rows.baseload_kwh_per_day < free.baseload_kwh_per_day


def test_given_angles_and_size_are_kept(example):
    tilt = example.systems["most_energy"].tilt
    result = pvaim.offgrid(weather="example", tilt=tilt, kwp=3)
    assert {system.tilt for system in result.systems.values()} == {tilt}
    large, small = (r.systems["most_energy_stored"] for r in (result, example))
    assert (large.storage_kwh, large.lcoe) == pytest.approx((3 * small.storage_kwh, small.lcoe))
    assert pvaim.offgrid(weather="example", azimuth="SW").systems["most_energy"].azimuth == 225


def test_the_series_adds_up_to_the_load_that_a_store_carries(example):
    mean_day = example.series()["least_storage_pv_kw"].sum() / 365
    assert mean_day == pytest.approx(example.systems["least_storage"].baseload_kwh_per_day)


def test_the_command_prints_what_the_function_returns(example):
    assert json.loads(pvaim_command("offgrid --weather example --json").out) == example.to_dict()
    table = pvaim_command("offgrid --latitudes -30,30,80").out.splitlines()
    assert [line.split()[:2] for line in table[4:7]] == [
        ["-30", "46°"],
        ["30", "46°"],
        ["80", "90°"],
    ]


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("", "No weather"),
        ("--latitudes 0:95:5", "not latitudes"),
        ("--latitudes 0:90:0", "not latitudes"),
        ("--latitudes 0:90", "LOW:HIGH:STEP"),
        ("--latitudes nan", "not latitudes"),
        ("--latitudes 0:90:1e-300", "limit of 361"),
        ("--latitudes 0:90:5 --weather example", "one place"),
        ("--latitudes 0:90:5 --load household", "--load is for one site"),
        ("--latitudes 0:90:5 --lat 40 --lon 8", "--clear-sky"),
        ("--weather example --unmet-percent 5", "without --load"),
        ("--weather example --load household --unmet-percent 100", "--unmet-percent"),
        ("--weather example --load household --kwp 5", "--max-kwp"),
        ("--weather example --load constant:0", "zero"),
        ("--weather example --pv-cost 0", "--pv-cost"),
        (f"--weather example --load 1{',0' * 23} --max-battery-kwh 0", "Raise --max-battery-kwh"),
        ("--weather example --battery-cost -1", "--battery-cost"),
        ("--clear-sky textbook --lat 0 --horizon {wall}", "cannot be served"),
        ("--clear-sky textbook --lat 0 --horizon {wall} --load household", "cannot be served"),
    ],
)
def test_bad_input_is_refused_with_its_cause(flags, said, write):
    wall = write("azimuth,elevation\n0,90\n90,90\n180,90\n270,90\n")
    run = pvaim_command("offgrid " + flags.format(wall=wall))
    assert (run.status, run.out) == (2, "") and said in run.err


def test_less_than_a_day_of_weather_is_refused_and_a_week_is_warned_of():
    weather = greensboro(2023)
    with pytest.raises(pvaim.InputError, match="less than one day"):
        pvaim.offgrid(weather=weather[4000:4020], **PLACE)
    week = pvaim.offgrid(weather=weather[:168], **PLACE)
    assert week.period == "record" and "short-record" in codes(week)
