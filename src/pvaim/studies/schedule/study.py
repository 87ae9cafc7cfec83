"""`schedule`: when to move the panels, to what, and whether that is worth the trouble."""

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.timeline import YEAR_DAYS
from pvaim.physics.days import Days
from pvaim.physics.panels import Panels
from pvaim.physics.trackers import MAX_ROTATION_DEG, one_axis_power, two_axis_power
from pvaim.requests.schedule import ScheduleRequest
from pvaim.search.allowed import Allowed
from pvaim.search.dome import best_orientation
from pvaim.search.schedule.noon_rules import rule_plan
from pvaim.search.schedule.seasons import Plan, Seasons, faces
from pvaim.studies.aim.results import Layout
from pvaim.studies.layouts import WORTH_HAVING
from pvaim.studies.result import Array, noted
from pvaim.studies.schedule.results import (
    Best,
    Period,
    Rung,
    Schedule,
    Trackers,
    Whereabouts,
    Year,
    Yield,
)
from pvaim.studies.site import length_in_words, note_period, note_size, read_site

_LADDER = (1, 2, 4, 12, 365)
_FEWEST_DAYS = 358  # a record may lack a week, as when its ends were trimmed
_SPELL_DAYS = 14  # a period shorter than this can be one spell of weather


def schedule(request: ScheduleRequest) -> Schedule:
    notes = Notes()
    if not request.needs_weather:
        return _from_latitude(request, notes)
    seasons = _seasons(request, notes)
    days, kwp = seasons.days, request.kwp or 1.0
    site = days.panels.weather.site
    plans = {count: seasons.best(count) for count in sorted({*_LADDER, request.periods})}
    (always,) = _periods(seasons.fixed)
    array = Array(tilt=always.tilt, azimuth=always.azimuth, kwp=kwp)
    fixed = Layout(arrays=[array], value=kwp * plans[1][1])
    ladder = [
        Rung(periods=count, pv_kwh=kwp * kwh, gain_percent=_percent_more(kwp * kwh, fixed.value))
        for count, (_, kwh) in plans.items()
    ]
    plan = best = plans[request.periods][0]
    if request.method != "best":
        plan = rule_plan(request.method, site.latitude, request.periods, _allowed(request))
    daily_kwh = kwp * _daily_kwh(plan, days)
    gain = _percent_more(daily_kwh.sum(), fixed.value)
    _note_plan(plan, request, notes)
    result = Schedule(
        site=Whereabouts.model_validate(site),
        period=days.panels.timeline.period,
        method=request.method,
        periods=_periods(plan, daily_kwh),
        totals=Yield(pv_kwh=daily_kwh.sum()),
        fixed=fixed,
        gain_percent=gain,
        best=None
        if plan is best
        else _against(best, kwp * _daily_kwh(best, days), daily_kwh.sum()),
        by_periods=ladder,
        trackers=_trackers(days, kwp, notes),
        verdict=_verdict(gain, request.periods, ladder[1].gain_percent),
        **noted(notes),
    )
    result._year = Year(plan, seasons, kwp)
    return result


def _allowed(request: ScheduleRequest) -> Allowed:
    return Allowed(request.tilt, request.azimuth)


def _seasons(request: ScheduleRequest, notes: Notes) -> Seasons:
    panels = read_site(request, notes)
    _check_year(panels, notes)
    note_size(request.kwp, notes, matters=bool(request.ac_limit_kw))
    cap_kw = request.ac_limit_kw and request.ac_limit_kw / (request.kwp or 1)
    fixed = best_orientation(panels, panels.timeline.hours, _allowed(request), cap_kw=cap_kw)
    if fixed.value <= 0:
        raise InputError("No light reaches the panels", "Check the weather, horizon and angles.")
    if not request.clear_sky:
        notes.assume(
            "The best dates and tilts know this weather's cloudy days in advance, which flatters "
            "frequent moves."
        )
    return Seasons.of(Days.of_mean_year(panels, cap_kw), _allowed(request), fixed)


def _note_plan(plan: Plan, request: ScheduleRequest, notes: Notes) -> None:
    if plan.tilts.min() < 0 < plan.tilts.max():
        notes.assume("The rack can tip past flat and face the other way (--azimuth).")
    if request.periods > 1 and not request.tilt.width:
        notes.warn(
            "one-tilt",
            f"--tilt allows only {request.tilt.low:g}°. Give the range that the rack can be set "
            f"to, such as 15:60.",
        )
    zigzags = plan.reversals > 2 and plan.lengths.min() < _SPELL_DAYS
    if zigzags and not request.clear_sky:
        notes.warn(
            "follows-clouds",
            "Some short periods follow spells of weather that will not return on the same dates. "
            "Ask for fewer --periods, or give several years of weather.",
        )


def _against(best: Plan, daily_kwh: Floats, rule_kwh: float) -> Best:
    # A rule has tenths of a degree and the search whole ones, so the rule can win by a hair.
    loss = max(0.0, -_percent_more(rule_kwh, daily_kwh.sum()))
    return Best(periods=_periods(best, daily_kwh), pv_kwh=daily_kwh.sum(), loss_percent=loss)


def _from_latitude(request: ScheduleRequest, notes: Notes) -> Schedule:
    assert request.lat is not None and request.method != "best"
    plan = rule_plan(request.method, request.lat, request.periods, _allowed(request))
    _note_plan(plan, request, notes)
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
    if panels.timeline.days < _FEWEST_DAYS:
        raise InputError(
            f"The weather covers {length_in_words(panels.timeline)}, and a schedule "
            "needs a whole year",
            "Give a year of weather, or use --method noon with --lat alone.",
            option="weather",
        )
    note_period(panels.timeline, notes)


def _daily_kwh(plan: Plan, days: Days) -> Floats:
    tilts, column = np.unique(plan.daily_tilts, return_inverse=True)
    return days.energy(*faces(tilts, plan.azimuth))[np.arange(YEAR_DAYS), column]


def _periods(plan: Plan, daily_kwh: Floats | None = None) -> list[Period]:
    twice = None if daily_kwh is None else np.tile(daily_kwh, 2)
    return [
        Period(
            start=str(np.datetime64(int(start), "D"))[5:],  # days from 1970, which has no leap day
            tilt=tilt,
            azimuth=azimuth,
            days=int(length),
            pv_kwh=None if twice is None else twice[start : start + length].sum(),
        )
        for start, length, tilt, azimuth in zip(
            plan.starts, plan.lengths, *faces(plan.tilts, plan.azimuth), strict=True
        )
    ]


def _trackers(days: Days, kwp: float, notes: Notes) -> Trackers:
    panels = days.panels
    rows = ", backtracking; both trackers stand in rows like the panels" if panels.model.gcr else ""
    notes.assume(
        f"The one-axis tracker turns {MAX_ROTATION_DEG:g}° each way about a level north-south "
        f"line{rows}."
    )
    one, two = (
        kwp * days.hours @ days.capped(power(panels)) for power in (one_axis_power, two_axis_power)
    )
    return Trackers(one_axis_kwh=one, two_axis_kwh=two)


def _percent_more(value: float, than: float) -> float:
    return round(100 * (value / than - 1), 9) + 0.0


def _verdict(gain_percent: float, periods: int, gain_of_two_percent: float) -> str:
    other = "the best fixed angle"
    if gain_percent >= 100 * WORTH_HAVING:
        said = f"Worth having: {gain_percent:.1f} % more energy than {other}"
        if periods > 2 and gain_percent - gain_of_two_percent < 100 * WORTH_HAVING:
            return f"{said}; the best two moves give {gain_of_two_percent:.1f} %."
        return f"{said}."
    if gain_percent <= -0.05:
        return f"That gives {-gain_percent:.1f} % less energy than {other}."
    if periods == 1:
        return "With one period the panels never move."
    amount = "No" if gain_percent < 0.05 else f"Only {gain_percent:.1f} %"
    return f"{amount} more energy than {other}: not worth the trouble."
