"""Each row's time, and what its file says of its start, end and zone."""

from dataclasses import dataclass, replace

import numpy as np

from pvaim.core.arrays import Ints, Mask
from pvaim.inputs.dated import words
from pvaim.inputs.dated.stated_zone import zone_in
from pvaim.inputs.table.stamps import Marks, Stamps
from pvaim.inputs.table.table import Table
from pvaim.inputs.timeline import DAY_S

HOUR_S = 3600


@dataclass(frozen=True, eq=False)
class RowTimes:
    """Times are seconds since 1970 on the file's own clock."""

    clock: Ints
    columns: tuple[int, ...]
    offset_s: Ints | None = None  # east of UTC, where the stamps state it
    marks: Marks | None = None  # None where the file does not say
    length_s: Ints | None = None  # where the file states it
    # Hours are often just counted on the days of 23 and 25. There, the time since midnight.
    counted_s: Ints | None = None
    zone: str | None = None  # where a heading or title names it

    def take(self, rows: Mask | Ints) -> "RowTimes":
        def some(values: Ints | None) -> Ints | None:
            return None if values is None else values[rows]

        return replace(
            self,
            clock=self.clock[rows],
            offset_s=some(self.offset_s),
            length_s=some(self.length_s),
            counted_s=some(self.counted_s),
        )

    @property
    def moments(self) -> Ints:
        """The same number for rows of the same time."""
        return self.clock if self.offset_s is None else self.clock - self.offset_s


def times_of(table: Table, stamps: Stamps, columns: tuple[int, ...]) -> RowTimes:
    heading = table.header[columns[-1]]
    clock = stamps.clock.astype("M8[s]").astype(np.int64)
    return RowTimes(clock, columns, stamps.offset_s, marks_in(heading), zone=zone_in(heading))


def with_end(start: RowTimes, end: RowTimes) -> RowTimes:
    """The rows with their lengths, if `end` holds their ends."""
    zones = (start.zone, None) if end.marks else (start.zone,)
    if (start.offset_s is None) != (end.offset_s is None) or end.zone not in zones:
        return start
    length = end.moments - start.moments
    length = np.where((length < -HOUR_S) & (length > -DAY_S), length + DAY_S, length)
    length = np.where(length % 300 >= 240, length + -length % 300, length)  # ends written 00:59
    usual = int(np.median(length))
    follows = end.marks is None and (end.moments[:-1] == start.moments[1:]).sum() > len(length) / 2
    if usual <= 0 or not (end.marks == "end" or follows):
        return start
    # Across a change of the clocks, the difference of two stamps is an hour off.
    around = np.concatenate([length[1:2], length[:-1]]) if len(length) > 1 else length
    off = (np.abs(length - around) == HOUR_S) & (around > 0) & (around <= HOUR_S)
    length = np.where(off & ((length <= 0) | (length > HOUR_S)), around, length)
    return replace(start, marks="start", length_s=np.where(length > 0, length, usual))


def marks_in(heading: str) -> Marks | None:
    return "start" if words.START(heading) else "end" if words.END(heading) else None
