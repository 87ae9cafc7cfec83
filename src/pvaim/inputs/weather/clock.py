"""Settles a record's clock: a stated rule is followed and checked; otherwise the sun decides."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Times
from pvaim.core.notes import Notes
from pvaim.inputs.site import Site
from pvaim.inputs.table.stamps import Marks
from pvaim.inputs.weather.readings import (
    DISAGREEMENT_S,
    Judge,
    Reading,
    Zone,
    local_zones,
    zones_of,
)
from pvaim.inputs.weather.record import Record
from pvaim.inputs.weather.values import Values
from pvaim.requests.weather import WeatherOptions

_TO_MIDDLE: dict[Marks, float] = {"middle": 0.0, "start": 0.5, "end": -0.5}  # in steps
_SNAP_S = {True: 6 * 60, False: 12 * 60}  # how far an exact and a rough fit can be off
_UNSURE_S = 8 * 60  # a standard error that leaves start, middle and end of an hour plausible
_TELLING_STEP_S = 5 * 60  # half of it turns the azimuth by up to 5° where GHI has to be split
_WRONG_ZONE_S = 45 * 60  # nearer to an hour than to the half hour of a misread stamp


@dataclass(frozen=True, eq=False)
class Clock:
    middles: Times  # of each row's interval, in UTC; NaT for a time that the clocks skipped
    written: Times  # the same on the file's own clock
    instant_s: float  # the irradiance's instant, counted from the middle
    doubt_s: float = 0.0  # how much later the sun fits best, if that is a disagreement


def settle_clock(
    record: Record, values: Values, step_s: int, site: Site, options: WeatherOptions, notes: Notes
) -> Clock:
    given_s = (options.weather_shift_minutes or 0) * 60
    zones = zones_of(record, site, options.weather_tz)
    stated = options.weather_stamps or record.marks
    instant_s = 0.0 if options.weather_stamps else record.instant_s or 0.0
    choices = {m: _TO_MIDDLE[m] * step_s for m in ([stated] if stated else _marks(record, step_s))}
    judge = Judge(values, site, choices, given_s + instant_s)
    reading = judge.best(zones)
    flagged = options.weather_shift_minutes is not None
    unsaid = record.instant_s is None and not options.weather_stamps
    followed = flagged or bool(stated and not zones[1:] and not unsaid)
    found_s = doubt_s = 0.0
    if reading.fit.error_s > DISAGREEMENT_S:
        reading = _by_default(record, reading, zones, judge)
    elif followed:
        if abs(reading.off_s) > max(DISAGREEMENT_S, 2 * reading.fit.error_s):
            doubt_s = reading.off_s
    elif unsaid and abs(reading.off_s) <= step_s / 2 + 60:
        instant_s = round(reading.off_s / 60) * 60
    else:
        if record.stamps.utc is not None and not options.weather_tz:
            reading = _rezoned(record, reading, judge, notes)
        reading, found_s, doubt_s = _by_the_sun(reading, zones, judge)
    zone, marks, sure = reading.zone, reading.marks, reading.fit.error_s <= _UNSURE_S
    is_open = step_s >= _TELLING_STEP_S and _fitting(reading, judge, found_s) > 1
    by = "as the sun shows" if sure and not is_open and (not stated or zones[1:] or unsaid) else ""
    notes.assume(_described(zone, marks, choices[marks] + instant_s, given_s + found_s, by))
    if is_open or (not sure and len(choices) > 1 and step_s > DISAGREEMENT_S):
        notes.warn(
            "weather-clock-unsure",
            f"The light in {record.name} hardly shows whether a stamp starts or ends its step. "
            "That can turn the azimuth by several degrees: give --weather-stamps.",
        )
    if abs(found_s) >= 600 and not (reading.fit.exact and judge.is_within(reading.fit)):
        _warn_of_shift(record, zone, choices, choices[marks] + found_s, notes)
    # A shift of some minutes moves the instant within its interval, not the interval.
    whole_s = round((given_s + found_s) / (step_s / 2)) * step_s / 2
    middle = np.timedelta64(round(choices[marks] + whole_s), "s")
    written = record.stamps.clock + np.timedelta64(round(choices[marks]), "s")
    return Clock(zone.utc + middle, written, instant_s + given_s + found_s - whole_s, doubt_s)


def _marks(record: Record, step_s: int) -> list[Marks]:
    """Stamps half a step off the round times can only be middles."""
    clocks = [
        record.stamps.clock[:100],
        *([] if (utc := record.stamps.utc) is None else [utc[:100]]),
    ]
    halfway = np.concatenate(clocks).astype(np.int64) % step_s == step_s // 2
    return ["middle"] if halfway.all() else list(_TO_MIDDLE)


def _fitting(reading: Reading, judge: Judge, found_s: float) -> int:
    """How many of start, middle and end lie within two standard errors of a rough fit."""
    fit = reading.fit
    offs = (fit.shift_s - found_s - ahead_s for ahead_s in judge.choices.values())
    return 1 if fit.exact else sum(abs(off_s) <= 2 * fit.error_s for off_s in offs)


def _by_default(record: Record, reading: Reading, zones: list[Zone], judge: Judge) -> Reading:
    """Where the light says nothing of the clock."""
    if zones[1:]:
        raise record.error(
            "its stamps name no time zone, and its light does not show which is meant",
            "Give --weather-tz (such as UTC or Europe/Berlin) and --weather-stamps.",
        )
    return Reading(reading.zone, reading.fit, next(iter(judge.choices)), 0.0)


def _rezoned(record: Record, own: Reading, judge: Judge, notes: Notes) -> Reading:
    """Stamps with a wrong zone on them can be off by one hour more in summer than in winter."""
    if abs(own.off_s) <= _SNAP_S[own.fit.exact]:
        return own
    other = judge.best(local_zones(record.stamps.clock, judge.site))
    ratio = other.fit.misfit / max(own.fit.misfit, 1e-9)
    better = ratio < 0.9 or (ratio < 1.01 and abs(own.off_s) > _WRONG_ZONE_S)
    if not better or abs(other.off_s) > DISAGREEMENT_S:
        return own
    notes.warn(
        "weather-clock-shifted",
        f"The stamps of {record.name} do not fit the sun in the zone that they name. They fit in "
        f"{other.zone.label}, which is used. Check --lon; overrule with --weather-shift-minutes 0.",
    )
    return other


def _by_the_sun(reading: Reading, zones: list[Zone], judge: Judge) -> tuple[Reading, float, float]:
    """The reading, the shift that it needs, and a further shift that the light leaves open."""
    fit = reading.fit
    if not fit.exact:
        found_s = _found_shift(reading, judge)
        doubted = not found_s and abs(reading.off_s) > max(_UNSURE_S, 3 * fit.error_s)
        return reading, found_s, reading.off_s * doubted
    # Closure finds the sun by which the light was split, and the day's shape the true one.
    shape = judge.best([reading.zone], closure=False).fit
    if abs(fit.shift_s - shape.shift_s) <= max(DISAGREEMENT_S, 8 * shape.error_s):
        return reading, _found_shift(reading, judge), 0.0
    reading = judge.best(zones if reading.zone in zones else [reading.zone], closure=False)
    found_s = _found_shift(reading, judge)
    return reading, found_s, reading.off_s - found_s + fit.shift_s - shape.shift_s


def _found_shift(reading: Reading, judge: Judge) -> float:
    """What to add beyond the nearest usual reading: nothing, half hours, or what the fit says."""
    fit, off_s = reading.fit, reading.off_s
    snap_s = max(_SNAP_S[fit.exact], 2 * fit.error_s)
    if abs(off_s) <= (snap_s if fit.exact or judge.is_within(fit) else max(snap_s, DISAGREEMENT_S)):
        return 0.0
    half_hours_s = round(off_s / 1800) * 1800
    return half_hours_s if abs(off_s - half_hours_s) <= snap_s else round(off_s / 60) * 60


def _warn_of_shift(
    record: Record, zone: Zone, choices: dict[Marks, float], sun_s: float, notes: Notes
) -> None:
    shifts = [f"{_span(sun_s - ahead_s)} if they mark the {m}" for m, ahead_s in choices.items()]
    notes.warn(
        "weather-clock-shifted",
        f"The stamps of {record.name}, read in {zone.label}, fit the sun only when shifted: by "
        f"{', or '.join(shifts)} of a step. That was done. Check --lon; overrule with "
        "--weather-tz, --weather-stamps or --weather-shift-minutes.",
    )


def _described(zone: Zone, marks: Marks, sun_s: float, shift_s: float, by: str) -> str:
    shifted = f", shifted by {_span(shift_s)}" if shift_s else ""
    sun = f"; the sun is taken at {_span(sun_s)}" if abs(sun_s) >= 60 else ""
    return (
        f"Weather stamps are in {zone.label}{shifted} and mark the {marks} of a step"
        f"{', ' + by if by else ''}{sun} (--weather-tz, --weather-stamps)."
    )


def _span(seconds: float) -> str:
    minutes = round(seconds / 60)
    return f"{minutes:+d} min" + (
        f" ({minutes / 60:+g} h)" if minutes % 30 == 0 and abs(minutes) >= 60 else ""
    )
