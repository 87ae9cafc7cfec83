"""The goal of the most energy, after the inverter's limit."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats
from pvaim.goals.goal import Flows, Tangent


@dataclass(frozen=True, eq=False)
class Energy:
    hours: Floats
    ac_limit_kw: float | None = None

    @property
    def bounded(self) -> bool:
        return True

    @property
    def stand_in(self) -> None:
        return None

    def value(self, power_kw: Floats) -> float:
        return float(self.hours @ self._limited(power_kw))

    def tangent(self, power_kw: Floats) -> Tangent:
        slope = self.hours * (power_kw < self.ac_limit_kw) if self.ac_limit_kw else self.hours
        return Tangent.at(power_kw, self.value(power_kw), slope)

    def flows(self, power_kw: Floats) -> Flows:
        pv_kw, none = self._limited(power_kw), np.broadcast_to(0.0, len(power_kw))
        return Flows(pv_kw, none, none, pv_kw, none, none, none, none)

    def _limited(self, power_kw: Floats) -> Floats:
        return np.minimum(power_kw, self.ac_limit_kw) if self.ac_limit_kw else power_kw
