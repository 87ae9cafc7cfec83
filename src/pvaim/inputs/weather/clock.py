"""Settles a record's clock: a stated rule is followed and checked; otherwise the sun decides."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Times
from pvaim.core.notes import Notes
from pvaim.inputs.site import Site
from pvaim.inputs.table.stamps import wall_to_utc
from pvaim.inputs.timeline import standard_offset_s
from pvaim.inputs.weather.record import Marks, Record
from pvaim.inputs.weather.sun_fit import Fit, fit_sun, sample_rows
from pvaim.inputs.weather.values import Values
from pvaim.requests.weather import WeatherOptions

DISAGREEMENT_S = 20 * 60  # past this, a stated clock and the sun are said to disagree
_TO_MIDDLE: dict[Marks, float] = {"middle": 0.0, "start": 0.5, "end": -0.5}  # in steps
_SNAP_S = {True: 6 * 60, False: 12 * 60}  # how far an exact and a rough fit can be off
_UNSURE_S = 8 * 60  # a standard error that leaves start, middle and end of an hour plausible


@dataclass(frozen=True, eq=False)
class Clock:
    middles: Times  # of each row's interval, in UTC; NaT for a time that the clocks skipped
    written: Times  # the same on the file's own clock
    instant_s: float  # the irradiance's instant, counted from the middle
    doubt_s: float = 0.0  # how much later the sun fits best, if that is a disagreement


@dataclass(frozen=True, eq=False)
class _Zone:
    label: str
    utc: Times


def settle_clock(
    record: Record, values: Values, step_s: int, site: Site, options: WeatherOptions, notes: Notes
) -> Clock:
    given_s = (options.weather_shift_minutes or 0) * 60
    zones = _zones(record, site, options.weather_tz)
    stated = options.weather_stamps or record.marks
    instant_s = 0.0 if options.weather_stamps else record.instant_s
    choices = {m: _TO_MIDDLE[m] * step_s for m in ([stated] if stated else _marks(record, step_s))}
    rows = sample_rows(values)
    ahead = np.timedelta64(round(given_s + instant_s), "s")
    fits = [fit_sun(zone.utc[rows] + ahead, values, rows, site) for zone in zones]
    zone, fit, marks = _best_reading(zones, fits, choices)
    off_s = fit.shift_s - choices[marks]
    found_s = doubt_s = 0.0
    if fit.error_s > DISAGREEMENT_S and len(zones) > 1:
        raise record.error(
            "its stamps name no time zone, and its light does not show which is meant",
            "Give --weather-tz (such as UTC or Europe/Berlin) and --weather-stamps.",
        )
    if fit.error_s > DISAGREEMENT_S:
        marks = next(iter(choices))
    elif (stated and len(zones) == 1) or options.weather_shift_minutes is not None:
        doubt_s = off_s if abs(off_s) > max(DISAGREEMENT_S, 2 * fit.error_s) else 0.0
    else:
        found_s = _found_shift(fit, off_s, choices)
    sure = fit.error_s <= _UNSURE_S
    by = "as the sun shows" if sure and (not stated or zones[1:]) else ""
    notes.assume(_described(zone, marks, choices[marks] + instant_s, given_s + found_s, by))
    if not sure and len(choices) > 1 and step_s > DISAGREEMENT_S:
        notes.warn(
            "weather-clock-unsure",
            f"The light in {record.name} hardly shows whether a stamp starts or ends its step. "
            "Half an hour turns the azimuth by up to 15°: give --weather-stamps.",
        )
    if abs(found_s) >= 600:
        _warn_of_shift(record, zone, choices, choices[marks] + found_s, notes)
    # A shift of some minutes moves the instant within its interval, not the interval.
    whole_s = round((given_s + found_s) / (step_s / 2)) * step_s / 2
    middle = np.timedelta64(round(choices[marks] + whole_s), "s")
    written = record.stamps.clock + np.timedelta64(round(choices[marks]), "s")
    return Clock(zone.utc + middle, written, instant_s + given_s + found_s - whole_s, doubt_s)


def _zones(record: Record, site: Site, given: str | None) -> list[_Zone]:
    """The clocks that the stamps could be on, the likeliest first."""
    clock = record.stamps.clock
    if given:
        return [_Zone(f"{given} time", wall_to_utc(clock, given))]
    if record.stamps.utc is not None:
        return [_Zone("their own zone", record.stamps.utc)]

    def fixed(offset_s: float, label: str = "") -> _Zone:
        name = f"UTC{offset_s / 3600:+g}" if offset_s else "UTC"
        return _Zone(label.format(name) or name, clock - np.timedelta64(round(offset_s), "s"))

    if record.utc_offset_h is not None:
        return [fixed(record.utc_offset_h * 3600)]
    year = clock[len(clock) // 2].astype(object).year
    return [
        fixed(standard_offset_s(site.timezone, year), "local standard time ({})"),
        _Zone(f"{site.timezone} wall-clock time", wall_to_utc(clock, site.timezone)),
        fixed(0),
    ]


def _marks(record: Record, step_s: int) -> list[Marks]:
    """Stamps half a step off the round times can only be middles."""
    clocks = [
        record.stamps.clock[:100],
        *([] if (utc := record.stamps.utc) is None else [utc[:100]]),
    ]
    halfway = np.concatenate(clocks).astype(np.int64) % step_s == step_s // 2
    return ["middle"] if halfway.all() else list(_TO_MIDDLE)


def _best_reading(
    zones: list[_Zone], fits: list[Fit], choices: dict[Marks, float]
) -> tuple[_Zone, Fit, Marks]:
    """Of the zones that fit the light as well as any, the reading that needs the least shift."""
    least = min(fit.misfit for fit in fits)
    readings = [
        (zone, fit, marks)
        for zone, fit in zip(zones, fits, strict=True)
        if fit.misfit <= (1.15 * least + 0.5 if fit.exact else 1.02 * least)
        for marks in choices
    ]
    offs = [abs(fit.shift_s - choices[marks]) for _, fit, marks in readings]
    if min(offs) > DISAGREEMENT_S:  # a shift is needed anyway: tell it from the likeliest zone
        readings, offs = readings[: len(choices)], offs[: len(choices)]
    as_good_s = 60 if fits[0].exact else 300
    return next(r for r, off in zip(readings, offs, strict=True) if off <= min(offs) + as_good_s)


def _found_shift(fit: Fit, off_s: float, choices: dict[Marks, float]) -> float:
    """What to add beyond the nearest usual reading: nothing, half hours, or what the fit says."""
    between = min(choices.values()) < fit.shift_s < max(choices.values())
    snap_s = max(_SNAP_S[fit.exact], 2 * fit.error_s)
    if abs(off_s) <= (snap_s if between else max(snap_s, DISAGREEMENT_S)):
        return 0.0
    half_hours_s = round(off_s / 1800) * 1800
    return half_hours_s if abs(off_s - half_hours_s) <= snap_s else round(off_s / 60) * 60


def _warn_of_shift(
    record: Record, zone: _Zone, choices: dict[Marks, float], sun_s: float, notes: Notes
) -> None:
    shifts = [f"{_span(sun_s - ahead_s)} if they mark the {m}" for m, ahead_s in choices.items()]
    notes.warn(
        "weather-clock-shifted",
        f"The stamps of {record.name}, read in {zone.label}, fit the sun only when shifted: by "
        f"{', or '.join(shifts)} of a step. That was done. Check --lon; overrule with "
        "--weather-tz, --weather-stamps or --weather-shift-minutes.",
    )


def _described(zone: _Zone, marks: Marks, sun_s: float, shift_s: float, by: str) -> str:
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
