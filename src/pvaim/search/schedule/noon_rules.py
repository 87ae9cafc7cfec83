"""Tilt by season from latitude alone: face the noon sun (Naeimi et al.)."""

from typing import Literal

import numpy as np

from pvaim.core.angles import toward_equator
from pvaim.core.arrays import Floats, Ints
from pvaim.inputs.timeline import YEAR_DAYS
from pvaim.search.allowed import Allowed
from pvaim.search.schedule.seasons import TROPIC_DEG, Plan

_MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_EQUINOX_DAY = 81  # counted from 1
# The declination of each month as a straight line from January to July and back.
_LINE_DEG = TROPIC_DEG * (1 - np.abs(np.arange(12) - 6) / 3)


def rule_plan(
    rule: Literal["noon", "linear"], latitude: float, periods: int, allowed: Allowed
) -> Plan:
    starts = _calendar_blocks(periods)
    if rule == "noon":
        turn = 2 * np.pi * (np.arange(1, YEAR_DAYS + 1) - _EQUINOX_DAY) / YEAR_DAYS
        mean = _means(TROPIC_DEG * np.sin(turn), starts)
    elif 12 % periods == 0:
        mean = _LINE_DEG.reshape(periods, -1).mean(axis=1)
    else:  # the line passes through the middle of each month
        middles = np.cumsum(_MONTH_DAYS) - (_MONTH_DAYS + 1) / 2
        mean = _means(np.interp(np.arange(YEAR_DAYS), middles, _LINE_DEG, period=YEAR_DAYS), starts)
    _, azimuth = allowed.rounded(0, toward_equator(latitude))
    southward = 90 < azimuth < 270 or (azimuth in (90, 270) and latitude >= 0)
    tilts = np.round(latitude - mean if southward else mean - latitude, 1)
    if allowed.all_round:
        return Plan(starts, np.where(tilts < 0, -1, 1) * allowed.tilts(np.abs(tilts)), azimuth)
    return Plan(starts, allowed.tilts(tilts), azimuth)


def _means(daily: Floats, starts: Ints) -> Floats:
    return np.add.reduceat(daily, starts) / np.diff(starts, append=YEAR_DAYS)


def _calendar_blocks(periods: int) -> Ints:
    """From 1 January: whole months where they share out evenly, else equal numbers of days."""
    if 12 % periods == 0:
        return (np.cumsum(_MONTH_DAYS) - _MONTH_DAYS)[:: 12 // periods]
    return np.arange(periods) * YEAR_DAYS // periods
