"""Fills the templates. All text is escaped, but for the report, which escapes its own."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.responses import HTMLResponse

from pvaim import __version__
from pvaim.core.angles import COMPASS
from pvaim.core.errors import flag
from pvaim.present.report import ASSETS
from pvaim.present.wording.inspect import things_read
from pvaim.web.failures import Failure
from pvaim.web.guard import MAX_UPLOAD_BYTES
from pvaim.web.page.answer import DOWNLOADS, Answer
from pvaim.web.page.form import form_of
from pvaim.web.page.wording import page_of, tabs
from pvaim.web.runs import Run

_TEMPLATES = Environment(
    loader=PackageLoader("pvaim.web.page"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
_TEMPLATES.globals.update(
    assets=list(ASSETS),
    compass=COMPASS,
    downloads=DOWNLOADS,
    flag=flag,
    max_upload=MAX_UPLOAD_BYTES,
    tabs=tabs(),
    things_read=things_read,
    version=__version__,
)


def render(template: str, status: int = 200, **values: Any) -> HTMLResponse:
    text = _TEMPLATES.get_template(template).render({"study": None} | values)
    return HTMLResponse(text.encode(errors="replace"), status)


def study_page(study: str, run: Run | None = None) -> HTMLResponse:
    """The form, with the run's progress, error or answer."""
    form, typed = form_of(study), run.submission.typed if run else {}
    outcome = run.outcome.result() if run and run.outcome.done() else None
    failure = outcome if isinstance(outcome, Failure) else None
    uploaded = run.submission.uploaded if run else set()
    at = form.field_for(failure.option, failure.option in uploaded, typed) if failure else None
    error = failure.message if failure and failure.code != "cancelled" else ""
    return render(
        "study.html",
        study=study,
        page=page_of(study),
        form=form,
        typed=typed,
        was_uploaded=lambda field: field.kind in ("file", "faces") and field.option in uploaded,
        run=run,
        running=bool(run and outcome is None and not run.cancelled),
        answer=outcome if isinstance(outcome, Answer) else None,
        error=form.in_labels(error.removeprefix(f"{flag(at.option)}: ") if at else error),
        error_at=at,
    )


def refusal_page(failure: Failure) -> HTMLResponse:
    return render("refusal.html", failure.status, failure=failure)
