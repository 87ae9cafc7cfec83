"""Tilts and azimuths as people write them: degrees, roof pitches, compass words and ranges."""

import math
import re
from dataclasses import dataclass
from typing import Any, TypeVar

from pvaim.core.errors import quoted

Degrees = TypeVar("Degrees", bound=Any)  # one angle, or an array of them

COMPASS = (
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE",
    "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
)  # fmt: skip
_WORDS = {"N": "north", "E": "east", "S": "south", "W": "west"}


@dataclass(frozen=True)
class Span:
    """Angles from `low` to `high`. An azimuth span that passes north has `high` above 360."""

    low: float
    high: float

    @property
    def width(self) -> float:
        return self.high - self.low


ANY_TILT = Span(0, 90)
ANY_AZIMUTH = Span(0, 360)


def compass(azimuth: float) -> str:
    """The nearest of the sixteen points, as letters."""
    return COMPASS[round(azimuth % 360 / 22.5) % 16]


def compass_word(azimuth: float) -> str:
    """The nearest of the sixteen points, spelt out: south-southwest."""
    words = [_WORDS[letter] for letter in compass(azimuth)]
    return f"{words[0]}-{''.join(words[1:])}" if len(words) == 3 else "".join(words)


def toward_equator(latitude: float) -> float:
    return 180.0 if latitude >= 0 else 0.0


def turn_from(reference: float, azimuth: Degrees) -> Degrees:
    """Degrees clockwise by the shorter way round, from -180 to before 180."""
    return (azimuth - reference + 180) % 360 - 180


def west_of_equator(azimuth: float, latitude: float) -> float:
    """The turn from facing the equator, toward the west in either hemisphere."""
    turn = turn_from(toward_equator(latitude), azimuth)
    return turn if latitude >= 0 else -turn


def azimuth_westward(west: Degrees, latitude: float) -> Degrees:
    """The inverse of `west_of_equator`."""
    return (toward_equator(latitude) + (west if latitude >= 0 else -west)) % 360


def parse_tilt(value: Any) -> float:
    """Degrees from horizontal, or a roof pitch such as 6in12."""
    if pitch := re.fullmatch(r"(\d+\.?\d*)[ -]?(?:in|/)[ -]?(\d+\.?\d*)", str(value).lower()):
        return round(math.degrees(math.atan2(float(pitch[1]), float(pitch[2]))), 2)
    tilt = _degrees(value)
    if tilt is None or not 0 <= tilt <= 90:
        raise ValueError(
            f"{quoted(value)} is not a tilt. "
            "Give degrees from 0 (flat) to 90 (upright), or a roof pitch such as 6in12"
        )
    return tilt


def parse_azimuth(value: Any) -> float:
    """Degrees clockwise from true north, or a compass point. 360 stays 360, to end a range."""
    letters = re.sub(r"[\s_-]", "", str(value)).lower()
    for letter, word in _WORDS.items():
        letters = letters.replace(word, letter)
    if letters.upper() in COMPASS:
        return COMPASS.index(letters.upper()) * 22.5
    azimuth = _degrees(value)
    if azimuth is not None and -180 <= azimuth < 0:
        raise ValueError(
            f"{azimuth:g} is negative, but azimuths run clockwise from north, 0 to 360. If you "
            f"count from south, as PVGIS does, give {180 + azimuth:g} ({compass(180 + azimuth)}); "
            f"if from north, {360 + azimuth:g} ({compass(azimuth)})"
        )
    if azimuth is None or not 0 <= azimuth <= 360:
        raise ValueError(
            f"{quoted(value)} is not an azimuth. "
            "Give degrees clockwise from north, 0 to 360, or a compass point such as SW"
        )
    return azimuth


def parse_tilt_span(value: Any) -> Span:
    low, high = (parse_tilt(end) for end in _ends(value))
    if low > high:
        raise ValueError(f"the range runs downward. Give {high:g}:{low:g}")
    return Span(low, high)


def parse_azimuth_span(value: Any) -> Span:
    low, high = (parse_azimuth(end) for end in _ends(value))
    if high - low == 360:
        return ANY_AZIMUTH
    return Span(low % 360, low % 360 + (high - low) % 360)


def _ends(value: Any) -> tuple[Any, Any]:
    if isinstance(value, Span):
        return value.low, value.high - 360 * (value.high > 360)
    ends = value if isinstance(value, list | tuple) else str(value).split(":")
    if len(ends) not in (1, 2):
        raise ValueError(f"{quoted(value)} is not a range. Give one value, or LOW:HIGH")
    return ends[0], ends[-1]


def _degrees(value: Any) -> float | None:
    try:
        return float(str(value).strip().removesuffix("°").replace("−", "-").replace(",", "."))
    except ValueError:
        return None
