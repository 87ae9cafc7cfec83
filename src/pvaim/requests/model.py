"""How sky and panels are modelled."""

from typing import Annotated, Literal

from pydantic import Field

from pvaim.requests.base import Data, Lower, Option
from pvaim.requests.weather import WeatherOptions

MODEL = "Model"


class ModelOptions(WeatherOptions):
    sky: Annotated[
        Annotated[Literal["perez", "haydavies", "reindl", "isotropic", "beam"], Lower],
        Option("The sky model; beam counts direct light only.", MODEL),
    ] = "perez"
    module: Annotated[
        Annotated[Literal["standard", "noct-wind", "ideal"], Lower],
        Option("The module model; ideal has no loss of any kind.", MODEL),
    ] = "standard"
    losses_percent: Annotated[
        Annotated[float, Field(ge=0, lt=100)] | None,
        Option(
            "Soiling, wiring and the like. Default: 14 for the standard module.", MODEL, "PERCENT"
        ),
    ] = None
    albedo: Annotated[
        Annotated[float, Field(ge=0, le=1)], Option("The ground's reflectance.", MODEL, "SHARE")
    ] = 0.2
    horizon: Annotated[
        Data,
        Option("The skyline: azimuth and elevation in degrees.", MODEL, "FILE", reads_file=True),
    ] = None
    gcr: Annotated[
        Annotated[float, Field(ge=0, le=1)] | None,
        Option("Module area over ground area, for rows that shade each other.", MODEL, "RATIO"),
    ] = None
