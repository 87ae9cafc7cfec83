"""EnergyPlus weather files, PVGIS's among them."""

import re

import numpy as np
import pandas as pd

from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.stamps import stamps_from_fields
from pvaim.inputs.table.table import is_value, table_of
from pvaim.inputs.weather.formats.header import header_number, row_starting, title_text
from pvaim.inputs.weather.formats.pvgis import time_offset_s
from pvaim.inputs.weather.record import Column, Marks, Quantity, Record

_COLUMNS: dict[Quantity, int] = {"temp_air": 6, "ghi": 13, "dni": 14, "dhi": 15, "wind_speed": 21}


def from_grid(grid: Grid, date_order: str | None, notes: Notes) -> Record | None:
    location = row_starting(grid, "location")
    if location is None or row_starting(grid, "data periods", "design conditions") is None:
        return None
    rows = enumerate(grid.head)
    start = next((i for i, row in rows if len(row) > 15 and all(map(is_value, row[:4]))), None)
    if start is None:
        raise InputError("has an EPW header but no rows", "Download it again.", file=grid.name)
    table = table_of(grid, start=start)
    year, month, day, hour, minute = (table.numbers(column) for column in range(5))
    title = title_text(grid.head[:start])
    latitude, longitude, zone_h, altitude = (
        header_number(grid, location, column, what, limit)
        for column, (what, limit) in enumerate(
            [("latitude", 90), ("longitude", 360), ("time zone", 14), ("elevation", 10_000)], -4
        )
    )
    marks: Marks | None = "end" if np.nanmin(hour, initial=1) > 0 else None
    offset_s = time_offset_s(title)
    pvgis = offset_s is not None or bool(re.search(r"unknown ECMWF/ERA unknown", title))
    return Record(
        "PVGIS EPW" if pvgis else "EPW",
        grid.name,
        table.lines,
        stamps_from_fields(table, year, month, day, _seconds(month, day, hour, minute)),
        {quantity: Column(table.numbers(column)) for quantity, column in _COLUMNS.items()},
        # PVGIS names the local zone but writes UTC, and counts its offset from the hour's end.
        utc_offset_h=0 if pvgis else zone_h,
        marks=None if pvgis and offset_s is None else marks,
        instant_s=0 if offset_s is None else offset_s + 1800,
        latitude=latitude,
        longitude=longitude,
        altitude=altitude,
        has_terrain_shade=pvgis,
    )


def _seconds(month: Floats, day: Floats, hour: Floats, minute: Floats) -> Floats:
    """Each interval's end. With one row an hour, writers put 0 or 60 in the minute alike."""
    hours = (month * 100 + day) * 100 + hour
    per_hour = round(len(hours) / (np.count_nonzero(np.diff(hours)) + 1))
    if per_hour == 1:
        return hour * 3600
    if len(np.unique(minute)) < per_hour or not minute.all():
        place = pd.Series(hours).groupby(hours, dropna=False).cumcount().to_numpy() % per_hour
        minute = (place + 1) * 60 / per_hour
    return (hour - 1) * 3600 + minute * 60
