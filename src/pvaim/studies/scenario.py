"""Everything that `optimize` and `evaluate` know before a search: physics, goal, given panels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.core.notes import Notes
from pvaim.goals import goal_for
from pvaim.goals.connection import Connection
from pvaim.goals.energy import Energy
from pvaim.goals.goal import Goal
from pvaim.inputs.horizon import Horizon, read_horizon
from pvaim.physics.panels import Panels
from pvaim.requests.aim import AimRequest
from pvaim.requests.panels import Face
from pvaim.search.allowed import Allowed
from pvaim.search.problem import Problem
from pvaim.studies.site import note_period
from pvaim.studies.slips import warn_of_slips

OwnHorizons = Sequence[tuple[Face, Horizon]]


@dataclass(frozen=True, eq=False)
class Scenario:
    request: AimRequest
    problem: Problem
    connection: Connection
    operator: Goal  # the goal that runs the battery and curtails; the energy goal does neither
    notes: Notes
    own_horizons: OwnHorizons

    @property
    def panels(self) -> Panels:
        return self.problem.panels

    @cached_property
    def value_without(self) -> float:
        """The goal's value with the existing panels alone."""
        return self.problem.mix([]).value if self.request.existing else 0.0

    @property
    def cap_kw(self) -> float | None:
        """The inverter's limit per kWp of new panels."""
        return self.request.ac_limit_kw and self.request.ac_limit_kw / self.problem.kwp

    def sized(self, kwp: float) -> "Scenario":
        return replace(self, problem=replace(self.problem, kwp=kwp))


def scenario_at(panels: Panels, request: AimRequest, kwp: float, notes: Notes) -> Scenario:
    if request.given("load", "buy", "sell", "tariff"):
        from pvaim.studies.demand import read_connection

        connection = read_connection(request, panels.weather, notes)
        panels = panels.on(connection.timeline)
    else:
        no_load = np.broadcast_to(0.0, panels.timeline.count)
        limits = request.ac_limit_kw, request.export_limit_kw
        connection = Connection(panels.timeline, no_load, None, None, *limits)
    note_period(connection.timeline, notes)
    warn_of_slips(request, kwp, connection, panels.weather.site.latitude, notes)
    energy = Energy(connection.timeline.hours, request.ac_limit_kw)
    operator: Goal = energy
    if request.priced and request.goal_name != "self-consumption":
        operator = goal_for("bill", connection, notes)
    elif request.given("load", "export_limit_kw"):
        operator = goal_for("self-consumption", connection, notes)
    goal = energy if request.goal_name == "energy" else operator
    shaded = (face for face in request.faces if face.horizon is not None)
    latitude = panels.weather.site.latitude
    own = [(face, read_horizon(face.horizon, latitude, notes)) for face in shaded]
    existing_kw = sizes_of(request.existing) @ face_power(panels, request.existing, own)
    problem = Problem(panels, goal, Allowed(request.tilt, request.azimuth), kwp, existing_kw)
    return Scenario(request, problem, connection, operator, notes, own)


def face_power(panels: Panels, faces: Sequence[Face], horizons: OwnHorizons) -> Floats:
    """kW per kWp on each face, behind its own horizon if it has one."""
    power = np.empty((len(faces), panels.timeline.count))
    for row, face in zip(power, faces, strict=True):
        # By identity, since the face may be a resized copy and its horizon a frame.
        found = (horizon for given, horizon in horizons if given.horizon is face.horizon)
        own = panels if face.horizon is None else panels.behind(next(found))
        row[:] = own.power(face.tilt, face.azimuth)
    return power


def sizes_of(faces: Sequence[Face]) -> Floats:
    return np.array([face.kwp for face in faces], float)
