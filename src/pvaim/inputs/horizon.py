"""The skyline around the panels: their own trees and walls, or another tool's profile."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pvaim.core.angles import compass, parse_azimuth
from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.source import open_source
from pvaim.inputs.table.grid import Grid, grid_of_rows, read_grid
from pvaim.inputs.table.numbers import parse_number
from pvaim.inputs.table.table import plain_name

_AZIMUTH = re.compile(r"a$|.*\b(az\w*|bearing|heading|direction|richtung)\b(?!.*sun)")
_ELEVATION = re.compile(r"h hor|h$|.*\b(el|elev\w*|height|altitude|hohe|angle|horizon$)")
_LENGTH = re.compile(r"[(\[ _](m|ft|met(er|re)s?|feet)\b")
_ZERO_AT = r"from.{0}|(?<![\d.,])0°? ?(= ?|is )?{0}\b|(?<![\d.,])0°? ?= ?{1}\b|\b({0}|{1}) ?= ?0"
_FROM_SOUTH = re.compile("h_hor|" + _ZERO_AT.format("south", "s"))
_FROM_NORTH = re.compile(_ZERO_AT.format("north", "n"))
_FORM = "Give rows of azimuth (0 to 360 from north) and elevation (0 to 90), in degrees."
_OPEN_SKY_DEG = 180.0
_Row = tuple[int, list[str]]  # line, cells
_Point = tuple[int, float, float]  # line, azimuth, elevation


@dataclass(frozen=True, eq=False)
class Horizon:
    azimuth: Floats  # rising, degrees clockwise from north
    elevation: Floats

    def at(self, azimuth: Floats) -> Floats:
        return np.maximum(np.interp(azimuth, self.azimuth, self.elevation, period=360), 0)


def read_horizon(given: Any, latitude: float, notes: Notes) -> Horizon:
    """From a file, a Series indexed by azimuth (as pvlib gives it), a frame, or pairs."""
    grid = _grid(given)
    rows = list(zip(grid.lines.tolist(), grid.rows(0, 10_000), strict=False))
    if len(grid) > len(rows):
        raise InputError("has too many rows for a horizon", _FORM, file=grid.name)
    headings, columns, body = _layout(grid.name, rows)
    body = _unjoined(body)
    if len(body) == 1 and len(body[0][1]) > 3 and columns == (0, 1):
        body = [(line, [cell]) for line, row in body for cell in row]
    if all(len(row) == 1 for _, row in body):
        notes.assume(f"The values of {grid.name} are elevations, evenly clockwise from north.")
        body = [(line, [str(360 * i / len(body)), row[0]]) for i, (line, row) in enumerate(body)]
    written = [_number(cell) or 0 for _, row in body for cell in row[columns[0] :][:1]]
    turned = _counting(grid.name, headings, np.array(written), latitude, notes)
    points = [_point(grid.name, line, row, columns, turned) for line, row in body]
    if len(points) < 2:
        raise InputError("has fewer than two points", _FORM, file=grid.name, option="horizon")
    if turned(10) > turned(20):  # counted anticlockwise
        points.reverse()
    _, azimuth, elevation = max(points, key=lambda point: point[2])
    if elevation:
        peak = f"{elevation:.3g}° at azimuth {azimuth:.0f}° ({compass(azimuth)})"
        notes.assume(f"The highest point of {grid.name} is {peak}.")
    return _closed(grid.name, points, notes)


def _counting(
    name: str, headings: str, written: Floats, latitude: float, notes: Notes
) -> Callable[[float], float]:
    """Turns the file's azimuths into ours. Solar tools count from south, with east negative."""
    from_equator = re.search(r"from.equator", headings)
    if from_equator and latitude < 0:  # PVsyst
        return lambda azimuth: -azimuth % 360
    south, north = _FROM_SOUTH.search(headings), _FROM_NORTH.search(headings)
    if north and not south:
        return lambda azimuth: azimuth + 360 * (azimuth < 0)
    if not south and not from_equator:
        if not (len(written) and -180 <= written.min() <= -90 and 90 <= written.max() <= 180):
            return float
        if latitude < 0:
            raise InputError(
                "has negative azimuths, and south of the equator tools differ on where 0 is",
                "Put the line azimuth_from_south,elevation above the points (PVGIS, Meteonorm), or "
                "azimuth_from_equator,elevation if 0 is north and -90 is east (PVsyst).",
                file=name,
            )
        notes.assume(f"Azimuths in {name} count from south, with east at -90°, as in .hor files.")
    return lambda azimuth: azimuth + (180 if azimuth <= 180 else -180)


def _grid(given: Any) -> Grid:
    if isinstance(given, str):
        source = open_source(given)
        if not source.opening().startswith("{"):
            return read_grid(source)
        try:
            profile = source.json()["outputs"]["horizon_profile"]
            rows = [["A", "H_hor"], *([str(p["A"]), str(p["H_hor"])] for p in profile)]
        except (LookupError, TypeError) as error:
            raise InputError("is not a PVGIS horizon profile", _FORM, file=given) from error
        return grid_of_rows(given, rows)
    try:
        frame = pd.DataFrame(pd.Series(given) if isinstance(given, dict) else given)
    except (ValueError, TypeError) as error:
        raise InputError(f"--horizon: {quoted(given)} cannot be used", _FORM) from error
    if frame.shape[1] == 1 and not isinstance(frame.index, pd.RangeIndex):
        frame = pd.DataFrame({"azimuth": frame.index, "elevation": frame.iloc[:, 0].to_numpy()})
    header = [[str(name) for name in frame]] if any(isinstance(n, str) for n in frame) else []
    return grid_of_rows("the horizon", header + [list(map(str, row)) for row in frame.to_numpy()])


def _layout(name: str, rows: list[_Row]) -> tuple[str, tuple[int, int], list[_Row]]:
    """The title and headings, the azimuth's and elevation's column, and the rows of points."""
    indented = {line for line, row in rows if row and not row[0]}
    rows = [(line, cells) for line, row in rows if (cells := [cell for cell in row if cell])]
    numeric = [i for i, (_, row) in enumerate(rows) if _is_point(row)]
    if not numeric:
        return "", (0, 1), []
    end = _last(rows, numeric[-1]) + 1
    for index, (line, row) in enumerate(rows[: numeric[-1]]):
        if columns := _columns(name, line, row):
            first = next(i for i in numeric if i > index)
            first -= first > index + 1 and any(map(str.isdigit, "".join(rows[first - 1][1])))
            said = " ".join([_text(rows[:index]), *(row[i].lower() for i in columns)])
            extra = len(rows[numeric[-1]][1]) - len(row)
            if extra < 0 and len(rows[numeric[-1]][1]) == 2:  # spaces have split the headings
                columns = (0, 1) if columns[0] < columns[1] else (1, 0)
            elif extra and line in indented:  # above a frame's index
                columns = (columns[0] + 1, columns[1] + 1)
            return said, columns, rows[first:end]
    # A title can hold numbers too, such as a latitude and a longitude.
    first = next((i for i in numeric if _is_point(rows[i][1][:2])), numeric[0])
    return _text(rows[:first]), (0, 1), rows[first:end]


def _text(rows: list[_Row]) -> str:
    return " ".join(cell for _, row in rows for cell in row).lower()


def _columns(name: str, line: int, row: list[str]) -> tuple[int, int] | None:
    """The azimuth's and the elevation's column, if this row is the header."""
    names = [plain_name(re.sub(r"[(\[].*", "", cell)) for cell in row]
    azimuth = next((i for i, word in enumerate(names) if _AZIMUTH.match(word)), None)
    heights = [i for i, word in enumerate(names) if i != azimuth and _ELEVATION.match(word)]
    if azimuth is None or not heights:
        return None
    heights.sort(key=lambda i: names[i] == "horizon")  # also the first word of many a title
    elevation = next((i for i in heights if not _LENGTH.search(row[i].lower())), None)
    if elevation is None:
        raise InputError(
            f"column {quoted(row[heights[0]])} is a length, and an angle is needed",
            "Give each elevation in degrees: arctan(height above the panels / distance).",
            file=name,
            row=line,
        )
    return azimuth, elevation


def _unjoined(body: list[_Row]) -> list[_Row]:
    """Lines like 45,30 pass for decimals, but they are points if their first parts go round."""
    if not all(len(row) == 1 and re.fullmatch(r"-?[\d.]*\d,\d+", row[0]) for _, row in body):
        return body
    pairs = [(line, row[0].split(",")) for line, row in body]
    firsts = np.array([parse_number(row[0]) or 0 for _, row in pairs])
    return pairs if (firsts > 90).any() or (np.diff(firsts) > 0).all() else body


def _last(rows: list[_Row], last: int) -> int:
    """A mistyped last point is still a point, to be refused; a footer is not."""
    after = rows[last + 1][1] if last + 1 < len(rows) else []
    return last + (len(after) == len(rows[last][1]) and any(_number(c) is not None for c in after))


def _is_point(row: list[str]) -> bool:
    numbers = [_number(cell) is not None for cell in row]
    if numbers[0] or len(row) == 1:
        return all(numbers) or sum(numbers) > 1
    try:
        parse_azimuth(row[0])
    except ValueError:
        return sum(numbers) > 1 and not row[0].endswith(":")
    return numbers[1]


def _number(cell: str) -> float | None:
    return parse_number(cell.removesuffix("°"))


def _point(
    name: str, line: int, row: list[str], columns: tuple[int, int], turned: Callable[[float], float]
) -> _Point:
    first, second = (row[column] if column < len(row) else "" for column in columns)
    number, elevation = _number(first), _number(second)
    try:
        azimuth = parse_azimuth(first if number is None else turned(number))
    except ValueError as error:
        remedy = _FORM + " If they count from south, head the column azimuth_from_south."
        raise InputError(
            f"{quoted(first)} is not an azimuth", remedy, file=name, row=line
        ) from error
    if elevation is None or not -10 <= elevation <= 90:
        raise InputError(f"{quoted(second)} is not an elevation", _FORM, file=name, row=line)
    return line, azimuth, max(elevation, 0)


def _closed(name: str, points: list[_Point], notes: Notes) -> Horizon:
    """Join the points. One wall, given by its two ends, has open sky on the other side."""
    _, azimuth, elevation = np.array(points).T
    if (np.diff(azimuth) < 0).sum() > (np.diff(azimuth) > 0).sum() and len(points) > 2:
        azimuth, elevation = azimuth[::-1], elevation[::-1]
    open_deg = (azimuth[0] - azimuth[-1]) % 360
    in_order = (np.diff(azimuth) % 360).sum() <= 360
    widest = (np.diff(azimuth) % 360).max()
    if (
        in_order
        and elevation[[0, -1]].any()
        and open_deg >= min(_OPEN_SKY_DEG, max(2 * widest, 45))
    ):
        notes.assume(
            f"{name} ends at {azimuth[-1]:g}° and begins at {azimuth[0]:g}°; the sky between is "
            "taken as open. Add points there if it is not."
        )
        azimuth, elevation = np.pad(azimuth, 1, "edge"), np.pad(elevation, 1)
    # Two points at one azimuth are a wall's edge; keep them in their order.
    azimuth = (azimuth + np.linspace(1e-7, 2e-7, len(azimuth)) - 2e-6 * (azimuth == 360)) % 360
    order = np.argsort(azimuth)
    return Horizon(azimuth[order], elevation[order])
