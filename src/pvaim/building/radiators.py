"""How much heat the rooms take in each step, and how hot its water must be."""

from dataclasses import dataclass

import numpy as np

from pvaim.building.hours import Hours
from pvaim.building.linear import Number
from pvaim.core.arrays import Floats
from pvaim.inputs.building.keys import Building

LEVELS_C = (35.0, 45.0, 55.0)  # at which a heat pump delivers and a heating tank is kept
BOOST_SHARE = 0.25  # of the design load, by which radiators can outrun the steady one (REHO)
_LEAST_DESIGN_K = 1.0  # gives radiators a size where it is never cold
_NARROWEST_K = 1e-6


@dataclass(frozen=True, eq=False)
class Band:
    """The temperatures, in °C, over which a flow of heat is evenly spread."""

    low: Number
    high: Number

    def share_above(self, temperature: Number) -> Floats:
        width = np.maximum(self.high - self.low, _NARROWEST_K)
        return np.clip((self.high - temperature) / width, 0, 1)


# Boilers and electric heaters are hotter than any radiator. REHO's 60 to 80 °C give the same
# plans for its 65/50 °C circuit, but could not serve one of 75/65 °C.
FLAME = Band(100.0, 120.0)


@dataclass(frozen=True, eq=False)
class Radiators:
    loss_kw_k: float
    design_kw: float
    steady_kw: Floats  # holds the room temperature
    boosted_kw: Floats  # the most that they give
    steady: Band
    boosted: Band
    tank: Band

    @staticmethod
    def of(building: Building, hours: Hours, coldest_c: float) -> "Radiators":
        room = building.room_c
        loss_kw_k = building.heat_loss_w_m2k * (building.heated_area_m2 or 0) / 1000
        design_kw = loss_kw_k * max(room - coldest_c, _LEAST_DESIGN_K)

        def band(load_share: Floats) -> Band:
            rises = building.return_c - room, building.supply_c - room
            return Band(*(room + rise * load_share for rise in rises))

        steady_kw = np.maximum(loss_kw_k * (room - hours.temp_air) - hours.gain_kw, 0)
        boosted_kw = steady_kw + BOOST_SHARE * design_kw
        steady = band(steady_kw / design_kw)
        needed = np.searchsorted(LEVELS_C, hours.daily_peak(np.asarray(steady.high)) - _NARROWEST_K)
        tank_c = np.take(LEVELS_C, needed, mode="clip")
        tank = band((tank_c - room) / (building.supply_c - room))
        return Radiators(
            loss_kw_k, design_kw, steady_kw, boosted_kw, steady, band(boosted_kw / design_kw), tank
        )
