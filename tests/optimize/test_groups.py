from functools import cache
from itertools import combinations_with_replacement, pairwise

import benda_table
import numpy as np
import pandas as pd
import pytest
from pvlib_chain import PLACE, Chain, greensboro
from samples import codes, weeks, year

import pvaim
from pvaim.search.problem import Group

HOME = {"weather": "example", "load": "household", "kwp": 6}
TWO_PEAKS = [0.1] * 7 + [2.0] * 3 + [0.1] * 7 + [2.0] * 3 + [0.1] * 4
AFTERNOON = [0.1] * 14 + [3.0] * 5 + [0.1] * 5
EVENING_PRICES = [0.12] * 7 + [0.25] * 9 + [0.55] * 5 + [0.25] * 3


@cache
def chain():
    return Chain(greensboro(), **PLACE)


def power(arrays, on=None):
    return sum(array.kwp * (on or chain()).power(array.tilt, array.azimuth) for array in arrays)


@pytest.mark.parametrize(("groups", "load_kw", "azimuths", "f"), benda_table.ROWS)
def test_published_table_of_equal_groups(data, groups, load_kw, azimuths, f):
    found, our_f = benda_table.ours(data, groups, load_kw, azimuths)
    assert found == pytest.approx(azimuths, abs=3)
    assert our_f == pytest.approx(f, abs=0.04)


def test_afternoon_load_wants_one_westward_group():
    result = pvaim.optimize(weather="example", load=AFTERNOON, kwp=3, groups="auto")
    (array,) = result.arrays
    assert 215 < array.azimuth < 270
    assert [step.groups for step in result.by_groups] == [1, 2]
    assert result.gain.worth_having


def test_morning_and_evening_peaks_gain_from_two_groups():
    result = pvaim.optimize(weather="example", load=TWO_PEAKS, kwp=6, groups="auto")
    east, west = result.arrays
    assert east.azimuth < 135 < 225 < west.azimuth
    assert result.value > 1.05 * result.by_groups[0].value
    assert east.kwp + west.kwp == pytest.approx(6)


def test_small_gain_is_called_not_worth_the_trouble():
    result = pvaim.optimize(**HOME, buy=0.3, sell=0.25, groups="auto")
    assert (len(result.arrays), result.gain.worth_having) == (1, False)
    assert "not worth the trouble" in result.verdict


def test_values_are_those_of_plain_pvlib():
    result = pvaim.optimize(
        weather="example", load="constant:0.7", kwp=5, groups=2, buy=0.3, sell=0.08
    )
    for layout in (result, result.rule_of_thumb, result.most_energy, *result.by_groups):
        pv = power(layout.arrays)
        assert layout.value == pytest.approx(
            (0.22 * np.minimum(pv, 0.7) + 0.08 * pv).sum(), rel=5e-4
        )
    totals = result.totals
    assert totals.bill_without_pv == pytest.approx(0.7 * 8760 * 0.3)
    assert result.value == pytest.approx(totals.bill_without_pv - totals.bill)
    assert totals.pv_kwh == pytest.approx(totals.self_consumed_kwh + totals.export_kwh)


@pytest.mark.parametrize("seed", range(6))
def test_search_equals_brute_force_on_two_days(seed):
    rng = np.random.default_rng(seed)
    days = year()[24 * (day := int(rng.integers(90, 260))) : 24 * day + 48]
    load, groups = rng.uniform(0, 1.5, 24) ** 2, 1 + seed % 3
    options = {
        "weather": days,
        "load": list(load),
        "kwp": 3,
        "tilt": 50,
        "tz": "Etc/GMT+5",
        **PLACE,
    }
    pv = np.array([Chain(days, **PLACE).power(50, azimuth) for azimuth in range(0, 360, 6)])
    choices = np.array(list(combinations_with_replacement(range(60), groups)))
    brute = np.minimum(3 * pv[choices].mean(axis=1), np.tile(load, 2)).sum(axis=1).max()
    equal = pvaim.optimize(groups=groups, equal_groups=True, **options)
    assert len(equal.arrays) == groups
    assert brute * 0.9997 <= equal.value <= brute * 1.01
    free = pvaim.optimize(groups=groups, **options)
    assert equal.value * 0.9997 <= free.value <= free.ceiling


CASES = [
    {},
    {"buy": EVENING_PRICES, "sell": 0.05},
    {"buy": 0.3, "sell": 0.08, "ac_limit_kw": 2, "export_limit_kw": 0.5},
    {"battery_kwh": 4},
    {"buy": EVENING_PRICES, "sell": 0.05, "battery_kwh": 4},
    {"existing": ["30/S/2"], "azimuth": "200:100", "tilt": "20:70"},
]


@pytest.mark.parametrize("seed", range(len(CASES)))
def test_no_random_mix_beats_the_ceiling_and_more_groups_never_do_worse(seed):
    rng = np.random.default_rng(seed)
    options = {"weather": weeks(4), "load": list(rng.uniform(0.1, 1.3, 24) ** 2), "kwp": 5, **PLACE}
    result = pvaim.optimize(groups=6, **options, **CASES[seed])
    values = [step.value for step in result.by_groups]
    assert all(later >= earlier for earlier, later in pairwise(values))
    assert values[0] >= result.most_energy.value
    assert result.value == values[-1] <= result.ceiling <= 1.003 * result.value
    problem = result._operation.scenario.problem
    for spread in np.geomspace(0.3, 90, 60):
        near = [array for array in result.arrays for _ in range(2)]
        sizes = np.array([array.kwp for array in near]) * rng.lognormal(0, spread / 60, len(near))
        groups = [
            Group(
                *problem.allowed.rounded(
                    a.tilt + rng.normal(0, spread), a.azimuth + rng.normal(0, spread)
                ),
                size,
            )
            for a, size in zip(near, 5 * sizes / sizes.sum(), strict=True)
        ]
        assert problem.mix(groups).value <= result.ceiling


def test_twelve_groups_come_within_a_thousandth_of_the_ceiling():
    result = pvaim.optimize(**HOME, groups=12)
    assert result.value <= result.ceiling <= 1.001 * result.value


def test_export_paid_above_import_is_searched_without_a_false_proof():
    result = pvaim.optimize(weather="example", load=AFTERNOON, kwp=4, buy=0.1, sell=0.4, groups=2)
    assert result.value >= result.most_energy.value
    assert result.ceiling is None or result.ceiling >= result.value


def test_balcony_inverter_makes_east_and_west_pay():
    result = pvaim.optimize(weather="example", kwp=3, ac_limit_kw=0.8, groups=2)
    assert result.value == pytest.approx(np.minimum(power(result.arrays), 0.8).sum(), rel=5e-4)
    assert result.value > 1.01 * result.most_energy.value
    assert result.series().pv_kw.max() == pytest.approx(0.8)


def test_plant_turns_toward_the_dear_hours_and_curtails_at_negative_prices():
    prices = [0.05] * 11 + [-0.02] * 3 + [0.05] * 2 + [0.3] * 5 + [0.05] * 3
    result = pvaim.optimize(weather="example", sell=prices, tz="Etc/GMT+5")
    pv, price = power(result.arrays), np.tile(prices, 365)
    assert (result.goal, result.totals.load_kwh) == ("bill", 0)
    assert result.arrays[0].azimuth > 230
    assert result.value == pytest.approx(pv @ np.maximum(price, 0), rel=1e-3)
    assert result.totals.curtailed_kwh == pytest.approx(pv[price < 0].sum(), rel=1e-3)


def test_new_panels_turn_away_from_existing_ones():
    result = pvaim.optimize(weather="example", load="constant:1", kwp=2, existing=["40/E/4"])
    assert result.arrays[0].azimuth > 220
    expected = np.minimum(power([*result.arrays, *result.existing]), 1).sum()
    assert result.value == pytest.approx(expected, rel=5e-4)


class TestRoofs:
    ROOFS = ("35/E/4", "35/W/4", "20/S/1")

    def test_whole_panels_equal_brute_force(self):
        result = pvaim.optimize(
            weather="example", load=TWO_PEAKS, tz="Etc/GMT+5", roof=self.ROOFS, kwp=5, panel_w=430
        )
        pv = 0.43 * np.array([chain().power(*plane) for plane in ((35, 90), (35, 270), (20, 180))])
        counts = [(e, w, 11 - e - w) for e in range(10) for w in range(10) if 0 <= 11 - e - w <= 2]
        values = np.minimum(np.array(counts) @ pv, np.tile(TWO_PEAKS, 365)).sum(axis=1)
        assert [array.panels for array in result.arrays] == [
            n for n in counts[values.argmax()] if n
        ]
        assert result.value == pytest.approx(values.max(), rel=5e-4)
        assert result.value <= result.ceiling < 1.005 * result.value

    def test_most_energy_fills_the_sunniest_face_first(self):
        result = pvaim.optimize(weather="example", roof=["35/N/4", "35/S/4"], kwp=5)
        assert [(array.azimuth, array.kwp) for array in result.arrays] == [(0, 1), (180, 4)]

    def test_a_faces_own_horizon_sends_panels_to_the_other(self, write):
        for shaded, sunny, wall in (("E", 270, "30,40\n150,40\n"), ("W", 90, "210,40\n330,40\n")):
            roofs = [f"35/{side}/4" + f"/{write(wall)}" * (side == shaded) for side in "EW"]
            (array,) = pvaim.optimize(weather="example", roof=roofs, kwp=3).arrays
            assert array.azimuth == sunny

    def test_more_than_fits_is_refused(self):
        with pytest.raises(pvaim.InputError, match="hold 9 kWp"):
            pvaim.optimize(weather="example", roof=self.ROOFS, kwp=10)

    def test_more_than_64_faces_are_refused(self):
        with pytest.raises(pvaim.InputError, match="limit of 64"):
            pvaim.optimize(weather="example", roof=["30/S/1"] * 65)


def test_free_groups_come_in_whole_panels():
    result = pvaim.optimize(weather="example", load=TWO_PEAKS, kwp=6, groups=2, panel_w=450)
    assert sum(array.panels for array in result.arrays) == 13


def test_payback_is_cost_over_saving_and_grows_with_size():
    result = pvaim.optimize(**HOME, buy=0.3, sell=0.05, pv_cost=1200)
    assert result.payback.payback_years == pytest.approx(7200 / result.value)
    assert [size.kwp for size in result.by_size] == [3, 4.5, 6, 9, 12]
    assert all(a.payback_years < b.payback_years for a, b in pairwise(result.by_size))
    alone = pvaim.optimize(**HOME | {"kwp": 12}, buy=0.3, sell=0.05)
    assert result.by_size[-1].saving == pytest.approx(alone.value, rel=2e-4)


def test_payback_beside_existing_panels_counts_only_what_is_added():
    prices = {"weather": "example", "load": "household", "buy": 0.3, "sell": 0.05}
    result = pvaim.optimize(existing="30/S/3", kwp=2, pv_cost=1000, **prices)
    assert result.payback.saving == pytest.approx(
        result.value - pvaim.evaluate(array="30/S/3", **prices).value
    )


def test_evaluate_gives_the_optimums_own_value():
    inputs = {
        "weather": weeks(4),
        "load": TWO_PEAKS,
        "buy": EVENING_PRICES,
        "sell": 0.05,
        "battery_kwh": 3,
        **PLACE,
    }
    best = pvaim.optimize(kwp=5, groups=2, **inputs)
    scored = pvaim.evaluate(array=best.arrays, **inputs)
    assert scored.value == pytest.approx(best.value, rel=1e-5)
    assert scored.percent_of_best == pytest.approx(100, abs=0.01)
    series = scored.series()
    supplied = series.pv_kw - series.curtailed_kw + series.import_kw + series.discharge_kw
    np.testing.assert_allclose(
        supplied, series.load_kw + series.export_kw + series.charge_kw, atol=1e-6
    )


def test_quarter_hour_meter_keeps_each_hours_solar_energy_and_its_own_calendar():
    times = pd.date_range(
        "2024-01-01", "2025-01-01", freq="15min", tz="America/New_York", inclusive="left"
    )
    result = pvaim.evaluate(
        weather="example", array="40/250/1", load=pd.Series(0.5, times), load_unit="kw"
    )
    series = result.series().pv_kw.tz_convert("Etc/GMT+5")
    assert list(series.index) == list(times)
    hourly = series.resample("h").mean().loc["2024-03-02":"2024-12-30"]
    np.testing.assert_allclose(hourly, chain().power(40, 250)[60 * 24 : -24], atol=0.002)
    evening = series.loc["2024-07-10 18:00":"2024-07-10 18:45"]
    assert evening.is_monotonic_decreasing
    assert evening.nunique() == 4


def test_load_without_a_size_is_warned_of():
    assert "default-kwp" in codes(pvaim.optimize(weather="example", load="household"))


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"goal": "bill"}, "needs prices"),
        ({"goal": "self-consumption"}, "needs a load"),
        ({"buy": 0.3}, "--sell"),
        ({"load": "household", "sell": 0.1}, "--buy"),
        ({"battery_kwh": 5}, "--load"),
        ({"load": "household", "battery_kw": 5}, "--battery-kwh"),
        ({"roof": "30/S/4", "tilt": 20}, "Leave one out"),
        ({"roof": "30/S"}, "size is missing"),
        ({"grups": 2}, "Did you mean groups"),
    ],
)
def test_options_that_do_not_fit_together_are_refused(options, said):
    with pytest.raises(pvaim.InputError, match=said):
        pvaim.optimize(weather="example", **options)
