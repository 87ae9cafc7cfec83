"""A buffer tank in the heating circuit. Its figures are REHO's (August 2023)."""

import numpy as np

from pvaim.building.linear import Number
from pvaim.building.model import Model, Stream
from pvaim.building.radiators import Band

LARGEST_M3 = 5.0
KWH_PER_M3_K = 1.161
EFFICIENCY = 0.99  # each way
DEFROST_M3_PER_KW = 0.095  # of heat pump, in a circuit hotter than the next line
DEFROST_ABOVE_C = 50.0
_LOSS_PER_H = 0.00457  # of the heat above the cellar's temperature
_CELLAR_C = 20.0


def kept_share(tank: Band) -> Number:
    """Of its content, after an hour."""
    lost = _LOSS_PER_H * (tank.high - _CELLAR_C) / (tank.high - tank.low)
    return np.maximum(1 - lost, 0)


def add(model: Model) -> None:
    case, program = model.case, model.program
    tank = model.buy("heating_tank", LARGEST_M3 * model.heat_scale)
    if case.file.building.supply_c > DEFROST_ABOVE_C and not case.built:
        defrost_m3 = DEFROST_M3_PER_KW * model.purchase("heat_pump").size
        program.at_most(defrost_m3, model.purchase("heating_tank").size)
        model.only_with("heat_pump", "heating_tank")
    if not tank:
        return
    band = case.radiators.tank
    full_kwh = KWH_PER_M3_K * (band.high - band.low) * tank.size
    into, out = model.flow("heating_tank_in_kw"), model.flow("heating_tank_out_kw")
    level = model.flow() + out / EFFICIENCY  # so a step cannot take out more than it starts with
    program.at_most(level, full_kwh)
    program.at_most(EFFICIENCY * into, full_kwh)
    model.store("heating_tank_kwh", level, kept_share(band), EFFICIENCY * into - out / EFFICIENCY)
    model.sources.append(Stream(out, band))
    model.sinks.append(Stream(into, band))
