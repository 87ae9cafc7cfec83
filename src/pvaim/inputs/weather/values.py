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
_JOULES = {"kwh": 3.6e6, "wh": 3600.0, "mj": 1e6, "kj": 1e3, "j": 1.0}
_WIND_M_S = {r"km ?h|kph": 1 / 3.6, r"mph|mp h": 0.44704, r"kn|kts?|knots?": 0.514444}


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
        coded = np.isin(column.values, _MISSING_CODES)
        values = _in_our_units(
            quantity, Column(np.where(coded, np.nan, column.values), column.heading), step_s
        )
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
    if "ghi" not in found and not ("dhi" in found and found.keys() & {"dni", "bhi"}):
        raise record.error(
            "has no usable global irradiance",
            "It needs a column ghi, or both dni and dhi, in W/m² and with values in it.",
        )
    absent = np.broadcast_to(np.nan, len(record.lines))
    names: tuple[Quantity, ...] = ("ghi", "dni", "dhi", "bhi", "temp_air", "wind_speed")
    return Values(*(found.get(name, absent) for name in names))


def _in_our_units(quantity: Quantity, column: Column, step_s: int) -> Floats:
    unit, values = plain_name(column.heading.lower()), column.values
    if quantity == "temp_air":
        if re.search(r"\b(f|deg ?f|fahrenheit)\b", unit):
            return (values - 32) / 1.8
        return values - 273.15 if (values > 150).sum() > (values <= 150).sum() else values
    if quantity == "wind_speed":
        return values * next((f for u, f in _WIND_M_S.items() if re.search(rf"\b({u})\b", unit)), 1)
    if energy := re.search(
        r"\b(kwh|wh|mj|kj|j) ?(c?m ?2|c?m\b|hr|sq)", re.sub(r"w hr?\b", "wh", unit)
    ):
        return values * _JOULES[energy[1]] * (1e4 if energy[2][0] == "c" else 1) / step_s
    return values * (1000 if re.search(r"\bkw ?m", unit) else 1)


def _check_unit(record: Record, quantity: Quantity, values: Floats, impossible: Mask) -> None:
    """A code repeats; many different impossible values mean another unit."""
    if impossible.sum() > 0.02 * len(values) and len(np.unique(values[impossible])) > 5:
        index = int(impossible.argmax())
        unit = {"temp_air": "(F)", "wind_speed": "(km/h)"}.get(quantity, "(J/m2) or (kJ/m2)")
        heading = record.columns[quantity].heading or quantity
        raise record.error(
            f"{values[index]:g} is impossible for {quoted(heading)}, as are many other values",
            f"If the column has another unit, add it to the heading, such as {unit}.",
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
