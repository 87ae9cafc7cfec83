"""`fleet` on a terminal."""

from rich.console import Group

from pvaim.present.terminal.parts import View, answer, facts, table
from pvaim.present.wording import fleet as said
from pvaim.studies.fleet.results import Fleet


def fleet(result: Fleet) -> View:
    yield Group(answer(said.lead(result)), facts(said.summary(result)))
    if result.standard_sets:
        yield table(*said.standards(result))
    if result.first_errors:
        yield table(*said.failures(result))
