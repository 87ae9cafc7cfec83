"""Brings a record's values to W/m², °C and m/s, and masks the codes for missing data."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats, Mask
from pvaim.core.errors import quoted
from pvaim.core.notes import Notes
from pvaim.inputs.table.table import plain_name
from pvaim.inputs.weather.columns import LIGHT
from pvaim.inputs.weather.record import Column, Quantity, Record

# What no measurement reaches; every provider's missing code (−999, 9999, 99.9) lies outside.
_POSSIBLE = {"temp_air": (-90.0, 65.0), "wind_speed": (0.0, 75.0)}
_POSSIBLE_LIGHT = (-50.0, 2000.0)  # a thermopile reads a little below zero at night
_MISSING_CODES = (-9999, -9900, -7999, -999, -99, 9999, 99999)
_HOT_C, _HOT_F = 45.0, 135.0  # no day's mean passes the one, no reading the other
_WINDY_M_S = 8.0  # a mean that hardly a settled place has
_JOULES = {"kwh": 3.6e6, "wh": 3600.0, "mj": 1e6, "kj": 1e3, "j": 1.0}
_WIND_M_S = {r"km ?h|kph": 1 / 3.6, r"mph|mp h": 0.44704, r"kn|kts?|knots?": 0.514444, r"m ?s": 1.0}


@dataclass(frozen=True, eq=False)
class Values:
    """NaN where missing. A quantity that the record lacks is all NaN."""

    ghi: Floats
    dni: Floats
    dhi: Floats
    bhi: Floats
    temp_air: Floats
    wind_speed: Floats


def clean_values(record: Record, step_s: int, notes: Notes) -> Values:
    found: dict[Quantity, Floats] = {}
    odd: Counter[str] = Counter()
    for quantity, column in record.columns.items():
        coded = _coded(quantity, column.values)
        column = Column(np.where(coded, np.nan, column.values), column.heading)
        values = _in_our_units(quantity, _with_evident_unit(quantity, column, notes), step_s)
        low, high = _POSSIBLE.get(quantity, _POSSIBLE_LIGHT)
        impossible = (values < low) | (values > high)
        _check_unit(record, quantity, values, impossible)
        values[impossible] = np.nan
        odd[f"{quantity} missing"] = int((coded | impossible).sum())
        if quantity in LIGHT:
            odd[f"{quantity} below zero"] = int((values < 0).sum())
            values = np.maximum(values, 0) + 0.0
        if not np.isnan(values).all():
            found[quantity] = values
    if +odd:
        counts = ", ".join(f"{count:,} × {kind}" for kind, count in (+odd).items())
        notes.warn(
            "weather-values",
            f"{record.name} has codes or impossible values, taken as missing or zero: {counts}.",
        )
    _settle_direct(record, found, notes)
    _check_dni(record, found, notes)
    _check_wind(record, found.get("wind_speed"), notes)
    if "ghi" not in found and not ("dhi" in found and found.keys() & {"dni", "bhi"}):
        raise record.error(
            "has no usable global irradiance",
            "It needs a column ghi, or both dni and dhi, in W/m² and with values in it.",
        )
    absent = np.broadcast_to(np.nan, len(record.lines))
    names: tuple[Quantity, ...] = ("ghi", "dni", "dhi", "bhi", "temp_air", "wind_speed")
    return Values(*(found.get(name, absent) for name in names))


def _coded(quantity: Quantity, values: Floats) -> Mask:
    """Solargis's -9 is a code where no other value is negative; a sensor's noise varies."""
    coded = np.isin(values, _MISSING_CODES)
    if quantity in LIGHT and ((values < 0) == (nines := values == -9)).all():
        return coded | nines
    return coded


def _with_evident_unit(quantity: Quantity, column: Column, notes: Notes) -> Column:
    """A heading without a unit, over values that only one unit explains."""
    name, values = column.heading.lower(), column.values
    if name in ("ssrd", "fdir") and (values > 10_000).any():
        unit = "J/m2"
    elif quantity == "temp_air" and re.fullmatch(r"[\w ]+", name) and _is_fahrenheit(values):
        unit = "F"
    else:
        return column
    notes.assume(f"Column {quoted(column.heading)} is in {unit}, as its values show.")
    return Column(values, f"{column.heading} ({unit})")


def _is_kelvin(values: Floats) -> bool:
    """Tenths of a degree reach such values too, but not all the time."""
    return bool(((values > 200) & (values < 335)).sum() > 0.98 * np.isfinite(values).sum())


def _is_fahrenheit(values: Floats) -> bool:
    warm = (values > _HOT_C).sum() > (values <= _HOT_C).sum()
    return bool(warm and not (values > _HOT_F).any())


def wind_scale(heading: str) -> float | None:
    """What turns the unit that a heading names into m/s, if it names one."""
    words = plain_name(heading.lower())
    return next((f for unit, f in _WIND_M_S.items() if re.search(rf"\b({unit})\b", words)), None)


def _in_our_units(quantity: Quantity, column: Column, step_s: int) -> Floats:
    unit, values = plain_name(column.heading.lower()), column.values
    if re.search(r"[(\[]0[.,]1 ", column.heading):
        values = values / 10
    if quantity == "temp_air":
        if re.search(r"\b(f|deg ?f|fahrenheit)\b", unit):
            return (values - 32) / 1.8
        return values - 273.15 if _is_kelvin(values) else values
    if quantity == "wind_speed":
        return values * (wind_scale(column.heading) or 1)
    if energy := re.search(
        r"\b(kwh|wh|mj|kj|j) ?(c?m ?2|c?m\b|hr|sq)", re.sub(r"w hr?\b", "wh", unit)
    ):
        step_s = 3600 if re.search(r"/ ?(h|hr|hour)\b", column.heading.lower()) else step_s
        return values * _JOULES[energy[1]] * (1e4 if energy[2][0] == "c" else 1) / step_s
    return values * (1000 if re.search(r"\bkw ?m", unit) else 1)


def _check_unit(record: Record, quantity: Quantity, values: Floats, impossible: Mask) -> None:
    """A code repeats; many different impossible values mean another unit."""
    if impossible.sum() > 0.02 * len(values) and len(np.unique(values[impossible])) > 5:
        index = int(impossible.argmax())
        unit = {"temp_air": "(F) or (0.1 C)", "wind_speed": "(km/h)"}.get(
            quantity, "(J/m2) or (kJ/m2)"
        )
        heading = record.columns[quantity].heading or quantity
        raise record.error(
            f"{values[index]:g} is impossible for {quoted(heading)}, as are many other values",
            f"If the column has another unit, add it to the heading, such as {unit}."
            + " A running total must be split into its steps." * (quantity in LIGHT),
            index,
        )


def _settle_direct(record: Record, found: dict[Quantity, Floats], notes: Notes) -> None:
    """Decide whether a column called just `direct` or `beam` is normal or horizontal."""
    direct = found.pop("direct", None)
    if direct is None or "dni" in found or "bhi" in found:
        return
    heading = quoted(record.columns["direct"].heading)
    if "ghi" not in found:
        raise record.error(
            f"column {heading} may be normal to the sun or horizontal",
            "Rename it to dni or to bhi.",
        )
    excess = direct + np.nan_to_num(found.get("dhi", 0.0)) - found["ghi"]
    normal = np.nansum(np.maximum(excess, 0)) > 0.02 * np.nansum(direct)
    found["dni" if normal else "bhi"] = direct
    plane = "normal to the sun" if normal else "on the horizontal"
    notes.assume(f"Column {heading} is the beam {plane}; rename it dni or bhi to overrule.")


def _check_dni(record: Record, found: dict[Quantity, Floats], notes: Notes) -> None:
    """Some writers call the beam on the horizontal DNI."""
    if not found.keys() >= {"ghi", "dni", "dhi"}:
        return
    beam, rest = np.nansum(found["dni"]), np.abs(found["ghi"] - found["dhi"] - found["dni"])
    telling = beam > 0.1 * np.nansum(found["ghi"]) and np.isfinite(rest).mean() > 0.5
    if telling and np.nansum(rest) < 0.01 * beam:
        found["bhi"] = found.pop("dni")
        notes.warn(
            "weather-components",
            f"In {record.name}, DNI equals GHI less DHI, so it is taken as the beam on the "
            "horizontal.",
        )


def _check_wind(record: Record, wind: Floats | None, notes: Notes) -> None:
    if wind is None or not re.fullmatch(r"[\w ]+", heading := record.columns["wind_speed"].heading):
        return
    if (mean := np.nanmean(wind)) > _WINDY_M_S:
        notes.warn(
            "weather-wind",
            f"Column {quoted(heading)} is read in m/s and averages {mean:.0f}. If it is in km/h or "
            "mph, add that to the heading, such as (km/h), or the panels run too cool.",
        )
