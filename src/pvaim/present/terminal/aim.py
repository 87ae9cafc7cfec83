"""`optimize` and `evaluate` on a terminal."""

from rich.console import Group

from pvaim.present.terminal.dome_map import dome_map
from pvaim.present.terminal.parts import View, answer, facts, table, verdict
from pvaim.present.wording import aim as said
from pvaim.studies.aim.results import Evaluation, Optimum


def optimum(result: Optimum) -> View:
    yield Group(answer(said.lead(result)), verdict(result.verdict, result.gain.worth_having))
    if len(result.arrays) > 1:
        yield table(*said.groups(result))
    yield facts(said.optimum_facts(result))
    if result.by_year and result.spread:
        yield Group(table(*said.by_year(result.by_year)), facts([said.spread(result.spread)]))
    if len(result.by_groups) > 1:
        yield table(*said.ladder(result))
    if result.by_size:
        yield table(*said.by_size(result.by_size, result.period))
    yield dome_map(result, said.map_title(result), "this answer")


def evaluation(result: Evaluation) -> View:
    yield answer(result.verdict)
    yield facts(said.evaluation_facts(result))
    yield table(*said.months(result))
    yield dome_map(result, said.map_title(result), "yours")
