"""Reduces each lit time step to the few numbers that the kernel needs."""

import numpy as np

from pvaim.core import progress
from pvaim.core.arrays import Floats, Ints
from pvaim.inputs.horizon import Horizon
from pvaim.inputs.sun import BLOCK_ROWS
from pvaim.inputs.timeline import day_of_year
from pvaim.inputs.weather import Weather
from pvaim.physics import kernel
from pvaim.physics.model import Model
from pvaim.physics.module import response
from pvaim.physics.sky import sky_light
from pvaim.physics.skyline import HiddenSky, sun_visible


def step_terms(weather: Weather, lit: Ints, model: Model, horizon: Horizon | None) -> Floats:
    count = kernel.GROUND_SHADOW + 1 if model.gcr else kernel.UNSHADED
    terms = np.empty((count, len(lit)), np.float32)
    for start in range(0, len(lit), BLOCK_ROWS):
        progress.report("Modelling the sky", start / len(lit))
        block = slice(start, start + BLOCK_ROWS)
        _write(terms[:, block], weather, lit[block], model, horizon)
    return terms


def _write(
    terms: Floats, weather: Weather, rows: Ints, model: Model, horizon: Horizon | None
) -> None:
    sun, ghi, dni, dhi = weather.sun[rows], weather.ghi[rows], weather.dni[rows], weather.dhi[rows]
    sky = sky_light(model.sky, sun, ghi, dni, dhi, day_of_year(weather.timeline.starts[rows]))
    up = np.maximum(sun.up, 0)
    albedo = 0 if model.sky == "beam" else model.albedo
    sunlight = np.clip(ghi - dhi + sky.circumsolar * up, 0, ghi)  # on the ground, from the sun
    visible, ground_beam, ground = np.ones_like(up), albedo * sunlight, albedo * (ghi - sunlight)
    if horizon is not None:
        visible = sun_visible(horizon, sun, weather.timeline.step_s, weather.site.latitude)
        ground_beam, ground = ground_beam * visible, ground * HiddenSky.behind(horizon).open_share
    terms[kernel.SUN_EAST], terms[kernel.SUN_NORTH], terms[kernel.SUN_UP] = (
        sun.east,
        sun.north,
        sun.up,
    )
    terms[kernel.BEAM] = dni * visible
    terms[kernel.CIRCUMSOLAR] = sky.circumsolar * visible
    terms[kernel.ISOTROPIC], terms[kernel.BAND] = sky.isotropic, sky.horizon
    terms[kernel.GROUND] = ground if model.gcr else ground + ground_beam
    terms[kernel.GAIN], terms[kernel.DROOP] = response(
        model, ghi, weather.temp_air[rows], weather.wind_speed[rows]
    )
    if model.gcr:
        terms[kernel.UNSHADED] = up / model.gcr
        terms[kernel.GROUND_BEAM] = ground_beam
        terms[kernel.GROUND_SHADOW] = ground_beam * model.gcr / np.maximum(up, 1e-6)
