"""The OpenAPI document, made from the studies' requests and results."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter

from pvaim import __version__
from pvaim.catalog import STUDIES
from pvaim.requests.base import Option
from pvaim.web.api import PREFIX, TABLE_KEY
from pvaim.web.failures import Failure
from pvaim.web.intake import ATTACHMENT, options_of
from pvaim.web.work import writes_table

Schema = dict[str, Any]

ERRORS = {
    "400": "The body cannot be parsed.",
    "403": "The Host or Origin is not this server's.",
    "413": "The request is past the size limit.",
    "415": "The body is neither JSON nor a form.",
    "422": "An option or a file cannot be used.",
    "502": "A weather service failed.",
    "503": "The queue is full; see Retry-After.",
}
_REFERENCE = "#/components/schemas/{model}"
_FILE = {"type": "string", "format": "binary", "contentMediaType": "application/octet-stream"}


@cache
def document() -> Schema:
    kinds = {name: study.result_type() for name, study in STUDIES.items()} | {"failure": Failure}
    references, shared = TypeAdapter.json_schemas(
        [(name, "serialization", TypeAdapter(kind)) for name, kind in kinds.items()],
        ref_template=_REFERENCE,
    )
    schemas = {name: references[name, "serialization"] for name in kinds}
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "pvaim",
            "version": __version__,
            "description": "Each route takes a command's flags as options, with _ for -, and "
            "returns what its --json prints. Files come as uploads, never as paths or addresses.",
        },
        "paths": {
            f"{PREFIX}/{name}": {"post": _operation(name, schemas[name], schemas["failure"])}
            for name in STUDIES
        },
        "components": {"schemas": shared["$defs"]},
    }


def _operation(study: str, result: Schema, failure: Schema) -> Schema:
    def reply(description: str, schema: Schema) -> Schema:
        return {"description": description, "content": {"application/json": {"schema": schema}}}

    if writes_table(study):
        table = {"type": "string", "description": "The results, a row per site, as CSV."}
        result = {"allOf": [result, {"properties": {TABLE_KEY: table}, "required": [TABLE_KEY]}]}
    return {
        "operationId": study,
        "summary": STUDIES[study].summary,
        "requestBody": {"required": True, "content": _bodies(study)},
        "responses": {"200": reply("The result.", result)}
        | {status: reply(meaning, failure) for status, meaning in ERRORS.items()},
    }


def _bodies(study: str) -> Schema:
    declared, options = STUDIES[study].request.model_json_schema(), options_of(study)
    as_json = {
        name: declared["properties"][name] | {"description": about.help}
        for name, about in options.items()
    }
    as_form = as_json | {name: _upload(one) for name, one in options.items() if one.reads_file}
    as_form[ATTACHMENT] = {
        "type": "array",
        "items": _FILE,
        "description": "Files that an option or another file names.",
    }
    closed = {
        "type": "object",
        "additionalProperties": False,
        "required": [name for name in declared.get("required", []) if name in options],
    }
    return {
        "application/json": {"schema": closed | {"properties": as_json}},
        "multipart/form-data": {"schema": closed | {"properties": as_form}},
    }


def _upload(about: Option) -> Schema:
    either = {"anyOf": [_FILE, {"type": "string"}]}
    return ({"type": "array", "items": either} if about.repeated else either) | {
        "description": about.help
    }
