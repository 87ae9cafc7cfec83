"""What a weather format's reader hands on: rows as written, and what the format says of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from pvaim.core.arrays import Floats, Ints
from pvaim.core.errors import InputError
from pvaim.inputs.table.stamps import Marks, Stamps

# bhi is the beam on the horizontal; `direct` is a beam column that does not say which it is.
Quantity = Literal["ghi", "dni", "dhi", "bhi", "direct", "temp_air", "wind_speed"]


@dataclass(frozen=True, eq=False)
class Column:
    values: Floats
    heading: str = ""  # with its unit, if that may differ from W/m², °C and m/s


@dataclass(frozen=True, eq=False)
class Record:
    format: str
    name: str
    lines: Ints
    stamps: Stamps
    columns: Mapping[Quantity, Column]
    utc_offset_h: float | None = None  # of the stamps, where the format states it
    marks: Marks | None = None  # which part of its interval a stamp names, likewise
    instant_s: float | None = 0.0  # of the light, from the interval's middle; None if not stated
    latitude: float | None = None
    longitude: float | None = None
    altitude: float | None = None
    has_terrain_shade: bool = False

    def error(self, cause: str, remedy: str, index: int | None = None) -> InputError:
        row = None if index is None else int(self.lines[index])
        return InputError(cause, remedy, file=self.name, row=row, option="weather")
