"""The grid connection: it closes the electricity balance, within the limits set on it."""

import numpy as np

from pvaim.building.hours import DAY_H
from pvaim.building.linear import ZERO, Linear
from pvaim.building.model import Model


def add(model: Model) -> None:
    hours = model.case.hours
    bought = model.flow("import_kw")
    sold = model.flows.get("export_kw", ZERO.repeated(len(hours)))
    model.program.equal(model.electricity + bought - sold, hours.load_kw)
    model.opex += model.yearly(hours.buy * bought - hours.sell * sold)
    model.gwp_kg += model.yearly(hours.grid_kg_per_kwh * (bought - sold))
    if model.case.limits:
        _limit(model, bought, sold)


def _limit(model: Model, bought: Linear, sold: Linear) -> None:
    limits, hours, program = model.case.limits, model.case.hours, model.program
    over = model.slack("over_limit_kw", model.case.soft_limits, even=not model.case.built)
    for flow, cap_kw in ((bought, limits.import_kw), (sold, limits.export_kw)):
        if cap_kw is not None:
            program.at_most((flow - over)[hours.in_days], cap_kw)
    if limits.multiple is None:
        return
    flows = {"import": [bought], "export": [sold], "both": [bought, sold], "net": [bought - sold]}
    for flow in flows[model.case.file.model.grid_multiple_on]:
        mean = program.variables(hours.day_count)
        program.equal(flow[hours.in_days].sums(hours.day_count), DAY_H * mean)
        of_its_day = mean[np.repeat(np.arange(hours.day_count), DAY_H)]
        program.at_most((flow - over)[hours.in_days], limits.multiple * of_its_day)
