"""A gas boiler for the rooms and the tap."""

from pvaim.building.model import Model, Stream
from pvaim.building.radiators import FLAME

LARGEST_KW = 40.0


def add(model: Model) -> None:
    if not (boiler := model.buy("boiler", LARGEST_KW * model.heat_scale)):
        return
    file = model.case.file
    space, water = model.flow("boiler_space_kw"), model.flow("boiler_water_kw")
    model.program.at_most(space + water, boiler.size)
    model.sources.append(Stream(space, FLAME))
    model.hot_water += water
    gas = model.flows["gas_kw"] = (space + water) / file.boiler.efficiency
    model.opex += file.prices.gas * model.yearly(gas)
    model.gwp_kg += file.emissions.gas * model.yearly(gas)
