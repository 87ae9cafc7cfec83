import json

import numpy as np
import pandas as pd
import pytest
from pvlib_chain import PLACE
from samples import angles, weeks

import pvaim
from pvaim.core.notes import Notes
from pvaim.inputs.horizon import read_horizon

EAST_WALL = "azimuth,elevation\n0,0\n45,0\n45,30\n135,30\n135,0\n360,0\n"
FROM_SOUTH = "-180 0\n-135 0\n-135 30\n-45 30\n-45 0\n179 0\n"


def heights(given, latitude=45):
    return list(
        read_horizon(given if not hasattr(given, "exists") else str(given), latitude, Notes())
        .at(np.array([20, 50, 90, 130, 200, 300]))
        .round(3)
    )


def test_wall_to_the_east_turns_the_optimum_west_and_back():
    free = angles(pvaim.optimize(weather="example"))[1]
    east, west = (
        angles(pvaim.optimize(weather="example", horizon=[(first, 30), (first + 90, 30)]))[1]
        for first in (45, 225)
    )
    assert west + 5 < free < east - 5


def test_level_horizon_changes_nothing():
    level = pvaim.optimize(weather="example", horizon=[(0, 0), (180, 0)])
    assert level.value == pytest.approx(pvaim.optimize(weather="example").value, rel=1e-6)


@pytest.mark.parametrize("height", [10, 45, 90])
def test_flat_panel_in_a_round_pit_keeps_cos_squared_of_an_even_sky(height):
    overcast = weeks().assign(dni=0.0, dhi=weeks().ghi)
    result = pvaim.evaluate(
        weather=overcast,
        array="0/S/1",
        sky="isotropic",
        module="ideal",
        horizon=[height] * 8,
        **PLACE,
    )
    expected = overcast.ghi.sum() / 1000 * np.cos(np.radians(height)) ** 2
    assert result.value == pytest.approx(expected, rel=0.003, abs=0.01)


def test_horizon_above_the_winter_sun_takes_all_of_its_beam():
    december = weeks(start="2021-12-10")  # the noon sun stands at 31°
    options = {"weather": december, "array": "50/S/1", "sky": "beam", **PLACE}
    assert pvaim.evaluate(horizon=[33] * 4, **options).value == 0
    assert pvaim.evaluate(horizon=[25] * 4, **options).value > 5


@pytest.mark.parametrize(
    "text",
    [
        EAST_WALL,
        "45,30\n135,30\n",
        "NE 30\nSE 30\n",
        "Our garden\n\nHeight (°);Azimuth (°)\n30,0;45\n30,0;90\n30,0;135\n",
        "135,30\n90,30\n45,30\n",
        FROM_SOUTH,
        "# Garden, lat: 45.1, lon: 7.5\nLatitude 45.1 Longitude 7.5\n\n" + FROM_SOUTH,
        FROM_SOUTH.replace(" ", ","),
        "Azimuth [deg] Height [deg]\n45 30\n135 30\n",
        ",azimuth,elevation\n0,45,30\n1,135,30\n",
        "# 0 = south, west positive\n225 30\n315 30\n",
        "azimuth (0 = north),elevation\n-180,0\n45,0\n45,30\n135,30\n135,0\n180,0\n",
        "Horizon azimuth and elevation\n45 30\n135 30\n",
        "Azimuth (0 = S);Height\n225;30\n315;30\n",
        'Latitude:,45\nbegin data\n"Compass Heading (0-360; North=0)",'
        '"Southerly Oriented Azimuth (south=0; East=-90)",Average Elevation (0-90)\n'
        "45,-135,30\n135,-45,30\n",
        "azimuth,elevation (m amsl),distance (m),altitude\n45,80,100,30\n135,60,70,30\n",
        "Latitude (deg.): 45.000\n\nA\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\n"
        + "".join(
            f"{a}\t\t{h}\t\t0\t\t0\n"
            for a, h in [(-180, 0), (-135, 0), (-135, 30), (-45, 30), (-45, 0), (180, 0)]
        )
        + "\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\nPVGIS (c) European Union, 2001-2025",
        json.dumps(
            {"outputs": {"horizon_profile": [{"A": -135, "H_hor": 30}, {"A": -45, "H_hor": 30}]}}
        ),
    ],
)
def test_one_wall_in_each_spelling(text, write):
    assert heights(write(text)) == [0, 30, 30, 30, 0, 0]


def test_south_of_the_equator_negative_azimuths_need_a_heading(write):
    with pytest.raises(pvaim.InputError, match="azimuth_from_equator"):
        heights(write(FROM_SOUTH), -34)
    north_east = "-45 30\n-10 30\n"
    assert heights(write("azimuth_from_equator elevation\n" + north_east), -34)[:2] == [30, 0]
    assert heights(write("azimuth_from_south elevation\n" + FROM_SOUTH), -34)[:2] == [0, 30]


def test_elevations_on_one_line_go_round_from_north(write):
    assert heights(write("0,18,0,0\n")) == [4, 10, 18, 10, 0, 0]


def test_result_says_where_the_horizon_is_highest():
    result = pvaim.optimize(weather=weeks(), horizon=[0, 18, 0, 0], **PLACE)
    assert any("18° at azimuth 90° (E)" in line for line in result.assumptions)


def test_series_indexed_by_azimuth_is_a_horizon():
    assert heights(pd.Series([0, 18, 0, 0], index=[0.0, 90, 180, 270])) == [4, 10, 18, 10, 0, 0]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("az,el\n0,5\n90,95\n", "row 3: '95' is not an elevation"),
        ("az,el\n0,5\n-90,5\n", "row 3: '-90' is not an azimuth.*from south"),
        ("az,el\n0,5\n90,tree\n180,3\n", "row 3: 'tree'"),
        ("az,el\n0,tree\n90,5\n180,3\n", "row 2: 'tree'"),
        ("az,el\n0,5\n90,5\n180,tree\n", "row 4: 'tree'"),
        ("azimuth,distance,height (m)\n45,20,9\n90,15,12\n", "row 1: .*is a length"),
        ("nothing here\n", "fewer than two points"),
    ],
)
def test_bad_horizon_is_named_by_row(text, said, write):
    with pytest.raises(pvaim.InputError, match=said):
        heights(write(text))
