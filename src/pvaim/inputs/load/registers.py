"""Recognises a counter that only rises, and takes the energy between its readings."""

import numpy as np

from pvaim.core.arrays import Floats, Ints, Mask
from pvaim.core.notes import Notes
from pvaim.inputs.dated.spans import Spans
from pvaim.inputs.timeline import DAY_S

_DROPOUT_ROWS = 200  # a counter that is back within this many readings was not replaced


def is_register(values: Floats, named_so: bool) -> bool:
    """`values` are in order of time. `named_so`: the heading, or another column, suggests one."""
    known = values[~np.isnan(values)]
    rises = np.diff(known)
    if not len(rises) or known.min() < 0:
        return False
    up, down = int((rises > 0).sum()), int((rises < 0).sum())
    if named_so and not up and not down:
        return bool(known[0] > 100)
    if not up:
        return False
    far_from_zero = np.median(known) > 30 * np.median(rises[rises > 0])
    if named_so:
        return bool(down <= 0.05 * len(rises) and down <= up / 8)
    if far_from_zero:
        return bool(down <= up / 20 and up >= min(20, 0.7 * len(rises)))
    return down == 0 and up >= 30


def between_readings(name: str, utc: Ints, kwh: Floats, notes: Notes) -> Spans:
    """The mean kW from each reading to the next."""
    known = ~np.isnan(kwh)
    utc, kwh = utc[known], kwh[known]
    daily = _restarts_daily(utc, kwh)
    if not daily:
        sound = _sound(kwh)
        utc, kwh = utc[sound], kwh[sound]
    rise, length = np.diff(kwh), np.diff(utc)
    if daily:
        rise = np.where(rise < 0, kwh[1:], rise)
    elif falls := int((rise < 0).sum()):
        notes.warn(
            "register-reset", f"The counter in {name} restarts {falls} times; each is a gap."
        )
    keep = rise >= 0
    return Spans(utc[:-1][keep], length[keep], (rise * 3600 / length)[keep])


def _restarts_daily(utc: Ints, kwh: Floats) -> bool:
    falls = utc[1:][np.diff(kwh) < 0]
    return len(falls) > 1 and abs(np.median(np.diff(falls)) - DAY_S) <= 3600


def _sound(kwh: Floats) -> Mask:
    """False for the readings of a dropout or a spike."""
    sound = np.ones(len(kwh), bool)
    for last in np.flatnonzero(np.diff(kwh) < 0):
        if last and kwh[last - 1] <= kwh[last + 1]:
            sound[last] = False
        elif (back := kwh[last + 1 : last + _DROPOUT_ROWS] >= kwh[last]).any():
            sound[last + 1 : last + 1 + back.argmax()] = False
    return sound
