"""Any table with named columns, MIDC station files among them."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pvaim.core.errors import quoted
from pvaim.core.notes import Notes
from pvaim.inputs.site import coordinates_in
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.stamps import ZONE_HOURS
from pvaim.inputs.table.table import Table, plain_name, table_of, table_of_columns
from pvaim.inputs.weather.columns import in_plane_error, names_light, names_plane, read_columns
from pvaim.inputs.weather.formats.header import row_of_headings, title_text
from pvaim.inputs.weather.formats.providers import Provider, provider_of
from pvaim.inputs.weather.formats.time_columns import find_stamps
from pvaim.inputs.weather.record import Column, Quantity, Record
from pvaim.inputs.weather.values import wind_scale

_MIDC_ZONES = ("est", "cst", "mst", "pst", "hst")  # standard time all year


def from_grid(grid: Grid, date_order: str | None, notes: Notes) -> Record | None:
    coded = (i for i, row in enumerate(grid.head) if provider_of(row))
    if (header := next(coded, None)) is None and (header := row_of_headings(grid)) is None:
        if any(len(row) > 1 and names_plane(row) for row in grid.head):
            raise in_plane_error(grid.name)
        return None
    table = table_of(grid, header)
    record = from_table(table, date_order, notes, "table")
    names = (plain_name(heading).removeprefix("hour ") for heading in table.header[:5])
    zone = next((name for name in names if name in _MIDC_ZONES), None)
    if zone and any("[w/m" in heading.lower() for heading in table.header):
        return replace(record, format="MIDC", utc_offset_h=ZONE_HOURS[zone], marks="end")
    return record


def from_json(name: str, content: dict[str, Any], notes: Notes) -> Record | None:
    """A list of rows, each with the same keys."""
    for rows in content.values():
        if (
            isinstance(rows, list)
            and rows
            and isinstance(rows[0], dict)
            and names_light([*rows[0]])
        ):
            return from_table(table_of_columns(name, pd.DataFrame(rows)), None, notes, "JSON table")
    return None


def from_table(table: Table, date_order: str | None, notes: Notes, kind: str) -> Record:
    provider = provider_of(table.header) or Provider(kind, "")
    title = title_text(table.preamble)
    header = [_with_unit(heading, title) for heading in provider.translated(table.header)]
    if provider.in_plane or (names_plane(header) and not names_light(header)):
        raise in_plane_error(table.name)
    table = replace(table, header=header)
    time = find_stamps(table, date_order, notes)
    latitude, longitude, altitude = coordinates_in(title)
    columns = _wind_of_parts(table) | read_columns(table, notes)
    wind = columns.get("wind_speed")
    # A provider's unit is known, and pvlib's own name is in m/s.
    if wind and not (provider.signs or wind.heading == "wind_speed" or wind_scale(wind.heading)):
        notes.assume(
            f"Column {quoted(wind.heading)} is in m/s; add (km/h) or (mph) to its name to overrule."
        )
    return Record(
        provider.name,
        table.name,
        table.lines,
        time.stamps,
        columns,
        utc_offset_h=provider.utc_offset_h if time.utc_offset_h is None else time.utc_offset_h,
        marks=time.marks or provider.marks,
        latitude=_constant(table, "latitude", "lat") if latitude is None else latitude,
        longitude=_constant(table, "longitude", "lon") if longitude is None else longitude,
        altitude=altitude,
    )


def _with_unit(heading: str, title: str) -> str:
    """CAMS and Solargis give a column's unit in a line of the title that starts with its name."""
    if not re.fullmatch(r"\w+", heading):
        return heading
    unit = re.search(rf"(?m)^[#\d. ]*{heading}\b.*?([(\[][kM]?(Wh?|J)/c?m\^?[2²][)\]])", title)
    return f"{heading} {unit[1]}" if unit else heading


def _wind_of_parts(table: Table) -> dict[Quantity, Column]:
    """Reanalyses give the wind toward east and north."""
    parts = [table.numbers(i) for i, name in enumerate(table.header) if name in ("u10", "v10")]
    return {"wind_speed": Column(np.hypot(*parts), "m/s")} if len(parts) == 2 else {}


def _constant(table: Table, *names: str) -> float | None:
    for column, heading in enumerate(table.header):
        if plain_name(heading) in names:
            values = table.numbers(column)
            if len(distinct := np.unique(values[~np.isnan(values)])) == 1:
                return float(distinct[0])
    return None
