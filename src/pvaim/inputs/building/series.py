"""Reads the weather, load, prices and emissions that a building file names, hour by hour."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.building.keys import MOST_KG_PER_KWH
from pvaim.inputs.building.read import BuildingInput, Locate
from pvaim.inputs.dated.like_days import filled
from pvaim.inputs.dated.spans import Spans, seconds
from pvaim.inputs.load import Load, LoadOptions, read_load
from pvaim.inputs.load.profiles import PROFILES
from pvaim.inputs.prices import Side, read_prices
from pvaim.inputs.site import Site
from pvaim.inputs.tariff import Tariff, read_tariff
from pvaim.inputs.timeline import DAY_S, YEAR_S, Timeline, standard_offset_s
from pvaim.requests.demand import OF_A_PRICE_FILE, LoadFlags, PriceFlags
from pvaim.requests.weather import WeatherOptions

# The cost of panels tells how small the currency's unit is.
_LIKELY_MOST_PER_KWH, _USUAL_PER_KWP = 3.0, 2000.0
_MOST_LOAD_KW = 1e6


def last_year(timeline: Timeline) -> Timeline:
    """The last 365 days of a record in hours, from the nearest midnight in standard time."""
    offset_s = standard_offset_s(timeline.timezone)
    local_s = seconds(timeline.start) + timeline.count * timeline.step_s - YEAR_S + offset_s
    start_s = round(local_s / DAY_S) * DAY_S - offset_s
    return Timeline(np.datetime64(start_s, "s"), 3600, YEAR_S // 3600, timeline.timezone)


def load_on(load: Load, calendar: Timeline) -> Floats:
    """kW in each hour: of the same date, or else of the same weekday at that time of year."""
    same = Spans.of_steps(load.timeline, load.kw).means(calendar)
    return filled(same, calendar, load.timeline, load.kw)


def _unmodelled(tariff: Tariff) -> str | None:
    """A rule under which an hour's price depends on other hours or meters."""
    if tariff.sells_all:
        return "a meter of its own for the panels"
    if (monthly := tariff.monthly) is None:
        return None
    rules = {
        "tiers": monthly.buy_tiers.rise.any() or monthly.sell_tiers.rise.any(),
        "demand charges": monthly.peaks.tiers.rise.any(),
        "net metering": monthly.netting is not None,
    }
    return " and ".join(rule for rule, found in rules.items() if found) or "a minimum bill"


def _of_factors(message: str) -> str:
    message = re.sub("Name one with --price-column.*", "Keep one.", message)
    message = re.sub(r"--price-tz (UTC[-+:\d]*)", r"the heading 'time (\1)'", message)
    message = re.sub(r" \(--price-\w+\)| or --price-tz", "", message)
    return re.sub(r"(?<= )price(s?)(?: to buy at)?(?=[ :]|$)", r"factor\1", message)


@dataclass(frozen=True, eq=False)
class SeriesReader:
    building: BuildingInput
    locate: Locate
    notes: Notes

    def weather_options(self) -> WeatherOptions:
        file = self.building.file
        options = file.model_dump(include=set(WeatherOptions.model_fields))
        with self.building.origin.reading("weather"):
            if file.weather not in (None, "example"):
                options["weather"] = self._file(str(file.weather))
            return WeatherOptions.of(**options)

    def load(self, site: Site, calendar: Timeline) -> Load:
        """On `calendar` if it has no dates of its own."""
        table = self.building.file.building
        word = table.load.strip().lower()
        with self.building.origin.reading("building", "load"):
            flags = LoadFlags.of(**table.model_dump(include=set(LoadFlags.model_fields)))
            load = read_load(
                word
                if word in PROFILES or word.startswith("constant:")
                else self._file(table.load),
                LoadOptions.of(flags, self._date_order),
                timezone=site.timezone,
                latitude=site.latitude,
                weather=calendar,
                notes=self.notes,
            )
            if load.timeline.period != "year":
                raise InputError(
                    f"covers {load.timeline.days:.3g} days, too few to size equipment by",
                    'Give at least four weeks, or load = "household" with annual_kwh.',
                )
            if load.kw.max() > _MOST_LOAD_KW:
                raise InputError(
                    f"reaches {load.kw.max():.3g} kW, which is no building's", "Check load_unit."
                )
        return load

    def prices(self, calendar: Timeline) -> tuple[Floats, Floats]:
        """What a kWh costs and earns in each hour."""
        prices = self.building.file.prices
        sell = self._price("sell", calendar)
        if prices.tariff:
            buy, sell = self._tariff(
                prices.tariff, calendar, sell if "sell" in prices.model_fields_set else None
            )
        else:
            buy = self._price("buy", calendar)
        self._check_unit(buy, sell)
        if (wrong := sell >= buy).any():
            first = int(wrong.argmax())
            when = f" in {wrong.sum()} hours, first on {calendar.local[first]:%d %B at %H:%M}"
            raise self.building.origin.error(
                ("prices", "sell" if "sell" in prices.model_fields_set else "buy"),
                f"prices.sell ({sell[first]:g}) is not below prices.buy ({buy[first]:g})"
                f"{'' if wrong.all() else when}, so the model would buy only to sell",
                "Set sell lower; for net metering, a little below buy.",
            )
        return buy, sell

    def grid_kg_per_kwh(self, calendar: Timeline) -> Floats:
        emissions = self.building.file.emissions
        with self.building.origin.reading("emissions", "electricity"):
            factors = self._factors(emissions.electricity, calendar)
            if isinstance(emissions.electricity, str) and emissions.file_unit == "g":
                factors = factors / 1000
            if np.abs(factors).max() > MOST_KG_PER_KWH:
                raise InputError(
                    f"{np.abs(factors).max():g} kg per kWh is more than any power plant emits",
                    'For grams per kWh or kg per MWh, write file_unit = "g".',
                )
        return factors

    @property
    def _date_order(self) -> str | None:
        return self.weather_options().date_order

    def _file(self, name: str) -> Path:
        """Every file that a building file names is found here."""
        if "://" in name:
            raise InputError(f"{quoted(name)} is an address", "Download it and name the file.")
        return self.locate(self.building.origin.name, name)

    def _price(self, side: Side, calendar: Timeline) -> Floats:
        prices = self.building.file.prices
        with self.building.origin.reading("prices", side):
            flags = PriceFlags.of(**prices.model_dump(include=set(OF_A_PRICE_FILE)))
            return self._series(getattr(prices, side), side, flags, calendar)

    def _factors(self, given: Any, calendar: Timeline) -> Floats:
        """Read as prices are, and told in their own words. `file_unit` gives their unit."""
        said = Notes()
        try:
            flags = PriceFlags.of(price_unit="kwh")
            factors = replace(self, notes=said)._series(given, "buy", flags, calendar)
        except InputError as error:
            error.cause, error.remedy = map(_of_factors, (error.cause, error.remedy))
            raise
        for sentence in said.assumptions:
            self.notes.assume(_of_factors(sentence))
        for caution in said.warnings:
            if caution.code != "price-unit":
                self.notes.warn(caution.code, _of_factors(caution.message))
        return factors

    def _series(self, given: Any, side: Side, flags: PriceFlags, calendar: Timeline) -> Floats:
        if isinstance(given, int | float):
            return np.full(calendar.count, float(given))
        if isinstance(given, str) and given.replace(",", "").replace(".", "").strip().isdigit():
            raise InputError(
                f"{quoted(given)} is a text, so a file's name",
                "Write a number without quotes, and with a decimal point.",
            )
        series = read_prices(
            self._file(given) if isinstance(given, str) else given,
            side,
            flags,
            date_order=self._date_order,
            timezone=calendar.timezone,
            notes=self.notes,
        )
        return series.on(calendar, self.notes)

    def _tariff(self, name: str, calendar: Timeline, sell: Floats | None) -> tuple[Floats, Floats]:
        with self.building.origin.reading("prices", "tariff"):
            tariff = read_tariff(self._file(name), self.notes).on(calendar, self.notes, sell)
            if rule := _unmodelled(tariff):
                raise InputError(
                    f"has {rule}, and a design can only price each hour's kWh",
                    "Give a tariff without that rule, or prices.buy and prices.sell.",
                    file=name,
                )
        if tariff.fixed:
            self.notes.assume(
                f"OPEX leaves out the tariff's fixed charges of {tariff.fixed:,.0f} a year, "
                "which no design changes."
            )
        return tariff.buy, tariff.sell

    def _check_unit(self, buy: Floats, sell: Floats) -> None:
        file = self.building.file
        likely_most = _LIKELY_MOST_PER_KWH * max(file.pv.cost_per_kwp / _USUAL_PER_KWP, 1)
        usual = {"buy": buy.mean(), "sell": sell.mean(), "gas": file.prices.gas}
        for key, price in usual.items():
            if price > likely_most:
                raise self.building.origin.error(
                    ("prices", key),
                    f"prices.{key} is {price:g} per kWh, beside panels at {file.pv.cost_per_kwp:g} "
                    "per kWp: it seems to be in cents or per MWh",
                    f"Give whole money per kWh, such as {price / 100:.3g}, and the equipment's "
                    "costs in the same currency.",
                )
