"""From a request's load, prices and battery to the grid connection that goals are built on."""

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.notes import Notes
from pvaim.goals.connection import Battery, Connection
from pvaim.inputs.load import Load, LoadOptions, read_load
from pvaim.inputs.load.calendar import repeated_through
from pvaim.inputs.prices import Prices, read_prices
from pvaim.inputs.tariff import Tariff, read_tariff
from pvaim.inputs.timeline import Timeline
from pvaim.inputs.weather import Weather
from pvaim.physics.overlay import shares_dates
from pvaim.requests.aim import AimRequest
from pvaim.requests.demand import LoadFlags, PriceFlags

_FINEST_STEP_S = 900


def load_at(
    weather: Weather,
    request: LoadFlags,
    date_order: str | None,
    notes: Notes,
    *,
    repeat: bool = False,
) -> Load:
    """`repeat` carries a meter's year on through every year of the weather."""
    load = read_load(
        request.load,
        LoadOptions.of(request, date_order),
        timezone=weather.site.timezone,
        latitude=weather.site.latitude,
        weather=weather.timeline,
        notes=notes,
    )
    if repeat:
        load = repeated_through(load, weather.timeline, notes)
    _note_overlay(weather, load.timeline, "load", notes)
    return load


def given_prices(
    request: PriceFlags, date_order: str | None, timezone: str | None, notes: Notes
) -> tuple[Prices | None, Prices | None]:
    """What --buy and --sell give."""
    buy, sell = (
        None
        if (spec := getattr(request, side)) is None
        else read_prices(spec, side, request, date_order=date_order, timezone=timezone, notes=notes)
        for side in ("buy", "sell")
    )
    return buy, sell


def read_connection(request: AimRequest, weather: Weather, notes: Notes) -> Connection:
    buy, sell = given_prices(request, request.date_order, weather.site.timezone, notes)
    if request.load is None:
        timeline = _plant_timeline(weather, sell, notes)
        load_kw: Floats = np.zeros(timeline.count)
    else:
        load = load_at(weather, request, request.date_order, notes)
        timeline, load_kw = load.timeline, load.kw
    return Connection(
        timeline,
        load_kw,
        _tariff(request, buy, sell, timeline, notes),
        _battery(request, notes),
        request.ac_limit_kw,
        request.export_limit_kw,
    )


def _plant_timeline(weather: Weather, sell: Prices | None, notes: Notes) -> Timeline:
    """Without a load: the calendar of a year or more of dated prices, or else the weather's."""
    own, priced = weather.timeline, sell and sell.timeline
    if priced and priced.period == own.period == "year":
        _note_overlay(weather, priced, "prices", notes)
        return priced
    step_s = max(_FINEST_STEP_S, min(own.step_s, priced.step_s if priced else own.step_s))
    return Timeline(own.start, step_s, max(1, own.count * own.step_s // step_s), own.timezone)


def _note_overlay(weather: Weather, timeline: Timeline, what: str, notes: Notes) -> None:
    if timeline.start != weather.timeline.start and not shares_dates(weather, timeline):
        notes.assume(f"The weather is laid onto the calendar of the {what} by date.")


def _tariff(
    request: AimRequest, buy: Prices | None, sell: Prices | None, timeline: Timeline, notes: Notes
) -> Tariff | None:
    earned = None if sell is None else sell.on(timeline, notes)
    if request.tariff is not None:
        return read_tariff(request.tariff, notes).on(timeline, notes, earned)
    if buy is None:
        return None if earned is None else Tariff.of_prices(timeline, earned, earned)
    if earned is None:
        notes.assume("Exports earn nothing (--sell).")
        earned = np.zeros(timeline.count)
    return Tariff.of_prices(timeline, buy.on(timeline, notes), earned)


def _battery(request: AimRequest, notes: Notes) -> Battery | None:
    if not request.battery_kwh:
        return None
    power_kw = request.battery_kw or request.battery_kwh / 2
    source = "PV and the grid" if request.grid_charging else "PV only (--grid-charging)"
    notes.assume(
        f"The battery holds {request.battery_kwh:g} kWh, moves {power_kw:g} kW, returns "
        f"{request.battery_round_trip * 100:g} % and charges from {source}."
    )
    return Battery(request.battery_kwh, power_kw, request.battery_round_trip, request.grid_charging)
