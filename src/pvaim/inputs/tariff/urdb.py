"""A rate from OpenEI's Utility Rate Database, as its API or its database dump gives it."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from pvaim.core.arrays import Ints
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.tariff.rules import (
    MAX_AMOUNT,
    MAX_PERIODS,
    MAX_TIERS,
    Demand,
    Rate,
    TariffRules,
    Tier,
)
from pvaim.inputs.tariff.schedule import HourTable
from pvaim.inputs.tariff.tariff import Metering

_DAYS_PER_MONTH = 365 / 12
_METERING: dict[str, Metering] = {
    "net metering": "net-metering",
    "net billing instantaneous": "net-billing",
    "net billing hourly": "net-billing",
    "buy all sell all": "buy-all-sell-all",
}
_NOT_BILLED = {
    "coincidentratestructure": "a charge at the time of the utility's own peak",
    "demandratchetpercentage": "a demand ratchet",
    "lookbackpercent": "a demand ratchet",
}
_LEFT_OUT = {"demandreactivepowercharge": "the charge for reactive power"}
_MARKS = {"items", "label", "eiaid", "utility", "energyratestructure", "flatdemandstructure"}
_AGAIN = "Download the rate again, or write it as a TOML tariff."


def recognises(content: Any) -> bool:
    if not isinstance(content, Mapping):
        return True
    keys = {_api_name(key) for key in content}
    return bool(keys & _MARKS) and not keys & {"buy", "period"}


def rules_of(content: Any, name: str, notes: Notes) -> TariffRules:
    try:
        rate = _only_rate(content)
        _check_extras(rate, notes)
        return _with_fuel_adjustments(_rules(rate, name), rate, notes)
    except InputError as error:
        error.file = name
        raise


def _api_name(key: Any) -> str:
    """The dump writes energyRateStrux and flatDemandUnits for the API's names."""
    name = re.sub("strux$", "structure", re.sub("sched$", "schedule", str(key).strip().lower()))
    return re.sub("(?<=demandunit)s$|(?<=rateunit)s$", "", name)


def _only_rate(content: Any) -> dict[str, Any]:
    rates = content.get("items", [content]) if isinstance(content, Mapping) else content
    if not isinstance(rates, list) or not rates or not isinstance(rates[0], Mapping):
        raise InputError("holds no URDB rate", _AGAIN)
    if len(rates) > 1:
        raise InputError(
            f"holds {len(rates)} URDB rates", "Download only yours, with getpage=ITS_LABEL."
        )
    return {_api_name(key): value for key, value in rates[0].items() if value not in (None, "", [])}


def _rules(rate: dict[str, Any], name: str) -> TariffRules:
    if "energyratestructure" not in rate:
        raise InputError(
            "has no energyratestructure", "Download the rate with detail=full, or choose another."
        )
    buy = _rates(rate, "energyratestructure")
    sell = _rates(rate, "energyratestructure", selling=True)
    metering = _METERING.get(str(rate.get("dgrules", "net metering")).strip().lower())
    if metering is None:
        raise _cannot_bill(f"dgrules {quoted(rate['dgrules'])}")
    if metering == "buy-all-sell-all" and any(len({t.price for t in one}) > 1 for one in sell):
        raise _cannot_bill("Buy All Sell All with a sell price that changes by tier")
    fixed = _charge(rate, "fixedchargefirstmeter", "fixedchargeunits")
    least = _charge(rate, "mincharge", "minchargeunits")
    monthly_fixed = fixed.get("month", _number(rate, "fixedmonthlycharge"))  # in versions before 7
    monthly_least = least.get("month", _number(rate, "minmonthlycharge"))
    return TariffRules(
        name,
        _hour_table(rate, "energy", len(buy)),
        buy,
        sell,
        metering=metering,
        demand=_demand(rate),
        fixed_per_month=monthly_fixed + fixed.get("year", 0) / 12,
        fixed_per_day=fixed.get("day", 0),
        minimum_per_month=monthly_least + least.get("day", 0) * _DAYS_PER_MONTH,
        minimum_per_year=least.get("year", _number(rate, "annualmincharge")),
    )


def _cannot_bill(rule: str) -> InputError:
    return InputError(
        f"has {rule}, which pvaim cannot bill",
        "Remove it from the file to go on without it, or write the rate as a TOML tariff.",
    )


def _check_extras(rate: dict[str, Any], notes: Notes) -> None:
    for key, meaning in _NOT_BILLED.items():
        if _charges_something(rate.get(key)):
            raise _cannot_bill(f"{key} ({meaning})")
    for key, meaning in _LEFT_OUT.items():
        if _charges_something(rate.get(key)):
            notes.warn(
                "tariff-charge-left-out",
                f"The bill leaves out {meaning} ({key}), which no orientation changes.",
            )


def _charges_something(value: Any) -> bool:
    pending = [value]
    while pending:
        value = pending.pop()
        if isinstance(value, Mapping):
            pending += [inner for key, inner in value.items() if key not in ("max", "unit")]
        elif isinstance(value, list):
            pending += value
        elif value and not re.fullmatch(r"0*\.?0*", str(value)):
            return True
    return False


def _number(
    table: Mapping[str, Any], key: str, within: str = "", most: float = MAX_AMOUNT
) -> float:
    value = table.get(key)
    try:
        number = 0.0 if value is None or value == "" else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if isinstance(value, bool) or not abs(number) <= most:
        raise InputError(f"{within}{key} is {quoted(value)}, not a usable number", _AGAIN)
    return number


def _charge(rate: dict[str, Any], key: str, unit_key: str) -> dict[str, float]:
    """The charge under the span of time that it is for."""
    if not (amount := _number(rate, key)):
        return {}
    unit = str(rate.get(unit_key, "$/month"))
    if (span := unit.rpartition("/")[2].strip().lower()) not in ("day", "month", "year"):
        raise _cannot_bill(f"{unit_key} {quoted(unit)}")
    return {span: amount}


def _rates(rate: dict[str, Any], key: str, selling: bool = False) -> tuple[Rate, ...]:
    periods = rate[key]
    if not isinstance(periods, list) or len(periods) > MAX_PERIODS:
        raise InputError(f"{key} is not a list of at most {MAX_PERIODS} periods", _AGAIN)
    return tuple(_rate(tiers, f"{key}[{n}]", selling) for n, tiers in enumerate(periods))


def _rate(tiers: Any, place: str, selling: bool) -> Rate:
    if isinstance(tiers, Mapping):  # the dump wraps each list: {"energyRateTiers": [...]}
        tiers = next((v for k, v in tiers.items() if str(k).lower().endswith("tiers")), None)
    usable = isinstance(tiers, list) and 0 < len(tiers) <= MAX_TIERS
    if not usable or not all(isinstance(tier, Mapping) for tier in tiers):
        raise InputError(f"{place} is not a list of 1 to {MAX_TIERS} tiers", _AGAIN)
    unit = "kWh" if place.startswith("energy") else "kW"
    *lower, top = (
        _tier({_api_name(k): v for k, v in tier.items()}, f"{place}[{n}].", unit, selling)
        for n, tier in enumerate(tiers)
    )
    ends = [0, *(tier.up_to * (31 if tier.daily else 1) for tier in lower)]
    if any(low >= high for low, high in pairwise(ends)):
        raise InputError(
            f"{place} has tiers whose max is missing or does not rise",
            "Give every tier but the last a max above the one before.",
        )
    return (*lower, Tier(top.price))


def _tier(tier: dict[str, Any], place: str, unit: str, selling: bool) -> Tier:
    if tier and not tier.keys() & {"rate", "adj", "sell"} and tier.keys() - {"unit", "max"}:
        raise InputError(f"{place}rate is missing", _AGAIN)
    given = str(tier.get("unit") or unit).strip()
    daily = unit == "kWh" and given.lower() == "kwh daily"
    if given.lower() != unit.lower() and not daily:
        raise _cannot_bill(f"a tier in {quoted(given)} ({place}unit)")
    bought = _number(tier, "rate", place) + _number(tier, "adj", place)
    price = _number(tier, "sell", place) if selling else bought
    return Tier(price, min(_number(tier, "max", place, math.inf), MAX_AMOUNT), daily)


def _periods(rate: dict[str, Any], key: str, shape: tuple[int, ...], count: int) -> Ints:
    size = " × ".join(map(str, shape))
    try:
        table = np.array(rate[key], np.float64)
    except KeyError:
        raise InputError(f"has no {key}", _AGAIN) from None
    except (TypeError, ValueError, OverflowError):
        table = np.zeros(0)
    if table.shape != shape:
        raise InputError(f"{key} is not a table of {size} numbers", _AGAIN)
    if (unknown := table[~np.isin(table, range(count))]).size:
        raise InputError(
            f"{key} names period {unknown[0]:g}, but the periods are 0 to {count - 1}", _AGAIN
        )
    return table.astype(np.int64)


def _hour_table(rate: dict[str, Any], kind: str, count: int) -> HourTable:
    keys = (f"{kind}weekdayschedule", f"{kind}weekendschedule")
    if count == 1 and not rate.keys() & keys:
        return HourTable(np.zeros((2, 12, 24), np.int64))
    return HourTable(np.stack([_periods(rate, key, (12, 24), count) for key in keys]))


def _demand(rate: dict[str, Any]) -> tuple[Demand, ...]:
    demands = []
    for key, unit_key in (
        ("demandratestructure", "demandrateunit"),
        ("flatdemandstructure", "flatdemandunit"),
    ):
        if not _charges_something(rate.get(key)):
            continue
        unit_key = unit_key if unit_key in rate else "demandunit"
        if (unit := str(rate.get(unit_key, "kW"))).strip().lower() != "kw":
            raise _cannot_bill(f"a demand charge in {quoted(unit)} ({unit_key})")
        rates = _rates(rate, key)
        if key == "demandratestructure":
            demands.append(Demand(_hour_table(rate, "demand", len(rates)), rates))
        else:
            given = {"flatdemandmonths": [0] * 12} | rate if len(rates) == 1 else rate
            by_month = _periods(given, "flatdemandmonths", (12,), len(rates))
            demands.append(Demand(HourTable(np.tile(by_month[:, None], (2, 1, 24))), rates))
    return tuple(demands)


def _with_fuel_adjustments(rules: TariffRules, rate: dict[str, Any], notes: Notes) -> TariffRules:
    """Each month gets a copy of the periods, with its adjustment added."""
    key = "fueladjustmentsmonthly"
    if not _charges_something(given := rate.get(key)):
        return rules
    if not isinstance(given, list) or len(given) != 12:
        raise InputError(f"{key} is not a list of 12 numbers", _AGAIN)
    notes.assume(f"The tariff's {key} is added to each kWh bought; remove it to leave it out.")
    adjustments = [_number({key: value}, key) for value in given]
    count = len(rules.buy)
    periods = _hour_table(rate, "energy", count).periods + count * np.arange(12)[:, None]
    buy = tuple(
        tuple(replace(tier, price=tier.price + adjustment) for tier in tiers)
        for adjustment in adjustments
        for tiers in rules.buy
    )
    return replace(rules, schedule=HourTable(periods), buy=buy, sell=rules.sell * 12)
