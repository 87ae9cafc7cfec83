"""Small weather files of each kind, written from the example year."""

import json
from functools import cache

import pandas as pd
from pvlib_chain import PLACE, greensboro

import pvaim

HALF_HOUR = pd.Timedelta(minutes=30)


@cache
def year():
    """The example on one calendar, stamped at the middle of each hour in standard time."""
    frame = greensboro()
    return frame.set_axis(
        pd.date_range("2021-01-01 00:30", periods=8760, freq="h", tz="Etc/GMT+5", name="time")
    )


def weeks(count=2, start="2021-05-08"):
    return year().loc[start:].iloc[: count * 168]


def angles(result):
    return result.arrays[0].tilt, result.arrays[0].azimuth


def aim(weather, **options):
    """The best tilt and azimuth for weather recorded at Greensboro."""
    return angles(pvaim.optimize(weather=weather, **PLACE | options))


def codes(result):
    return [warning.code for warning in result.warnings]


def message(result, code):
    (found,) = (warning.message for warning in result.warnings if warning.code == code)
    return found


def plain(frame, shift=-HALF_HOUR, zone="Etc/GMT+5", stamp="%Y-%m-%d %H:%M", **to_csv):
    """CSV text with stamps that name no zone; by default they start their hour."""
    stamps = (frame.index + shift).tz_convert(zone).strftime(stamp)
    return frame.set_axis(pd.Index(stamps, name="time")).to_csv(lineterminator="\n", **to_csv)


def epw(frame, minute=0, comment="none", zone=-5):
    starts = frame.index - HALF_HOUR
    head = [
        f"LOCATION,Greensboro,NC,USA,TMY3,723170,36.1,-79.95,{zone},273",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0",
        "COMMENTS 1,none",
        f"COMMENTS 2,{comment}",
        "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31",
    ]
    rows = [
        f"{t.year},{t.month},{t.day},{t.hour + 1},{minute},?9?9,{r.temp_air},0,50,99000,0,0,0,"
        f"{r.ghi},{r.dni},{r.dhi},0,0,0,0,0,{r.wind_speed},0,0,0,0,9,999999999,0,0,0,88,999,0,0"
        for t, r in zip(starts, frame.itertuples(), strict=True)
    ]
    return "\n".join(head + rows) + "\n"


def _fields(index):
    return [f"{t.year},{t.month},{t.day},{t.hour}" for t in index]


def _rows(firsts, frame, columns):
    values = frame[columns].to_numpy().tolist()
    return [",".join(map(str, [first, *row])) for first, row in zip(firsts, values, strict=True)]


LIGHT = ["ghi", "dni", "dhi", "temp_air", "wind_speed"]


def nsrdb(frame):
    head = [
        "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone",
        "NSRDB,1,36.1,-79.95,0,273,-5",
        "Year,Month,Day,Hour,Minute,GHI,DNI,DHI,Temperature,Wind Speed,Clearsky GHI",
    ]
    stamps = [f"{stamp},30" for stamp in _fields(frame.index.tz_convert("UTC"))]
    return "\n".join(head + _rows(stamps, frame.assign(clear=900), [*LIGHT, "clear"]))


def sam(frame):
    head = [
        "source,lat,lon,tz,elev",
        "TMY3,36.1,-79.95,-5,273",
        "year,month,day,hour,gh,beam,diffuse,tdry,wspd",
    ]
    return "\n".join(head + _rows(_fields(frame.index), frame, LIGHT))


NASA = ["ALLSKY_SFC_SW_DWN", "ALLSKY_SFC_SW_DNI", "ALLSKY_SFC_SW_DIFF", "T2M", "WS10M"]


def nasa_power(frame, standard="UTC", unit="Wh/m^2", factor=1):
    head = [
        "-BEGIN HEADER-",
        f"Dates (month/day/year): 01/01/2021 through 12/31/2021 in {standard}",
        "Location: Latitude  36.1   Longitude -79.95",
        "Elevation from MERRA-2: Average for the region = 273.0 meters",
        *(f"{name}     Irradiance ({unit})" for name in NASA[:3]),
        "-END HEADER-",
        "YEAR,MO,DY,HR," + ",".join(NASA),
    ]
    index = frame.index.tz_convert("UTC") if standard == "UTC" else frame.index
    scaled = frame.assign(**{name: frame[name] * factor for name in LIGHT[:3]})
    return "\n".join(head + _rows(_fields(index), scaled, LIGHT))


def nasa_power_json(frame):
    stamps = frame.index.tz_convert("UTC").strftime("%Y%m%d%H")
    series = {a: dict(zip(stamps, frame[b], strict=True)) for a, b in zip(NASA, LIGHT, strict=True)}
    return json.dumps(
        {
            "geometry": {"coordinates": [-79.95, 36.1, 273]},
            "properties": {"parameter": series},
            "header": {"fill_value": -999.0, "time_standard": "UTC"},
        }
    )


def _open_meteo_columns(frame):
    return {
        "time": list((frame.index + HALF_HOUR).strftime("%Y-%m-%dT%H:%M")),
        "temperature_2m": list(frame.temp_air * 1.8 + 32),
        "wind_speed_10m": list(frame.wind_speed * 3.6),
        "shortwave_radiation": list(frame.ghi),
        "direct_radiation": list(frame.ghi - frame.dhi),
        "direct_normal_irradiance": list(frame.dni),
        "diffuse_radiation": list(frame.dhi),
    }


_OPEN_METEO_UNITS = ["iso8601", "°F", "km/h", "W/m²", "W/m²", "W/m²", "W/m²"]


def open_meteo(frame):
    table = pd.DataFrame(_open_meteo_columns(frame))
    table.columns = [
        "time",
        *(f"{n} ({u})" for n, u in list(zip(table, _OPEN_METEO_UNITS, strict=True))[1:]),
    ]
    head = "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
    daily = "\ntime,sunshine_duration (s)\n2021-05-08,30000\n2021-05-09,20000\n"
    return (
        head + "36.1,-79.95,273,-18000,America/New_York,EST\n\n" + table.to_csv(index=False) + daily
    )


def open_meteo_json(frame):
    columns = _open_meteo_columns(frame)
    place = {"latitude": 36.1, "longitude": -79.95, "elevation": 273, "utc_offset_seconds": -18000}
    return json.dumps(
        place
        | {"hourly_units": dict(zip(columns, _OPEN_METEO_UNITS, strict=True)), "hourly": columns}
    )


def _pvgis_stamps(frame, minute="00"):
    return frame.index.tz_convert("UTC").strftime("%Y%m%d:%H" + minute)


_PVGIS_HEAD = [
    "Latitude (decimal degrees): 36.1",
    "Longitude (decimal degrees): -79.95",
    "Elevation (m): 273",
]
_PVGIS = ["G(h)", "Gb(n)", "Gd(h)", "T2m", "WS10m"]


def pvgis(frame):
    head = [
        *_PVGIS_HEAD,
        "Irradiance Time Offset (h): 0.5",
        "month,year",
        "1,2021",
        "time(UTC)," + ",".join(_PVGIS),
    ]
    foot = ["", "T2m: 2-m air temperature (degree Celsius)", "PVGIS (c) European Union, 2001-2025"]
    return "\n".join(head + _rows(_pvgis_stamps(frame), frame, LIGHT) + foot)


def pvgis_json(frame):
    rows = frame[LIGHT].set_axis(_PVGIS, axis=1).assign(**{"time(UTC)": _pvgis_stamps(frame)})
    location = {
        "latitude": 36.1,
        "longitude": -79.95,
        "elevation": 273,
        "irradiance_time_offset": 0.5,
    }
    return json.dumps(
        {"inputs": {"location": location}, "outputs": {"tmy_hourly": rows.to_dict("records")}}
    )


def pvgis_epw(frame):
    return epw(frame.tz_convert("UTC"), comment="Irradiance Time Offset (h):-0.5")


def pvgis_hourly(frame, slope=0):
    head = [
        *_PVGIS_HEAD,
        f"Slope: {slope} deg.",
        "Azimuth: 0 deg.",
        "time,Gb(i),Gd(i),Gr(i),T2m,WS10m",
    ]
    parts = frame.assign(beam=frame.ghi - frame.dhi, ground=0)
    return "\n".join(
        head + _rows(_pvgis_stamps(frame, "30"), parts, ["beam", "dhi", "ground", *LIGHT[3:]])
    )


def midc(frame):
    head = (
        "DATE (MM/DD/YYYY),EST,Global CMP22 (vent/cor) [W/m^2],Direct NIP [W/m^2],"
        "Diffuse CM22-1 (vent/cor) [W/m^2],Tower Dry Bulb Temp [deg C],"
        "Avg Wind Speed @ 6ft [m/s],Global 40-South LI-200 [W/m^2]"
    )
    stamps = (frame.index + HALF_HOUR).strftime("%m/%d/%Y,%H:%M")
    return "\n".join([head, *_rows(stamps, frame.assign(tilted=5), [*LIGHT, "tilted"])])
