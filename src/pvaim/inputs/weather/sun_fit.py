"""Finds the shift of the clock at which a record's light fits the sun best."""

from dataclasses import dataclass

import numpy as np

from pvaim.core.arrays import Floats, Ints, Times
from pvaim.inputs.site import Site
from pvaim.inputs.sun import sun_at
from pvaim.inputs.timeline import DAY_S
from pvaim.inputs.weather.values import Values

_SAMPLE_ROWS = 4500
_LIT_SHARE = 0.005  # of the brightest row
_COARSE_S = np.arange(-720, 720, 30) * 60.0
_FINE_S = np.arange(-20, 21, 2) * 60.0
_ONE_DAY_ERROR_S = 900.0  # what the clouds of a single day can do to the envelope
_PARTS = 6  # the days are dealt into this many parts, whose spread shows how sure the fit is


@dataclass(frozen=True)
class Fit:
    shift_s: float  # add this to the stamps to get the instant of the light
    misfit: float  # comparable between readings of the same record
    error_s: float  # standard error; infinite where the light says nothing of the clock
    exact: bool  # from the closure of three components, not from the shape of the day


def sample_rows(values: Values) -> Ints:
    """Lit rows from all over the record."""
    light = np.nan_to_num(np.fmax(values.ghi, values.dhi))
    lit = np.flatnonzero(light > _LIT_SHARE * light.max())
    if len(lit) > _SAMPLE_ROWS:
        lit = np.sort(np.random.default_rng(0).choice(lit, _SAMPLE_ROWS, replace=False))
    return lit


def fit_sun(utc: Times, values: Values, rows: Ints, site: Site, closure: bool = True) -> Fit:
    """`utc` is the stamp of each of `rows`. Without `closure`, only the day's shape counts."""
    ghi, dni, dhi = values.ghi[rows], values.dni[rows], values.dhi[rows]
    closed = np.isfinite(ghi + dni + dhi)
    exact = closure and bool(
        closed.sum() > len(rows) / 2 and _beam_closes(ghi[closed], dni[closed], dhi[closed])
    )
    keep = ~np.isnat(utc) & (closed if exact else True)
    if keep.sum() < 4:
        return Fit(0.0, np.inf, np.inf, False)
    ghi, dni, dhi = (part[keep].astype(np.float32) for part in (ghi, dni, dhi))
    sun = sun_at(utc[keep], site)
    # The sun's height at any shift is a sinusoid of the shift; three shifts give its terms.
    opposite = sun.later(DAY_S / 2, site.latitude).up
    mean = (sun.up + opposite) / 2
    terms = np.array([mean, sun.up - mean, sun.later(DAY_S / 4, site.latitude).up - mean], "f4")

    def misfits(shifts: Floats) -> Floats:
        turn = (shifts[:, None] * (2 * np.pi / DAY_S)).astype(np.float32)
        up = np.maximum(terms[0] + np.cos(turn) * terms[1] + np.sin(turn) * terms[2], 0)
        return np.abs(ghi - dhi - dni * up) if exact else _over_envelope(ghi, dni, dhi, up)

    coarse = misfits(_COARSE_S).mean(axis=1)
    shifts = _COARSE_S[coarse.argmin()] + _FINE_S
    fine = misfits(shifts)
    curve = fine.mean(axis=1)
    day = (utc[keep].astype(np.int64) + round(site.longitude * 240 + shifts.mean())) // DAY_S
    part = day % _PARTS
    bests = [_lowest(shifts, fine[:, part == p].mean(axis=1)) for p in np.unique(part)]
    error_s = float(np.std(bests) / np.sqrt(max(len(bests) - 1, 1)))
    if not exact:
        error_s = max(error_s, _ONE_DAY_ERROR_S / np.sqrt(len(np.unique(day))))
    telling = curve.min() < 0.5 * np.median(coarse)
    return Fit(_lowest(shifts, curve), float(curve.min()), error_s if telling else np.inf, exact)


def _beam_closes(ghi: Floats, dni: Floats, dhi: Floats) -> bool:
    """Closure says nothing under a sky without beam, or where a column is only a placeholder."""
    return bool(dni.sum() > 0.1 * ghi.sum() and (ghi - dhi).sum() > 0.05 * ghi.sum() and dhi.any())


def _over_envelope(ghi: Floats, dni: Floats, dhi: Floats, up: Floats) -> Floats:
    """Clouds only take light away, so the right clock is the one with the tightest envelope."""
    light = np.where(np.isnan(ghi), 2 * dhi + 0.1 * np.nan_to_num(dni), ghi)
    clearness = np.square(np.minimum(light / (1100 * up + 25), 2))
    return clearness * clearness


def _lowest(shifts: Floats, curve: Floats) -> float:
    """The curve's lowest point, between the samples."""
    at = int(np.clip(curve.argmin(), 1, len(curve) - 2))
    before, here, after = (float(value) for value in curve[at - 1 : at + 2])
    bend = before - 2 * here + after
    step = np.clip((before - after) / (2 * bend), -1, 1) if bend > 0 else 0.0
    return float(shifts[at] + step * (shifts[1] - shifts[0]))
