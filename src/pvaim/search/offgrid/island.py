"""A load, panels and a battery with no grid, step by step, and what would serve more of it.

The battery takes every surplus and covers every shortfall, which leaves the least load unmet. The
record is a ring: the battery starts with what the record's end leaves in it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.compiled import compiled

KW_PER_KWH = 0.5  # a battery's power, unless it is given


@dataclass(frozen=True, eq=False)
class Island:
    load_kw: Floats
    step_h: float
    round_trip: float
    battery_kw: float | None = None

    @cached_property
    def load_kwh(self) -> float:
        return float(self.load_kw.sum()) * self.step_h

    @property
    def one_way(self) -> float:
        return float(np.sqrt(self.round_trip))

    def power_kw(self, battery_kwh: float) -> float:
        return KW_PER_KWH * battery_kwh if self.battery_kw is None else self.battery_kw

    def run(self, pv_kw: Floats, battery_kwh: float) -> "Run":
        spare_kw, limit = pv_kw - self.load_kw, self.power_kw(battery_kwh)
        asked_kw = np.clip(spare_kw, -limit, limit)
        asked_kwh = asked_kw * np.where(asked_kw > 0, self.one_way, 1 / self.one_way) * self.step_h
        stored = np.empty(len(pv_kw))
        # One lap from full, or from empty if a lap loses energy, ends where all later laps do.
        _fill(asked_kwh, battery_kwh, battery_kwh if asked_kwh.sum() >= 0 else 0.0, stored)
        start_kwh = float(stored[-1])
        _fill(asked_kwh, battery_kwh, start_kwh, stored)
        return Run(self, pv_kw, battery_kwh, start_kwh, asked_kwh, stored)


@dataclass(frozen=True, eq=False)
class Bound:
    """For any system: unmet kWh ≥ `kwh` − `pv_hours` @ pv_kw − `per_battery_kwh` × its size."""

    kwh: float
    pv_hours: Floats
    per_battery_kwh: float


@dataclass(frozen=True, eq=False)
class Run:
    island: Island
    pv_kw: Floats
    battery_kwh: float
    start_kwh: float
    asked_kwh: Floats  # what would go into the store, were it never full or empty
    stored_kwh: Floats  # at the end of each step

    @cached_property
    def change_kwh(self) -> Floats:
        return np.diff(self.stored_kwh, prepend=self.start_kwh)

    @property
    def charge_kw(self) -> Floats:
        return np.maximum(self.change_kwh, 0) / (self.island.one_way * self.island.step_h)

    @property
    def discharge_kw(self) -> Floats:
        return np.maximum(-self.change_kwh, 0) * (self.island.one_way / self.island.step_h)

    @property
    def curtailed_kw(self) -> Floats:
        return np.maximum(self.pv_kw - self.island.load_kw - self.charge_kw, 0)

    @cached_property
    def unmet_kw(self) -> Floats:
        short = self.island.load_kw - self.pv_kw - self.discharge_kw
        return np.where(short > 1e-9 * self.island.load_kw, short, 0)  # not the sums' rounding

    @property
    def unmet_kwh(self) -> float:
        return float(self.unmet_kw.sum()) * self.island.step_h

    def bound(self) -> Bound:
        """Exact at this system. It is the dual of the dispatch as a linear programme: a stored kWh
        is worth having where the battery next runs empty before it is full again."""
        island, limit = self.island, self.island.power_kw(self.battery_kwh)
        wanted = np.append(self.start_kwh, self.stored_kwh[:-1]) + self.asked_kwh
        hours = np.empty(len(wanted), np.float32)
        kwh, by_power, spells = _write_prices(
            _needed(wanted, self.battery_kwh), self.pv_kw, island.load_kw, limit, island.round_trip,
            island.step_h, hours,
        )  # fmt: skip
        by_size = spells * island.one_way
        if island.battery_kw is None:
            return Bound(kwh, hours, by_size + KW_PER_KWH * by_power)
        return Bound(kwh - island.battery_kw * by_power, hours, by_size)

    def worst_spell(self) -> tuple[int, int]:
        """The first step and the number of steps of the hardest run down from a full battery:
        the one that leaves most unmet, or else drains it deepest."""
        at_ease = (self.stored_kwh >= self.stored_kwh.max()) & (self.unmet_kw == 0)
        shift = int(at_ease.argmax())
        at_ease, stored, unmet = (
            np.roll(series, -shift) for series in (at_ease, self.stored_kwh, self.unmet_kw)
        )
        at_ease[0] = True
        begins = np.flatnonzero(at_ease)
        lowest, short = np.minimum.reduceat(stored, begins), np.add.reduceat(unmet, begins)
        worst = int(np.lexsort((-lowest, short))[-1])
        spell = slice(begins[worst], np.append(begins, len(stored))[worst + 1])
        last = np.flatnonzero(unmet[spell])[-1] if short[worst] else stored[spell].argmin()
        return int(spell.start + shift + 1) % len(stored), max(int(last), 1)


@compiled
def _fill(asked_kwh: Floats, size_kwh: float, stored_kwh: float, out: Floats) -> None:
    for t in range(len(asked_kwh)):
        stored_kwh = min(max(stored_kwh + asked_kwh[t], 0.0), size_kwh)
        out[t] = stored_kwh


@compiled
def _needed(wanted_kwh: Floats, size_kwh: float) -> Floats:
    """1 in the steps from which the battery runs empty before it overflows, round the ring."""
    needed, ahead = np.empty(len(wanted_kwh)), 0.0
    for _ in range(2):
        for t in range(len(wanted_kwh) - 1, -1, -1):
            if wanted_kwh[t] < 0:
                ahead = 1.0
            elif wanted_kwh[t] > size_kwh:
                ahead = 0.0
            needed[t] = ahead
    return needed


@compiled
def _write_prices(
    needed: Floats,
    pv_kw: Floats,
    load_kw: Floats,
    limit_kw: float,
    round_trip: float,
    step_h: float,
    hours: Floats,
) -> tuple[float, float, int]:
    """Write the kWh that one more kW of sun would serve in each step. Returns the load's worth at
    those prices, what one more kW of battery power would serve, and how often it runs empty."""
    kwh, by_power, spells = 0.0, 0.0, 0
    for t in range(len(needed)):
        spare_kw = pv_kw[t] - load_kw[t]
        price = needed[t] * (round_trip if spare_kw > 0 else 1.0)
        if abs(spare_kw) > limit_kw:
            price = 0.0 if spare_kw > 0 else 1.0
        hours[t] = price * step_h
        kwh += hours[t] * load_kw[t]
        by_power += (max(round_trip * needed[t] - price, 0) + max(price - needed[t], 0)) * step_h
        spells += needed[t] > needed[t - 1]
    return kwh, by_power, spells
