"""What a kWp gives in each layout, worked out only for the hours that a model asks about."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from pvaim.building.layouts import Layout
from pvaim.core.arrays import Floats, Ints
from pvaim.inputs.building.keys import BuildingFile
from pvaim.inputs.timeline import day_of_year
from pvaim.inputs.weather import Weather
from pvaim.physics.heat_balance import HeatBalance
from pvaim.physics.model import DEFAULT_LOSSES_PERCENT, Model
from pvaim.physics.module import STC_W_M2, beam_transmission, response
from pvaim.physics.panels import Panels
from pvaim.physics.patches import PatchSky
from pvaim.physics.terms import step_terms

_BLOCK_STEPS = 20_000  # of the weather at a time, since each meets all 145 patches


@dataclass(frozen=True)
class Physics:
    """The model of every command, with the paper's sky or module in place of its own."""

    model: Model
    patches: bool
    heat_balance: HeatBalance | None

    @staticmethod
    def of(file: BuildingFile, weather: Weather) -> "Physics":
        sky, module, losses = file.model.sky, file.model.module, file.model.losses_percent
        if losses is None:
            losses = DEFAULT_LOSSES_PERCENT if module == "standard" else 0.0
        model = Model(
            "beam" if weather.beam_only else "perez" if sky == "patches" else sky,
            "ideal" if module == "heat-balance" else module,
            losses,
            file.model.albedo,
        )
        balance = HeatBalance(**file.pv.model_dump(include=set(HeatBalance.__dataclass_fields__)))
        return Physics(model, sky == "patches", balance if module == "heat-balance" else None)


@dataclass(frozen=True, eq=False)
class WeatherSunlight:
    weather: Weather
    overlay: sparse.csr_array  # from the weather's steps to the hours of the year
    physics: Physics

    def power(self, layouts: Sequence[Layout], hours_of_year: Ints) -> Floats:
        weather, hours = self.weather, self.overlay[hours_of_year]
        steps = np.unique(hours.indices)
        steps = steps[weather.ghi[steps] + weather.dni[steps] + weather.dhi[steps] > 0]
        planes = [replace(x, azimuth=azimuth) for x in layouts for azimuth in x.azimuths]
        power = np.zeros((len(hours_of_year), len(planes)))
        for start in range(0, len(steps) * bool(planes), _BLOCK_STEPS):
            block = steps[start : start + _BLOCK_STEPS]
            power += hours[:, block] @ self._on_steps(planes, block).T
        sides = np.array([len(layout.azimuths) for layout in layouts], dtype=int)
        last = np.cumsum(sides) - 1
        return (power[:, last] + power[:, last - sides + 1]).T / 2

    def _on_steps(self, planes: list[Layout], steps: Ints) -> Floats:
        model, balance = self.physics.model, self.physics.heat_balance
        by_sky = self._by_patches if self.physics.patches else self._by_kernel
        if balance is None:
            return by_sky(model, planes, steps)
        poa_global = STC_W_M2 * by_sky(replace(model, losses_percent=0), planes, steps)
        kept = 1 - model.losses_percent / 100
        return kept * balance.power(poa_global, self.weather.temp_air[steps])

    def _by_kernel(self, model: Model, planes: list[Layout], steps: Ints) -> Floats:
        tilts, azimuths, pitches = np.array([(x.tilt, x.azimuth, x.pitch) for x in planes]).T
        power = np.empty((len(planes), len(steps)))
        for pitch in np.unique(pitches):
            rows, alike = replace(model, gcr=float(1 / pitch) or None), pitches == pitch
            terms = step_terms(self.weather, steps, rows, None)
            panels = Panels(self.weather, rows, None, steps, terms, self.weather.timeline)
            power[alike] = panels.lit_power(tilts[alike], azimuths[alike])
        return power

    def _by_patches(self, model: Model, planes: list[Layout], steps: Ints) -> Floats:
        sky, weather = patch_sky(self.weather, steps), self.weather
        angles = np.array([(x.tilt, x.azimuth, x.limiting_angle) for x in planes]).T
        tilts, azimuths, limits = angles
        absorbed = sky.poa_global(tilts, azimuths, limits, beam_transmission(model.module))
        air = weather.temp_air[steps], weather.wind_speed[steps]
        gain, droop = response(model, weather.ghi[steps], *air)
        if not droop.any():
            return absorbed * gain
        return absorbed * (gain - droop * sky.poa_global(tilts, azimuths, limits))


def patch_sky(weather: Weather, steps: Ints) -> PatchSky:
    from pvlib.irradiance import get_extra_radiation

    sun = weather.sun[steps]
    dni_extra = get_extra_radiation(day_of_year(weather.timeline.starts[steps]) + 1)
    return PatchSky.of(
        weather.ghi[steps], weather.dhi[steps], 90 - sun.zenith, sun.azimuth, dni_extra
    )
