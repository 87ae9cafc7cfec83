"""Finds the measured series that a column of estimates completes."""

from dataclasses import replace

import numpy as np

from pvaim.core.errors import InputError
from pvaim.inputs.dated.sheet import Sheet
from pvaim.inputs.load import words
from pvaim.inputs.load.channels import Channel
from pvaim.inputs.load.words import LOAD_ROLES


def with_estimates(sheet: Sheet, channels: list[Channel]) -> list[Channel]:
    """Estimates that lie in the gaps of just one series become a part of it."""
    # Without a unit, such a column may be a flag of 0 and 1.
    estimated = [c for c in channels if c.unit and c.role != "other" and words.ESTIMATE(c.label)]
    changed: dict[Channel, Channel] = {}
    for estimates in estimated:
        free = (c for c in channels if c not in estimated and c not in changed)
        if len(found := [c for c in free if _completes(sheet, estimates, c)]) == 1:
            changed[found[0]] = replace(found[0], estimates=estimates)
            changed[estimates] = replace(estimates, role="other")
    return [changed.get(channel, channel) for channel in channels]


def _completes(sheet: Sheet, estimates: Channel, measured: Channel) -> bool:
    roles = LOAD_ROLES if estimates.role == "unnamed" else (estimates.role,)
    alike = measured.role in roles and measured.unit == estimates.unit
    if not alike or (measured.rows != estimates.rows).any():
        return False
    try:
        given, taken = (np.nan_to_num(c.values(sheet)) != 0 for c in (estimates, measured))
    except InputError:  # it is told if that column is used
        return False
    return bool(given.any() and not (given & taken).any())
