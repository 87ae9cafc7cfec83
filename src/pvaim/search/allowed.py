"""The orientations that a search may choose from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pvaim.core.angles import ANY_AZIMUTH, ANY_TILT, Span, turn_from
from pvaim.core.arrays import Floats


@dataclass(frozen=True)
class Allowed:
    tilt: Span = ANY_TILT
    azimuth: Span = ANY_AZIMUTH

    @property
    def all_round(self) -> bool:
        return self.azimuth.width >= 360

    def axes(self, tilt_step: float, azimuth_step: float) -> tuple[Floats, Floats]:
        """Tilts and azimuths at round angles, and both ends of each range."""
        azimuths = _axis(self.azimuth, azimuth_step)
        return _axis(self.tilt, tilt_step), azimuths[:-1] if self.all_round else azimuths

    def tilts(self, tilts: ArrayLike) -> Floats:
        """The nearest allowed tilts."""
        return np.clip(tilts, self.tilt.low, self.tilt.high)

    def azimuths(self, azimuths: ArrayLike) -> Floats:
        """The nearest allowed azimuths, counted on past 360 in a range that passes north."""
        half = self.azimuth.width / 2
        middle = self.azimuth.low + half
        return middle + np.clip(turn_from(middle, np.asarray(azimuths)), -half, half)

    def rounded(self, tilt: float, azimuth: float) -> tuple[float, float]:
        """To a tenth of a degree, as reported, unless a range ends near by."""
        azimuth = _tenths(self.azimuths(azimuth).item(), self.azimuth)
        return _tenths(tilt, self.tilt), round(azimuth % 360, 6) % 360


def _tenths(angle: float, span: Span) -> float:
    if angle < span.low + 0.05:
        return span.low
    return span.high if angle > span.high - 0.05 else min(max(round(angle, 1), span.low), span.high)


def _axis(span: Span, step: float) -> Floats:
    inside = np.arange(np.ceil(span.low / step), span.high / step) * step
    return np.unique(np.concatenate([[span.low], inside, [span.high]]))
