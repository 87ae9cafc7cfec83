"""Turns wall-clock time into UTC and back. Times are seconds since 1970."""

import datetime as dt
import re
from dataclasses import dataclass
from functools import lru_cache
from zoneinfo import ZoneInfo

import numpy as np

from pvaim.core.arrays import Ints, Mask
from pvaim.core.errors import InputError, quoted
from pvaim.inputs.timeline import DAY_S

_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
_FIXED = re.compile(r"(?:UTC|GMT)?\s*([+-])(\d\d?)(?::?([0-5]\d))?", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class WallReading:
    utc: Ints
    skipped: Mask  # the clocks jumped over this time; it is read as if they had not


def zone_of(name: str) -> dt.tzinfo:
    """A zone by its name, or a fixed offset such as UTC+1."""
    if name.upper() in ("UTC", "GMT", "Z"):
        return dt.UTC
    try:
        if fixed := _FIXED.fullmatch(name):
            offset = dt.timedelta(hours=int(fixed[2]), minutes=int(fixed[3] or 0))
            return dt.timezone(-offset if fixed[1] == "-" else offset)
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError) as error:
        raise InputError(
            f"{quoted(name)} is not a time zone", "Name one like Europe/Berlin or UTC+1."
        ) from error


def moment(utc: int, zone: str) -> dt.datetime:
    return (_EPOCH + dt.timedelta(seconds=int(utc))).astimezone(zone_of(zone))


def to_wall(utc: Ints, zone: str) -> Ints:
    changes, offsets = _changes(zone, utc)
    return utc + offsets[np.searchsorted(changes, utc, "right")]


def to_standard(utc: Ints, zone: str) -> Ints:
    """The time on a clock that keeps no daylight saving."""
    return utc + standard_offset(zone, utc)


def standard_offset(zone: str, times: Ints) -> int:
    return int(_changes(zone, times[len(times) // 2 :][:1])[1].min())


def from_wall(clock: Ints, zone: str) -> WallReading:
    """UTC for the stamps of one series in file order, oldest first.

    Of a time that occurs twice, the first row is summer time. That also holds for the moment of
    the change itself, which meters write as 03:00 or as 02:00.
    """
    changes, offsets = _changes(zone, clock)
    before, after = changes + offsets[:-1], changes + offsets[1:]
    regime = np.searchsorted(np.maximum(before, after), clock, "right")
    skipped = np.zeros(len(clock), bool)
    for index, (old, new) in enumerate(zip(before, after, strict=True)):
        if new > old:
            skipped |= (clock >= old) & (clock < new)
            continue
        rows = np.flatnonzero((clock >= new) & (clock <= old))
        times, first, counts = np.unique(clock[rows], return_index=True, return_counts=True)
        regime[rows] = index + 1
        regime[rows[first[(counts > 1) | (times < old)]]] = index
        back = np.flatnonzero(np.diff(clock[rows]) < 0)
        if len(back) == 1 and counts.max() == 1 and len(rows) > 4:  # stamps at odd seconds
            regime[rows[back[0] + 1 :]] = index + 1
    return WallReading(clock - offsets[regime], skipped)


def _changes(zone: str, times: Ints) -> tuple[Ints, Ints]:
    """The instants at which the clocks change, and the offsets before, between and after."""
    ends = np.array([times.min() - DAY_S, times.max() + DAY_S], "M8[s]")
    first, last = (ends.astype("M8[Y]").astype(int) + 1970).tolist()
    changes = [change for year in range(first, last + 1) for change in _year_changes(zone, year)]
    offsets = [_offset(zone, time) for time in (_new_year(first), *changes)]
    return np.array(changes, np.int64), np.array(offsets, np.int64)


@lru_cache(maxsize=4096)
def _year_changes(zone: str, year: int) -> tuple[int, ...]:
    probes = np.linspace(_new_year(year), _new_year(year + 1), 53).astype(np.int64).tolist()
    offsets = [_offset(zone, time) for time in probes]
    changes = []
    for week in np.flatnonzero(np.diff(offsets)):
        low, high = probes[week], probes[week + 1]
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if _offset(zone, middle) == offsets[week] else (low, middle)
        changes.append(high)
    return tuple(changes)


def _new_year(year: int) -> int:
    return (dt.date(year, 1, 1) - _EPOCH.date()).days * DAY_S


def _offset(zone: str, utc: int) -> int:
    return int((moment(utc, zone).utcoffset() or dt.timedelta()).total_seconds())
