"""Panels: how many on each face and, on a flat one, in which layout."""

import numpy as np

from pvaim.building.case import Case
from pvaim.building.layouts import Layout
from pvaim.building.linear import ZERO, Choice, Linear
from pvaim.building.model import Face, Model, Purchase
from pvaim.inputs.building.keys import Roof

# Per kWh. A surplus that earns nothing is exported, else curtailed, and never burnt as heat.
_CURTAILING_PENALTY = 1e-5
_USING_PENALTY = 2e-5


def add(model: Model) -> None:
    case = model.case
    if not case.file.most_kwp or not (panels := model.buy("pv", case.file.most_kwp)):
        return
    if case.built:
        kwp = np.array([placed.kwp for placed in case.built.placed])
        available = Linear.of(kwp @ case.power([placed.layout for placed in case.built.placed]))
        installed = panels.size
    else:
        available, installed = _add_faces(model, panels)
    used, sold, curtailed = (model.flow(name) for name in (None, "export_kw", "curtailed_kw"))
    model.flows["pv_kw"] = used + sold  # so only what the panels make can be sold
    model.electricity += used + sold
    model.penalty += model.yearly(_CURTAILING_PENALTY * curtailed + _USING_PENALTY * used)
    per_step = model.program.equal(available, used + sold + curtailed)
    model.pv_rows = np.append(per_step, model.program.equal(installed, panels.size))


def _add_faces(model: Model, panels: Purchase) -> tuple[Linear, Linear]:
    """The power that all faces can give in each step, and their kWp."""
    case, program = model.case, model.program
    available = installed = ZERO
    for number, roof in enumerate(case.file.roof):
        layouts = _layouts(case, roof)
        footprints = np.array([layout.footprint for layout in layouts])
        room_kwp = case.file.room_kwp(roof)
        kwp = program.variables(len(layouts), room_kwp / footprints)
        program.at_most((footprints * kwp).sums(), room_kwp * panels.bought)
        available += kwp.combined(case.power(layouts).T)
        installed += kwp.sums()
        spare = None
        if len(layouts) > 1:
            traits = [(x.kind == "east-west", x.tilt, case.flat_roof.turn(x)) for x in layouts]
            program.choices.append(Choice(kwp.columns[:, 0], np.array(traits)))
            spare = int(program.variables(upper=0).columns[0, 0])
        model.faces.append(Face(number, layouts, kwp, spare))
    return available, installed


def _layouts(case: Case, roof: Roof) -> list[Layout]:
    if case.all_horizontal:
        return [case.flat_roof.horizontal]
    if roof.is_flat or roof.azimuth is None:
        return case.flat_roof.candidates()
    return [Layout("flush", roof.tilt, roof.azimuth % 360)]
