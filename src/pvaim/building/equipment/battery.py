"""A battery, charged from the panels or the grid."""

import math

from pvaim.building.model import Model
from pvaim.inputs.timeline import YEAR_DAYS

LARGEST_KWH = 100.0
KEPT_PER_H = 0.99992  # REHO
_LARGEST_KWH_PER_KWP = 100 / 60
_LARGEST_DAYS_OF_LOAD = 2.0
_CHARGING_PENALTY = 1e-4  # per kWh: breaks ties against idle cycling


def add(model: Model) -> None:
    file, hours, program = model.case.file, model.case.hours, model.program
    largest = max(
        LARGEST_KWH,
        _LARGEST_KWH_PER_KWP * file.most_kwp,
        _LARGEST_DAYS_OF_LOAD * float(hours.weight @ hours.load_kw) / YEAR_DAYS,
    )
    if not (battery := model.buy("battery", largest)):
        return
    terms, each_way = file.battery, math.sqrt(file.battery.round_trip)
    charge, discharge = model.flow("charge_kw"), model.flow("discharge_kw")
    level = model.flow() + terms.min_charge * battery.size
    program.at_most(level, terms.max_charge * battery.size)
    # One limit on the sum holds for each, and no hour is spent twice.
    program.at_most(charge + discharge, terms.kw_per_kwh * battery.size)
    model.store("battery_kwh", level, KEPT_PER_H, each_way * charge - discharge / each_way)
    model.electricity += discharge - charge
    model.penalty += _CHARGING_PENALTY * model.yearly(charge)
