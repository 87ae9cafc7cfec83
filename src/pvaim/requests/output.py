"""Files that a study can write."""

from pathlib import PurePath
from typing import Annotated

from pydantic import AfterValidator

from pvaim.core.errors import quoted
from pvaim.requests.base import FileName, Option, Request

OUTPUT = "Output"


def _text_table(name: str) -> str:
    if PurePath(name).suffix.lower() in (".xlsx", ".xls", ".ods", ".parquet", ".json", ".html"):
        raise ValueError(f"{quoted(name)} is not a CSV file's name. End it in .csv")
    return name


class SeriesFlag(Request):
    series: Annotated[
        Annotated[FileName, AfterValidator(_text_table)] | None,
        Option("Write every time step.", OUTPUT, "FILE.csv", writes_file=True),
    ] = None


def _page(name: str) -> str:
    if PurePath(name).suffix.lower() not in (".html", ".htm", ""):
        raise ValueError(
            f"{quoted(name)} is not a web page's name. End it in .html; a browser prints it to PDF"
        )
    return name


class ReportFlag(Request):
    report: Annotated[
        Annotated[FileName, AfterValidator(_page)] | None,
        Option(
            "Write a page with charts, to keep or print.", OUTPUT, "FILE.html", writes_file=True
        ),
    ] = None
