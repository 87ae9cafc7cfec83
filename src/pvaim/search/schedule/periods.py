"""Cuts a ring of days into periods, each with one setting, for the highest sum. It is exact.

Along a line of days this is a dynamic programme over (moves made, day, setting). The ring adds that
the year must end in the setting that it began in. Letting both ends lie anywhere in a range of
settings bounds every setting of that range, so the best range is halved until one setting is left.
"""

import heapq
from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats, Ints
from pvaim.core.compiled import compiled

_UNITS = 1e9  # the most that a year can sum to: whole numbers tie exactly, and fill vector lanes
_BARRED = np.int32(-1_100_000_000)


@dataclass(frozen=True, eq=False)
class Cut:
    value: float
    settings: Ints  # for each day


def ideal_settings(daily: Floats) -> Ints:
    """Each day's best column. A day without light keeps the setting of the day before."""
    lit = np.flatnonzero(daily.max(axis=1) > 0)
    if not len(lit):
        return np.zeros(len(daily), np.int64)
    return daily.argmax(axis=1)[lit[np.searchsorted(lit, np.arange(len(daily)), "right") - 1]]


def best_value(daily: Floats, periods: int, floor: float = -np.inf) -> float | None:
    """The sum of the best cut, or None if that is below `floor`."""
    ideal = float(daily.max(axis=1).sum())
    if ideal < floor:
        return None
    if ideal <= 0 or _moves(ideal_settings(daily)) <= periods:
        return ideal
    found = _best_ends(_whole(daily), periods, floor * _UNITS / ideal)
    return None if found is None else found[0] * ideal / _UNITS


def best_cut(daily: Floats, periods: int) -> Cut:
    """`daily` has a row per day and a column per setting. The cut has at most `periods` periods."""
    settings = ideal_settings(daily)
    if _moves(settings) > periods:
        whole = _whole(daily)
        found = _best_ends(whole, periods, -np.inf)
        assert found is not None
        settings = _traced(whole, periods, found[1])
    return Cut(float(daily[np.arange(len(daily)), settings].sum()), settings)


def first_days(settings: Ints, periods: int) -> list[int]:
    """Where each period begins. If fewer moves do as well, the longest periods are halved."""
    starts = np.flatnonzero(settings != np.roll(settings, 1)).tolist() or [0]
    while len(starts) < periods:
        lengths = np.diff([*starts, starts[0] + len(settings)])
        longest = int(lengths.argmax())
        starts = sorted([*starts, int(starts[longest] + lengths[longest] // 2) % len(settings)])
    return starts


def _moves(settings: Ints) -> int:
    return int(np.count_nonzero(settings != np.roll(settings, 1)))


def _whole(daily: Floats) -> Ints:
    return np.rint(np.maximum(daily, 0) * (_UNITS / daily.max(axis=1).sum())).astype(np.int32)


def _best_ends(daily: Ints, moves: int, floor: float) -> tuple[int, int] | None:
    """The best sum, and the setting in which that year begins and ends."""
    table = np.zeros((moves + 1, len(daily) + 1), np.int32)

    def bounded(low: int, high: int) -> tuple[int, int, int]:
        return -_sweep(daily, low, high, table), high - low, low

    ranges = [bounded(0, daily.shape[1])]
    while -ranges[0][0] >= floor:
        bound, width, low = heapq.heappop(ranges)
        if width == 1:
            return -bound, low
        heapq.heappush(ranges, bounded(low, low + width // 2))
        heapq.heappush(ranges, bounded(low + width // 2, low + width))
    return None


def _traced(daily: Ints, moves: int, at_ends: int) -> Ints:
    """Each day's setting, read back from the table of the best year."""
    table = np.zeros((moves + 1, len(daily) + 1), np.int32)
    value = _sweep(daily, at_ends, at_ends + 1, table)
    before = np.vstack([np.zeros_like(daily[0]), daily.cumsum(axis=0)])
    settings, end = np.full(len(daily), at_ends), len(daily)
    columns = np.array([at_ends])
    while value != before[end, at_ends]:
        moves -= 1
        sums = table[moves, :end, None] + before[end, columns] - before[:end, columns]
        start, column = divmod(int(sums.argmax()), len(columns))
        settings[start:end] = columns[column]
        value, end, columns = table[moves, start], start, np.arange(daily.shape[1])
    return settings


@compiled
def _sweep(daily: Ints, low: int, high: int, table: Ints) -> int:
    """The best sum that begins and ends in a setting from `low` to before `high`.

    `table[moves, days]` becomes the best sum of that many days with at most that many moves.
    """
    sums = np.empty(daily.shape[1], np.int32)
    for moves in range(len(table)):
        sums[:] = _BARRED
        sums[low:high] = 0
        for day in range(len(daily)):
            moved = table[moves - 1, day] if moves else _BARRED
            best, today = _BARRED, daily[day]
            for setting in range(len(sums)):
                total = np.int32(max(sums[setting], moved) + today[setting])
                sums[setting] = total
                best = max(best, total)
            table[moves, day + 1] = best
    return int(sums[low:high].max())
