"""pvaim's own tariff file, in TOML."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, field_validator

from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.source import Source
from pvaim.inputs.tariff import windows
from pvaim.inputs.tariff.rules import (
    MAX_AMOUNT,
    MAX_PERIODS,
    MAX_TIERS,
    UNPAID,
    Demand,
    Rate,
    TariffRules,
    Tier,
)
from pvaim.inputs.tariff.schedule import HOLIDAY, Clock, FirstWindow, Holidays, Spans, Window
from pvaim.inputs.tariff.tariff import Metering
from pvaim.inputs.toml import KeyPath, key_name, line_of, validated

VERSION = 1

Price = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-MAX_AMOUNT, le=MAX_AMOUNT)]
Amount = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=MAX_AMOUNT)]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class _EnergyTier(_Table):
    price: Price
    up_to_kwh: Amount | None = None
    up_to_kwh_per_day: Amount | None = None

    def tier(self) -> Tier:
        if self.up_to_kwh_per_day is not None:
            return Tier(self.price, self.up_to_kwh_per_day, daily=True)
        return Tier(self.price, math.inf if self.up_to_kwh is None else self.up_to_kwh)


class _DemandTier(_Table):
    price: Amount
    up_to_kw: Amount | None = None

    def tier(self) -> Tier:
        return Tier(self.price, math.inf if self.up_to_kw is None else self.up_to_kw)


def _as_tiers(value: Any) -> Any:
    is_list = isinstance(value, list | tuple)
    if isinstance(value, str) or (is_list and not all(isinstance(v, Mapping) for v in value)):
        raise ValueError(
            f"{quoted(value)} is not a price. Give a number without quotes, or tiers; "
            "a file or list of prices goes to --buy or --sell"
        )
    if is_list and any("up_to_kwh" in tier and "up_to_kwh_per_day" in tier for tier in value):
        raise ValueError("a tier has two ends. Keep up_to_kwh or up_to_kwh_per_day")
    return value if is_list else [value if isinstance(value, Mapping) else {"price": value}]


_TIERS = Field(min_length=1, max_length=MAX_TIERS)
EnergyRate = Annotated[list[_EnergyTier], _TIERS, BeforeValidator(_as_tiers)]
DemandRate = Annotated[list[_DemandTier], _TIERS, BeforeValidator(_as_tiers)]


class _When(_Table):
    name: str = ""
    months: Annotated[Spans, PlainValidator(windows.parse_months)] = ()
    dates: Annotated[Spans, PlainValidator(windows.parse_dates)] = ()
    days: Annotated[Spans, PlainValidator(windows.parse_days)] = ()
    hours: Annotated[Spans, PlainValidator(windows.parse_hours)] = ()

    def window(self) -> Window:
        return Window(self.months, self.dates, self.days, self.hours)


class _Period(_When):
    buy: EnergyRate | None = None
    sell: EnergyRate | None = None


class _Demand(_When):
    per_kw: DemandRate


class _File(_Table):
    version: Annotated[int, Field(strict=True, ge=1)] = VERSION
    name: str = ""
    buy: EnergyRate | None = None
    sell: EnergyRate | None = None
    metering: Metering = "net-billing"
    true_up_month: Annotated[int, Field(strict=True, ge=1, le=12)] = 12
    fixed_per_month: Price = 0.0
    fixed_per_day: Price = 0.0
    fixed_per_year: Price = 0.0
    minimum_per_month: Amount = 0.0
    minimum_per_year: Amount = 0.0
    holidays: Annotated[Holidays, PlainValidator(windows.parse_holidays)] = Holidays()
    period: Annotated[list[_Period], Field(max_length=MAX_PERIODS)] = []
    demand: Annotated[list[_Demand], Field(max_length=MAX_PERIODS)] = []

    @field_validator("metering", mode="before")
    @classmethod
    def _any_spelling(cls, value: Any) -> Any:
        return re.sub(r"[\s_]+", "-", value.strip().lower()) if isinstance(value, str) else value


def rules_of(content: Mapping[str, Any], source: Source, notes: Notes) -> TariffRules:
    version = content.get("version")
    if isinstance(version, int) and version > VERSION:
        cause = f"{version} is newer than this pvaim reads ({VERSION})"
        raise _fault(source, ("version",), cause, "Upgrade pvaim.")
    file = validated(content, _File, source)
    _check_periods(file, source)
    _check_exports(file, source)
    _warn_of_idle_periods(file, source, notes)
    buy, sell = _rate(file.buy, source, "buy"), _rate(file.sell, source, "sell") or UNPAID
    periods = list(enumerate(file.period))
    buys = [_rate(period.buy, source, "period", n, "buy") or buy for n, period in periods]
    sells = [_rate(period.sell, source, "period", n, "sell") or sell for n, period in periods]
    times = [period.window() for period in file.period]
    if buy:
        buys, sells, times = [*buys, buy], [*sells, sell], [*times, Window()]
    return TariffRules(
        source.name,
        FirstWindow(tuple(times)),
        tuple(buys),
        tuple(sells),
        metering=file.metering,
        surplus_price=sell[0].price,
        true_up_month=file.true_up_month,
        demand=tuple(
            Demand(
                FirstWindow((one.window(),)), (_rate(one.per_kw, source, "demand", n, "per_kw"),)
            )
            for n, one in enumerate(file.demand)
        ),
        holidays=file.holidays,
        fixed_per_month=file.fixed_per_month + file.fixed_per_year / 12,
        fixed_per_day=file.fixed_per_day,
        minimum_per_month=file.minimum_per_month,
        minimum_per_year=file.minimum_per_year,
    )


def _fault(source: Source, path: KeyPath, cause: str, remedy: str) -> InputError:
    return InputError(
        f"{key_name(path)} {cause}", remedy, file=source.name, row=line_of(source, path)
    )


def _rate(
    given: Sequence[_EnergyTier | _DemandTier] | None, source: Source, *path: str | int
) -> Rate:
    rate = tuple(tier.tier() for tier in given or ())
    if rate and rate[-1].up_to < math.inf:
        raise _fault(
            source, path, "has no price past its last tier", "Add a tier that has only a price."
        )
    ends = [tier.up_to * (31 if tier.daily else 1) for tier in rate]
    if any(low >= high for low, high in pairwise(ends)):
        raise _fault(
            source,
            path,
            "has tiers whose ends do not rise",
            "Give every tier but the last an end, counted from zero and above the one before.",
        )
    return rate


def _check_periods(file: _File, source: Source) -> None:
    if file.buy is None and not file.period:
        raise _fault(source, ("buy",), "is missing", "Give the price of a kWh: buy = 0.30.")
    for index, period in enumerate(file.period):
        if period.buy is None and (period.sell is None or file.buy is None):
            raise _fault(source, ("period", index), "has no buy price", "Add buy = PRICE to it.")
    for table, entries in (("period", file.period), ("demand", file.demand)):
        for index, entry in enumerate(entries):
            if (HOLIDAY, HOLIDAY) in entry.days and file.holidays == Holidays():
                remedy = 'List them above the first table: holidays = "US", or dates.'
                raise _fault(source, (table, index, "days"), "names holidays", remedy)


def _check_exports(file: _File, source: Source) -> None:
    sells: dict[tuple[str | int, ...], list[_EnergyTier] | None] = {("sell",): file.sell}
    sells |= {("period", n, "sell"): period.sell for n, period in enumerate(file.period)}
    for path, tiers in sells.items():
        if tiers and file.metering == "net-metering" and (len(path) > 1 or len(tiers) > 1):
            remedy = "Give one sell price above the first table; it pays the year's surplus."
            raise _fault(source, path, "cannot vary under net metering", remedy)
        if tiers and file.metering == "buy-all-sell-all" and len(tiers) > 1:
            raise _fault(source, path, "cannot have tiers when all is sold", "Give one price.")
    if "true_up_month" in file.model_fields_set and file.metering != "net-metering":
        remedy = 'Add metering = "net-metering", or remove it.'
        raise _fault(source, ("true_up_month",), "belongs to net metering", remedy)


def _warn_of_idle_periods(file: _File, source: Source, notes: Notes) -> None:
    """The first period that holds sets the price, so a wide one can hide a narrow one."""
    times = [period.window() for period in file.period]
    dates = {date for window in times for span in window.dates for date in (span[0], span[1] + 1)}
    dates |= {month * 100 + 1 for month in range(1, 13)}
    minutes = {0} | {
        m for window in times for span in window.minutes for m in (span[0], span[1] + 1)
    }
    date, day, minute = (
        axis.ravel() for axis in np.meshgrid(sorted(dates), range(HOLIDAY + 1), sorted(minutes))
    )
    used = set(FirstWindow(tuple(times)).period_at(Clock(date // 100, date, day, minute % 1440)))
    for index in sorted(set(range(len(times))) - used):
        notes.warn(
            "tariff-period-unused",
            f"{source.name}: {key_name(('period', index))} never applies. The first period that "
            "holds sets the price, so put narrow periods above wide ones.",
        )
