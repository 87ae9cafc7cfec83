"""Lays a load on the calendar that the weather allows, and fills its gaps."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pvaim.core.arrays import Floats, Mask
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.dated.cycles import percent
from pvaim.inputs.dated.like_days import filled
from pvaim.inputs.dated.spans import (
    LONGEST_STEP_S,
    SHORTEST_STEP_S,
    Spans,
    own_timeline,
    seconds,
)
from pvaim.inputs.load.meter import Load, Record
from pvaim.inputs.timeline import DAY_S, MEAN_YEAR_DAYS, YEAR_S, Timeline

_FEWEST_DAYS_FOR_A_YEAR = 27.9  # four weeks, also when the clocks go forward in them
_SUSPECT_ZERO_DAYS = 7
_MONTH_DAYS = 30
_LONGEST_SPREAD_S = 3 * 3600  # a longer time between two readings says nothing of its hours


def undated_timeline(own_step_s: int, weather: Timeline, timezone: str) -> Timeline:
    step = max(SHORTEST_STEP_S, min(own_step_s, weather.step_s))
    return Timeline(weather.start, step, -(-weather.count * weather.step_s // step), timezone)


def dated_load(record: Record, weather: Timeline, timezone: str, notes: Notes) -> Load:
    own, known = _steps(record, timezone)
    _check_zeros(record.name, own, known, notes)
    if weather.period != "year":
        timeline = _weather_days(record.name, own, known, weather, notes)
    elif _FEWEST_DAYS_FOR_A_YEAR <= own.days < 365:
        timeline = replace(own, count=YEAR_S // own.step_s)
    else:
        timeline = own
    kw = Spans.of_steps(own, known).means(timeline)
    if _only_the_repeated_hour(np.isnan(kw), timeline):
        notes.assume(f"{record.name} lacks the hour that autumn repeats; a like day fills it.")
    elif share := float(np.isnan(kw).mean()):
        cause = f"covers {own.days:.0f} days" if timeline.days > own.days + 1 else "has gaps"
        whole = "year" if timeline.days == 365 else "load"
        notes.warn(
            "load-filled",
            f"{record.name} {cause}: {percent(share).lower()} of the {whole} is filled from "
            "like days.",
        )
    return Load(timeline, filled(kw, timeline, own, known))


def _only_the_repeated_hour(missing: Mask, timeline: Timeline) -> bool:
    """Many exports give that hour of the wall clock once, and have no other gap."""
    if not 0 < missing.sum() * timeline.step_s <= 3600 * (1 + timeline.days // 365):
        return False
    return bool(timeline.local.tz_localize(None).duplicated(keep=False)[missing].all())


def _steps(record: Record, timezone: str) -> tuple[Timeline, Floats]:
    """The record on equal steps, NaN in its gaps."""
    step_s = max(spans.step_s for spans in record.imports)
    if step_s > 1.05 * LONGEST_STEP_S:
        every = f"{step_s / DAY_S:.3g} days" if step_s > DAY_S else f"{step_s / 3600:.3g} hours"
        raise InputError(
            f"has one value every {every}, which does not show when in the day power is used",
            "Export hourly or finer values, or use --load household with --annual-kwh.",
            file=record.name,
        )
    parts = [_short(spans) for spans in record.imports]
    timeline = own_timeline(record.name, parts, timezone)
    means = np.array([spans.means(timeline) for spans in parts])
    unknown = np.isnan(means).all(axis=0)
    main_gaps = np.isnan(means[np.nansum(means, axis=1).argmax()])
    if (~main_gaps).sum() > 0.9 * (~unknown).sum() and (np.isnan(means).sum(axis=0) == 0).any():
        unknown = main_gaps  # the parts run side by side, so a small one cannot stand for all
    if unknown.all():
        raise InputError("covers less than 15 minutes", "Export a longer time.", file=record.name)
    return timeline, np.where(unknown, np.nan, np.maximum(np.nansum(means, axis=0), 0))


def _check_zeros(name: str, own: Timeline, known: Floats, notes: Notes) -> None:
    """Some portals write 0 for the days that they have no data for."""
    edges = np.flatnonzero(np.diff(known == 0, prepend=False, append=False))
    days = (edges[1::2] - edges[::2]) * own.step_s / DAY_S
    if len(days) and days.max() >= _SUSPECT_ZERO_DAYS:
        notes.warn(
            "load-zero",
            f"{name} is zero for {days.max():.0f} days from "
            f"{own.local[edges[::2][days.argmax()]]:%Y-%m-%d}. If the meter was not read then, "
            "delete those rows, and they will be filled from like days.",
        )


def _short(spans: Spans) -> Spans:
    keep = (spans.length_s <= _LONGEST_SPREAD_S) | (spans.values == 0)
    return Spans(spans.start[keep], spans.length_s[keep], spans.values[keep])


def _weather_days(
    name: str, own: Timeline, known: Floats, weather: Timeline, notes: Notes
) -> Timeline:
    """The part of the load's calendar that has the weather's dates, or its days of the year."""
    first = pd.Timestamp(weather.start)
    last = first + pd.Timedelta(seconds=weather.count * weather.step_s)
    counts = np.concatenate([[0], np.cumsum(~np.isnan(known))])

    def window(years: int) -> tuple[int, int]:
        ends = [(time + pd.DateOffset(years=years)).to_datetime64() for time in (first, last)]
        low, high = ((seconds(end) - seconds(own.start)) / own.step_s for end in ends)
        return int(np.clip(np.ceil(low), 0, own.count)), int(np.clip(high, 0, own.count))

    def held(years: int) -> int:
        low, high = window(years)
        return int(counts[high] - counts[low]) * (2 if years == 0 else 1)

    begin = pd.Timestamp(own.start).year - first.year
    shifts = sorted(range(begin - 1, begin + int(own.days // 365) + 2), key=abs)
    years = max(shifts, key=held)
    if held(years) <= 0:
        raise InputError(
            f"has none of the weather's days ({first:%d %B} to {last:%d %B}), in any year",
            "Give weather for a whole year or for the load's days.",
            file=name,
        )
    low, high = window(years)
    if high - low < own.count:
        notes.assume(
            f"Of {name}, the {(high - low) * own.step_s / DAY_S:.3g} days from "
            f"{own.local[low]:%Y-%m-%d} are used, for which there is weather."
        )
    return replace(own, start=own.starts[low], count=high - low)


def repeated_through(load: Load, weather: Timeline, notes: Notes) -> Load:
    """A load of a year or more on all the days of a longer weather record, repeated by date."""
    own, per_day = load.timeline, DAY_S / load.timeline.step_s
    lead = (seconds(weather.start) - seconds(own.start)) // own.step_s
    steps = lead + np.arange(weather.count * weather.step_s // own.step_s)
    metered = (steps >= 0) & (steps < own.count)
    if (
        own.period != "year"
        or weather.days < max(365 + _MONTH_DAYS, own.days - _MONTH_DAYS)
        or np.count_nonzero(~metered) < _MONTH_DAYS * per_day
    ):
        return load
    notes.assume(f"The load is repeated by date through the {weather.days:,.0f} days of weather.")
    lap_days = own.days // 365 * MEAN_YEAR_DAYS
    back_days = np.round(np.floor(steps / per_day / lap_days) * lap_days)
    source = (steps - np.round(back_days * per_day)) % round(own.days // 1 * per_day)
    start = own.start + np.timedelta64(lead * own.step_s, "s")
    kw = load.kw[np.where(metered, steps, source).astype(np.int64)]
    return Load(replace(own, start=start, count=len(steps)), kw)
