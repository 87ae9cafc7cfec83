"""NASA POWER hourly data, as CSV or JSON. Stamps start their hour."""

import re
from dataclasses import replace
from typing import Any

import pandas as pd

from pvaim.core.notes import Notes
from pvaim.inputs.site import coordinates_in
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.table import Table, table_of, table_of_columns
from pvaim.inputs.weather.columns import read_columns
from pvaim.inputs.weather.formats.header import row_of_headings, row_starting, title_text
from pvaim.inputs.weather.formats.time_columns import find_stamps
from pvaim.inputs.weather.record import Record


def from_grid(grid: Grid, date_order: str | None, notes: Notes) -> Record | None:
    end = row_starting(grid, "end header")
    if end is None or end + 1 >= len(grid.head):
        return None
    table = table_of(grid, row_of_headings(grid, end + 1) or end + 1)
    title = title_text(table.preamble)
    units = {name.upper(): unit for name, unit in re.findall(r"(?m)^(\w+) .*\((.*)\)\s*$", title)}
    latitude, longitude, _ = coordinates_in(title)
    height = re.search(r"= (-?\d+)[.,]?\d* meters", title)
    in_utc = re.search(r"\bin UTC\b", title, re.IGNORECASE) is not None
    record = _record(table, units, latitude, longitude, in_utc, notes)
    return replace(record, altitude=float(height[1]) if height else None)


def from_json(name: str, content: dict[str, Any], notes: Notes) -> Record | None:
    if "parameter" not in content.get("properties", {}):
        return None
    frame = pd.DataFrame(content["properties"]["parameter"])
    frame = frame.mask(frame == content["header"].get("fill_value"), -999)
    table = table_of_columns(name, frame.reset_index(names="time"))
    units = {key: about["units"] for key, about in content.get("parameters", {}).items()}
    longitude, latitude, altitude = map(float, content["geometry"]["coordinates"])
    in_utc = content["header"].get("time_standard", "").upper() == "UTC"
    return replace(_record(table, units, latitude, longitude, in_utc, notes), altitude=altitude)


def _record(
    table: Table,
    units: dict[str, str],
    latitude: float | None,
    longitude: float | None,
    in_utc: bool,
    notes: Notes,
) -> Record:
    stamps = find_stamps(table, None, notes).stamps
    header = [f"{name} ({units.get(name.upper(), '')})" for name in table.header]
    # The service's local solar time is UTC moved by the whole hours of the longitude.
    solar_h = None if longitude is None else round(longitude / 15)
    return Record(
        "NASA POWER",
        table.name,
        table.lines,
        stamps,
        read_columns(replace(table, header=header), notes),
        utc_offset_h=0 if in_utc else solar_h,
        marks="start",
        latitude=latitude,
        longitude=longitude,
    )
