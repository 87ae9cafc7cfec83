"""Four ways to carry the same load every day without a grid, from daily sums (Abu-Naser)."""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.inputs.timeline import MEAN_YEAR_DAYS

Name = Literal["least_storage", "most_energy", "most_energy_stored", "best_worst_day"]
Systems = dict[Name, "System"]

NOTHING_KWH = 0.005  # a day, per kWp: less than this is no load to speak of
# The paper's equations 31 and 35 to 38. Its fourth system never costs more than its second.
PAIRS: tuple[tuple[Name, Name], ...] = (
    ("least_storage", "most_energy"),
    ("least_storage", "most_energy_stored"),
    ("least_storage", "best_worst_day"),
    ("most_energy_stored", "most_energy"),
    ("most_energy_stored", "best_worst_day"),
)
_POLAR_CIRCLE_DEG = 66.6


@dataclass(frozen=True, eq=False)
class System:
    """Per kWp."""

    tilt: float
    daily_kwh: Floats
    baseload_kwh: float  # a day
    storage_kwh: float
    curtailed_kwh: float  # on the mean day

    @property
    def carries(self) -> bool:
        return self.baseload_kwh >= NOTHING_KWH

    def cost_per_load(self, pv_cost: float, storage_cost: float) -> float:
        """What it costs to carry one kWh a day."""
        cost = pv_cost + self.storage_kwh * storage_cost
        return cost / self.baseload_kwh if self.carries else np.inf


def seasonal_days(count: int) -> int:
    """How many of a record's days make whole years, so that no season counts twice."""
    years = int((count + 2) / MEAN_YEAR_DAYS)
    return (
        count if not years or count <= years * MEAN_YEAR_DAYS + 2 else round(years * MEAN_YEAR_DAYS)
    )


def stored_kwh(daily_kwh: Floats) -> Floats:
    """The store at the end of each day, if the mean day is drawn from it and it just runs empty."""
    surplus = np.cumsum(daily_kwh - daily_kwh.mean(axis=0), axis=0)
    return surplus - surplus.min(axis=0)


def four_systems(tilts: Floats, daily: Floats) -> Systems:
    """`daily` has kWh per kWp, a row per day and a column per tilt."""
    years = daily[: seasonal_days(len(daily))]
    mean, worst, storage = years.mean(axis=0), daily.min(axis=0), stored_kwh(years).max(axis=0)

    def highest(score: Floats) -> int:
        return int(np.lexsort((mean, score))[-1])  # a tie goes to the most energy

    def stored(i: int) -> System:
        return System(float(tilts[i]), daily[:, i], float(mean[i]), float(storage[i]), 0.0)

    def curtailed(i: int) -> System:
        return System(float(tilts[i]), daily[:, i], float(worst[i]), 0.0, float(mean[i] - worst[i]))

    return {
        # A tilt that sees no light needs no store either.
        "least_storage": stored(highest(np.where(mean >= NOTHING_KWH, -storage, -np.inf))),
        "most_energy": curtailed(highest(mean)),
        "most_energy_stored": stored(highest(mean)),
        "best_worst_day": curtailed(highest(worst)),
    }


def break_even(system: System, against: System) -> tuple[float | None, bool]:
    """The storage price over the PV price at which both cost the same per kWh, if there is one,
    and whether `system` is the cheaper below it."""
    slope = against.baseload_kwh * system.storage_kwh - system.baseload_kwh * against.storage_kwh
    if not (system.carries and against.carries and slope):
        return None, not against.storage_kwh
    return (system.baseload_kwh - against.baseload_kwh) / slope + 0.0, slope > 0


def cheapest(systems: Systems, pv_cost: float, storage_cost: float) -> Name | None:
    costs = {name: system.cost_per_load(pv_cost, storage_cost) for name, system in systems.items()}
    name = min(reversed(costs), key=costs.__getitem__)
    return name if systems[name].carries else None


def cheapest_by_ratio(systems: Systems) -> list[tuple[float, Name]]:
    """Each system that is ever the cheapest, with the price ratio from which it is."""
    crossings = (break_even(*pair)[0] for pair in combinations(systems.values(), 2))
    lows = sorted({0.0, *(ratio for ratio in crossings if ratio and ratio > 0)})
    winners: list[tuple[float, Name]] = []
    for low, high in zip(lows, [*lows[1:], 2 * lows[-1] + 1], strict=True):
        name = cheapest(systems, 1, (low + high) / 2)
        if name and (not winners or winners[-1][1] != name):
            winners.append((low, name))
    return winners


def rule_tilt(name: Name, latitude: float) -> float | None:
    """The paper's lines through its table, equations 39 to 42."""
    away = abs(latitude)
    if name in ("most_energy", "best_worst_day") and away > _POLAR_CIRCLE_DEG:
        return None
    if name == "least_storage":
        tilt = 1.5 * away if away <= 30 else 2.2 * (away - 30) + 45 if away < 50 else 90
    elif name == "best_worst_day":
        tilt = 1.56 * away if away <= 45 else 0.92 * (away - 45) + 70.1
    else:
        tilt = 0.85 * away if away <= 45 else 0.44 * (away - 45) + 38.25
    return round(tilt, 2)
