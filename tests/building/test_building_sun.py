"""The paper's sky and module, and what a layout yields."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from pvlib_chain import PLACE, Chain, greensboro

from pvaim.building.layouts import FlatRoof, Layout
from pvaim.building.sunlight import patch_sky
from pvaim.physics import patches
from pvaim.physics.heat_balance import HeatBalance

YEAR = np.arange(8760)
ROWS_AT_20 = FlatRoof(equator=180, limiting_angle=20)


@pytest.fixture(scope="module")
def geneva(data, setting):
    return patch_sky(setting(data / "building/house.toml").weather, YEAR)


def yearly(sky, tilts, azimuths, limiting_angle=0):
    """kWh/m² for each orientation."""
    tilts, azimuths = (a.ravel().astype(float) for a in np.broadcast_arrays(tilts, azimuths))
    limits = np.full(len(tilts), float(limiting_angle))
    return sky.poa_global(tilts, azimuths, limits).sum(axis=1) / 1000


def test_145_patches_cover_the_hemisphere():
    assert len(patches.ELEVATION) == len(patches.AZIMUTH) == 145
    assert patches.SOLID_ANGLE_SR.sum() == pytest.approx(2 * np.pi)


def test_patches_add_up_to_ghi_in_every_hour(setting):
    weather = setting("example").weather
    light = patch_sky(weather, YEAR).patches()
    assert light.min() >= 0
    assert light @ np.sin(np.radians(patches.ELEVATION)) == pytest.approx(weather.ghi)


def test_patch_sky_is_close_to_pvlibs_perez_sky(setting):
    sky = patch_sky(setting("example").weather, YEAR)
    chain = Chain(greensboro(), **PLACE, module="ideal")
    for azimuth in (90, 180, 270):
        perez = np.nansum(chain.power(30, azimuth, albedo=0))
        assert yearly(sky, 30, azimuth)[0] == pytest.approx(perez, rel=0.02)


def test_patch_sky_is_within_two_percent_of_rehos_own_on_roofs(data, geneva):
    reho = pd.read_csv(data / "building/patch-sky-ten-days.csv", index_col=0, parse_dates=True)
    hours = (reho.index.day_of_year - 1) * 24 + reho.index.hour
    theirs, ours = reho[[str(k) for k in range(145)]].sum(), geneva.patches()[hours].sum(axis=0)
    for azimuth in (0, 90, 180, 270):
        aoi = pvlib.irradiance.aoi_projection(30, azimuth, 90 - patches.ELEVATION, patches.AZIMUTH)
        assert ours @ aoi.clip(0) == pytest.approx(theirs @ aoi.clip(0), rel=0.02)


def test_finding_1_light_peaks_just_west_of_south_a_tenth_above_horizontal(geneva):
    tilts, azimuths = np.meshgrid(np.arange(20, 41), np.arange(170, 196))
    light = yearly(geneva, tilts, azimuths)
    assert azimuths.flat[light.argmax()] == pytest.approx(182, abs=2)
    assert tilts.flat[light.argmax()] == pytest.approx(28, abs=2)
    assert light.max() / yearly(geneva, 0, 180)[0] == pytest.approx(1.105, abs=0.01)
    assert yearly(geneva, 35, 182)[0] > 0.99 * light.max()  # the paper's own optimum
    assert yearly(geneva, 30, [180, 270, 90, 0]) == pytest.approx([1307, 1082, 1066, 820], rel=0.01)


def test_finding_2_row_shading_grows_with_the_limiting_angle(geneva):
    def loss(tilts, azimuths, angle):
        return 1 - yearly(geneva, tilts, azimuths, angle) / yearly(geneva, tilts, azimuths)

    dome = np.meshgrid(np.arange(10, 91, 10), np.arange(0, 360, 15))
    assert loss(*dome, 10).max() == pytest.approx(0.17, abs=0.01)
    assert loss(*dome, 30).max() == pytest.approx(0.48, abs=0.01)
    assert loss(30, 180, 20)[0] == pytest.approx(0.067, abs=0.003)
    assert loss(np.arange(5, 36, 5), 180, 20).max() < 0.10


def test_a_panel_in_800_w_warms_to_313_k():
    light, air = np.array([800.0]), np.array([20.0])
    assert HeatBalance().temperature_k(light, air) == pytest.approx(312.9, abs=0.05)
    assert 0.2 * HeatBalance().power(light, air) == pytest.approx(0.1413, abs=5e-5)


def test_footprints_are_the_papers():
    footprints = [ROWS_AT_20.rows(tilt, 180).footprint for tilt in (5, 10, 20, 30, 40)]
    assert footprints == pytest.approx([1.236, 1.462, 1.879, 2.240, 2.532], abs=5e-4)
    assert ROWS_AT_20.rows(30, 180).limiting_angle == pytest.approx(20)


def test_east_west_rows_are_denser_than_south_rows_but_not_than_horizontal_panels():
    for tilt in range(1, 60):
        pair = ROWS_AT_20.east_west(tilt)
        assert 1 <= pair.footprint < ROWS_AT_20.rows(tilt, 180).footprint
        assert pair.limiting_angle <= 20 + 1e-9


def test_a_pitched_face_yields_what_pvlib_says(house, case):
    power = case(house()).sunlight.power([Layout("flush", 35, 250)], YEAR)[0]
    expected = np.nan_to_num(Chain(greensboro(), **PLACE).power(35, 250))
    assert power.sum() == pytest.approx(expected.sum(), rel=0.003)
    assert np.corrcoef(power, expected)[0, 1] > 0.9995


@pytest.mark.parametrize("sky", ["perez", "patches"])
@pytest.mark.parametrize("module", ["standard", "heat-balance"])
def test_rows_lose_a_few_percent_and_east_west_is_the_mean_of_its_sides(house, case, sky, module):
    sunlight = case(house(f'[model]\nsky = "{sky}"\nmodule = "{module}"')).sunlight
    pair = ROWS_AT_20.east_west(15)
    sides = [Layout("rows", 15, azimuth, pair.pitch) for azimuth in (90, 270)]
    layouts = [Layout("flush", 30, 180), ROWS_AT_20.rows(30, 180), pair, *sides]
    alone, in_rows, both, east, west = sunlight.power(layouts, YEAR)
    assert 1300 < alone.sum() < 1700
    assert 0.92 < in_rows.sum() / alone.sum() < 0.99
    assert both == pytest.approx((east + west) / 2)
