"""Weather formats, recognised by content. A reader returns None for a file not its own."""

from typing import Any

import pandas as pd

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.source import Source
from pvaim.inputs.table.grid import read_grid
from pvaim.inputs.table.table import table_of_frame
from pvaim.inputs.weather.formats import epw, nasa_power, nsrdb, open_meteo, plain, pvgis, tmy
from pvaim.inputs.weather.record import Record

_JSON_READERS = (pvgis.from_json, nasa_power.from_json, open_meteo.from_json, plain.from_json)
_GRID_READERS = (
    epw.from_grid,
    tmy.tmy3_from_grid,
    pvgis.from_grid,
    nasa_power.from_grid,
    open_meteo.from_grid,
    nsrdb.from_grid,
    plain.from_grid,
)
_KNOWN = (
    "Give an EPW, TMY2, TMY3, PVGIS, NSRDB, SAM, NASA POWER, Open-Meteo or MIDC file, "
    "or a table with columns such as time, ghi, dni and dhi."
)


def read_record(source: Source, date_order: str | None, notes: Notes) -> Record:
    if source.opening().startswith(("{", "[{", "[\n")):
        record = _from_json(source, notes)
    elif not (record := tmy.tmy2_from_source(source)):
        grid = read_grid(source)
        record = next(filter(None, (read(grid, date_order, notes) for read in _GRID_READERS)), None)
    if record is None:
        raise InputError(
            "has no irradiance in a form that is known", _KNOWN, file=source.name, option="weather"
        )
    return record


def read_frame(
    frame: "pd.DataFrame | pd.Series[Any]", date_order: str | None, notes: Notes
) -> Record:
    if isinstance(frame.index, pd.IntervalIndex):
        frame = frame.set_axis(frame.index.mid)
    table = table_of_frame("the weather frame", frame)
    return pvgis.from_frame(table, notes) or plain.from_table(
        table, date_order, notes, "pandas frame"
    )


def _from_json(source: Source, notes: Notes) -> Record | None:
    content = source.json()
    if isinstance(content, list):
        content = open_meteo.only_place(source.name, content) or {"rows": content}
    try:
        return next(
            filter(None, (read(source.name, content, notes) for read in _JSON_READERS)), None
        )
    except InputError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError) as error:
        raise InputError(
            f"lacks a part that its service always sends ({error})",
            "Download it again.",
            file=source.name,
        ) from error
