"""The best one, two, three … groups, each found from several starts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from pvaim.core import progress
from pvaim.core.arrays import Floats
from pvaim.search.ceiling import best_priced
from pvaim.search.dome import Dome
from pvaim.search.polish import merged, polish
from pvaim.search.problem import Group, Mix, Problem, best_of

_SPLIT_DEG = 45.0
_NOTHING = 2e-5  # a further group must add this share of the value, or it is left out
_SOLVER_TOLERANCE = 1e-6


def goal_dome(
    problem: Problem, tilts: Floats, azimuths: Floats, kwp: float, others: Sequence[Group] = ()
) -> Dome:
    """The goal's value with `kwp` in each orientation, beside the other groups."""
    beside = problem.power(others)
    values = np.empty((len(tilts), len(azimuths)))
    for row, tilt in enumerate(tilts):
        progress.report("Scoring orientations", row / len(tilts))
        for column, power in enumerate(problem.panels.lit_power(tilt, azimuths)):
            values[row, column] = problem.goal.value(
                beside + problem.panels.on_timeline(kwp * power)
            )
    return Dome(tilts, azimuths, values)


def best_single(problem: Problem, guesses: Sequence[Group]) -> Mix:
    """Every hill of a coarse dome that could win is climbed."""
    quick = problem.quick
    hills = _hills(quick, problem.kwp, [])
    found = [polish(quick, [hill], resize=False) for hill in hills]
    if quick is not problem:  # the stand-in may miss a hill that the real prices raise
        slope = problem.goal.tangent(problem.power(found[0].groups)).slope
        peak = best_priced(problem, slope)
        guesses = [*guesses, Group(peak.tilt, peak.azimuth, problem.kwp)]
    return _finished(problem, found, [[guess] for guess in guesses], resize=False)


def free_ladder(problem: Problem, single: Mix, relaxed: Mix) -> Iterator[Mix]:
    """The best mix of at most 1, 2, 3 … groups of any sizes. None is worse than the one before."""
    mix, quick, stalled = single, problem.quick, False
    yield mix
    for most in count(2):
        if not stalled:
            cut = merged(relaxed.groups, most)
            starts = [cut, _with_best_priced(quick, mix), *_splits(mix)]
            if most == 2 or problem.rough:
                starts += [_fanned(quick, single, most, width) for width in (1.0, 2.0)]
            found = [_reaimed(quick, polish(quick, start, resize=True), True) for start in starts]
            better = _finished(problem, found, [cut], resize=True)
            gained = better.value - mix.value > _NOTHING * abs(mix.value)
            stalled = not gained and relaxed.value - mix.value <= 10 * _NOTHING * abs(mix.value)
            mix = better if gained else mix
        yield mix


def equal_ladder(problem: Problem, single: Mix, relaxed: Mix) -> Iterator[Mix]:
    """The best mix of exactly 1, 2, 3 … groups of one size."""
    mix, quick = single, problem.quick
    yield mix
    for number in count(2):
        size = problem.kwp / number
        alike = [replace(single.groups[0], kwp=size)] * number
        kept = [replace(group, kwp=size) for group in mix.groups]
        dealt = [_dealt(merged(relaxed.groups, most), number) for most in sorted({2, number})]
        starts = [
            *dealt,
            [*kept, _hills(quick, size, kept)[0]],
            *(_fanned(quick, single, number, width) for width in (0.5, 1.0, 2.0)),
        ]
        found = [_reaimed(quick, polish(quick, start, resize=False), False) for start in starts]
        mix = _finished(problem, found, [alike, *dealt], resize=False)
        yield mix


def _finished(
    problem: Problem, found: Sequence[Mix], others: Sequence[Sequence[Group]], resize: bool
) -> Mix:
    """The best by the real goal of the quick goal's finds and of other tries."""
    quick = problem.quick is problem
    tops = list({round(m.value, 3): m for m in sorted(found, key=lambda m: m.value)}.values())[-3:]
    scored = [best_of(found)] if quick else [problem.mix(mix.groups) for mix in tops]
    best = best_of([*scored, *map(problem.mix, others)])
    if quick and best is scored[0]:
        return best
    return polish(problem, best.groups, resize, 1e-7 if quick else _SOLVER_TOLERANCE)


def _hills(problem: Problem, kwp: float, others: Sequence[Group]) -> list[Group]:
    allowed = problem.allowed
    step = 7.5 if problem.rough else 22.5
    if not (allowed.tilt.width and allowed.azimuth.width):
        step /= 5  # only one angle is free, so there are few to score
    dome = goal_dome(problem, *allowed.axes(step, step), kwp, others)
    peaks = dome.peaks(allowed.all_round)
    near = peaks[0].value - 0.15 * np.ptp(dome.values)
    return [Group(peak.tilt, peak.azimuth, kwp) for peak in peaks[:4] if peak.value >= near]


def _reaimed(problem: Problem, mix: Mix, resize: bool) -> Mix:
    """Where ridges trap a climb, let each group in turn jump to its best place anywhere."""
    if not problem.rough or len(mix.groups) > 4:
        return mix
    for index in range(len(mix.groups)):
        if index < len(mix.groups):
            others = [*mix.groups[:index], *mix.groups[index + 1 :]]
            jumped = problem.mix([*others, _hills(problem, mix.groups[index].kwp, others)[0]])
            if jumped.value > mix.value + 1e-7 * abs(mix.value):
                mix = best_of([mix, polish(problem, jumped.groups, resize)])
    return mix


def _with_best_priced(problem: Problem, mix: Mix) -> list[Group]:
    peak = best_priced(problem, problem.goal.tangent(problem.power(mix.groups)).slope)
    share = 0.5 / (len(mix.groups) + 1)
    kept = [replace(group, kwp=group.kwp * (1 - share)) for group in mix.groups]
    return [*kept, Group(peak.tilt, peak.azimuth, share * problem.kwp)]


def _splits(mix: Mix) -> list[list[Group]]:
    """The largest group as two, turned apart or tilted apart."""
    *others, largest = sorted(mix.groups, key=lambda group: group.kwp)
    tilt, azimuth, half = largest.tilt, largest.azimuth, largest.kwp / 2
    apart = _SPLIT_DEG / len(mix.groups)
    return [
        [*others, *(Group(tilt, azimuth + side * apart, half) for side in (-1, 1))],
        [*others, *(Group(tilt + side * apart / 2, azimuth, half) for side in (-1, 1))],
    ]


def _fanned(problem: Problem, single: Mix, number: int, width: float) -> list[Group]:
    """Equal groups spread round the best single one, steeper as they spread."""
    centre = single.groups[0]
    tilt, size = centre.tilt + 10 * width, problem.kwp / number
    turns = np.linspace(-1, 1, number) * width * _SPLIT_DEG
    return [Group(tilt, centre.azimuth + turn, size) for turn in turns.tolist()]


def _dealt(groups: Sequence[Group], number: int) -> list[Group]:
    """`number` equal groups, dealt to these orientations by their sizes."""
    edges = np.cumsum([group.kwp for group in groups])
    size = float(edges[-1]) / number
    return [
        replace(groups[i], kwp=size)
        for i in np.searchsorted(edges, (np.arange(number) + 0.5) * size)
    ]
