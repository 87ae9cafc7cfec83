"""Puts a record's rows on equal steps: each interval once, in order."""

import cmath
from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats, Ints, Mask, Times
from pvaim.core.limits import MAX_ROWS
from pvaim.core.notes import Notes
from pvaim.inputs.timeline import DAY_S, LEAP_DAY, TYPICAL_YEAR, day_of_year
from pvaim.inputs.weather.clock import Clock
from pvaim.inputs.weather.record import Record

_STEPS_MIN = np.array([1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60])
_DAY = np.timedelta64(DAY_S, "s")


@dataclass(frozen=True, eq=False)
class Calendar:
    middles: Times  # of every step from the first row to the last, in UTC
    sun_times: Times  # the same in the year and at the minute that each row came from
    rows: Ints  # the record's rows that are used
    slots: Ints  # and the step of each
    typical: bool

    def placed(self, values: Floats) -> Floats:
        """One value per step: NaN where there is none, the mean where there are several."""
        used = values[self.rows]
        known = ~np.isnan(used)
        count = np.bincount(self.slots[known], minlength=len(self.middles))
        total = np.bincount(self.slots[known], used[known], minlength=len(self.middles))
        return np.divide(total, count, out=np.full(len(count), np.nan), where=count > 0)


def step_of(record: Record) -> int:
    """The usual distance between stamps, in seconds."""
    gaps = np.diff(np.sort(record.stamps.clock)).astype(np.int64)
    if not gaps.any():
        raise record.error("has only one time step", "Give at least a day of weather.")
    minutes, counts = np.unique(np.rint(gaps[gaps > 0] / 30) / 2, return_counts=True)
    usual = minutes[counts.argmax()]
    step = _STEPS_MIN[np.abs(np.log(_STEPS_MIN / max(usual, 0.01))).argmin()]
    if abs(usual - step) > 0.1 * step and not (1 <= usual <= 60 and usual % 1 == 0):
        raise record.error(
            f"has a row every {usual:g} minutes, and steps from 1 to 60 minutes are needed",
            "Download hourly data, or average finer data to whole minutes.",
        )
    return int(step if abs(usual - step) <= 0.1 * step else usual) * 60


def calendar_of(
    record: Record, clock: Clock, step_s: int, lit: Mask, ghi: Floats, notes: Notes
) -> Calendar:
    """`lit` marks the rows that have irradiance; the record is trimmed to them."""
    rows = np.flatnonzero(lit & ~np.isnat(clock.middles))
    if len(rows) < 2:
        raise record.error("has hardly a row with irradiance", "Download it again.")
    written = clock.written[rows]
    folded = _as_one_year(written, step_s)
    middles = clock.middles[rows] + (np.timedelta64(0, "s") if folded is None else folded - written)
    seconds = middles.astype(np.int64)
    phase = _phase(seconds, step_s)
    steps = (seconds - phase + step_s // 2) // step_s
    slots = steps - steps.min()
    if slots.max() > min(MAX_ROWS * 1.1, 20 * len(rows) + 400 * DAY_S / step_s):
        stray = rows[np.abs(steps - np.median(steps)).argmax()]
        raise record.error("its date is far from the others", "Correct or delete the row.", stray)
    grid = ((steps.min() + np.arange(slots.max() + 1)) * step_s + phase).astype("M8[s]")
    sun_times = grid.copy()
    sun_times[slots] = clock.middles[rows]
    _check_repeats(record, rows, seconds, ghi[rows], notes)
    _report_trimmed(record, clock.written, written, folded is not None, notes)
    return Calendar(grid, sun_times, rows, slots, folded is not None)


def _phase(seconds: Ints, step_s: int) -> int:
    """Where in a step most rows lie. Rows that keep to solar time wander, so take their mean."""
    phases, counts = np.unique(seconds % step_s, return_counts=True)
    if counts.max() > len(seconds) / 2:
        return int(phases[counts.argmax()])
    turn = cmath.phase((counts * np.exp(2j * np.pi * phases / step_s)).sum()) / (2 * np.pi)
    return round(turn * step_s / 30) * 30 % step_s


def _as_one_year(written: Times, step_s: int) -> Times | None:
    """A typical year's months come from different years; give them one. None for a real record."""
    if len(written) * step_s > 400 * DAY_S:
        return None
    day = day_of_year(written)
    leap_day = day_of_year(written - _DAY) == day
    time = written - written.astype("M8[D]")
    has_leap_day = leap_day.sum() * step_s > DAY_S / 4
    if has_leap_day:
        day = day + (leap_day | (day >= LEAP_DAY))
    folded = np.datetime64(f"{TYPICAL_YEAR + has_leap_day}-01-01", "s") + day * _DAY + time
    saved_days = (np.ptp(written) - np.ptp(folded)) / _DAY
    repeats = len(np.unique(written)) - len(np.unique(folded))
    skips_leap_day = saved_days == 1 and not has_leap_day and not repeats
    return folded if skips_leap_day or (saved_days > 300 and repeats * step_s < DAY_S) else None


def _check_repeats(record: Record, rows: Ints, seconds: Ints, ghi: Floats, notes: Notes) -> None:
    order = np.argsort(seconds, kind="stable")
    again = np.diff(seconds[order]) == 0
    differ = again & (np.abs(np.diff(ghi[order])) > 1)
    if differ.sum() > 0.05 * len(rows):
        raise record.error(
            "repeats an earlier time with other values, as many rows do",
            "Keep one site in a file, and give times in full (24 hours, with minutes).",
            rows[order[1:][differ]].min(),
        )
    if again.any():
        notes.warn(
            "weather-repeats",
            f"{again.sum():,} rows of {record.name} repeat an earlier time and count once "
            f"(the first is row {record.lines[rows[order[1:][again]].min()]}).",
        )


def _report_trimmed(record: Record, every: Times, kept: Times, typical: bool, notes: Notes) -> None:
    outside = int(((every < kept.min()) | (every > kept.max())).sum())
    if outside and not typical:
        first, last = (np.datetime_as_string(time, "D") for time in (kept.min(), kept.max()))
        notes.warn(
            "weather-trimmed",
            f"{outside:,} rows at the ends of {record.name} have no irradiance and were left out; "
            f"{first} to {last} remains.",
        )
