"""NSRDB downloads and SAM's CSV: two rows of place, then a table stamped at the instant."""

from pvaim.core.notes import Notes
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.stamps import Marks
from pvaim.inputs.table.table import plain_name, table_of
from pvaim.inputs.weather.columns import read_columns
from pvaim.inputs.weather.formats.header import number_under, row_of_headings
from pvaim.inputs.weather.formats.time_columns import field_columns, find_stamps
from pvaim.inputs.weather.record import Column, Record

_LATITUDE = ("latitude", "lat")
_ZONE = ("time zone", "tz", "timezone")  # not Local Time Zone, which the stamps are not in


def from_grid(grid: Grid, date_order: str | None, notes: Notes) -> Record | None:
    for top, row in enumerate(grid.head[:10]):
        names = {plain_name(cell) for cell in row}
        if names & {*_LATITUDE} and names & {*_ZONE} and (header := row_of_headings(grid, top + 2)):
            break
    else:
        return None
    table = table_of(grid, header)
    columns = read_columns(table, notes)
    if "direct" in columns:  # SAM's Beam is normal to the sun
        columns["dni"] = Column(columns.pop("direct").values)
    fields = field_columns(table.header)
    marks: Marks | None = "middle" if "minute" in fields else None
    if "hour" in fields and not marks:  # SAM counts hours from 0; others write 1 to 24
        marks = "end" if (table.numbers(fields["hour"]) == 24).any() else "start"
    return Record(
        "NSRDB" if "nsrdb" in str(grid.head[top + 1]).lower() else "SAM CSV",
        grid.name,
        table.lines,
        find_stamps(table, date_order, notes).stamps,
        columns,
        utc_offset_h=number_under(grid, top, _ZONE, 14),
        marks=marks,
        latitude=number_under(grid, top, _LATITUDE, 90),
        longitude=number_under(grid, top, ("longitude", "lon", "long", "lng"), 360),
        altitude=number_under(grid, top, ("elevation", "elev", "altitude"), 10_000),
    )
