"""Reads channels of a table as mean kW: their clock, their unit, and whether they are counters."""

from dataclasses import dataclass, replace

import numpy as np

from pvaim.core.arrays import Floats, Ints
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.dated.cycles import Cycle, cycle_of
from pvaim.inputs.dated.placing import Clock, Placed, place
from pvaim.inputs.dated.row_times import HOUR_S
from pvaim.inputs.dated.sheet import Sheet
from pvaim.inputs.dated.spans import Spans
from pvaim.inputs.load import words
from pvaim.inputs.load.channels import Channel, unit_in_title
from pvaim.inputs.load.meter import LoadOptions
from pvaim.inputs.load.registers import between_readings, is_register
from pvaim.inputs.load.words import KW_PER, KWH_PER

_LIKELY_WATTS = 50  # a usual value above this may be a home in W or a business in kW
_MOST_COMPARED = 8  # columns
_ROUNDING = 0.002  # of two readings in kWh
_UNIT_NAMES = {"kwh": "kWh", "wh": "Wh", "mwh": "MWh", "kw": "kW", "w": "W", "mw": "MW"}


@dataclass(frozen=True, eq=False)
class Series:
    channel: Channel
    placed: Placed
    is_register: bool
    kw: Spans
    notes: Notes  # told only if this series is used
    clock_notes: Notes


@dataclass(frozen=True, eq=False)
class Reader:
    sheet: Sheet
    options: LoadOptions
    clock: Clock
    in_memory: bool
    holds_rises: bool = False  # a counter has shown that the values are energy

    def cycle(self, channel: Channel, notes: Notes) -> Cycle:
        """A channel without dates."""
        table = self.sheet.table
        cycle = cycle_of(table.name, channel.values(self.sheet))
        unit = self._unit(channel, cycle.values, cycle.step_s, notes)
        if unit in KWH_PER and cycle.days > 1 and is_register(cycle.values, False):
            raise table.error("holds a counter's readings but no dates", "Add their times.")
        return replace(cycle, values=_kw(cycle.values, unit, cycle.step_s))

    def beside_counter(self, channels: list[Channel]) -> "Reader":
        """Values that are a counter's rise since the row above are energy, stamped at the end."""
        if self.clock.marks or self.sheet.times is None or self.sheet.times.marks:
            return self
        whole = [c for c in channels if c.role != "other" and c.rows.all()][:_MOST_COMPARED]
        try:
            columns = [channel.values(self.sheet) for channel in whole if whole[1:]]
        except InputError:  # it is told if that column is used
            return self
        for counter in (values for values in columns if is_register(values, False)):
            rises = np.diff(counter)
            if (rises > 0).any() and any(
                np.isclose(rises, v[1:], atol=_ROUNDING)[rises > 0].mean() > 0.9 for v in columns
            ):
                return replace(self, clock=replace(self.clock, marks="end"), holds_rises=True)
        return self

    def read(self, channels: list[Channel], beside_register: bool) -> list[Series]:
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

    def _series(self, channel: Channel, beside_register: bool) -> Series:
        table, times, notes = self.sheet.table, self.sheet.times, Notes()
        assert times is not None
        placed = place(table, times, channel.rows, channel.values(self.sheet), self.clock, notes)
        of_clock = Notes(list(notes.assumptions))
        if channel.estimates:
            notes.assume(f"{quoted(channel.estimates.label, 70)} fills the gaps in {table.name}.")
        stated = self.options.unit or channel.unit or unit_in_title(self.sheet, channel)
        named_so = beside_register or words.REGISTER(channel.label)
        if stated not in KW_PER and is_register(placed.values, named_so):
            kw = between_readings(table.name, placed.utc, placed.values, notes)
            unit = self._unit(channel, kw.values, HOUR_S, notes)
            notes.assume(f"{quoted(channel.label, 70)} only rises, so it is read as a counter.")
            if late_s := round(self._steps_to_reading(channel) * kw.step_s):
                notes.assume(
                    f"Each row of {table.name} has the counter at the end of its step "
                    "(--load-stamps end, if it was read at the stamp)."
                )
                kw = replace(kw, start=kw.start + late_s)
            kw = replace(kw, values=_kw(kw.values, unit, HOUR_S))
            return Series(channel, placed, True, kw, notes, of_clock)
        spans = placed.spans()
        if len(spans.start):
            unit = self._unit(channel, spans.values, spans.step_s, notes)
            spans = replace(spans, values=_kw(spans.values, unit, spans.length_s))
        if placed.marks_guessed:
            notes.assume(
                f"Each stamp in {table.name} is the {placed.marks} of its step (--load-stamps)."
            )
        return Series(channel, placed, False, spans, notes, of_clock)

    def _steps_to_reading(self, channel: Channel) -> float:
        """A row that stands for a step has the counter at its end, unless it says otherwise."""
        assert self.sheet.times is not None
        opening = words.OPENING(self.sheet.table.header[channel.column])
        marks = self.clock.marks or (None if opening else self.sheet.times.marks)
        return {"start": 1.0, "middle": 0.5, "end": 0.0}[marks or "end"]

    def _unit(self, channel: Channel, values: Floats, step_s: int, notes: Notes) -> str:
        table = self.sheet.table
        if unit := self.options.unit or channel.unit:
            return unit
        if unit := unit_in_title(self.sheet, channel):
            notes.assume(f"{table.name} is in {_UNIT_NAMES[unit]}, by its title (--load-unit).")
            return unit
        used = np.abs(values[~np.isnan(values) & (values != 0)])
        if self.options.annual_kwh is not None or not len(used):
            return "kw"  # any unit gives the same
        small = np.median(used) * HOUR_S / step_s < _LIKELY_WATTS or (
            self.in_memory and step_s == HOUR_S
        )
        of_energy = self._speaks_of_energy(channel) and bool((used % 1).any())
        if step_s > HOUR_S or (small and (step_s == HOUR_S or of_energy)):
            notes.assume(f"{table.name} names no unit: its values are kWh per step (--load-unit).")
            return "kwh"
        raise InputError(
            f"does not say whether {quoted(channel.label)} is in kWh, Wh, kW or W",
            "Give --load-unit kwh, wh, kw or w.",
            file=table.name,
            option="load_unit",
        )

    def _speaks_of_energy(self, channel: Channel) -> bool:
        """What was used between a start and an end is energy, even if no heading says so."""
        label, times = channel.label, self.sheet.times
        if words.POWER(label) and not words.ENERGY(label):
            return False
        named = words.USED(label) or channel.role in ("export", "production")
        amounts = named and times is not None and times.length_s is not None
        return self.holds_rises or amounts or any(map(words.ENERGY, self.sheet.table.header))


def _kw(values: Floats, unit: str, length_s: Ints | int) -> Floats:
    if unit in KW_PER:
        return values * KW_PER[unit]
    return values * KWH_PER[unit] * np.divide(HOUR_S, length_s)
