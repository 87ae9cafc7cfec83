"""Reads a TOML file into a pydantic model, and tells a fault by its key, line and likely fix."""

import difflib
import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from pvaim.core.errors import InputError, quoted
from pvaim.core.limits import MAX_TOML_BYTES
from pvaim.inputs.source import Source

Model = TypeVar("Model", bound=BaseModel)
KeyPath = Sequence[str | int]  # such as ("period", 0, "buy")

_KEY = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_DOTTED = rf"{_KEY}(?:[ \t]*\.[ \t]*{_KEY})*"
_TABLE = re.compile(rf"[ \t]*(\[\[?)[ \t]*({_DOTTED})[ \t]*\]")
_ENTRY = re.compile(rf"[ \t]*({_DOTTED})[ \t]*=")
_UNIT = re.compile(
    r"(_(per|[kmg]?wh?p?|m[23]?|ft2|sqft|sqm|l|litres?|c|f|k|percent|pct|deg|years?|months?"
    r"|days?|hours?|h|minutes?|kg|t|cents?|ct|eur|usd|chf|gbp))+$"
)
# What a line that does not parse looks like, and what to do about it.
_SYNTAX_FIXES = (
    (r"[“”„‘’]", 'Use straight quotes (").'),
    (r"=\s*-?\d+,\d+\s*(#|$)", "Write the number with a decimal point and no other separator."),
    (r"=\s*-?\.\d", "Put a 0 before the decimal point."),
    (r"=\s*(True|False|TRUE|FALSE|yes|no)\b", "Write true or false, in lower case."),
    (r"=\s*[$€£]?-?[\d.]+\s*[A-Za-z%°$€£]|=\s*[$€£]", "Give the bare number, without its unit."),
    (r'=\s*"[^"]*\\', "Write a path with forward slashes, or in single quotes."),
    (r"=\s*(#|$)", "Give the key a value, or remove the line."),
    (r"=\s*\[?\s*([A-Za-z]|\d+[-:]\d)", 'Put text in quotes: key = "text".'),
    (r"^\s*[\w-]+\s*:", "Write key = value, with an equals sign."),
)


def read_toml(source: Source, model: type[Model]) -> Model:
    """The file as a `model`, which should forbid unknown keys."""
    return validated(parse_toml(source), model, source)


def validated(content: Mapping[str, Any], model: type[Model], source: Source) -> Model:
    """`content` as a `model`. For a dict that no file holds, give a source without data."""
    try:
        return model.model_validate(content)
    except ValidationError as error:
        # A misspelt key is also a missing one, and the spelling is what to mend.
        fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        path = _path_in(content, fault)
        cause, remedy = _explained(fault, path, model)
        raise InputError(cause, remedy, file=source.name, row=line_of(source, path)) from error


def line_of(source: Source, key_path: KeyPath) -> int | None:
    """The line that sets a key, or else the nearest table or key that holds it."""
    wanted = tuple(key_path)
    lines: dict[tuple[str | int, ...], int] = {}
    for path, line in _keys(source):
        for length in range(1, len(path) + 1):
            lines.setdefault(path[:length], line)
    holders = (wanted[:length] for length in range(len(wanted), 0, -1))
    return next((lines[holder] for holder in holders if holder in lines), None)


def key_name(key_path: KeyPath) -> str:
    """A key as a message names it: period[2].buy, with tables counted from 1."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key_path)
    return "".join(parts).lstrip(".")


def parse_toml(source: Source) -> dict[str, Any]:
    """The file's tables, not yet checked."""
    if source.is_workbook:
        raise InputError("is a workbook", "Give a TOML text file.", file=source.name)
    if len(source.data) > MAX_TOML_BYTES:
        cause = f"is past the limit of {MAX_TOML_BYTES // 10**6} MB for TOML"
        raise InputError(cause, "Keep long series in CSV files.", file=source.name)
    text = source.data.decode(errors="replace").replace("\xa0", " ")  # as pasted from a web page
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        found = re.fullmatch(r"(.*) \(at (?:line (\d+).*|end of document)\)", str(error), re.S)
        cause = found[1][:100] if found else "a value is nested too deeply or too long"
        lines = text.rstrip().split("\n")
        row = min(int(found[2] or len(lines)), len(lines)) if found else None
        line = lines[row - 1].strip() if row else ""
        raise InputError(
            f"{quoted(line, 60)} is not valid TOML ({cause[:1].lower()}{cause[1:]})",
            _syntax_fix(cause, line[:200]),
            file=source.name,
            row=row,
        ) from error


def _syntax_fix(cause: str, line: str) -> str:
    if re.search("overwrite|twice|redefine", cause):
        return "Give each key and [table] once; a table that repeats is written [[table]]."
    fixes = (fix for pattern, fix in _SYNTAX_FIXES if re.search(pattern, line))
    return next(fixes, "Write key = value, and close every quote and bracket.")


def _keys(source: Source) -> Iterator[tuple[tuple[str | int, ...], int]]:
    """Every table and key in the file, with its line."""
    table: tuple[str | int, ...] = ()
    last_of: dict[tuple[str | int, ...], int] = {}  # the index that each [[table]] has reached
    for number, line in enumerate(source.data.decode(errors="replace").split("\n"), 1):
        if header := _TABLE.match(line):
            *parents, name = _parts(header[2])
            table = ()
            for parent in parents:
                table += (parent,)
                table += (last_of[table],) if table in last_of else ()
            table += (name,)
            if header[1] == "[[":
                last_of[table] = last_of.get(table, -1) + 1
                table += (last_of[table],)
            yield table, number
        elif entry := _ENTRY.match(line):
            yield table + tuple(_parts(entry[1])), number


def _parts(dotted: str) -> list[str]:
    return [part.strip("\"'") for part in re.findall(_KEY, dotted)]


def _path_in(content: Any, fault: ErrorDetails) -> tuple[str | int, ...]:
    """The fault's place, without the names that pydantic gives to the branches of a union."""
    path: tuple[str | int, ...] = ()
    for part in fault["loc"]:
        in_table = isinstance(content, Mapping) and part in content
        if in_table or (isinstance(content, list) and part in range(len(content))):
            path, content = (*path, part), content[part]
    return (*path, fault["loc"][-1]) if fault["type"] == "missing" else path


def _explained(fault: ErrorDetails, path: KeyPath, model: type[BaseModel]) -> tuple[str, str]:
    key, kind = key_name(path), fault["type"]
    if kind == "extra_forbidden":
        return f"the key {quoted(key, 60)} is unknown", _likely_key(path, model)
    if kind == "missing":
        return f"the key {key} is missing", "Add it."
    if kind in ("value_error", "assertion_error"):
        cause, _, remedy = fault["msg"].partition(", ")[2].partition(". ")
        return f"{key}{': ' if key else ''}{cause}", remedy and remedy.rstrip(".") + "."
    if kind in ("model_type", "dict_type", "model_attributes_type"):
        return f"{key} is not a table", f"Write [{key}] on a line of its own, with its keys below."
    if kind in ("list_type", "tuple_type") and isinstance(fault["input"], Mapping):
        return f"{key} is a single table", f"Write [[{key}]], with double brackets."
    wanted = re.sub(r"^Input should be (a valid (?=number|string|list))?", "", fault["msg"])
    wanted = wanted.partition(", unable")[0]
    remedy = f"{wanted}." if wanted[:1].isupper() else f"It must be {wanted}."
    remedy = re.sub(r"be (number|string|list)", r"be a \1", remedy)
    return f"{key} cannot be {quoted(fault['input'])}", remedy


def _likely_key(path: KeyPath, model: type[BaseModel]) -> str:
    *table, key = (part for part in path if isinstance(part, str))
    tables = dict(_tables(model, ()))
    known = tables.get(tuple(table), [])
    plain = re.sub(r"[\s-]", "_", key.lower())
    if plain in known:
        return f"Did you mean {plain}?"
    stem = _UNIT.sub("", plain)
    if in_other_unit := [name for name in known if _UNIT.sub("", name) == stem]:
        return f"Did you mean {' or '.join(in_other_unit)}? Give the value in that key's unit."
    if homes := [home for home, names in tables.items() if plain in names]:
        places = (
            f"under [{'.'.join(home)}]" if home else "above the first table" for home in homes
        )
        return f"It belongs {' or '.join(places)}."
    if close := difflib.get_close_matches(plain[:100], known, n=1):
        return f"Did you mean {close[0]}?"
    return f"The keys here are {', '.join(known)}." if known else "Remove it."


def _tables(annotation: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], list[str]]]:
    """The keys of every table that a model describes."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = {field.alias or name: field for name, field in annotation.model_fields.items()}
        yield path, list(fields)
        for name, field in fields.items():
            yield from _tables(field.annotation, (*path, name))
    for argument in get_args(annotation):
        yield from _tables(argument, path)
