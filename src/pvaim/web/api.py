"""POST /api/v1/<study>: options in, the study's JSON out."""

from typing import Any

from fastapi import APIRouter, Request, Response

from pvaim.web.failures import Failure, json_response
from pvaim.web.intake import Submission, known_study, receive
from pvaim.web.runs import Run, queue_of
from pvaim.web.work import run_study

PREFIX = "/api/v1"
TABLE_KEY = "csv"

router = APIRouter(prefix=PREFIX)


@router.post("/{study}")
async def answer(study: str, request: Request) -> Response:
    run = Run(known_study(study), _as_json)
    await queue_of(request).start(run, request, receive)
    outcome = await run.finished(request)
    return outcome.response() if isinstance(outcome, Failure) else json_response(outcome)


def _as_json(submission: Submission) -> dict[str, Any]:
    worked = run_study(submission)
    table = {} if worked.table is None else {TABLE_KEY: worked.table.decode()}
    return worked.result.to_dict() | table
