"""The study: read the buildings, solve each, and put the result together."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from pvaim.building import pareto
from pvaim.building.account import Account
from pvaim.building.designer import TIE_WEIGHT, Aim
from pvaim.building.jobs import Job, Outcome, Task
from pvaim.core.notes import Notes
from pvaim.requests.design import DesignRequest
from pvaim.studies.design import results
from pvaim.studies.design.indicators import at_transformer, percent_off, replay_of
from pvaim.studies.design.notes import (
    gathered,
    note_building,
    note_drift,
    note_limits,
    note_unproven,
)
from pvaim.studies.design.running import run_all
from pvaim.studies.design.setting import Setting, read_setting
from pvaim.studies.design.solutions import by_orientation, days_of, equipment, solution, total
from pvaim.studies.design.sweeps import compare_flat, grid_storage
from pvaim.studies.result import Place, noted

# For each task its points (a design has one), and for each point an outcome per building.
Done = Mapping[Task, Sequence[Sequence[Outcome]]]


def design(request: DesignRequest) -> results.Design:
    notes = Notes()
    setting = read_setting(request, notes)
    plots, done = setting.plots, _solve(setting, request)
    (chosen,) = done["design"]
    for plot, outcome in zip(plots, chosen, strict=True):
        note_building(plot, outcome)
    note_unproven((one for points in done.values() for point in points for one in point), notes)
    note_drift(replay := _replay(setting, chosen), notes)
    note_limits(request, len(plots), notes)
    result = results.Design(
        **solution(plots, chosen),
        site=Place.of(setting.weather.site),
        name=f"{len(plots)} buildings" if plots[1:] else plots[0].building.name,
        minimize=request.minimize,
        replay=replay,
        typical_days=days_of(setting, total(chosen)),
        **_front(setting, done),
        limit_cost=_limit_cost(setting, done),
        grid_storage=_grid_storage(done, request.grid_storage),
        compare_flat=_compare_flat(done, slice(None)),
        district=_district(setting, done) if plots[1:] else None,
        **noted(gathered(plots, notes)),
    )
    year = _year(chosen)
    flows = {name: getattr(year, name) for name in results.Flows.model_fields}
    result._series = pd.DataFrame(flows, index=setting.calendar.local)
    return result


def _solve(setting: Setting, request: DesignRequest) -> Done:
    wanted: dict[Task, object] = {
        "design": True,
        "front": request.pareto,
        "sweep": request.compare_flat or request.grid_storage,
        "flat sweep": request.compare_flat,
        "without limits": setting.plots[0].case.limits,
    }
    tasks = [task for task, asked in wanted.items() if asked]
    aim, points = Aim(request.minimize, request.max_capex), request.pareto or 0
    work = [
        Job(task, plot.building.origin, plot.case, plot.year, aim, request.time_limit, points)
        for task in tasks
        for plot in setting.plots
    ]
    finished, count = run_all(work, request), len(setting.plots)
    return {
        task: list(zip(*finished[number * count : (number + 1) * count], strict=True))
        for number, task in enumerate(tasks)
    }


def _year(chosen: Sequence[Outcome]) -> Account:
    return Account.total([outcome.year for outcome in chosen if outcome.year])


def _replay(setting: Setting, chosen: Sequence[Outcome]) -> results.Replay:
    hours, year = setting.plots[0].case.hours, setting.plots[0].year
    ghi_error = percent_off(float(hours.weight @ hours.ghi), float(year.ghi.sum()))
    return replay_of(total(chosen), _year(chosen), ghi_error)


def _front(setting: Setting, done: Done) -> dict[str, Any]:
    """In a district, each point adds up the same scenario of every building."""
    if not (points := done.get("front")):
        return {}
    kept = pareto.front([(account.capex, account.opex) for account in map(total, points)])
    limits = equipment(outcome.plan.largest for outcome in points[0])
    return {
        "pareto": [results.Solution(**solution(setting.plots, points[index])) for index in kept],
        "pareto_settings": results.FrontSettings(tie_weight=TIE_WEIGHT, size_limits=limits),
    }


def _limit_cost(setting: Setting, done: Done) -> results.LimitCost | None:
    if "without limits" not in done:
        return None
    without = results.Solution(**solution(setting.plots, done["without limits"][0]))
    totex = sum(outcome.plan.totex for outcome in done["design"][0])
    return results.LimitCost(
        extra_totex=totex - without.costs.totex,
        extra_percent=percent_off(totex, without.costs.totex),
        without=without,
    )


def _grid_storage(done: Done, efficiency: float | None) -> results.GridStorage | None:
    return grid_storage(list(map(total, done["sweep"])), efficiency) if efficiency else None


def _compare_flat(done: Done, buildings: slice) -> list[results.FlatPoint] | None:
    if "flat sweep" not in done:
        return None
    real = [total(point[buildings]) for point in done["sweep"]]
    return compare_flat(real, [total(point[buildings]) for point in done["flat sweep"]])


def _district(setting: Setting, done: Done) -> results.District:
    (chosen,) = done["design"]
    members = [
        results.Member(
            **solution([plot], [outcome]),
            name=plot.building.name,
            replay=_replay(setting, [outcome]),
            compare_flat=_compare_flat(done, slice(number, number + 1)),
        )
        for number, (plot, outcome) in enumerate(zip(setting.plots, chosen, strict=True))
    ]
    return results.District(
        buildings=members,
        transformer=at_transformer(total(chosen)),
        transformer_replay=at_transformer(_year(chosen)),
        by_orientation=by_orientation([array for one in members for array in one.arrays]),
    )
