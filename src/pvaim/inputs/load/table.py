"""Reads a load from any table: one reader for all layouts, none for a utility."""

from dataclasses import replace

import numpy as np

from pvaim.core.errors import quoted
from pvaim.core.notes import Notes
from pvaim.inputs.dated.placing import Clock
from pvaim.inputs.dated.sheet import read_sheet
from pvaim.inputs.load.channels import Channel, list_channels, listing, named
from pvaim.inputs.load.choice import best_role, candidates, export_of, load_of, quantity, which
from pvaim.inputs.load.estimates import with_estimates
from pvaim.inputs.load.meter import Listed, LoadOptions, Record
from pvaim.inputs.load.series import Reader
from pvaim.inputs.table.table import Table


def read_table(
    table: Table, options: LoadOptions, timezone: str | None, notes: Notes, in_memory: bool = False
) -> Record | Listed:
    sheet = read_sheet(table, options.date_order, notes)
    reader = Reader(sheet, options, Clock(timezone, options.tz, options.stamps), in_memory)
    channels = with_estimates(sheet, list_channels(sheet))
    parts = [named(sheet, channels, part) for part in _parts(options.column, channels)]
    wanted = [best_role(found) or found for found in parts]
    if sheet.times is None:
        return _listed(reader, wanted or [candidates(sheet, channels)], notes)
    reader = reader.beside_counter(channels)
    imports = [series for found in wanted for series in quantity(sheet, reader.read(found, False))]
    imports = imports or load_of(reader, channels)
    used = [series.channel for series in imports]
    others = [c for c in channels if c not in used and c.role != "other"]
    exports = export_of(reader, others, imports[0].is_register, notes)
    for series in imports:
        notes.extend(series.notes)
    if not wanted and len(used + others) > 1:
        notes.assume(_choice(table.name, used, others))
    placed = imports[0].placed
    return Record(
        table.name,
        "table of counter readings" if imports[0].is_register else "table",
        [series.kw for series in imports],
        [series.kw for series in exports],
        placed.zone,
        placed.zone_known,
        is_whole=used[0].role == "consumption" and any(c.role == "import" for c in channels),
    )


def _parts(column: str | None, channels: list[Channel]) -> list[str]:
    if column is None:
        return []
    return [column] if any(c.label == column for c in channels) else column.split(" + ")


def _listed(reader: Reader, wanted: list[list[Channel]], notes: Notes) -> Listed:
    if several := next((found for found in wanted if len(found) > 1), None):
        raise which(reader.sheet, several)
    cycles = [reader.cycle(channel, notes) for (channel,) in wanted]
    kw = np.sum([cycle.values for cycle in cycles], axis=0)
    if cycles[0].days == 1:
        kw = kw[reader.sheet.day_order()]
    return Listed(f"list of {len(kw):,} values", replace(cycles[0], values=kw))


def _choice(name: str, used: list[Channel], others: list[Channel]) -> str:
    """Also names what was left out though nothing is known of it."""
    unknown = [c for c in others if c.role == "unnamed" and c.unit]
    labels = " + ".join(quoted(channel.label, 70) for channel in used)
    without = f", without {listing(unknown, 3)}" if unknown else ""
    return f"The load in {name} is {labels}{without} (--load-column)."
