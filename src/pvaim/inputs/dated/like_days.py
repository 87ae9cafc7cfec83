"""Fills the unknown steps of a calendar with those of like days."""

import numpy as np

from pvaim.core import progress
from pvaim.core.arrays import Floats, Ints
from pvaim.inputs.dated.spans import Spans, seconds
from pvaim.inputs.dated.zones import to_wall
from pvaim.inputs.timeline import DAY_S, Timeline, day_of_year, weekday_of

_SOLSTICE_DAY = 171  # 21 June, counted from 0
# What it costs, in days of season, to take a day from the mirror season, from another year, from
# another day of the working week or the weekend, or across the two.
_MIRROR, _OTHER_YEAR, _OTHER_WEEKDAY, _OTHER_KIND = 8, 8, 400, 800
_MOST_DONORS = 60


def filled(values: Floats, target: Timeline, source: Timeline, known: Floats) -> Floats:
    """`values` with each NaN taken from `known`, a series on the calendar `source`.

    A step takes the same wall-clock time of the same weekday that is nearest by season. One day
    is copied and none averaged, because a mean of days has lower peaks than any real day.
    """
    missing = np.flatnonzero(np.isnan(values))
    if not len(missing):
        return values
    if (
        source.step_s != target.step_s
        or (seconds(source.start) - seconds(target.start)) % target.step_s
    ):
        source, known = _restepped(source, known, target)
    donors, table = _by_day(source, known, target.timezone)
    day, slot = _day_and_slot(target, target.timezone)
    days, first = np.unique(day[missing], return_index=True)
    donor_season = _season(donors)
    result = values.copy()
    for index, steps in enumerate(np.split(missing, first[1:])):
        if index % 500 == 499:
            progress.report("Filling gaps", index / len(days))
        for donor in np.argsort(_unlikeness(days[index], donors, donor_season))[:_MOST_DONORS]:
            result[steps] = table[donor, slot[steps]]
            if not len(steps := steps[np.isnan(result[steps])]):
                break
    if (left := np.isnan(result)).all():
        return np.full(len(result), np.nanmean(known))
    result[left] = np.interp(np.flatnonzero(left), np.flatnonzero(~left), result[~left])
    return result


def _restepped(source: Timeline, known: Floats, like: Timeline) -> tuple[Timeline, Floats]:
    step = like.step_s
    first = seconds(source.start) - (seconds(source.start) - seconds(like.start)) % step
    count = source.count * source.step_s // step + 2
    timeline = Timeline(np.datetime64(first, "s"), step, count, like.timezone)
    means = Spans.of_steps(source, known).means(timeline)
    return timeline, np.full(count, np.nanmean(known)) if np.isnan(means).all() else means


def _by_day(source: Timeline, known: Floats, timezone: str) -> tuple[Ints, Floats]:
    """The days that have any value, and a row of steps for each."""
    day, slot = _day_and_slot(source, timezone)
    has = ~np.isnan(known)
    days, row = np.unique(day[has], return_inverse=True)
    table = np.full((len(days), -(-DAY_S // source.step_s)), np.nan)
    table[row, slot[has]] = known[has]
    return days, table


def _day_and_slot(timeline: Timeline, timezone: str) -> tuple[Ints, Ints]:
    day, time = np.divmod(to_wall(timeline.starts.astype(np.int64), timezone), DAY_S)
    return day, time // timeline.step_s


def _season(days: Ints) -> Ints:
    return day_of_year(days.astype("M8[D]").astype("M8[s]"))


def _unlikeness(day: np.integer, donors: Ints, donor_season: Ints) -> Floats:
    def apart(season: Ints) -> Ints:
        return np.abs((donor_season - season + 182) % 365 - 182)

    season = _season(np.array([day]))
    away = np.abs(donors - day)
    cost = np.minimum(apart(season), apart(2 * _SOLSTICE_DAY - season) + _MIRROR)
    weekend, donor_weekend = weekday_of(np.array(day)) >= 5, weekday_of(donors) >= 5
    weekday = _OTHER_WEEKDAY * (away % 7 > 0) + _OTHER_KIND * (donor_weekend != weekend)
    return cost + weekday + _OTHER_YEAR * (away > 182) + away * 1e-6
