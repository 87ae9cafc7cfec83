"""What every result has. A result's fields are its JSON."""

from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr

from pvaim.core.errors import InputError
from pvaim.core.notes import Caution, Notes
from pvaim.inputs.site import Site
from pvaim.requests.base import Request

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

SCHEMA = 1  # later releases add keys; they rename and remove none


def optional() -> Any:
    """A key that is left out where it does not apply."""
    return Field(None, exclude_if=lambda value: value is None)


class Part(BaseModel):
    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, defer_build=True, from_attributes=True
    )


class Place(Part):
    latitude: float
    longitude: float
    timezone: str

    @classmethod
    def of(cls, site: Site) -> "Place":
        return cls.model_validate(site)


class Array(Part):
    tilt: float
    azimuth: float
    kwp: float
    panels: int | None = optional()


class Result(Part):
    format_version: int = Field(SCHEMA, serialization_alias="schema")
    assumptions: list[str]
    warnings: list[Caution]

    _asked: tuple[str, Request] = PrivateAttr()  # the study's name, and its request

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        fields = self.model_dump(mode="json", by_alias=True)
        last = {name: fields.pop(name) for name in ("assumptions", "warnings")}
        return fields | last

    def series(self) -> "pd.DataFrame":
        """Every time step, as `--series` writes it, indexed by its start on the site's clock."""
        raise InputError("This result has no time series")

    def figures(self) -> dict[str, "Figure"]:
        """The report's charts as Plotly figures, by name."""
        from pvaim.present.report import figures

        return figures(self)

    def _repr_html_(self) -> str:
        from pvaim.present.report import notebook_html

        return notebook_html(self)


def noted(notes: Notes) -> dict[str, Any]:
    """The fields that every result takes from the notes."""
    return {"assumptions": list(notes.assumptions), "warnings": list(notes.warnings)}
