"""`optimize --method`: an estimate in place of the exact answer, and what it loses."""

from dataclasses import replace

from pvaim.core.errors import InputError
from pvaim.requests.aim import OptimizeRequest
from pvaim.search import estimates
from pvaim.search.problem import Group
from pvaim.studies.aim.results import Estimate
from pvaim.studies.layouts import WORTH_HAVING, Layouts
from pvaim.studies.scenario import Scenario

_PAPER_MODEL = "always for direct light on the noct-wind module"


def estimated(
    scenario: Scenario, request: OptimizeRequest, exact: Layouts
) -> tuple[Layouts, Estimate]:
    problem, weather = scenario.problem, scenario.panels.weather
    light = weather.ghi + weather.dni if request.method == "monte-carlo" else weather.dni
    if not light[weather.sun.up > 0].any():
        raise InputError(
            f"--method {request.method} needs sunshine, and this weather has none",
            "Leave --method out.",
            option="method",
        )
    if request.method == "monte-carlo":
        found = estimates.monte_carlo(
            problem.panels, problem.allowed, request.samples, request.seed, scenario.cap_kw
        )
        said = (
            f"{request.samples:,} daylight steps drawn with seed {request.seed} (--samples, --seed)"
        )
    elif request.method == "spc":
        found = estimates.by_moments(weather, problem.allowed, request.order)
        said = f"moments of Taylor order {request.order} (--order), {_PAPER_MODEL}"
    else:
        found = estimates.closed_form(weather, problem.allowed)
        said = f"a closed form, {_PAPER_MODEL}"
    scenario.notes.assume(f"The angles are estimated from {said}; the energy is the full model's.")
    mix = problem.mix([Group(found.tilt, found.azimuth, problem.kwp)])
    loss = max(0.0, 1 - mix.value / exact.best.value) if exact.best.value > 0 else 0.0
    if loss >= WORTH_HAVING:
        scenario.notes.warn(
            "poor-estimate",
            f"--method {request.method} loses {100 * loss:.1f} % of the energy here. Leave it out "
            "for the exact answer.",
        )
    estimate = Estimate(
        method=request.method,
        coefficients=found.coefficients,
        mean_kw=found.mean_kw,
        std_kw=found.std_kw,
        standard_error_kw=found.standard_error_kw,
        loss_percent=100 * loss,
    )
    return replace(exact, best=mix, power_kw=problem.power(mix.groups), by_groups=[mix]), estimate
