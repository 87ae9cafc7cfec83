import re

import numpy as np
import pandas as pd
import pytest
import samples
from pvlib.irradiance import erbs
from pvlib.location import Location
from pvlib.solarposition import get_solarposition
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


def sky_at(times):
    """A clear sky at each instant."""
    return (
        Location(PLACE["lat"], PLACE["lon"]).get_clearsky(times).assign(temp_air=20, wind_speed=1)
    )


def minutes_off(read, instants):
    """How much later than `instants` the sun was taken."""
    sun = get_solarposition(instants, PLACE["lat"], PLACE["lon"])["azimuth"].to_numpy()
    later = get_solarposition(instants + pd.Timedelta("1min"), PLACE["lat"], PLACE["lon"])
    turn = (read.series()["azimuth"].to_numpy() - sun) / (later["azimuth"].to_numpy() - sun)
    return np.median(np.abs(turn))


@pytest.mark.parametrize("minute", [10, 41])
@pytest.mark.parametrize("writer", [samples.pvgis, samples.pvgis_epw])
def test_older_pvgis_year_states_no_offset_so_the_light_gives_it(writer, minute, write):
    instants = weeks().index + pd.Timedelta(minutes=minute - 30)
    text = re.sub("Irradiance Time.*", "", writer(sky_at(instants).set_axis(weeks().index)))
    read = pvaim.inspect(weather=write(text.replace("TMY3", "ECMWF/ERA")))
    assert (minutes_off(read, instants), codes(read)) == (pytest.approx(0, abs=1), [])


@pytest.mark.parametrize("ends", [0, 1])
def test_ten_minute_ghi_shows_whether_stamps_start_or_end(ends, write):
    instants = pd.date_range("2021-01-01 00:05", periods=144 * 240, freq="10min", tz="Etc/GMT+5")
    shift = pd.Timedelta(minutes=10 * ends - 5)
    read = pvaim.inspect(weather=write(plain(sky_at(instants)[["ghi"]], shift)), **PLACE)
    assert minutes_off(read, instants) < 0.5


def test_rows_that_keep_to_solar_time_each_have_their_own_sun():
    wander = pd.to_timedelta(np.rint(16 * np.sin(np.arange(8760) / 700)), "min")
    instants = year().index + wander
    read = pvaim.inspect(weather=sky_at(instants), weather_stamps="middle", **PLACE)
    assert (minutes_off(read, instants), codes(read)) == (pytest.approx(0, abs=0.2), [])


def test_wall_clock_labelled_as_utc_is_read_as_the_wall_clock():
    wall = year().tz_convert("America/New_York").tz_localize(None)
    result = pvaim.optimize(weather=wall.tz_localize("UTC"), **PLACE)
    assert angles(result) == pytest.approx(aim(year()), abs=0.1)
    assert "wall-clock" in message(result, "weather-clock-shifted")


def test_ghi_that_fits_between_the_usual_readings_gets_both_answers(write):
    file = write(
        plain(sky_at(year().index + pd.Timedelta("10min"))[["ghi"]].set_axis(year().index))
    )
    assert "minutes 10" in message(pvaim.optimize(weather=file, **PLACE), "weather-clock")


def test_frame_split_by_another_sun_than_its_own_gets_its_files_answer(write):
    later = get_solarposition(year().index + HALF_HOUR, PLACE["lat"], PLACE["lon"])["zenith"]
    split = erbs(year().ghi, later.to_numpy(), year().index)
    frame = year().assign(dni=split["dni"], dhi=split["dhi"])
    from_file = pvaim.optimize(weather=write(samples.epw(frame)))
    from_frame = pvaim.optimize(weather=frame.shift(freq=-HALF_HOUR), **PLACE)
    assert angles(from_frame) == pytest.approx(angles(from_file), abs=0.2)
    assert "minutes 30" in message(from_frame, "weather-clock")


@pytest.mark.parametrize(("days", "warned"), [(10, True), (365, False)])
def test_ghi_that_fits_start_and_middle_alike_names_the_flag(days, warned):
    """Ten days fix the sun to five minutes, which cannot tell the halves of a ten-minute step."""
    middles = pd.date_range("2021-05-01 00:05", periods=144 * days, freq="10min", tz="Etc/GMT+5")
    ghi = Location(PLACE["lat"], PLACE["lon"]).get_clearsky(middles, "haurwitz")
    stamped = ghi.shift(freq="-5min")
    assert ("weather-clock-unsure" in codes(pvaim.inspect(weather=stamped, **PLACE))) == warned
    told = pvaim.inspect(weather=stamped, weather_stamps="start", **PLACE)
    assert "weather-clock-unsure" not in codes(told)
