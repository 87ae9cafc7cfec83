"""The skyline around the panels: their own trees and walls, or a PVGIS profile."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pvaim.core.angles import parse_azimuth
from pvaim.core.arrays import Floats
from pvaim.core.errors import InputError, quoted
from pvaim.core.notes import Notes
from pvaim.inputs.source import open_source
from pvaim.inputs.table.grid import Grid, grid_of_rows, read_grid
from pvaim.inputs.table.numbers import parse_number
from pvaim.inputs.table.table import plain_name

_AZIMUTH = re.compile(r"a$|.*\b(az\w*|bearing|direction|richtung)\b(?!.*sun)")
_ELEVATION = re.compile(r"h hor|h$|.*\b(el|elev\w*|height|altitude|hohe|angle|horizon$)")
_FORM = "Give rows of azimuth (0 to 360 from north) and elevation (0 to 90), in degrees."
_OPEN_SKY_DEG = 180.0
_Point = tuple[int, float, float]  # line, azimuth, elevation


@dataclass(frozen=True, eq=False)
class Horizon:
    azimuth: Floats  # rising, degrees clockwise from north
    elevation: Floats

    def at(self, azimuth: Floats) -> Floats:
        return np.interp(azimuth, self.azimuth, self.elevation, period=360)


def read_horizon(given: Any, notes: Notes) -> Horizon:
    """From a file, a Series indexed by azimuth (as pvlib gives it), a frame, or pairs."""
    grid = _grid(given)
    rows = list(zip(grid.lines.tolist(), grid.rows(0, 10_000), strict=False))
    if len(grid) > len(rows):
        raise InputError("has too many rows for a horizon", _FORM, file=grid.name)
    names, columns, body = _layout(rows)
    from_south = "h hor" in names  # PVGIS
    body = _unjoined(body)
    if all(len(row) == 1 for _, row in body):
        notes.assume(f"The values of {grid.name} are elevations, evenly clockwise from north.")
        body = [(line, [str(360 * i / len(body)), row[0]]) for i, (line, row) in enumerate(body)]
    points = [_point(grid.name, line, row, columns, from_south) for line, row in body]
    if len(points) < 2:
        raise InputError("has fewer than two points", _FORM, file=grid.name, option="horizon")
    return _closed(grid.name, points, notes)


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


def _layout(
    rows: list[tuple[int, list[str]]],
) -> tuple[list[str], tuple[int, int], list[tuple[int, list[str]]]]:
    """The header's names, the azimuth's and the elevation's column, and the rows of points."""
    rows = [(line, cells) for line, row in rows if (cells := [cell for cell in row if cell])]
    numeric = [i for i, (_, row) in enumerate(rows) if _is_point(row)]
    if not numeric:
        return [], (0, 1), []
    for index, (_, row) in enumerate(rows[: numeric[-1]]):
        names = [plain_name(re.sub(r"[(\[].*", "", cell)) for cell in row]
        azimuth = next((i for i, name in enumerate(names) if _AZIMUTH.match(name)), None)
        heights = (i for i, name in enumerate(names) if i != azimuth and _ELEVATION.match(name))
        if azimuth is not None and (elevation := next(heights, None)) is not None:
            first = next(i for i in numeric if i > index)
            first -= first > index + 1 and any(map(str.isdigit, "".join(rows[first - 1][1])))
            return names, (azimuth, elevation), rows[first : _last(rows, numeric[-1]) + 1]
    return [], (0, 1), rows[numeric[0] : _last(rows, numeric[-1]) + 1]


def _unjoined(body: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """Lines like 45,30 pass for decimals, but they are points if their first parts go round."""
    if not all(len(row) == 1 and re.fullmatch(r"[\d.]*\d,\d+", row[0]) for _, row in body):
        return body
    pairs = [(line, row[0].split(",")) for line, row in body]
    firsts = np.array([parse_number(row[0]) or 0 for _, row in pairs])
    return pairs if (firsts > 90).any() or (np.diff(firsts) > 0).all() else body


def _last(rows: list[tuple[int, list[str]]], last: int) -> int:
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
    name: str, line: int, row: list[str], columns: tuple[int, int], from_south: bool
) -> _Point:
    first, second = (row[column] if column < len(row) else "" for column in columns)
    number, elevation = _number(first), _number(second)
    try:
        azimuth = parse_azimuth(first if number is None else number + 180 * from_south)
    except ValueError as error:
        remedy = _FORM + " For a profile that counts from south, head the columns A and H_hor."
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
