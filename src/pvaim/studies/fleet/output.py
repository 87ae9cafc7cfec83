"""Writes a fleet's results as CSV or Parquet, a row per site in the table's order."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa

from pvaim.core.output import whole_file
from pvaim.studies.aim.results import Totals
from pvaim.studies.fleet.journal import Journal, Outcome

_TEXT = ("id", "status", "error", "goal", "value_unit", "period", "warnings", "assumptions")
_GAINS = ("over_rule_of_thumb_percent", "over_most_energy_percent")
_BLOCK_ROWS = 2000


def write_results(journal: Journal, out: str, groups: int) -> None:
    arrays = [f"{key}_{n}" for n in range(1, groups + 1) for key in ("tilt", "azimuth", "kwp")]
    header = ["id", "status", "error", "value", *Totals.model_fields, *arrays]
    header += ["goal", "value_unit", "period", "ceiling", *(f"gain_{name}" for name in _GAINS)]
    header += ["payback_years", "latitude", "longitude", "warnings", "assumptions"]
    rows = (_row(name, outcome) for _, name, outcome in journal.rows())
    with whole_file(out) as draft:
        (_parquet if out.lower().endswith(".parquet") else _csv)(draft, header, rows)


def _row(name: str, outcome: Outcome | str) -> dict[str, Any]:
    if isinstance(outcome, str):
        return {"id": name, "status": "error", "error": outcome}
    numbered = enumerate(outcome["arrays"], 1)
    return {
        **outcome,
        **outcome["site"],
        **outcome["totals"],
        **{f"{key}_{n}": value for n, array in numbered for key, value in array.items()},
        **{f"gain_{key}": outcome["gain"][key] for key in _GAINS},
        "payback_years": outcome.get("payback", {}).get("payback_years"),
        "warnings": " ".join(warning["message"] for warning in outcome["warnings"]) or None,
        "assumptions": " ".join(outcome["assumptions"]),
        "id": name,
        "status": "ok",
    }


def _csv(path: Path, header: list[str], rows: Iterator[dict[str, Any]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows([_as_text(row.get(name)) for name in header] for row in rows)


def _as_text(cell: Any) -> Any:
    """A spreadsheet would run =A1 or @home as a formula; an apostrophe keeps it text."""
    if (
        isinstance(cell, str)
        and re.match(r"[=+\-@\t\r]", cell)
        and not re.fullmatch(r"[+-]\d*\.?\d+", cell)
    ):
        return "'" + cell
    return cell


def _parquet(path: Path, header: list[str], rows: Iterator[dict[str, Any]]) -> None:
    from pyarrow import parquet

    schema = pa.schema([(name, pa.string() if name in _TEXT else pa.float64()) for name in header])
    with parquet.ParquetWriter(path, schema) as writer:
        while block := list(islice(rows, _BLOCK_ROWS)):
            writer.write_table(pa.Table.from_pylist(block, schema))
