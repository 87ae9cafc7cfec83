"""Open-Meteo, as CSV, xlsx or JSON. A stamp ends the step that its radiation is the mean of."""

from dataclasses import replace
from typing import Any

import pyarrow.compute as pc

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.stamps import read_stamps
from pvaim.inputs.table.table import Table, is_value, plain_name, table_of, table_of_columns
from pvaim.inputs.weather.columns import LIGHT, find_columns, names_light, read_columns
from pvaim.inputs.weather.formats.header import number_under, row_starting
from pvaim.inputs.weather.record import Record


def from_grid(grid: Grid, date_order: str | None, notes: Notes) -> Record | None:
    top = row_starting(grid, "latitude", "location id")
    if top is None or "utc offset seconds" not in map(plain_name, grid.head[top]):
        return None
    if any(is_value(row[0]) for row in grid.head[top + 2 : top + 3]):
        raise _several_places(grid.name)
    # The current weather is a table of one row, above the others.
    longer = (i for i, row in enumerate(grid.head[2:]) if is_value(row[0]))
    if (header := next((i for i in longer if names_light(grid.head[i])), None)) is None:
        return None
    table = table_of(grid, header)
    alike = pc.equal(pc.utf8_lower(grid.column(0)), grid.head[header][0].lower())
    headers = grid.lines[alike.to_numpy(False)]
    if (later := headers[headers > grid.lines[header]]).size:  # daily values follow the hourly
        table = table.where(table.lines < later[0])
    return replace(
        _record(table, date_order, notes),
        utc_offset_h=(number_under(grid, top, ["utc offset seconds"], 14 * 3600) or 0) / 3600,
        latitude=number_under(grid, top, ["latitude"], 90),
        longitude=number_under(grid, top, ["longitude"], 360),
        altitude=number_under(grid, top, ["elevation"], 10_000),
    )


def only_place(name: str, content: list[Any]) -> dict[str, Any] | None:
    """Asked for a list of places, the service answers with a list."""
    places = [part for part in content if isinstance(part, dict) and "utc_offset_seconds" in part]
    if places[1:]:
        raise _several_places(name)
    return next(iter(places), None)


def _several_places(name: str) -> InputError:
    return InputError(
        "holds the weather of several places",
        "Download one place to a file.",
        file=name,
        option="weather",
    )


def from_json(name: str, content: dict[str, Any], notes: Notes) -> Record | None:
    parts = (part for part in ("minutely_15", "hourly") if names_light(list(content.get(part, ()))))
    if (part := next(parts, None)) is None:
        return None
    units = content.get(f"{part}_units", {})
    columns = {f"{key} ({units.get(key, '')})": values for key, values in content[part].items()}
    return replace(
        _record(table_of_columns(name, columns), None, notes),
        utc_offset_h=content["utc_offset_seconds"] / 3600,
        latitude=float(content["latitude"]),
        longitude=float(content["longitude"]),
        altitude=float(content.get("elevation", 0)),
    )


def _record(table: Table, date_order: str | None, notes: Notes) -> Record:
    instant = ["instant" in heading.lower() for heading in table.header]
    means = [name if not at else "" for name, at in zip(table.header, instant, strict=True)]
    found = find_columns(means).keys()
    use_means = "ghi" in found or len(found & {*LIGHT}) > 1
    time = next((i for i, name in enumerate(table.header) if name.lower().startswith("time")), 0)
    return Record(
        "Open-Meteo",
        table.name,
        table.lines,
        read_stamps(table, time, order=date_order, notes=notes),
        read_columns(replace(table, header=means) if use_means else table, notes),
        marks="end" if use_means else "middle",
    )
