"""Shares panels among fixed orientations, and keeps the planes that bound the goal."""

from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import linprog

from pvaim.core.arrays import Floats
from pvaim.goals.goal import Goal, Tangent
from pvaim.search.polish import climb

_KEPT_VALUES = 12_000_000  # of all kept slopes together, about 100 MB


@dataclass
class Sharing:
    """`columns` holds each orientation's kW per kWp; `most` the kWp that each can take."""

    goal: Goal
    fixed_kw: Floats
    kwp: float
    columns: Floats
    most: Floats
    tangents: list[Tangent] = field(default_factory=list)

    def value(self, sizes: Floats) -> float:
        return self.goal.value(self.fixed_kw + sizes @ self.columns)

    def tangent(self, sizes: Floats) -> Tangent:
        tangent = self.goal.tangent(self.fixed_kw + np.maximum(sizes, 0) @ self.columns)
        self.tangents = [
            *self.tangents[-min(200, max(20, _KEPT_VALUES // len(self.fixed_kw))) :],
            tangent,
        ]
        return tangent

    def add(self, column: Floats) -> None:
        self.columns = np.vstack([self.columns, column])
        self.most = np.append(self.most, self.kwp)

    def improved(self, sizes: Floats, tolerance: float = 1e-7) -> tuple[Floats, Tangent]:
        """The best sizes near these, and the goal's tangent there."""
        met: dict[bytes, Tangent] = {}

        def height(shares: Floats) -> tuple[float, Floats, float]:
            tangent = self.tangent(shares * self.kwp)
            if tangent.value >= max((t.value for t in met.values()), default=-np.inf):
                met[shares.tobytes()] = tangent
            priced = self.columns @ tangent.slope * self.kwp
            return tangent.value, priced, 0.1 * np.abs(priced).max() + 0.001 * abs(tangent.value)

        bounds = [(0.0, min(1.0, most / self.kwp)) for most in self.most]
        shares = climb(height, sizes / self.kwp, bounds, len(sizes), tolerance)
        sizes = np.clip(shares * self.kwp, 0, self.most)
        return sizes, met.get(shares.tobytes()) or self.tangent(sizes)

    def filled_by(self, prices: Floats) -> Floats:
        """The sizes that fill the best-priced orientations first."""
        order = np.argsort(-prices, kind="stable")
        sizes = np.empty(len(order))
        before = np.cumsum(self.most[order]) - self.most[order]
        sizes[order] = np.clip(self.kwp - before, 0, self.most[order])
        return sizes

    def tightest(self) -> tuple[Floats, Tangent]:
        """The sizes that the kept planes favour, and the mean of planes that bounds them best.

        Any weighted mean of upper bounds is one too, so nothing rests on the solver being right.
        """
        slopes = np.array([tangent.slope for tangent in self.tangents])
        intercepts = np.array([tangent.intercept for tangent in self.tangents])
        prices, heights = slopes @ self.columns.T * self.kwp, intercepts + slopes @ self.fixed_kw
        scale = max(np.abs(prices).max(), np.abs(heights).max(), 1e-12)
        count = len(self.most)
        solved = linprog(
            np.append(np.zeros(count), -1),
            A_ub=np.column_stack([-prices / scale, np.ones(len(prices))]),
            b_ub=heights / scale,
            A_eq=[np.append(np.ones(count), 0)],
            b_eq=[1],
            bounds=[*((0, most / self.kwp) for most in self.most), (None, None)],
        )
        if solved.x is None:
            return self.filled_by(prices[-1]), self.tangents[-1]
        weights = np.abs(solved["ineqlin"].marginals)
        weights /= weights.sum()
        plane = Tangent(-solved["fun"] * scale, weights @ slopes, float(weights @ intercepts))
        return np.clip(solved.x[:-1] * self.kwp, 0, self.most), plane


def whole_panels(sharing: Sharing, sizes: Floats, panel_kwp: float) -> Floats:
    """Round to whole panels, then move one at a time for as long as that pays."""
    room = np.floor(sharing.most / panel_kwp + 1e-6)
    counts = np.minimum(np.floor(sizes / panel_kwp + 1e-6), room)
    for _ in range(round(sharing.kwp / panel_kwp - counts.sum())):
        counts[np.where(counts < room, sizes / panel_kwp - counts, -np.inf).argmax()] += 1
    one = np.eye(len(counts))
    for _ in range(1000):
        tangent = sharing.tangent(counts * panel_kwp)
        prices = sharing.columns @ tangent.slope
        moves = [
            (prices[to] - prices[away], to, away)
            for to in np.flatnonzero(counts < room)
            for away in np.flatnonzero(counts > 0)
            if to != away and (prices[to] > prices[away] or not sharing.goal.bounded)
        ]
        tries = (counts + one[to] - one[away] for _, to, away in sorted(moves, reverse=True)[:200])
        least = tangent.value + 1e-9 * abs(tangent.value)
        better = next((moved for moved in tries if sharing.value(moved * panel_kwp) > least), None)
        if better is None:
            break
        counts = better
    return counts * panel_kwp
