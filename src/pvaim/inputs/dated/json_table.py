"""Finds the table in JSON: records, rows, or lists of one length side by side."""

from dataclasses import replace
from typing import Any

import pandas as pd

from pvaim.core.errors import InputError
from pvaim.inputs.source import Source
from pvaim.inputs.table.table import Table, table_of_columns

_MOST_KEYS = 100
_Path = tuple[dict[str, Any], ...]  # the objects that enclose a list, the outermost first


def table_of_json(source: Source) -> Table:
    """The longest list. The texts round it, which may name its unit, become its title."""
    rows, path = _longest(source.json())
    if not (columns := _columns(rows, path[-1] if path else {})):
        raise InputError(
            "holds no list of numbers or of records", "Check the download.", file=source.name
        )
    series = {key: pd.Series(values, dtype=object) for key, values in columns.items()}
    title = [
        [key, value]
        for parent in path
        for key, value in _flat(parent).items()
        if isinstance(value, str)
    ]
    return replace(table_of_columns(source.name, series), preamble=title)


def _longest(content: Any) -> tuple[list[Any], _Path]:
    longest: tuple[list[Any], _Path] = ([], ())
    pending: list[tuple[Any, _Path]] = [(content, ())]
    while pending:
        node, path = pending.pop()
        if isinstance(node, list):
            longest = (node, path) if len(node) > len(longest[0]) else longest
            pending.extend((child, path) for child in node[:20])
        elif isinstance(node, dict):
            pending.extend((child, (*path, node)) for child in node.values())
    return longest


def _columns(rows: list[Any], parent: dict[str, Any]) -> dict[str, list[Any]]:
    if all(isinstance(row, list) for row in rows):
        names = ["time", "value"] if all(len(row) == 2 for row in rows) else []
        rows = [dict(zip(names or map(str, range(len(row))), row, strict=True)) for row in rows]
    if all(isinstance(row, dict) for row in rows):
        rows = list(map(_flat, rows))
        keys = list(dict.fromkeys(key for row in rows[:100] for key in row))[:_MOST_KEYS]
        return {key: [row.get(key) for row in rows] for key in keys}
    if any(isinstance(row, list | dict) for row in rows):
        return {}
    beside = {k: v for k, v in parent.items() if isinstance(v, list) and len(v) == len(rows)}
    return beside or {"": rows}


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """The record with the entries of the objects in it, one level deep."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{key} {inner}": entry for inner, entry in value.items()}
        else:
            flat[key] = value
    return flat
