"""Picks the quickest goal that is exact for a connection."""

from dataclasses import replace
from typing import Literal

import numpy as np

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.goals.charge_first import ChargeFirstGoal, rule_is_best
from pvaim.goals.connection import Connection
from pvaim.goals.direct import DirectGoal
from pvaim.goals.foresight import ForesightGoal
from pvaim.goals.goal import Goal
from pvaim.goals.monthly import MonthlyGoal
from pvaim.goals.site import Site
from pvaim.inputs.tariff import Tariff

_CHARGE_FIRST = "The battery starts empty, stores each surplus and covers each deficit at once."
_FORESIGHT = (
    "The battery starts empty and is run with perfect foresight of sun, load and prices, "
    "so a real controller will save somewhat less."
)


def goal_for(
    name: Literal["self-consumption", "bill"], connection: Connection, notes: Notes
) -> Goal:
    if name == "self-consumption":
        return _self_consumption(Site(connection), connection.tariff, notes)
    if (tariff := connection.tariff) is None:
        raise InputError(
            "the goal bill needs prices", "Give --buy, --sell or --tariff.", option="goal"
        )
    if tariff.sells_all:
        return _all_sold(connection, tariff, notes)
    return _bill(Site(connection), tariff, notes)


def _self_consumption(site: Site, tariff: Tariff | None, notes: Notes) -> Goal:
    prices = site.prices(1.0, 0.0)
    curtail_by = site.prices(1.0, np.minimum(tariff.sell, 0)) if tariff else prices
    if not site.limits.battery_kw:
        return DirectGoal(site, prices, curtail_by)
    notes.assume(_CHARGE_FIRST)
    return ChargeFirstGoal(site, prices, bounded=True, curtail_by=curtail_by)


def _all_sold(connection: Connection, tariff: Tariff, notes: Notes) -> Goal:
    """Every kWh earns the export price, whether or not the load then takes it."""
    if (battery := connection.battery) and battery.grid_charging:
        notes.warn(
            "grid-charging-ignored",
            "The battery is behind the panels' own meter, so it is not charged from the grid.",
        )
        connection = replace(connection, battery=replace(battery, grid_charging=False))
    earning = Tariff.of_prices(connection.timeline, tariff.sell, tariff.sell)
    return _bill(Site(connection), earning, notes)


def _bill(site: Site, tariff: Tariff, notes: Notes) -> Goal:
    prices, monthly = site.prices(tariff.buy, tariff.sell), tariff.monthly
    if not site.limits.battery_kw:
        return MonthlyGoal(site, tariff, monthly) if monthly else DirectGoal(site, prices)
    if not monthly and rule_is_best(site.limits, tariff.buy, tariff.sell):
        notes.assume(_CHARGE_FIRST)
        return ChargeFirstGoal(site, prices, bounded=True)
    notes.assume(_FORESIGHT)
    storing_pays = site.load_kw.any() and (
        np.maximum(tariff.sell, 0).mean() < tariff.buy.mean() * site.limits.efficiency**2
    )
    by_rule = ChargeFirstGoal(site, prices, bounded=False) if storing_pays else None
    if not monthly:
        return ForesightGoal(site, prices, by_rule or DirectGoal(site, prices))
    from pvaim.goals.monthly_battery import MonthlyBatteryGoal

    return MonthlyBatteryGoal(site, tariff, monthly, None if len(monthly.peaks.month) else by_rule)
