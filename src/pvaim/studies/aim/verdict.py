"""Says in a sentence whether a gain is worth having."""

from pvaim.requests.aim import AimRequest, OptimizeRequest
from pvaim.studies.aim.results import Gain
from pvaim.studies.layouts import WORTH_HAVING

_WORTH = {"energy": "energy", "self-consumption": "self-consumption", "bill": "saving"}


def judged_against_rule(request: AimRequest) -> bool:
    """Without a search an owner would follow the rule, or for other goals the sunniest angle."""
    return request.goal_name == "energy" and not request.given("roof", "groups")


def aim_verdict(request: OptimizeRequest, gain: Gain) -> str:
    what = _WORTH[request.goal_name]
    if judged_against_rule(request):
        percent, other = gain.over_rule_of_thumb_percent, "the rule of thumb"
    else:
        percent = gain.over_most_energy_percent
        other = "filling the sunniest face first" if request.roof else "the most-energy angle"
    if percent is None:
        return (
            f"Worth having: {other} gains nothing."
            if gain.worth_having
            else "No angle gains anything."
        )
    if gain.worth_having:
        return f"Worth having: {percent:.1f} % more {what} than {other}."
    if percent <= -0.05:
        answer = "The best within your limits" if request.method == "exact" else "The estimate"
        return f"{answer} has {-percent:.1f} % less {what} than {other}."
    amount = "No" if percent < 0.05 else f"Only {percent:.1f} %"
    return f"{amount} more {what} than {other}: not worth the trouble."


def evaluation_verdict(request: AimRequest, percent_of_best: float | None) -> str:
    if percent_of_best is None:
        return "No angle gains anything."
    said = f"These panels get {percent_of_best:.1f} % of the best {_WORTH[request.goal_name]}"
    if percent_of_best >= 100 * (1 - WORTH_HAVING):
        return f"{said}: turning them is not worth the trouble."
    return f"{said}."
