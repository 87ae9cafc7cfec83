"""Gives each row of one series its interval in UTC."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pvaim.core.arrays import Floats, Ints, Mask
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.dated.row_times import HOUR_S, RowTimes
from pvaim.inputs.dated.spans import Spans, commonest, count_distinct
from pvaim.inputs.dated.zones import from_wall, moment, standard_offset, to_wall, zone_of
from pvaim.inputs.table.stamps import Marks
from pvaim.inputs.table.table import Table
from pvaim.inputs.timeline import DAY_S

# Where no zone is known, one of these stands in to explain an hour that occurs twice.
_STAND_INS = (
    "UTC", "Europe/Berlin", "Europe/London", "Europe/Helsinki", "America/Chicago",
    "Australia/Sydney", "Pacific/Auckland", "America/Santiago",
)  # fmt: skip
_STEADY_ROWS = 6  # this many equal steps in a row are a step of the meter, not gaps


@dataclass(frozen=True)
class Clock:
    """What the user said about a file's stamps."""

    site_zone: str | None
    zone: str | None = None
    marks: Marks | None = None
    of: Literal["load", "price"] = "load"  # as its flags are named: --load-tz, --price-tz
    shown_by_rows: str | None = None  # the zone that another series of the file has proved


@dataclass(frozen=True, eq=False)
class Placed:
    """One series in order of time, each moment once."""

    utc: Ints
    values: Floats
    length_s: Ints | None
    marks: Marks
    marks_guessed: bool
    zone: str  # in which to show its times
    zone_known: bool
    shown_by_rows: str | None  # the zone that its rows at a change of the clocks prove

    def spans(self) -> Spans:
        """The rows that have a value, as intervals."""
        length = _lengths(self.utc, self.marks) if self.length_s is None else self.length_s
        start = self.utc - length * ("start", "middle", "end").index(self.marks) // 2
        length = np.minimum(length, np.diff(start, append=start[-1] + length[-1]))
        known = ~np.isnan(self.values) & (length > 0)
        return Spans(start[known], length[known], self.values[known])


def place(
    table: Table, all_times: RowTimes, series: Mask, values: Floats, clock: Clock, notes: Notes
) -> Placed:
    """The rows `series` of a table, which have these values."""
    name, times, lines = table.name, all_times.take(series), table.lines[series]
    rows = _own_rows(times, values)
    fewest = 2 if times.length_s is None else 1
    if len(rows) < fewest:
        raise InputError("has fewer than two rows with a value", "Export a longer time.", file=name)
    times, values, lines = _tidied(times.take(rows)), values[rows], lines[rows]
    marks = clock.marks or times.marks
    utc, loose, proved = _to_utc(name, times, values, clock, notes)
    length = times.length_s
    order = np.lexsort((loose, utc) if length is None else (loose, length, utc))
    utc, values, loose, lines = utc[order], values[order], loose[order], lines[order]
    length = None if length is None else length[order]
    keep = np.diff(utc, prepend=utc[0] - 1) > 0
    if not keep.all():
        copies = _repeats(utc, loose | np.isnan(values) | (values == 0))
        values, clash = _merged(keep, values, loose, length, adds=clock.of == "load")
        if clash is not None:
            raise _twice(name, int(lines[clash]), int(lines[clash - 1]), clock)
        if copies:
            notes.warn("repeated-rows", f"{copies} rows of {name} repeat a time and count once.")
        utc, length = utc[keep], None if length is None else length[keep]
    if len(utc) < fewest:
        raise InputError("has the same time in every row", "Export a longer time.", file=name)
    stated = clock.zone or times.zone if times.offset_s is None else _fixed(int(times.offset_s[0]))
    zone = clock.site_zone or stated
    return Placed(
        utc,
        values,
        length,
        marks or _guessed_marks(times if series.all() else all_times, clock),
        marks_guessed=not marks,
        zone=zone or proved or "UTC",
        zone_known=zone is not None,
        shown_by_rows=proved,
    )


def _own_rows(times: RowTimes, values: Floats) -> Ints:
    """The rows oldest first, without the blanks between the values of a slower series."""
    rows = np.arange(len(values))
    known = np.flatnonzero(~np.isnan(values))
    if len(known) < 2:
        return known
    apart = np.diff(known)
    if times.length_s is None and (usual := commonest(apart)) > 1 and (apart == usual).mean() > 0.9:
        rows = known
    elif len(known) < len(rows) and (step := commonest(np.abs(np.diff(times.clock[known])))):
        on_grid = (times.clock - times.clock[known[0]]) % step == 0
        rows = rows[on_grid] if on_grid[known].all() else rows
    steps = np.diff(times.clock[rows])
    return rows[::-1] if (steps < 0).sum() > (steps > 0).sum() else rows


def _tidied(times: RowTimes) -> RowTimes:
    """Stamps a few seconds off, 23:59 for an end, and 00:00 under the date of the day before."""
    clock, marks = times.clock, times.marks
    off = (clock + 150) % 300 - 150
    if off.any() and np.median(np.abs(np.diff(clock))) > 280 and (np.abs(off) <= 60).mean() > 0.9:
        marks = marks or ("end" if np.isin(off, (-60, -1)).mean() > 0.9 else None)
        clock = np.where(np.abs(off) <= 60, clock - off, clock)
    back = np.diff(clock, prepend=clock[0])
    early = (clock % DAY_S == 0) & (back <= HOUR_S - DAY_S) & (back > -DAY_S)
    early &= np.diff(clock, append=clock[-1] + DAY_S + 1) > DAY_S
    if early.any():
        clock, marks = clock + early * DAY_S, marks or "end"
    return replace(times, clock=clock, marks=marks)


def _guessed_marks(times: RowTimes, clock: Clock) -> Marks:
    """Stamps in UTC may still cover the site's whole days."""
    marks = _marks(times.clock)
    in_utc = (clock.zone or times.zone) == "UTC" if times.offset_s is None else True
    if marks == "start" and in_utc and clock.site_zone and times.clock.min() % DAY_S:
        return _marks(to_wall(times.moments, clock.site_zone))
    return marks


def _marks(clock: Ints) -> Marks:
    """An export of whole days whose first stamp is one step past midnight stamps the ends."""
    times = np.sort(clock)
    apart = times[1:] - times[:-1]
    step = commonest(apart[apart > 0][:200]) if apart.any() else HOUR_S
    first, last = int(clock.min()) % DAY_S, int(clock.max()) % DAY_S
    if step >= 300 and first * 2 == step and (DAY_S - last) * 2 == step and step != HOUR_S:
        return "middle"
    return "end" if first == step and last != DAY_S - step else "start"


def _to_utc(
    name: str, times: RowTimes, values: Floats, clock: Clock, notes: Notes
) -> tuple[Ints, Ints, str | None]:
    """UTC, 1 for the rows in an hour that the clocks skipped, and any zone that the rows prove."""
    firm, flag = np.zeros(len(values), np.int64), f"--{clock.of}-tz"
    if times.offset_s is not None:
        if clock.zone:
            notes.assume(f"The stamps of {name} state their own zone, so {flag} is not used.")
        return times.moments, firm, None
    if clock.shown_by_rows:
        return *_from_wall(times, clock.shown_by_rows), clock.shown_by_rows
    zone = clock.zone or times.zone or clock.site_zone
    if zone is None:
        notes.assume(f"{name} names no time zone, so its stamps are shown as UTC (--tz).")
        zone = min(_STAND_INS, key=lambda z: _repeats(*_from_wall(times, z)))
        return *_from_wall(times, zone), None if zone == "UTC" else zone
    zone_of(zone)
    utc, loose = _from_wall(times, zone)
    if not clock.zone and _ignores_daylight_saving(times, utc, loose, values):
        offset = standard_offset(zone, times.clock)
        notes.assume(
            f"{name} has values in the hour that the clocks skip, so its stamps are standard time "
            f"all year, {_fixed(offset)} ({flag})."
        )
        return times.clock - offset, firm, _fixed(offset)
    if not clock.zone and not times.zone:
        notes.assume(f"The stamps of {name} are wall-clock time in {zone} ({flag}).")
        if _runs_through_autumn(times.clock, utc):
            notes.warn(
                "clock-doubt",
                f"The clocks go back within {name}, yet no hour comes twice. If its stamps keep no "
                f"daylight saving, give {flag} {_fixed(standard_offset(zone, times.clock))}, or "
                f"{flag} UTC if they are in UTC.",
            )
    return utc, loose, zone if loose.any() else None


def _from_wall(times: RowTimes, zone: str) -> tuple[Ints, Ints]:
    counted = 0 if times.counted_s is None else times.counted_s
    reading = from_wall(times.clock - counted, zone)
    return reading.utc + counted, reading.skipped.astype(np.int64)


def _repeats(utc: Ints, loose: Ints) -> int:
    return int((np.diff(np.sort(utc[loose == 0])) == 0).sum())


def _ignores_daylight_saving(times: RowTimes, utc: Ints, loose: Ints, values: Floats) -> bool:
    """Whether the skipped hour and the one after it are both in use, and no hour comes twice."""
    if not loose.any():
        return False
    used = ~np.isnan(values)
    if (values[used] != 0).mean() > 0.6:
        used &= values != 0
    skipped = utc[(loose > 0) & used]
    firm = utc[(loose == 0) & used]
    both = np.isin(skipped, firm[np.isin(firm // DAY_S, skipped // DAY_S)])
    repeated = count_distinct(utc[loose == 0]) > count_distinct(times.clock[loose == 0])
    return bool(both.sum() > loose.sum() / 2 and not repeated)


def _runs_through_autumn(clock: Ints, utc: Ints) -> bool:
    """Whether the stamps go on evenly as the clocks go back, with no spring to tell more."""
    turn, apart = np.diff(clock - utc), np.diff(clock)
    if not turn.any() or (turn > 0).any():
        return False
    return bool((apart[turn < 0] == commonest(apart)).all())


def _merged(
    first: Mask,
    values: Floats,
    loose: Ints,
    length: Ints | None,
    adds: bool,
) -> tuple[Floats, int | None]:
    """One value for each moment, and the first row that contradicts another, if any."""
    group = np.cumsum(first) - 1
    finest = np.ones(len(values), bool) if length is None else length == length[first][group]
    firm = np.where(finest & (loose == 0), values, np.nan)
    merged = np.fmax.reduceat(firm, np.flatnonzero(first))
    clash = ~np.isnan(firm) & (firm != merged[group]) & (firm != 0)
    if clash.any():
        row = int(clash.argmax())
        return merged, row + int(first[row])
    for row in np.flatnonzero((loose > 0) & ~np.isnan(values)).tolist():
        if np.isnan(merged[group[row]]):
            merged[group[row]] = values[row]
        elif adds:
            merged[group[row]] += values[row]
    return merged, None


def _twice(name: str, line: int, other: int, clock: Clock) -> InputError:
    flags = f"--tz or --{clock.of}-tz"
    return InputError(
        f"has the same time as row {min(line, other)} but another value",
        f"Keep one row for each time; if the clocks went back then, name the zone with {flags}.",
        file=name,
        row=max(line, other),
    )


def _lengths(utc: Ints, marks: Marks) -> Ints:
    """Each row's length where the file states none: the step may change, and rows be missing."""
    apart = np.diff(utc)
    usual = commonest(apart)
    edges = np.flatnonzero(np.diff(apart, prepend=-1, append=-1))
    runs = np.repeat(np.diff(edges), np.diff(edges))
    steady = (runs >= _STEADY_ROWS) & (apart <= HOUR_S) | (apart == usual)
    if steady.mean() < 0.5 and (apart % usual).any():  # a logger that writes when it likes
        usual = int(np.median(apart))
        length = np.where(apart <= max(HOUR_S, 2 * usual), apart, usual)
    else:
        index = np.arange(len(apart))
        nearest = np.maximum.accumulate(np.where(steady, index, steady.argmax()))
        length = np.where(apart < 1.5 * apart[nearest], apart, apart[nearest])
    return np.concatenate([length[:1], length] if marks == "end" else [length, length[-1:]])


def _fixed(offset_s: int) -> str:
    hours, minutes = divmod(abs(offset_s) // 60, 60)
    return f"UTC{'-' if offset_s < 0 else '+'}{hours:02}:{minutes:02}"


def shown(utc: int, zone: str, zone_known: bool = True) -> str:
    """A moment in ISO 8601."""
    time = moment(utc, zone)
    return (time if zone_known else time.replace(tzinfo=zone_of("UTC"))).isoformat()
