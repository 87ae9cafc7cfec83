"""Weather from a file, a frame, a download or a clear-sky model."""

from pathlib import Path

import pandas as pd
import pvlib

from pvaim.core.notes import Notes
from pvaim.inputs.source import open_source, source_of
from pvaim.inputs.weather.assemble import weather_of
from pvaim.inputs.weather.clear_sky import clear_sky
from pvaim.inputs.weather.formats import read_frame, read_record
from pvaim.inputs.weather.weather import Weather
from pvaim.requests.weather import WeatherOptions

__all__ = ["Weather", "read_weather"]

_EXAMPLE = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"


def read_weather(options: WeatherOptions, notes: Notes, *, own_horizon: bool = False) -> Weather:
    """`own_horizon` says that the caller shades by a horizon, so a download should not."""
    given = options.weather
    if options.clear_sky:
        return clear_sky(options, notes)
    if isinstance(given, pd.DataFrame | pd.Series):
        return weather_of(read_frame(given, options.date_order, notes), options, notes)
    if given is None:
        from pvaim.inputs.weather.download import downloaded_weather

        return downloaded_weather(options, own_horizon, notes)
    if given == "example":
        notes.assume("The weather is the example: a typical year in Greensboro, North Carolina.")
        source = source_of("the example", _EXAMPLE.read_bytes())
    else:
        source = open_source(given)
    record = read_record(source, options.date_order, notes)
    if own_horizon and record.has_terrain_shade:
        notes.warn(
            "horizon-twice",
            "PVGIS years usually have the terrain's shade in them already. With --horizon, "
            "download the year without it (usehorizon=0), or hills may take sky light twice.",
        )
    return weather_of(record, options, notes)
