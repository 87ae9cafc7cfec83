"""What the page keeps of a finished study: what to show, and what can be downloaded."""

import json
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from pvaim import catalog
from pvaim.core.angles import compass_word
from pvaim.core.errors import InputError
from pvaim.present import words
from pvaim.present.report import report_body
from pvaim.studies.aim.results import Aimed, Evaluation
from pvaim.studies.aim.sliders import losses_of
from pvaim.web.intake import Submission
from pvaim.web.work import TABLE, Worked, run_study, writes_table, written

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
    body: str  # the report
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
    with _DRAWING:
        body = report_body(result)
    return Answer(
        worked,
        body,
        _sliders(result) if isinstance(result, Aimed) else None,
        downloads,
    )


def _may_write(submission: Submission, option: str, name: str) -> bool:
    request = catalog.STUDIES[submission.study].request
    needed = {"out": TABLE} if writes_table(submission.study) else {}
    try:
        request.of(**submission.options | needed | {option: name})
    except InputError:
        return False
    return True


def _sliders(result: Aimed) -> dict[str, Any] | None:
    """Tables by tilt and azimuth, so that the page only looks up."""
    losses = losses_of(result)
    if losses is None:
        return None
    own = max(result.arrays, key=lambda array: array.kwp, default=None)
    start = losses.best
    if own and (isinstance(result, Evaluation) or len(result.arrays) == 1):
        start = round(own.tilt), round(own.azimuth) % 360
    decimals = 2 if result.value_unit == "money" or losses.amount.max() < 100 else 0
    return {
        "start": start,
        "percent": (np.round(losses.percent, 1) + 0.0).tolist(),
        "loss": (np.round(losses.amount, decimals) + 0.0).tolist(),
        "decimals": decimals,
        "unit": f"{_OF_GOAL[result.goal]} {words.per(result.period)}",
        "compass": [compass_word(azimuth) for azimuth in range(360)],
        "estimated": losses.estimated,
    }


_OF_GOAL = {"energy": "kWh less", "self-consumption": "kWh less used at home", "bill": "less saved"}
