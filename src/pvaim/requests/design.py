"""The request of `design`."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from pvaim.requests.base import FileName, Lower, NotNegative, Option
from pvaim.requests.cluster import ClusterFlags
from pvaim.requests.output import ReportFlag, SeriesFlag

GOAL = "Goal"
GRID = "Grid"
MODEL = "Model"


def _several(value: Any) -> Any:
    names = [value] if isinstance(value, str | os.PathLike) else value
    if not isinstance(names, Iterable):
        return names
    # A path is always a file, even one called `example`.
    return [f".{os.sep}example" if name == Path("example") else name for name in names]


class DesignRequest(ReportFlag, ClusterFlags, SeriesFlag):
    files: Annotated[
        Annotated[tuple[FileName, ...], Field(min_length=1), BeforeValidator(_several)],
        Option(
            "A building file, or 'example'. Several files, or a folder of them, make a district.",
            GOAL,
            "FILE.toml",
            repeated=True,
            positional=True,
            reads_file=True,
        ),
    ]
    minimize: Annotated[
        Annotated[Literal["totex", "capex", "opex", "gwp"], Lower],
        Option(
            "Yearly cost in all (totex), of equipment (capex) or of energy (opex), "
            "or emissions (gwp).",
            GOAL,
        ),
    ] = "totex"
    max_capex: Annotated[
        NotNegative | None,
        Option("The most that each building's equipment may cost a year.", GOAL, "PER_YEAR"),
    ] = None
    pareto: Annotated[
        Annotated[int, Field(ge=2, le=100)] | None,
        Option("Trace the trade between CAPEX and OPEX, in this many points.", GOAL, "POINTS"),
    ] = None
    compare_flat: Annotated[
        bool, Option("Show the error of assuming horizontal panels on every roof.", GOAL)
    ] = False
    grid_multiple: Annotated[
        Annotated[float, Field(ge=1, le=1000)] | None,
        Option("Keep each day's peak within this multiple of its mean.", GRID, "TIMES"),
    ] = None
    peak_kw: Annotated[
        NotNegative | None, Option("The most that each building may import or export.", GRID, "KW")
    ] = None
    grid_storage: Annotated[
        Annotated[float, Field(gt=0, le=1)] | None,
        Option("Treat the grid as a store that returns this share.", GRID, "SHARE"),
    ] = None
    typical_days: Annotated[
        Annotated[int, Field(ge=1, le=365)] | None,
        Option("How many days stand for the year. Default: the file's, or 10.", MODEL, "N"),
    ] = None
    time_limit: Annotated[
        Annotated[float, Field(ge=0, le=1e6)],
        Option("After this, a search gives the best design found, unproven.", MODEL, "SECONDS"),
    ] = 60
