"""The request of `fleet`: its own options, and those of `optimize` as defaults for every row."""

from typing import Annotated, Any

from pydantic import AfterValidator, create_model

from pvaim.core.errors import quoted
from pvaim.requests.aim import OptimizeRequest
from pvaim.requests.base import FileName, Option
from pvaim.requests.cluster import ClusterFlags
from pvaim.requests.output import OUTPUT, ReportFlag

ROW_OPTIONS = {
    name: about for name, about in OptimizeRequest.options().items() if not about.writes_file
}


def _table_file(name: str) -> str:
    if not name.lower().endswith((".csv", ".parquet")):
        raise ValueError(
            f"{quoted(name)} is not a CSV or Parquet file's name. End it in .csv or .parquet"
        )
    return name


class FleetFlags(ReportFlag, ClusterFlags):
    sites: Annotated[
        FileName,
        Option(
            "A CSV or xlsx table: a row per site, with an id and any options as columns. "
            "Flags hold where a cell is empty.",
            "",
            "SITES.csv",
            positional=True,
            reads_file=True,
        ),
    ]
    out: Annotated[
        Annotated[FileName, AfterValidator(_table_file)],
        Option(
            "A name for the results, ending in .csv or .parquet.", OUTPUT, "FILE", writes_file=True
        ),
    ]

    def defaults(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.given(*ROW_OPTIONS)}


# Only the fields are taken over: a default may lack what each row adds, so rows are checked whole.
_fields: dict[str, Any] = {
    name: (field.annotation, field)
    for name, field in OptimizeRequest.model_fields.items()
    if name in ROW_OPTIONS
}
FleetRequest = create_model("FleetRequest", __base__=FleetFlags, **_fields)
