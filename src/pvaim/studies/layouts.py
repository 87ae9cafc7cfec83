"""Finds the best layout that a request allows: free groups, equal groups or given roofs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from pvaim.core.angles import toward_equator
from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError
from pvaim.core.limits import MAX_GROUPS
from pvaim.goals.energy import Energy
from pvaim.requests.panels import Face
from pvaim.search.ceiling import MARGIN, relax
from pvaim.search.dome import best_orientation
from pvaim.search.groups import best_single, equal_ladder, free_ladder
from pvaim.search.polish import polish
from pvaim.search.problem import Group, Mix, Problem, as_columns, best_of
from pvaim.search.roofs import share_roofs
from pvaim.search.shares import Sharing, whole_panels
from pvaim.studies.scenario import Scenario, face_power, sizes_of

WORTH_HAVING = 0.01  # of what the new panels are worth; less is lost in any year's weather


@dataclass(frozen=True, eq=False)
class Layouts:
    best: Mix
    power_kw: Floats  # of the best, with the existing panels
    most_energy: Mix
    by_groups: Sequence[Mix]  # from one group up
    ceiling: float | None
    on_roofs: Sequence[Face] = ()  # the best again, as faces that keep their horizons


def rule_of_thumb(problem: Problem) -> Mix:
    latitude = problem.panels.weather.site.latitude
    return problem.mix([Group(round(abs(latitude), 2), toward_equator(latitude), problem.kwp)])


def best_layouts(scenario: Scenario, groups: int | str) -> Layouts:
    layouts = _on_roofs(scenario) if scenario.request.roof else _aimed(scenario, groups)
    if layouts.ceiling is None:
        return layouts
    return replace(layouts, ceiling=max(layouts.ceiling, layouts.best.value))


def _aimed(scenario: Scenario, groups: int | str) -> Layouts:
    problem, request = scenario.problem, scenario.request
    most_energy = _most_energy(scenario)
    if isinstance(problem.goal, Energy) and not request.ac_limit_kw:
        # Energy adds up group by group, so the best orientation is the best for every panel.
        ceiling: float | None = most_energy.value * (1 + MARGIN)
        steps = _alike(most_energy, request.equal_groups)
    else:
        alone = isinstance(problem.goal, Energy) and not request.existing
        single = most_energy if alone else best_single(problem, most_energy.groups)
        relaxed = relax(problem, single)
        ceiling = relaxed.ceiling
        steps = (equal_ladder if request.equal_groups else free_ladder)(
            problem, single, relaxed.mix
        )
    if request.panel_w:
        steps = _in_whole_panels(problem, steps, request.panel_w / 1000, request.equal_groups)
    if isinstance(groups, int):
        ladder = list(islice(steps, groups))
        best = ladder[-1]
    else:
        ladder, best = _while_worth_it(steps, scenario.value_without)
    return Layouts(best, problem.power(best.groups), most_energy, ladder, ceiling)


def _most_energy(scenario: Scenario) -> Mix:
    problem = scenario.problem
    peak = best_orientation(
        problem.panels,
        problem.panels.timeline.hours,
        problem.allowed,
        step_deg=1 if isinstance(problem.goal, Energy) else 7.5,
        cap_kw=scenario.cap_kw,
    )
    return problem.mix([Group(peak.tilt, peak.azimuth, problem.kwp)])


def _alike(single: Mix, equal: bool) -> Iterator[Mix]:
    (group,) = single.groups
    for number in range(1, MAX_GROUPS + 1):
        split = (replace(group, kwp=group.kwp / number),) * number
        yield Mix(split, single.value) if equal else single


def _while_worth_it(steps: Iterator[Mix], without: float) -> tuple[list[Mix], Mix]:
    """The ladder up to the first step that is not worth taking, and the last that is."""
    ladder = [next(steps)]
    for mix in islice(steps, MAX_GROUPS - 1):
        ladder.append(mix)
        if mix.value - ladder[-2].value <= WORTH_HAVING * abs(ladder[-2].value - without):
            return ladder, ladder[-2]
    return ladder, ladder[-1]


def _in_whole_panels(
    problem: Problem, steps: Iterator[Mix], panel_kwp: float, equal: bool
) -> Iterator[Mix]:
    best = None
    for mix in steps:
        tilts, azimuths, sizes = as_columns(mix.groups)
        if len(sizes) > 1 and not equal:
            columns, room = problem.panels.power(tilts, azimuths), np.full(len(sizes), problem.kwp)
            sharing = Sharing(problem.goal, problem.fixed_kw, problem.kwp, columns, room)
            mix = polish(
                problem, _filled(mix.groups, whole_panels(sharing, sizes, panel_kwp)), False
            )
        best = mix if best is None or equal else best_of([best, mix])
        yield best


def _on_roofs(scenario: Scenario) -> Layouts:
    problem, request = scenario.problem, scenario.request
    faces = [Group(face.tilt, face.azimuth, 0) for face in request.roof]
    columns = face_power(problem.panels, request.roof, scenario.own_horizons)
    room = roof_room(sizes_of(request.roof), request.panel_w)
    if problem.kwp > room.sum() * (1 + 1e-9):
        whole = " in whole panels" * bool(request.panel_w)
        raise InputError(
            f"--kwp {problem.kwp:g} does not fit: the roofs hold {room.sum():g} kWp{whole}",
            "Lower --kwp, or add a --roof.",
            option="kwp",
        )
    sharing = Sharing(problem.goal, problem.fixed_kw, problem.kwp, columns, room)
    sunniest = sharing.filled_by(columns @ problem.panels.timeline.hours)
    shared = share_roofs(sharing, sunniest, request.panel_w and request.panel_w / 1000)
    best = Mix(_filled(faces, shared.sizes), shared.value)
    most_energy = Mix(_filled(faces, sunniest), sharing.value(sunniest))
    power_kw = problem.fixed_kw + shared.sizes @ columns
    used = [replace(f, kwp=kwp) for f, kwp in zip(request.roof, shared.sizes, strict=True) if kwp]
    return Layouts(best, power_kw, most_energy, [], shared.ceiling, used)


def roof_room(most_kwp: Floats, panel_w: float | None) -> Floats:
    """The kWp that can be built within each of these sizes."""
    return np.floor(most_kwp * 1000 / panel_w + 1e-6) * panel_w / 1000 if panel_w else most_kwp


def _filled(groups: Sequence[Group], sizes: Floats) -> tuple[Group, ...]:
    pairs = zip(groups, sizes.tolist(), strict=True)
    return tuple(replace(group, kwp=size) for group, size in pairs if size > 1e-9 * sizes.sum())
