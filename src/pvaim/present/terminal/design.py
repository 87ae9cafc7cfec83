"""`design` on a terminal."""

from rich.console import Group

from pvaim.present.terminal.parts import View, answer, facts, table, verdict
from pvaim.present.wording import design as said
from pvaim.studies.design.results import Design


def design(result: Design) -> View:
    yield Group(answer(said.lead(result)), verdict(said.proof(result), result.proven))
    yield facts(said.sizes(result.equipment))
    if district := result.district:
        yield table(*said.buildings(district))
        if district.by_orientation:
            yield table(*said.orientations(district))
        yield facts(said.transformer(district))
    elif result.arrays:
        yield table(*said.roofs(result.arrays))
    yield table(*said.performance(result))
    if result.limit_cost:
        yield facts(said.limit_cost(result.limit_cost))
    if result.pareto and result.pareto_settings:
        settings = facts(said.front_settings(result.pareto_settings))
        yield Group(answer(said.FRONT_TITLE), table(*said.front(result.pareto)), settings)
    if result.compare_flat:
        yield Group(answer(said.FLAT_TITLE), table(*said.flat(result.compare_flat)))
    if storage := result.grid_storage:
        yield Group(answer(said.storage_title(storage)), table(*said.grid_storage(storage)))
