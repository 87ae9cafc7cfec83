"""The page's addresses. A form is sent, and its run is then followed at /runs/ID."""

import asyncio

from fastapi import APIRouter, Request, Response
from starlette.responses import FileResponse, RedirectResponse

from pvaim.web import openapi
from pvaim.web.failures import Failure, RefusalError
from pvaim.web.guard import MAX_UPLOAD_BYTES
from pvaim.web.intake import known_study, options_of
from pvaim.web.page.answer import DOWNLOADS, Answer, answer_to
from pvaim.web.page.entries import receive_form, receive_one_file
from pvaim.web.page.files import FILES
from pvaim.web.page.form import form_of
from pvaim.web.page.views import refusal_page, render, study_page
from pvaim.web.runs import Run, queue_of
from pvaim.web.work import run_study

KEPT_RUNS = 24
_PATIENCE_S = 0.4  # with ?wait, a look waits this long for a run's end, and so sees it at once

router = APIRouter()


@router.get("/")
def home() -> Response:
    return study_page("optimize")


@router.get("/static/{name}")
def static(name: str) -> Response:
    if name not in FILES:
        raise RefusalError("not-found", "There is nothing at this address")
    return FileResponse(FILES[name], headers={"Cache-Control": "max-age=600"})


@router.get("/docs")
def routes_page() -> Response:
    return render(
        "docs.html", document=openapi.document(), errors=openapi.ERRORS, options_of=options_of
    )


@router.get("/{study}")
def blank_form(study: str) -> Response:
    return study_page(known_study(study))


@router.post("/{study}")
async def send_form(study: str, request: Request) -> Response:
    run = Run(known_study(study), answer_to)
    await queue_of(request).start(run, request, receive_form)
    _keep(request.app.state.runs, run)
    return RedirectResponse(f"/runs/{run.id}", 303)


@router.post("/{study}/read")
async def read_file(study: str, request: Request) -> Response:
    """What `inspect` makes of a file, to stand under its field."""
    form, run = form_of(known_study(study)), Run("inspect", run_study)
    await queue_of(request).start(run, request, receive_one_file)
    outcome = await run.finished(request)
    if not isinstance(outcome, Failure):
        return render("read.html", result=outcome.result, form=form, error="")
    at = form.field_for(outcome.option, outcome.option in run.submission.uploaded, {})
    return render("read.html", error=form.in_labels(outcome.message), error_at=at)


@router.get("/runs/{run_id}")
async def look(run_id: str, request: Request) -> Response:
    run = _kept(request, run_id)
    if "wait" in request.query_params and not run.cancelled:
        await asyncio.wait([asyncio.wrap_future(run.outcome)], timeout=_PATIENCE_S)
    return study_page(run.submission.study, run)


@router.post("/runs/{run_id}/cancel")
async def cancel(run_id: str, request: Request) -> Response:
    _kept(request, run_id).cancel()
    return RedirectResponse(f"/runs/{run_id}", 303)


@router.get("/runs/{run_id}/{name}")
async def download(run_id: str, name: str, request: Request) -> Response:
    kept = _kept(request, run_id)
    answer = kept.outcome.result() if kept.outcome.done() else None
    if not isinstance(answer, Answer) or name not in answer.downloads:
        raise RefusalError("not-found", "This run has no such file")
    run = Run(kept.submission.study, lambda _: answer.file(name))
    await queue_of(request).start(run, request)
    content = await run.finished(request)
    if isinstance(content, Failure):
        return refusal_page(content)
    saved_as = f'attachment; filename="pvaim-{kept.submission.study}-{name}"'
    return Response(content, 200, {"Content-Disposition": saved_as}, DOWNLOADS[name].media_type)


def _keep(runs: dict[str, Run], run: Run) -> None:
    """The oldest finished runs go, sooner after large uploads: an answer holds every time step."""
    for old in [old for old in runs.values() if old.outcome.done()]:
        size = sum(kept.submission.size for kept in runs.values())
        if len(runs) >= KEPT_RUNS or size + run.submission.size > MAX_UPLOAD_BYTES:
            del runs[old.id]
    runs[run.id] = run


def _kept(request: Request, run_id: str) -> Run:
    if run_id not in request.app.state.runs:
        raise RefusalError("not-found", "This answer is no longer kept", "Ask for it again.")
    return request.app.state.runs[run_id]
