"""Reads prices: one number, a day or a year of values, or a dated series."""

import numbers
import os
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.dated.cycles import Cycle, cycle_of, percent
from pvaim.inputs.dated.like_days import filled
from pvaim.inputs.dated.placing import Clock, place
from pvaim.inputs.dated.shapes import numbers_in, table_of_object, table_of_source
from pvaim.inputs.dated.sheet import read_sheet
from pvaim.inputs.dated.spans import Spans, own_timeline
from pvaim.inputs.prices.columns import Side, price_series
from pvaim.inputs.prices.units import assumed_scale, flag_scale, stated_scale
from pvaim.inputs.source import is_file, open_source
from pvaim.inputs.table.table import Table
from pvaim.inputs.timeline import Timeline
from pvaim.requests.demand import PriceFlags

__all__ = ["Prices", "Side", "read_prices"]

_SMALLEST_FLAT = 0.01  # per kWh
_LARGEST = 1e9


@dataclass(frozen=True, eq=False)
class Prices:
    """Money per kWh. The statistics are of the values as read, before any gap is filled."""

    name: str
    mean: float
    min: float
    max: float
    timeline: Timeline | None  # a dated series' own calendar
    _values: Spans | Cycle

    def as_read(self, undated: Timeline) -> tuple[Timeline, Floats]:
        """On their own calendar, with NaN in its gaps; prices without dates on `undated`."""
        if isinstance(self._values, Cycle):
            return undated, self.on(undated, Notes())
        assert self.timeline is not None
        return self.timeline, self._values.means(self.timeline)

    def on(self, timeline: Timeline, notes: Notes) -> Floats:
        """The price in each step: of the same date, or else of a like day."""
        if isinstance(self._values, Cycle):
            return self._values.on(timeline, notes, "prices-filled")
        assert self.timeline is not None
        same = self._values.means(timeline)
        if not (missing := np.isnan(same)).any():
            return same
        known, own = self._values.means(self.timeline), self.timeline.starts
        outside = (timeline.starts < own[0]) | (timeline.starts > own[-1])
        if outside.mean() > 0.001:
            notes.assume(
                f"{self.name} has other dates than the study, so {percent(outside.mean()).lower()} "
                "of the steps take the price of the same weekday at that time of year."
            )
        gaps = float(np.isnan(known).mean() if outside.any() else missing.mean())
        if outside.any() and self.timeline.days < 364:
            gaps = float(missing.mean())
        if gaps:
            notes.warn(
                "prices-filled",
                f"{percent(gaps)} of the prices are not in {self.name} and are filled from "
                "like days.",
            )
        return filled(same, timeline, self.timeline, known)


def read_prices(
    spec: Any,
    side: Side,
    flags: PriceFlags,
    *,
    date_order: str | None,
    timezone: str | None,
    notes: Notes,
) -> Prices:
    """Of `flags`, only those count that say how to read a file."""
    unit = flags.price_unit
    name, scale = f"--{side}", None if unit is None else flag_scale(unit)
    if isinstance(spec, str) and (values := numbers_in(spec)):
        spec = values if values[1:] else spec if is_file(spec) else values[0]
    if isinstance(spec, numbers.Real):
        return _flat(name, float(spec), scale, notes)
    named = isinstance(spec, str | os.PathLike)
    table = table_of_source(open_source(spec)) if named else table_of_object(name, spec)
    sheet = read_sheet(table, date_order, notes)
    label, index, rows = price_series(sheet, side, flags.price_column, unit, notes)
    table = sheet.table.where(rows)
    raw = _numbers(table, index)
    stated = stated_scale(sheet, label)
    if scale and stated and scale != stated:
        notes.warn("price-unit", f"--price-unit overrules the other unit that {table.name} names.")
    prices = raw * (scale or stated or assumed_scale(sheet, label, raw, named, notes))
    if sheet.times is None:
        cycle = cycle_of(table.name, prices)
        return _listed(
            replace(cycle, values=prices[sheet.day_order()]) if cycle.days == 1 else cycle
        )
    clock = Clock(timezone, flags.price_tz, flags.price_stamps, "price")
    placed = place(sheet.table, sheet.times, rows, prices, clock, notes)
    if placed.marks_guessed:
        notes.assume(
            f"Each stamp in {table.name} is the {placed.marks} of its step (--price-stamps)."
        )
    spans = placed.spans()
    if not len(spans.start) or spans.length_s.sum() < 3600:
        raise table.error("holds less than an hour of prices", "Export a longer time.")
    timeline = own_timeline(table.name, [spans], timezone or "UTC")
    if np.isnan(spans.means(timeline)).all():
        raise table.error("holds no whole quarter hour of prices", "Export it again.")
    mean = float(np.average(spans.values, weights=spans.length_s))
    low, high = float(spans.values.min()), float(spans.values.max())
    return Prices(table.name, mean, low, high, timeline, spans)


def _flat(name: str, price: float, scale: float | None, notes: Notes) -> Prices:
    """--price-unit may be meant for the other side's file, so it holds only where it fits."""
    if not abs(price) <= _LARGEST:
        raise InputError(
            f"{price:g} is not a price", "Give money per kWh, such as 0.30.", file=name
        )
    if scale is not None and scale != 1 and price:
        price *= scale if abs(price) * scale >= _SMALLEST_FLAT else 1
        notes.assume(f"{name} is {price:g} per kWh (--price-unit).")
    return _listed(cycle_of(name, np.full(24, price)))


def _listed(cycle: Cycle) -> Prices:
    known = cycle.values[~np.isnan(cycle.values)]
    low, high = float(known.min()), float(known.max())
    return Prices(cycle.name, min(max(float(known.mean()), low), high), low, high, None, cycle)


def _numbers(table: Table, column: int) -> Floats:
    values = table.numbers(column)
    if (huge := np.abs(values) > _LARGEST).any():
        raise table.error("its price is far too large", "Correct the cell.", int(huge.argmax()))
    if np.isnan(values).all():
        raise table.error("holds no prices", "Export it again.")
    return values
