"""A few real days that stand for the year, and the two hours that size its equipment."""

from dataclasses import dataclass, replace

import numpy as np

from pvaim.building.hours import APPLIANCE_HEAT_SHARE, DAY_H, Hours
from pvaim.core.arrays import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class TypicalDays:
    days: Ints  # counted from 0, rising
    weights: Ints  # how many days each stands for


def typical_days(temp_air: Floats, ghi: Floats, weekday: Mask, count: int) -> TypicalDays:
    """k-medoids on each day's hourly temperature, light and being a working day.

    A greedy start and then swaps (PAM) give the same days in every run.
    """
    import kmedoids
    from scipy.spatial.distance import pdist, squareform

    days = np.hstack([_scaled(series) for series in (temp_air, ghi, weekday.astype(float))])
    if count >= len(days):
        return TypicalDays(np.arange(len(days)), np.ones(len(days), dtype=int))
    distances = squareform(pdist(days, "sqeuclidean"))
    found = kmedoids.fastpam1(distances, count, max_iter=1000, init="build")
    return TypicalDays(*np.unique(found.medoids[found.labels].astype(int), return_counts=True))


def _scaled(series: Floats) -> Floats:
    return ((series - series.min()) / (np.ptp(series) or 1)).reshape(-1, DAY_H)


def typical_hours(year: Hours, typical: TypicalDays, rescale_load: bool = False) -> Hours:
    """The typical days, each a cycle of its own, then the coldest and the hottest hour."""
    steps = (typical.days[:, None] * DAY_H + np.arange(DAY_H)).ravel()
    cold, hot = len(steps), len(steps) + 1
    hours = year.take(np.append(steps, [year.temp_air.argmin(), year.temp_air.argmax()]))
    weight = np.append(np.repeat(typical.weights.astype(float), DAY_H), [0.0, 0.0])
    cycles = np.roll(np.arange(cold).reshape(-1, DAY_H), -1, axis=1)
    load_kw, water_kw = (
        np.append(kw[:cold], [kw[:cold].max()] * 2) for kw in (hours.load_kw, hours.water_kw)
    )
    if rescale_load and weight @ load_kw > 0:
        load_kw *= year.load_kw.sum() / (weight @ load_kw)
    sunlit = np.arange(len(hours)) != cold
    return replace(
        hours,
        weight=weight,
        following=np.append(cycles, [cold, hot]),
        ghi=hours.ghi * sunlit,
        load_kw=load_kw,
        water_kw=water_kw,
        gain_kw=(hours.gain_kw + APPLIANCE_HEAT_SHARE * (load_kw - hours.load_kw)) * sunlit,
        sunlit=sunlit,
    )
