"""`evaluate`: given panels, scored against the best of the same size."""

from dataclasses import replace

from pvaim.core.limits import MAX_GROUPS
from pvaim.core.notes import Notes
from pvaim.requests.aim import EvaluateRequest
from pvaim.search.problem import Group, Mix
from pvaim.studies.aim.outcome import layout_of, percent_more, shared_fields
from pvaim.studies.aim.results import Evaluation
from pvaim.studies.aim.verdict import evaluation_verdict
from pvaim.studies.layouts import best_layouts, rule_of_thumb
from pvaim.studies.operation import Operation
from pvaim.studies.result import noted
from pvaim.studies.scenario import face_power, scenario_at, sizes_of
from pvaim.studies.site import read_site


def evaluate(request: EvaluateRequest) -> Evaluation:
    notes = Notes()
    faces = [replace(face, kwp=face.kwp or request.kwp or 1.0) for face in request.array]
    if request.array[0].kwp is None and request.kwp is None:
        notes.assume("The array has no size, so figures are for 1 kWp (--kwp).")
    sizes = sizes_of(faces)
    panels = read_site(request, notes, own_horizon=request.shades_faces)
    scenario = scenario_at(panels, request, float(sizes.sum()), notes)
    problem = scenario.problem
    power_kw = problem.fixed_kw + sizes @ face_power(problem.panels, faces, scenario.own_horizons)
    groups = tuple(Group(face.tilt, face.azimuth, face.kwp or 0) for face in faces)
    given, operation = Mix(groups, problem.goal.value(power_kw)), Operation(scenario, power_kw)
    found = best_layouts(scenario, request.groups or min(len(faces), MAX_GROUPS))
    if given.value > found.best.value and not request.given("tilt", "azimuth", "roof", "groups"):
        found = replace(found, best=given, power_kw=power_kw)
    more = percent_more(given.value, found.best.value, scenario)
    percent = None if more is None else 100 + more
    result = Evaluation(
        **shared_fields(operation, given, Operation(scenario, found.power_kw)),
        rule_of_thumb=layout_of(rule_of_thumb(problem), scenario),
        most_energy=layout_of(found.most_energy, scenario),
        best=layout_of(found.best, scenario),
        percent_of_best=percent,
        verdict=evaluation_verdict(request, percent),
        **noted(notes),
    )
    result._operation = operation
    return result
