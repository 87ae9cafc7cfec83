import numpy as np
import pandas as pd
import pvlib
import pytest
from pvlib.bifacial import infinite_sheds
from pvlib_chain import PLACE, Chain, greensboro

import pvaim
from pvaim.core.notes import Notes
from pvaim.requests.model import ModelOptions
from pvaim.studies.site import read_site

PLANES = [(0, 0), (30, 180), (45, 250), (60, 0), (90, 0), (90, 90), (90, 180)]


def panels(**options):
    return read_site(ModelOptions.of(**{"weather": "example"} | options), Notes())


def yearly(site, planes=PLANES):
    return site.total(site.timeline.hours, *np.array(planes).T)


@pytest.mark.parametrize("module", ["standard", "noct-wind", "ideal"])
@pytest.mark.parametrize("sky", ["perez", "haydavies", "reindl", "isotropic", "beam"])
def test_each_model_agrees_with_plain_pvlib(sky, module):
    chain = Chain(greensboro(), **PLACE, sky=sky, module=module, altitude=273)
    expected = np.array([chain.power(*plane) for plane in PLANES])
    site = panels(sky=sky, module=module)
    np.testing.assert_allclose(yearly(site), expected.sum(axis=1), rtol=0.002)
    np.testing.assert_allclose(site.power(*np.array(PLANES).T), expected, atol=0.002)


def test_albedo_losses_and_inverter_limit_act_as_in_pvlib():
    chain = Chain(greensboro(), **PLACE)
    expected = np.minimum(4 * chain.power(70, 200, albedo=0.6, losses=0.05), 2.5).sum()
    result = pvaim.evaluate(
        weather="example", array="70/200/4", albedo=0.6, losses_percent=5, ac_limit_kw=2.5
    )
    assert result.value == pytest.approx(expected, rel=0.002)


def test_ineichen_year_is_pvlibs():
    times = pd.date_range("2023-01-01 00:07:30", periods=35040, freq="15min", tz="Etc/GMT-10")
    sky = pvlib.location.Location(-33.7, 151).get_clearsky(times).assign(temp_air=20, wind_speed=1)
    expected = Chain(sky, -33.7, 151).power(35, 20).sum() / 4
    result = pvaim.evaluate(clear_sky="ineichen", lat=-33.7, lon=151, array="35/20/1")
    assert result.value == pytest.approx(expected, rel=0.002)


def test_textbook_sky_gives_the_published_equator_day():
    result = pvaim.optimize(clear_sky="textbook", lat=0, module="ideal")
    assert result.value / 365 == pytest.approx(7.00, abs=0.01)  # Abu-Naser, table 2


@pytest.mark.parametrize("gcr", [0.2, 0.5, 0.8])
@pytest.mark.parametrize(
    ("sky", "points"), [("isotropic", 0.5), ("haydavies", 0.5), ("perez", 1.5)]
)
def test_rows_lose_what_infinite_sheds_lose(sky, points, gcr):
    planes = [(10, 180), (25, 180), (40, 180), (15, 90), (30, 230)]
    chain = Chain(greensboro(), **PLACE)

    def sheds(tilt, azimuth, cover):
        return infinite_sheds.get_irradiance_poa(
            tilt, azimuth, chain.zenith, chain.azimuth, cover, 1, 1 / cover, chain.ghi, chain.dhi,
            chain.dni, 0.2, "haydavies" if sky == "perez" else sky, chain.extra,
        )["poa_global"].sum()  # fmt: skip

    expected = [sheds(*plane, gcr) / sheds(*plane, 0.001) for plane in planes]
    kept = yearly(panels(sky=sky, module="ideal", gcr=gcr), planes) / yearly(
        panels(sky=sky, module="ideal"), planes
    )
    np.testing.assert_allclose(kept, expected, atol=points / 100)


def test_rows_lower_the_best_tilt():
    tilts = [pvaim.optimize(weather="example", gcr=gcr).arrays[0].tilt for gcr in (None, 0.4, 0.8)]
    assert tilts[0] > tilts[1] + 2 > tilts[2] + 4
