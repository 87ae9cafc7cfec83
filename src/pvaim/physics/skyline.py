"""What a horizon takes away: the sun while it is behind it, and the hidden part of the sky."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.inputs.horizon import Horizon
from pvaim.inputs.sun import Sun
from pvaim.physics import kernel

_SAMPLE_S = 300  # the sun moves 1.25° in this time
_SECTOR_DEG = 2.0
_LAYERS = 12
_BAND_DEG = 6.5  # the height of Perez's bright band along the horizon


def sun_visible(horizon: Horizon, sun: Sun, step_s: int, latitude: float) -> Floats:
    """The share of each step's sunshine that clears the horizon."""
    count = max(1, step_s // _SAMPLE_S)
    clear, risen = np.zeros((2, len(sun.up)))
    for offset in ((np.arange(count) + 0.5) / count - 0.5) * step_s:
        then = sun.later(offset, latitude)
        risen += then.up > 0
        clear += then.up > np.sin(np.radians(horizon.at(then.azimuth)))
    return np.where(risen > 0, clear / np.maximum(risen, 1), horizon.at(sun.azimuth) <= 0)


@dataclass(frozen=True, eq=False)
class HiddenSky:
    """Hidden patches as vectors, each as long as the patch's share of a plane's view."""

    dome: Floats
    band: Floats

    @classmethod
    def behind(cls, horizon: Horizon) -> "HiddenSky":
        azimuth = np.arange(_SECTOR_DEG / 2, 360, _SECTOR_DEG)
        top = horizon.at(azimuth[:, None] + np.linspace(-0.4, 0.4, 5) * _SECTOR_DEG).mean(axis=1)
        toward = np.array([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])
        thickness = np.radians(top) / _LAYERS
        height = thickness * (np.arange(_LAYERS)[:, None] + 0.5)
        size = np.cos(height) * thickness * np.radians(_SECTOR_DEG) / np.pi
        dome = np.array([*(toward[:, None] * np.cos(height)), np.sin(height)]) * size
        band = (
            np.array([*toward, 0 * top])
            * np.minimum(top / _BAND_DEG, 1)
            * np.radians(_SECTOR_DEG)
            / 2
        )
        return cls(dome.reshape(3, -1).astype(np.float32), band.astype(np.float32))

    def shade(self, planes: Floats) -> None:
        """Lower the planes' views of the sky and its bright band, in place."""
        up = planes[:, kernel.NORMAL_UP]
        lean = np.hypot(planes[:, kernel.NORMAL_EAST], planes[:, kernel.NORMAL_NORTH])
        for column, patches, whole in (
            (kernel.SKY_VIEW, self.dome, (1 + up) / 2),
            (kernel.BAND_VIEW, self.band, np.maximum(lean, 1e-9)),
        ):
            planes[:, column] *= np.clip(1 - kernel.facing_sums(patches, planes) / whole, 0, 1)

    @property
    def open_share(self) -> float:
        """The share of the sky that flat ground still sees."""
        return max(0.0, 1 - float(self.dome[2].sum()))
