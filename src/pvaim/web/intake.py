"""Turns a JSON body or a form into a study's options and the files that came with them."""

import difflib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.requests import Request

from pvaim.catalog import STUDIES
from pvaim.core.errors import InputError, flag, quoted
from pvaim.requests.base import Option
from pvaim.requests.cluster import CLUSTER
from pvaim.web.failures import RefusalError
from pvaim.web.guard import media_type
from pvaim.web.uploads import Uploads, base_name

ATTACHMENT = "attachment"  # the field for files that are named inside an option or another file
_FORM_TYPES = ("multipart/form-data", "application/x-www-form-urlencoded")
_LONGEST_NAME = 200

Entry = tuple[str, str | UploadFile]


@dataclass
class Submission:
    study: str
    options: dict[str, Any] = field(default_factory=dict)
    typed: dict[str, list[str]] = field(default_factory=dict)  # a form's text, to show it again
    uploads: dict[str, UploadFile] = field(default_factory=dict)
    field_of: dict[str, str] = field(default_factory=dict)  # by a file's name
    uploaded: set[str] = field(default_factory=set)  # the options that came as files
    size: int = 0  # of all uploads, in bytes

    def attach(self, option: str, upload: UploadFile) -> str:
        """Keep a file, and give the name that stands for it in the options."""
        name = _file_name(upload)
        if option == ATTACHMENT and name in self.uploads:
            cause = "is the name of two uploads"
            raise InputError(cause, "Rename one, or leave it out.", file=name, option=option)
        if option != ATTACHMENT and not re.fullmatch(r"[^:]*\.[^\W\d_][^:]*", name):
            name = name.replace(":", "-") + ".file"  # or it could pass for `household` or a price
        stem, _, suffix = name.rpartition(".")
        copies = 1
        while name in self.uploads:
            copies += 1
            name = f"{stem} ({copies}).{suffix}"
        self.uploads[name], self.field_of[name] = upload, option
        self.uploaded.add(option)
        self.size += upload.size or 0
        return name

    def read_files(self) -> Uploads:
        return Uploads({name: upload.file.read() for name, upload in self.uploads.items()})

    def remove_files(self) -> None:
        while self.uploads:
            self.uploads.popitem()[1].file.close()


def known_study(name: str) -> str:
    if name not in STUDIES:
        remedy = f"The studies are {', '.join(STUDIES)}."
        raise RefusalError("not-found", "There is nothing at this address", remedy)
    return name


def options_of(study: str) -> dict[str, Option]:
    """Those that a request may set: none that writes a file or reaches another machine."""
    return {
        name: about
        for name, about in STUDIES[study].request.options().items()
        if not about.writes_file and about.group != CLUSTER
    }


async def receive(submission: Submission, request: Request) -> None:
    if media_type(request.headers) == "application/json":
        _take_json(submission, await request.body())
    else:
        take_form(submission, await form_entries(request))


async def form_entries(request: Request) -> list[Entry]:
    """Text is stripped, and a file field that was left empty is blank text."""
    if media_type(request.headers) not in _FORM_TYPES:
        raise RefusalError(
            "wrong-type",
            "The request is neither JSON nor a form",
            "Send Content-Type: application/json or multipart/form-data.",
        )
    try:
        form = await request.form()
    except (HTTPException, ValueError) as error:
        cause = f"The form cannot be read ({str(getattr(error, 'detail', error)).rstrip('.')})"
        raise RefusalError("malformed", cause) from error
    return [(name, _plain(value)) for name, value in form.multi_items()]


def take_form(submission: Submission, entries: Sequence[Entry]) -> None:
    """A blank field counts as not given. An upload stands in its option by its file's name."""
    given: dict[str, list[str]] = {}
    # Attachments keep their names, so they have the first pick.
    for name, value in sorted(entries, key=lambda entry: entry[0] != ATTACHMENT):
        if name == ATTACHMENT and not isinstance(value, str):
            submission.attach(name, value)
        elif value:
            given.setdefault(name, []).append(_text(submission, name, value))
    for name, values in given.items():
        repeated = _option(submission.study, name).repeated
        if values[1:] and not repeated:
            cause = f"{flag(name)} is given twice, as {quoted(values[0])} and {quoted(values[1])}"
            raise InputError(cause, "Leave one out.", option=name)
        submission.options[name] = values if repeated else values[0]


def _text(submission: Submission, name: str, value: str | UploadFile) -> str:
    about = _option(submission.study, name)
    if isinstance(value, str):
        submission.field_of.setdefault(value, name)
        return value
    if not about.reads_file:
        raise InputError(f"{flag(name)} takes no file", about.help, option=name)
    return submission.attach(name, value)


def _plain(value: str | UploadFile) -> str | UploadFile:
    if isinstance(value, str):
        return value.strip()
    return value if value.filename or value.size else ""


def _file_name(upload: UploadFile) -> str:
    name = "".join(filter(str.isprintable, base_name(upload.filename or "")))
    return name.strip()[-_LONGEST_NAME:] or "upload"


def _take_json(submission: Submission, body: bytes) -> None:
    try:
        options = json.loads(body, parse_int=_whole)
    except (ValueError, RecursionError) as error:
        cause = f"The body is not valid JSON ({getattr(error, 'msg', 'too deep or too long')})"
        raise RefusalError("malformed", cause) from error
    if not isinstance(options, dict):
        raise RefusalError("malformed", "The body is no JSON object", 'Send {"option": value}.')
    for name, value in options.items():
        _option(submission.study, name)
        if isinstance(value, str):
            submission.field_of.setdefault(value, name)
    submission.options = options


def _whole(digits: str) -> int | float:
    """An integer too long for a float becomes infinite, which every option refuses."""
    return int(digits) if len(digits) < 20 else float(digits)


def _option(study: str, name: str) -> Option:
    offered = options_of(study)
    if name in offered:
        return offered[name]
    if name in STUDIES[study].request.model_fields:
        cause = f"{flag(name)} cannot be set through the server"
        raise InputError(cause, "Use the command line for it.", option=name)
    if name == ATTACHMENT:
        raise InputError("An attachment must be an uploaded file", option=name)
    close = difflib.get_close_matches(name[:100], offered, 1)
    remedy = f"Did you mean {close[0]}?" if close else "See /docs for the options."
    raise InputError(f"There is no option {quoted(name)}", remedy, option=name)
