"""A linear programme that is built once, kept in HiGHS, and solved again as bounds change."""

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from pvaim.core.arrays import Floats, Ints
from pvaim.core.errors import InputError
from pvaim.core.highs import new_highs, reaches_optimum


class Programme:
    """Minimise cost @ x, for 0 <= x <= most and rows that equal, or reach, their targets."""

    def __init__(self) -> None:
        self.cost, self.most, self.target = np.zeros(0), np.zeros(0), np.zeros(0)
        self._equal = np.zeros(0, bool)
        self._entries: list[list[Floats]] = []

    def columns(self, count: int, cost: ArrayLike = 0.0, most: ArrayLike = np.inf) -> Ints:
        self.cost = np.append(self.cost, np.broadcast_to(cost, count))
        self.most = np.append(self.most, np.broadcast_to(most, count))
        return np.arange(len(self.cost) - count, len(self.cost))

    def rows(self, count: int, target: ArrayLike = 0.0, equal: bool = False) -> Ints:
        self.target = np.append(self.target, np.broadcast_to(target, count))
        self._equal = np.append(self._equal, np.full(count, equal))
        return np.arange(len(self.target) - count, len(self.target))

    def put(self, rows: ArrayLike, columns: ArrayLike, factors: ArrayLike) -> None:
        self._entries.append([part.ravel() for part in np.broadcast_arrays(rows, columns, factors)])

    def finish(self, tie_break: Floats) -> None:
        """Hand the programme to HiGHS. `tie_break` is added to the cost, but not to the bound."""
        rows, columns, factors = (np.concatenate(part) for part in zip(*self._entries, strict=True))
        self._entries.clear()
        matrix = sparse.csc_array((factors, (rows, columns)), (len(self.target), len(self.cost)))
        self._transposed = matrix.T
        model = highspy.HighsLp()
        model.num_row_, model.num_col_ = matrix.shape
        model.col_cost_ = self.cost + tie_break
        model.col_lower_, model.col_upper_ = np.zeros_like(self.most), self.most
        model.row_lower_, model.row_upper_ = self.target, np.where(self._equal, self.target, np.inf)
        model.a_matrix_.start_, model.a_matrix_.index_ = matrix.indptr, matrix.indices
        model.a_matrix_.value_ = matrix.data
        self._highs = new_highs()
        self._highs.passModel(model)

    def solve(self, columns: Ints, most: Floats) -> tuple[Floats, Floats]:
        """The best x and the rows' duals, with new upper bounds on some columns."""
        changed = most != self.most[columns]
        self.most[columns] = most
        count = int(changed.sum())
        indices = columns[changed].astype(np.int32)
        self._highs.changeColsBounds(count, indices, np.zeros(count), most[changed])
        if not reaches_optimum(self._highs):
            status = self._highs.modelStatusToString(self._highs.getModelStatus())
            raise InputError(
                f"the battery's dispatch could not be solved (HiGHS: {status})",
                "Check that prices are per kWh and sizes in kW and kWh.",
            )
        solution = self._highs.getSolution()
        duals = np.array(solution.row_dual)
        return np.array(solution.col_value), np.where(self._equal, duals, np.maximum(duals, 0))

    def savings(self, duals: Floats) -> Floats:
        """For any duals and upper bounds, cost @ x >= duals @ target - savings @ most."""
        return np.maximum(self._transposed @ duals - self.cost, 0)
