"""Groups of panels, and the problem of aiming them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.goals.goal import Goal
from pvaim.physics.panels import Panels
from pvaim.search.allowed import Allowed


@dataclass(frozen=True)
class Group:
    tilt: float
    azimuth: float
    kwp: float


@dataclass(frozen=True)
class Mix:
    groups: tuple[Group, ...]
    value: float


def group_power(panels: Panels, groups: Sequence[Group]) -> Floats:
    """kW of the groups together."""
    tilts, azimuths, sizes = as_columns(groups)
    return panels.on_timeline(sizes.astype(np.float32) @ panels.lit_power(tilts, azimuths))


def as_columns(groups: Sequence[Group]) -> tuple[Floats, Floats, Floats]:
    """Tilts, azimuths and sizes."""
    columns = np.array([(g.tilt, g.azimuth, g.kwp) for g in groups], float).reshape(-1, 3).T
    return columns[0], columns[1], columns[2]


def normals_of(groups: Sequence[Group]) -> Floats:
    """Unit vectors: rows for east, north and up, and a column per group."""
    lean, turn = np.radians(as_columns(groups)[:2])
    return np.array([np.sin(lean) * np.sin(turn), np.sin(lean) * np.cos(turn), np.cos(lean)])


@dataclass(frozen=True, eq=False)
class Problem:
    panels: Panels
    goal: Goal
    allowed: Allowed
    kwp: float
    fixed_kw: Floats  # of panels that stay as they are

    @property
    def quick(self) -> "Problem":
        """The problem to try many starts on: this one, unless its goal needs a solver."""
        return self if self.goal.stand_in is None else replace(self, goal=self.goal.stand_in)

    @property
    def rough(self) -> bool:
        """With few steps the goal has sharp ridges, and each look at it is cheap."""
        return len(self.panels.lit) < 1000

    def power(self, groups: Sequence[Group]) -> Floats:
        return self.fixed_kw + group_power(self.panels, groups)

    def mix(self, groups: Sequence[Group]) -> Mix:
        return Mix(tuple(groups), self.goal.value(self.power(groups)))


def best_of(mixes: Sequence[Mix]) -> Mix:
    """The first of those that are worth the most."""
    return max(mixes, key=lambda mix: mix.value)
