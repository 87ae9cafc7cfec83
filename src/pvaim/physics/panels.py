"""Power per kWp at one site, for any orientation."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from pvaim.core import progress
from pvaim.core.arrays import Floats, Ints
from pvaim.core.threads import on_all_cores
from pvaim.inputs.horizon import Horizon
from pvaim.inputs.timeline import Timeline
from pvaim.inputs.weather import Weather
from pvaim.physics import kernel
from pvaim.physics.model import Model
from pvaim.physics.module import beam_transmission
from pvaim.physics.overlay import overlay
from pvaim.physics.skyline import HiddenSky
from pvaim.physics.terms import step_terms
from pvaim.physics.views import view_table

# In steps × planes.
_WORTH_THREADS = 5e6
_BETWEEN_REPORTS = 2e9


@dataclass(frozen=True, eq=False)
class Panels:
    weather: Weather
    model: Model
    horizon: Horizon | None
    lit: Ints  # the weather's steps with any light
    terms: Floats  # the kernel's, for those steps
    timeline: Timeline  # of the series that go in and out
    spread: sparse.csr_array | None = None  # from lit steps to that timeline, if it is another

    @classmethod
    def of(cls, weather: Weather, model: Model, horizon: Horizon | None = None) -> "Panels":
        lit = np.flatnonzero(weather.ghi + weather.dni + weather.dhi > 0)
        terms = step_terms(weather, lit, model, horizon)
        return cls(weather, model, horizon, lit, terms, weather.timeline)

    def on(self, timeline: Timeline) -> "Panels":
        """The same panels, with the weather laid onto another calendar."""
        if timeline == self.weather.timeline:
            return replace(self, timeline=timeline, spread=None)
        return replace(self, timeline=timeline, spread=overlay(self.weather, timeline)[:, self.lit])

    def behind(self, horizon: Horizon | None) -> "Panels":
        terms = step_terms(self.weather, self.lit, self.model, horizon)
        return replace(self, horizon=horizon, terms=terms)

    def power(self, tilts: ArrayLike, azimuths: ArrayLike) -> Floats:
        """kW per kWp: one row per orientation, one column per step."""
        return np.array([self.on_timeline(lit) for lit in self.lit_power(tilts, azimuths)])

    def on_timeline(self, lit_kw: Floats) -> Floats:
        """A series over the weather's lit steps as one over the timeline."""
        if self.spread is not None:
            return self.spread @ lit_kw.astype(float)
        power = np.zeros(self.timeline.count)
        power[self.lit] = lit_kw
        return power

    def lit_power(self, tilts: ArrayLike, azimuths: ArrayLike) -> Floats:
        """As `power`, in float32, for the weather's lit steps only."""
        planes = self.planes(tilts, azimuths)
        power = np.empty((len(planes), len(self.lit)), np.float32)
        kernel.write_series(self.terms, planes, self.glass, power)
        return power

    def total(
        self, weights: Floats, tilts: ArrayLike, azimuths: ArrayLike, cap_kw: float | None = None
    ) -> Floats:
        """Σ weight × power for each orientation. `cap_kw`, per kWp, clips each weather step."""
        planes = self.planes(tilts, azimuths)
        terms, lit_weights = self.terms, self.lit_weights(weights)
        if len(planes) > 200 and np.count_nonzero(lit_weights) < 0.8 * len(lit_weights):
            used = np.flatnonzero(lit_weights)
            terms, lit_weights = terms.take(used, axis=1), lit_weights[used]
        sums = np.zeros(len(planes))
        cap = kernel.NO_CAP if cap_kw is None else float(cap_kw)
        work = len(planes) * len(lit_weights)

        def add(some: Floats, out: Floats) -> None:
            kernel.add_sums(terms, some, self.glass, lit_weights, cap, out)

        if work < _WORTH_THREADS:
            add(planes, sums)
            return sums
        size = max(64, int(len(planes) * _BETWEEN_REPORTS / work))
        for start in range(0, len(planes), size):
            progress.report("Scoring orientations", start / len(planes))
            some, out = planes[start : start + size], sums[start : start + size]
            on_all_cores(lambda share, p=some, o=out: add(p[share], o[share]), len(some))  # type: ignore[misc]
        return sums

    def lit_weights(self, weights: Floats) -> Floats:
        """Weights on this timeline's steps as weights on the weather's lit steps."""
        lit = weights[self.lit] if self.spread is None else self._gather @ weights
        return lit.astype(np.float32)

    def planes(self, tilts: ArrayLike, azimuths: ArrayLike) -> Floats:
        """The kernel's factors for each orientation; one of the two angles may be a scalar."""
        angles = np.empty((2, max(np.size(tilts), np.size(azimuths))))
        angles[0], angles[1] = np.ravel(tilts), np.ravel(azimuths)
        planes = np.empty((angles.shape[1], kernel.GROUND_LET_IN + 1), np.float32)
        views = view_table(self.model.sky, self.model.module, self.model.gcr)
        kernel.write_planes(angles[0], angles[1], views, planes)
        if self._hidden is not None:
            self._hidden.shade(planes)
        return planes

    @property
    def glass(self) -> Floats:
        return beam_transmission(self.model.module)

    @cached_property
    def _gather(self) -> sparse.csr_array:
        assert self.spread is not None
        return self.spread.T.tocsr()

    @cached_property
    def _hidden(self) -> HiddenSky | None:
        return None if self.horizon is None else HiddenSky.behind(self.horizon)
