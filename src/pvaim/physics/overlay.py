"""Lays weather onto another calendar by date, as a matrix that keeps each step's energy."""

import numpy as np
from scipy import sparse

from pvaim.core.arrays import Floats, Ints, Times
from pvaim.core.errors import InputError
from pvaim.inputs.timeline import DAY_S, LEAP_DAY, Timeline, day_of_year
from pvaim.inputs.weather import Weather

_LOW_SUN = 0.02  # keeps some of a twilight hour's light in each of its parts


def shares_dates(weather: Weather, timeline: Timeline) -> bool:
    """Whether the weather is a record of the very days of `timeline`, give or take its ends."""
    lead_s = int((timeline.start - weather.timeline.start).astype("m8[s]").astype(np.int64))
    slack_s = DAY_S if weather.timeline.period == "year" else 3600
    tail_s = (weather.timeline.days - timeline.days) * DAY_S - lead_s
    return min(lead_s, tail_s) >= -slack_s and not (weather.typical and slack_s == DAY_S)


def overlay(weather: Weather, timeline: Timeline, *, sunlit: bool = True) -> sparse.csr_array:
    """`overlay @ series` is a weather series' mean in each step of `timeline`.

    With `sunlit`, a long weather step is shared among shorter ones by the height of the sun.
    """
    own = weather.timeline
    start_s = (_matching(weather, timeline) - own.start).astype("m8[s]").astype(np.int64)
    start_s -= round(weather.instant_s) if sunlit else 0
    reach = np.arange(-(-timeline.step_s // own.step_s) + 1)
    source = (start_s // own.step_s)[:, None] + reach
    begin_s = np.maximum(start_s[:, None] - source * own.step_s, 0)
    end_s = np.minimum(start_s[:, None] + timeline.step_s - source * own.step_s, own.step_s)
    target, part = np.nonzero(end_s > begin_s)
    begin_s, end_s, source = begin_s[target, part], end_s[target, part], source[target, part]
    # Past either end, the same time of day comes from the record's other end.
    whole_days = own.count - own.count % max(1, DAY_S // own.step_s) or own.count
    source = np.where((source < 0) | (source >= own.count), source % whole_days, source)
    share = (end_s - begin_s) / timeline.step_s
    if sunlit and (end_s - begin_s < own.step_s).any():
        share *= _brightness(weather, source, begin_s, end_s)
    return sparse.csr_array((share, (target, source)), shape=(timeline.count, own.count))


def _matching(weather: Weather, timeline: Timeline) -> Times:
    """For each step's start, the weather's time that stands for it."""
    if shares_dates(weather, timeline):
        return timeline.starts
    own = weather.timeline
    end = own.start + np.timedelta64(own.count * own.step_s, "s")
    year = np.timedelta64(1, "Y")
    years = np.arange(own.start.astype("M8[Y]"), end.astype("M8[Y]") + year, year)
    day = day_of_year(timeline.starts)
    time = timeline.starts - timeline.starts.astype("M8[D]")
    leap = (years + year).astype("M8[D]") - years.astype("M8[D]") == np.timedelta64(366, "D")
    into_year = day[:, None] + (leap & (day[:, None] >= LEAP_DAY))
    days = years.astype("M8[D]") + into_year.astype("m8[D]")
    times = days.astype("M8[s]") + time[:, None]
    outside_s = np.maximum(np.maximum(own.start - times, times - end).astype(np.int64) + 1, 0)
    if outside_s.min(axis=1).max() > (DAY_S if own.period == "year" else 3600):
        raise InputError(
            "The weather does not cover the days of the load",
            "Give a whole year of weather, or a record of the same days.",
            option="weather",
        )
    # Of several years, take the same date where the record has it, else the nearest year.
    distance_s = np.abs((times - timeline.starts[:, None]).astype(np.int64))
    return times[np.arange(len(times)), (outside_s * 10**11 + distance_s).argmin(axis=1)]


def _brightness(weather: Weather, source: Ints, begin_s: Ints, end_s: Ints) -> Floats:
    """A part's light over its whole step's. The root lies between a flat and a sun-facing panel."""
    step_s, latitude = weather.timeline.step_s, weather.site.latitude
    first, last = (
        np.sqrt(np.maximum(weather.sun.later(side * step_s / 2, latitude).up, 0)) + _LOW_SUN
        for side in (-1, 1)
    )
    slope = 2 * (last - first) / (last + first)  # a straight line, so the parts add up exactly
    return 1 + slope[source] * ((begin_s + end_s) / (2 * step_s) - 0.5)
