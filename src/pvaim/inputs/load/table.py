"""Reads a load from any table: one reader for all layouts, none for a utility."""

from dataclasses import dataclass, replace

import numpy as np

from pvaim.core.arrays import Floats, Ints
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.dated.cycles import cycle_of
from pvaim.inputs.dated.placing import Clock, Placed, place
from pvaim.inputs.dated.row_times import HOUR_S
from pvaim.inputs.dated.sheet import Sheet, read_sheet
from pvaim.inputs.dated.spans import Spans
from pvaim.inputs.load import words
from pvaim.inputs.load.channels import Channel, list_channels, listing, named, unit_in_title
from pvaim.inputs.load.meter import Listed, LoadOptions, Record
from pvaim.inputs.load.registers import between_readings, is_register
from pvaim.inputs.load.words import KW_PER, KWH_PER, Role
from pvaim.inputs.table.table import Table

_LOAD_ROLES: tuple[Role, ...] = ("consumption", "import", "net", "unnamed")  # the best first
_LIKELY_WATTS = 50  # a usual value above this may be a home in W or a business in kW
_SAME_TOTAL = 0.01  # two columns this close hold the same energy
_UNIT_NAMES = {"kwh": "kWh", "wh": "Wh", "mwh": "MWh", "kw": "kW", "w": "W", "mw": "MW"}


@dataclass(frozen=True, eq=False)
class _Series:
    channel: Channel
    placed: Placed
    is_register: bool
    kw: Spans
    notes: Notes  # told only if this series is used
    clock_notes: Notes


def read_table(
    table: Table, options: LoadOptions, timezone: str | None, notes: Notes, in_memory: bool = False
) -> Record | Listed:
    sheet = read_sheet(table, options.date_order, notes)
    reader = _Reader(sheet, options, Clock(timezone, options.tz, options.stamps, True), in_memory)
    channels = list_channels(sheet)
    if options.column is None:
        wanted = [_candidates(sheet, channels)]
    else:
        wanted = [named(sheet, channels, part) for part in _parts(options.column, channels)]
        wanted = [_best_role(found) or found for found in wanted]
    if sheet.times is None:
        return reader.listed(wanted, notes)
    imports = [series for found in wanted for series in reader.choose(found)]
    used = [series.channel for series in imports]
    exports = reader.exports([c for c in channels if c not in used], imports[0].is_register, notes)
    for series in imports:
        notes.extend(series.notes)
    if options.column is None and len([c for c in channels if c.role != "other"]) > 1:
        labels = " + ".join(quoted(channel.label, 70) for channel in used)
        notes.assume(f"The load in {table.name} is {labels} (--load-column).")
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


def _parts(column: str, channels: list[Channel]) -> list[str]:
    return [column] if any(c.label == column for c in channels) else column.split(" + ")


def _best_role(channels: list[Channel]) -> list[Channel]:
    ranked = ([c for c in channels if c.role == role] for role in _LOAD_ROLES)
    return next(filter(None, ranked), [])


def _candidates(sheet: Sheet, channels: list[Channel]) -> list[Channel]:
    filled = [c for c in channels if c.role in _LOAD_ROLES and _has_values(sheet, c)]
    if found := _best_role([c for c in filled if c.unit] or filled):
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


def _has_values(sheet: Sheet, channel: Channel) -> bool:
    return bool(channel.rows.all() or sheet.table.where(channel.rows).sample(channel.column, 1))


@dataclass(frozen=True, eq=False)
class _Reader:
    sheet: Sheet
    options: LoadOptions
    clock: Clock
    in_memory: bool

    def listed(self, wanted: list[list[Channel]], notes: Notes) -> Listed:
        if several := next((found for found in wanted if len(found) > 1), None):
            raise self._which(several)
        table, parts = self.sheet.table, []
        for (channel,) in wanted:
            cycle = cycle_of(table.name, channel.values(self.sheet))
            unit = self._unit(channel, cycle.values, cycle.step_s, notes)
            if unit in KWH_PER and cycle.days > 1 and is_register(cycle.values, False):
                raise table.error("holds a counter's readings but no dates", "Add their times.")
            parts.append(_kw(cycle.values, unit, cycle.step_s))
        kw = np.sum(parts, axis=0)
        if cycle.days == 1:
            kw = kw[self.sheet.day_order()]
        return Listed(f"list of {len(kw):,} values", replace(cycle, values=kw))

    def choose(self, channels: list[Channel], beside_register: bool = False) -> list[_Series]:
        """The series that make up one quantity: one of several that agree, or its parts."""
        found = [
            series for series in self._alike(channels, beside_register) if len(series.kw.start)
        ]
        if not found:
            raise self.sheet.table.error("holds no values", "Export it again.")
        found = [series for series in found if series.kw.values.any()] or found[:1]
        best = min(map(_directness, found))
        found = [series for series in found if _directness(series) == best]
        wholes = [series for series in found if not series.channel.band]
        totals = [series.kw.total for series in wholes]
        if len(wholes) == 1 and len(found) > 1 and _apart_in_time(found):
            return found
        parts = sum(series.kw.total for series in found if series.channel.band)
        if (
            wholes
            and np.ptp(totals) <= _SAME_TOTAL * abs(totals[0])
            and abs(totals[0]) >= 0.9 * parts
        ):
            same_rows = all((s.channel.rows == wholes[0].channel.rows).all() for s in wholes)
            if same_rows and (len(wholes) == 1 or _same_measure(wholes)):
                return [max(wholes, key=lambda series: len(series.kw.start))]
        bands = {series.channel.band for series in found}
        if (not wholes and len(bands) == len(found)) or _apart_in_time(found):
            return found
        raise self._which([series.channel for series in found])

    def exports(
        self, channels: list[Channel], beside_register: bool, notes: Notes
    ) -> list[_Series]:
        """Export only informs, so a column of it that cannot be read does not stop the load."""
        header = self.sheet.table.header
        for role in ("export", "production"):
            found = [c for c in channels if c.role == role and _has_values(self.sheet, c)]
            found = [c for c in found if role == "export" or not words.PANELS(header[c.column])]
            if not (found := [c for c in found if c.unit] or found):
                continue
            try:
                return self.choose(found, beside_register)
            except InputError:
                notes.warn(
                    "export-unread",
                    f"The export in {self.sheet.table.name} ({listing(found)}) cannot be added up. "
                    "If the meter exports, its import is not the whole consumption.",
                )
        return []

    def _alike(self, channels: list[Channel], beside_register: bool) -> list[_Series]:
        """What one series shows of the file's clock, or of counters, holds for the others."""
        found = [self._series(channel, beside_register) for channel in channels]
        zones = {series.placed.shown_by_rows for series in found}
        counters = {series.is_register for series in found}
        if len(zones) < 2 and len(counters) < 2:
            return found
        witness = max(found, key=lambda s: len(s.placed.utc) if s.placed.shown_by_rows else 0)
        clock = replace(self.clock, shown_by_rows=witness.placed.shown_by_rows)
        again = [replace(self, clock=clock)._series(c, any(counters)) for c in channels]
        for series in again if clock.shown_by_rows else ():
            series.notes.extend(witness.clock_notes)
        return again

    def _series(self, channel: Channel, beside_register: bool) -> _Series:
        table, times, notes = self.sheet.table, self.sheet.times, Notes()
        assert times is not None
        placed = place(table, times, channel.rows, channel.values(self.sheet), self.clock, notes)
        of_clock = Notes(list(notes.assumptions))
        stated = self.options.unit or channel.unit or unit_in_title(self.sheet)
        named_so = beside_register or words.REGISTER(channel.label)
        if stated not in KW_PER and is_register(placed.values, named_so):
            kw = between_readings(table.name, placed.utc, placed.values, notes)
            unit = self._unit(channel, kw.values, HOUR_S, notes)
            notes.assume(f"{quoted(channel.label, 70)} only rises, so it is read as a counter.")
            if times.length_s is not None and times.marks == "start":  # read at each row's end
                kw = replace(kw, start=kw.start + kw.step_s)
            return _Series(
                channel, placed, True, _scaled(kw, _kw(kw.values, unit, HOUR_S)), notes, of_clock
            )
        spans = placed.spans()
        if len(spans.start):
            unit = self._unit(channel, spans.values, spans.step_s, notes)
            spans = _scaled(spans, _kw(spans.values, unit, spans.length_s))
        if placed.marks_guessed:
            notes.assume(
                f"Each stamp in {table.name} is the {placed.marks} of its step (--load-stamps)."
            )
        return _Series(channel, placed, False, spans, notes, of_clock)

    def _unit(self, channel: Channel, values: Floats, step_s: int, notes: Notes) -> str:
        table = self.sheet.table
        if unit := self.options.unit or channel.unit:
            return unit
        if unit := unit_in_title(self.sheet):
            notes.assume(f"{table.name} is in {_UNIT_NAMES[unit]}, by its title (--load-unit).")
            return unit
        used = np.abs(values[~np.isnan(values) & (values != 0)])
        if self.options.annual_kwh is not None or not len(used):
            return "kw"  # any unit gives the same
        small = np.median(used) * HOUR_S / step_s < _LIKELY_WATTS or (
            self.in_memory and step_s == HOUR_S
        )
        of_energy = any(map(words.ENERGY, table.header)) and bool((used % 1).any())
        if step_s > HOUR_S or (small and (step_s == HOUR_S or of_energy)):
            notes.assume(f"{table.name} names no unit: its values are kWh per step (--load-unit).")
            return "kwh"
        raise InputError(
            f"does not say whether {quoted(channel.label)} is in kWh, Wh, kW or W",
            "Give --load-unit kwh, wh, kw or w.",
            file=table.name,
            option="load_unit",
        )

    def _which(self, channels: list[Channel]) -> InputError:
        return InputError(
            f"has several series that could be the load: {listing(channels)}",
            "Name one with --load-column, or add some up as 'A + B'.",
            file=self.sheet.table.name,
            option="load_column",
        )


def _kw(values: Floats, unit: str, length_s: Ints | int) -> Floats:
    if unit in KW_PER:
        return values * KW_PER[unit]
    return values * KWH_PER[unit] * np.divide(HOUR_S, length_s)


def _scaled(spans: Spans, kw: Floats) -> Spans:
    return replace(spans, values=kw)


def _directness(series: _Series) -> int:
    """Energy per step is better than a counter, and that than a power, which may be a sample."""
    return 2 if series.channel.unit in KW_PER else int(series.is_register)


def _same_measure(found: list[_Series]) -> bool:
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


def _apart_in_time(found: list[_Series]) -> bool:
    """Whether the series take turns, as a meter and its successor do."""
    starts = np.concatenate([series.kw.start[series.kw.values != 0] for series in found])
    return len(np.unique(starts)) >= 0.999 * len(starts)
