"""A record of several years, year by year: each one's own best angles, and the spread of yield."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pvaim.core import progress
from pvaim.core.arrays import Floats
from pvaim.inputs.timeline import MEAN_YEAR_DAYS, Timeline
from pvaim.search.dome import best_orientation
from pvaim.search.problem import Group, group_power
from pvaim.studies.aim.results import Spread, Year
from pvaim.studies.layouts import Layouts
from pvaim.studies.scenario import Scenario, face_power, sizes_of

_SLACK = pd.Timedelta(days=1)  # a year may lack this much, as when a record is cut in UTC


def by_year(scenario: Scenario, found: Layouts) -> tuple[list[Year], Spread] | tuple[None, None]:
    problem, request = scenario.problem, scenario.request
    timeline = scenario.panels.weather.timeline
    if timeline.days < 728:
        return None, None
    panels = scenario.panels.on(timeline)
    horizons = scenario.own_horizons
    existing_kw = sizes_of(request.existing) @ face_power(panels, request.existing, horizons)
    new_kw: Floats
    if found.on_roofs:
        new_kw = sizes_of(found.on_roofs) @ face_power(panels, found.on_roofs, horizons)
    else:
        new_kw = group_power(panels, found.best.groups)
    limit_kw = request.ac_limit_kw or np.inf
    pv_kw = np.minimum(existing_kw + new_kw, limit_kw)
    years = []
    for number, (year, hours) in enumerate(_years(timeline)):
        progress.report("Aiming for each year", number * 365 / timeline.days)
        peak = best_orientation(panels, hours, problem.allowed, 10, scenario.cap_kw)
        own_kw = group_power(panels, [Group(peak.tilt, peak.azimuth, problem.kwp)])
        years.append(
            Year(
                year=year,
                tilt=peak.tilt,
                azimuth=peak.azimuth,
                best_pv_kwh=float(hours @ np.minimum(existing_kw + own_kw, limit_kw)),
                pv_kwh=float(hours @ pv_kw),
            )
        )
    if len(years) < 2:
        return None, None
    kwh = np.array([year.pv_kwh for year in years])
    return years, Spread(min_kwh=kwh.min(), max_kwh=kwh.max(), std_kwh=kwh.std(ddof=1))


def _years(timeline: Timeline) -> Iterator[tuple[int, Floats]]:
    """Each whole year's number and its steps' hours: calendar years, unless that loses one."""
    start, step = pd.Timestamp(timeline.start), pd.Timedelta(seconds=timeline.step_s)
    end = start + timeline.count * step
    new_year = pd.Timestamp((start - _SLACK).year + 1, 1, 1)
    whole = int((timeline.days + 2) // MEAN_YEAR_DAYS)
    first = new_year if new_year + pd.DateOffset(years=whole) <= end + _SLACK else start
    for number in range(whole):
        begins, ends = (first + pd.DateOffset(years=number + more) for more in (0, 1))
        hours = np.zeros(timeline.count)
        hours[max(0, (begins - start) // step) : (ends - start) // step] = timeline.step_h
        yield (begins + _SLACK).year, hours
