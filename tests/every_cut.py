"""The reference for schedules: every choice of dates, tried one by one."""

import numpy as np


def most_energy(daily, periods):
    """The best sum for 2 or 3 periods. `daily` has a row per day and a column per tilt."""
    before = np.vstack([np.zeros(daily.shape[1]), daily.cumsum(axis=0)])[:-1]
    # From day i to before day j, at the best tilt; past New Year if j is not after i.
    inside = np.array([(before - row).max(axis=1) for row in before])
    outside = np.array([(daily.sum(axis=0) - before + row).max(axis=1) for row in before])
    inside[np.tril_indices(len(daily))] = -np.inf
    if periods == 2:
        return (inside + outside).max()
    return max(
        (inside[:, [middle]] + inside[middle] + outside).max() for middle in range(len(daily))
    )


def daily_kwh(chain, tilts, azimuth, cap_kw=np.inf):
    """From plain pvlib, for 8,760 hours that begin at midnight."""
    power = np.minimum([chain.power(tilt, azimuth) for tilt in tilts], cap_kw)
    return power.reshape(len(tilts), 365, 24).sum(axis=2).T
