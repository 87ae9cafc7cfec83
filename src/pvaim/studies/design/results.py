"""The result of `design`. Money is per year, and a ratio is null where it would divide by zero."""

from typing import Literal

import pandas as pd
from pydantic import PrivateAttr

from pvaim.studies.result import Array, Part, Place, Result, optional


class Costs(Part):
    capex: float
    opex: float
    totex: float


class PerArea(Costs):
    """Per m² of heated floor."""

    gwp_kg: float


class Equipment(Part):
    """Sizes, 0 for what is not bought. The heat pump's is electric, the battery's nominal."""

    boiler_kw: float = 0
    heat_pump_kw: float = 0
    space_heater_kw: float = 0
    water_heater_kw: float = 0
    heating_tank_m3: float = 0
    water_tank_m3: float = 0
    battery_kwh: float = 0
    pv_kwp: float = 0


class RoofArray(Array):
    """East-west rows make two of these, one for each side. `panels` is rounded down."""

    roof: str
    building: str | None = optional()  # in a district
    layout: Literal["flush", "rows", "east-west"]
    panel_m2: float
    roof_m2: float  # that it covers, with the gaps between rows
    row_pitch_m: float | None = optional()  # from one row's top edge to the next
    row_gap_m: float | None = optional()  # the bare roof between rows


class Energy(Part):
    pv_kwh: float  # after curtailment
    curtailed_kwh: float
    load_kwh: float  # without heating and hot water
    heating_kwh: float  # electricity for heat pump and heaters
    import_kwh: float
    export_kwh: float
    gas_kwh: float
    space_heat_kwh: float
    hot_water_kwh: float
    bought_and_sold_kwh: float  # within one hour


class Exchange(Part):
    self_consumption: float | None
    self_sufficiency: float | None
    peak_import_kw: float
    peak_export_kw: float


class Indicators(Exchange):
    pv_penetration: float | None
    curtailment: float | None
    peak_import_over_load: float | None
    peak_export_over_load: float | None
    grid_multiple_import: float | None
    grid_multiple_export: float | None
    lcoe: float | None  # CAPEX of PV and battery per kWh made
    net_lcoe: float | None  # less what a kWh earns or saves; negative if PV pays
    roof_occupancy: float | None
    too_cool_kelvin_hours: float


class Performance(Part):
    costs: Costs
    gwp_kg: float
    per_m2: PerArea | None = optional()
    totals: Energy
    indicators: Indicators


class Solution(Performance):
    """One design, on the typical days."""

    gap_percent: float  # by how much of the objective another design might be better
    proven: bool  # false if the time limit ended the search
    equipment: Equipment
    arrays: list[RoofArray]


class Flows(Part):
    """24 values each, from midnight in standard time."""

    load_kw: list[float]
    heating_kw: list[float]
    pv_kw: list[float]
    curtailed_kw: list[float]
    battery_kw: list[float]  # discharge less charge
    import_kw: list[float]
    export_kw: list[float]
    gas_kw: list[float]
    space_heat_kw: list[float]


class TypicalDay(Part):
    date: str
    days: int  # that it stands for
    flows: Flows


class Drift(Part):
    """The typical days less the whole year, in per cent of the whole year."""

    ghi: float | None
    load_kwh: float | None
    pv_kwh: float | None
    import_kwh: float | None
    export_kwh: float | None
    opex: float | None
    totex: float | None


class Replay(Performance):
    """The chosen equipment, run through every hour of the year."""

    error_percent: Drift
    unmet_heat_kwh: float
    over_limit_kwh: float  # beyond --peak-kw or --grid-multiple


class FrontSettings(Part):
    """What the expensive end of the front depends on."""

    tie_weight: float
    size_limits: Equipment


class LimitCost(Part):
    extra_totex: float
    extra_percent: float | None
    without: Solution


class StoragePoint(Part):
    panel_m2: float
    pv_kwh: float
    reimported_kwh: float
    self_sufficiency: float | None
    self_sufficiency_with_grid: float | None
    grid_revenue: float


class GridStorage(Part):
    efficiency: float
    panel_m2: float | None  # at which exports cover all imports; null if the roofs are too small
    panel_m2_per_heated_m2: float | None
    grid_revenue: float | None  # at that area
    points: list[StoragePoint]


class FlatPoint(Part):
    """Errors are horizontal panels less the real roofs, at one panel area."""

    share: float  # of the most that the roofs hold
    panel_m2: float
    pv_kwh: float
    flat_pv_kwh: float
    pv_error_percent: float | None
    opex: float
    flat_opex: float
    opex_error: float
    opex_error_percent: float | None


class Member(Solution):
    name: str
    replay: Replay
    compare_flat: list[FlatPoint] | None = optional()


class Orientation(Part):
    tilt: float
    azimuth: float
    panel_m2: float
    kwp: float


class District(Part):
    buildings: list[Member]
    transformer: Exchange  # one building's export meets another's import
    transformer_replay: Exchange
    by_orientation: list[Orientation]  # largest area first


class Design(Solution, Result):
    """The best equipment for a building, or the sum over a district."""

    site: Place
    name: str
    minimize: Literal["totex", "capex", "opex", "gwp"]
    replay: Replay
    typical_days: list[TypicalDay]
    pareto: list[Solution] | None = optional()
    pareto_settings: FrontSettings | None = optional()
    limit_cost: LimitCost | None = optional()
    grid_storage: GridStorage | None = optional()
    compare_flat: list[FlatPoint] | None = optional()
    district: District | None = optional()

    _series: pd.DataFrame = PrivateAttr()

    def series(self) -> pd.DataFrame:
        return self._series.copy()
