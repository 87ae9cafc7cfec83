"""What no mix can beat, and a mix of any number of groups that comes close (column generation)."""

from dataclasses import dataclass

import numpy as np

from pvaim.core import progress
from pvaim.core.arrays import Floats
from pvaim.goals.goal import Tangent
from pvaim.search.dome import Peak, best_orientation
from pvaim.search.problem import Group, Mix, Problem, as_columns
from pvaim.search.shares import Sharing

# Added to a bound, as a share of the priced energy: float32 sums are good to 1e-6, and the
# closer look ends within half a degree of a peak, which costs less than 4e-5.
MARGIN = 1e-4
_CLOSE_ENOUGH = 4e-4
_ROUNDS = 40
_PLAIN_ROUNDS = 10  # after these the goal's kinks hold the bound up, and planes are averaged


@dataclass(frozen=True)
class Relaxed:
    mix: Mix
    ceiling: float | None  # None where the goal has no valid bound


def best_priced(problem: Problem, slope: Floats) -> Peak:
    """The orientation in which one more kWp would add the most."""
    step_deg, finest_deg = (2.0, 0.1) if problem.rough else (7.5, 0.5)
    return best_orientation(problem.panels, slope, problem.allowed, step_deg, None, finest_deg)


def bound(plane: Tangent, fixed_kw: Floats, most_priced: float, power_kw: Floats) -> float:
    """`most_priced` is the most that the new panels can make of the plane's slope."""
    margin = MARGIN * max(abs(most_priced), float(np.abs(plane.slope) @ power_kw))
    return plane.intercept + float(plane.slope @ fixed_kw) + most_priced + margin


def relax(problem: Problem, start: Mix) -> Relaxed:
    """Add the best-priced orientation and share the panels anew, until little can be gained."""
    tilts, azimuths, sizes = as_columns(start.groups)
    angles = list(zip(tilts.tolist(), azimuths.tolist(), strict=True))
    columns = problem.panels.power(tilts, azimuths)
    sharing = Sharing(
        problem.goal, problem.fixed_kw, problem.kwp, columns, np.full(len(sizes), problem.kwp)
    )
    plane = at_best = sharing.tangent(sizes)
    ceiling = np.inf
    rounds = _ROUNDS if problem.goal.bounded and problem.quick is problem else _PLAIN_ROUNDS + 4
    for round_ in range(rounds):
        progress.report("Bounding what any mix could reach")
        peak = best_priced(problem, plane.slope)
        power = sizes @ sharing.columns
        ceiling = min(ceiling, bound(plane, problem.fixed_kw, problem.kwp * peak.value, power))
        slack = at_best.intercept + at_best.slope @ (problem.fixed_kw + power) - at_best.value
        if ceiling - slack - at_best.value <= _CLOSE_ENOUGH * abs(at_best.value):
            break
        if (peak.tilt, peak.azimuth) not in angles:
            angles.append((peak.tilt, peak.azimuth))
            sharing.add(problem.panels.power(peak.tilt, peak.azimuth))
            sizes = np.append(sizes, 0)
        sizes, at_best = sharing.improved(sizes, 1e-5)
        plane = at_best
        if round_ >= _PLAIN_ROUNDS and problem.goal.bounded:
            sizes, at_best, plane = sharpened(sharing, sizes, at_best)
    groups = [
        Group(*pair, size)
        for pair, size in zip(angles, sizes.tolist(), strict=True)
        if size > 1e-6 * problem.kwp
    ]
    return Relaxed(
        Mix(tuple(groups), at_best.value), float(ceiling) if problem.goal.bounded else None
    )


def sharpened(sharing: Sharing, sizes: Floats, at_best: Tangent) -> tuple[Floats, Tangent, Tangent]:
    """Cut at the planes' favourite until they agree with the goal. Adds their tightest mean."""
    for _ in range(20 if sharing.goal.stand_in is None else 2):
        favourite, plane = sharing.tightest()
        if plane.value - at_best.value <= _CLOSE_ENOUGH / 4 * abs(at_best.value):
            break
        if (tangent := sharing.tangent(favourite)).value > at_best.value:
            sizes, at_best = favourite, tangent
    return sizes, at_best, plane
