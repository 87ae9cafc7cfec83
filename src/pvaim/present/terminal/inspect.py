"""`inspect` on a terminal."""

from rich.console import Group

from pvaim.present.terminal.parts import View, answer, facts
from pvaim.present.wording.inspect import things_read
from pvaim.studies.inspect.study import Inspection


def inspection(result: Inspection) -> View:
    for title, rows in things_read(result):
        yield Group(answer(title), facts(rows))
