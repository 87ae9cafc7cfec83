"""Picks the load and the export among a table's channels, by their names and their values."""

from collections.abc import Callable

import numpy as np

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.dated.sheet import Sheet
from pvaim.inputs.load import words
from pvaim.inputs.load.channels import Channel, listing
from pvaim.inputs.load.series import Reader, Series
from pvaim.inputs.load.words import KW_PER, LOAD_ROLES, Role

_SAME_TOTAL = 0.01  # two columns this close hold the same energy
_LEAST_OF_IMPORT = 0.7  # a whole consumption is under the import only by a battery's losses


def best_role(channels: list[Channel]) -> list[Channel]:
    ranked = ([c for c in channels if c.role == role] for role in LOAD_ROLES)
    return next(filter(None, ranked), [])


def candidates(sheet: Sheet, channels: list[Channel]) -> list[Channel]:
    """The channels whose names fit the load best."""
    filled = _usable(sheet, channels, LOAD_ROLES)
    meters = [c for c in filled if not words.DEVICE(c.label)]
    if any(c.role != "consumption" for c in meters):
        filled = meters
    if found := best_role(filled):
        # Rows of the same column under a label that says nothing may be a part of the load.
        columns = {c.column for c in found}
        return [c for c in filled if c in found or (c.role == "unnamed" and c.column in columns)]
    if not channels:
        raise sheet.table.error("has no column of numbers", "Check that it is a meter's export.")
    raise InputError(
        f"has no values of electricity used, only {listing(channels)}",
        "Export the consumption, or name its column with --load-column.",
        file=sheet.table.name,
        option="load_column",
    )


def load_of(reader: Reader, channels: list[Channel]) -> list[Series]:
    """The whole consumption, unless it is so far under the import that it is only a part."""
    wanted = candidates(reader.sheet, channels)
    found = reader.read(wanted, False)
    imports = [c for c in _usable(reader.sheet, channels, ("import",)) if c not in wanted]
    if imports and any(channel.role == "consumption" for channel in wanted):
        try:
            grid = quantity(reader.sheet, reader.read(imports, False))
        except InputError:
            grid = []
        most = max(_sum_of_bands(found), *(series.kw.total for series in found))
        alike = grid and grid[0].is_register >= found[0].is_register  # a net counter also falls
        if alike and most < _LEAST_OF_IMPORT * sum(series.kw.total for series in grid):
            return grid
    return quantity(reader.sheet, found)


def export_of(
    reader: Reader, channels: list[Channel], beside_register: bool, notes: Notes
) -> list[Series]:
    """Export only informs, so a column of it that cannot be read does not stop the load."""
    sheet = reader.sheet
    metered = [c for c in channels if not words.PANELS(sheet.table.header[c.column])]
    found = _usable(sheet, channels, ("export",)) or _usable(sheet, metered, ("production",))
    try:
        return quantity(sheet, reader.read(found, beside_register)) if found else []
    except InputError:
        notes.warn(
            "export-unread",
            f"The export in {sheet.table.name} ({listing(found)}) cannot be added up. "
            "If the meter exports, its import is not the whole consumption.",
        )
        return []


def quantity(sheet: Sheet, read: list[Series]) -> list[Series]:
    """The series that make up one quantity: one of several that agree, or its parts."""
    if not (found := [series for series in read if len(series.kw.start)]):
        raise sheet.table.error("holds no values", "Export it again.")
    found = [series for series in found if series.kw.values.any()] or found[:1]
    best = min(map(_directness, found))
    found = [series for series in found if _directness(series) == best]
    if chosen := _one_quantity(found):
        return chosen
    named = [series for series in found if words.WHOLE(series.channel.label)]
    if named and (chosen := _one_quantity(named)):
        total = sum(series.kw.total for series in chosen)
        others = (series for series in found if series not in named)
        if all(s.kw.total <= 1.01 * total or words.DEVICE(s.channel.label) for s in others):
            return chosen
    raise which(sheet, [series.channel for series in found])


def which(sheet: Sheet, channels: list[Channel]) -> InputError:
    return InputError(
        f"has several series that could be the load: {listing(channels)}",
        "Name one with --load-column, or add some up as 'A + B'.",
        file=sheet.table.name,
        option="load_column",
    )


def _usable(sheet: Sheet, channels: list[Channel], roles: tuple[Role, ...]) -> list[Channel]:
    """The channels of these roles that have values, without those that others say better."""
    found = [c for c in channels if c.role in roles and _has_values(sheet, c)]
    has_energy = any(words.ENERGY(c.label) for c in found)
    has_mean = any(words.MEAN(c.label) and c.unit in KW_PER for c in found)
    preferences: tuple[Callable[[Channel], object], ...] = (
        lambda c: c.unit,
        lambda c: not words.SECOND_BEST(c.label),
        lambda c: not (has_mean and c.unit in KW_PER and words.PEAK(c.label)),
        lambda c: c.unit or not has_energy or not words.POWER(c.label),
    )
    for prefers in preferences:
        found = list(filter(prefers, found)) or found
    return found


def _has_values(sheet: Sheet, channel: Channel) -> bool:
    if channel.rows.all():
        return True
    return len(sheet.table.where(channel.rows).sample(channel.column, 2)) > 1


def _one_quantity(found: list[Series]) -> list[Series]:
    wholes = [series for series in found if not series.channel.band]
    totals = [series.kw.total for series in wholes]
    if len(wholes) == 1 and len(found) > 1 and _take_turns(found):
        return found
    if (
        wholes
        and np.ptp(totals) <= _SAME_TOTAL * abs(totals[0])
        and abs(totals[0]) >= 0.9 * _sum_of_bands(found)
    ):
        same_rows = all((s.channel.rows == wholes[0].channel.rows).all() for s in wholes)
        if same_rows and (len(wholes) == 1 or _same_measure(wholes)):
            return [max(wholes, key=lambda series: len(series.kw.start))]
    bands = {series.channel.band for series in found}
    return found if (not wholes and len(bands) == len(found)) or _take_turns(found) else []


def _sum_of_bands(found: list[Series]) -> float:
    return sum(series.kw.total for series in found if series.channel.band)


def _directness(series: Series) -> int:
    """Energy per step is better than a counter, and that than a power, which may be a sample."""
    return 2 if series.channel.unit in KW_PER else int(series.is_register)


def _same_measure(found: list[Series]) -> bool:
    """Whether these are one series twice or at two steps, and not two meters that are alike."""
    first = found[0].kw
    return all(
        other.kw.step_s != first.step_s
        or (
            len(other.kw.values) == len(first.values)
            and np.allclose(other.kw.values, first.values, 0.02, 0.01)
        )
        for other in found[1:]
    )


def _take_turns(found: list[Series]) -> bool:
    """As a meter and its successor do. So do import and export, under names that say nothing."""
    starts = np.concatenate([series.kw.start[series.kw.values != 0] for series in found])
    unknown = (s for s in found if s.channel.role == "unnamed" and not s.channel.band)
    return len(np.unique(starts)) >= 0.999 * len(starts) and not any(
        series.kw.is_by_day(series.placed.zone) for series in unknown
    )
