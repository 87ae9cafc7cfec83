"""The tank through which all hot water passes. Its figures are REHO's (August 2023)."""

from pvaim.building.model import Model
from pvaim.building.radiators import LEVELS_C
from pvaim.inputs.building.keys import Building

KEPT_PER_H = 1 - 0.0064  # side walls at 1.3 W/(m²·K), 0.7 m across
CHARGING_EFFICIENCY = 0.95
VOLUME_PER_USABLE = 1.25
_MARGIN = 1.05  # over the largest hour's draw


def smallest_m3(building: Building) -> float:
    return _MARGIN * VOLUME_PER_USABLE * max(building.water_kw) / building.water_kwh_per_m3


def heat_pump_share(building: Building) -> float:
    """The part of the water's warming that lies below the heat pump's highest level."""
    rise_k = building.hot_water_c - building.cold_water_c
    return min(1.0, (LEVELS_C[-1] - building.cold_water_c) / rise_k)


def add(model: Model) -> None:
    building, program = model.case.file.building, model.program
    heat = model.warm_water + model.hot_water
    if building.water_m3_per_day == 0:
        program.equal(heat)
        return
    model.buy("water_tank", building.water_m3_per_day, needed=smallest_m3(building))
    tank = model.purchase("water_tank")
    program.equal(tank.bought, 1)
    level = model.flow() + max(building.water_kw)
    program.at_most(level, building.water_kwh_per_m3 / VOLUME_PER_USABLE * tank.size)
    added = (
        CHARGING_EFFICIENCY * heat
        + model.slack("unmet_water_kw", model.case.soft_demands)
        - model.case.hours.water_kw
    )
    model.store("water_tank_kwh", level, KEPT_PER_H, added)
    if (share := heat_pump_share(building)) < 1 and "heat_pump" in model.purchases:
        program.at_most(model.warm_water, share * heat)
        if not model.case.soft_demands:  # follows from the line above, but tightens the relaxation
            model.only_with("heat_pump", "water_heater")
