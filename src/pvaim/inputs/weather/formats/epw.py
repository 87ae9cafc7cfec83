"""EnergyPlus weather files, PVGIS's among them."""

import numpy as np
import pandas as pd

from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.numbers import parse_number
from pvaim.inputs.table.stamps import Marks, stamps_from_fields
from pvaim.inputs.table.table import Table, is_value, table_of
from pvaim.inputs.timeline import TYPICAL_YEAR, YEAR_H
from pvaim.inputs.weather.columns import LIGHT
from pvaim.inputs.weather.formats.header import header_number, row_starting, title_text
from pvaim.inputs.weather.formats.pvgis import time_offset_s
from pvaim.inputs.weather.record import Column, Quantity, Record

_COLUMNS: dict[Quantity, int] = {"temp_air": 6, "ghi": 13, "dni": 14, "dhi": 15, "wind_speed": 21}
_MISSING = 9999
_PEAK_W_M2 = 1450.0  # above any step's mean, and below twice the peak of any year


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
    latitude, longitude, zone_h, altitude = _place(grid, location)
    seconds, per_hour = _seconds(month, day, hour, minute)
    columns = _columns(table, per_hour, notes)
    marks: Marks | None = "end" if np.nanmin(hour, initial=1) > 0 else None
    offset_s = time_offset_s(title)
    pvgis = offset_s is not None or "ECMWF/ERA" in grid.head[location]
    return Record(
        "PVGIS EPW" if pvgis else "EPW",
        grid.name,
        table.lines,
        stamps_from_fields(table, _years(year, month, day), month, day, seconds),
        columns,
        # PVGIS names the local zone but writes UTC, and counts its offset from the hour's end.
        utc_offset_h=0 if pvgis else zone_h,
        marks=marks,
        instant_s=offset_s + 1800 if offset_s is not None else None if pvgis else 0,
        latitude=latitude,
        longitude=longitude,
        altitude=altitude,
        has_terrain_shade=pvgis,
    )


def _place(grid: Grid, row: int) -> tuple[float, float, float, float | None]:
    """Fields 7 to 10, or the last four where a comma in a name has moved them."""
    cells = grid.head[row]
    last = [parse_number(cell) for cell in cells[-4:]]
    first = len(cells) - 4 if None not in last and abs(last[0] or 0) <= 90 else 6
    latitude, longitude, zone_h = (
        header_number(grid, row, column, *what)
        for column, what in enumerate(
            [("latitude", 90), ("longitude", 360), ("time zone", 14)], first
        )
    )
    return latitude, longitude, zone_h, parse_number("".join(cells[first + 3 :][:1]))


def _years(year: Floats, month: Floats, day: Floats) -> Floats:
    """EnergyPlus ignores the year, so writers put any: 9999, or 2017 beside a 29 February."""
    leap_day = (month == 2) & (day == 29)
    if len(np.unique(year)) == 1 and (year[0] > 2200 or (leap_day.any() and year[0] % 4)):
        return np.full(len(year), TYPICAL_YEAR + leap_day.any(), float)
    return year


def _columns(table: Table, per_hour: int, notes: Notes) -> dict[Quantity, Column]:
    values = {quantity: table.numbers(column) for quantity, column in _COLUMNS.items()}
    unit = ""
    if per_hour > 1 and len(table) >= YEAR_H * per_hour and not _is_power(values["ghi"], per_hour):
        notes.assume(f"The light in {table.name} is in Wh/m² per step.")
        unit = "Wh/m2"
    if unused := _placeholders(values):
        notes.warn(
            "weather-components",
            f"{table.name} has only zeros for {' and '.join(map(str.upper, unused))} beside its "
            "other light, so they are taken as missing.",
        )
    return {q: Column(v, unit * (q in LIGHT)) for q, v in values.items() if q not in unused}


def _placeholders(values: dict[Quantity, Floats]) -> list[Quantity]:
    """No field can be left out, so some writers fill those that they lack with zeros."""
    ghi, dni, dhi = (values[q][values[q] < _MISSING].sum() for q in LIGHT[:3])
    if dhi and not values["ghi"].any():
        return ["ghi"]
    if not dni and dhi < 0.9 * ghi:
        return [q for q in LIGHT[1:3] if not values[q].any()]
    return []


def _is_power(ghi: Floats, per_hour: int) -> bool:
    """Under an hour a step, writers give W/m² or the step's Wh/m². A year's peak tells which."""
    return bool(((ghi * per_hour > _PEAK_W_M2) & (ghi < _MISSING)).any())


def _seconds(month: Floats, day: Floats, hour: Floats, minute: Floats) -> tuple[Floats, int]:
    """Each interval's end, and the rows in an hour. With one, the minute may be 0 or 60 alike."""
    hours = (month * 100 + day) * 100 + hour
    per_hour = round(len(hours) / (np.count_nonzero(np.diff(hours)) + 1))
    if per_hour == 1:
        return hour * 3600, 1
    if len(np.unique(minute)) < per_hour or not minute.all():
        place = pd.Series(hours).groupby(hours, dropna=False).cumcount().to_numpy() % per_hour
        minute = (place + 1) * 60 / per_hour
    return (hour - 1) * 3600 + minute * 60, per_hour
