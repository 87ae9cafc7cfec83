"""Electric heaters for the rooms and for the tap. They only back up a heat pump."""

from pvaim.building.linear import Linear
from pvaim.building.model import Model, Stream
from pvaim.building.radiators import FLAME

LARGEST_SPACE_KW = 30.0
LARGEST_WATER_KW = 10.0


def add(model: Model) -> None:
    if heat := _heater(model, "space_heater", LARGEST_SPACE_KW):
        model.sources.append(Stream(heat, FLAME))
    if heat := _heater(model, "water_heater", LARGEST_WATER_KW):
        model.hot_water += heat


def _heater(model: Model, name: str, largest_kw: float) -> Linear | None:
    peak_water_kw = max(model.case.file.building.water_kw)
    if not (heater := model.buy(name, max(largest_kw * model.heat_scale, 2 * peak_water_kw))):
        return None
    model.only_with(name, "heat_pump")
    heat = model.flow(f"{name}_kw")
    model.program.at_most(heat, heater.size)
    model.electricity -= heat / getattr(model.case.file, name).efficiency
    return heat
