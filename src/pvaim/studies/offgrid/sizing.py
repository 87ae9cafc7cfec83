"""`offgrid --load`: the cheapest panels, orientations and battery that carry the load."""

import calendar
import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pvaim.core.angles import toward_equator
from pvaim.core.errors import InputError, flag
from pvaim.core.limits import MAX_GROUPS
from pvaim.core.notes import Notes
from pvaim.inputs.load import Load
from pvaim.inputs.timeline import YEAR_DAYS, Timeline
from pvaim.physics.panels import Panels
from pvaim.requests.offgrid import OffgridRequest
from pvaim.search.allowed import Allowed
from pvaim.search.offgrid.island import Island, Run
from pvaim.search.offgrid.sizing import Facing, Sizer, Sizes, Terms
from pvaim.search.offgrid.sizing_angles import cheapest_mix, ladder
from pvaim.search.problem import Group, group_power
from pvaim.studies.demand import load_at
from pvaim.studies.layouts import WORTH_HAVING
from pvaim.studies.offgrid.results import Rule, Rung, Sized, SizedRun, Spell
from pvaim.studies.result import Array

_WINTER_TILT_DEG = 15  # added to the latitude by the usual rule for stand-alone systems
_SEASONAL_DAYS = 14  # a battery for more days than this stores from season to season
_DIGITS = 4  # of a size, rounded up
_LIMITS = ("max_kwp", "max_battery_kwh", "battery_kw")


def sized_for_load(panels: Panels, request: OffgridRequest, notes: Notes) -> tuple[Sized, SizedRun]:
    load = _load(panels, request, notes)
    island = Island(load.kw, load.timeline.step_h, request.battery_round_trip, request.battery_kw)
    sizer = Sizer(panels.on(load.timeline), island, _terms(request, island))
    rungs, floor = _rungs(sizer, request)
    kits = {count: _kit(sizes, sizer) for count, sizes in enumerate(rungs, 1) if sizes.serves}
    rule = _rule_kit(sizer)
    if rule and _allows_rule(request, sizer):  # where sizes were rounded up, it may just win
        kits = {count: min(kit, rule, key=lambda k: k["cost"]) for count, kit in kits.items()}
    best = kits[len(rungs)]
    groups = [Group(array.tilt, array.azimuth, array.kwp) for array in best["arrays"]]
    run = island.run(group_power(sizer.panels, groups), best["battery_kwh"])
    sized = Sized(
        **best,
        **_energies(run, load.timeline, best["cost"], request.lifetime_years),
        cost_floor=min(floor * request.pv_cost, best["cost"]) if request.battery_cost else None,
        worst_spell=_worst_spell(run, load.timeline),
        rule_of_thumb=_against(rule, best["cost"]) if rule else None,
        by_groups=[Rung(groups=count, **kit) for count, kit in kits.items()],
    )
    _note(sized, sizer.panels, request, notes)
    return sized, SizedRun(sizer.panels, run)


def _load(panels: Panels, request: OffgridRequest, notes: Notes) -> Load:
    load = load_at(panels.weather, request, request.date_order, notes, repeat=True)
    if not load.kw.mean() > 1e-9:
        raise InputError(
            "The load is zero throughout, so there is nothing to size",
            "Check --load and its column, or leave it out.",
            option="load",
        )
    return load


def _terms(request: OffgridRequest, island: Island) -> Terms:
    return Terms(
        request.pv_cost,
        request.battery_cost,
        request.unmet_percent / 100 * island.load_kwh,
        request.max_kwp or np.inf,
        np.inf if request.max_battery_kwh is None else request.max_battery_kwh,
    )


def _rungs(sizer: Sizer, request: OffgridRequest) -> tuple[list[Sizes], float]:
    """The cheapest system of one group, of two, and so on to the answer; and the cost's floor."""
    allowed = Allowed(request.tilt, request.azimuth)
    mix, floor = cheapest_mix(sizer, allowed)
    if not mix.serves:
        raise _unserved(mix, sizer, request.given(*_LIMITS))
    most, enough = (
        (MAX_GROUPS, WORTH_HAVING) if request.groups == "auto" else (request.groups, 1e-3)
    )
    rungs = []
    for sizes in ladder(sizer, allowed, mix, [_winter_facing(sizer)]):
        rungs.append(sizes)
        if len(rungs) == most or (sizes.serves and sizes.score <= floor * (1 + enough)):
            break
    if not rungs[-1].serves:
        raise _unserved(rungs[-1], sizer, request.given(*_LIMITS, "groups"))
    return rungs, floor


def _unserved(sizes: Sizes, sizer: Sizer, limits: list[str]) -> InputError:
    percent = _rounded_up(100 * sizes.unmet_kwh / sizer.island.load_kwh, 2)
    if (not sizes.used and sizer.terms.max_battery_kwh) or (percent >= 100 and not limits):
        return InputError(
            "This site cannot be served: next to no light reaches the panels",
            "Check the weather, --horizon, --tilt and --azimuth.",
        )
    run = sizer.island.run(group_power(sizer.panels, sizes.used), sizes.battery_kwh)
    by_month = np.bincount(sizer.panels.timeline.month, run.unmet_kw)
    month = calendar.month_name[int(by_month.argmax())]
    remedies = [f"raise {flag(limit)}" for limit in limits]
    if percent < 100:
        remedies.append(f"give --unmet-percent {percent:g} and cover that with a generator")
    return InputError(
        f"This load cannot be served here: the best system allowed leaves {min(percent, 100):g} % "
        f"of it unmet, most in {month}",
        ", or ".join(remedies).capitalize() + ".",
        option=limits[0] if limits else "load",
    )


def _winter_facing(sizer: Sizer) -> Facing:
    latitude = sizer.panels.weather.site.latitude
    return min(round(abs(latitude) + _WINTER_TILT_DEG, 1), 90.0), toward_equator(latitude)


def _allows_rule(request: OffgridRequest, sizer: Sizer) -> bool:
    facing = _winter_facing(sizer)
    return Allowed(request.tilt, request.azimuth).rounded(*facing) == facing


def _rule_kit(sizer: Sizer) -> dict[str, Any] | None:
    sizes = sizer.cheapest([_winter_facing(sizer)])
    return _kit(sizes, sizer) if sizes.serves else None


def _against(rule: dict[str, Any], best_cost: float) -> Rule:
    extra = rule["cost"] - best_cost
    return Rule(**rule, extra_cost=extra, extra_percent=100 * extra / best_cost)


def _kit(sizes: Sizes, sizer: Sizer) -> dict[str, Any]:
    """The sizes as they are reported: rounded up, where the limits leave room for that."""
    terms, groups = sizer.terms, sorted(sizes.used, key=lambda group: -group.kwp)
    rounded = [replace(group, kwp=_rounded_up(group.kwp)) for group in groups]
    if sum(group.kwp for group in rounded) <= terms.max_kwp:
        groups = rounded
    elif len(groups) == 1:
        groups = [replace(groups[0], kwp=terms.max_kwp)]
    battery_kwh = min(_rounded_up(sizes.battery_kwh), terms.max_battery_kwh)
    return {
        "arrays": [Array.model_validate(group) for group in groups],
        "battery_kwh": battery_kwh,
        "battery_kw": sizer.island.power_kw(battery_kwh) if battery_kwh else 0.0,
        "cost": terms.pv_cost * sum(g.kwp for g in groups) + terms.battery_cost * battery_kwh,
    }


def _rounded_up(size: float, digits: int = _DIGITS) -> float:
    if not size:
        return 0.0
    decimals = digits - 1 - math.floor(math.log10(size))
    return round(math.ceil(size * (1 + 1e-6) * 10**decimals) / 10**decimals, decimals)


def _energies(run: Run, timeline: Timeline, cost: float, years: float) -> dict[str, float]:
    hours = 24 * (YEAR_DAYS if timeline.period == "year" else timeline.days)
    load_kw, unmet_kw = run.island.load_kw.mean(), run.unmet_kw.mean()
    return {
        "unmet_kwh": unmet_kw * hours,
        "unmet_percent": 100 * unmet_kw / load_kw,
        "load_kwh": load_kw * hours,
        "pv_kwh": run.pv_kw.mean() * hours,
        "curtailed_kwh": run.curtailed_kw.mean() * hours,
        "battery_days": run.battery_kwh / (24 * load_kw),
        "lcoe": cost / ((load_kw - unmet_kw) * 24 * YEAR_DAYS * years),
    }


def _worst_spell(run: Run, timeline: Timeline) -> Spell:
    first, count = run.worst_spell()
    steps = (first + np.arange(count)) % timeline.count
    end = timeline.local[steps[-1]] + pd.Timedelta(seconds=timeline.step_s)
    return Spell(
        start=timeline.local[first].isoformat(),
        end=end.isoformat(),
        days=count * timeline.step_h / 24,
        pv_kwh=run.pv_kw[steps].sum() * timeline.step_h,
        load_kwh=run.island.load_kw[steps].sum() * timeline.step_h,
        unmet_kwh=run.unmet_kw[steps].sum() * timeline.step_h,
    )


def _note(sized: Sized, panels: Panels, request: OffgridRequest, notes: Notes) -> None:
    power = f"{request.battery_kw:g} kW" if request.battery_kw else "half its size in an hour"
    notes.assume(
        f"The battery moves {power} (--battery-kw) and returns "
        f"{request.battery_round_trip * 100:g} %. Its size is the usable one, and it ends the "
        "record as full as it began."
    )
    if sized.battery_days > _SEASONAL_DAYS:
        notes.warn(
            "seasonal-battery",
            f"Sun alone cannot serve this load with a usual battery: this one holds "
            f"{sized.battery_days:.0f} days of it, and its self-discharge is not counted. Consider "
            "a generator for the dark season (--unmet-percent).",
        )
    if request.clear_sky:
        notes.warn(
            "sized-without-clouds",
            "This system is sized for a year without clouds, and would fail in a dull spell. "
            "Size a real one on --weather FILE, or on --lat and --lon alone.",
        )
    elif YEAR_DAYS <= panels.weather.timeline.days < 2 * YEAR_DAYS:
        notes.assume(
            "The sizes have no reserve for a darker year; weather of several years gives one."
        )
