"""The table of studies, and the one way to run them that Python, flags and the page share."""

import os
import pkgutil
from dataclasses import dataclass
from inspect import signature
from pathlib import Path
from typing import Any

from pvaim.core.errors import InputError, flag
from pvaim.core.supplied import supplied_files
from pvaim.requests.aim import EvaluateRequest, OptimizeRequest
from pvaim.requests.base import Request
from pvaim.requests.design import DesignRequest
from pvaim.requests.fleet import FleetRequest
from pvaim.requests.inspect import InspectRequest
from pvaim.requests.offgrid import OffgridRequest
from pvaim.requests.schedule import ScheduleRequest


@dataclass(frozen=True)
class Study:
    """`function` and `view` are named, not imported, so that only the study that runs is loaded."""

    summary: str
    example: str
    request: type[Request]
    function: str
    view: str  # for the terminal

    def result_type(self) -> Any:
        return signature(pkgutil.resolve_name(self.function), eval_str=True).return_annotation


STUDIES = {
    "optimize": Study(
        "Find the best tilt and azimuth, and say whether they are worth the trouble.",
        "--weather example --load household --kwp 6 --buy 0.30 --sell 0.08 --groups auto",
        OptimizeRequest,
        "pvaim.studies.aim.optimize:optimize",
        "pvaim.present.terminal.aim:optimum",
    ),
    "evaluate": Study(
        "Score the panels that you have against the best.",
        "--weather example --array 30/SW/4.2",
        EvaluateRequest,
        "pvaim.studies.aim.evaluate:evaluate",
        "pvaim.present.terminal.aim:evaluation",
    ),
    "schedule": Study(
        "Find when to move the panels through the year, to what tilt, and whether it pays.",
        "--weather example --periods 2 --ics moves.ics",
        ScheduleRequest,
        "pvaim.studies.schedule.study:schedule",
        "pvaim.present.terminal.schedule:schedule",
    ),
    "offgrid": Study(
        "Aim panels where there is no grid; with a load, size them and the battery too.",
        "--weather example --load constant:0.2",
        OffgridRequest,
        "pvaim.studies.offgrid.study:offgrid",
        "pvaim.present.terminal.offgrid:offgrid",
    ),
    "design": Study(
        "Choose a building's panels, heating and storage together, or a district's.",
        "example --pareto 14",
        DesignRequest,
        "pvaim.studies.design.study:design",
        "pvaim.present.terminal.design:design",
    ),
    "fleet": Study(
        "Optimize every site in a table, on all cores or a Dask cluster.",
        "sites.csv --out results.csv --weather example --load household",
        FleetRequest,
        "pvaim.studies.fleet.study:fleet",
        "pvaim.present.terminal.fleet:fleet",
    ),
    "inspect": Study(
        "Show what is read from a weather, meter or price file.",
        "--weather example",
        InspectRequest,
        "pvaim.studies.inspect.study:inspect",
        "pvaim.present.terminal.inspect:inspection",
    ),
}
# The options that name a file to write, and what writes it.
_WRITERS = {
    "ics": "pvaim.present.ics:write_ics",
    "series": "pvaim.present.series:write_series",
    "report": "pvaim.present.report:write_report",
}


def run(name: str, options: dict[str, Any]) -> Any:
    """Check the options, run the study, and write the files that were asked for."""
    study = STUDIES[name]
    request = study.request.of(**options)
    outputs = request.given(*_WRITERS)
    _check_outputs(request)
    try:
        result = pkgutil.resolve_name(study.function)(request)
    except InputError as error:
        if isinstance(error.__cause__, FileNotFoundError):
            request.explain_missing_file(error)
        raise
    result._asked = name, request
    for option in outputs:
        write(option, result, getattr(request, option))
    return result


def write(option: str, result: Any, path: str) -> None:
    pkgutil.resolve_name(_WRITERS[option])(result, path)


def _check_outputs(request: Request) -> None:
    """Before the work: an output needs a folder, and must not overwrite an input or another."""
    options = request.options()
    on_disk = request.files_read() if supplied_files() is None else ()
    taken = {os.path.realpath(file): name for name, file in on_disk}
    for name in request.given(*(name for name, about in options.items() if about.writes_file)):
        file = getattr(request, name)
        path = Path(os.path.realpath(file))
        if other := taken.get(str(path)):
            cause = f"is named by {flag(other)} too, and would be overwritten"
            raise InputError(cause, "Choose another name.", file=file, option=name)
        if path.is_dir() or not path.parent.is_dir():
            remedy = "Name a file in a folder that exists."
            raise InputError("cannot be written", remedy, file=file, option=name)
        taken[str(path)] = name
