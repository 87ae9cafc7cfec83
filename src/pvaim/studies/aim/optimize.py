"""`optimize`: the best way to aim the panels, and whether that is worth the trouble."""

import numpy as np

from pvaim.core.errors import InputError
from pvaim.core.notes import Notes
from pvaim.physics.panels import Panels
from pvaim.requests.aim import AimRequest, OptimizeRequest
from pvaim.search.plateau import plateaus
from pvaim.search.polish import polish
from pvaim.search.problem import Group, Mix
from pvaim.studies.aim.estimated import estimated
from pvaim.studies.aim.outcome import arrays_of, layout_of, payback_of, percent_more, shared_fields
from pvaim.studies.aim.results import Gain, Optimum, Plateau, Size, Step
from pvaim.studies.aim.verdict import aim_verdict, judged_against_rule
from pvaim.studies.aim.years import by_year
from pvaim.studies.layouts import WORTH_HAVING, Layouts, best_layouts, roof_room, rule_of_thumb
from pvaim.studies.operation import Operation
from pvaim.studies.result import noted
from pvaim.studies.scenario import Scenario, scenario_at, sizes_of
from pvaim.studies.site import note_size, read_site

_OTHER_SIZES = (0.5, 0.75, 1.5, 2.0)  # times --kwp


def optimize(request: OptimizeRequest) -> Optimum:
    notes = Notes()
    return optimum_at(read_site(request, notes, own_horizon=request.shades_faces), request, notes)


def optimum_at(
    panels: Panels, request: OptimizeRequest, notes: Notes, *, brief: bool = False
) -> Optimum:
    """`brief` leaves out the plateau, other sizes and single years, as a fleet's table does."""
    scenario = scenario_at(panels, request, _size(request, notes), notes)
    found = best_layouts(scenario, request.groups or 1)
    estimate = None
    if request.method != "exact":
        found, estimate = estimated(scenario, request, found)
    years, spread = (None, None) if brief else by_year(scenario, found)
    rule = rule_of_thumb(scenario.problem)
    operation = Operation(scenario, found.power_kw)
    gain = _gain(scenario, found, rule)
    result = Optimum(
        **shared_fields(operation, found.best),
        ceiling=found.ceiling,
        rule_of_thumb=layout_of(rule, scenario),
        most_energy=layout_of(found.most_energy, scenario),
        gain=gain,
        verdict=aim_verdict(request, gain),
        by_groups=_steps(scenario, found),
        plateau=[] if brief else _plateaus(scenario, found.best),
        by_size=_by_size(operation, found.best) if request.given("pv_cost") and not brief else None,
        estimate=estimate,
        by_year=years,
        spread=spread,
        **noted(notes),
    )
    result._operation = operation
    return result


def _size(request: AimRequest, notes: Notes) -> float:
    kwp = request.kwp or 1.0
    sized_against = request.given("load", "ac_limit_kw", "export_limit_kw", "roof")
    note_size(request.kwp, notes, matters=bool(sized_against))
    whole = _buildable(request, kwp)
    if not whole:
        raise InputError(
            f"{kwp:g} kWp is less than one panel of {request.panel_w:g} W in each group",
            "Raise --kwp; --panel-w is in watts.",
            option="kwp",
        )
    if abs(whole - kwp) > 1e-9:
        notes.assume(f"{kwp:g} kWp is rounded down to {whole:g} kWp, in whole panels.")
    return whole


def _buildable(request: AimRequest, kwp: float) -> float:
    """The most of `kwp` that whole panels make, in groups of one size if those are asked for."""
    if not request.panel_w:
        return kwp
    parts = request.groups if request.equal_groups and isinstance(request.groups, int) else 1
    return round(roof_room(np.array(kwp), request.panel_w * parts).item(), 9)


def _gain(scenario: Scenario, found: Layouts, rule: Mix) -> Gain:
    value = found.best.value
    over_rule = percent_more(value, rule.value, scenario)
    over_energy = percent_more(value, found.most_energy.value, scenario)
    decisive = over_rule if judged_against_rule(scenario.request) else over_energy
    worth = value > found.most_energy.value if decisive is None else decisive >= 100 * WORTH_HAVING
    left = None if found.ceiling is None else percent_more(found.ceiling, value, scenario)
    return Gain(
        over_rule_of_thumb_percent=over_rule,
        over_most_energy_percent=over_energy,
        left_percent=left,
        worth_having=worth,
    )


def _steps(scenario: Scenario, found: Layouts) -> list[Step]:
    numbered = list(enumerate(found.by_groups, 1)) or [(len(found.best.groups), found.best)]
    return [
        Step(groups=number, arrays=arrays_of(mix.groups, scenario.request.panel_w), value=mix.value)
        for number, mix in numbered
    ]


def _plateaus(scenario: Scenario, best: Mix) -> list[Plateau]:
    if scenario.request.roof:  # a roof cannot move
        return [Plateau(tilt=(g.tilt, g.tilt), azimuth=(g.azimuth, g.azimuth)) for g in best.groups]
    found = plateaus(scenario.problem, best, scenario.value_without)
    return [Plateau.model_validate(plateau) for plateau in found]


def _by_size(operation: Operation, best: Mix) -> list[Size]:
    """Payback at sizes round the one asked for, each aimed anew."""
    scenario = operation.scenario
    request, kwp = scenario.request, scenario.problem.kwp
    room = roof_room(sizes_of(request.roof), request.panel_w).sum() if request.roof else np.inf
    others = {_buildable(request, min(float(room), kwp * times)) for times in _OTHER_SIZES} - {
        0,
        kwp,
    }
    sizes = [payback_of(operation)]
    for other in others:
        resized = scenario.sized(other)
        if request.roof:
            power_kw = best_layouts(resized, 1).power_kw
        else:
            start = [Group(g.tilt, g.azimuth, g.kwp * other / kwp) for g in best.groups]
            mix = polish(resized.problem, start, not request.equal_groups, tolerance=1e-5)
            power_kw = resized.problem.power(mix.groups)
        sizes.append(payback_of(Operation(resized, power_kw)))
    return sorted(sizes, key=lambda size: size.kwp)
