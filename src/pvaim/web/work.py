"""Runs a study as the command line does. What it writes goes to a folder that is then removed."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from pvaim import catalog
from pvaim.web.intake import Submission

TABLE = "results.csv"


@dataclass(frozen=True, eq=False)
class Worked:
    result: Any
    table: bytes | None = None  # what a fleet writes to --out


def writes_table(study: str) -> bool:
    return "out" in catalog.STUDIES[study].request.model_fields


def run_study(submission: Submission) -> Worked:
    if not writes_table(submission.study):
        return Worked(catalog.run(submission.study, submission.options))
    with TemporaryDirectory(prefix="pvaim-") as folder:
        out = Path(folder, TABLE)
        result = catalog.run(submission.study, submission.options | {"out": out})
        shown = result.model_copy(update={"out": TABLE})  # the folder is no concern of the caller's
        shown._asked = submission.study, result._asked[1].model_copy(update={"out": TABLE})
        return Worked(shown, out.read_bytes())


def written(option: str, result: Any) -> bytes:
    """The file that an option such as --report would write."""
    with TemporaryDirectory(prefix="pvaim-") as folder:
        path = Path(folder, option)
        catalog.write(option, result, str(path))
        return path.read_bytes()
