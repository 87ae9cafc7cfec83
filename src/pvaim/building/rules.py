"""The comparisons that the checker makes, with the rounding that it forgives."""

from dataclasses import dataclass

import numpy as np

from pvaim.building.hours import Hours
from pvaim.building.linear import Number
from pvaim.core.arrays import Floats

TOLERANCE = 1e-5  # share of the largest value compared, or of 1


@dataclass(frozen=True)
class Rule:
    name: str
    holds: bool


def at_most(name: str, small: Number, large: Number) -> Rule:
    scale = max(float(np.max(np.abs(side), initial=1.0)) for side in (small, large))
    return Rule(name, bool(np.all(small <= large + TOLERANCE * scale)))


def within(name: str, low: Number, value: Number, high: Number) -> Rule:
    return Rule(name, at_most(name, low, value).holds and at_most(name, value, high).holds)


def equal(name: str, left: Number, right: Number) -> Rule:
    return within(name, right, left, right)


def carried(name: str, hours: Hours, level: Floats, after: Floats) -> Rule:
    """A store starts each step as the step before left it."""
    linked = hours.following >= 0
    return equal(name, level[hours.following[linked]], after[linked])
