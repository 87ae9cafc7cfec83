"""`offgrid` on a terminal."""

from rich.console import Group
from rich.text import Text

from pvaim.present.terminal.parts import View, answer, facts, table
from pvaim.present.wording import offgrid as said
from pvaim.studies.offgrid.results import Offgrid


def offgrid(result: Offgrid) -> View:
    yield Group(answer(said.headline(result)), *map(Text, said.cautions(result)))
    if result.sized:
        yield facts(said.sized_facts(result, result.sized))
        if len(result.sized.by_groups) > 1:
            yield table(*said.ladder(result.sized))
    if result.systems:
        yield Group(Text(said.systems_title(result)), table(*said.systems(result)))
        if not result.sized:
            yield Group(Text(said.break_even_title(result)), table(*said.break_even(result)))
    if result.by_latitude:
        key = facts([("", said.latitude_key(result.kwp))])
        yield Group(table(*said.by_latitude(result.by_latitude)), key)
