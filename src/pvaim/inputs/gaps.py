"""Fills gaps in a series from like days."""

import numpy as np
import pandas as pd

from pvaim.core.arrays import Floats


def fill_from_like_days(values: Floats, steps_apart: int, nearest: int = 3) -> Floats:
    """Each NaN becomes the mean of the nearest known values a whole `steps_apart` away.

    With a day's steps that is the same time on the days around; with a week's, the same weekday.
    Up to `nearest` values on each side count. What has no such value is interpolated.
    """
    missing = np.isnan(values)
    if not missing.any() or missing.all():
        return values
    padded = np.pad(values, (0, -len(values) % steps_apart), constant_values=np.nan)
    days = padded.reshape(-1, steps_apart)
    for slot in np.flatnonzero(np.isnan(days).any(axis=0)):
        column = days[:, slot]
        gaps, known = np.flatnonzero(np.isnan(column)), np.flatnonzero(~np.isnan(column))
        if len(known):
            sums = np.concatenate([[0.0], np.cumsum(column[known])])
            place = np.searchsorted(known, gaps)
            low, high = np.maximum(place - nearest, 0), np.minimum(place + nearest, len(known))
            column[gaps] = (sums[high] - sums[low]) / (high - low)
    return pd.Series(padded[: len(values)]).interpolate(limit_direction="both").to_numpy(copy=True)
