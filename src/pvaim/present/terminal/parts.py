"""The pieces that every terminal view is made of. Text is never read as Rich markup."""

from collections.abc import Iterable, Iterator, Sequence

from rich.console import RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from pvaim.studies.result import Result

View = Iterator[RenderableType]


def answer(text: str) -> Text:
    return Text(text, style="bold")


def verdict(text: str, worth_having: bool) -> Text:
    return Text(text, style="green" if worth_having else "")


def facts(rows: Iterable[tuple[str, str]]) -> RenderableType:
    """Labels beside their values; a row without a value is left out."""
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="dim", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, value in rows:
        if value:
            grid.add_row(Text(label), Text(value))
    return _indented(grid)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str) -> RenderableType:
    """`align` has an l or an r for each column."""
    grid = Table(box=None, pad_edge=False, header_style="dim")
    for name, side in zip(header, align, strict=True):
        grid.add_column(Text(name), justify="left" if side == "l" else "right", overflow="fold")
    for row in rows:
        grid.add_row(*map(Text, row))
    return _indented(grid)


def notes(result: Result) -> View:
    if result.warnings:
        yield _listed("Warnings", "!", [warning.message for warning in result.warnings], "yellow")
    if result.assumptions:
        yield _listed("Assumed", "-", result.assumptions, "dim")


def _listed(title: str, bullet: str, lines: Sequence[str], style: str) -> RenderableType:
    grid = Table.grid(padding=(0, 1))
    grid.title, grid.title_justify, grid.title_style = title, "left", style
    grid.add_column(style=style)
    grid.add_column(style=style, overflow="fold")
    for line in lines:
        grid.add_row(bullet, Text(line))
    return grid


def _indented(content: RenderableType) -> RenderableType:
    return Padding(content, (0, 0, 0, 2), expand=False)
