"""Tables whose headings are a provider's own codes, with units and a clock that go unsaid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pvaim.inputs.table.stamps import Marks


@dataclass(frozen=True)
class Provider:
    name: str
    signs: str  # headings that are all there in its tables, separated by commas
    names: Mapping[str, str] = field(default_factory=dict)  # its headings, and ours for them
    utc_offset_h: float | None = None
    marks: Marks | None = None
    in_plane: bool = False  # its light is on the panels, though the headings do not say so

    def translated(self, header: Sequence[str]) -> list[str]:
        return [self.names.get(_code(heading), heading) for heading in header]


_METEOSWISS = {"gre000": "ghi", "ods000": "dhi", "tre200": "temp_air", "fkl010": "wind_speed"}
_PROVIDERS = (
    Provider(
        "DWD",
        "mess_datum,fg_lberg",
        {"fg_lberg": "ghi (J/cm2)", "fd_lberg": "dhi (J/cm2)"},
        utc_offset_h=0,
        marks="end",
    ),
    Provider("DWD", "mess_datum,gs_10", {"gs_10": "ghi (J/cm2)", "ds_10": "dhi (J/cm2)"}),
    Provider(
        "DWD test reference year",
        "mm,dd,hh,wg,b,d",
        {"b": "bhi", "d": "dhi", "wg": "wind_speed"},
        utc_offset_h=1,
        marks="end",
    ),
    Provider(
        "KNMI",
        "yyyymmdd,hh,q",
        {
            "q": "ghi (J/cm2)",
            "t": "temp_air (0.1 °C)",
            "fh": "wind_speed (0.1 m/s)",
            "ff": "wind (0.1 m/s)",  # of the last ten minutes, so the second choice
        },
        utc_offset_h=0,
        marks="end",
    ),
    *(
        Provider(
            "MeteoSwiss",
            f"reference_timestamp,gre000{steps[0]}",
            {code + step: ours for code, ours in _METEOSWISS.items() for step in steps},
            utc_offset_h=0,
            marks="end",
        )
        for steps in (["h0"], ["z0", "s0"])  # hours; ten minutes
    ),
    Provider("ERA5", "valid_time,ssrd", utc_offset_h=0, marks="end"),
    Provider(
        "Bureau of Meteorology",
        "year month day hours minutes in yyyy,hh24",
        {
            "year month day hours minutes in yyyy": "year",
            "hh24": "hour",
            "mi format in local standard time": "minute",
            "mi format in local time": "minute",
        },
    ),
    Provider("Meteonorm", "g_gh,dm", {"y": "year", "m": "month", "dm": "day", "h": "hour"}),
    *(
        Provider("PVWatts", f"month,day,hour,{beam}", {beam: "dni"}, marks="start")
        for beam in ("beam irradiance (w/m^2)", "beam irradiance (w/m2)")
    ),
    Provider(
        "pandas frame",  # from pvlib's read_tmy2
        "ghisource,drybulb,wspd",
        {"drybulb": "temp_air (0.1 °C)", "wspd": "wind_speed (0.1 m/s)"},
    ),
    Provider("Renewables.ninja", "electricity,irradiance_direct", in_plane=True),
)


def provider_of(header: Sequence[str]) -> Provider | None:
    codes = set(map(_code, header))
    return next((p for p in _PROVIDERS if codes.issuperset(p.signs.split(","))), None)


def _code(heading: str) -> str:
    return heading.lower().strip("#* ")
