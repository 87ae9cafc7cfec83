"""Files that a study can write."""

from typing import Annotated

from pvaim.requests.base import FileName, Option, Request

OUTPUT = "Output"


class SeriesFlag(Request):
    series: Annotated[
        FileName | None, Option("Write every time step.", OUTPUT, "FILE.csv", writes_file=True)
    ] = None


class ReportFlag(Request):
    report: Annotated[
        FileName | None,
        Option(
            "Write a page with charts, to keep or print.", OUTPUT, "FILE.html", writes_file=True
        ),
    ] = None
