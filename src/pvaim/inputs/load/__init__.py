"""Reads a load: a meter's export, a standard profile, a constant or a list."""

import math
import numbers
import os
from dataclasses import replace
from typing import Any

import numpy as np

from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.dated.cycles import Cycle
from pvaim.inputs.dated.placing import shown
from pvaim.inputs.dated.shapes import numbers_in, table_of_object, table_of_source
from pvaim.inputs.dated.spans import LONGEST_STEP_S, Spans
from pvaim.inputs.load.calendar import dated_load, undated_timeline
from pvaim.inputs.load.eiep import eiep_table, is_eiep
from pvaim.inputs.load.meter import Listed, Load, LoadOptions, Meter, Record
from pvaim.inputs.load.nem12 import is_nem12, read_nem12
from pvaim.inputs.load.profiles import PROFILES, Profile, profile_kw
from pvaim.inputs.load.table import read_table
from pvaim.inputs.load.words import KW_PER, KWH_PER
from pvaim.inputs.source import is_file, open_source
from pvaim.inputs.timeline import DAY_S, YEAR_H, Timeline

__all__ = ["Load", "LoadOptions", "Meter", "read_load", "read_meter"]

_LIKELY_YEARLY_KWH = 500  # a bare number from here up is more often a home's year than kW


def read_meter(spec: Any, options: LoadOptions, timezone: str | None, notes: Notes) -> Meter:
    """What `spec` holds, before it is scaled or any gap is filled."""
    found = _read(spec, options, timezone, notes)
    if isinstance(found, Profile):
        return Meter(
            f"BDEW {found.code}", None, None, 15, options.annual_kwh or found.annual_kwh, 0.0, found
        )
    if isinstance(found, Listed):
        step_s, kw = found.cycle.step_s, np.nan_to_num(found.cycle.values)
        used, fed = (float(np.maximum(sign * kw, 0).sum()) * step_s / 3600 for sign in (1, -1))
        _check_direction(found.cycle.name, used, fed, notes)
        return Meter(found.format, None, None, _minutes(step_s), used, fed, found)
    used, fed = _totals(found, notes)
    first = min(int(spans.start[0]) for spans in found.imports)
    last = max(spans.end for spans in found.imports)
    start, end = (shown(time, found.zone, found.zone_known) for time in (first, last))
    step_s = max(found.imports, key=lambda spans: len(spans.start)).step_s
    return Meter(found.format, start, end, _minutes(step_s), used, fed, found)


def read_load(
    spec: Any,
    options: LoadOptions,
    *,
    timezone: str,
    latitude: float,
    weather: Timeline,
    notes: Notes,
) -> Load:
    """The load without gaps, on its own calendar if it has one and else on the weather's."""
    found = _read(spec, options, timezone, notes)
    if isinstance(found, Profile):
        # A mean of many customers is smooth, so steps finer than the weather's would add nothing.
        timeline = undated_timeline(LONGEST_STEP_S, weather, timezone)
        annual_kwh = found.annual_kwh if options.annual_kwh is None else options.annual_kwh
        notes.assume(
            f"The load is the German standard profile BDEW {found.code} at {annual_kwh:,.0f} kWh a "
            "year (--annual-kwh); a real meter has sharper peaks and uses less solar power."
        )
        return Load(timeline, annual_kwh * profile_kw(found, timeline, latitude < 0))
    if isinstance(found, Listed):
        cycle = found.cycle
        used = np.maximum(cycle.values, 0)
        fed = float(np.nansum(used - cycle.values))
        hours = cycle.step_s / 3600
        _check_direction(cycle.name, float(np.nansum(used)) * hours, fed * hours, notes)
        timeline = undated_timeline(cycle.step_s, weather, timezone)
        load = Load(timeline, replace(cycle, values=used).on(timeline, notes, "load-filled"))
        return _scaled(load, float(np.nanmean(used)), options.annual_kwh)
    _totals(found, notes)
    load = dated_load(found, weather, timezone, notes)
    if options.annual_kwh is not None and load.timeline.period != "year":
        notes.assume("The load's days are scaled as if the whole year were like them.")
    return _scaled(load, float(load.kw.mean()), options.annual_kwh)


def _read(
    spec: Any, options: LoadOptions, timezone: str | None, notes: Notes
) -> Profile | Listed | Record:
    options = _checked(options)
    if isinstance(spec, numbers.Real):
        return _bare_number(str(spec), notes)
    if isinstance(spec, str):
        word, _, rest = spec.strip().lower().partition(":")
        if word in PROFILES and not rest:
            return PROFILES[word]
        if word == "constant":
            return _constant(rest)
        values = numbers_in(spec)
        if values and (len(values) > 1 or not is_file(spec)):
            if len(values) == 1:
                return _bare_number(spec, notes)
            spec = values
    if not isinstance(spec, str | os.PathLike):
        return read_table(table_of_object("--load", spec), options, timezone, notes, in_memory=True)
    source = open_source(spec)
    if source.opening().startswith("<"):
        from pvaim.inputs.load.green_button import read_green_button

        return read_green_button(source, options, timezone, notes)
    if is_nem12(source):
        return read_nem12(source, options, timezone, notes)
    table = eiep_table(source) if is_eiep(source) else table_of_source(source)
    return read_table(table, options, timezone, notes)


def _checked(options: LoadOptions) -> LoadOptions:
    if options.unit is not None and options.unit.lower() not in KWH_PER | KW_PER:
        raise InputError(
            f"{quoted(options.unit)} is not a unit of load",
            "Give --load-unit kwh, wh, kw or w.",
            option="load_unit",
        )
    return replace(options, unit=options.unit and options.unit.lower())


def _bare_number(text: str, notes: Notes) -> Listed:
    load = _constant(text)
    if (kw := float(load.cycle.values[0])) >= _LIKELY_YEARLY_KWH:
        notes.warn(
            "unit-doubt",
            f"--load {kw:g} is a constant {kw:g} kW. For {kw:g} kWh a year, give --load household "
            f"--annual-kwh {kw:g}.",
        )
    return load


def _constant(text: str) -> Listed:
    values = numbers_in(text.strip().removesuffix("kw")) or [math.nan]
    if len(values) != 1 or not 0 <= values[0] < 1e9:
        raise InputError(
            f"{quoted(text)} is not a constant load in kW",
            "Write it like constant:0.5.",
            option="load",
        )
    return Listed("constant", Cycle("--load", np.full(24, values[0]), 1))


def _totals(record: Record, notes: Notes) -> tuple[float, float]:
    """The kWh taken and given. A negative import is an export."""

    def positive(parts: list[Spans], sign: int) -> float:
        return sum((replace(s, values=np.maximum(sign * s.values, 0)).total for s in parts), 0.0)

    if not record.imports:
        raise InputError("holds no values", "Export it again.", file=record.name)
    used = positive(record.imports, 1)
    fed = positive(record.exports, 1) + positive(record.exports, -1) or positive(record.imports, -1)
    if not record.is_whole:
        _check_direction(record.name, used, fed, notes)
    by_day = (spans.is_by_day(record.zone) for spans in record.imports)
    if record.zone_known and record.imports[0].length_s.sum() >= 2 * DAY_S and all(by_day):
        notes.warn(
            "load-by-day",
            f"{record.name} has next to nothing at night, like an export or the yield of panels. "
            "Check that it holds the consumption.",
        )
    return used, fed


def _check_direction(name: str, used_kwh: float, fed_kwh: float, notes: Notes) -> None:
    if fed_kwh > 0 and used_kwh == 0:
        raise InputError(
            "holds only export or negative values",
            "Give consumption as positive numbers, or name its column with --load-column.",
            file=name,
        )
    if fed_kwh > 0.001 * used_kwh:
        notes.warn(
            "meter-exports",
            f"{name} already exports {fed_kwh:,.1f} kWh, so its import is not the whole "
            "consumption: what the present panels cover is missing from the load.",
        )


def _scaled(load: Load, mean_kw: float, annual_kwh: float | None) -> Load:
    """`mean_kw` stands for the year where the load's timeline is shorter than one."""
    if annual_kwh is None:
        return load
    whole_year = load.timeline.period == "year"
    now_kwh = float(load.timeline.hours @ load.kw) if whole_year else mean_kw * YEAR_H
    if now_kwh < 1e-9:
        raise InputError(
            "a load of zero cannot be scaled", "Leave out --annual-kwh.", option="annual_kwh"
        )
    return Load(load.timeline, load.kw * (annual_kwh / now_kwh))


def _minutes(step_s: int) -> float:
    return step_s // 60 if step_s % 60 == 0 else step_s / 60
