"""PVGIS typical years and hourly series, as CSV or JSON. Stamps are in UTC."""

import re
from dataclasses import replace
from typing import Any

import pandas as pd

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.site import coordinates_in
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.stamps import read_stamps
from pvaim.inputs.table.table import Table, table_of, table_of_columns
from pvaim.inputs.weather.columns import names_light, read_columns
from pvaim.inputs.weather.formats import plain
from pvaim.inputs.weather.formats.header import row_starting, title_text
from pvaim.inputs.weather.record import Record

_Place = tuple[float | None, float | None, float | None]
_PVLIB_NAMES = {"poa_direct": "Gb(i)", "poa_sky_diffuse": "Gd(i)", "poa_ground_diffuse": "Gr(i)"}
_DOWNLOAD = (
    "From PVGIS, download the typical year (TMY), or hourly data with slope 0 and "
    "radiation components."
)
_NUMBER = r"[\s:]*(-?\d+(?:[.,]\d+)?)"


def time_offset_s(title: str) -> float | None:
    """How long after its stamp the satellite saw each hour's irradiance."""
    match = re.search(r"irradiance time offset \(h\)" + _NUMBER, title, re.IGNORECASE)
    return float(match[1].replace(",", ".")) * 3600 if match else None


def from_grid(grid: Grid, date_order: str | None, notes: Notes) -> Record | None:
    header = row_starting(grid, "time utc", "time", "year")
    if header is not None and _holds_means(grid, header):
        raise InputError(
            "holds PVGIS's monthly or daily means, and every hour is needed",
            _DOWNLOAD,
            file=grid.name,
            option="weather",
        )
    if header is None or not {"g(h)", "g(i)", "gb(i)"} & {c.lower() for c in grid.head[header]}:
        return None
    table = table_of(grid, header)
    title = title_text(table.preamble)
    slope = re.search("slope" + _NUMBER, title, re.IGNORECASE)
    tilt = float(slope[1].replace(",", ".")) if slope else None
    return _record(
        "CSV", table, coordinates_in(title), time_offset_s(title), tilt, date_order, notes
    )


def _holds_means(grid: Grid, header: int) -> bool:
    text = title_text(grid.head[header : header + 2])
    return re.search(r"\bHb?\(\w+\)_m\b|Gb?\(i\).*\n\d\d:\d\d ", text) is not None


def from_json(name: str, content: dict[str, Any], notes: Notes) -> Record | None:
    outputs = content.get("outputs")
    if not isinstance(outputs, dict) or not outputs.keys() & {"tmy_hourly", "hourly"}:
        return None
    table = table_of_columns(name, pd.DataFrame(outputs.get("tmy_hourly") or outputs["hourly"]))
    location = content["inputs"]["location"]
    place = float(location["latitude"]), float(location["longitude"]), float(location["elevation"])
    offset_h = location.get("irradiance_time_offset")
    offset_s = None if offset_h is None else float(offset_h) * 3600
    fixed = content["inputs"].get("mounting_system", {}).get("fixed")
    tilt = float(fixed["slope"]["value"]) if fixed else None
    return _record("JSON", table, place, offset_s, tilt, None, notes)


def from_frame(table: Table, notes: Notes) -> Record | None:
    """An hourly series as pvlib gives it."""
    if not _PVLIB_NAMES.keys() <= {*table.header} or names_light(table.header):
        return None
    table = replace(table, header=[_PVLIB_NAMES.get(name, name) for name in table.header])
    if not _is_level(table):
        return None
    record = plain.from_table(table, None, notes, "pandas frame")
    return replace(record, has_terrain_shade="solar_elevation" in table.header)


def _is_level(table: Table) -> bool:
    """Only a level plane gets no light from the ground."""
    ground = [i for i, heading in enumerate(table.header) if heading.lower() == "gr(i)"]
    return bool(ground) and not (table.numbers(ground[0]) > 0).any()


def _record(
    kind: str,
    table: Table,
    place: _Place,
    offset_s: float | None,
    tilt: float | None,
    date_order: str | None,
    notes: Notes,
) -> Record:
    headings = [heading.lower() for heading in table.header]
    series = "g(h)" not in headings
    if series and tilt != 0 and not (tilt is None and _is_level(table)):
        plane = "a tracking or unnamed plane" if tilt is None else f"a plane tilted by {tilt:g}°"
        raise InputError(
            f"holds the irradiance on {plane}, and the horizontal is needed",
            _DOWNLOAD,
            file=table.name,
            option="weather",
        )
    time = next((i for i, heading in enumerate(headings) if heading.startswith("time")), 0)
    stamps = read_stamps(table, time, order=date_order, notes=notes)
    instant_s = None if offset_s is None else offset_s - 1800  # older years state no offset
    return Record(
        f"PVGIS {'hourly ' if series else ''}{kind}",
        table.name,
        table.lines,
        stamps,
        read_columns(table, notes),
        0,
        "middle" if series else "start",  # a series' stamps, such as 12:10, are the instants
        0.0 if series else instant_s,
        *place,
        has_terrain_shade=True,
    )
