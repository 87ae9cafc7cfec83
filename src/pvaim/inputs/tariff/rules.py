"""What a tariff file says, and how that is laid onto a timeline."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pvaim.core.arrays import Floats, Ints, Times
from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.inputs.tariff.months import Months
from pvaim.inputs.tariff.schedule import NO_PERIOD, Clock, Holidays, Schedule
from pvaim.inputs.tariff.tariff import Metering, Monthly, Netting, Peaks, Tariff, Tiers, per_step
from pvaim.inputs.timeline import TYPICAL_YEAR, Timeline

MAX_PERIODS = 300
MAX_TIERS = 30
MAX_AMOUNT = 1e12  # of money, kWh or kW
_SAMPLE_S = 900  # a step that a period cuts is priced quarter hour by quarter hour
# A surplus follows its period's first hour in this order into the next month; SAM asks the first 4.
_CARRY_HOURS = (0, 5, 11, 17, *range(48))  # of a weekday, then of a weekend day


@dataclass(frozen=True)
class Tier:
    price: float
    up_to: float = math.inf  # kWh in a month, or kW; the last tier of a rate has no end
    daily: bool = False  # `up_to` counts once for each day of the month


Rate = tuple[Tier, ...]
UNPAID: Rate = (Tier(0.0),)


@dataclass(frozen=True)
class Demand:
    schedule: Schedule
    rates: tuple[Rate, ...]  # by period, per kW of the month's peak


@dataclass(frozen=True)
class TariffRules:
    name: str  # of the file
    schedule: Schedule
    buy: tuple[Rate, ...]  # by period
    sell: tuple[Rate, ...]
    metering: Metering = "net-billing"
    surplus_price: float = 0.0
    true_up_month: int = 12
    demand: tuple[Demand, ...] = ()
    holidays: Holidays = field(default_factory=Holidays)
    fixed_per_month: float = 0.0
    fixed_per_day: float = 0.0
    minimum_per_month: float = 0.0
    minimum_per_year: float = 0.0

    def on(self, timeline: Timeline, notes: Notes, sell: Floats | None = None) -> Tariff:
        """`sell` takes the place of whatever the file pays for exports."""
        if sell is not None:
            tariff = self._without_export_pay(notes).on(timeline, Notes())
            tariff = replace(tariff, sell=per_step(sell, timeline))
            _note_billing(tariff, notes)
            return tariff
        wall = timeline.local.tz_localize(None).to_numpy().astype("M8[s]")
        middle = wall + np.timedelta64(timeline.step_s // 2, "s")
        months = Months.of(timeline, wall, self.true_up_month)
        fixed = self.fixed_per_month * months.share + self.fixed_per_day * months.days
        monthly = self._monthly(middle, months, fixed)
        if self.metering == "net-metering":
            buy = sell = _first_prices(self.buy)[monthly.period]
        else:
            buy, sell = self._mean_prices(wall, timeline.step_s)
        sells_all = self.metering == "buy-all-sell-all"
        tariff = Tariff(timeline, buy, sell, float(fixed.sum()), _if_needed(monthly), sells_all)
        self._note_exports(notes)
        _note_billing(tariff, notes)
        return tariff

    def _without_export_pay(self, notes: Notes) -> "TariffRules":
        netted = self.metering == "net-metering"
        if netted or any(rate != UNPAID for rate in self.sell):
            own = "net metering" if netted else "own export price"
            notes.assume(
                f"Exports are paid at --sell in each step, in place of the tariff's {own}; "
                "leave --sell out to keep that."
            )
        metering = "net-billing" if netted else self.metering
        return replace(self, sell=(UNPAID,) * len(self.buy), metering=metering)

    def _note_exports(self, notes: Notes) -> None:
        if self.metering == "net-metering":
            end = f"is paid {self.surplus_price:g} per kWh" if self.surplus_price else "lapses"
            notes.assume(
                "Net metering: a month's surplus is carried on in kWh, and what is left at the "
                f"end of the year {end}; --sell pays each export instead."
            )
        elif all(rate == UNPAID for rate in self.sell):
            notes.assume("The tariff pays nothing for exports; --sell gives a price.")

    def _period_at(self, wall: Times) -> Ints:
        period = self.schedule.period_at(Clock.at(wall, self.holidays))
        if (period == NO_PERIOD).any():
            when = wall[period.argmin()].astype("M8[s]").item()
            raise InputError(
                f"no period gives a price for {when:%A %d %B at %H:%M}",
                "Put buy = PRICE above the first period, for all other times.",
                file=self.name,
                option="tariff",
            )
        return period

    def _mean_prices(self, wall: Times, step_s: int) -> tuple[Floats, Floats]:
        samples = max(1, step_s // _SAMPLE_S)
        offsets = ((np.arange(samples) + 0.5) * step_s / samples).astype("m8[s]")
        period = self._period_at((wall[:, None] + offsets).ravel()).reshape(-1, samples)
        buy, sell = (_first_prices(rates)[period] for rates in (self.buy, self.sell))
        whole = (period == period[:, :1]).all(axis=1)  # these keep their price to the last digit
        return np.where(whole, buy[:, 0], buy.mean(1)), np.where(whole, sell[:, 0], sell.mean(1))

    def _monthly(self, middle: Times, months: Months, fixed: Floats) -> Monthly:
        netting = None
        if self.metering == "net-metering":
            netting = Netting(_first_prices(self.buy), self._carry_to(months), self.surplus_price)
        per_month = self.minimum_per_month * months.share
        in_all = self.minimum_per_year * months.share.sum() / 12
        return Monthly(
            month=months.of_step,
            period=self._period_at(middle),
            buy_tiers=_energy_tiers(self.buy, months.days),
            sell_tiers=_energy_tiers(
                (UNPAID,) * len(self.buy) if netting else self.sell, months.days
            ),
            peaks=_peaks(self.demand, Clock.at(middle, self.holidays), months),
            netting=netting,
            minimum=np.where(per_month > 0, per_month - fixed, -np.inf),
            minimum_total=float(in_all - fixed.sum()) if in_all > 0 else -math.inf,
        )

    def _carry_to(self, months: Months) -> Ints:
        """A surplus stays with its time of day, also when the season's periods change."""
        month = np.datetime64(f"{TYPICAL_YEAR}-01") + (months.number - 1).astype("m8[M]")
        mid_month = month.astype("M8[D]") + np.timedelta64(14, "D")
        days = [np.busday_offset(mid_month, 0, "forward", weekmask=day) for day in ("Wed", "Sat")]
        wall = np.stack(days, axis=1)[:, :, None] + (np.arange(24) * 60 + 30).astype("m8[m]")
        by_hour = self.schedule.period_at(Clock.at(wall.ravel(), Holidays())).reshape(-1, 48)
        carry_to = np.tile(np.arange(len(self.buy)), (len(by_hour), 1))
        for month in range(len(by_hour) - 1):
            for hour in reversed(_CARRY_HOURS):
                source, target = by_hour[month : month + 2, hour]
                if NO_PERIOD not in (source, target):
                    carry_to[month, source] = target
        return carry_to


def _first_prices(rates: Sequence[Rate]) -> Floats:
    return np.array([rate[0].price for rate in rates], np.float64)


def _energy_tiers(rates: Sequence[Rate], days: Floats) -> Tiers:
    start = np.zeros((len(days), len(rates), max(map(len, rates)) - 1))
    rise = np.zeros_like(start)
    for period, rate in enumerate(rates):
        for index, tier in enumerate(rate[:-1]):
            start[:, period, index] = tier.up_to * (days if tier.daily else 1)
            rise[:, period, index] = rate[index + 1].price - tier.price
    return Tiers(start, rise) if rise.any() else Tiers(start[..., :0].copy(), rise[..., :0].copy())


def _peaks(demands: Sequence[Demand], clock: Clock, months: Months) -> Peaks:
    charges: list[tuple[Ints, Rate]] = []
    for demand in demands:
        period = demand.schedule.period_at(clock)
        for index, rate in enumerate(demand.rates):
            steps = np.flatnonzero(period == index)
            if any(tier.price for tier in rate):
                reading = months.reading_of_step[steps]
                charges += [(steps[reading == one], rate) for one in np.unique(reading)]
    start = np.zeros((len(charges), max((len(rate) for _, rate in charges), default=0)))
    rise = np.zeros_like(start)
    for row, (watched, rate) in enumerate(charges):
        weight = months.reading_weight[months.reading_of_step[watched[0]]]
        start[row, 1 : len(rate)] = [tier.up_to for tier in rate[:-1]]
        rise[row, : len(rate)] = weight * np.diff([0, *(tier.price for tier in rate)])
    return Peaks(
        steps=np.concatenate([np.zeros(0, np.int64), *(steps for steps, _ in charges)]),
        first=np.cumsum([0, *(len(steps) for steps, _ in charges)]),
        month=np.array([months.of_step[steps[0]] for steps, _ in charges], np.int64),
        tiers=Tiers(start, rise),
    )


def _if_needed(monthly: Monthly) -> Monthly | None:
    tiers = (monthly.buy_tiers, monthly.sell_tiers, monthly.peaks.tiers)
    has_minimum = max(monthly.minimum.max(), monthly.minimum_total) > -math.inf
    return monthly if monthly.netting or has_minimum or any(t.rise.any() for t in tiers) else None


def _note_billing(tariff: Tariff, notes: Notes) -> None:
    timeline, monthly = tariff.timeline, tariff.monthly
    if tariff.sells_all:
        notes.assume(
            "The tariff buys the whole load and sells all that the panels make; "
            "import and export still show what crosses the grid connection."
        )
    if monthly is None:
        return
    if len(monthly.peaks.month) and timeline.step_s > _SAMPLE_S:
        notes.assume(
            f"Demand charges are on means of {timeline.step_s // 60} minutes; "
            "a load in quarter hours would show higher peaks."
        )
    if timeline.days > 367:
        notes.assume("The monthly bills are those of the record's mean year.")
