"""The checker's rules for the rooms, the tap and the equipment that heats them."""

from collections.abc import Iterator

import numpy as np

from pvaim.building.case import Case, Plan
from pvaim.building.equipment import heat_pump, heating_tank, rooms, water_tank
from pvaim.building.radiators import FLAME, LEVELS_C, Band
from pvaim.building.rules import Rule, at_most, carried, equal, within
from pvaim.core.arrays import Floats


def heat_rules(case: Case, plan: Plan) -> Iterator[Rule]:
    for family in (_sources, _rooms, _circuit, _heating_tank, _hot_water):
        yield from family(case, plan)


def _pump_levels(plan: Plan) -> Floats:
    return np.array([plan.flow(f"heat_pump_{level:.0f}_kw") for level in LEVELS_C])


def _sources(case: Case, plan: Plan) -> Iterator[Rule]:
    flow, sizes, temp_air = plan.flow, plan.sizes, case.hours.temp_air
    fired = flow("boiler_space_kw") + flow("boiler_water_kw")
    yield equal("gas balance", case.file.boiler.efficiency * flow("gas_kw"), fired)
    yield at_most("boiler output", fired, sizes.get("boiler", 0))
    yield Rule("one main source", not {"boiler", "heat_pump"} <= sizes.keys())
    for name in ("space_heater", "water_heater"):
        yield at_most(f"{name} output", flow(f"{name}_kw"), sizes.get(name, 0))
        yield Rule(f"{name} backs up a heat pump", name not in sizes or "heat_pump" in sizes)
    heat = _pump_levels(plan)
    heat[-1] += flow("heat_pump_water_kw")
    power = heat / heat_pump.cop(temp_air)
    yield equal("heat pump power", flow("heat_pump_kw"), power.sum(axis=0))
    used = (power / heat_pump.availability(temp_air)).sum(axis=0)
    yield at_most("heat pump output", used, sizes.get("heat_pump", 0))


def _rooms(case: Case, plan: Plan) -> Iterator[Rule]:
    building, hours = case.file.building, case.hours
    thousands_m2, room_c = (building.heated_area_m2 or 0) / 1000, plan.flow("room_c")
    lost = building.heat_loss_w_m2k * thousands_m2 * (room_c - hours.temp_air)
    net = plan.flow("space_heat_kw") + plan.flow("unmet_heat_kw") + hours.gain_kw - lost
    after = room_c + net / (building.heat_capacity_wh_m2k * thousands_m2)
    yield carried("room heat balance", hours, room_c, after)
    yield at_most("room temperature", building.room_c - rooms.COOLEST_K * hours.in_days, room_c)
    yield at_most("radiator output", plan.flow("space_heat_kw"), case.radiators.boosted_kw)


def _circuit(case: Case, plan: Plan) -> Iterator[Rule]:
    radiators, flow = case.radiators, plan.flow
    fired, heat = flow("boiler_space_kw") + flow("space_heater_kw"), flow("space_heat_kw")
    into, out, levels = flow("heating_tank_in_kw"), flow("heating_tank_out_kw"), _pump_levels(plan)
    yield equal("heating circuit balance", fired + levels.sum(axis=0) + out, heat + into)
    if case.file.model.heating == "simple":
        yield at_most("heat above 55 °C", radiators.steady.share_above(LEVELS_C[-1]) * heat, fired)
        shares = heat_pump.level_shares(radiators.steady)
        yield equal("heat pump levels", levels, shares * levels.sum(axis=0))
        return
    steady, boosted = flow("steady_heat_kw"), flow("boosted_heat_kw")
    yield equal("radiator flows", steady + boosted, heat)
    time_left = 1 - boosted / radiators.boosted_kw
    yield at_most("radiator time", steady, radiators.steady_kw * time_left)
    streams: list[tuple[Floats, Band]] = [(fired, FLAME), (out - into, radiators.tank)]
    streams += [(-steady, radiators.steady), (-boosted, radiators.boosted)]
    for kw, level in zip(levels, LEVELS_C, strict=True):
        streams.append((kw, Band(level - heat_pump.CONDENSER_K, level)))
    for end in (end for _, band in streams for end in (band.low, band.high)):
        surplus = sum(kw * band.share_above(end) for kw, band in streams)
        yield at_most("heat cascade", heat, heat + surplus)


def _heating_tank(case: Case, plan: Plan) -> Iterator[Rule]:
    band, size_m3 = case.radiators.tank, plan.sizes.get("heating_tank", 0)
    full_kwh = heating_tank.KWH_PER_M3_K * (band.high - band.low) * size_m3
    level = plan.flow("heating_tank_kwh")
    stored = plan.flow("heating_tank_in_kw") * heating_tank.EFFICIENCY
    drawn = plan.flow("heating_tank_out_kw") / heating_tank.EFFICIENCY
    after = heating_tank.kept_share(band) * level + stored - drawn
    yield carried("heating tank balance", case.hours, level, after)
    yield within("heating tank level", drawn, level, full_kwh)
    yield at_most("heating tank charging", stored, full_kwh)
    if case.file.building.supply_c > heating_tank.DEFROST_ABOVE_C:
        needed_m3 = heating_tank.DEFROST_M3_PER_KW * plan.sizes.get("heat_pump", 0)
        yield at_most("defrost buffer", needed_m3, size_m3)


def _hot_water(case: Case, plan: Plan) -> Iterator[Rule]:
    building, flow = case.file.building, plan.flow
    level, size_m3 = flow("water_tank_kwh"), plan.sizes.get("water_tank", 0)
    heat = flow("heat_pump_water_kw") + flow("boiler_water_kw") + flow("water_heater_kw")
    added = water_tank.CHARGING_EFFICIENCY * heat + flow("unmet_water_kw") - case.hours.water_kw
    yield carried("hot water balance", case.hours, level, water_tank.KEPT_PER_H * level + added)
    full_kwh = building.water_kwh_per_m3 * size_m3 / water_tank.VOLUME_PER_USABLE
    yield within("water tank level", max(building.water_kw), level, full_kwh)
    yield at_most("water tank size", water_tank.smallest_m3(building), size_m3)
    most_kw = water_tank.heat_pump_share(building) * heat
    yield at_most("hot water above 55 °C", flow("heat_pump_water_kw"), most_kw)
