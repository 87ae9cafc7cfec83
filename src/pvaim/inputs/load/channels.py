"""Lists the series that a table holds, with their units, and picks the load among them."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc

from pvaim.core.arrays import Floats, Mask
from pvaim.core.errors import InputError, quoted
from pvaim.inputs.dated.cells import peek
from pvaim.inputs.dated.sheet import Sheet
from pvaim.inputs.load import words
from pvaim.inputs.load.words import KW_PER, KWH_PER, Role, role_of, unit_in
from pvaim.inputs.table.numbers import BLANKS
from pvaim.inputs.table.table import plain_name

_MISSING_CODES = (-999, -9999, -99999, -999.9)
_RATING = re.compile(r"(?i)(?<![\w:./-])\d{1,3}(?:[.,]\d+)? ?kWp?\b")
_LARGEST = 1e13  # no meter counts this far, in any unit


@dataclass(frozen=True, eq=False)
class Channel:
    """Some rows of one column."""

    label: str
    column: int
    rows: Mask
    role: Role
    unit: str | None
    scale: Floats | float = 1.0  # into `unit`, where the unit changes from row to row
    estimates: "Channel | None" = None  # of the same rows, where these are blank or zero

    @property
    def band(self) -> tuple[str, ...]:
        return words.BAND.found(self.label)

    def values(self, sheet: Sheet) -> Floats:
        values = sheet.table.where(self.rows).numbers(self.column)
        if (huge := np.abs(values) > _LARGEST).any():
            raise sheet.table.where(self.rows).error(
                f"{values[huge][0]:g} is too large for a meter",
                "Correct the cell or leave it empty.",
                int(huge.argmax()),
            )
        values = np.where(np.isin(values, _MISSING_CODES), np.nan, values) * self.scale
        if self.estimates is None:
            return values
        estimates = self.estimates.values(sheet)
        return np.where(np.nan_to_num(estimates) != 0, estimates, values)


def list_channels(sheet: Sheet) -> list[Channel]:
    table = sheet.table
    series = sheet.series(_direction_columns(sheet))
    unit_columns = _unit_columns(sheet)
    constants = sheet.constants()
    channels = []
    columns = sheet.number_columns()
    for column in columns:
        heading = table.header[column]
        # The only column's heading may begin with the customer's name and street.
        told = heading.rpartition(" - ")[2] if len(columns) == 1 else heading
        told = told if role_of(told) in ("consumption", "import") and unit_in(told) else heading
        beside = min(unit_columns, key=lambda i: (i < column, abs(i - column)), default=None)
        for name, rows in series:
            role = _role(told, name, constants)
            if role == "unnamed" and _titled_as_generator(sheet):
                role = "production"
            unit = unit_in(heading) and (unit_in(name) or unit_in(heading))
            scale: Floats | float = 1.0
            if unit is None and beside is not None:
                unit, scale = _unit_by_row(sheet, beside, column, rows)
                role = role if unit else "other"
            unit = unit or unit_in(name) or _one([unit_in(text) for text in constants if text[1:]])
            label = " ".join(filter(None, [name, heading])) or f"column {column + 1}"
            channels.append(Channel(label, column, rows, role, unit, scale))
    return _with_opposites(channels)


def _with_opposites(channels: list[Channel]) -> list[Channel]:
    for taken, given in words.OPPOSITES:
        roles: dict[Channel, Role] = {c: "import" for c in channels if taken(c.label)}
        roles |= {c: "export" for c in channels if given(c.label)}
        roles = {channel: role for channel, role in roles.items() if channel.role != "other"}
        if len(set(roles.values())) == 2:
            return [replace(c, role=roles.get(c, c.role)) for c in channels]
    return channels


def unit_in_title(sheet: Sheet, channel: Channel) -> str | None:
    """Not that of a contract's 4.6 kW, nor the kWh of a total above a column of power."""
    rows = [row for row in sheet.table.preamble if not _RATING.search(" ".join(row))]
    cells = [cell for row in rows for cell in row]
    unit = _one([unit_in(cell) for cell in cells if words.is_unit(cell)]) or _one(
        [unit_in(cell) for cell in cells if unit_in(cell) != "w" or "(W)" in cell or "[W]" in cell]
    )
    of_power = words.POWER(channel.label) and not words.ENERGY(channel.label)
    return None if of_power and unit in KWH_PER else unit


def named(sheet: Sheet, channels: list[Channel], wanted: str) -> list[Channel]:
    """The channels that --load-column names: by heading, by number, or several as A + B."""
    key = plain_name(wanted)
    header = sheet.table.header
    for found in (
        [c for c in channels if wanted in (c.label, header[c.column])],
        [c for c in channels if key in (plain_name(c.label), plain_name(header[c.column]))],
        [c for c in channels if wanted == str(c.column + 1)],
        [c for c in channels if f" {key}" in f" {plain_name(c.label)}" and " + " not in wanted],
    ):
        if found:
            return found
    raise InputError(
        f"has no column of numbers named {quoted(wanted)}",
        f"Give --load-column one of {listing(channels)}." if channels else "Check the file.",
        file=sheet.table.name,
        option="load_column",
    )


def listing(channels: list[Channel], most: int = 12) -> str:
    labels = [c.label for c in channels]
    shown = [
        quoted(c.label, 70) + (f" (column {c.column + 1})" if labels.count(c.label) > 1 else "")
        for c in channels[:most]
    ]
    return ", ".join(shown) + (", …" if len(channels) > most else "")


def _role(heading: str, name: str, constants: list[str]) -> Role:
    """A row's own label says more than the heading over rows of all kinds."""
    if any(map(words.NOT_ELECTRICITY, (text for text in constants if len(text) < 20))):
        return "other"
    of_column = role_of(heading)
    of_rows = role_of(re.sub(r"(?i)\bsensor\.", "", name))
    if name in words.REACTIVE_CODES:
        return "other"
    if of_column == "other" or of_rows == "unnamed":
        if of_column == "unnamed":
            stated = {role_of(text) for text in constants} & {"export", "production", "import"}
            return stated.pop() if len(stated) == 1 else of_column
        return of_column
    return of_column if of_column in ("export", "production") else of_rows


def _titled_as_generator(sheet: Sheet) -> bool:
    cells = [cell for row in sheet.table.preamble for cell in row]
    said = any(words.GENERATOR_TITLE(cell) for cell in cells if " " not in cell)
    return said and not {"consumption", "import"} & set(map(role_of, cells))


def _direction_columns(sheet: Sheet) -> list[int]:
    """The first column that says row by row which way the energy went."""
    for column, kind in enumerate(sheet.kinds):
        if kind != "text" or words.QUALITY(sheet.table.header[column]):
            continue
        texts = sheet.table.cells(column).unique()
        if 1 < len(texts) <= 12 and {"export", "production"} & set(map(role_of, texts.to_pylist())):
            return [column]
    return []


def _unit_columns(sheet: Sheet) -> list[int]:
    found = []
    for column, kind in enumerate(sheet.kinds):
        heading = sheet.table.header[column]
        if kind == "text" and not words.QUALITY(heading):
            units = {text for text in peek(sheet.table, column).to_pylist() if words.is_unit(text)}
            if units - {"W"} or (units and words.UNIT_HEADING(heading)):
                found.append(column)
    return found


def _unit_by_row(
    sheet: Sheet, column: int, values: int, rows: Mask
) -> tuple[str | None, Floats | float]:
    encoded = pc.dictionary_encode(sheet.table.cells(column).filter(rows))
    texts = encoded.dictionary.to_pylist()
    units = [unit_in(text) for text in texts]
    stated = {unit for unit in units if unit}
    foreign = [
        text
        for text, unit in zip(texts, units, strict=True)
        if not unit and text.lower() not in BLANKS
    ]
    if stated and (odd := [text for text in foreign if role_of(text) != "other"]):
        row = encoded.indices.to_pylist().index(texts.index(odd[0]))
        raise sheet.table.where(rows).error(
            f"{quoted(odd[0])} is not a unit", "Write kWh, Wh, kW or W.", row
        )
    if len(stated) <= 1 and not (stated and foreign):
        return next(iter(stated), None), 1.0
    for base, factors in (("kwh", KWH_PER), ("kw", KW_PER)):
        if stated <= factors.keys():
            scales = np.array([factors.get(unit or "", np.nan) for unit in units])
            return base, scales[encoded.indices.to_numpy()]
    raise sheet.table.error(
        f"{sheet.table.label(values)} mixes energy and power", "Keep the rows of one unit."
    )


def _one(units: list[str | None]) -> str | None:
    stated = set(filter(None, units))
    return stated.pop() if len(stated) == 1 else None
