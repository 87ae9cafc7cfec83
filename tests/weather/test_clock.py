import pandas as pd
import pytest
import samples
from pvlib_chain import PLACE
from samples import HALF_HOUR, aim, angles, codes, message, plain, weeks, year

import pvaim

PARTS = [["ghi", "dni", "dhi"], ["ghi"], ["ghi", "dhi"], ["dni", "dhi"], ["ghi", "dni"]]


def true_aim(columns):
    return aim(year()[columns], weather_stamps="middle")


@pytest.mark.parametrize("columns", PARTS[:2])
@pytest.mark.parametrize("zone", ["Etc/GMT+5", "America/New_York", "UTC"])
@pytest.mark.parametrize("shift", [-HALF_HOUR, 0 * HALF_HOUR, HALF_HOUR])
def test_stamps_without_a_zone_are_placed_by_the_sun(columns, zone, shift, write):
    result = pvaim.optimize(weather=write(plain(year()[columns], shift, zone)), **PLACE)
    assert angles(result) == pytest.approx(true_aim(columns), abs=0.3)
    assert (codes(result), result.period) == ([], "year")
    named = {"Etc/GMT+5": "standard time", "America/New_York": "wall-clock", "UTC": "in UTC "}
    assert any(named[zone] in line for line in result.assumptions)


@pytest.mark.parametrize("columns", PARTS)
@pytest.mark.parametrize(("stamps", "hours"), [(0, 1), (0, -1), (-1, -1), (-1, 7), (0, -7), (1, 1)])
def test_stamps_that_are_hours_off_are_shifted_back_and_it_is_said(columns, stamps, hours, write):
    shift = stamps * HALF_HOUR + pd.Timedelta(hours=hours)
    result = pvaim.optimize(weather=write(plain(year()[columns], shift)), **PLACE)
    assert angles(result) == pytest.approx(true_aim(columns), abs=0.3)
    assert f"({-hours:+d} h)" in message(result, "weather-clock-shifted")


def test_stated_clock_is_followed_and_the_suns_answer_given_beside_it(write):
    late = write(samples.epw(year(), zone=-6))
    result = pvaim.optimize(weather=late)
    right = aim(year())[1]
    assert angles(result)[1] > right + 15
    said = message(result, "weather-clock")
    assert "--weather-shift-minutes -60" in said
    assert f"{right:.0f}°" in said
    for remedy in ({"weather_shift_minutes": -60}, {"weather_tz": "UTC-5"}):
        mended = pvaim.optimize(weather=late, **remedy)
        assert (angles(mended)[1], codes(mended)) == (pytest.approx(right, abs=0.3), [])


def test_flags_overrule_the_sun(write):
    file = write(plain(year()))
    forced = pvaim.optimize(weather=file, weather_tz="UTC-5", weather_stamps="end", **PLACE)
    assert angles(forced)[1] < aim(year())[1] - 15
    assert "weather-clock" in codes(forced)


def test_light_that_says_nothing_of_the_clock_stops_and_names_the_flag(write):
    with pytest.raises(pvaim.InputError, match="--weather-tz"):
        aim(write(plain(weeks()[["ghi"]] * 0 + 300)))


def test_wrong_hemisphere_is_noticed():
    result = pvaim.optimize(weather=year(), lat=-36.1, lon=-79.95, weather_stamps="middle")
    assert "weather-too-bright" in codes(result)
