"""The mean day of summer and of winter, on the site's clock."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from pvaim.core.arrays import Floats
from pvaim.inputs.timeline import Timeline

_SEASONS = {"June to August": (6, 7, 8), "December to February": (12, 1, 2)}
_FINEST_H = 0.25


def mean_days(
    timeline: Timeline, latitude: float, columns: Mapping[str, Floats]
) -> dict[str, pd.DataFrame]:
    """By name, each indexed by the hour. A record that lacks a season has one day for all of it."""
    months = list(_SEASONS.items())[:: 1 if latitude >= 0 else -1]
    rows = {
        f"{season} ({span})": np.isin(timeline.month, numbers)
        for season, (span, numbers) in zip(("Summer", "Winter"), months, strict=True)
    }
    if min(map(np.count_nonzero, rows.values())) * timeline.step_h < 24:
        rows = {"The whole record": np.ones(timeline.count, bool)}
    local = timeline.local
    middle = (local.hour.to_numpy() + local.minute.to_numpy() / 60 + timeline.step_h / 2) % 24
    slot = middle // max(timeline.step_h, _FINEST_H)
    frame = pd.DataFrame({"hour": middle, **columns})
    return {
        name: frame[within].groupby(slot[within]).mean().set_index("hour")
        for name, within in rows.items()
    }
