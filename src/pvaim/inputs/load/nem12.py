"""Reads NEM12, the Australian market's file of interval data (AEMO's Meter Data File Format)."""

import datetime as dt
import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.dated.spans import Spans
from pvaim.inputs.dated.zones import from_wall
from pvaim.inputs.load.meter import LoadOptions, Record
from pvaim.inputs.load.words import KW_PER, KWH_PER
from pvaim.inputs.source import Source
from pvaim.inputs.table.grid import read_grid
from pvaim.inputs.timeline import DAY_S

_MARKET_TIME = "UTC+10:00"  # in every state, all year
_FEWEST_VALUES = 24  # in a day
_DAYS = dict[int, Floats]


@dataclass(frozen=True)
class _Stream:
    """What a 200 record says of the days below it."""

    nmi: str
    suffix: str  # E1, E2…: import; B1…: export
    unit: str
    step_s: int


def is_nem12(source: Source) -> bool:
    return bool(
        re.match(r'(?i)(sep=.\s+)?"?(100"?\W+NEM12|200"?[,;\t]"?\w{10}"?[,;\t])', source.opening())
    )


def read_nem12(source: Source, options: LoadOptions, timezone: str | None, notes: Notes) -> Record:
    streams = _streams(source)
    chosen = [key for key in streams if key[1].startswith("E")]
    if options.column:
        names = options.column.upper().split(" + ")
        by_suffix = [key for key in streams if key[1] in names or " ".join(key) in names]
        chosen = by_suffix or [key for key in chosen if key[0] in names]
    sites = {nmi for nmi, _ in chosen}
    if not chosen or (len(sites) > 1 and " + " not in (options.column or "")):
        known = ", ".join(quoted(" ".join(key)) for key in list(streams)[:12]) or "none"
        raise InputError(
            f"does not hold the consumption of exactly one site (its channels: {known})",
            "Name a channel or an NMI with --load-column.",
            file=source.name,
            option="load_column",
        )
    if len(chosen) > 1 and not options.column:
        channels = " + ".join(suffix for _, suffix in chosen)
        notes.assume(f"The load in {source.name} is {channels} (--load-column).")
    zone = options.tz or _MARKET_TIME
    exports = [
        key for key in streams if key[1][:1] == "B" and key[0] in sites and key not in chosen
    ]
    imported, exported = (
        [spans for key in keys if len((spans := _spans(streams[key], zone)).start)]
        for keys in (chosen, exports)
    )
    return Record(source.name, "NEM12", imported, exported, timezone or zone)


def _streams(source: Source) -> dict[tuple[str, str], _DAYS]:
    """Mean kW by site, channel and day. A day that is sent again replaces the first."""
    grid = read_grid(source)
    streams: dict[tuple[str, str], _DAYS] = defaultdict(dict)
    stream = None
    kw: Floats = np.empty(0)
    for first in range(0, len(grid), 1000):
        for line, row in zip(grid.lines[first:], grid.rows(first, first + 1000), strict=False):
            row[0] = row[0].removesuffix(".0")
            try:
                if row[0] == "200":
                    stream = _Stream(
                        row[1].upper(), row[4].upper(), row[7].lower(), int(float(row[8])) * 60
                    )
                elif row[0] == "300" and stream and stream.unit in KWH_PER | KW_PER:
                    day, kw = _day(row, stream)
                    streams[stream.nmi, stream.suffix][day] = kw
                elif row[0] == "300":
                    if stream is None or stream.suffix.startswith(("E", "B")):
                        raise ValueError
                    kw = np.empty(0)  # reactive energy or voltage
                elif row[0] == "400" and row[3].startswith("N"):
                    kw[int(float(row[1])) - 1 : int(float(row[2]))] = np.nan
                elif len(row) > _FEWEST_VALUES and row[0] not in ("100", "400", "500", "900"):
                    raise ValueError
            except (ValueError, IndexError, ArithmeticError) as error:
                raise InputError(
                    f"its {quoted(row[0])} record is cut short, damaged or in an unknown unit",
                    "Download the file again.",
                    file=source.name,
                    row=int(line),
                ) from error
    return streams


def _day(row: list[str], stream: _Stream) -> tuple[int, Floats]:
    count = DAY_S // stream.step_s
    values = np.array([cell.replace(",", ".") or "nan" for cell in row[2 : 2 + count]], float)
    quality = row[2 + count] if len(row) > 2 + count else "A"
    date = dt.date.fromisoformat(row[1].removesuffix(".0"))
    whole = len(values) == count > 0 and count * stream.step_s == DAY_S and 1900 < date.year < 2250
    if not whole or (np.abs(values) > 1e13).any() or re.match(r"[\d.]", quality):
        raise ValueError
    factor = KW_PER.get(stream.unit) or KWH_PER[stream.unit] * 3600 / stream.step_s
    return (date - dt.date(1970, 1, 1)).days, values * (np.nan if quality[:1] == "N" else factor)


def _spans(days: _DAYS, zone: str) -> Spans:
    order = sorted(days)
    length = np.concatenate([np.full(len(days[day]), DAY_S // len(days[day])) for day in order])
    clock = np.concatenate(
        [day * DAY_S + np.arange(0, DAY_S, DAY_S // len(days[day])) for day in order]
    )
    kw = np.concatenate([days[day] for day in order])
    reading = from_wall(clock, zone)
    keep = ~np.isnan(kw) & ~reading.skipped
    return Spans(reading.utc[keep], length[keep], kw[keep])
