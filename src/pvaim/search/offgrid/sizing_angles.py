"""The orientations of the cheapest system with no grid: any mix first, then a few groups."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

import numpy as np

from pvaim.core.angles import toward_equator
from pvaim.core.arrays import Floats
from pvaim.search.allowed import Allowed
from pvaim.search.ceiling import MARGIN
from pvaim.search.dome import Peak, best_orientation
from pvaim.search.offgrid.sizing import Facing, Sizer, Sizes
from pvaim.search.problem import Group, normals_of

_CLOSE = 5e-4  # of the cost
_MOST_ROUNDS = 40
_MOST_MOVES = 8  # at each reach
_REACHES_DEG = (12.0, 4.0, 1.5, 0.5)


def cheapest_mix(sizer: Sizer, allowed: Allowed) -> tuple[Sizes, float]:
    """The cheapest system of any number of groups, and a cost in kWp of panels that none is under.

    The duals price a kWh in each step, and the orientation that earns most at those prices joins.
    """
    facings = _distinct(sizer, allowed, list(product(*allowed.axes(45, 90))))
    floor = 0.0
    for _ in range(_MOST_ROUNDS):
        sizes = sizer.cheapest(facings)
        peak = _best_priced(sizer, allowed, sizes)
        floor = max(floor, _floor(sizer, sizes, peak.value))
        if floor >= sizes.score * (1 - _CLOSE) or (peak.tilt, peak.azimuth) in facings:
            break
        facings.append((peak.tilt, peak.azimuth))
    return sizes, floor * (1 - MARGIN)


def ladder(
    sizer: Sizer, allowed: Allowed, mix: Sizes, hints: Sequence[Facing] = ()
) -> Iterator[Sizes]:
    """The cheapest system found of one group, of up to two, and so on. `hints` start the first."""
    starts = [[facing] for facing in [*hints, *_facings(mix.used)]]
    best: Sizes | None = None
    for count in range(1, len(mix.used) + 1):
        starts.append(_facings(_merged(mix.used, count)))
        tried = [sizer.cheapest(_distinct(sizer, allowed, start)) for start in starts]
        for start in sorted(tried, key=lambda sizes: sizes.score)[:2]:
            found = _polished(sizer, allowed, start)
            best = found if best is None or found.score < best.score else best
            if best.score <= mix.score * (1 + _CLOSE):
                break
        assert best is not None
        yield best
        peak = _best_priced(sizer, allowed, best)
        starts = [[*_facings(best.used), (peak.tilt, peak.azimuth)]]


def _best_priced(sizer: Sizer, allowed: Allowed, sizes: Sizes) -> Peak:
    return best_orientation(sizer.panels, sizes.proof.pv_hours, allowed, 5)


def _floor(sizer: Sizer, sizes: Sizes, best_price: float) -> float:
    """By weak duality, for every system that costs no more than this one."""
    terms, ratio = sizer.terms, sizer.terms.price_ratio
    by_panels = max(best_price - 1, 0) * min(terms.max_kwp, sizes.score)
    most_kwh = min(terms.max_battery_kwh, sizes.score / ratio)
    by_battery = max(sizes.proof.per_battery_kwh - ratio, 0) * most_kwh
    return sizes.proof.kwh - sizes.proof_kwh - by_panels - by_battery


def _polished(sizer: Sizer, allowed: Allowed, best: Sizes) -> Sizes:
    """Offer each group its neighbours, and move it to the middle of those that are taken."""
    for reach in _REACHES_DEG:
        for _ in range(_MOST_MOVES):
            if not best.used:
                return best
            around = [_around(group, reach, allowed) for group in best.used]
            spread = sizer.cheapest([facing for near in around for facing in near])
            if spread.score >= best.score * (1 - _CLOSE / 10):
                break
            size = len(around[0])
            taken = (spread.groups[i : i + size] for i in range(0, len(spread.groups), size))
            middles = [_middle(near) for near in taken if any(group.kwp for group in near)]
            moved = sizer.cheapest(_distinct(sizer, allowed, _facings(middles)))
            gain = 1 - moved.score / best.score
            best = moved if gain > 0 else best
            if gain < _CLOSE / 5:
                break
    return best


def _around(group: Group, reach: float, allowed: Allowed) -> list[Facing]:
    """The group's orientation and four others, `reach` degrees away on the sphere."""
    turn = min(reach / max(np.sin(np.radians(group.tilt)), 1e-9), 90)
    tilts = group.tilt + reach * np.array([0, -1, 1, 0, 0])
    azimuths = group.azimuth + turn * np.array([0, 0, 0, -1, 1])
    if group.tilt < reach:
        tilts[3:] = reach
        if allowed.all_round:  # lean on through flat
            tilts[1], azimuths[1] = -tilts[1], azimuths[1] + 180
    return list(zip(allowed.tilts(tilts), allowed.azimuths(azimuths) % 360, strict=True))


def _merged(groups: Sequence[Group], count: int) -> list[Group]:
    """Join the two groups whose joining loses least, until `count` are left."""
    left = list(groups)
    while len(left) > count:
        pair = min(combinations(left, 2), key=_lost)
        left = [*(group for group in left if group not in pair), _middle(pair)]
    return left


def _lost(pair: Sequence[Group]) -> float:
    return sum(group.kwp for group in pair) - float(np.linalg.norm(_normal(pair)))


def _middle(groups: Sequence[Group]) -> Group:
    east, north, up = _normal(groups)
    tilt, azimuth = np.degrees(np.arctan2([np.hypot(east, north), east], [up, north]))
    return Group(float(tilt), float(azimuth % 360), sum(group.kwp for group in groups))


def _normal(groups: Sequence[Group]) -> Floats:
    """East, north and up of the groups' normals, added up by size."""
    return normals_of(groups) @ [group.kwp for group in groups]


def _facings(groups: Sequence[Group]) -> list[Facing]:
    return [(group.tilt, group.azimuth) for group in groups]


def _distinct(sizer: Sizer, allowed: Allowed, facings: Sequence[Facing]) -> list[Facing]:
    """Allowed and rounded as they are reported, each once."""
    flat = allowed.rounded(0, toward_equator(sizer.panels.weather.site.latitude))
    rounded = (allowed.rounded(float(tilt), float(azimuth)) for tilt, azimuth in facings)
    return list(dict.fromkeys(facing if facing[0] else flat for facing in rounded))
