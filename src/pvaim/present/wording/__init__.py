"""What is said of each result, in plain text that the terminal and the report both lay out."""

from collections.abc import Sequence
from typing import NamedTuple

Fact = tuple[str, str]  # a label and its value; one without a value is not shown


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str  # an l or an r for each column
