"""Climbs from a mix to the best one near it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from pvaim.core import progress
from pvaim.core.angles import toward_equator
from pvaim.core.arrays import Floats
from pvaim.search.problem import Group, Mix, Problem, as_columns, best_of, normals_of

_DEG = float(np.degrees(1))  # angles in radians bend the goal about as much as shares do
_NUDGE_DEG = 0.25
_TILT_NUDGES = np.array([[1], [-1], [0], [0], [0]]) * _NUDGE_DEG
_AZIMUTH_NUDGES = np.array([[0], [0], [1], [-1], [0]]) * _NUDGE_DEG
_SAME_DEG = 1.0
_LEAST_SHARE = 1e-3

Bounds = Sequence[tuple[float | None, float | None]]


def climb(
    height: Callable[[Floats], tuple[float, Floats, float]],
    start: Floats,
    bounds: Bounds,
    shares: int,
    tolerance: float,
) -> Floats:
    """The best point met by SLSQP. The last `shares` variables keep their sum.

    `height` gives the value, its gradient, and the size of a change that would matter.
    """
    first = height(start)
    best, best_value, scale = start, first[0], first[2] or 1.0
    in_sum = (np.arange(len(start)) >= len(start) - shares).astype(float)
    total = float(in_sum @ start)

    def loss(point: Floats) -> tuple[float, Floats]:
        nonlocal best, best_value
        progress.report("Searching")
        value, gradient, _ = first if np.array_equal(point, start) else height(point)
        if value > best_value and abs(in_sum @ point - total) < 1e-7:
            best, best_value = point.copy(), value
        return (first[0] - value) / scale, -gradient / scale

    keep_sum = {"type": "eq", "fun": lambda x: in_sum @ x - total, "jac": lambda _: in_sum}
    minimize(  # type: ignore[call-overload]
        loss,
        start,
        jac=True,
        method="SLSQP",
        bounds=bounds,
        constraints=[keep_sum] if shares else [],
        options={"ftol": tolerance, "maxiter": 30 + 5 * len(start)},
    )
    return best


def polish(problem: Problem, groups: Sequence[Group], resize: bool, tolerance: float = 1e-7) -> Mix:
    """Turn all groups at once and, with `resize`, move panels between them."""
    allowed, count = problem.allowed, len(groups)
    tilts, azimuths, sizes = as_columns(groups)
    kwp, resize = float(sizes.sum()), resize and count > 1
    start = np.concatenate(
        [allowed.tilts(tilts) / _DEG, allowed.azimuths(azimuths) / _DEG, sizes / kwp]
    )
    turn = (
        (None, None)
        if allowed.all_round
        else (allowed.azimuth.low / _DEG, allowed.azimuth.high / _DEG)
    )
    bounds = [
        *[(allowed.tilt.low / _DEG, allowed.tilt.high / _DEG)] * count,
        *[turn] * count,
        *[(0, 1) if resize else (share, share) for share in sizes / kwp],
    ]
    free = np.array([low is None or low != high for low, high in bounds])

    def groups_at(variables: Floats) -> list[Group]:
        point = start.copy()
        point[free] = variables
        return [Group(t * _DEG, a * _DEG, s * kwp) for t, a, s in point.reshape(3, -1).T.tolist()]

    def height(variables: Floats) -> tuple[float, Floats, float]:
        moved = groups_at(variables)
        tangent = problem.goal.tangent(problem.power(moved))
        tilts, azimuths, sizes = as_columns(moved)
        priced = problem.panels.total(
            tangent.slope, tilts + _TILT_NUDGES, azimuths + _AZIMUTH_NUDGES
        )
        steeper, flatter, right, left, here = priced.reshape(5, -1)
        per_radian = sizes * _DEG / (2 * _NUDGE_DEG)
        gradient = np.concatenate(
            [(steeper - flatter) * per_radian, (right - left) * per_radian, here * kwp]
        )
        return tangent.value, gradient[free], abs(float(here @ sizes)) + 0.01 * abs(tangent.value)

    best = start[free]
    if free.any():
        limits = [bound for bound, moves in zip(bounds, free, strict=True) if moves]
        best = climb(height, best, limits, count * resize, tolerance)
    climbed = problem.mix(_tidied(problem, groups_at(best), resize))
    return _stepped(problem, climbed) if problem.rough else climbed


def merged(groups: Sequence[Group], most: int, within_deg: float = 0.0) -> list[Group]:
    """Join the groups that differ least, until `most` are left and none is that near another."""
    groups = list(groups)
    while len(groups) > 1:
        tilts, _, sizes = as_columns(groups)
        normals = normals_of(groups)
        apart = np.linalg.norm(normals[:, :, None] - normals[:, None], axis=0) * _DEG
        np.fill_diagonal(apart, 1e9)
        if len(groups) <= most and apart.min() > within_deg:
            break
        # Ward's measure: a small group is cheap to move, however far.
        cost = apart**2 * (np.outer(sizes, sizes) / (sizes[:, None] + sizes) + 1e-9)
        pair = list(divmod(int((cost if len(groups) > most else apart).argmin()), len(groups)))
        east, north, _ = normals[:, pair] @ sizes[pair]
        tilt = float(np.average(tilts[pair], weights=sizes[pair]))
        joined = Group(tilt, float(np.degrees(np.arctan2(east, north)) % 360), sizes[pair].sum())
        groups = [joined, *(group for i, group in enumerate(groups) if i not in pair)]
    return groups


def _tidied(problem: Problem, groups: Sequence[Group], resize: bool) -> list[Group]:
    """As reported: no slivers or twins, angles to a tenth of a degree, from east to west."""
    kwp = sum(group.kwp for group in groups)
    if resize:
        groups = merged([g for g in groups if g.kwp > _LEAST_SHARE * kwp], len(groups), _SAME_DEG)
        sizes = as_columns(groups)[2]
        sizes = np.round(sizes * kwp / sizes.sum(), 4 - int(np.log10(kwp)) + (kwp < 0.01) * 9)
        sizes[sizes.argmax()] += kwp - sizes.sum()
        groups = [replace(g, kwp=size) for g, size in zip(groups, sizes.tolist(), strict=True)]
    equator = toward_equator(problem.panels.weather.site.latitude)
    rounded = (
        Group(
            *problem.allowed.rounded(g.tilt, g.azimuth if g.tilt >= 0.05 else equator),
            g.kwp,
        )
        for g in groups
    )
    return sorted(rounded, key=lambda group: (group.azimuth, group.tilt))


def _stepped(problem: Problem, mix: Mix) -> Mix:
    """Try single steps, which get past the ridges at which a gradient stalls."""
    if problem.goal.stand_in is not None:
        return mix
    for step in (4.0, 1.0, 0.3):
        for _ in range(50):
            tries = [mix]
            for index, group in enumerate(mix.groups):
                for up, right in ((step, 0), (-step, 0), (0, step), (0, -step)):
                    tilt, azimuth = problem.allowed.rounded(group.tilt + up, group.azimuth + right)
                    if (moved := replace(group, tilt=tilt, azimuth=azimuth)) != group:
                        tries.append(
                            problem.mix([*mix.groups[:index], moved, *mix.groups[index + 1 :]])
                        )
            if best_of(tries).value <= mix.value + 1e-9 * abs(mix.value):
                break
            mix = best_of(tries)
    return mix
