import numpy as np
import pandas as pd
import pvlib
import pytest
from pvlib_chain import PLACE, Chain, greensboro
from samples import angles, codes, year

import pvaim


def clear(lat, **options):
    return pvaim.optimize(clear_sky="ineichen", lat=lat, lon=20, **options)


def turn(one, other):
    return abs((one - other + 180) % 360 - 180)


def test_southern_site_faces_north():
    result = clear(-33.7)
    assert turn(angles(result)[1], 0) < 2
    assert 28 < angles(result)[0] < 38
    assert angles(result.rule_of_thumb) == (33.7, 0)
    left, right = result.plateau[0].azimuth
    assert 330 < left < 355
    assert 5 < right < 30


@pytest.mark.parametrize("lat", [0, 69.6, 90, -90])
def test_equator_and_poles_give_finite_answers(lat):
    result = clear(lat)
    assert 500 < result.value < 3000
    assert np.isfinite(result.series()).all(axis=None)


def test_midnight_sun_reaches_a_north_face():
    series = pvaim.evaluate(
        clear_sky="ineichen", lat=69.6, lon=18.9, array="90/N/1", sky="beam"
    ).series()
    assert series.pv_kw["2023-06-21 00:45"] > 0.02
    assert series.pv_kw["2023-06-21 12:45"] == 0


def test_flat_panel_may_point_anywhere():
    assert pvaim.optimize(weather="example", tilt=0).plateau[0].azimuth == (0, 360)


def test_roof_pitch_and_compass_words_are_angles():
    result = pvaim.optimize(weather="example", tilt="6in12", azimuth="south-west")
    assert angles(result) == (pytest.approx(26.565, abs=0.01), 225)


def test_two_faces_share_one_inverter():
    bright = pd.DataFrame(
        {"ghi": 1000.0, "dni": 0.0, "dhi": 1000.0},
        pd.date_range("2021-06-01 11:00", periods=3, freq="10min", tz="UTC"),
    )
    result = pvaim.evaluate(
        weather=bright,
        lat=45,
        lon=10,
        array=["0/E/3", "0/W/3"],
        module="ideal",
        sky="isotropic",
        ac_limit_kw=5,
    )
    assert list(result.series().pv_kw) == pytest.approx([5, 5, 5])


def test_plateau_ends_where_pvlib_loses_one_percent():
    result, chain = pvaim.optimize(weather="example"), Chain(greensboro(), **PLACE)
    tilt, azimuth = angles(result)
    least = 0.99 * chain.power(tilt, azimuth).sum()
    for side, tilted, turned in zip(
        (-1, 1), result.plateau[0].tilt, result.plateau[0].azimuth, strict=True
    ):
        assert (
            chain.power(tilted, azimuth).sum() >= least > chain.power(tilted + side, azimuth).sum()
        )
        assert chain.power(tilt, turned).sum() >= least > chain.power(tilt, turned + side).sum()
    assert result.rule_of_thumb.value == pytest.approx(chain.power(36.1, 180).sum(), rel=1e-3)


def test_evaluate_scores_by_month_against_the_best():
    result, chain = (
        pvaim.evaluate(weather="example", array="30/225/4.2"),
        Chain(greensboro(), **PLACE),
    )
    best = pvaim.optimize(weather="example", kwp=4.2)
    assert result.best.arrays == best.arrays
    assert result.percent_of_best == pytest.approx(100 * result.value / best.value)
    for key, plane in (("pv_kwh", (30, 225)), ("best_pv_kwh", angles(best))):
        expected = np.bincount(greensboro().index.month, 4.2 * chain.power(*plane))[1:]
        assert [getattr(month, key) for month in result.months] == pytest.approx(expected, rel=2e-3)


def test_one_day_gives_totals_and_says_so():
    day = year().loc["2021-06-14"]
    result = pvaim.optimize(weather=day, **PLACE)
    assert (result.period, codes(result)) == ("record", ["short-record"])
    assert result.value == pytest.approx(Chain(day, **PLACE).power(*angles(result)).sum(), rel=2e-3)


def random_sky(rng, lat):
    """Thirty days by the hour, with clouds that favour a time of day."""
    start = pd.Timestamp("2021-01-01 00:30", tz="UTC") + pd.Timedelta(days=int(rng.integers(330)))
    times = pd.date_range(start, periods=720, freq="h")
    sky = pvlib.location.Location(lat, 0, altitude=0).get_clearsky(times, linke_turbidity=3)
    clearness = rng.random(720) * rng.random(24)[times.hour] ** 0.5
    beam = (sky.ghi - sky.dhi) * clearness
    return pd.DataFrame(
        {
            "ghi": beam + sky.dhi,
            "dni": sky.dni * clearness,
            "dhi": sky.dhi,
            "temp_air": 15,
            "wind_speed": 2,
        }
    )


@pytest.mark.parametrize("seed", range(8))
def test_no_orientation_in_any_range_beats_the_reported_one(seed):
    rng = np.random.default_rng(seed)
    lat, limit = rng.uniform(-65, 65), [None, 0.3][seed % 2]
    weather = random_sky(rng, lat)
    tilts, left, width = np.sort(rng.uniform(0, 90, 2)), rng.uniform(0, 360), rng.uniform(5, 355)
    result = pvaim.optimize(
        weather=weather, lat=lat, lon=0, tilt=tuple(tilts), azimuth=(left, (left + width) % 360),
        ac_limit_kw=limit, weather_stamps="middle",
    )  # fmt: skip
    chain = Chain(weather, lat, 0)
    tilt, azimuth = angles(result)
    assert tilts[0] - 1e-5 <= tilt <= tilts[1] + 1e-5
    assert (azimuth - left + 1e-5) % 360 <= width + 2e-5
    others = [(t, left + a) for t in np.linspace(*tilts, 8) for a in np.linspace(0, width, 25)]
    best, *rest = (
        np.minimum(chain.power(*plane), limit or 9).sum() for plane in [(tilt, azimuth), *others]
    )
    assert max(rest) <= best * 1.0002
    assert result.value <= result.ceiling


@pytest.mark.parametrize("seed", range(4))
def test_mirrored_sky_mirrors_the_answer(seed):
    rng = np.random.default_rng(seed)
    lat = rng.choice([-1, 1]) * rng.uniform(35, 55)
    # The textbook sun is symmetric about noon, so the skyline alone makes east differ from west.
    skyline = rng.uniform(0, 35, 12)
    one, other = (
        pvaim.optimize(clear_sky="textbook", lat=lat, horizon=list(heights))
        for heights in (skyline, np.roll(skyline[::-1], 1))
    )
    assert angles(one)[0] == pytest.approx(angles(other)[0], abs=0.5)
    assert turn(angles(one)[1], -angles(other)[1]) < 0.7
    assert one.value == pytest.approx(other.value, rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_mornings_swapped_with_afternoons_mirror_the_answer(seed):
    rng = np.random.default_rng(seed)
    noon = pd.Timestamp("2021-04-15 12:00", tz="UTC")  # the equation of time is zero
    times = noon + pd.to_timedelta(np.arange(-23, 24, 2) * 30, "min")
    sky = pvlib.location.Location(48, 0, altitude=0).get_clearsky(times, linke_turbidity=3)
    clearness = rng.random(24) ** 2
    one, other = (
        angles(
            pvaim.optimize(
                weather=sky[["dni", "dhi"]].assign(dni=sky.dni * c),
                lat=48,
                lon=0,
                weather_stamps="middle",
            )
        )
        for c in (clearness, clearness[::-1])
    )
    assert (one[0], one[1]) == pytest.approx((other[0], 360 - other[1]), abs=1)


@pytest.mark.parametrize("kwp", [0.004, 7.3, 250_000])
def test_size_scales_the_answer(kwp):
    one, scaled = pvaim.optimize(weather="example"), pvaim.optimize(weather="example", kwp=kwp)
    assert angles(scaled) == angles(one)
    assert scaled.value == pytest.approx(kwp * one.value, rel=1e-6)
