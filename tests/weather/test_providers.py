"""Layouts that providers send, filled with two weeks of the example."""

import json
import re

import numpy as np
import pandas as pd
import pvlib
import pytest
import samples
from pvlib_chain import COLUMNS, PLACE, PVLIB_DATA
from samples import HALF_HOUR, codes, message, plain, weeks

import pvaim

W = weeks()
BHI = W.ghi - W.dhi
FULL = [W[name] for name in COLUMNS]
J_CM2 = 0.36  # in an hour at 1 W/m²


def stamps(form, minutes=30, zone="Etc/GMT+5"):
    """Counted from the middle of each hour."""
    return (W.index + pd.Timedelta(minutes=minutes)).tz_convert(zone).strftime(form)


def hours_ending(form, zone="Etc/GMT+5"):
    """The date, then the hour from 1 to 24."""
    return stamps(form, 0, zone) + (W.index.tz_convert(zone).hour + 1).astype(str)


def text(head, columns, sep=","):
    rows = zip(*(list(map(str, column)) for column in columns), strict=True)
    return "\n".join([head, *map(sep.join, rows)]) + "\n"


ANYWHERE = '0,Greensboro,NA,-5,36.1,-79.95,273,"Averaging Method: End of Period"\n'
LAYOUTS = {
    "SolarAnywhere as TMY3": lambda: text(
        ANYWHERE + "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2)),DHI (W/m^2)",
        [stamps("%m/%d/%Y,%H:%M"), *FULL[:3]],
    ),
    "SolarAnywhere": lambda: text(
        ANYWHERE + "ObservationTime(LST),Global Horizontal Irradiance (GHI) W/m2",
        [stamps("%m/%d/%Y %H:%M"), W.ghi],
    ),
    "SAM with hours to 24": lambda: text(
        "lat,lon,tz\n36.1,-79.95,-5\nyear,month,day,hour,gh,beam,diffuse",
        [hours_ending("%Y,%m,%d,"), *FULL[:3]],
    ),
    "EPW with a remark after its place": lambda: samples.epw(W).replace(",273\n", ",273,ours\n"),
    "Open-Meteo after its current weather": lambda: samples.open_meteo(W).replace(
        "\n\n", "\n\ntime,shortwave_radiation (W/m²)\n2021-05-22T10:15,500\n\n", 1
    ),
    "Open-Meteo as a list of one": lambda: f"[{samples.open_meteo_json(W)}]",
    "ERA5": lambda: text(
        "valid_time,u10,v10,t2m,ssrd,fdir",
        [
            stamps("%F %T", zone="UTC"),
            *(W.wind_speed * 0.6, W.wind_speed * -0.8, W.temp_air + 273.15),
            *(W.ghi * 3600, BHI * 3600),
        ],
    ),
    "KNMI": lambda: text(
        "Q = Globale straling (in J/cm2)\n# YYYYMMDD,HH,DD,FH,FF,T,Q",
        [
            hours_ending("%Y%m%d,", "UTC"),
            *(W.ghi * 0, W.wind_speed * 10, W.ghi * 0, W.temp_air * 10, W.ghi * J_CM2),
        ],
    ),
    "DWD": lambda: text(
        "MESS_DATUM;FD_LBERG;FG_LBERG",
        [stamps("%Y%m%d%H:%M", zone="UTC"), W.dhi * J_CM2, W.ghi * J_CM2],
        ";",
    ),
    "DWD test reference year": lambda: text(
        "Reihenfolge der Parameter:\nMM DD HH t WG B D\n***",
        [hours_ending("%m %d ", "Etc/GMT-1"), W.temp_air, W.wind_speed, BHI, W.dhi],
        " ",
    ),
    "MeteoSwiss": lambda: text(
        "reference_timestamp;tre200h0;fkl010h0;gre000h0",
        [stamps("%d.%m.%Y %H:%M", zone="UTC"), W.temp_air, W.wind_speed, W.ghi],
        ";",
    ),
    "Bureau of Meteorology": lambda: text(
        "Year Month Day Hours Minutes in YYYY,MM,DD,HH24,MI format in Local standard time,"
        "Mean global irradiance in W/sq m,Mean direct horizontal irradiance in W/sq m",
        [stamps("%Y,%m,%d,%H,%M"), W.ghi, BHI],
    ),
    "Meteonorm": lambda: text("m,dm,h,G_Gh,G_Bn,G_Dh,Ta,FF", [hours_ending("%m,%d,"), *FULL]),
    "PVWatts": lambda: text(
        "Month,Day,Hour,Beam Irradiance (W/m2),Diffuse Irradiance (W/m2)",
        [stamps("%m,%d,%H", 0), W.dni, W.dhi],
    ),
    "Solcast": lambda: text(
        "PeriodEnd,Ghi,Dni,Dhi,AirTemp,WindSpeed10m", [stamps("%FT%TZ", zone="UTC"), *FULL]
    ),
    "Solcast as JSON": lambda: json.dumps(
        {"estimated_actuals": W.assign(period_end=stamps("%FT%TZ", zone="UTC")).to_dict("records")}
    ),
    "MIDC by the hour, with other instruments": lambda: text(
        "DATE (MM/DD/YYYY),HOUR-EST,Global Normal [W/m^2],Global LI-210 [klux],Global Old [W/m^2],"
        "Global PSP [W/m^2],Direct NIP [W/m^2],Diffuse 8-48 (vent) [W/m^2]",
        [hours_ending("%m/%d/%Y,"), W.dni, W.ghi / 9, W.ghi * 0 - 7999, *FULL[:3]],
    ),
    "stamps without a year": lambda: text("time,ghi,dni,dhi", [stamps("%m/%d  %T"), *FULL[:3]]),
    "Fahrenheit without a unit": lambda: plain(W.assign(temp_air=W.temp_air * 1.8 + 32)),
    "pvlib's frame of a level PVGIS series": lambda: pd.DataFrame(
        {"poa_direct": BHI, "poa_sky_diffuse": W.dhi, "poa_ground_diffuse": 0.0}
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_back_its_hours_in_our_units(name, write):
    given = LAYOUTS[name]()
    read = pvaim.inspect(weather=write(given) if isinstance(given, str) else given, **PLACE)
    series = read.series()
    assert list(series.index.strftime("%m-%d %H:%M%z")) == list(
        stamps("%m-%d %H:%M%z", -30, "America/New_York")
    )
    np.testing.assert_allclose(series.ghi, W.ghi, atol=15 if name == "PVWatts" else 1e-6)
    for column, words in (("temp_air", "no air temperature"), ("wind_speed", "no wind")):
        absent = any(words in line for line in read.assumptions)
        assert absent == (name not in WITH_AIR)
        assert absent or np.allclose(series[column], W[column])
    assert codes(read) == []


WITH_AIR = {
    name for name in LAYOUTS if re.match("EPW|Open|ERA5|KNMI|DWD test|Meteo|Solcast|Fahr", name)
}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (lambda: text("date;GlobInc;GlobEff", [stamps("%F %T"), W.ghi, W.ghi], ";"), "tilted"),
        (
            lambda: text(
                "time,electricity,irradiance_direct,irradiance_diffuse",
                [stamps("%F %T"), *FULL[:3]],
            ),
            "tilted plane",
        ),
        (lambda: f"[{samples.open_meteo_json(W)},{samples.open_meteo_json(W)}]", "several places"),
        (lambda: samples.open_meteo(W).replace("\n\n", "\n1,2,3,0,GMT,GMT\n\n"), "several places"),
        (lambda: "YEAR,MO,DY,ALLSKY_SFC_SW_DWN\n2021,1,1,3.2\n2021,1,2,3.1\n", "each day or month"),
        (lambda: "year\tmonth\tH(h)_m\n2020\tJan\t44.1\n2020\tFeb\t60\n", "monthly or daily means"),
    ],
)
def test_what_cannot_be_used_is_refused_by_its_cause(given, cause, write):
    with pytest.raises(pvaim.InputError, match=cause):
        pvaim.inspect(weather=write(given()), **PLACE)


@pytest.mark.parametrize(
    "title",
    [
        'Location:,"Lat, Lon: 36.1, -79.95"',
        "Lat (deg N):,36.1\nLong (deg W):,79.95",
        "Latitude 36°06'N\nLongitude 79°57'W",
        '# {"lat": "36.1", "lon": "-79.95"}',
    ],
)
def test_place_in_a_title_keeps_its_signs(title, write):
    read = pvaim.inspect(weather=write(f"{title}\n{plain(W)}")).weather
    assert (read.latitude, read.longitude) == pytest.approx((36.1, -79.95))


def test_unit_in_the_title_is_honoured(write):
    quarters = W[["ghi"]].resample("15min").interpolate()
    title = "# 7. GHI. Global irradiation on horizontal plane (Wh/m2)\n"
    read = pvaim.inspect(weather=write(title + plain(quarters / 4).replace("ghi", "GHI")), **PLACE)
    assert read.weather.ghi_kwh_m2 == pytest.approx(W.ghi.sum() / 1000)


def test_pvlibs_tmy2_frame_holds_tenths():
    frame, place = pvlib.iotools.read_tmy2(PVLIB_DATA / "12839.tm2")
    series = pvaim.inspect(weather=frame, lat=place["latitude"], lon=place["longitude"]).series()
    np.testing.assert_allclose(series[COLUMNS[3:]], frame[["DryBulb", "Wspd"]] / 10)


@pytest.mark.parametrize("zeros", [["ghi"], ["dni"], ["dni", "dhi"]])
def test_epw_field_of_nothing_but_zeros_is_worked_out(zeros, write):
    read = pvaim.inspect(weather=write(samples.epw(W.assign(**dict.fromkeys(zeros, 0)))))
    assert read.series()[zeros[0]].sum() == pytest.approx(W[zeros[0]].sum(), rel=0.15)
    assert "only zeros" in message(read, "weather-components")


def test_epw_year_is_of_no_account(write):
    read = pvaim.inspect(weather=write(samples.epw(W).replace("\n2021,", "\n9999,")))
    np.testing.assert_allclose(read.series()[COLUMNS], W)


def test_half_hourly_epw_may_hold_each_steps_energy(write):
    year = samples.year()
    lines = samples.epw(year.assign(**{c: year[c] / 2 for c in COLUMNS[:3]})).splitlines()
    rows = [line.replace(",0,?9", f",{m},?9") for line in lines[8:] for m in (30, 60)]
    read = pvaim.inspect(weather=write("\n".join(lines[:8] + rows)))
    assert read.weather.ghi_kwh_m2 == pytest.approx(year.ghi.sum() / 1000, rel=1e-4)


def test_minus_nine_alone_is_a_code_and_not_darkness():
    frame = W.copy()
    frame.iloc[48:72, :3] = -9
    assert "weather-gaps" in codes(pvaim.inspect(weather=frame, **PLACE))


def test_dni_that_is_the_beam_on_the_horizontal_is_noticed():
    read = pvaim.inspect(weather=W.assign(dni=BHI), **PLACE)
    assert read.series().dni.sum() == pytest.approx(W.dni.sum(), rel=0.03)
    assert "horizontal" in message(read, "weather-components")


def test_wrong_component_is_named_and_not_blamed_on_the_clock(write):
    read = pvaim.inspect(weather=write(plain(W.assign(dhi=BHI))), **PLACE)
    assert (codes(read), read.series().index[0]) == (["weather-components"], W.index[0] - HALF_HOUR)


@pytest.mark.parametrize(
    ("frame", "code"),
    [
        (lambda: W.assign(wind_speed=W.wind_speed * 3.6), "weather-wind"),
        (lambda: samples.year()[["ghi"]] * 0.6, "weather-too-dim"),
    ],
)
def test_values_that_suggest_another_unit_are_warned_of(frame, code):
    assert codes(pvaim.inspect(weather=frame(), **PLACE)) == [code]


@pytest.mark.parametrize(("days", "by_optimize"), [(2, []), (7, ["blank-days"])])
def test_days_of_zeros_are_named_by_inspect_and_when_many_by_optimize(days, by_optimize):
    frame = samples.year().copy()
    frame.iloc[136 * 24 : (136 + days) * 24, :3] = 0
    assert "17 May" in message(pvaim.inspect(weather=frame, **PLACE), "blank-days")
    assert codes(pvaim.optimize(weather=frame, **PLACE)) == by_optimize


@pytest.mark.parametrize(
    ("heading", "guessed"),
    [("windspeed", True), ("wind_speed", False), ("Wind (m/s)", False), ("wind_kmh", False)],
)
def test_wind_unit_that_is_guessed_is_printed(heading, guessed):
    read = pvaim.inspect(weather=W.rename(columns={"wind_speed": heading}), **PLACE)
    assert any("is in m/s" in line for line in read.assumptions) == guessed
