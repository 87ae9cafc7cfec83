"""The best single orientation for a weight on each step: a whole grid, then a closer look."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.angles import toward_equator
from pvaim.core.arrays import Floats
from pvaim.physics.panels import Panels
from pvaim.search.allowed import Allowed

_WINDOW = np.arange(-2, 3)
_FINEST_DEG = 0.1
_MOST_PEAKS = 6
# A plane half a grid step from a peak loses about this share of the scale per square degree:
# four times what a bare cosine does, to cover reflection and rows.
_LOSS_PER_DEG2 = 2 * np.radians(1) ** 2


@dataclass(frozen=True, eq=False)
class Dome:
    """A value for each orientation on a grid: one row per tilt."""

    tilts: Floats
    azimuths: Floats
    values: Floats

    def peaks(self, all_round: bool) -> list["Peak"]:
        """The points that no neighbour beats, highest first."""
        values = self.values.copy()
        if self.tilts[0] == 0:  # flat is one point; leave it in the direction that rises most
            lean = np.arange(len(self.azimuths)) != values[:2][-1].argmax()
            values[0, lean] = -np.inf
        around = np.pad(values, 1, constant_values=-np.inf)
        if all_round:
            around[:, 0], around[:, -1] = around[:, -2], around[:, 1]
        highest = np.maximum(np.maximum(around[:-2], around[1:-1]), around[2:])
        highest = np.maximum(np.maximum(highest[:, :-2], highest[:, 1:-1]), highest[:, 2:])
        rows, columns = np.nonzero((values >= highest) & np.isfinite(values))
        order = np.argsort(-values[rows, columns], kind="stable")[:_MOST_PEAKS]
        return [
            Peak(float(self.tilts[r]), float(self.azimuths[c]), float(values[r, c]))
            for r, c in zip(rows[order], columns[order], strict=True)
        ]


@dataclass(frozen=True)
class Peak:
    tilt: float
    azimuth: float
    value: float


def weighted_dome(
    panels: Panels, weights: Floats, tilts: Floats, azimuths: Floats, cap_kw: float | None = None
) -> Dome:
    sums = panels.total(
        weights, np.repeat(tilts, len(azimuths)), np.tile(azimuths, len(tilts)), cap_kw
    )
    return Dome(tilts, azimuths, sums.reshape(len(tilts), -1))


def best_orientation(
    panels: Panels,
    weights: Floats,
    allowed: Allowed,
    step_deg: float = 1.0,
    cap_kw: float | None = None,
    finest_deg: float = _FINEST_DEG,
) -> Peak:
    """The most Σ weight × power per kWp. Every peak of the grid that could win is followed up."""
    dome = weighted_dome(panels, weights, *allowed.axes(step_deg, step_deg), cap_kw)
    peaks = dome.peaks(allowed.all_round)
    slack = _LOSS_PER_DEG2 * step_deg**2 / 2 * np.abs(dome.values).max()
    climbed = (
        _climb(panels, weights, allowed, peak, step_deg / 2, cap_kw, finest_deg)
        for peak in peaks
        if peak.value >= peaks[0].value - slack
    )
    best = max(climbed, key=lambda peak: peak.value)
    tilt, azimuth = allowed.rounded(best.tilt, best.azimuth)
    if tilt == 0:
        _, azimuth = allowed.rounded(0, toward_equator(panels.weather.site.latitude))
    return Peak(tilt, azimuth, best.value)


def _climb(
    panels: Panels,
    weights: Floats,
    allowed: Allowed,
    peak: Peak,
    step: float,
    cap_kw: float | None,
    finest_deg: float,
) -> Peak:
    for _ in range(40):
        tilts = allowed.tilts(peak.tilt + step * _WINDOW)
        azimuths = allowed.azimuths(peak.azimuth + step * _WINDOW)
        values = weighted_dome(panels, weights, tilts, azimuths, cap_kw).values
        row, column = divmod(int(values.argmax()), len(_WINDOW))
        rose = values[row, column] > peak.value + 1e-7 * abs(peak.value)
        if values[row, column] > peak.value:
            peak = Peak(float(tilts[row]), float(azimuths[column]), float(values[row, column]))
        if rose and 2 in (abs(_WINDOW[row]), abs(_WINDOW[column])):
            continue  # at the window's edge, so the peak may lie beyond it
        if step <= finest_deg:
            break
        step = max(step / 3, finest_deg)
    return peak
