"""Recognises a tariff's format by its content."""

import os
from collections.abc import Mapping
from typing import Any

from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.source import Source, open_source
from pvaim.inputs.tariff import own_format, urdb
from pvaim.inputs.tariff.rules import TariffRules
from pvaim.inputs.toml import parse_toml


def read_tariff(spec: Any, notes: Notes) -> TariffRules:
    """Read our TOML or URDB JSON, from a file or from a dict with the same keys."""
    try:
        if isinstance(spec, Mapping):
            return _rules(spec, Source("the tariff", b""), notes)
        if not isinstance(spec, str | os.PathLike):
            remedy = "Give a file or its keys; give plain prices with --buy."
            raise InputError(f"--tariff: {quoted(spec)} is not a tariff", remedy)
        source = open_source(spec)
        return _rules(_content(source), source, notes)
    except InputError as error:
        error.option = "tariff"
        raise


def _content(source: Source) -> Any:
    opening = source.opening()
    if opening.startswith("{") or (opening[:1] == "[" and opening[1:].lstrip()[:1] in ("{", "]")):
        return source.json()
    if not source.is_workbook and b"=" not in source.data:
        raise InputError(
            "is neither a tariff in TOML nor URDB JSON",
            "Give a table of prices with --buy or --sell.",
            file=source.name,
        )
    return parse_toml(source)


def _rules(content: Any, source: Source, notes: Notes) -> TariffRules:
    if urdb.recognises(content):
        return urdb.rules_of(content, source.name, notes)
    return own_format.rules_of(content, source, notes)
