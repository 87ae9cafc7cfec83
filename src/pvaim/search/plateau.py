"""How far each angle can move before the loss reaches 1 %."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from pvaim.core import progress
from pvaim.search.problem import Group, Mix, Problem, group_power

LOSS = 0.01
_FIRST_DEG = 10
_LONGEST_DEG = 30


@dataclass(frozen=True)
class Plateau:
    tilt: tuple[float, float]
    azimuth: tuple[float, float]  # clockwise from the first to the second


def plateaus(problem: Problem, mix: Mix, without: float = 0.0) -> list[Plateau]:
    """One angle moves at a time, within its range. `without` is the value with none of the mix."""
    room = LOSS * abs(mix.value - without)
    return [_plateau(problem, mix, index, room) for index in range(len(mix.groups))]


def _plateau(problem: Problem, mix: Mix, index: int, room: float) -> Plateau:
    progress.report("Measuring how much the angles matter", index / len(mix.groups))
    group, allowed = mix.groups[index], problem.allowed
    beside = problem.power([*mix.groups[:index], *mix.groups[index + 1 :]])

    def loss(moved: Group) -> float:
        lost = mix.value - problem.goal.value(beside + group_power(problem.panels, [moved]))
        return lost / room if room else float(lost > 0) * 2

    def tilted(side: int, limit: float) -> float:
        return _reach(lambda by: loss(replace(group, tilt=group.tilt + side * by)), limit)

    def turned(side: int, limit: float) -> float:
        return _reach(lambda by: loss(replace(group, azimuth=group.azimuth + side * by)), limit)

    down, up = tilted(-1, group.tilt - allowed.tilt.low), tilted(1, allowed.tilt.high - group.tilt)
    tilts = round(group.tilt - down, 2), round(group.tilt + up, 2)
    azimuth = allowed.azimuths(group.azimuth).item()
    left = turned(-1, 360 if allowed.all_round else azimuth - allowed.azimuth.low)
    if left >= 360:
        return Plateau(tilts, (0, 360))
    right = turned(1, 360 - left if allowed.all_round else allowed.azimuth.high - azimuth)
    return Plateau(tilts, (round(azimuth - left, 2) % 360, round(azimuth + right, 2) % 360))


def _reach(loss: Callable[[float], float], limit: float) -> float:
    """The most whole degrees, or `limit`, for which `loss` stays under 1."""
    good: float = 0
    bad: float = limit + 1
    by = min(_FIRST_DEG, limit)
    while bad - good > 1 and good < limit:
        if (lost := loss(by)) < 1:
            good = by
        else:
            bad = by
        # Near a peak the loss grows with the square of the angle.
        guess = by / max(lost, 1e-9) ** 0.5
        by = min(max(int(guess), good + 1), good + _LONGEST_DEG, bad - 1 if bad <= limit else limit)
    return good
