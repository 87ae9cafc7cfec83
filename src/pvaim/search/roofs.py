"""Shares panels among roof faces that are already there."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.search.ceiling import bound, sharpened
from pvaim.search.shares import Sharing, whole_panels


@dataclass(frozen=True, eq=False)
class Shared:
    sizes: Floats  # kWp on each face
    value: float
    ceiling: float | None


def share_roofs(sharing: Sharing, most_energy: Floats, panel_kwp: float | None) -> Shared:
    starts = [most_energy]
    if not sharing.goal.bounded:  # there may be several hills: start from each face too
        even = sharing.most * sharing.kwp / sharing.most.sum()
        starts += [even, *map(sharing.filled_by, np.eye(len(even))[:8])]
    sizes, at_best = max(map(sharing.improved, starts), key=lambda found: found[1].value)
    ceiling = None
    if sharing.goal.bounded:
        sizes, at_best, plane = sharpened(sharing, sizes, at_best)
        prices = sharing.columns @ plane.slope
        most_priced = float(sharing.filled_by(prices) @ prices)
        ceiling = bound(plane, sharing.fixed_kw, most_priced, sizes @ sharing.columns)
    sizes = np.where(sizes > 1e-6 * sharing.kwp, sizes, 0)
    if panel_kwp:
        sizes = max(most_energy, whole_panels(sharing, sizes, panel_kwp), key=sharing.value)
    return Shared(sizes, sharing.value(sizes), ceiling)
