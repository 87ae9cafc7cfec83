"""What programs may rely on, as one line for each part. `make interface` pins and publishes it."""

import inspect
import json
from pathlib import Path

import typer

import pvaim
from pvaim.catalog import STUDIES
from pvaim.cli.flags import choices
from pvaim.cli.main import app
from pvaim.studies.result import Part
from pvaim.web.openapi import document

PINNED = Path(__file__).with_name("interface.txt")
SCHEMAS = Path(__file__).parents[1] / "docs/schemas"
_NOT_PROMISED = {*dir(Part), "exit_status"}  # pydantic's own, and the command line's


def schema_of(study):
    schema = STUDIES[study].result_type().model_json_schema(mode="serialization")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema


def surface():
    return {*_python(), *_flags(), *_json_keys(), *_routes()}


def _python():
    for name in pvaim.__all__:
        yield f"python {name}"
        if name not in STUDIES:
            continue
        fields = STUDIES[name].request.model_fields
        for argument in inspect.signature(getattr(pvaim, name)).parameters.values():
            yield f"python {name}({argument.name}=)"
            if argument.kind is not argument.KEYWORD_ONLY:
                yield f"python {name}({argument.name})"
            for word in choices(fields[argument.name].annotation):
                yield f"python {name}({argument.name}={word})"
        for method in set(dir(STUDIES[name].result_type())) - _NOT_PROMISED:
            if not method.startswith("_"):
                yield f"python {name}().{method}"


def _flags():
    for name, command in typer.main.get_command(app).commands.items():
        for parameter in command.params:
            yield from (f"command {name} {flag}" for flag in parameter.opts)


def _json_keys():
    def walk(node, path, definitions):
        if reference := node.get("$ref"):
            node = definitions[reference.rpartition("/")[2]]
        if "type" in node:
            yield f"{path}: {node['type']}"
        for option in node.get("anyOf", ()):
            yield from walk(option, path, definitions)
        for key, inner in node.get("properties", {}).items():
            yield from walk(inner, f"{path}.{key}", definitions)
        for kind, mark in (("items", "[]"), ("additionalProperties", ".*")):
            if isinstance(node.get(kind), dict):
                yield from walk(node[kind], path + mark, definitions)

    for study in STUDIES:
        schema = schema_of(study)
        yield from walk(schema, f"json {study}", schema.get("$defs", {}))


def _routes():
    for path, methods in document()["paths"].items():
        yield from (f"route {method.upper()} {path}" for method in methods)


if __name__ == "__main__":
    pinned = set(PINNED.read_text().splitlines()) if PINNED.exists() else set()
    PINNED.write_text("\n".join(sorted(pinned | surface())) + "\n")  # a line is never taken out
    for study in STUDIES:
        text = json.dumps(schema_of(study), indent=1, ensure_ascii=False)
        (SCHEMAS / f"{study}.json").write_text(text + "\n", encoding="utf-8")
