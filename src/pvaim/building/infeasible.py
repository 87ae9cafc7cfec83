"""Finds out which demand or limit leaves a building without any design."""

import math
from dataclasses import replace

from pvaim.building.case import Case, GridLimits, Plan
from pvaim.building.designer import Aim, Designer
from pvaim.building.equipment import water_tank
from pvaim.core.errors import InputError
from pvaim.inputs.building.read import Origin

_MISSED_KW = 1e-6
_HEATING = ("boiler", "heat_pump", "space_heater", "water_heater", "heating_tank", "water_tank")


def why_infeasible(case: Case, aim: Aim, origin: Origin, time_limit_s: float) -> InputError:
    def best(case: Case, aim: Aim) -> Plan | None:
        return Designer(case, time_limit_s).best(aim, refine=False)

    if aim.max_capex is not None and (cheapest := best(case, Aim("capex"))):
        least = math.ceil(cheapest.capex)
        limits = " within the grid limits" if case.limits else ""
        return InputError(
            f"no design has a CAPEX of at most {aim.max_capex:g} a year: the cheapest that meets "
            f"the demands{limits} costs {least} a year",
            f"Raise --max-capex to {least} or more.",
            file=origin.name,
            option="max_capex",
        )
    free = replace(case, limits=GridLimits())
    if not case.limits or not best(free, Aim()):
        return _unmet_demand(case, best(replace(free, soft_demands=True), Aim("shortfall")), origin)
    if (cap_kw := case.limits.import_kw) is not None:
        capped = replace(case, limits=replace(case.limits, multiple=None), soft_limits=True)
        nearest = best(capped, Aim("shortfall"))
        if nearest and (over_kw := nearest.flow("over_limit_kw").max()) > _MISSED_KW:
            least_kw = math.ceil((cap_kw + over_kw) * 100) / 100
            return InputError(
                f"no design keeps the import within the peak limit of {cap_kw:g} kW: the lowest "
                f"that the allowed equipment reaches is {least_kw:g} kW",
                f"Raise --peak-kw to {least_kw:g} or more, or allow more PV and battery.",
                file=origin.name,
                option="peak_kw",
            )
    return InputError(
        f"no design keeps each day's peak within a grid multiple of {case.limits.multiple:g}",
        "Raise --grid-multiple, or allow a larger battery.",
        file=origin.name,
        option="grid_multiple",
    )


def _unmet_demand(case: Case, nearest: Plan | None, origin: Origin) -> InputError:
    file = case.file
    if nearest is None:
        needed_m3 = math.ceil(water_tank.smallest_m3(file.building) * 1000) / 1000
        return origin.error(
            ("water_tank", "max_m3" if file.water_tank.allowed else "allowed"),
            f"the hot water demand cannot be met without a water_tank of {needed_m3:g} m³",
            "Allow one of that size, or set hot_water_l_per_person = 0.",
        )
    heat_kw, water_kw = (nearest.flow(f"unmet_{use}_kw").max() for use in ("heat", "water"))
    short = [
        f"the {demand} demand cannot be met ({kw:.1f} kW are missing{when})"
        for demand, kw, when in (
            ("space heating", heat_kw, f" at {case.coldest_c:g} °C"),
            ("hot water", water_kw, ""),
        )
        if kw > _MISSED_KW
    ]
    limits = [
        (name, key)
        for name in _HEATING
        for key in sorted(getattr(file, name).model_fields_set)
        if key.startswith("max_") or (key == "allowed" and not getattr(file, name).allowed)
    ]
    return origin.error(
        limits[0] if limits else ("building", "heated_area_m2"),
        " and ".join(short) or "the heating demand cannot be met",
        f"Loosen {' or '.join('.'.join(path) for path in limits) or 'boiler.max_kw'}. A building "
        "has a boiler or a heat pump, and electric heaters only back up a heat pump.",
    )
