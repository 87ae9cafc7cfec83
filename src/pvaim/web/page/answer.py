"""What the page keeps of a finished study: what to show, and what can be downloaded."""

import html
import io
import json
import pkgutil
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np
from rich.console import Console

from pvaim import catalog
from pvaim.core.angles import compass_word
from pvaim.core.errors import InputError
from pvaim.present import words
from pvaim.present.report import report_body
from pvaim.present.terminal.parts import notes
from pvaim.studies.aim_results import Aimed, Evaluation
from pvaim.studies.inspect import Inspection
from pvaim.studies.sliders import losses_of
from pvaim.web.intake import Submission
from pvaim.web.work import TABLE, Worked, run_study, written

JSON = "result.json"
_DRAWING = threading.Lock()  # Plotly builds its shared templates on first use, and not safely


@dataclass(frozen=True)
class Download:
    label: str
    media_type: str
    option: str = ""  # the one that writes it on the command line


DOWNLOADS = {
    TABLE: Download("All sites (CSV)", "text/csv"),
    "report.html": Download("Report", "text/html", "report"),
    "moves.ics": Download("Calendar", "text/calendar", "ics"),
    JSON: Download("JSON", "application/json"),
    "series.csv": Download("Time steps", "text/csv", "series"),
}


@dataclass(frozen=True, eq=False)
class Answer:
    worked: Worked
    body: str | None  # the report; what was read from files has none
    sliders: dict[str, Any] | None
    downloads: list[str]

    def file(self, name: str) -> bytes:
        if option := DOWNLOADS[name].option:
            with _DRAWING:
                return written(option, self.worked.result)
        if name == JSON:
            return json.dumps(self.worked.result.to_dict(), indent=2, allow_nan=False).encode()
        return self.worked.table or b""


def answer_to(submission: Submission) -> Answer:
    worked = run_study(submission)
    result = worked.result
    downloads = [
        name
        for name, download in DOWNLOADS.items()
        if name == JSON
        or (name == TABLE and worked.table)
        or _may_write(submission, download.option, name)
    ]
    return Answer(
        worked,
        None if isinstance(result, Inspection) else _body(submission.study, result),
        _sliders(result) if isinstance(result, Aimed) else None,
        downloads,
    )


def _body(study: str, result: Any) -> str:
    """The report, or what the terminal shows for a study that has none."""
    if "report" in catalog.STUDIES[study].request.model_fields:
        with _DRAWING:
            return report_body(result)
    console = Console(file=(text := io.StringIO()), width=100, highlight=False, color_system=None)
    for part in [*pkgutil.resolve_name(catalog.STUDIES[study].view)(result), *notes(result)]:
        console.print(part, "")
    return f'<pre class="printed" tabindex="0">{html.escape(text.getvalue())}</pre>'


def _may_write(submission: Submission, option: str, name: str) -> bool:
    request = catalog.STUDIES[submission.study].request
    needed = {"out": TABLE} if "out" in request.model_fields else {}
    try:
        request.of(**submission.options | needed | {option: name})
    except InputError:
        return False
    return True


def _sliders(result: Aimed) -> dict[str, Any] | None:
    """Tables by tilt and azimuth, so that the page only looks up."""
    losses = losses_of(result)
    if losses.loss_percent is None:
        return None
    own = max(result.arrays, key=lambda array: array.kwp, default=None)
    start = losses.best
    if own and (isinstance(result, Evaluation) or len(result.arrays) == 1):
        start = round(own.tilt), round(own.azimuth) % 360
    money = result.value_unit == "money"
    decimals = 2 if money or losses.value.max() < 10 else 1 if losses.value.max() < 100 else 0
    return {
        "start": start,
        "percent": (np.round(losses.loss_percent, 1) + 0.0).tolist(),
        "loss": (np.round(losses.loss, decimals) + 0.0).tolist(),
        "decimals": decimals,
        "unit": f"{_OF_GOAL[result.goal]} {words.per(result.period)}",
        "compass": [compass_word(azimuth) for azimuth in range(360)],
        "estimated": losses.estimated,
    }


_OF_GOAL = {"energy": "kWh less", "self-consumption": "kWh less used at home", "bill": "less saved"}
