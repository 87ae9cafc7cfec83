"""The best dates, tilts and azimuth for panels that are moved some times a year."""

from dataclasses import dataclass, field

import numpy as np

from pvaim.core import progress
from pvaim.core.angles import Span, toward_equator, turn_from
from pvaim.core.arrays import Floats, Ints
from pvaim.inputs.timeline import YEAR_DAYS
from pvaim.physics.days import Days
from pvaim.search.allowed import Allowed
from pvaim.search.dome import Peak
from pvaim.search.schedule.periods import best_cut, best_value, first_days, ideal_settings

TROPIC_DEG = 23.45
_AZIMUTH_STEPS_DEG = (15, 5, 1)
_LOSS_PER_DEG2 = np.radians(1) ** 2  # the most that turning off a peak costs: twice a bare cosine's


@dataclass(frozen=True, eq=False)
class Plan:
    """Periods round the year. A negative tilt leans away from `azimuth`."""

    starts: Ints  # days of the year, from 0, rising
    tilts: Floats
    azimuth: float

    @property
    def lengths(self) -> Ints:
        return np.diff(self.starts, append=self.starts[0] + YEAR_DAYS)

    @property
    def reversals(self) -> int:
        """How often a move goes the other way than the last. The sun alone asks for two."""
        moves = np.sign(self.tilts - np.roll(self.tilts, 1))
        moves = moves[moves != 0]
        return int(np.count_nonzero(moves != np.roll(moves, 1)))

    @property
    def daily_tilts(self) -> Floats:
        return self.tilts[np.searchsorted(self.starts, np.arange(YEAR_DAYS), "right") - 1]


def faces(tilts: Floats, azimuth: float) -> tuple[Floats, Floats]:
    """Signed tilts as tilts from 0 to 90, each with its own azimuth."""
    return np.abs(tilts), np.round((azimuth + 180 * (tilts < 0)) % 360, 6)


@dataclass(frozen=True, eq=False)
class Seasons:
    """Searches whole degrees, the ends of each range, and the angles of the best fixed array."""

    days: Days
    allowed: Allowed
    tilts: Floats
    fixed: Plan
    _energy: dict[float, Floats] = field(default_factory=dict)

    @classmethod
    def of(cls, days: Days, allowed: Allowed, fixed: Peak) -> "Seasons":
        latitude = days.panels.weather.site.latitude
        tilts, tilt, azimuth = allowed.axes(1, 90)[0], fixed.tilt, fixed.azimuth
        if allowed.all_round and abs(latitude) < TROPIC_DEG:
            # Leaning both ways, half the compass holds every orientation.
            low = (toward_equator(latitude) - 90) % 360
            allowed, tilts = Allowed(allowed.tilt, Span(low, low + 180)), np.append(tilts, -tilts)
            if (azimuth - low) % 360 > 180:
                tilt, azimuth = -tilt, (azimuth + 180) % 360
        plan = Plan(np.array([0]), np.array([tilt]), azimuth)
        return cls(days, allowed, np.unique(np.append(tilts, tilt)), plan)

    def daily(self, azimuth: float) -> Floats:
        """kWh per kWp: one row per day, one column per tilt."""
        if azimuth not in self._energy:
            progress.report("Scoring each day")
            self._energy[azimuth] = self.days.energy(*faces(self.tilts, azimuth))
        return self._energy[azimuth]

    def ideal_tilts(self, azimuth: float) -> Floats:
        return self.tilts[ideal_settings(self.daily(azimuth))]

    def best(self, periods: int) -> tuple[Plan, float]:
        """The best plan and its kWh per kWp."""
        if periods == 1:
            column = np.searchsorted(self.tilts, self.fixed.tilts[0])
            return self.fixed, float(self.daily(self.fixed.azimuth)[:, column].sum())
        azimuth = self._best_azimuth(periods)
        cut = best_cut(self.daily(azimuth), periods)
        starts = np.array(first_days(cut.settings, periods))
        return Plan(starts, self.tilts[cut.settings[starts]], azimuth), cut.value

    def _best_azimuth(self, periods: int) -> float:
        """Ever finer steps, round each azimuth that could still have the peak beside it."""
        values: dict[float, float] = {}
        coarse = self.allowed.axes(90, _AZIMUTH_STEPS_DEG[0])[1]
        tried = [self.fixed.azimuth, *self._nearest_first(coarse)]
        for step, finer in zip(_AZIMUTH_STEPS_DEG, (*_AZIMUTH_STEPS_DEG[1:], 0), strict=True):
            off_deg = step / 2 * bool(finer)
            for azimuth in tried:
                if azimuth not in values:
                    progress.report(f"Choosing the dates of {periods} periods")
                    floor = self._beside(max(values.values(), default=0), off_deg)
                    values[azimuth] = best_value(self.daily(azimuth), periods, floor) or 0
            if finer:
                floor = self._beside(max(values.values()), off_deg)
                near = np.array([azimuth for azimuth, value in values.items() if value >= floor])
                reach = np.arange(-(step // finer // 2), step // finer // 2 + 1)
                tried = self._nearest_first((np.round(near / finer)[:, None] + reach) * finer)
        return max(values, key=values.__getitem__)

    def _beside(self, peak: float, off_deg: float) -> float:
        """The least that a plan worth `peak` keeps when it is turned by `off_deg`."""
        # Of a cosine's peak, the part that depends on azimuth is under twice its gain over flat.
        flat = self.daily(self.fixed.azimuth)[:, self.tilts == 0].sum()
        return peak - _LOSS_PER_DEG2 * off_deg**2 * np.clip(2 * (peak - flat), 0, peak)

    def _nearest_first(self, azimuths: Floats) -> list[float]:
        """Those near the fixed optimum are likely best, and let the others be dropped early."""
        allowed = np.unique(np.round(self.allowed.azimuths(azimuths) % 360, 6))
        return sorted(allowed.tolist(), key=lambda a: abs(turn_from(self.fixed.azimuth, a)))
