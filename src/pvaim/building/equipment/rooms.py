"""The rooms as one thermal mass, which may be warmed early and so stores heat."""

import numpy as np

from pvaim.building.linear import Linear
from pvaim.building.model import Model, Stream

COOLEST_K = 3.0  # below the set temperature, at the comfort penalty


def add(model: Model) -> None:
    building, hours, radiators = model.case.file.building, model.case.hours, model.case.radiators
    capacity_kwh_k = building.heat_capacity_wh_m2k * (building.heated_area_m2 or 0) / 1000
    too_cool = model.flow(upper=COOLEST_K * hours.in_days)
    model.penalty += building.comfort_penalty * model.yearly(too_cool)
    room_c = model.flow() - too_cool + building.room_c
    heat = model.flows["space_heat_kw"] = _radiator_heat(model)
    heat += (
        model.slack("unmet_heat_kw", model.case.soft_demands)
        + hours.gain_kw
        + radiators.loss_kw_k * hours.temp_air
    )
    model.store("room_c", room_c, 1 - radiators.loss_kw_k / capacity_kwh_k, heat / capacity_kwh_k)


def _radiator_heat(model: Model) -> Linear:
    radiators = model.case.radiators
    if model.case.file.model.heating == "simple":
        heat = model.flow(upper=radiators.boosted_kw)
        model.sinks.append(Stream(heat, radiators.steady))
        return heat
    # In the cascade an hour is shared between the steady flow and a hotter, boosted one.
    steady = model.flow("steady_heat_kw", upper=radiators.steady_kw)
    boosted = model.flow("boosted_heat_kw")
    steady_share = steady / np.maximum(radiators.steady_kw, 1e-4 * radiators.design_kw)
    model.program.at_most(steady_share + boosted / radiators.boosted_kw, 1)
    model.sinks += [Stream(steady, radiators.steady), Stream(boosted, radiators.boosted)]
    return steady + boosted
