"""What goes into one model, and the plan that comes out of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from pvaim.building.hours import Hours
from pvaim.building.layouts import FlatRoof, Layout
from pvaim.building.radiators import Radiators
from pvaim.core.arrays import Floats, Ints
from pvaim.inputs.building.keys import BuildingFile


class Sunlight(Protocol):
    def power(self, layouts: Sequence[Layout], hours_of_year: Ints) -> Floats:
        """AC kW per kWp: layouts × hours."""


@dataclass(frozen=True)
class GridLimits:
    multiple: float | None = None  # a day's peak over its mean
    import_kw: float | None = None
    export_kw: float | None = None

    def __bool__(self) -> bool:
        return self != GridLimits()


@dataclass(frozen=True)
class Placed:
    roof: int  # its place in the file
    layout: Layout
    kwp: float


@dataclass(frozen=True, eq=False)
class Plan:
    """Equipment and how it runs. Costs are money a year, emissions kg a year."""

    sizes: Mapping[str, float]  # of what is bought, by its table in the file
    largest: Mapping[str, float]  # the size limits of all that could be bought
    placed: tuple[Placed, ...]
    flows: Mapping[str, Floats]  # per step: kW, or a store's level at the start of the step
    capex: float
    opex: float
    gwp_kg: float
    gap: float = 0.0  # share of the objective by which another plan might be better
    proven: bool = True

    @property
    def totex(self) -> float:
        return self.capex + self.opex

    def flow(self, name: str) -> Floats:
        """Zero for equipment that the model does not have."""
        return self.flows[name] if name in self.flows else np.zeros_like(self.flows["import_kw"])


@dataclass(frozen=True, eq=False)
class Case:
    file: BuildingFile
    hours: Hours
    sunlight: Sunlight
    latitude: float
    coldest_c: float  # of the year
    limits: GridLimits = GridLimits()
    all_horizontal: bool = False  # take every face for a flat one with horizontal panels
    built: Plan | None = None  # only run this equipment
    start: Mapping[str, float] | None = None  # the stores' levels in the first step
    soft_demands: bool = False  # heat and hot water may fall short, at a high price
    soft_limits: bool = False  # and likewise the grid limits may be passed

    @cached_property
    def flat_roof(self) -> FlatRoof:
        return FlatRoof.at(self.latitude, self.file.pv)

    @cached_property
    def radiators(self) -> Radiators:
        return Radiators.of(self.file.building, self.hours, self.coldest_c)

    def power(self, layouts: Sequence[Layout]) -> Floats:
        """AC kW per kWp: layouts × steps."""
        return self.sunlight.power(layouts, self.hours.of_year) * self.hours.sunlit
