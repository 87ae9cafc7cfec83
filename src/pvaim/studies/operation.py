"""A layout at work: its flows in each step, and the goal over all orientations beside it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from pvaim.core.arrays import Floats
from pvaim.goals.energy import Energy
from pvaim.goals.goal import Flows
from pvaim.inputs.timeline import Timeline
from pvaim.inputs.weather import Weather
from pvaim.physics.overlay import overlay
from pvaim.search.dome import Dome, weighted_dome
from pvaim.search.groups import goal_dome
from pvaim.studies.scenario import Scenario

_WEATHER_COLUMNS = ("ghi", "dni", "dhi", "temp_air", "wind_speed")


def weather_columns(weather: Weather, timeline: Timeline) -> dict[str, Floats]:
    columns = {name: getattr(weather, name) for name in _WEATHER_COLUMNS}
    if timeline == weather.timeline:
        return columns
    light, air = overlay(weather, timeline), overlay(weather, timeline, sunlit=False)
    return {name: (light if name.endswith("i") else air) @ v for name, v in columns.items()}


@dataclass(frozen=True, eq=False)
class Operation:
    scenario: Scenario
    power_kw: Floats  # of all panels, before the inverter's limit

    @cached_property
    def flows(self) -> Flows:
        return self.scenario.operator.flows(self.power_kw)

    def monthly_kwh(self, power_kw: Floats) -> dict[int, float]:
        """For each month that the record has more than a stray hour of."""
        timeline = self.scenario.connection.timeline
        sums = np.bincount(timeline.month, timeline.hours * power_kw, 13)
        hours = np.bincount(timeline.month, timeline.hours, 13)
        return {
            month: float(sums[month]) for month in range(1, 13) if sums[month] or hours[month] >= 24
        }

    def dome(self, tilts: Floats, azimuths: Floats) -> Dome:
        """What the new panels would add to the goal, all in one group, in each orientation."""
        problem, request = self.scenario.problem.quick, self.scenario.request
        if isinstance(problem.goal, Energy) and not request.given("ac_limit_kw"):
            return weighted_dome(problem.panels, problem.goal.hours * problem.kwp, tilts, azimuths)
        without = problem.mix([]).value if request.existing else 0.0
        return Dome(
            tilts, azimuths, goal_dome(problem, tilts, azimuths, problem.kwp).values - without
        )

    def series(self) -> pd.DataFrame:
        connection = self.scenario.connection
        columns = weather_columns(self.scenario.panels.weather, connection.timeline)
        names = ["pv_kw"]
        if not isinstance(self.scenario.operator, Energy):
            names += ["load_kw", "import_kw", "export_kw", "curtailed_kw"]
        if connection.battery:
            names += ["charge_kw", "discharge_kw", "stored_kwh"]
        flows = {name: getattr(self.flows, name) for name in names}
        if connection.tariff:
            flows |= {"buy": connection.tariff.buy, "sell": connection.tariff.sell}
        return pd.DataFrame(flows | columns, index=connection.timeline.local)
