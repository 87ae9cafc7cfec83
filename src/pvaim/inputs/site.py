"""A place on Earth and its wall clock."""

import re
from dataclasses import dataclass

from pvaim.core.notes import Notes


@dataclass(frozen=True)
class Site:
    latitude: float
    longitude: float
    timezone: str
    altitude: float = 0.0  # m


def site_at(
    latitude: float, longitude: float, timezone: str | None, altitude: float | None, notes: Notes
) -> Site:
    if timezone is None:
        timezone = _zone_at(latitude, longitude)
        notes.assume(f"The site's clock is {timezone}, from its coordinates (--tz).")
    known = altitude is not None and -500 < altitude < 9000
    return Site(latitude, longitude, timezone, altitude if altitude and known else 0.0)


def coordinates_in(text: str) -> tuple[float | None, float | None, float | None]:
    """Latitude, longitude and altitude from title lines such as `Latitude (deg): 45.0`."""
    text = re.sub(r"(?i)\blat\w* ?[,/] ?lo?n\w*[\s:=]*(-?\d[\d.]*)[,/ ]+", r"lat \1 lon ", text)

    def after(label: str, negative: str) -> float | None:
        match = re.search(
            rf"\b(?:{label})\b\s*([(\[][^)\]]*[)\]])?[\s:=\"]*([+\-−]?)(\d+(?:[.,]\d+)?)"
            r"(?:\s*°\s*(\d+(?:\.\d+)?)['′](?:\s*[\d.]+[\"″])?)?(?:\s*°?\s*([NSEW])\b)?",
            text,
            re.IGNORECASE,
        )
        if not match:
            return None
        unit, sign, degrees, minutes, side = (part.upper() for part in match.groups(""))
        value = float(degrees.replace(",", ".")) + float(minutes or 0) / 60
        turned = re.fullmatch(rf".(DEG\w*|°)\W*{negative}(EST|OUTH)?.", unit)  # (deg W)
        return -value if side == negative or (sign not in "+") != bool(turned) else value

    height = after("elevation|elev|altitude", "-")
    return after("latitude|lat", "S"), after("longitude|long?", "W"), height


def _zone_at(latitude: float, longitude: float) -> str:
    from tzfpy import get_tz

    return get_tz(longitude, latitude) or f"Etc/GMT{-round(longitude / 15):+d}"
