"""Branch and bound over HiGHS's simplex.

A building has a handful of yes-or-no decisions on top of a large linear programme. HiGHS's own
integer solver spends most of its time on cuts and keeps no basis from one solve to the next;
here a dive goes on from the parent's basis, and other nodes from their own in the search before.
"""

import heapq
import itertools
import math
import time
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from pvaim.building.linear import Linear, Program
from pvaim.core import progress
from pvaim.core.arrays import Floats, Ints
from pvaim.core.errors import PvaimError
from pvaim.core.highs import new_highs, start_afresh

_Status = highspy.HighsModelStatus
_NONE_BETTER = (_Status.kInfeasible, _Status.kObjectiveBound)
# Tried in turn, since the dual simplex (1) can diverge on a programme that is barely infeasible.
_METHODS = (("simplex", 1), ("ipm", 1), ("simplex", 4))
_IS_ZERO = 1e-8
_KEPT_BASES = 200


class OutOfTimeError(Exception):
    pass


@dataclass(frozen=True, eq=False)
class Point:
    values: Floats
    objective: float


@dataclass(frozen=True, eq=False)
class Found:
    point: Point
    basis: Any
    gap: float  # share of the objective by which another solution might be better
    proven: bool


@dataclass(frozen=True, eq=False)
class _Node:
    lower: Floats  # of the decision columns
    upper: Floats
    bound: float = -math.inf
    basis: Any = None


class Simplex:
    """A programme without its integer demands, which can be changed and solved again."""

    def __init__(self, program: Program) -> None:
        matrix, count = program.matrix(), program.column_count
        self.highs = new_highs()
        self.highs.passModel(
            *(count, program.row_count, matrix.nnz),
            *(highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize, 0.0),
            *(np.zeros(count), np.zeros(count), np.concatenate(program.upper)),
            *program.row_bounds(),
            *(matrix.indptr, matrix.indices, matrix.data),
            np.zeros(count, dtype=np.int32),
        )
        self._count = count

    def minimize(self, objective: Linear) -> None:
        costs = np.bincount(objective.columns[0], objective.factors[0], self._count)
        self.highs.changeColsCost(self._count, np.arange(self._count, dtype=np.int32), costs)

    def bound(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self.highs.changeColsBounds(len(columns), columns.astype(np.int32), lower, upper)

    def set_column(self, column: int, rows: Ints, factors: Floats) -> None:
        for row, factor in zip(rows.tolist(), factors.tolist(), strict=True):
            self.highs.changeCoeff(row, column, factor)

    def row_prices(self, rows: Ints) -> Floats:
        return np.array(self.highs.getSolution().row_dual)[rows]

    def solve(self, below: float = math.inf, deadline: float = math.inf) -> Point | None:
        """The optimum, or None if there is none below that objective."""
        highs = self.highs
        highs.setOptionValue("objective_bound", below)
        for solver, strategy in _METHODS:
            highs.setOptionValue("solver", solver)
            highs.setOptionValue("simplex_strategy", strategy)
            left_s = max(deadline - time.monotonic(), 0)
            highs.setOptionValue("time_limit", highs.getRunTime() + left_s)
            highs.run()
            status = highs.getModelStatus()
            if status == _Status.kOptimal:
                point = Point(np.array(highs.getSolution().col_value), highs.getObjectiveValue())
                return point if point.objective < below else None
            if status in _NONE_BETTER:
                return None
            if status == _Status.kTimeLimit:
                raise OutOfTimeError
            start_afresh(highs)
        raise PvaimError(
            f"The solver stopped without an answer ({highs.modelStatusToString(status)})",
            "Look for a cost, price or size that is out of scale with the others.",
        )


class Solver:
    def __init__(self, program: Program) -> None:
        self.simplex = Simplex(program)
        self._program = program
        self._switches = np.array(program.switches, dtype=int)
        self._columns = np.concatenate([self._switches, *(c.columns for c in program.choices)])
        self._root = _Node(
            np.zeros(len(self._columns)), np.concatenate(program.upper)[self._columns]
        )
        self._bases: dict[bytes, Any] = {}
        self._last: Point | None = None

    def search(self, gap: float, deadline: float) -> Found | None:
        """The best solution, or None if there is none. The deadline waits for a first one."""
        order = itertools.count()
        waiting = [(-math.inf, next(order), self._root)]
        best, basis, floor, node = None, None, math.inf, None
        while node or waiting:
            node = node or heapq.heappop(waiting)[2]
            if best and _gap(best.objective, node.bound) <= gap:
                floor, node = min(floor, node.bound), None
                continue
            try:
                point = self._relax(node, best, deadline if best else math.inf)
            except OutOfTimeError:
                floor = min(floor, node.bound, *(bound for bound, _, _ in waiting))
                break
            children = self._split(node, point) if point else []
            if point and not children:
                best, basis = point, self.simplex.highs.getBasis()
            node = children.pop(0) if children else None
            for other in children:
                heapq.heappush(waiting, (other.bound, next(order), other))
        if best is None:
            return None
        self._last = best
        left = _gap(best.objective, floor)
        return Found(best, basis, left, proven=left <= gap)

    def exchange(self, row: int, other: int) -> None:
        """Start later searches as if the one row were at its limit wherever the other was."""
        for basis in self._bases.values():
            status = basis.row_status
            status[row], status[other] = status[other], status[row]
            basis.row_status = status

    def hold(self, found: Found) -> None:
        """Leave the simplex at this solution, with its decisions fixed."""
        values, count = found.point.values[self._columns], len(self._switches)
        lower, upper = self._root.lower.copy(), self._root.upper * (values > _IS_ZERO)
        lower[:count] = upper[:count]
        self.simplex.bound(self._columns, lower, upper)
        self.simplex.highs.setBasis(found.basis)

    def _relax(self, node: _Node, best: Point | None, deadline: float) -> Point | None:
        progress.report("Choosing the equipment")
        if time.monotonic() > deadline:
            raise OutOfTimeError
        highs, key = self.simplex.highs, node.lower.tobytes() + node.upper.tobytes()
        self.simplex.bound(self._columns, node.lower, node.upper)
        is_dive = node is not self._root and node.basis is None  # the simplex stands at its parent
        if not is_dive and (basis := self._bases.get(key, node.basis)):
            highs.setBasis(basis)
        point = self.simplex.solve(best.objective if best else math.inf, deadline)
        has_room = key in self._bases or len(self._bases) < _KEPT_BASES
        if not is_dive and has_room and highs.getBasis().valid:
            self._bases[key] = highs.getBasis()
        return point

    def _split(self, node: _Node, point: Point) -> list[_Node]:
        """Two nodes that exclude this point, the likelier first; none if it is a solution."""
        bounds = self._split_switch(node, point) or self._split_choice(node, point)
        if not bounds:
            return []
        basis = self.simplex.highs.getBasis()
        return [_Node(*bounds[0], point.objective), _Node(*bounds[1], point.objective, basis)]

    def _split_switch(self, node: _Node, point: Point) -> list[tuple[Floats, Floats]]:
        values, count = point.values[self._switches], len(self._switches)
        free = node.lower[:count] < node.upper[:count]
        undecided = np.flatnonzero(free & (np.minimum(values, 1 - values) > _IS_ZERO))
        if not len(undecided):
            return []
        first = undecided[0]
        lower, upper = node.lower.copy(), node.upper.copy()
        lower[first], upper[first] = 1, 0
        yes_first = [(lower, node.upper), (node.lower, upper)]
        # Size limits are wide, so even a small share of a purchase speaks for it.
        likely = (self._last or point).values[self._switches[first]] > 0.1
        return yes_first if likely else yes_first[::-1]

    def _split_choice(self, node: _Node, point: Point) -> list[tuple[Floats, Floats]]:
        start = len(self._switches)
        for choice in self._program.choices:
            part = slice(start, start := start + len(choice.columns))
            values = point.values[choice.columns]
            used = (values > _IS_ZERO) & (node.upper[part] > 0)
            if used.sum() < 2:
                continue
            trait = next(trait for trait in choice.traits.T if np.ptp(trait[used]) > 0)
            below = trait <= (trait[used].min() + trait[used].max()) / 2
            heavier = below if below[values.argmax()] else ~below
            uppers = node.upper.copy(), node.upper.copy()
            uppers[0][part] *= heavier
            uppers[1][part] *= ~heavier
            return [(node.lower, upper) for upper in uppers]
        return []


def _gap(objective: float, bound: float) -> float:
    return max(objective - bound, 0) / max(abs(objective), 1)
