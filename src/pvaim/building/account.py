"""A plan's flows and money, in a form that adds up over the buildings of a district."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from pvaim.building.case import Case, Plan
from pvaim.building.costs import yearly_cost
from pvaim.core.arrays import Floats

_SOLAR = ("pv", "battery")


@dataclass(frozen=True, eq=False)
class Account:
    weight: Floats  # hours a year per step, which buildings share
    load_kw: Floats
    pv_kw: Floats
    curtailed_kw: Floats
    import_kw: Floats
    export_kw: Floats
    heating_kw: Floats  # electricity for heat pump and heaters
    battery_kw: Floats  # discharge less charge
    gas_kw: Floats
    space_heat_kw: Floats
    hot_water_kw: Floats
    # Per year
    capex: float
    opex: float
    gwp_kg: float
    solar_capex: float  # of PV and battery
    solar_worth: float  # what PV power earns and saves
    import_cost: float
    export_income: float
    bought_and_sold_kwh: float  # within one hour
    charged_and_discharged_kwh: float
    too_cool_kelvin_hours: float
    unmet_heat_kwh: float
    over_limit_kwh: float
    # Areas
    heated_m2: float
    roof_m2: float
    roof_used_m2: float
    panel_m2: float

    def kwh(self, kw: Floats) -> float:
        return float(self.weight @ kw)

    @staticmethod
    def total(accounts: Sequence["Account"]) -> "Account":
        sums = {f.name: sum(getattr(one, f.name) for one in accounts) for f in fields(Account)}
        return Account(**sums | {"weight": accounts[0].weight})  # type: ignore[arg-type]


def account_of(case: Case, plan: Plan) -> Account:
    file, hours = case.file, case.hours

    def flow(name: str) -> Floats:
        return np.maximum(plan.flow(f"{name}_kw"), 0)  # without the solver's rounding

    def yearly(series: Floats) -> float:
        return float(hours.weight @ series)

    pv, bought, sold = flow("pv"), flow("import"), flow("export")
    heaters = [flow(n) / getattr(file, n).efficiency for n in ("space_heater", "water_heater")]
    solar = [(getattr(file, n).offer, size) for n, size in plan.sizes.items() if n in _SOLAR]
    too_cool = np.maximum(file.building.room_c - plan.flow("room_c"), 0) * file.is_heated
    return Account(
        weight=hours.weight,
        load_kw=hours.load_kw,
        pv_kw=pv,
        curtailed_kw=flow("curtailed"),
        import_kw=bought,
        export_kw=sold,
        heating_kw=flow("heat_pump") + sum(heaters),
        battery_kw=flow("discharge") - flow("charge"),
        gas_kw=flow("gas"),
        space_heat_kw=flow("space_heat"),
        hot_water_kw=hours.water_kw,
        capex=plan.capex,
        opex=plan.opex,
        gwp_kg=plan.gwp_kg,
        solar_capex=sum(yearly_cost(offer, file.finance, size) for offer, size in solar),
        solar_worth=yearly(hours.sell * sold + hours.buy * (pv - sold)),
        import_cost=yearly(hours.buy * bought),
        export_income=yearly(hours.sell * sold),
        bought_and_sold_kwh=yearly(np.minimum(bought, sold)),
        charged_and_discharged_kwh=yearly(np.minimum(flow("charge"), flow("discharge"))),
        too_cool_kelvin_hours=yearly(too_cool),
        unmet_heat_kwh=yearly(flow("unmet_heat") + flow("unmet_water")),
        over_limit_kwh=yearly(flow("over_limit")),
        heated_m2=file.building.heated_area_m2 or 0.0,
        roof_m2=sum(roof.area_m2 for roof in file.roof),
        roof_used_m2=sum(p.kwp * p.layout.footprint for p in plan.placed) / file.pv.efficiency,
        panel_m2=sum(p.kwp for p in plan.placed) / file.pv.efficiency,
    )
