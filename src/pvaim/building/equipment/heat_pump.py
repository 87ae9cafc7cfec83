"""An air-source heat pump, sized in electric kW. Its tables are REHO's (August 2023)."""

import numpy as np

from pvaim.building.linear import Linear
from pvaim.building.model import Model, Stream
from pvaim.building.radiators import LEVELS_C, Band
from pvaim.core.arrays import Floats
from pvaim.physics.heat_balance import ZERO_C_IN_K

LARGEST_KW = 15.0
CONDENSER_K = 5.0  # over which each level gives its heat
_AIR_C = (-15, -10, -7, -2, 2, 7, 10, 15, 20)
_SHARE_OF_CARNOT = (
    (0.464, 0.458, 0.458, 0.469, 0.462, 0.435, 0.416, 0.370, 0.307),
    (0.445, 0.463, 0.464, 0.460, 0.446, 0.439, 0.436, 0.430, 0.396),
    (0.415, 0.418, 0.421, 0.423, 0.416, 0.439, 0.436, 0.412, 0.395),
)
_KW_PER_KW_OF_SIZE = (
    (0.62, 0.65, 0.65, 0.65, 0.65, 0.68, 0.68, 0.68, 0.68),
    (0.74, 0.74, 0.74, 0.76, 0.79, 0.82, 0.82, 0.79, 0.79),
    (0.83, 0.87, 0.91, 0.94, 0.97, 0.97, 0.97, 1.00, 1.00),
)
_HIGHEST_COP = (6.31, 5.04, 3.70)


def cop(temp_air: Floats) -> Floats:
    """Heat per electricity: levels × steps."""
    levels = np.array(LEVELS_C)[:, None]
    carnot = (levels + ZERO_C_IN_K) / np.maximum(levels - temp_air, 1e-3)
    share = np.array([np.interp(temp_air, _AIR_C, row) for row in _SHARE_OF_CARNOT])
    return np.minimum(share * carnot, np.array(_HIGHEST_COP)[:, None])


def availability(temp_air: Floats) -> Floats:
    """The electric power that it can take per kW of size: levels × steps."""
    return np.array([np.interp(temp_air, _AIR_C, row) for row in _KW_PER_KW_OF_SIZE])


def level_shares(radiators: Band) -> Floats:
    """How heat for these radiators divides among the levels: levels × steps."""
    above = np.array([radiators.share_above(level) for level in LEVELS_C])
    shares = -np.diff(above, axis=0, prepend=1)
    shares[-1, shares.sum(axis=0) == 0] = 1
    return shares / shares.sum(axis=0)


def add(model: Model) -> None:
    if not (pump := model.buy("heat_pump", LARGEST_KW * model.heat_scale)):
        return
    space, water = _space_heat(model), model.flow("heat_pump_water_kw")
    model.warm_water += water
    temp_air = model.case.hours.temp_air
    heat = [*space[:-1], space[-1] + water]
    power = [kw / factor for kw, factor in zip(heat, cop(temp_air), strict=True)]
    used = [kw / share for kw, share in zip(power, availability(temp_air), strict=True)]
    model.program.at_most(sum(used), pump.size)
    model.flows["heat_pump_kw"] = Linear.of(sum(power))
    model.electricity -= model.flows["heat_pump_kw"]


def _space_heat(model: Model) -> list[Linear]:
    """Heat for the rooms at each level: free in the cascade, else in shares fixed beforehand."""
    if model.case.file.model.heating == "cascade":
        space = [model.flow() for _ in LEVELS_C]
    else:
        total = model.flow()
        space = [total * share for share in level_shares(model.case.radiators.steady)]
    for level, heat in zip(LEVELS_C, space, strict=True):
        model.flows[f"heat_pump_{level:.0f}_kw"] = heat
        model.sources.append(Stream(heat, Band(level - CONDENSER_K, level)))
    return space
