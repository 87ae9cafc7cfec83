"""Reads the place and zone that a format keeps above its table."""

from collections.abc import Sequence

from pvaim.core.errors import InputError, quoted
from pvaim.inputs.table.grid import Grid
from pvaim.inputs.table.numbers import parse_number
from pvaim.inputs.table.table import is_value, plain_name
from pvaim.inputs.weather.columns import find_columns, names_light


def row_starting(grid: Grid, *names: str) -> int | None:
    """The first of the top rows whose first cell is one of `names`, in any spelling."""
    starts = (plain_name(row[0][:80]) if row else "" for row in grid.head[:60])
    return next((index for index, start in enumerate(starts) if start in names), None)


def row_of_headings(grid: Grid, start: int = 0) -> int | None:
    """A title can speak of irradiance too; the header names the most, just above the values."""
    rows = grid.head
    found = (i for i in range(start, len(rows)) if _is_worded(rows[i]) and names_light(rows[i]))

    def rank(index: int) -> tuple[int, bool, int]:
        above_values = any(not _is_worded(row) for row in rows[index + 1 : index + 2])
        return len(find_columns(rows[index])), above_values, len(rows[index])

    return max(found, key=rank, default=None)


def _is_worded(row: Sequence[str]) -> bool:
    """An instrument's name, such as Diffuse 8-48, can pass for a date."""
    return not any(map(is_value, row[:2])) and 4 * sum(map(is_value, row)) < len(row)


def header_number(grid: Grid, row: int, column: int, what: str, limit: float) -> float:
    cells = grid.head[row] if row < len(grid.head) else []
    cell = cells[column] if -len(cells) <= column < len(cells) else ""
    value = parse_number(cell)
    if value is None or abs(value) > limit:
        raise InputError(
            f"the {what} in its header is {quoted(cell)}",
            "Correct it, or download the file again.",
            file=grid.name,
            row=int(grid.lines[min(row, len(grid) - 1)]),
        )
    return value


def number_under(grid: Grid, row: int, names: Sequence[str], limit: float) -> float | None:
    """The value below the cell of `row` that has one of `names`."""
    headings = [plain_name(cell) for cell in grid.head[row]]
    column = next((headings.index(name) for name in names if name in headings), None)
    return None if column is None else header_number(grid, row + 1, column, names[0], limit)


def title_text(rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(" ".join(row) for row in rows)
