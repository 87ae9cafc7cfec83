"""The ways to lay panels on a roof face, and the roof that each takes."""

import math
from dataclasses import dataclass
from typing import Literal

from pvaim.core.angles import toward_equator, turn_from
from pvaim.inputs.building.equipment import Pv

# Where the search on a flat face starts: turns from the equator, and tilts.
_TURNS_DEG = (-90, -70, -55, -40, -30, -20, -10, 0, 10, 20, 30, 40, 55, 70, 90)
_TILTS_DEG = (5, 10, 20, 30, 40, 55)
_EAST_WEST_TILTS_DEG = (5, 10, 15, 20, 30, 40)
_NEAR_TILT_DEG, _NEAR_AZIMUTH_DEG = 10, 12  # reaches past half of the widest step above
_POLAR_CIRCLE_DEG = 66.5
_WINTER_NOON_RANGE_DEG = (10.0, 60.0)  # near the poles that sun would ask for endless gaps

Kind = Literal["flush", "rows", "east-west"]


@dataclass(frozen=True)
class Layout:
    kind: Kind  # flush: in the face's own plane; east-west: half of the panels face the other way
    tilt: float
    azimuth: float
    footprint: float = 1.0  # m² of roof per m² of panel

    @property
    def azimuths(self) -> tuple[float, ...]:
        if self.kind == "east-west":
            return self.azimuth, (self.azimuth + 180) % 360
        return (self.azimuth,)

    @property
    def pitch(self) -> float:
        """From one row's top edge to the next, in panel heights. Infinite without rows."""
        return math.inf if self.kind == "flush" else self.footprint * len(self.azimuths)

    @property
    def limiting_angle(self) -> float:
        """The elevation of the next row's top edge, seen from a panel's foot."""
        slope = math.radians(self.tilt)
        return math.degrees(math.atan2(math.sin(slope), self.pitch - math.cos(slope)))


@dataclass(frozen=True)
class FlatRoof:
    """Rows spaced so that, from the foot of one, the top of the next is at the limiting angle."""

    equator: float  # its azimuth
    limiting_angle: float

    @staticmethod
    def at(latitude: float, pv: Pv) -> "FlatRoof":
        low, high = _WINTER_NOON_RANGE_DEG
        winter_noon = min(max(_POLAR_CIRCLE_DEG - abs(latitude), low), high)
        angle = winter_noon if pv.limiting_angle == "winter-noon" else pv.limiting_angle
        return FlatRoof(toward_equator(latitude), angle)

    @property
    def horizontal(self) -> Layout:
        return Layout("flush", 0.0, self.equator)

    def rows(self, tilt: float, azimuth: float) -> Layout:
        return Layout("rows", tilt, azimuth % 360, max(1.0, self._pitch(tilt)))

    def east_west(self, tilt: float) -> Layout:
        """Back to back. Never denser than horizontal panels, which leaves a gutter between."""
        return Layout("east-west", tilt, 90.0, max(1.0, self._pitch(tilt) / 2))

    def candidates(self) -> list[Layout]:
        rows = [self.rows(t, self.equator + turn) for t in _TILTS_DEG for turn in _TURNS_DEG]
        return [self.horizontal, *rows, *map(self.east_west, _EAST_WEST_TILTS_DEG)]

    def near(self, layout: Layout) -> list[Layout]:
        """The layouts around this one, degree by degree."""
        tilt = round(layout.tilt)
        tilts = range(max(tilt - _NEAR_TILT_DEG, 1), min(tilt + _NEAR_TILT_DEG, 90) + 1)
        if layout.kind == "east-west":
            return [self.east_west(t) for t in tilts]
        turns = range(-_NEAR_AZIMUTH_DEG, _NEAR_AZIMUTH_DEG + 1)
        return [self.rows(t, layout.azimuth + turn) for t in tilts for turn in turns]

    def turn(self, layout: Layout) -> float:
        """Degrees clockwise from facing the equator."""
        return turn_from(self.equator, layout.azimuth)

    def _pitch(self, tilt: float) -> float:
        slope = math.radians(tilt)
        return math.cos(slope) + math.sin(slope) / math.tan(math.radians(self.limiting_angle))
