from functools import cache
from itertools import pairwise, product

import naeimi_tables
import numpy as np
import pandas as pd
import pvlib
import pytest
from every_cut import daily_kwh, most_energy
from pvlib_chain import PLACE, Chain, greensboro
from samples import angles, codes, year

import pvaim
from pvaim.search.schedule.periods import best_cut, first_days

WALL = [(45, 0), (45, 30), (135, 30), (135, 0)]


@cache
def chain():
    return Chain(greensboro(), **PLACE, altitude=273)


@cache
def example(**options):
    return pvaim.schedule(weather="example", **options)


def by_day(result):
    """Each day's tilt and azimuth, from the dates as they are printed."""
    dates = pd.date_range("2023", periods=365).strftime("%m-%d")
    which = np.searchsorted([period.start for period in result.periods], dates, "right") - 1
    return np.array([(period.tilt, period.azimuth) for period in result.periods])[which].T


def tilts(result):
    return [period.tilt for period in result.periods]


@pytest.mark.parametrize("seed", range(20))
def test_cut_of_a_small_ring_is_the_best_of_all_assignments(seed):
    daily = np.random.default_rng(seed).random((7, 3)) * (np.arange(7) != seed)[:, None]
    every = np.array(list(product(range(3), repeat=7)))
    moves = np.count_nonzero(every != np.roll(every, 1, axis=1), axis=1)
    sums = daily[np.arange(7), every].sum(axis=1)
    for periods in range(1, 8):
        cut = best_cut(daily, periods)
        assert cut.value == pytest.approx(sums[moves <= periods].max())
        assert len(set(first_days(cut.settings, periods))) == periods


@pytest.mark.parametrize(("periods", "cap_kw"), [(2, None), (3, None), (2, 0.5)])
def test_best_schedule_equals_brute_force_on_plain_pvlib(periods, cap_kw):
    result = example(periods=periods, azimuth=180, ac_limit_kw=cap_kw)
    daily = daily_kwh(chain(), range(76), 180, cap_kw or np.inf)
    best = most_energy(daily, periods)
    ours = daily[np.arange(365), by_day(result)[0].round().astype(int)].sum()
    assert len(result.periods) == periods
    assert ours == pytest.approx(best, rel=2e-5)
    assert result.totals.pv_kwh == pytest.approx(best, rel=2e-3)


@pytest.mark.parametrize("options", [{}, {"horizon": WALL}, {"gcr": 0.9}, {"ac_limit_kw": 0.4}])
def test_no_other_azimuth_gives_a_better_schedule(options):
    result = pvaim.schedule(weather="example", periods=3, **options)
    daily = result._year.seasons.daily
    others = [best_cut(daily(azimuth), 3).value for azimuth in range(140, 250)]
    assert len({period.azimuth for period in result.periods}) == 1
    assert result.totals.pv_kwh >= max(others) * (1 - 1e-7)


@pytest.mark.parametrize("method", ["best", "noon", "linear"])
def test_printed_schedule_yields_its_energy_in_plain_pvlib(method):
    result = example(method=method, kwp=3)
    power = 3 * chain().power(*np.repeat(by_day(result), 24, axis=1))
    assert result.totals.pv_kwh == pytest.approx(power.sum(), rel=2e-3)
    assert sum(period.pv_kwh for period in result.periods) == pytest.approx(result.totals.pv_kwh)
    assert sum(period.days for period in result.periods) == 365


def test_each_rung_of_the_ladder_gains_and_begins_at_the_fixed_optimum():
    result, fixed = example(), pvaim.optimize(weather="example")
    assert [rung.periods for rung in result.by_periods] == [1, 2, 4, 12, 365]
    kwh = [*(rung.pv_kwh for rung in result.by_periods), *result.to_dict()["trackers"].values()]
    assert all(less < more for less, more in pairwise(kwh))
    assert (kwh[0], result.fixed.value) == pytest.approx((fixed.value, fixed.value), rel=1e-6)
    assert angles(result.fixed) == angles(fixed)
    assert tilts(example(periods=1)) == [fixed.arrays[0].tilt]


def test_daily_moves_take_each_days_best_tilt():
    result = example(periods=365, azimuth=180)
    assert len({period.start for period in result.periods}) == 365
    ideal = daily_kwh(chain(), range(0, 91, 2), 180).max(axis=1)
    assert [period.pv_kwh for period in result.periods] == pytest.approx(ideal, abs=0.02)


def test_trackers_yield_what_plain_pvlib_gives():
    sun, trackers = chain(), example().trackers
    turned = pvlib.tracking.singleaxis(sun.zenith, sun.azimuth, max_angle=60, backtrack=False)
    one = sun.power(*np.nan_to_num([turned["surface_tilt"], turned["surface_azimuth"]]))
    two = sun.power(np.where(sun.zenith < 90, sun.zenith, 0), sun.azimuth)
    expected = one.sum(), two.sum()
    assert (trackers.one_axis_kwh, trackers.two_axis_kwh) == pytest.approx(expected, rel=2e-3)
    clipped = example(kwp=2, ac_limit_kw=1).trackers.two_axis_kwh
    assert clipped == pytest.approx(np.minimum(2 * two, 1).sum(), rel=2e-3)


def test_rows_lower_every_tilt_and_every_yield():
    free, rows = example(periods=2), example(periods=2, gcr=0.6)
    assert max(tilts(rows)) < max(tilts(free)) - 8
    assert rows.totals.pv_kwh < free.totals.pv_kwh
    assert rows.trackers.one_axis_kwh < 0.95 * free.trackers.one_axis_kwh


def test_schedule_keeps_to_the_ranges():
    for method in ("best", "noon"):
        result = example(method=method, tilt="20:45.5", azimuth="200:260")
        assert (min(tilts(result)), max(tilts(result))) == (20, 45.5)
        assert {period.azimuth for period in result.periods} == {200}


def test_straight_line_rule_gives_the_papers_quarters():
    result = pvaim.schedule(lat=naeimi_tables.LATITUDE, method="linear")
    assert [period.start for period in result.periods] == ["01-01", "04-01", "07-01", "10-01"]
    assert tilts(result) == pytest.approx(naeimi_tables.QUARTERS, abs=1.5)
    assert tilts(result) == [48.3, 24.9, 17.1, 40.5]  # with 32.7 - 23.45 = 9.25


def test_straight_line_rule_moves_every_day_if_asked():
    steps = np.abs(np.diff(tilts(pvaim.schedule(lat=40, method="linear", periods=365))))
    assert steps == pytest.approx(2 * 23.45 / 182.5, abs=0.1)


@pytest.mark.parametrize("lat", [52, 10, 0, -10, -35])
def test_noon_rule_faces_the_noon_sun(lat):
    tilt, azimuth = by_day(pvaim.schedule(lat=lat, method="noon", periods=365))
    declination = np.degrees(pvlib.solarposition.declination_cooper69(np.arange(1, 366)))
    assert set(azimuth) <= {0, 180}
    assert np.where(azimuth == 180, tilt, -tilt) == pytest.approx(lat - declination, abs=0.06)


@pytest.mark.parametrize("method", ["noon", "linear"])
def test_rule_is_scored_against_the_best(method):
    rule, best = example(method=method, kwp=3), example(method="best", kwp=3)
    assert rule.best.periods == best.periods
    loss = 100 * (1 - rule.totals.pv_kwh / best.totals.pv_kwh)
    assert 0 < loss == pytest.approx(rule.best.loss_percent)


def test_south_is_the_north_half_a_year_later():
    north, south = (pvaim.schedule(clear_sky="textbook", lat=lat) for lat in (35, -35))
    assert {period.azimuth for period in south.periods} == {0}
    assert sorted(tilts(south)) == pytest.approx(sorted(tilts(north)), abs=1.5)
    assert by_day(south)[0, 171] == max(tilts(south))  # 21 June
    assert by_day(north)[0, 171] == min(tilts(north))


def test_panels_on_the_equator_lean_north_in_june_and_south_in_december():
    free = pvaim.schedule(clear_sky="textbook", lat=0, periods=2)
    assert by_day(free)[1, [171, 354]].tolist() == [0, 180]
    assert [period.start[:2] for period in free.periods] == ["03", "09"]
    held = pvaim.schedule(clear_sky="textbook", lat=0, periods=2, azimuth="S")
    assert by_day(held)[0, 171] == 0
    assert held.gain_percent < free.gain_percent < 2 * held.gain_percent  # it has one half-year


def test_polar_night_needs_no_move():
    result = pvaim.schedule(clear_sky="textbook", lat=78, periods=12)
    assert all(period.pv_kwh > 0 for period in result.periods)


def test_several_years_are_scheduled_as_their_mean():
    bright = year().drop(columns="ghi")
    dull = bright.assign(dni=bright.dni / 2).shift(freq="365D")
    result = pvaim.schedule(
        weather=pd.concat([bright, dull]), weather_stamps="middle", periods=2, azimuth=180, **PLACE
    )
    skies = []
    for frame in (bright, dull):
        sky = Chain(frame.assign(ghi=0), **PLACE)
        sky.ghi = sky.dhi + sky.dni * np.maximum(np.cos(np.radians(sky.zenith)), 0)
        skies.append(daily_kwh(sky, range(0, 70, 2), 180))
    assert result.totals.pv_kwh == pytest.approx(most_energy(np.mean(skies, axis=0), 2), rel=2e-3)


def test_periods_that_follow_single_spells_of_cloud_are_pointed_out():
    assert min(period.days for period in example(periods=12).periods) < 7
    assert (codes(example(periods=12)), codes(example())) == (["follows-clouds"], [])


def test_rack_with_one_tilt_gains_nothing_and_is_told_why():
    result = example(tilt=30)
    assert (result.gain_percent, codes(result)) == (pytest.approx(0, abs=1e-6), ["one-tilt"])


@pytest.mark.parametrize("name", ["golden-tmy3.epw", "pvgis-45n-8e.csv", "nasa-power-malta.csv"])
def test_four_moves_gain_about_the_five_percent_that_the_paper_quotes(data, name):
    assert pvaim.schedule(weather=data / "weather" / name).gain_percent == pytest.approx(5, abs=1)
