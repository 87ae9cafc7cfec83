"""`schedule` on a terminal."""

from rich.console import Group

from pvaim.present.terminal.parts import View, answer, facts, table, verdict
from pvaim.present.wording import schedule as said
from pvaim.studies.schedule.results import Schedule


def schedule(result: Schedule) -> View:
    yield Group(answer(said.lead(result)), verdict(result.verdict, result._worth_having))
    yield table(*said.periods(result))
    if result.totals:
        yield facts(said.outcome(result))
        yield table(*said.ladder(result))
