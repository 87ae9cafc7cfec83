"""Turns a record into weather: place, clock, calendar, light and gaps, in that order."""

from dataclasses import replace

import numpy as np

from pvaim.core.angles import turn_from
from pvaim.core.arrays import Floats, Mask
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.gaps import fill_from_like_days
from pvaim.inputs.site import Site, site_at
from pvaim.inputs.sun import sun_at
from pvaim.inputs.timeline import DAY_S, Timeline, day_of_year
from pvaim.inputs.weather.blank_days import warn_of_blank_days
from pvaim.inputs.weather.calendar import Calendar, calendar_of, step_of
from pvaim.inputs.weather.clock import Clock, settle_clock
from pvaim.inputs.weather.light import check_light, complete_light
from pvaim.inputs.weather.record import Record
from pvaim.inputs.weather.values import Values, clean_values
from pvaim.inputs.weather.weather import DEFAULT_TEMP_AIR_C, DEFAULT_WIND_M_S, ClockDoubt, Weather
from pvaim.requests.weather import WeatherOptions

MAX_MISSING = 0.10  # of the daylight steps
_TWILIGHT_DEG = 6.0


def weather_of(record: Record, options: WeatherOptions, notes: Notes) -> Weather:
    site = _site_of(record, options, notes)
    step_s = step_of(record)
    values = clean_values(record, step_s, notes)
    clock = settle_clock(record, values, step_s, site, options, notes)
    weather = _assembled(record, values, clock, step_s, site, notes)
    warn_of_blank_days(weather, notes, above_share=0.01)
    if not clock.doubt_s:
        return weather
    minutes = 5 * round(clock.doubt_s / 300)
    shifted = replace(clock, instant_s=clock.instant_s + 60 * minutes)
    other = _assembled(record, values, shifted, step_s, site, Notes())
    total = minutes + round(options.weather_shift_minutes or 0)
    return replace(weather, doubt=ClockDoubt(total, other))


def _site_of(record: Record, options: WeatherOptions, notes: Notes) -> Site:
    latitude = record.latitude if options.lat is None else options.lat
    longitude = record.longitude if options.lon is None else options.lon
    if latitude is None or longitude is None:
        raise InputError(
            "does not say where it was recorded",
            "Give --lat and --lon (north and east are positive).",
            file=record.name,
            option="lat",
        )
    if not (-90 <= latitude <= 90 and -180 <= longitude <= 360):
        raise record.error(
            f"its place, {latitude:g} and {longitude:g}, is not on Earth", "Give --lat and --lon."
        )
    if record.latitude is not None and record.longitude is not None:
        east = turn_from(record.longitude, longitude)
        if max(abs(latitude - record.latitude), abs(east)) > 1:
            notes.warn(
                "weather-elsewhere",
                f"{record.name} was recorded at {record.latitude:g}, {record.longitude:g}, far "
                f"from --lat {latitude:g} --lon {longitude:g}; its light may not fit this sun.",
            )
    longitude -= 360 * (longitude > 180)
    return site_at(latitude, longitude, options.tz, record.altitude, notes)


def _assembled(
    record: Record, values: Values, clock: Clock, step_s: int, site: Site, notes: Notes
) -> Weather:
    usable = ~np.isnan(values.ghi) | ~np.isnan(values.dhi + np.fmax(values.dni, values.bhi))
    light = np.fmax(values.ghi, values.dhi)
    calendar = _with_nights(calendar_of(record, clock, step_s, usable, light, notes), step_s, site)
    start = calendar.middles[0] - np.timedelta64(step_s // 2, "s")
    timeline = Timeline(start, step_s, len(calendar.middles), site.timezone)
    sun = sun_at(calendar.sun_times + np.timedelta64(round(clock.instant_s), "s"), site)
    ghi, dni, dhi, bhi = map(calendar.placed, (values.ghi, values.dni, values.dhi, values.bhi))
    complete_light(ghi, dni, dhi, bhi, sun, day_of_year(calendar.middles), notes)
    check_light(record, ghi, dni, dhi, sun, timeline.days, notes)
    ghi_read = float(timeline.hours @ np.nan_to_num(ghi)) / 1000
    gaps = np.isnan(ghi) & (sun.up > 0)
    _report_gaps(record, calendar, gaps, int((sun.up > 0).sum()), notes)
    per_day = round(DAY_S / step_s)
    for series, margin_deg in ((ghi, _TWILIGHT_DEG), (dni, 1.0), (dhi, _TWILIGHT_DEG)):
        series[np.isnan(series) & ~gaps] = 0
        series[:] = fill_from_like_days(series, per_day)
        series[sun.down_throughout(step_s, margin_deg)] = 0
    temp_air = _or_default(
        calendar.placed(values.temp_air),
        per_day,
        DEFAULT_TEMP_AIR_C,
        "air temperature",
        "°C",
        notes,
    )
    wind = _or_default(
        calendar.placed(values.wind_speed), per_day, DEFAULT_WIND_M_S, "wind speed", "m/s", notes
    )
    return Weather(
        record.format, site, timeline, sun, ghi, dni, dhi, temp_air, wind, ghi_read,
        instant_s=clock.instant_s, typical=calendar.typical,
    )  # fmt: skip


def _with_nights(calendar: Calendar, step_s: int, site: Site) -> Calendar:
    """A record that leaves out its first and last night still covers whole days."""
    short = -len(calendar.middles) % round(DAY_S / step_s)
    if not short:
        return calendar
    steps = (np.arange(1, short + 1) * step_s).astype("m8[s]")
    before, after = calendar.middles[0] - steps, calendar.middles[-1] + steps
    dark_before, dark_after = (
        int(np.cumprod(sun_at(times, site).up < 0.1).sum()) for times in (before, after)
    )
    if dark_before + dark_after < short:
        return calendar
    solar_s = calendar.middles[0].astype(np.int64) + round(site.longitude / 15) * 3600
    lead = int(np.clip(solar_s % DAY_S // step_s, short - dark_after, dark_before))
    before, after = before[:lead][::-1], after[: short - lead]
    return replace(
        calendar,
        middles=np.concatenate([before, calendar.middles, after]),
        sun_times=np.concatenate([before, calendar.sun_times, after]),
        slots=calendar.slots + lead,
    )


def _report_gaps(
    record: Record, calendar: Calendar, gaps: Mask, daylight: int, notes: Notes
) -> None:
    if not gaps.any():
        return
    share, first = gaps.sum() / daylight, int(gaps.argmax())
    when = np.datetime_as_string(calendar.middles[first], "D")
    if share > MAX_MISSING:
        before = np.where(calendar.slots < first, calendar.slots, -1).argmax()
        raise record.error(
            f"{share:.0%} of its daylight has no irradiance, first after this row ({when}); "
            f"the limit is {MAX_MISSING:.0%}",
            "Use a fuller record, or cut it to a part without long gaps.",
            calendar.rows[before],
        )
    notes.warn(
        "weather-gaps",
        f"{gaps.sum():,} daylight steps of {record.name} ({share:.1%}, the first on {when}) "
        "were missing and are filled from the days around them.",
    )


def _or_default(
    values: Floats, per_day: int, default: float, name: str, unit: str, notes: Notes
) -> Floats:
    if np.isnan(values).all():
        notes.assume(f"The weather has no {name}; {default:g} {unit} is used.")
        return np.full(len(values), default)
    if (share := np.isnan(values).mean()) > MAX_MISSING:
        notes.assume(f"The {name} is missing in {share:.0%} of the steps; like days fill it.")
    return fill_from_like_days(values, per_day)
