"""The result of `offgrid`."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd
from pydantic import PrivateAttr

from pvaim.core.arrays import Times
from pvaim.physics.panels import Panels
from pvaim.search.offgrid import standalone
from pvaim.search.offgrid.island import Run
from pvaim.search.offgrid.standalone import Name
from pvaim.studies.operation import weather_columns
from pvaim.studies.result import Array, Part, Place, Result, optional

_FLOWS = ("charge_kw", "discharge_kw", "stored_kwh", "curtailed_kw", "unmet_kw")


class System(Part):
    tilt: float
    azimuth: float
    rule_tilt: float | None  # the paper's line for this latitude, where it has one
    baseload_kwh_per_day: float
    storage_kwh: float
    curtailed_kwh_per_day: float
    lcoe: float | None  # money per kWh; null if it carries nothing


class BreakEven(Part):
    """`system` is the cheaper where the price ratio is below, or above, `price_ratio`."""

    system: Name
    against: Name
    price_ratio: float | None  # null if one carries nothing, or prices cannot change their order
    wins: Literal["below", "above"]
    cheaper: Name | None  # at the prices given; null for a tie


class Winner(Part):
    from_price_ratio: float
    system: Name


class Latitude(Part):
    latitude: float
    systems: dict[Name, System]
    break_even: list[BreakEven]
    cheapest: Name | None
    cheapest_by_price_ratio: list[Winner]


class Costs(Part):
    pv_cost: float
    battery_cost: float
    price_ratio: float  # a kWh of storage over a kWp of panels
    lifetime_years: float


class Spell(Part):
    """From a full battery to its lowest point. One that passes the record's end ends before it
    starts."""

    start: str
    end: str
    days: float
    pv_kwh: float
    load_kwh: float
    unmet_kwh: float


class Kit(Part):
    arrays: list[Array]
    battery_kwh: float
    battery_kw: float
    cost: float


class Rung(Kit):
    groups: int


class Rule(Kit):
    """Facing the equator at latitude + 15°, and sized as cheaply as that allows."""

    extra_cost: float
    extra_percent: float


class Sized(Kit):
    """Energies are per mean year, or over a shorter record."""

    unmet_kwh: float
    unmet_percent: float
    load_kwh: float
    pv_kwh: float
    curtailed_kwh: float
    battery_days: float  # of the mean load
    lcoe: float
    cost_floor: float | None  # no mix of the allowed orientations costs less
    worst_spell: Spell
    rule_of_thumb: Rule | None  # null if it cannot serve the load
    by_groups: list[Rung]


@dataclass(frozen=True, eq=False)
class FourSystems:
    """The four systems through the record."""

    panels: Panels
    dates: Times
    systems: standalone.Systems  # per kWp
    azimuth: float
    kwp: float

    def daily_kwh(self) -> pd.DataFrame:
        """Each day's energy, a column per system."""
        columns = {name: self.kwp * system.daily_kwh for name, system in self.systems.items()}
        return pd.DataFrame(columns, index=pd.DatetimeIndex(self.dates, name="date"))

    def stored_kwh(self) -> pd.DataFrame:
        """The store at each day's end, through the record's whole years, of those with a store."""
        daily = self.daily_kwh()[["least_storage", "most_energy_stored"]]
        daily = daily.iloc[: standalone.seasonal_days(len(daily))]
        return pd.DataFrame(standalone.stored_kwh(daily.to_numpy()), daily.index, daily.columns)

    def series(self) -> pd.DataFrame:
        panels = self.panels
        power = self.kwp * panels.power([s.tilt for s in self.systems.values()], self.azimuth)
        columns = {f"{name}_pv_kw": kw for name, kw in zip(self.systems, power, strict=True)}
        columns |= weather_columns(panels.weather, panels.timeline)
        return pd.DataFrame(columns, index=panels.timeline.local)


@dataclass(frozen=True, eq=False)
class SizedRun:
    """The sized system through the record."""

    panels: Panels
    run: Run

    def series(self) -> pd.DataFrame:
        columns = {"pv_kw": self.run.pv_kw, "load_kw": self.run.island.load_kw}
        columns |= {name: getattr(self.run, name) for name in _FLOWS}
        columns |= weather_columns(self.panels.weather, self.panels.timeline)
        return pd.DataFrame(columns, index=self.panels.timeline.local)


class Offgrid(Result):
    """Panels and storage with no grid. A table of latitudes alone has no keys about a site."""

    site: Place | None = optional()
    period: Literal["year", "record"] = "year"
    kwp: float = 1.0  # of each of the four systems
    costs: Costs
    systems: dict[Name, System] | None = optional()
    break_even: list[BreakEven] | None = optional()
    cheapest: Name | None = optional()
    cheapest_by_price_ratio: list[Winner] | None = optional()
    by_latitude: list[Latitude] | None = optional()
    sized: Sized | None = optional()

    _four: FourSystems | None = PrivateAttr(None)
    _sized: SizedRun | None = PrivateAttr(None)

    def series(self) -> pd.DataFrame:
        steps = self._sized or self._four
        return steps.series() if steps else super().series()
