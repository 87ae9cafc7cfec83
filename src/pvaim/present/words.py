"""Numbers, angles and places in the words that every view uses."""

from pvaim.core.angles import compass, compass_word
from pvaim.studies.result import Array, Place

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
FLAT_DEG = 0.5  # below this tilt, the azimuth means nothing


def number(value: float) -> str:
    """Whole above a hundred, else about three digits."""
    decimals = 0 if abs(value) >= 100 or value == 0 else 1 if abs(value) >= 10 else 2
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def money(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{round(value, 2) + 0.0:,.2f}"


def amount(value: float, unit: str) -> str:
    return money(value) if unit == "money" else f"{number(value)} {unit}"


def percent(value: float | None) -> str:
    return "" if value is None else f"{round(value, 1) + 0.0:+.1f} %"


def per(period: str) -> str:
    return "a year" if period == "year" else "over the record"


def heading(azimuth: float, *, spelt: bool = False) -> str:
    return f"{round(azimuth) % 360}° ({(compass_word if spelt else compass)(azimuth)})"


def facing(tilt: float, azimuth: float, *, spelt: bool = False) -> str:
    if tilt < FLAT_DEG:
        return "flat"
    return f"tilt {tilt:.0f}°, azimuth {heading(azimuth, spelt=spelt)}"


def size(array: Array) -> str:
    panels = f"{array.panels} panel{'s' * (array.panels != 1)}, " if array.panels else ""
    return f"{panels}{array.kwp:,.2f}".rstrip("0").rstrip(".") + " kWp"


def layout(arrays: list[Array]) -> str:
    """Several arrays in one short line."""
    if len(arrays) == 1:
        return facing(arrays[0].tilt, arrays[0].azimuth)
    return " + ".join(
        f"{array.kwp:.3g} kWp "
        + ("flat" if array.tilt < FLAT_DEG else f"at {array.tilt:.0f}°/{heading(array.azimuth)}")
        for array in arrays
    )


def coordinates(latitude: float, longitude: float) -> str:
    return f"{abs(latitude):.2f}° {'NS'[latitude < 0]}, {abs(longitude):.2f}° {'EW'[longitude < 0]}"


def place(site: Place) -> str:
    return coordinates(site.latitude, site.longitude)


def date(month_and_day: str) -> str:
    """03-21 as 21 Mar."""
    return f"{int(month_and_day[3:])} {MONTHS[int(month_and_day[:2]) - 1]}"
