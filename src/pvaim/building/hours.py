"""The hours that a model runs over: a whole year, its typical days, or a stretch of it."""

from dataclasses import dataclass, fields, replace

import numpy as np

from pvaim.core.arrays import Floats, Ints, Mask

DAY_H = 24
APPLIANCE_HEAT_SHARE = 0.7  # of household electricity that warms the rooms (REHO)


@dataclass(frozen=True, eq=False)
class Hours:
    """Steps of one hour: whole days first, then any single hours that only size equipment."""

    of_year: Ints  # which hour of the year each step is
    weight: Floats  # hours a year that it stands for
    following: Ints  # the step that inherits its stores, or -1
    temp_air: Floats
    ghi: Floats
    load_kw: Floats
    water_kw: Floats
    gain_kw: Floats  # heat from appliances, people and windows
    buy: Floats
    sell: Floats
    grid_kg_per_kwh: Floats
    sunlit: Mask  # False takes the sun away

    def __len__(self) -> int:
        return len(self.weight)

    @property
    def in_days(self) -> Mask:
        return self.weight > 0

    @property
    def day_count(self) -> int:
        return int(self.in_days.sum()) // DAY_H

    def take(self, steps: Ints) -> "Hours":
        """These steps as one run, each handing its stores to the next."""
        taken = Hours(**{f.name: getattr(self, f.name)[steps] for f in fields(self)})
        return replace(taken, following=np.append(np.arange(1, len(steps)), -1))

    def daily_peak(self, series: Floats) -> Floats:
        """Each step's highest value within its own day or single hour."""
        count = self.day_count * DAY_H
        peaks = series[:count].reshape(-1, DAY_H).max(axis=1)
        return np.concatenate([np.repeat(peaks, DAY_H), series[count:]])
