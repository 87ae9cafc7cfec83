import numpy as np
import pandas as pd
import pytest
import samples
from pvlib_chain import COLUMNS, PLACE, greensboro
from samples import HALF_HOUR, aim, angles, codes, message, plain, weeks, year

import pvaim


def test_missing_codes_and_night_noise_are_counted_in_one_warning(write):
    frame = year().copy()
    frame.iloc[4000:4003, 1] = 9999
    frame.iloc[4100, 3] = 99.9
    frame.iloc[4101, 0], frame.iloc[4102, 2] = -999, -7999
    frame.iloc[:2, 0] = -2.5
    result = pvaim.optimize(weather=write(samples.epw(frame)))
    said = message(result, "weather-values")
    for count in ("3 × dni missing", "1 × temp_air", "1 × ghi missing", "1 × dhi", "2 × ghi below"):
        assert count in said
    assert codes(result) == ["weather-values"]
    assert result.value == pytest.approx(pvaim.optimize(weather=year(), **PLACE).value, rel=3e-4)


@pytest.mark.parametrize("albedo", [0, 999])
def test_a_files_albedo_changes_nothing(albedo):
    assert aim(weeks().assign(albedo=albedo)) == aim(weeks())


def test_column_of_nothing_but_codes_is_worked_out(write):
    result = pvaim.optimize(weather=write(samples.epw(year().assign(dni=9999))))
    assert angles(result) == pytest.approx(aim(year()), abs=1)


@pytest.mark.parametrize("absent", ["ghi", "dni", "dhi"])
def test_any_two_components_give_the_third(absent):
    read = pvaim.inspect(weather=year().drop(columns=absent), **PLACE)
    assert read.series()[absent].sum() == pytest.approx(year()[absent].sum(), rel=0.015)
    assert any(absent.upper() in line for line in read.assumptions)


def test_absent_temperature_and_wind_get_stated_defaults():
    read = pvaim.inspect(weather=weeks()[["ghi"]], **PLACE)
    assert set(read.series().temp_air) == {20}
    assert set(read.series().wind_speed) == {1}
    assert all(said in " ".join(read.assumptions) for said in ("20 °C", "1 m/s", "Erbs"))


def test_midnight_written_as_24_00_ends_its_day(write):
    starts = weeks().index - HALF_HOUR
    stamps = [f"{t:%Y-%m-%d} {t.hour + 1:02}:00" for t in starts]
    read = pvaim.inspect(
        weather=write(weeks().set_axis(pd.Index(stamps, name="time")).to_csv()), **PLACE
    )
    assert list(read.series().index) == list(starts)


def test_months_from_different_years_in_any_order_make_one_year(write):
    shuffled = greensboro().sample(frac=1, random_state=1)
    read = pvaim.inspect(weather=write(plain(pd.concat([shuffled, shuffled[:5]]))), **PLACE)
    np.testing.assert_allclose(read.series()[COLUMNS], greensboro())
    assert (read.weather.typical_year, codes(read)) == (True, ["weather-repeats"])


@pytest.mark.parametrize("keep_leap_day", [True, False])
def test_leap_year_counts_each_of_its_days_once(keep_leap_day):
    index = pd.date_range("2020-01-01 00:30", periods=8784, freq="h", tz="Etc/GMT+5")
    frame = pd.concat([year()[: 59 * 24], year()[58 * 24 :]]).set_axis(index)
    if not keep_leap_day:
        frame = frame.drop(frame.loc["2020-02-29"].index)
    read = pvaim.inspect(weather=frame, **PLACE)
    assert (len(read.series()), codes(read)) == (len(frame), [])
    assert read.weather.ghi_kwh_m2 == pytest.approx(frame.ghi.sum() / 1000, rel=1e-6)


def test_eighteen_months_do_not_favour_the_season_they_repeat():
    longer = pd.concat([year(), year().shift(freq="365D")[:4380]])
    once, twice = (pvaim.optimize(weather=frame, **PLACE) for frame in (year(), longer))
    assert twice.value == pytest.approx(once.value, rel=5e-4)
    assert angles(twice) == pytest.approx(angles(once), abs=0.4)


def test_gap_is_filled_from_the_same_hours_of_the_days_around():
    frame = year().drop(year().loc["2021-06-10"].index)
    read = pvaim.inspect(weather=frame, **PLACE)
    around = [f"2021-06-{day:02} 12:30" for day in (7, 8, 9, 11, 12, 13)]
    assert read.series().ghi["2021-06-10 13:00"] == pytest.approx(
        np.mean([year().ghi[t] for t in around])
    )
    assert read.weather.ghi_kwh_m2 == pytest.approx(frame.ghi.sum() / 1000)
    assert "2021-06-10" in message(read, "weather-gaps")


def test_more_than_a_tenth_missing_is_refused():
    with pytest.raises(pvaim.InputError, match=r"row 2880: 1\d% of its daylight.*limit is 10%"):
        aim(year().drop(year().loc["2021-05-01":"2021-06-15"].index))


def test_missing_ends_are_trimmed():
    frame = weeks(4).copy()
    frame.iloc[-168:] = -999
    read = pvaim.inspect(weather=frame, **PLACE)
    assert len(read.series()) == 3 * 168
    assert "weather-trimmed" in codes(read)


def test_record_without_its_nights_is_still_a_whole_year():
    result = pvaim.optimize(weather=year()[year().ghi > 0], **PLACE)
    assert (result.period, result.value) == (
        "year",
        pytest.approx(pvaim.optimize(weather=year(), **PLACE).value, rel=1e-3),
    )


@pytest.mark.parametrize("ghi", [0, 1])
def test_sun_up_without_dni_or_dhi_gives_zero_not_nan(ghi):
    dark = weeks().assign(dni=0.0, dhi=0.0, ghi=weeks().ghi * ghi)
    for sky in ("perez", "haydavies", "reindl"):
        result = pvaim.evaluate(weather=dark, array="0/S/1", sky=sky, **PLACE)
        assert result.value == 0
        assert np.isfinite(result.series()).all(axis=None)


@pytest.mark.parametrize("minutes", [1, 5, 15, 30])
def test_finer_steps_hold_the_same_energy(minutes):
    fine = weeks(1).resample(f"{minutes}min").interpolate()
    read = pvaim.inspect(weather=fine, **PLACE).weather
    assert (read.step_minutes, read.ghi_kwh_m2) == (
        minutes,
        pytest.approx(weeks(1).ghi.sum() / 1000),
    )


def test_daily_values_are_refused():
    with pytest.raises(pvaim.InputError, match="every 1440 minutes"):
        aim(year().resample("D").mean())


def test_two_sites_in_one_file_are_refused():
    with pytest.raises(pvaim.InputError, match="repeats an earlier time"):
        aim(pd.concat([weeks(), weeks() * 0.8]))


def test_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(1_000_000_001)
    with pytest.raises(pvaim.InputError, match="limit of 1 GB"):
        aim(tmp_path / "huge.csv")


def test_file_past_the_row_limit_is_refused(write):
    with pytest.raises(pvaim.InputError, match="12 million rows"):
        aim(write(b"ghi\n" + b"1\n" * 12_100_000))
