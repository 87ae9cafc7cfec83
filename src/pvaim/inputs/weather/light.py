"""Completes GHI, DNI and DHI from those that are known, and checks that they make sense."""

import numpy as np
import pvlib

from pvaim.core.arrays import Floats, Ints
from pvaim.core.notes import Notes
from pvaim.inputs.sun import Sun
from pvaim.inputs.weather.record import Record

_LOW_SUN = float(np.cos(np.radians(87)))  # lower, dividing by the sun's height is only noise
_MAX_DNI = 1100.0  # W/m², about the clearest mountain sky
_SOLAR_CONSTANT = 1367.0
_DIM = 0.6  # every year has an hour with a greater share of the light above the air


def complete_light(
    ghi: Floats, dni: Floats, dhi: Floats, bhi: Floats, sun: Sun, day: Ints, notes: Notes
) -> None:
    """Fill in, in place, what each row's other components give. `day` counts from 0."""
    up = np.maximum(sun.up, 0)
    derived = [name for name, v in (("GHI", ghi), ("DNI", dni), ("DHI", dhi)) if np.isnan(v).all()]
    beam = np.where(np.isnan(bhi), dni * up, bhi)
    np.copyto(ghi, dhi + beam, where=np.isnan(ghi))
    beam = np.where(np.isnan(beam), np.maximum(ghi - dhi, 0), beam)
    if (alone := np.isnan(beam) & ~np.isnan(ghi)).any():
        split = pvlib.irradiance.erbs_driesse(ghi[alone], sun[alone].zenith, day[alone] + 1)
        beam[alone] = split["dni"] * up[alone]
    no_dni = np.isnan(dni)
    normal = np.minimum(beam / np.maximum(up, _LOW_SUN), _MAX_DNI) * (up > _LOW_SUN)
    np.copyto(dni, normal, where=no_dni)
    np.copyto(dhi, np.maximum(ghi - dni * up, 0), where=np.isnan(dhi) | no_dni)
    if len(derived) == 2 and np.isnan(bhi).all():
        notes.assume("GHI is split into direct and diffuse light by pvlib's Erbs-Driesse model.")
    elif derived:
        notes.assume(f"{' and '.join(derived)}: worked out from the other components.")


def check_light(
    record: Record, ghi: Floats, dni: Floats, dhi: Floats, sun: Sun, days: float, notes: Notes
) -> None:
    total = np.nansum(ghi)
    if not total:
        notes.warn("no-light", f"{record.name} has no sunlight, so no angle beats another.")
        return
    up = np.maximum(sun.up, 0)
    space = _SOLAR_CONSTANT * up
    high = (up > 0.25) & ~np.isnan(ghi)
    brightest = np.max(ghi[high] / space[high], initial=0)
    if high.any() and brightest < (0.4 if days > 20 else 0.01):
        raise record.error(
            f"its irradiance never passes {np.nanmax(ghi):g}, too little for W/m²",
            "Add the unit to the heading, such as ghi (kW/m2), ghi (Wh/m2) or ghi (MJ/m2).",
        )
    if days > 300 and high.any() and brightest < _DIM:
        notes.warn(
            "weather-too-dim",
            f"{record.name} never has more than {brightest:.0%} of the light above the air. If it "
            "is in Wh/m² per step, add that to the heading, such as ghi (Wh/m2).",
        )
    if np.nansum(np.maximum(ghi - space - 50, 0)) > 0.03 * total:
        notes.warn(
            "weather-too-bright",
            f"{record.name} often has more light than the sun can give at this place and time. "
            "Check the signs of --lat and --lon, the clock, and that the light is horizontal.",
        )
    rest = np.nan_to_num(dhi + dni * up - ghi, copy=False)
    closure, scatter = rest.sum() / total, np.abs(rest).sum() / total
    if abs(closure) > 0.1 or scatter > 0.25:
        miss = f"add up to {1 + closure:.0%} of" if abs(closure) > 0.1 else "seldom add up to"
        notes.warn(
            "weather-components",
            f"In {record.name}, direct and diffuse light {miss} GHI. "
            "They are used as given; remove a column that is wrong and it is worked out.",
        )
