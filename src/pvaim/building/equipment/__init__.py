"""One file per piece of equipment. Each has an `add` that joins it to a model."""

from pvaim.building.case import Case
from pvaim.building.equipment import (
    battery,
    boiler,
    circuit,
    grid,
    heat_pump,
    heaters,
    heating_tank,
    pv,
    rooms,
    water_tank,
)
from pvaim.building.model import Model

# Whatever closes a balance (water_tank, circuit, grid) comes after all that feed it.
_HEATING = (heat_pump, boiler, heaters, heating_tank, rooms, water_tank, circuit)
_ELECTRICITY = (pv, battery, grid)


def build_model(case: Case) -> Model:
    model = Model(case)
    for part in (_HEATING if case.file.is_heated else ()) + _ELECTRICITY:
        part.add(model)
    return model
