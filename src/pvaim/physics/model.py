"""The choices that make up a model of the panels."""

from dataclasses import dataclass
from typing import Literal

Sky = Literal["perez", "haydavies", "reindl", "isotropic", "beam"]
Module = Literal["standard", "noct-wind", "ideal"]

DEFAULT_ALBEDO = 0.2
DEFAULT_LOSSES_PERCENT = 14.0  # PVWatts' default, for the standard module only


@dataclass(frozen=True)
class Model:
    sky: Sky = "perez"
    module: Module = "standard"
    losses_percent: float = DEFAULT_LOSSES_PERCENT
    albedo: float = DEFAULT_ALBEDO
    gcr: float | None = None  # module area over ground area, for rows that shade each other
