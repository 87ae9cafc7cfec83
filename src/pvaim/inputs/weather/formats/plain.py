"""Any table with named columns, MIDC station files among them."""

from dataclasses import replace

import numpy as np

from pvaim.core.notes import Notes
from pvaim.inputs.site import coordinates_in
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.stamps import ZONE_HOURS
from pvaim.inputs.table.table import Table, plain_name, table_of
from pvaim.inputs.weather.columns import read_columns
from pvaim.inputs.weather.formats.header import row_of_headings, title_text
from pvaim.inputs.weather.formats.time_columns import find_stamps
from pvaim.inputs.weather.record import Record

_MIDC_ZONES = ("est", "cst", "mst", "pst", "hst")  # standard time all year


def from_grid(grid: Grid, date_order: str | None, notes: Notes) -> Record | None:
    if (header := row_of_headings(grid)) is None:
        return None
    table = table_of(grid, header)
    record = from_table(table, date_order, notes, "table")
    zone = next((name for name in map(plain_name, table.header[:5]) if name in _MIDC_ZONES), None)
    if zone and any("[w/m" in heading.lower() for heading in table.header):
        return replace(record, format="MIDC", utc_offset_h=ZONE_HOURS[zone], marks="end")
    return record


def from_table(table: Table, date_order: str | None, notes: Notes, kind: str) -> Record:
    time = find_stamps(table, date_order, notes)
    latitude, longitude, altitude = coordinates_in(title_text(table.preamble))
    return Record(
        kind,
        table.name,
        table.lines,
        time.stamps,
        read_columns(table, notes),
        utc_offset_h=time.utc_offset_h,
        marks=time.marks,
        latitude=_constant(table, "latitude", "lat") if latitude is None else latitude,
        longitude=_constant(table, "longitude", "lon") if longitude is None else longitude,
        altitude=altitude,
    )


def _constant(table: Table, *names: str) -> float | None:
    for column, heading in enumerate(table.header):
        if plain_name(heading) in names:
            values = table.numbers(column)
            if len(distinct := np.unique(values[~np.isnan(values)])) == 1:
                return float(distinct[0])
    return None
