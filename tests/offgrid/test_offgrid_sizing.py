"""A system sized for a load, against a plain simulation, a whole LP and arithmetic."""

import re
from itertools import product

import numpy as np
import pandas as pd
import pytest
from islands import least_cost, unmet_kwh
from pvlib_chain import PLACE, Chain, greensboro
from samples import codes
from shell import pvaim_command

import pvaim
from pvaim.search.offgrid.island import Island

LIGHT = ["ghi", "dni", "dhi"]
EVENINGS = [0.2] * 6 + [0.6] * 3 + [0.3] * 8 + [1.2] * 5 + [0.3] * 2  # kW in each hour


@pytest.fixture(scope="module")
def year():
    return greensboro(2023)


def power_of(chain, arrays):
    return sum(array.kwp * chain.power(array.tilt, array.azimuth) for array in arrays)


@pytest.mark.parametrize(
    "options",
    [{}, {"unmet_percent": 3}, {"battery_kw": 1.3, "battery_round_trip": 0.75}, {"gcr": 0.6}],
    ids=str,
)
def test_a_sized_system_serves_its_load_and_fails_when_3_percent_smaller(options):
    result = pvaim.offgrid(weather="example", load="household", **options)
    sized, steps = result.sized, result.series()
    pv_kw, load_kw = steps["pv_kw"].to_numpy(), steps["load_kw"].to_numpy()
    battery = options.get("battery_kw"), options.get("battery_round_trip", 0.9)
    allowed = options.get("unmet_percent", 0) / 100 * load_kw.sum() + 1e-9
    replayed = unmet_kwh(pv_kw, load_kw, sized.battery_kwh, *battery)
    assert replayed <= allowed and sized.unmet_kwh == pytest.approx(replayed, abs=1e-6)
    for panels, store in [(0.97, 0.97), (0.97, 1), (1, 0.97)]:
        assert unmet_kwh(panels * pv_kw, load_kw, store * sized.battery_kwh, *battery) > allowed
    kwp = sum(array.kwp for array in sized.arrays)
    assert sized.cost == pytest.approx(1000 * kwp + 300 * sized.battery_kwh)


def test_the_system_and_the_rule_of_thumb_also_hold_on_pvlibs_power(year):
    sized = pvaim.offgrid(weather=year, load="constant:0.5", **PLACE).sized
    chain, load_kw, rule = Chain(year, **PLACE), np.full(8760, 0.5), sized.rule_of_thumb
    assert (rule.arrays[0].tilt, rule.arrays[0].azimuth) == (51.1, 180)
    assert rule.extra_cost == pytest.approx(rule.cost - sized.cost) and rule.extra_cost > 0
    for kit in (sized, rule):
        pv_kw = power_of(chain, kit.arrays)
        assert unmet_kwh(1.005 * pv_kw, load_kw, kit.battery_kwh) == 0
        assert unmet_kwh(0.97 * pv_kw, load_kw, 0.97 * kit.battery_kwh) > 0


@pytest.mark.parametrize(
    ("start", "options"),
    [
        ("2023-01-10", {}),
        ("2023-11-20", {"unmet_percent": 5}),
        ("2023-11-20", {"max_kwp": 10, "battery_kw": 3.5, "battery_round_trip": 0.7}),
        ("2023-03-01", {"pv_cost": 200, "battery_cost": 900}),
        ("2023-06-10", {"max_battery_kwh": 1, "unmet_percent": 40}),
    ],
    ids=str,
)
def test_no_mix_in_a_linear_programme_over_every_step_is_cheaper(year, start, options):
    weather = year[start:][: 14 * 24]
    result = pvaim.offgrid(weather=weather, load=EVENINGS, groups=4, **PLACE, **options)
    sized, chain = result.sized, Chain(weather, **PLACE)
    facings = [(0, 180), *product(range(15, 91, 15), range(60, 301, 20))]
    facings += [(array.tilt, array.azimuth) for array in sized.arrays]
    power = np.array([chain.power(*facing) for facing in facings])
    least = least_cost(power, result.series()["load_kw"].to_numpy(), **options)
    assert sized.cost == pytest.approx(least, rel=0.005)
    assert 0.99 * least < sized.cost_floor < 1.002 * least  # pvlib's power is not quite ours


def test_what_is_refused_no_linear_programme_can_serve(year):
    weather, limits = year["2023-11-20":][: 14 * 24], {"max_kwp": 6, "battery_kw": 1.5}
    with pytest.raises(pvaim.InputError, match="cannot be served") as refused:
        pvaim.offgrid(weather=weather, load=EVENINGS, **PLACE, **limits)
    percent = float(re.search(r"leaves ([\d.]+) %", str(refused.value))[1])
    chain, load_kw = Chain(weather, **PLACE), np.tile(EVENINGS, 14)
    power = np.array([chain.power(*f) for f in product(range(0, 91, 10), range(90, 271, 15))])
    assert least_cost(power, load_kw, unmet_percent=percent - 1.1, **limits) == np.inf
    assert least_cost(power, load_kw, unmet_percent=percent + 0.1, **limits) < np.inf


def test_one_group_is_as_cheap_as_brute_force_where_two_are_cheaper_still(year):
    weather, options = year["2023-06-10":][: 7 * 24], {"max_battery_kwh": 0, "unmet_percent": 50}
    result = pvaim.offgrid(weather=weather, load="constant:1", **PLACE, **options)
    chain, sizes = Chain(weather, **PLACE), np.arange(1, 8, 0.005)[:, None]

    def cost(facing):
        unmet = np.maximum(1 - sizes * chain.power(*facing), 0).mean(axis=1)
        return 1000 * sizes[unmet <= 0.5].min(initial=99)

    brute = min(map(cost, product(range(0, 61, 10), range(0, 360, 20))))
    one, *_, last = result.sized.by_groups
    assert len(one.arrays) == 1 and one.cost == pytest.approx(brute, rel=0.01)
    assert last.cost < 0.97 * one.cost and last.arrays == result.sized.arrays
    assert {array.azimuth < 180 for array in last.arrays} == {True, False}


@pytest.mark.parametrize("seed", range(6))
def test_the_plane_from_one_run_touches_it_and_lies_under_every_other(seed):
    rng = np.random.default_rng(seed)
    battery_kw = [None, 0.8][seed % 2]
    island = Island(rng.uniform(0, 2, 60), 0.5, 0.8, battery_kw)
    systems = [(rng.exponential(2, 60) * rng.integers(0, 2, 60), kwh) for kwh in range(8)]
    unmet = [unmet_kwh(pv, island.load_kw, kwh, battery_kw, 0.8, 0.5) for pv, kwh in systems]
    for own, system in enumerate(systems):
        bound = island.run(*system).bound()
        under = [bound.kwh - bound.pv_hours @ pv - bound.per_battery_kwh * b for pv, b in systems]
        assert under[own] == pytest.approx(unmet[own], abs=1e-4)
        assert (np.array(under) <= np.array(unmet) + 1e-4).all()


def test_a_dull_week_over_new_year_is_bridged_and_named_as_the_worst_spell(year):
    weather = year.copy()
    dull = (weather.index.day_of_year > 361) | (weather.index.day_of_year <= 3)
    weather.loc[dull, LIGHT] = 0
    sized = pvaim.offgrid(weather=weather, load="constant:1", **PLACE).sized
    spell = sized.worst_spell
    assert "2023-12-24" < spell.start < "2023-12-28" and spell.end.startswith("2023-01-04")
    assert sized.battery_kwh > 7 * 24 / 0.9**0.5
    assert sized.battery_kwh == pytest.approx((spell.load_kwh - spell.pv_kwh) / 0.9**0.5, rel=0.02)


def test_one_year_of_a_meter_is_carried_through_the_dark_spell_of_another_year():
    weather = pd.concat([greensboro(y) for y in (2017, 2018, 2019)])
    weather.loc["2017-02-10":"2017-02-19", LIGHT] *= 0.02
    stamps = pd.date_range("2019-01-01", periods=8760, freq="h", tz="Etc/GMT+5")
    meter = pd.Series(np.where(stamps.month == 2, 1.0, 0.5), stamps, name="kw")
    result = pvaim.offgrid(weather=weather, load=meter, **PLACE)
    load_kw = result.series()["load_kw"]
    assert len(load_kw) == 3 * 8760 and result.sized.worst_spell.start.startswith("2017-02")
    assert (load_kw["2017-02-02":"2017-02-27"] == 1).all() and load_kw["2018-07"].max() == 0.5
    assert result.sized.load_kwh == pytest.approx(meter.sum(), rel=0.002)


def test_a_southern_site_mirrors_a_northern_one():
    north, south = (
        pvaim.offgrid(clear_sky="textbook", lat=lat, load="constant:1").sized for lat in (40, -40)
    )
    assert south.cost == pytest.approx(north.cost, rel=0.005)
    assert np.cos(np.radians(south.arrays[0].azimuth)) > 0.99
    assert south.worst_spell.start[5:7] == "06" and south.rule_of_thumb.arrays[0].azimuth == 0


def test_the_polar_night_takes_a_battery_for_months_and_the_answer_says_so():
    result = pvaim.offgrid(clear_sky="textbook", lat=80, load="constant:1")
    night_days = 365 / np.pi * np.arccos(10 / 23.45)  # while the declination is under -10°
    assert result.sized.battery_days > night_days and "seasonal-battery" in codes(result)


@pytest.mark.parametrize("limits", [{"max_battery_kwh": 100}, {"max_kwp": 2}], ids=str)
def test_a_load_that_cannot_be_served_is_told_how_much_must_go_unmet(limits):
    site = {"clear_sky": "textbook", "lat": 75, "load": "constant:1", "azimuth": 180, **limits}
    with pytest.raises(pvaim.InputError, match="cannot be served") as refused:
        pvaim.offgrid(**site)
    assert refused.value.option in limits
    percent = float(re.search(r"--unmet-percent ([\d.]+)", str(refused.value))[1])
    sized = pvaim.offgrid(**site, unmet_percent=percent).sized
    assert sized.unmet_percent <= percent
    assert sum(array.kwp for array in sized.arrays) <= limits.get("max_kwp", np.inf)
    assert sized.battery_kwh <= limits.get("max_battery_kwh", np.inf)
    with pytest.raises(pvaim.InputError, match="cannot be served"):
        pvaim.offgrid(**site, unmet_percent=percent - 2)


def test_sizes_grow_in_line_with_the_load_from_a_sensor_to_a_town():
    sensor, town = (
        pvaim.offgrid(weather="example", load=f"constant:{kw}").sized for kw in (1e-4, 1e4)
    )
    assert town.cost == pytest.approx(1e8 * sensor.cost, rel=0.002)


def test_the_written_series_balances_in_every_step(tmp_path):
    file = tmp_path / "steps.csv"
    run = pvaim_command(
        f"offgrid --weather example --load business --unmet-percent 2 --series {file}"
    )
    assert run.status == 0 and "Worst spell" in run.out and "Latitude + 15°" in run.out
    s = pd.read_csv(file)
    supplied = s.pv_kw - s.curtailed_kw - s.charge_kw + s.discharge_kw + s.unmet_kw
    assert np.allclose(supplied, s.load_kw, atol=1e-5) and len(s) == 8760
    change = s.charge_kw * 0.9**0.5 - s.discharge_kw / 0.9**0.5
    assert np.allclose(s.stored_kwh - np.roll(s.stored_kwh, 1), change, atol=1e-5)
    assert 0.0199 < s.unmet_kw.sum() / s.load_kw.sum() <= 0.02
