"""Where many jobs run."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from pvaim.requests.base import Option, Request

CLUSTER = "Cluster"


class ClusterFlags(Request):
    workers: Annotated[
        Annotated[int, Field(ge=1, le=1024)] | None,
        Option("Start this many Dask workers here. Default: all cores work.", CLUSTER, "N"),
    ] = None
    scheduler: Annotated[
        str | None, Option("Use a running Dask cluster instead.", CLUSTER, "ADDRESS")
    ] = None

    @model_validator(mode="after")
    def _one_cluster(self) -> Self:
        self.excludes("workers", ("scheduler",), "both say where to run")
        return self
