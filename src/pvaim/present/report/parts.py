"""The pieces that every report is made of. All text is plain: the templates escape it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from plotly.graph_objects import Figure

from pvaim.present.report.drawing import Drawing
from pvaim.present.wording import Fact, Table


@dataclass(frozen=True)
class Headline:
    """A figure in large type."""

    label: str
    value: str
    unit: str = ""


@dataclass(frozen=True)
class Chart:
    name: str  # its key in `result.figures()`, so it never changes
    title: str
    draw: Callable[[], Figure]  # called only where the chart is shown


@dataclass(frozen=True)
class Section:
    title: str
    text: str = ""
    charts: Sequence[Chart] = ()  # side by side where there is room
    table: Table | None = None
    facts: Sequence[Fact] = ()


@dataclass(frozen=True)
class Report:
    subject: str
    where: str
    answer: str
    verdict: str = ""
    worth_having: bool = False
    drawings: Sequence[Drawing] = ()
    headlines: Sequence[Headline] = ()
    facts: Sequence[Fact] = ()
    sections: Sequence[Section] = ()
