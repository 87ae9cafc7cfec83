import json

import numpy as np
import pandas as pd
import pvlib
import pytest
import samples
from pvlib_chain import COLUMNS, PLACE, PVLIB_DATA, Chain, greensboro
from samples import aim, angles, codes, message, weeks
from scipy.optimize import minimize

import pvaim

FORMATS = {
    "EPW": samples.epw,
    "EPW with minute 60": lambda frame: samples.epw(frame, minute=60),
    "PVGIS EPW": samples.pvgis_epw,
    "PVGIS CSV": samples.pvgis,
    "PVGIS JSON": samples.pvgis_json,
    "NSRDB": samples.nsrdb,
    "SAM CSV": samples.sam,
    "NASA POWER": samples.nasa_power,
    "NASA POWER in solar time and MJ": lambda f: samples.nasa_power(f, "LST", "MJ/hr", 0.0036),
    "NASA POWER as JSON": samples.nasa_power_json,
    "Open-Meteo": samples.open_meteo,
    "Open-Meteo as JSON": samples.open_meteo_json,
    "MIDC": samples.midc,
    "table": samples.plain,
}


def pvlib_optimum(weather, lat, lon):
    chain = Chain(weather, lat, lon)
    found = minimize(
        lambda x: -chain.power(*x).sum(),
        [30, 170],
        method="Nelder-Mead",
        options={"xatol": 0.05, "fatol": 1},
    )
    return found.x, -found.fun


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gives_back_the_hours_written_into_it(name, write):
    place = PLACE if name in ("MIDC", "table") else {}
    read = pvaim.inspect(weather=write(FORMATS[name](weeks()), "no-telling.dat"), **place)
    series = read.series()
    assert name.startswith(read.weather.format)
    assert (read.weather.latitude, read.weather.longitude) == (36.1, -79.95)
    assert list(series.index) == list(weeks().index - samples.HALF_HOUR)
    np.testing.assert_allclose(series[COLUMNS], weeks(), atol=1e-6)
    sun = pvlib.solarposition.get_solarposition(weeks().index, 36.1, -79.95)
    np.testing.assert_allclose(series["azimuth"], sun["azimuth"], atol=0.05)
    assert codes(read) == []


def test_tmy3_year_and_the_same_as_epw_give_pvlibs_optimum(write):
    expected, kwh = pvlib_optimum(greensboro(), **PLACE)
    for weather in ("example", write(samples.epw(greensboro()), "year.epw")):
        result = pvaim.optimize(weather=weather)
        assert angles(result) == pytest.approx(expected, abs=0.5)
        assert (result.value, result.period) == (pytest.approx(kwh, rel=2e-4), "year")


def test_tmy2_is_read_as_pvlib_reads_it():
    frame, place = pvlib.iotools.read_tmy2(PVLIB_DATA / "12839.tm2")
    read = pvaim.inspect(weather=PVLIB_DATA / "12839.tm2")
    assert read.weather.longitude == pytest.approx(place["longitude"], abs=1e-3)
    expected = frame[["GHI", "DNI", "DHI", "DryBulb", "Wspd"]] / [1, 1, 1, 10, 10]
    np.testing.assert_allclose(read.series()[COLUMNS], expected)
    assert read.series().index[0].isoformat()[5:] == "01-01T00:00:00-05:00"


def test_pvgis_hourly_series_on_the_flat_gives_the_same_optimum(write):
    flat = angles(pvaim.optimize(weather=write(samples.pvgis_hourly(samples.year()))))
    assert flat == pytest.approx(aim(samples.year()), abs=1)


def test_pvgis_series_on_a_tilted_plane_is_refused_with_what_to_download(write):
    with pytest.raises(pvaim.InputError, match=r"tilted by 35°.*slope 0"):
        pvaim.optimize(weather=write(samples.pvgis_hourly(weeks(), slope=35)))


def test_epw_with_quarter_hours_counts_minutes_to_the_end_of_each(write):
    lines = samples.epw(weeks(1)).splitlines()
    rows = [line.replace(",0,?9", f",{m},?9") for line in lines[8:] for m in (15, 30, 45, 60)]
    read = pvaim.inspect(weather=write("\n".join(lines[:8] + rows)))
    assert (read.weather.step_minutes, read.weather.start) == (15, "2021-05-08T01:00:00-04:00")
    assert read.weather.ghi_kwh_m2 == pytest.approx(weeks(1).ghi.sum() / 1000)


def test_frames_from_pvlibs_readers_give_their_files_answer(write):
    tmy3, _ = pvlib.iotools.read_tmy3(PVLIB_DATA / "723170TYA.CSV")
    epw, _ = pvlib.iotools.read_epw(write(samples.epw(greensboro())))
    expected = angles(pvaim.optimize(weather="example"))
    assert aim(tmy3) == pytest.approx(expected, abs=0.4)
    assert aim(epw) == pytest.approx(expected, abs=0.4)


def test_workbook_gives_the_csvs_result(tmp_path):
    weeks().tz_localize(None).to_excel(tmp_path / "w.xlsx", startrow=2, startcol=1)
    assert aim(tmp_path / "w.xlsx") == aim(weeks())


@pytest.mark.parametrize(
    "header",
    [
        "Timestamp,GHI [W/m2],DNI [W/m2],DHI [W/m2],Air Temperature (°C),Wind Speed (m/s)",
        "DATETIME,GLOBAL_HORIZONTAL,DIRECT_NORMAL,DIFFUSE_HORIZONTAL,TAMB,WS",
        "Zeit,Globalstrahlung,Direktnormalstrahlung,Diffusstrahlung,Lufttemperatur,Windgeschwindigkeit",
        ",GlobHor,BeamNor,DiffHor,T_Amb,WindVel",
        "date,global,direct,diffuse,temp,wind",
    ],
)
def test_usual_column_names_are_recognised(header, write):
    text = header + "\n" + samples.plain(weeks()).split("\n", 1)[1]
    series = pvaim.inspect(weather=write(text), **PLACE).series()
    np.testing.assert_allclose(series[COLUMNS], weeks())


@pytest.mark.parametrize(
    "save",
    [
        lambda f: samples.plain(f).encode("utf-16"),
        lambda f: samples.plain(f).replace("\n", "\r\n").encode("utf-8-sig"),
        lambda f: samples.plain(f).replace("temp_air", "Température (°C)").encode("cp1252"),
        lambda f: samples.plain(f, sep=";", decimal=",", stamp="%d.%m.%Y %H:%M"),
        lambda f: "Solar radiation at our roof\nExported 2021-06-01\n\n" + samples.plain(f),
        lambda f: samples.plain(f).replace("\n", "\n\n,,,,,\n"),
        lambda f: samples.plain(f, stamp="%m/%d/%Y %I:%M %p"),
        lambda f: (
            samples.plain(f, stamp="%d %b %Y,%H:%M", quoting=0)
            .replace('"', "")
            .replace("time", "Date,Time")
        ),
        lambda f: samples.plain(f).upper(),
        lambda f: samples.plain(f[::-1]),
        lambda f: samples.plain(f) + "Total,1,2,3,4,5\n",
    ],
)
def test_table_as_people_save_it_gives_the_clean_result(save, write):
    read = pvaim.inspect(weather=write(save(weeks())), **PLACE)
    np.testing.assert_allclose(read.series()[COLUMNS], weeks())
    assert read.weather.start == "2021-05-08T01:00:00-04:00"


@pytest.mark.parametrize(("unit", "factor"), [("kW/m2", 1e-3), ("kJ/m²", 3.6), ("J/cm2", 0.36)])
def test_unit_in_a_heading_is_honoured(unit, factor, write):
    text = samples.plain((weeks()[["ghi"]] * factor).rename(columns={"ghi": f"GHI ({unit})"}))
    read = pvaim.inspect(weather=write(text), **PLACE)
    assert read.weather.ghi_kwh_m2 == pytest.approx(weeks().ghi.sum() / 1000)


@pytest.mark.parametrize(
    ("factor", "cause"), [(1e-3, "too little for W/m²"), (3600, "another unit")]
)
def test_unit_that_is_not_named_is_refused(factor, cause, write):
    with pytest.raises(pvaim.InputError, match=cause):
        aim(write(samples.plain(weeks()[["ghi"]] * factor)))


def test_word_among_numbers_is_named_with_its_file_and_row(write):
    frame = weeks().astype(object)
    frame.iloc[10, 0] = "cloudy"
    with pytest.raises(
        pvaim.InputError, match=r"w\.csv, row 12: 'cloudy' in column 'ghi'.*Correct"
    ):
        aim(write(samples.plain(frame), "w.csv"))


def test_table_without_a_place_asks_for_one(write):
    with pytest.raises(pvaim.InputError, match="--lat and --lon"):
        pvaim.optimize(weather=write(samples.plain(weeks())))


class TestPublicFiles:
    def test_one_pvgis_year_in_three_formats_has_one_optimum(self, data):
        kinds = ("csv", "json", "epw")
        found = [angles(pvaim.optimize(weather=data / f"weather/pvgis-45n-8e.{k}")) for k in kinds]
        assert found[0] == pytest.approx((40, 183), abs=1)
        assert found[1:] == [pytest.approx(found[0], abs=0.3)] * 2

    def test_place_and_yearly_ghi_are_the_expected_ones(self, data):
        files = json.loads((data / "expected.json").read_text())
        weather = {name: about["expected"] for name, about in files.items() if "weather/" in name}
        assert len(weather) == 5
        for name, expected in weather.items():
            read = pvaim.inspect(weather=data / name).weather
            assert (read.latitude, read.longitude) == pytest.approx(
                (expected["lat"], expected["lon"]), abs=1e-3
            )
            assert read.ghi_kwh_m2 == pytest.approx(expected["annual_ghi_kwh_m2"], abs=0.25)

    @pytest.mark.parametrize("name", ["geneva-iwec", "golden-tmy3", "oslo-tmyx"])
    def test_epw_follows_its_rule(self, data, name):
        frame, place = pvlib.iotools.read_epw(data / f"weather/{name}.epw")
        expected, _ = pvlib_optimum(
            frame.shift(freq="30min"), place["latitude"], place["longitude"]
        )
        result = pvaim.optimize(weather=data / f"weather/{name}.epw")
        assert angles(result) == pytest.approx(expected, abs=0.5)
        assert ("weather-clock" in codes(result)) == (name == "oslo-tmyx")

    def test_oslo_gets_both_answers(self, data):
        said = message(pvaim.optimize(weather=data / "weather/oslo-tmyx.epw"), "weather-clock")
        assert all(part in said for part in ("173°", "183°", "--weather-shift-minutes 30"))

    @pytest.mark.parametrize(
        ("name", "skip", "minutes"),
        [("nsrdb-fairbanks-ghi-only.csv", 2, 30), ("nasa-power-malta.csv", 18, 30)],
    )
    def test_ghi_alone_gives_the_optimum_of_pvlibs_split(self, data, name, skip, minutes):
        table = pd.read_csv(data / "weather" / name, skiprows=skip)[:8760]
        stamps = pd.to_datetime(
            table.iloc[:, :4].set_axis(["year", "month", "day", "hour"], axis=1), utc=True
        )
        table.index = pd.DatetimeIndex(stamps) + pd.Timedelta(minutes=minutes)
        result = pvaim.optimize(weather=data / "weather" / name)
        lat, lon = result.site.latitude, result.site.longitude
        ghi = table.get("GHI", table.get("ALLSKY_SFC_SW_DWN"))
        zenith = pvlib.solarposition.get_solarposition(table.index, lat, lon)["apparent_zenith"]
        split = pvlib.irradiance.erbs_driesse(ghi, zenith, table.index)
        weather = split.assign(
            ghi=ghi, temp_air=table.get("T2M", 20), wind_speed=table.get("WS10M", 1)
        )
        expected, kwh = pvlib_optimum(weather, lat, lon)
        assert angles(result) == pytest.approx(expected, abs=1)
        assert result.value == pytest.approx(kwh, rel=0.01)

    def test_open_meteo_stamps_end_their_hour(self, data):
        table = pd.read_csv(
            data / "weather/open-meteo-denmark.csv", skiprows=3, index_col=0, parse_dates=True
        )
        weather = (
            table.iloc[:, [5, 6, 7, 2, 0]]
            .set_axis(COLUMNS, axis=1)
            .shift(freq="-30min")
            .loc["2023"]
        )
        expected, kwh = pvlib_optimum(weather.tz_localize("UTC"), 56.2742, 8.5537)
        result = pvaim.optimize(weather=data / "weather/open-meteo-denmark.csv")
        assert angles(result) == pytest.approx(expected, abs=0.5)
        assert result.value == pytest.approx(kwh, rel=2e-3)

    def test_midc_day_by_the_minute_is_a_record(self, data):
        file = data / "weather/midc-tucson-one-day.txt"
        names = pvlib.iotools.midc.MIDC_VARIABLE_MAP["UAT"]
        frame = pvlib.iotools.read_midc(file, names, raw_data=True)[COLUMNS].clip(lower=0)
        expected, kw_minutes = pvlib_optimum(frame.shift(freq="-30s"), 32.23, -110.96)
        result = pvaim.optimize(weather=file, lat=32.23, lon=-110.96)
        assert angles(result) == pytest.approx(expected, abs=0.5)
        assert (result.value, result.period) == (pytest.approx(kw_minutes / 60, rel=2e-3), "record")
        assert codes(result) == ["weather-values", "short-record"]

    def test_tilted_plane_is_refused(self, data):
        with pytest.raises(pvaim.InputError, match="slope 0"):
            pvaim.optimize(weather=data / "weather/pvgis-hourly-on-a-tilted-plane.csv")

    def test_pvgis_horizon_costs_energy_and_warns_of_counting_twice(self, data):
        weather = data / "weather/pvgis-45n-8e.csv"
        shaded = pvaim.optimize(weather=weather, horizon=data / "weather/pvgis-horizon.csv")
        assert 0.95 < shaded.value / pvaim.optimize(weather=weather).value < 0.999
        assert "horizon-twice" in codes(shaded)


@pytest.mark.parametrize(
    ("writer", "heading"), [(samples.nsrdb, "Year,"), (samples.nasa_power, "YEAR,")]
)
def test_remark_between_a_formats_own_rows_and_its_table_changes_nothing(write, writer, heading):
    text = writer(samples.weeks())
    clean = pvaim.optimize(weather=write(text, "clean.csv"))
    remarked = pvaim.optimize(weather=write(text.replace(heading, f"My roof,\n,\n{heading}")))
    assert (remarked.arrays, remarked.site) == (clean.arrays, clean.site)
