"""Vectors of linear expressions, and the programme that they make."""

from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from scipy.sparse import csc_array

from pvaim.core.arrays import Floats, Ints, Mask

Number: TypeAlias = float | Floats


@dataclass(frozen=True, eq=False)
class Linear:
    """A row per expression and a column per term. A single row stands for any number of them."""

    columns: Ints
    factors: Floats
    constant: Floats

    __array_ufunc__ = None  # so that `array * linear` comes here

    @staticmethod
    def of(value: "Linear | Number") -> "Linear":
        if isinstance(value, Linear):
            return value
        constant = np.atleast_1d(np.asarray(value, dtype=float))
        shape = (len(constant), 0)
        return Linear(np.empty(shape, dtype=np.int32), np.empty(shape), constant)

    def __len__(self) -> int:
        return len(self.constant)

    def __getitem__(self, rows: Ints | Mask | slice) -> "Linear":
        return Linear(self.columns[rows], self.factors[rows], self.constant[rows])

    def __add__(self, other: "Linear | Number") -> "Linear":
        if not isinstance(other, Linear):
            constant = self.constant + other
            mine = self.repeated(len(constant))
            return Linear(mine.columns, mine.factors, constant)
        constant = self.constant + other.constant
        mine, theirs = self.repeated(len(constant)), other.repeated(len(constant))
        return Linear(
            np.concatenate([mine.columns, theirs.columns], axis=1),
            np.concatenate([mine.factors, theirs.factors], axis=1),
            constant,
        )

    def __mul__(self, factor: Number) -> "Linear":
        constant = self.constant * factor
        mine = self.repeated(len(constant))
        return Linear(mine.columns, mine.factors * np.reshape(factor, (-1, 1)), constant)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Linear":
        return self * -1.0

    def __sub__(self, other: "Linear | Number") -> "Linear":
        return self + -other

    def __rsub__(self, other: Number) -> "Linear":
        return -self + other

    def __truediv__(self, divisor: Number) -> "Linear":
        return self * (1 / divisor)

    def repeated(self, count: int) -> "Linear":
        return self if len(self) == count else self[np.zeros(count, dtype=np.intp)]

    def sums(self, groups: int = 1) -> "Linear":
        """The sums of equal runs of rows."""
        shape = (groups, self.columns.size // groups)
        constant = self.constant.reshape(groups, -1).sum(axis=1)
        return Linear(self.columns.reshape(shape), self.factors.reshape(shape), constant)

    def combined(self, weights: Floats) -> "Linear":
        """`weights @ self`, for single variables."""
        columns = np.broadcast_to(self.columns[:, 0], weights.shape)
        return Linear(columns, weights, np.zeros(len(weights)))

    def at(self, solution: Floats) -> Floats:
        return (solution[self.columns] * self.factors).sum(axis=1) + self.constant


ZERO = Linear.of(0.0)


@dataclass(frozen=True, eq=False)
class Choice:
    """Variables of which at most one may be above zero."""

    columns: Ints
    traits: Floats  # a row per variable; the search splits on the first trait that differs


@dataclass
class Program:
    """Variables, all of them at least zero, and bounded rows."""

    upper: list[Floats] = field(default_factory=list)
    rows: list[tuple[Linear, float, float]] = field(default_factory=list)
    switches: list[int] = field(default_factory=list)  # columns that are 0 or 1
    choices: list[Choice] = field(default_factory=list)
    column_count: int = 0
    row_count: int = 0

    def variables(self, count: int = 1, upper: Number = np.inf) -> Linear:
        columns = np.arange(self.column_count, self.column_count + count, dtype=np.int32)
        self.column_count += count
        self.upper.append(np.zeros(count) + upper)
        return Linear(columns[:, None], np.ones((count, 1)), np.zeros(count))

    def switch(self) -> Linear:
        self.switches.append(self.column_count)
        return self.variables(upper=1)

    def between(self, low: float, rows: Linear, high: float) -> Ints:
        """Bound each of the expressions, and give their row numbers."""
        self.rows.append((rows, low, high))
        self.row_count += len(rows)
        return np.arange(self.row_count - len(rows), self.row_count)

    def at_most(self, small: Linear | Number, large: Linear | Number) -> Ints:
        return self.between(-np.inf, Linear.of(small) - large, 0)

    def equal(self, left: Linear, right: Linear | Number = 0.0) -> Ints:
        return self.between(0, left - right, 0)

    def matrix(self) -> csc_array:
        terms = np.concatenate([np.full(len(r), r.columns.shape[1]) for r, _, _ in self.rows])
        rows = np.repeat(np.arange(self.row_count, dtype=np.int32), terms)
        columns = np.concatenate([r.columns.ravel() for r, _, _ in self.rows])
        factors = np.concatenate([r.factors.ravel() for r, _, _ in self.rows])
        matrix = csc_array((factors, (rows, columns)), shape=(self.row_count, self.column_count))
        matrix.eliminate_zeros()
        return matrix

    def row_bounds(self) -> tuple[Floats, Floats]:
        return (
            np.concatenate([low - rows.constant for rows, low, _ in self.rows]),
            np.concatenate([high - rows.constant for rows, _, high in self.rows]),
        )
