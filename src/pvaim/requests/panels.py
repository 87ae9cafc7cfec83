"""Angles, ranges and arrays of panels as options."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, is_dataclass
from typing import Annotated, Any

from pydantic import BaseModel, PlainValidator

from pvaim.core.angles import Span, parse_azimuth, parse_azimuth_span, parse_tilt, parse_tilt_span
from pvaim.core.errors import quoted
from pvaim.core.limits import MAX_ROOFS
from pvaim.requests.base import Option

PANELS = "Panels"
_FORM = "Give TILT/AZIMUTH/KWP, such as 30/SW/4.2"


@dataclass(frozen=True)
class Face:
    """Panels, or room for them, in one orientation."""

    tilt: float
    azimuth: float
    kwp: float | None
    horizon: Any = None  # a file's name or data, in place of the site's


def _face(value: Any) -> Face:
    if isinstance(value, BaseModel):
        value = value.model_dump()
    elif is_dataclass(value) and not isinstance(value, type):
        value = asdict(value)
    if isinstance(value, Mapping):
        value = [value.get(key) for key in ("tilt", "azimuth", "kwp", "horizon")]
    parts = value.strip().split("/", 3) if isinstance(value, str) else value
    if not isinstance(parts, list | tuple) or not 2 <= len(parts) <= 4:
        raise ValueError(f"{quoted(value)} is not an array. {_FORM}")
    tilt, azimuth, size, horizon = (*parts, None, None)[:4]
    if isinstance(horizon, str) and horizon.replace(".", "").isdigit():
        raise ValueError(f"{quoted(value)} has four numbers. {_FORM}; write a pitch as 6in12")
    try:
        kwp = None if size is None else float(str(size).replace(",", "."))
    except ValueError:
        kwp = -1
    if kwp is not None and not 0 < kwp <= 1e9:
        raise ValueError(f"{quoted(size)} is not a size in kWp. {_FORM}")
    horizon = str(horizon) if hasattr(horizon, "__fspath__") else horizon
    return Face(parse_tilt(tilt), parse_azimuth(azimuth) % 360, kwp, horizon)


def _faces(value: Any) -> tuple[Face, ...]:
    many = isinstance(value, list | tuple) and not any(isinstance(v, int | float) for v in value)
    if many and len(value) > MAX_ROOFS:
        raise ValueError(
            f"{len(value)} are past the limit of {MAX_ROOFS}. Join some that are alike"
        )
    return tuple(map(_face, value if many else [value]))


def _sized_faces(value: Any) -> tuple[Face, ...]:
    faces = _faces(value)
    if any(face.kwp is None for face in faces):
        raise ValueError(f"the size is missing. {_FORM}")
    return faces


Tilts = Annotated[Span, PlainValidator(parse_tilt_span, json_schema_input_type=str | float)]
Azimuths = Annotated[Span, PlainValidator(parse_azimuth_span, json_schema_input_type=str | float)]
TiltFlag = Annotated[
    Tilts, Option("Degrees from flat, a pitch such as 6in12, or LOW:HIGH.", PANELS, "ANGLE")
]
AzimuthFlag = Annotated[
    Azimuths, Option("Degrees clockwise from true north, SW, or LOW:HIGH.", PANELS, "ANGLE")
]
Faces = Annotated[tuple[Face, ...], PlainValidator(_faces, json_schema_input_type=list[str])]
SizedFaces = Annotated[
    tuple[Face, ...], PlainValidator(_sized_faces, json_schema_input_type=list[str])
]
