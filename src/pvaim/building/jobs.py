"""The work on one building, as jobs that share nothing and can be sent to another process."""

from dataclasses import dataclass, replace
from typing import Literal

from pvaim.building.account import Account, account_of
from pvaim.building.case import Case, GridLimits, Plan
from pvaim.building.designer import Aim, Designer
from pvaim.building.hours import Hours
from pvaim.building.infeasible import why_infeasible
from pvaim.building.pareto import scenarios
from pvaim.building.replay import replay
from pvaim.inputs.building.read import Origin

SWEEP_SHARES = tuple(tenths / 10 for tenths in range(11))  # of the most PV that the roofs hold

Task = Literal["design", "without limits", "front", "sweep", "flat sweep"]


@dataclass(frozen=True, eq=False)
class Job:
    task: Task
    origin: Origin
    case: Case
    year: Hours
    aim: Aim
    time_limit_s: float
    points: int = 0  # of the front


@dataclass(frozen=True, eq=False)
class Outcome:
    plan: Plan
    account: Account
    year: Account | None = None  # the same equipment, run through every hour


def run(job: Job) -> list[Outcome]:
    """One outcome for a design, and one per point for a front or a sweep."""
    case = job.case
    if job.task not in ("design", "front"):
        case = replace(case, limits=GridLimits(), all_horizontal=job.task == "flat sweep")
    aim = job.aim
    if job.task == "front":
        plans: list[Plan | None] = [*scenarios(case, job.points, aim.max_capex, job.time_limit_s)]
    elif job.task in ("sweep", "flat sweep"):
        designer = Designer(case, job.time_limit_s)
        aim, plans = Aim(), [designer.best(Aim(kwp=kwp)) for kwp in _sweep_kwp(case)]
    else:
        plans = [Designer(case, job.time_limit_s).best(aim)]
    if not plans or None in plans:
        raise why_infeasible(case, aim, job.origin, job.time_limit_s)
    outcomes = [Outcome(plan, account_of(case, plan)) for plan in plans if plan]
    if job.task != "design":
        return outcomes
    year = account_of(*replay(case, outcomes[0].plan, job.year, aim.minimize))
    return [replace(outcomes[0], year=year)]


def _sweep_kwp(case: Case) -> list[float]:
    most, least = case.file.most_kwp, case.file.pv.offer.smallest
    return [max(share * most, least) if share and most else 0.0 for share in SWEEP_SHARES]
