"""Turns what the page's form sends into options: some of them take several fields."""

import io
import re
from collections.abc import Sequence
from itertools import zip_longest

from starlette.datastructures import UploadFile
from starlette.requests import Request

from pvaim.catalog import STUDIES
from pvaim.core.errors import InputError, quoted
from pvaim.inputs.dated.shapes import numbers_in
from pvaim.web.intake import Entry, Submission, form_entries, options_of, take_form
from pvaim.web.page.files import SAMPLES
from pvaim.web.page.form import CONSTANT, FACE_PARTS, Field, form_of
from pvaim.web.page.wording import SAMPLE_SITES

_WANTED = {
    "file": ("A file is needed", "Choose one, or tick the example."),
    "faces": ("A row is needed", "Give a tilt and a direction."),
}
_NUMBERS = ("DEG", "KW", "KWH", "KWP", "MONEY", "PERCENT", "PRICE|FILE", "RATIO", "SHARE")
_DECIMAL_COMMA = re.compile(r"^(?![1-9]\d{0,2},\d{3}$)(-?\d+),(\d+)$")


async def receive_form(submission: Submission, request: Request) -> None:
    entries = await form_entries(request)
    for name, value in entries:
        if isinstance(value, str):
            submission.typed.setdefault(name, []).append(value)
    plain = [
        _with_point(submission, _with_sample(entry)) for entry in entries if "." not in entry[0]
    ]
    take_form(submission, plain)
    _check_prices(submission)
    if submission.options.get("load") == "constant":
        kw = next(iter(submission.typed.get(CONSTANT, ())), "")
        if not kw:
            raise InputError("The constant load is missing", "Give it in kW.", option="load")
        submission.options["load"] = "constant:" + _DECIMAL_COMMA.sub(r"\1.\2", kw)
    fields = form_of(submission.study).fields
    for field in fields:
        if field.kind == "faces" and (faces := _faces(submission, field.key, entries)):
            submission.options[field.key] = faces
    _check_needed(submission, fields)


async def receive_one_file(submission: Submission, request: Request) -> None:
    """A file that was just chosen, with those of the form's options that say how to read it."""
    known = options_of(submission.study)
    entries = await form_entries(request)
    take_form(
        submission, [_with_point(submission, entry) for entry in entries if entry[0] in known]
    )
    if not submission.uploads:
        raise InputError("No file was sent")


def _check_needed(submission: Submission, fields: Sequence[Field]) -> None:
    """The request would tell the same in the command line's words."""
    declared = STUDIES[submission.study].request.model_fields
    for field in fields:
        needed = field.option in declared and declared[field.option].is_required()
        if needed and field.option not in submission.options and field.kind in _WANTED:
            raise InputError(*_WANTED[field.kind], option=field.option)


def _check_prices(submission: Submission) -> None:
    """Text that is no number would be taken for a file's name."""
    for side in ("buy", "sell"):
        text = submission.options.get(side)
        if text and side not in submission.uploaded and not numbers_in(text):
            remedy = "Give the price of a kWh without its currency, such as 0.30."
            raise InputError(f"{quoted(text)} is not a number", remedy, option=side)


def _with_point(submission: Submission, entry: Entry) -> Entry:
    """0,30 is 0.30 where a number is asked for. 4,000 could be either, so it stays as it is."""
    name, value = entry
    about = options_of(submission.study).get(name)
    if about and about.metavar in _NUMBERS and isinstance(value, str):
        return name, _DECIMAL_COMMA.sub(r"\1.\2", value)
    return entry


def _with_sample(entry: Entry) -> Entry:
    if entry != ("sites", SAMPLE_SITES):
        return entry
    return "sites", UploadFile(
        io.BytesIO(SAMPLES[SAMPLE_SITES].read_bytes()), filename=SAMPLE_SITES
    )


def _faces(submission: Submission, option: str, entries: Sequence[Entry]) -> list[list[str | None]]:
    columns = (
        [value for name, value in entries if name == f"{option}.{part}"]
        for part in (*FACE_PARTS, "horizon")
    )
    faces: list[list[str | None]] = []
    for tilt, azimuth, kwp, horizon in filter(any, zip_longest(*columns, fillvalue="")):
        if tilt == "0":
            azimuth = azimuth or "180"  # a flat panel faces no way
        parts = {"tilt": tilt, "direction": azimuth, "size": kwp or option == "array"}
        if missing := [name for name, given in parts.items() if not given]:
            cause = f"Row {len(faces) + 1} has no {missing[0]}"
            raise InputError(cause, "Fill it in, or empty the row.", option=option)
        file = None if isinstance(horizon, str) else submission.attach(option, horizon)
        faces.append([str(tilt), str(azimuth), str(kwp) or None, file])
    return faces
