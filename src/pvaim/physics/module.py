"""The module models, in one form: kW per kWp = absorbed light × (gain − droop × light)."""

from functools import cache
from typing import Any

import numpy as np
import pvlib

from pvaim.core.arrays import Floats
from pvaim.physics.model import Model, Module

STC_W_M2 = 1000.0
STC_C = 25.0
GAMMA_PDC = -0.0037  # per K; PVWatts v8's standard module
INVERTER_EFFICIENCY = 0.96
REFLECTION_DEGREE = 6
# Rezaei et al., table I.
_NOCT_DERATE = 0.93
_NOCT_GAMMA = -0.0041  # per K
_NOCT_RISE_K, _NOCT_W_M2, _NOCT_CONVECTION = 25.0, 800.0, 6.62


def response(
    model: Model, ghi: Floats, temp_air: Floats, wind_speed: Floats
) -> tuple[Floats, Floats]:
    """Gain and droop in each step."""
    scale = (1 - model.losses_percent / 100) / STC_W_M2
    if model.module == "ideal":
        return np.full_like(ghi, scale), np.zeros_like(ghi)
    if model.module == "noct-wind":
        gain = noct_gain(noct_cell_temperature(ghi, temp_air, wind_speed))
        return gain * scale * STC_W_M2, np.zeros_like(ghi)
    scale *= INVERTER_EFFICIENCY
    rise_k_per_w_m2 = pvlib.temperature.faiman(1.0, 0.0, wind_speed)
    return scale * (1 + GAMMA_PDC * (temp_air - STC_C)), -scale * GAMMA_PDC * rise_k_per_w_m2


def noct_gain(temp_cell: Any) -> Any:
    """kW per kWp and W/m², for the noct-wind module."""
    return _NOCT_DERATE * (1 + _NOCT_GAMMA * (temp_cell - STC_C)) / STC_W_M2


def noct_cell_temperature(ghi: Floats, temp_air: Floats, wind_speed: Floats) -> Floats:
    cooling = _NOCT_W_M2 + _NOCT_CONVECTION * (wind_speed - 1) * _NOCT_RISE_K
    return temp_air + ghi * _NOCT_RISE_K / cooling


def reflects(module: Module) -> bool:
    return module == "standard"


def diffuse_transmission(module: Module, tilt: Floats) -> tuple[Floats, Floats]:
    """The shares of sky and of ground light that the glass lets in."""
    if not reflects(module):
        return np.ones_like(tilt), np.ones_like(tilt)
    shares = pvlib.iam.martin_ruiz_diffuse(np.maximum(tilt, 0.01))
    return shares["sky"], shares["ground"]


@cache
def beam_transmission(module: Module) -> Floats:
    """Coefficients, lowest first, of a polynomial in cos(aoi) for the share of beam let in."""
    if not reflects(module):
        return np.eye(REFLECTION_DEGREE + 2, dtype=np.float32)[0]
    # Fitted as cos(aoi) × a polynomial, so that grazing light is right in proportion too.
    cosine = (1 - np.cos(np.linspace(0.02, np.pi, 200))) / 2
    share = pvlib.iam.martin_ruiz(np.degrees(np.arccos(cosine)))
    fit = np.polynomial.polynomial.polyfit(
        cosine, share / cosine, REFLECTION_DEGREE, w=cosine / share
    )
    return np.concatenate([[0], fit]).astype(np.float32)
