"""Turns the rows of each flat face to the degree, with the rest of the design free to follow.

Each solve prices electricity hour by hour, and by duality those prices bound what any other
layout could reach. The layout with the best bound is tried next, until none promises more.
"""

import numpy as np

from pvaim.building.layouts import Layout
from pvaim.building.model import Face, Model
from pvaim.building.solver import Point, Simplex

_MOST_TRIES = 8  # per face
_WORTHWHILE = 1e-7  # share of the objective
_HOPELESS = 2.0  # a try that is worse by this many times the objective is given up


def refined(model: Model, simplex: Simplex, point: Point) -> tuple[Point, dict[int, Layout]]:
    """A point at least as good, and the layouts that now fill spare columns, by roof.

    The simplex must stand at `point` with its decisions fixed.
    """
    turned = {}
    for face in model.faces:
        if face.spare is not None and face.kwp.at(point.values).max() > 1e-6:
            point, layout = _refine_face(model, face, face.spare, simplex, point)
            turned[face.roof] = layout
    return point, turned


def _refine_face(
    model: Model, face: Face, spare: int, simplex: Simplex, best: Point
) -> tuple[Point, Layout]:
    case, listed = model.case, face.kwp.columns[:, 0]
    first = face.layouts[int(best.values[listed].argmax())]
    layouts = [first, *(other for other in case.flat_roof.near(first) if other != first)]
    factors = np.column_stack([case.power(layouts), np.ones(len(layouts))])
    room_kwp = case.file.room_kwp(case.file.roof[face.roof])
    most_kwp = room_kwp / np.array([layout.footprint for layout in layouts])
    bounds = np.full(len(layouts), -np.inf)

    def attempt(index: int, point: Point | None) -> None:
        if point:
            costs = -factors @ simplex.row_prices(model.pv_rows)
            here_kwp = point.values[listed].sum() + point.values[spare]
            without = point.objective - costs[index] * here_kwp
            np.maximum(bounds, without + np.minimum(costs, 0) * most_kwp, out=bounds)
        bounds[index] = np.inf

    def lay(index: int) -> None:
        simplex.bound(listed, np.zeros(len(listed)), np.zeros(len(listed)))
        simplex.bound(np.array([spare]), np.zeros(1), most_kwp[index : index + 1])
        simplex.set_column(spare, model.pv_rows, factors[index])

    attempt(0, simplex.solve())
    chosen = tried = 0
    for _ in range(_MOST_TRIES):
        if bounds.min() >= best.objective - _WORTHWHILE * abs(best.objective):
            break
        lay(tried := int(bounds.argmin()))
        point = simplex.solve(below=best.objective + _HOPELESS * (abs(best.objective) + 1))
        attempt(tried, point)
        if point and point.objective < best.objective:
            best, chosen = point, tried
    if tried != chosen:
        lay(chosen)
    return best, layouts[chosen]
