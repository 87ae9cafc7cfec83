"""NREL's typical years: TMY3 as a table, TMY2 in fixed columns. Stamps end their hour."""

import re
from dataclasses import replace

import numpy as np

from pvaim.core.notes import Notes
from pvaim.inputs.source import Source
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.stamps import read_stamps, stamps_from_fields
from pvaim.inputs.table.table import table_of, table_of_columns
from pvaim.inputs.weather.columns import read_columns
from pvaim.inputs.weather.formats.header import header_number, row_starting
from pvaim.inputs.weather.record import Column, Record

_TMY2_HEADER = re.compile(
    r"\d+ .{0,30}? +([+-]?\d+) +([NS]) *(\d+) +(\d+) +([EW]) *(\d+) +(\d+) +(-?\d+)\s*\n\s*\d{20}"
)
# Character positions, from the TMY2 user's manual, counted from the year's first digit.
_TMY2_FIELDS = {
    "year": (0, 2), "month": (2, 4), "day": (4, 6), "hour": (6, 8), "ghi": (16, 20),
    "dni": (22, 26), "dhi": (28, 32), "temp_air": (66, 70), "wind_speed": (94, 97),
}  # fmt: skip


def tmy3_from_grid(grid: Grid, date_order: str | None, notes: Notes) -> Record | None:
    """SolarAnywhere's files are alike, with a remark after the place."""
    header = row_starting(grid, "date mm dd yyyy", "observation time lst")
    if not header or len(place := grid.head[header - 1]) not in (7, 8):
        return None
    table = table_of(grid, header)
    split = "hh:mm" in str(grid.head[header]).lower()
    if not split and not place[7:]:
        return None
    order = _order(table.sample(0)) or date_order
    return Record(
        "TMY3" if split else "SolarAnywhere",
        grid.name,
        table.lines,
        read_stamps(table, 0, 1 if split else None, order=order, notes=notes),
        read_columns(table, notes),
        utc_offset_h=header_number(grid, header - 1, 3, "time zone", 14),
        marks=None if re.search("Averaging Method: (?!End)", place[-1]) else "end",
        latitude=header_number(grid, header - 1, 4, "latitude", 90),
        longitude=header_number(grid, header - 1, 5, "longitude", 360),
        altitude=header_number(grid, header - 1, 6, "elevation", 10_000),
    )


def _order(dates: list[str]) -> str | None:
    """Month first, as the heading says, unless a spreadsheet has respelt the dates."""
    return "mdy" if all(re.match(r"(0?\d|1[012])/", date) for date in dates) else None


def tmy2_from_source(source: Source) -> Record | None:
    header = _TMY2_HEADER.match(source.opening())
    if not header:
        return None
    zone, north, lat, lat_minutes, east, lon, lon_minutes, altitude = header.groups()
    numbered = enumerate(source.data.decode().split("\n"), 1)
    lines, rows = zip(*[(n, line.strip()) for n, line in numbered if line.strip()][1:], strict=True)
    fields = {name: [row[a:b] for row in rows] for name, (a, b) in _TMY2_FIELDS.items()}
    table = replace(table_of_columns(source.name, fields), lines=np.array(lines))
    year, month, day, hour, ghi, dni, dhi, temp_air, wind = map(table.numbers, range(len(fields)))
    return Record(
        "TMY2",
        source.name,
        table.lines,
        stamps_from_fields(table, 1900 + year, month, day, hour * 3600),
        {
            "ghi": Column(ghi),
            "dni": Column(dni),
            "dhi": Column(dhi),
            "temp_air": Column(np.where(temp_air == 9999, 9999, temp_air / 10)),
            "wind_speed": Column(wind / 10),
        },
        utc_offset_h=int(zone),
        marks="end",
        latitude=round((int(lat) + int(lat_minutes) / 60) * (1 if north == "N" else -1), 4),
        longitude=round((int(lon) + int(lon_minutes) / 60) * (1 if east == "E" else -1), 4),
        altitude=int(altitude),
    )
