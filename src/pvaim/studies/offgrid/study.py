"""`offgrid`: four ways to tilt panels with no grid, and the cheapest system for a load."""

from typing import Any

import numpy as np

from pvaim.core import progress
from pvaim.core.angles import compass, toward_equator
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.timeline import YEAR_DAYS
from pvaim.inputs.weather.blank_days import warn_of_blank_days
from pvaim.physics.days import Days
from pvaim.physics.panels import Panels
from pvaim.requests.offgrid import OffgridRequest
from pvaim.search.allowed import Allowed
from pvaim.search.offgrid import standalone
from pvaim.search.offgrid.standalone import Name
from pvaim.studies.offgrid.results import (
    BreakEven,
    Costs,
    FourSystems,
    Latitude,
    Offgrid,
    System,
    Winner,
)
from pvaim.studies.result import Place, noted
from pvaim.studies.site import note_period, read_site


def offgrid(request: OffgridRequest) -> Offgrid:
    notes, four, run = Notes(), None, None
    fields: dict[str, Any] = {}
    if request.needs_weather:
        panels = read_site(request, notes)
        four = _four_systems(panels, request)
        if request.load is not None:
            from pvaim.studies.offgrid.sizing import sized_for_load

            fields["sized"], run = sized_for_load(panels, request, notes)
            panels = run.panels
        else:
            _check_light(four)
        note_period(panels.timeline, notes)
        warn_of_blank_days(panels.weather, notes)
        _warn_of_dark_days(four, notes)
        fields |= {"site": Place.of(panels.weather.site), "period": panels.timeline.period}
        fields |= _compared(four, request)
    if request.latitudes:
        fields["by_latitude"] = _by_latitude(request, Notes() if four else notes)
    costs = _costs(request, notes)
    result = Offgrid(kwp=request.kwp or 1.0, costs=costs, **fields, **noted(notes))
    result._four, result._sized = four, run
    return result


def _four_systems(panels: Panels, request: OffgridRequest) -> FourSystems:
    if panels.timeline.days < 1:
        raise InputError(
            f"The weather covers {panels.timeline.days * 24:.3g} hours, less than one day",
            "Give a year of weather or more, so that it holds the dark season.",
            option="weather",
        )
    allowed, days = Allowed(request.tilt, request.azimuth), Days.of_record(panels)
    tilts, _ = allowed.axes(1, 360)
    _, azimuth = allowed.rounded(0, toward_equator(panels.weather.site.latitude))
    systems = standalone.four_systems(tilts, days.energy(tilts, azimuth))
    return FourSystems(panels, days.dates, systems, azimuth, request.kwp or 1.0)


def _check_light(four: FourSystems) -> None:
    if not four.systems["most_energy_stored"].carries:
        raise InputError(
            f"This site cannot be served: next to no light reaches panels that face "
            f"{four.azimuth:g}° ({compass(four.azimuth)})",
            "Check the weather, --horizon, --tilt and --azimuth.",
        )


def _compared(four: FourSystems, request: OffgridRequest) -> dict[str, Any]:
    systems, prices = four.systems, (request.pv_cost, request.battery_cost)
    return {
        "systems": {name: _system(name, four, request) for name in systems},
        "break_even": [_break_even(systems, *pair, prices) for pair in standalone.PAIRS],
        "cheapest": standalone.cheapest(systems, *prices),
        "cheapest_by_price_ratio": [
            Winner(from_price_ratio=ratio, system=name)
            for ratio, name in standalone.cheapest_by_ratio(systems)
        ],
    }


def _system(name: Name, four: FourSystems, request: OffgridRequest) -> System:
    system = four.systems[name]
    cost = system.cost_per_load(request.pv_cost, request.battery_cost)
    return System(
        tilt=system.tilt,
        azimuth=four.azimuth,
        rule_tilt=standalone.rule_tilt(name, four.panels.weather.site.latitude),
        baseload_kwh_per_day=four.kwp * system.baseload_kwh,
        storage_kwh=four.kwp * system.storage_kwh,
        curtailed_kwh_per_day=four.kwp * system.curtailed_kwh,
        lcoe=cost / (YEAR_DAYS * request.lifetime_years) if system.carries else None,
    )


def _break_even(
    systems: standalone.Systems, name: Name, against: Name, prices: tuple[float, float]
) -> BreakEven:
    ratio, below = standalone.break_even(systems[name], systems[against])
    own, other = (systems[n].cost_per_load(*prices) for n in (name, against))
    return BreakEven(
        system=name,
        against=against,
        price_ratio=ratio,
        wins="below" if below else "above",
        cheaper=None if own == other else name if own < other else against,
    )


def _by_latitude(request: OffgridRequest, notes: Notes) -> list[Latitude]:
    assert request.latitudes
    sky: dict[str, Any] = {"lon": request.lon or 0.0, "tz": request.tz or "UTC"}
    if not request.clear_sky:
        sky |= {"clear_sky": "textbook"} | ({} if request.given("module") else {"module": "ideal"})
        notes.assume("The table is for the textbook sky (--clear-sky, --module).")
    elif request.clear_sky == "ineichen" and request.lon is None:
        notes.assume("The air's haze and the ground's height are those along longitude 0 (--lon).")
    rows = []
    for done, latitude in enumerate(request.latitudes):
        progress.report("Comparing latitudes", done / len(request.latitudes))
        panels = read_site(request.model_copy(update={**sky, "lat": latitude}), notes)
        rows.append(
            Latitude(latitude=latitude, **_compared(_four_systems(panels, request), request))
        )
    if dark := [abs(row.latitude) for row in rows if row.systems["best_worst_day"].lcoe is None]:
        notes.warn(
            "dark-days",
            f"From latitude {min(dark):g}° some days have next to no light, so the two systems "
            "without storage carry nothing.",
        )
    return rows


def _warn_of_dark_days(four: FourSystems, notes: Notes) -> None:
    if not four.systems["best_worst_day"].carries:
        daily = four.systems["most_energy"].daily_kwh
        dark = max(1, np.count_nonzero(daily < standalone.NOTHING_KWH))
        notes.warn(
            "dark-days",
            f"The panels get next to no light on {dark} of the {len(daily):,} days, so the two "
            "systems without storage carry nothing.",
        )


def _costs(request: OffgridRequest, notes: Notes) -> Costs:
    notes.assume(
        "The four systems balance whole days without loss: their storage is for dull days and "
        "seasons, and the battery for each night is not counted"
        + (" (--load counts it)." if request.load is None else ".")
    )
    notes.assume(
        f"Panels cost {request.pv_cost:,.10g} per kWp (--pv-cost) and storage "
        f"{request.battery_cost:,.10g} per kWh (--battery-cost); both last "
        f"{request.lifetime_years:g} years (--lifetime-years), without interest or upkeep."
    )
    return Costs(
        pv_cost=request.pv_cost,
        battery_cost=request.battery_cost,
        price_ratio=request.battery_cost / request.pv_cost,
        lifetime_years=request.lifetime_years,
    )
