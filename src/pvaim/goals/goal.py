"""What the search needs to know of a goal."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pvaim.core.arrays import Floats


def dot(first: Floats, second: Floats) -> float:
    """As `first @ second`, which on long series wakes BLAS's threads at many times the cost."""
    return float(np.einsum("i,i", first, second))


@dataclass(frozen=True, eq=False)
class Tangent:
    """A goal's value at one power series, and a plane that touches it there."""

    value: float
    slope: Floats  # the value added by one more kW throughout each step
    intercept: float

    @classmethod
    def at(cls, power_kw: Floats, value: float, slope: Floats) -> "Tangent":
        return cls(value, slope, value - dot(slope, power_kw))


@dataclass(frozen=True, eq=False)
class Flows:
    """Mean kW in each step: pv - curtailed + import + discharge = load + export + charge."""

    pv_kw: Floats  # after the inverter's limit, before curtailment
    load_kw: Floats
    import_kw: Floats
    export_kw: Floats
    curtailed_kw: Floats
    charge_kw: Floats
    discharge_kw: Floats
    stored_kwh: Floats  # at the end of the step


class Goal(Protocol):
    """Every method takes the AC power of all groups together, before the inverter's limit.

    Values are per mean year, or per record if that is shorter (see `Timeline.hours`).
    """

    @property
    def bounded(self) -> bool:
        """Whether no series at all is worth more than `intercept + slope @ power_kw`."""

    @property
    def stand_in(self) -> "Goal | None":
        """A quick goal with much the same optimum, where this one needs a solver."""

    def value(self, power_kw: Floats) -> float: ...

    def tangent(self, power_kw: Floats) -> Tangent: ...

    def flows(self, power_kw: Floats) -> Flows: ...
