"""Finds the table in JSON: records, rows, or lists of one length side by side."""

from collections import defaultdict, deque
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import pandas as pd

from pvaim.core.errors import InputError
from pvaim.inputs.dated.cells import is_date
from pvaim.inputs.source import Source
from pvaim.inputs.table.table import Table, table_of_columns

_MOST_KEYS = 100


@dataclass(frozen=True)
class _List:
    rows: list[Any]
    parents: tuple[dict[str, Any], ...]  # the objects that enclose it, the outermost first


def table_of_json(source: Source) -> Table:
    """The longest list, joined by its like. The texts round it, such as a unit, are its title."""
    first, *others = max(
        _lists(source.json()),
        key=lambda alike: sum(len(one.rows) for one in alike),
        default=[_List([], ())],
    )
    rows = [row for one in (first, *others) for row in _labelled(one)] if others else first.rows
    if not (columns := _columns(rows, first.parents[-1] if first.parents else {})):
        raise InputError(
            "holds no list of numbers or of records", "Check the download.", file=source.name
        )
    series = {key: pd.Series(values, dtype=object) for key, values in columns.items()}
    parents = first.parents[:-1] if others else first.parents
    title = [[key, text] for parent in parents for key, text in _texts(parent).items()]
    return replace(table_of_columns(source.name, series), preamble=title)


def _lists(content: Any) -> list[list[_List]]:
    """The lists in the file, grouped by the keys that lead to them: one for each day or meter."""
    found = defaultdict(list)
    pending: deque[tuple[Any, tuple[str, ...], tuple[dict[str, Any], ...]]]
    pending = deque([(content, (), ())])
    while pending:
        node, keys, parents = pending.popleft()
        if isinstance(node, list):
            found[keys].append(_List(node, parents))
            pending.extend((row, keys, parents) for row in node if isinstance(row, dict))
        elif len(node) > 1 and all(map(is_date, islice(node, 2))) and not _holds_lists(node):
            found[keys].append(_List([list(pair) for pair in node.items()], parents))
        else:
            inner = (key for key, value in node.items() if isinstance(value, list | dict))
            pending.extend((node[key], (*keys, _any_day(key)), (*parents, node)) for key in inner)
    return list(found.values())


def _holds_lists(node: dict[str, Any]) -> bool:
    return any(isinstance(value, list | dict) for value in node.values())


def _any_day(key: str) -> str:
    return "" if is_date(key) else key


def _labelled(one: _List) -> list[Any]:
    """Its records with the texts of the object that holds it, which tell it from its like."""
    texts = _texts(one.parents[-1]) if one.parents else {}
    return [texts | row if isinstance(row, dict) else row for row in one.rows]


def _texts(record: dict[str, Any]) -> dict[str, str]:
    return {key: value for key, value in _flat(record).items() if isinstance(value, str)}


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
