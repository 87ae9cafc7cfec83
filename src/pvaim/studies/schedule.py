"""`schedule`: when to move the panels, to what, and whether that is worth the trouble."""

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.physics.days import YEAR_DAYS, Days
from pvaim.physics.panels import Panels
from pvaim.physics.trackers import MAX_ROTATION_DEG, one_axis_power, two_axis_power
from pvaim.requests.schedule import ScheduleRequest
from pvaim.search.allowed import Allowed
from pvaim.search.dome import best_orientation
from pvaim.search.noon_rules import rule_plan
from pvaim.search.seasons import Plan, Seasons, faces
from pvaim.studies.aim_results import Layout
from pvaim.studies.layouts import WORTH_HAVING
from pvaim.studies.result import Array, noted
from pvaim.studies.schedule_results import (
    Best,
    Period,
    Rung,
    Schedule,
    Trackers,
    Whereabouts,
    Year,
    Yield,
)
from pvaim.studies.site import note_period, read_site

_LADDER = (1, 2, 4, 12, 365)
_FEWEST_DAYS = 358  # a record may lack a week, as when its ends were trimmed


def schedule(request: ScheduleRequest) -> Schedule:
    notes = Notes()
    if not request.needs_weather:
        return _from_latitude(request, notes)
    panels = read_site(request, notes)
    _check_year(panels, notes)
    if request.kwp is None:
        notes.assume("Figures are for 1 kWp of panels (--kwp).")
    kwp, allowed = request.kwp or 1.0, Allowed(request.tilt, request.azimuth)
    fixed = best_orientation(panels, panels.timeline.hours, allowed, 5)
    if fixed.value <= 0:
        raise InputError("No light reaches the panels", "Check the weather, horizon and angles.")
    seasons = Seasons.of(Days.of_mean_year(panels), allowed, fixed)
    ladder = {count: seasons.best(count) for count in sorted({*_LADDER, request.periods})}
    fixed_kwh, (best_plan, best_kwh) = kwp * ladder[1][1], ladder[request.periods]
    plan = best_plan
    if request.method != "best":
        plan = rule_plan(request.method, panels.weather.site.latitude, request.periods, allowed)
    daily_kwh = kwp * _daily_kwh(plan, seasons.days)
    pv_kwh, best = float(daily_kwh.sum()), None
    if plan is not best_plan:
        best = Best(
            periods=_periods(best_plan, kwp * _daily_kwh(best_plan, seasons.days)),
            pv_kwh=kwp * best_kwh,
            loss_percent=-_percent_more(pv_kwh, kwp * best_kwh),
        )
    gain = _percent_more(pv_kwh, fixed_kwh)
    result = Schedule(
        site=Whereabouts.model_validate(panels.weather.site),
        period=panels.timeline.period,
        method=request.method,
        periods=_periods(plan, daily_kwh),
        totals=Yield(pv_kwh=pv_kwh),
        fixed=Layout(
            arrays=[Array(tilt=fixed.tilt, azimuth=fixed.azimuth, kwp=kwp)], value=fixed_kwh
        ),
        gain_percent=gain,
        best=best,
        by_periods=[
            Rung(periods=count, pv_kwh=kwp * kwh, gain_percent=_percent_more(kwp * kwh, fixed_kwh))
            for count, (_, kwh) in ladder.items()
        ],
        trackers=_trackers(panels, kwp, notes),
        verdict=_verdict(gain, request.periods),
        **noted(notes),
    )
    result._year = Year(plan, seasons, kwp)
    return result


def _from_latitude(request: ScheduleRequest, notes: Notes) -> Schedule:
    assert request.lat is not None and request.method != "best"
    allowed = Allowed(request.tilt, request.azimuth)
    plan = rule_plan(request.method, request.lat, request.periods, allowed)
    notes.assume("The rule follows the noon sun and knows nothing of clouds or shade.")
    result = Schedule(
        site=Whereabouts(latitude=request.lat),
        method=request.method,
        periods=_periods(plan),
        verdict="To see what the moves gain, give --lon or --weather too.",
        **noted(notes),
    )
    result._year = Year(plan)
    return result


def _check_year(panels: Panels, notes: Notes) -> None:
    days = panels.timeline.days
    if days < _FEWEST_DAYS:
        raise InputError(
            f"The weather covers {days:.3g} day{'s' * (round(days, 2) != 1)}, and a schedule "
            "needs a whole year",
            "Give a year of weather, or use --method noon with --lat alone.",
            option="weather",
        )
    note_period(panels.timeline, notes)


def _daily_kwh(plan: Plan, days: Days) -> Floats:
    tilts, column = np.unique(plan.daily_tilts, return_inverse=True)
    return days.energy(*faces(tilts, plan.azimuth))[np.arange(YEAR_DAYS), column]


def _periods(plan: Plan, daily_kwh: Floats | None = None) -> list[Period]:
    ends = np.append(plan.starts[1:], plan.starts[0] + YEAR_DAYS)
    twice = None if daily_kwh is None else np.tile(daily_kwh, 2)
    return [
        Period(
            start=str(np.datetime64(int(start), "D"))[5:],  # days from 1970, which has no leap day
            tilt=tilt,
            azimuth=azimuth,
            days=int(end - start),
            pv_kwh=None if twice is None else twice[start:end].sum(),
        )
        for start, end, tilt, azimuth in zip(
            plan.starts, ends, *faces(plan.tilts, plan.azimuth), strict=True
        )
    ]


def _trackers(panels: Panels, kwp: float, notes: Notes) -> Trackers:
    rows = ", backtracking; both stand in rows like the panels" if panels.model.gcr else ""
    notes.assume(
        f"Of the two trackers, the one with one axis turns {MAX_ROTATION_DEG:g}° each way about a "
        f"level north-south line{rows}."
    )
    hours = kwp * panels.timeline.hours
    return Trackers(
        one_axis_kwh=hours @ one_axis_power(panels), two_axis_kwh=hours @ two_axis_power(panels)
    )


def _percent_more(value: float, than: float) -> float:
    return round(100 * (value / than - 1), 9) + 0.0


def _verdict(gain_percent: float, periods: int) -> str:
    other = "the best fixed angle"
    if gain_percent >= 100 * WORTH_HAVING:
        return f"{periods} moves a year give {gain_percent:.1f} % more energy than {other}."
    if gain_percent <= -0.05:
        return f"This gives {-gain_percent:.1f} % less energy than {other}."
    if periods == 1:
        return "With one period the panels never move."
    amount = "No" if gain_percent < 0.05 else f"Only {gain_percent:.1f} %"
    return f"{amount} more energy than {other}: not worth the trouble."
