"""How a load is laid in time, filled and scaled."""

import warnings

import numpy as np
import pandas as pd
import pytest

import pvaim
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.load import LoadOptions, read_load, read_meter
from pvaim.inputs.timeline import Timeline

ZONE = "Europe/Berlin"
YEAR = Timeline(np.datetime64("2022-12-31T23", "s"), 3600, 8760, ZONE)


def read(spec, weather=YEAR, zone=ZONE, latitude=52, **options):
    notes = Notes()
    load = read_load(
        spec, LoadOptions(**options), timezone=zone, latitude=latitude, weather=weather, notes=notes
    )
    warned = {warning.code: warning.message for warning in notes.warnings}
    return pd.Series(load.kw, load.timeline.local), load.timeline, warned


def dated(first, last, value, step="h"):
    index = pd.date_range(first, last, freq=step, tz=ZONE, inclusive="left")
    return pd.Series(value(index), index, name="kW", dtype=float)


def csv(series):
    return "time,kW\n" + "\n".join(series.index.strftime("%F %R,") + series.astype(str).to_numpy())


@pytest.mark.parametrize(
    ("header", "unit", "kwh"),
    [("kWh", None, 8760), ("kW", None, 2190), ("value", "kwh", 8760), ("kWh", "kw", 2190)],
)
def test_unit_of_quarter_hours_comes_from_header_or_flag(write, header, unit, kwh):
    kw, timeline, _ = read(write(header + "\n0.25" * 35_040), unit=unit)
    assert timeline.hours @ kw == pytest.approx(kwh)


def test_quarter_hours_without_a_unit_are_refused(write):
    with pytest.raises(InputError, match="--load-unit"):
        read(write("0.25\n" * 35_040))


def test_local_quarter_hours_lose_no_energy_and_keep_their_evening_peak(write):
    load = dated("2023-01-01", "2024-01-01", lambda t: 1 + 4 * (t.hour == 18), "15min")
    assert set(load.groupby(load.index.date).size()) == {92, 96, 100}
    kw, timeline, warned = read(write(csv(load)))
    assert timeline.hours @ kw == pytest.approx(8760 + 4 * 365)
    assert set(kw[kw > 1].index.hour) == {18}
    assert not warned


def test_load_of_2024_keeps_its_saturdays_under_weather_of_2023(write):
    kw, timeline, _ = read(
        write(csv(dated("2024-01-01", "2025-01-01", lambda t: t.day_of_week == 5)))
    )
    assert timeline.days == 366
    assert set(kw[kw > 0].index.day_name()) == {"Saturday"}


@pytest.mark.parametrize("rows", ["Import kWh,Export kWh\n{0},1,0\n{1},0,2", "kWh\n{0},1\n{1},-2"])
def test_meter_that_exports_is_not_the_whole_consumption(write, rows):
    file = write("time," + rows.format("2024-06-01 00:00", "2024-06-01 01:00"))
    kw, _, warned = read(file)
    assert kw.tolist() == [1, 0]
    assert "not the whole consumption" in warned["meter-exports"]
    meter = read_meter(file, LoadOptions(), ZONE, Notes())
    assert (meter.import_kwh, meter.export_kwh) == (1, 2)


def test_stamps_that_run_through_the_skipped_hour_are_standard_time(write):
    index = pd.date_range("2023-01-01", periods=8760, freq="h")
    kw, _, warned = read(write(csv(pd.Series(1.0 + (index.hour == 12), index))))
    assert kw["2023-01-15"].idxmax().hour == 12
    assert kw["2023-07-15"].idxmax().hour == 13
    assert not warned


def test_flags_overrule_zone_and_stamps(write):
    file = write("time,kWh\n2024-06-01 10:00,1\n2024-06-01 11:00,2")
    assert read(file)[0].index[0].hour == 10
    assert read(file, tz="UTC")[0].index[0].hour == 12
    assert read(file, tz="UTC-3", stamps="end")[0].index[0].hour == 14


def test_gap_takes_the_same_weekday_and_hour():
    whole = dated("2023-01-01", "2024-01-01", lambda t: 100 * t.day_of_week + t.hour)
    kw, _, warned = read(whole[whole.index.month != 4])
    assert kw.tolist() == whole.tolist()
    assert "8.2 %" in warned["load-filled"]  # 30 of 365 days


def test_half_a_year_is_filled_out_from_the_mirror_season():
    kw, timeline, warned = read(dated("2023-01-01", "2023-07-01", lambda t: t.day_of_year))
    assert timeline.days == 365
    assert "50.4 %" in warned["load-filled"]
    assert kw["2023-09-21"].mean() == pytest.approx(80, abs=4)  # the other equinox


def test_four_weeks_make_a_year_and_less_stays_a_record():
    assert read(dated("2023-03-06", "2023-04-03", lambda t: 1))[1].period == "year"
    assert read(dated("2023-03-06", "2023-04-02", lambda t: 1))[1].period == "record"


def test_eighteen_months_give_a_mean_year():
    kw, timeline, _ = read(dated("2021-01-01", "2022-07-01", lambda t: 1), annual_kwh=3000)
    assert timeline.days == pytest.approx(546, abs=0.1)
    assert kw.to_numpy() == pytest.approx(3000 / 8760)


def test_minutes_are_summed_to_quarter_hours():
    kw, timeline, _ = read(dated("2023-06-01", "2023-06-02", lambda t: t.minute, "min"))
    assert timeline.step_s == 900
    assert kw[:4].tolist() == pytest.approx([7, 22, 37, 52])


def test_change_of_step_keeps_the_energy():
    hourly = dated("2023-06-01", "2023-06-03", lambda t: 2)
    quarters = dated("2023-06-03", "2023-06-05", lambda t: 0.5, "15min")
    kw, _, warned = read(pd.concat([hourly, quarters]).rename("kWh"))
    assert kw.tolist() == [2] * 4 * 96
    assert not warned


def test_daily_values_can_be_inspected_but_not_used(write):
    file = write("Date,kWh\n2024-06-13,10\n2024-06-14,12\n2024-06-15,11")
    assert read_meter(file, LoadOptions(), ZONE, Notes()).import_kwh == pytest.approx(33)
    with pytest.raises(InputError, match=r"every 24 hours.*--annual-kwh"):
        read(file)


def test_weeks_of_zeros_are_pointed_out():
    assert (
        "2023-02-01"
        in read(dated("2023-01-01", "2023-04-01", lambda t: t.month != 2))[2]["load-zero"]
    )


@pytest.mark.parametrize(("weather_year", "load_year"), [(2022, 2022), (2010, 2021)])
def test_short_weather_takes_its_own_days_of_the_load(weather_year, load_year):
    days = Timeline(np.datetime64(f"{weather_year}-06-09T22", "s"), 60, 2 * 1440, ZONE)
    kw, _, _ = read(dated("2021-01-01", "2023-01-01", lambda t: t.year), days)
    assert kw.index[0] == pd.Timestamp(f"{load_year}-06-10", tz=ZONE)
    assert kw.tolist() == [load_year] * 48


def test_short_weather_of_another_season_is_refused():
    days = Timeline(np.datetime64("2023-06-10", "s"), 3600, 48, ZONE)
    with pytest.raises(InputError, match="none of the weather's days"):
        read(dated("2023-01-01", "2023-03-01", lambda t: 1), days)


def test_list_of_a_year_is_standard_time_and_a_day_is_wall_clock():
    noon = np.arange(24) == 12
    assert read(np.tile(noon, 365))[0]["2023-07-15"].idxmax().hour == 13
    assert read(",".join(map(str, noon * 1)))[0]["2023-07-15"].idxmax().hour == 12


@pytest.mark.parametrize(
    ("days", "year", "expected"),
    [(365, 2024, [58, 58, 59]), (366, 2024, [58, 59, 60]), (366, 2023, [58, 60, 61])],
)
def test_list_meets_the_leap_day(days, year, expected):
    weather = Timeline(np.datetime64(f"{year}-02-27T23", "s"), 3600, 72, ZONE)
    assert read(np.repeat(np.arange(days), 24), weather, unit="kw")[0][::24].tolist() == expected


def test_day_of_values_follows_its_own_column_of_times(write):
    rows = [f"{hour % 24:02}:00,{hour % 24}" for hour in range(6, 30)]
    assert read(write("\n".join(["time,kW", *rows])))[0][:24].tolist() == list(range(24))


@pytest.mark.parametrize("spec", ["constant:0.5", "constant:0,5", "Constant: 0.5 kW", 0.5, "0.5"])
def test_constant_load_lies_on_the_weather(spec):
    kw, timeline, _ = read(spec)
    assert timeline == YEAR
    assert set(kw) == {0.5}


@pytest.mark.parametrize(
    ("name", "code", "kwh"), [("household", "H25", 4000), ("business", "G25", 20000)]
)
def test_profile_is_demandlibs_on_the_wall_clock(name, code, kwh):
    with warnings.catch_warnings():
        from demandlib import bdew

        reference = getattr(bdew, code)(pd.date_range("2023-01-01", periods=35_040, freq="15min"))
    weather = Timeline(np.datetime64("2023-01-01T05", "s"), 900, 35_040, "America/New_York")
    kw, timeline, _ = read(name, weather, "America/New_York")
    assert timeline.hours @ kw == pytest.approx(kwh)
    expected = pd.Series(reference)[kw.index.tz_localize(None)].to_numpy()
    assert kw.to_numpy() == pytest.approx(expected * kwh * 4 / expected.sum())
    assert read_meter(name, LoadOptions(), None, Notes()).import_kwh == kwh


def test_southern_household_uses_most_in_july():
    north, south = (read("household", latitude=latitude)[0] for latitude in (50, -35))
    assert north["2023-01"].sum() > 1.1 * north["2023-07"].sum()
    assert south["2023-07"].sum() > 1.1 * south["2023-01"].sum()


def test_profile_over_a_few_days_is_their_share_of_the_year():
    days = Timeline(np.datetime64("2023-06-09T22", "s"), 3600, 48, ZONE)
    whole = read("household")[0]["2023-06-10":"2023-06-11"]
    assert read("household", days)[0].tolist() == pytest.approx(whole.tolist(), rel=1e-3)


def test_autumns_repeated_hour_given_once_is_no_cause_for_a_warning(write):
    def codes(hours):
        file = write("time,kWh\n" + "".join(f"{hour:%F %R},1\n" for hour in hours))
        result = pvaim.evaluate(weather="example", load=file, array="30/S/1")
        return [warning.code for warning in result.warnings]

    hours = pd.date_range("2025-10-25", "2025-11-05", freq="h")
    assert "load-filled" not in codes(hours)
    assert "load-filled" in codes(hours.delete(30))
