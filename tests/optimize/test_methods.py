from functools import cache

import numpy as np
import pandas as pd
import pvlib
import pytest
import rezaei_table
from pvlib_chain import PLACE, Chain, greensboro
from samples import angles, codes, year

import pvaim
from pvaim.search.allowed import Allowed
from pvaim.search.estimates import along

PAPER = {"sky": "beam", "module": "noct-wind"}
MOST_LOSS_PERCENT = {"cve": 0.2, "spc": 1.5, "monte-carlo": 0.2}


@cache
def by_day():
    """The paper's variables, from pvlib, for the steps with the sun up."""
    chain = Chain(greensboro(), **PLACE, altitude=273, **PAPER)
    day = chain.zenith < 90
    cell = chain.air + chain.ghi * 25 / (800 + 6.62 * (chain.wind - 1) * 25)
    return (
        chain,
        day,
        np.array([cell, chain.dni, np.radians(90 - chain.zenith), np.radians(chain.azimuth)])[
            :, day
        ],
    )


def north_east_up(cell, dni, elevation, azimuth):
    toward = [
        np.cos(elevation) * np.cos(azimuth),
        np.cos(elevation) * np.sin(azimuth),
        np.sin(elevation),
    ]
    return 0.93 * dni / 1000 * (1 - 0.0041 * (cell - 25)) * np.array(toward)


@pytest.mark.parametrize(
    ("coefficients", "tilt", "azimuth"),
    [row[:3] for row in rezaei_table.ROWS.values()],
)
def test_papers_coefficients_give_its_angles(coefficients, tilt, azimuth):
    assert along(np.array(coefficients), Allowed()) == pytest.approx(
        (tilt, azimuth), abs=0.02 + 1e-9
    )


def test_closed_form_is_the_mean_of_the_suns_components():
    estimate = pvaim.optimize(weather="example", method="cve", kwp=5, **PAPER).estimate
    expected = north_east_up(*by_day()[2]).mean(axis=1)
    assert estimate.coefficients == pytest.approx(expected, abs=3e-4)
    assert estimate.mean_kw == pytest.approx(np.linalg.norm(expected), rel=2e-3)


def test_high_order_moments_are_those_of_independently_drawn_variables():
    samples = by_day()[2]
    mean, spread = samples.mean(axis=1)[:, None], samples.std(axis=1)[:, None]
    _, axes = np.linalg.eigh(np.corrcoef(samples))
    rng = np.random.default_rng(0)
    drawn = np.array([rng.choice(row, 400_000) for row in axes.T @ ((samples - mean) / spread)])
    parts = north_east_up(*(mean + spread * (axes @ drawn)))
    estimate = pvaim.optimize(weather="example", method="spc", order=8, **PAPER).estimate
    assert estimate.coefficients == pytest.approx(parts.mean(axis=1), abs=2e-3)
    power = parts.mean(axis=1) @ parts / np.linalg.norm(parts.mean(axis=1))
    assert estimate.std_kw == pytest.approx(power.std(), rel=0.03)


def check_loss(method, **site):
    result, exact = pvaim.optimize(method=method, **site), pvaim.optimize(**site)
    loss = 100 * (1 - pvaim.evaluate(array=angles(result), **site).value / exact.value)
    assert result.estimate.loss_percent == pytest.approx(loss, abs=1e-3)
    assert loss < MOST_LOSS_PERCENT[method]


@pytest.mark.parametrize("model", [PAPER, {}])
@pytest.mark.parametrize("method", MOST_LOSS_PERCENT)
def test_estimates_lose_little_on_the_example(method, model):
    check_loss(method, weather="example", **model)


@pytest.mark.parametrize("method", MOST_LOSS_PERCENT)
def test_estimates_lose_little_in_the_south(method):
    check_loss(method, clear_sky="ineichen", lat=-33.7, lon=151, **PAPER)


@pytest.mark.parametrize("name", ["golden-tmy3.epw", "geneva-iwec.epw", "pvgis-45n-8e.csv"])
@pytest.mark.parametrize("method", MOST_LOSS_PERCENT)
def test_estimates_lose_little_on_public_years(data, method, name):
    check_loss(method, weather=data / "weather" / name, **PAPER)


def test_monte_carlo_repeats_and_knows_its_error():
    first, again, other = (
        pvaim.optimize(weather="example", method="monte-carlo", seed=s, **PAPER) for s in (1, 1, 2)
    )
    assert first.to_dict() == again.to_dict() != other.to_dict()
    chain, day, _ = by_day()
    power = chain.power(*angles(first))[day]
    assert first.estimate.standard_error_kw == pytest.approx(power.std() / 20_000**0.5, rel=0.03)
    assert first.estimate.mean_kw == pytest.approx(
        power.mean(), abs=4 * first.estimate.standard_error_kw
    )


def test_estimates_keep_to_the_ranges():
    assert angles(
        pvaim.optimize(weather="example", method="cve", tilt="50:60", azimuth="200:300")
    ) == (50, 200)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "cve", "ac_limit_kw": 1},
        {"method": "spc", "gcr": 0.4},
        {"method": "monte-carlo", "load": "household"},
        {"method": "cve", "order": 3},
        {"seed": 3},
    ],
)
def test_option_that_a_method_cannot_honour_is_refused_by_name(options):
    with pytest.raises(
        pvaim.InputError, match="cannot honour --" + list(options)[-1].replace("_", "-")
    ):
        pvaim.optimize(weather="example", **options)


def test_each_year_of_a_long_record_has_its_own_optimum():
    sun = pvlib.solarposition.ephemeris(year().index, 36.1, -79.95)
    dull_mornings = year().assign(dni=year().dni * np.where(sun.solar_time < 12, 0.3, 1))
    years = [year(), dull_mornings.shift(freq="365D"), year().shift(freq="730D")]
    options = {"weather_stamps": "middle", **PLACE}
    result = pvaim.optimize(weather=pd.concat(years).drop(columns="ghi"), **options)
    assert [one.year for one in result.by_year] == [2021, 2022, 2023]
    for one, frame in zip(result.by_year, years, strict=True):
        alone = pvaim.optimize(weather=frame.drop(columns="ghi"), **options)
        assert (one.tilt, one.azimuth) == pytest.approx(angles(alone), abs=0.5)
        assert one.best_pv_kwh == pytest.approx(alone.value, rel=1e-3)
    kwh = [one.pv_kwh for one in result.by_year]
    assert np.mean(kwh) == pytest.approx(result.value, rel=1e-3)
    assert (result.spread.min_kwh, result.spread.std_kwh) == pytest.approx(
        (kwh[1], np.std(kwh, ddof=1))
    )


def test_estimate_that_loses_much_says_so():
    result = pvaim.optimize(weather="example", method="spc", order=2, **PAPER)
    assert codes(result) == ["poor-estimate"]
    assert result.verdict.startswith("The estimate has")


@pytest.mark.parametrize(
    "panels",
    [
        {"roof": [(30, 180, 1), (30, 180, 2, [40] * 4)], "kwp": 2},
        {"existing": "20/E/3", "kwp": 2},
    ],
)
def test_years_that_are_alike_each_yield_the_mean_year(panels):
    twice = pd.concat([year(), year().shift(freq="365D")])
    result = pvaim.optimize(weather=twice, weather_stamps="middle", **PLACE, **panels)
    kwh = [one.pv_kwh for one in result.by_year]
    assert kwh == pytest.approx([result.totals.pv_kwh] * 2, rel=1e-3)
    assert all(one.best_pv_kwh > 0.9999 * one.pv_kwh for one in result.by_year)
