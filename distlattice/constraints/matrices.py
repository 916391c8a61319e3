"""Alternating sign matrices, as their corner sums.

The variable (i, j) is the sum of ``matrix[:i, j:]``. A matrix alternates if and only if each partial sum of
a row or of a column is 0 or 1, and those partial sums are the differences of neighbouring corner sums.
"""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from ..core.members import home_of
from ..core.packed.bands import SumBands
from ..core.tightening import Problem
from ..support.errors import InfeasibleError, brief, whole
from ..support.jit import Array
from ..support.limits import MAX_ENTRIES, Size, check_count
from ..support.work import Budget
from . import direct
from .engine import ConstraintEngine, Solution
from .lattice import ConstraintLattice

SHOWN = 8  # the largest order whose entries the text of a matrix has


class AlternatingSignMatrix(Solution):
    """An alternating sign matrix, as the mapping of its corner sums ``x[i, j] == x.matrix[:i, j:].sum()``."""

    __slots__ = ()

    @property
    def matrix(self) -> Array:
        """The entries, as a new square array of integers."""
        return self._home.halves.total(self._bytes)  # type: ignore[no-any-return]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, AlternatingSignMatrix):  # those of the orders 0 and 1 have no corner sums
            return bool(self._home.n == other._home.n and self._bytes == other._bytes)
        return super().__eq__(other)

    __hash__ = Solution.__hash__

    def __repr__(self) -> str:
        entries = self.matrix.tolist() if self._home.n <= SHOWN else f"of order {self._home.n:,}"
        return f"<AlternatingSignMatrix {entries}>"

    def __str__(self) -> str:
        return "\n".join(" ".join(f"{entry:2}" for entry in row) for row in self.matrix.tolist())


class MatrixEngine(ConstraintEngine):
    kind = AlternatingSignMatrix
    takes_order = False

    def __init__(self, n: int) -> None:
        variables = tuple(product(range(1, n), repeat=2))
        # Each corner of a cell has the place of its variable. On the border it has 0 and a known sum.
        self.n, self.place = n, np.full((n + 1, n + 1), len(variables))
        self.place[1:-1, 1:-1] = np.arange(len(variables)).reshape(max(n - 1, 0), max(n - 1, 0))
        rows, cols = np.indices(self.place.shape)
        border = (rows - cols).clip(0) * (self.place == len(variables))
        smaller, larger = _neighbours(self.place)
        known = np.subtract(*_neighbours(border)[::-1])
        inner = smaller != larger
        u, v, c = smaller[inner], larger[inner], known[inner]
        problem = Problem(variables, np.append(u, v), np.append(v, u), np.append(1 - c, c))
        super().__init__(problem, AlternatingSignMatrixLattice)

    def arguments(self) -> tuple[Any, ...]:
        return (self.n,)

    def spell(self, x: Any) -> bytes:
        if isinstance(x, AlternatingSignMatrix) and home_of(x).n != self.n:
            raise InfeasibleError(f"this matrix has the order {home_of(x).n:,}, and not {self.n:,}")
        return super().spell(x)

    def entries(self, letters: Array, identity: bool = True) -> Array:
        """Turn a word, or a mean word, into its matrix: the ``identity``, plus what the letters change."""
        sums = np.append(letters, 0)[self.place]  # each variable is a site of its own
        by_rows = sums[1:] - sums[:-1]
        return np.asarray(by_rows[:, :-1] - by_rows[:, 1:] + identity * np.eye(self.n, dtype=np.int64))

    @cached_property
    def halves(self) -> SumBands:
        """The bands whose sum, for a packed word, is its matrix. The first has the identity in it."""
        width, size = len(self.zero), self.system.size
        halves = slice(0, size // 2), slice(size // 2, size)

        def make(i: int, piece: bytes) -> Array:
            letters = np.zeros(size, np.int64)
            letters[halves[i]] = np.frombuffer(piece, self.steps.dtype)
            return self.entries(letters, identity=i == 0)

        return SumBands(
            [slice(half.start * width, half.stop * width) for half in halves], make, 8 * self.n**2
        )

    def listed(self, x: Any) -> Iterable[Any]:
        return x.matrix.tolist()  # type: ignore[no-any-return]

    def count_afresh(self, budget: Budget) -> int:
        """Count by Mills, Robbins and Rumsey's product, which Zeilberger proved, one order at a time."""
        if not self.is_whole:
            return super().count_afresh(budget)
        count = 1
        for k in range(self.n):
            count = count * math.comb(3 * k + 1, k) // math.comb(2 * k, k)
        return count

    def defined(self, low: list[int] | None, high: list[int] | None) -> Iterator[list[int]]:
        return direct.corner_sums(self.n, low, high)


def _neighbours(corners: Array) -> tuple[Array, Array]:
    """Pair each corner with that below it and that on its left, whose sum is as great or 1 greater."""
    return np.append(corners[:-1], corners[:, 1:]), np.append(corners[1:], corners[:, :-1])


class AlternatingSignMatrixLattice(ConstraintLattice):
    """The alternating sign matrices of one order, as ``alternating_sign_matrices`` gives them."""

    _engine: MatrixEngine

    def __init__(self, _n: int) -> None:
        self._engine = MatrixEngine(_n)

    def from_matrix(self, a: Any) -> AlternatingSignMatrix:
        """Find the element that has these entries.

        Parameters
        ----------
        a : array_like
            A square matrix of 0, 1 and -1.

        Returns
        -------
        element
            The element whose ``matrix`` is ``a``.

        Raises
        ------
        InfeasibleError
            If there is none. The message names a row or a column that is at fault, counting from 0.
        """
        n, entries = self._engine.n, np.array(a, object)
        if entries.shape != (n, n) and (n or entries.size):
            raise InfeasibleError(f"expected a matrix of {n:,} rows and columns, not {brief(a)}")
        entries = entries.reshape(n, n)
        if len(odd := np.argwhere((entries != 0) & (entries != 1) & (entries != -1))):
            row, col = odd[0].tolist()
            raise InfeasibleError(f"the entry ({row}, {col}) is {brief(entries[row, col])}, not 0, 1 or -1")
        entries = entries.astype(np.int64)
        for noun, lines in ("row", entries), ("column", entries.T):
            if len(bad := np.flatnonzero((lines.cumsum(1) >> 1).any(1) | (lines.sum(1) != 1))):
                line = f"{noun} {bad[0]}, {brief(lines[bad[0]].tolist())},"
                raise InfeasibleError(f"the signs in {line} must alternate, and begin and end with 1")
        sums = entries.cumsum(0)[:-1, :0:-1].cumsum(1)[:, ::-1]
        return self._engine.unpack(self._engine.inside(self._engine.of_values(sums.ravel())))  # type: ignore[return-value]


def alternating_sign_matrices(n: int, *, max_cells: Size = MAX_ENTRIES) -> AlternatingSignMatrixLattice:
    """Make the lattice of the n by n alternating sign matrices.

    It is a ``ConstraintLattice`` whose variables are the corner sums: ``x[i, j]`` is the sum of
    ``x.matrix[:i, j:]``, for i and j from 1 to n - 1. Weights and costs belong to these. The bottom is the
    identity, and the permutation matrices lie in the lattice as they do in the Bruhat order.

    Parameters
    ----------
    n : int
        The number of rows and of columns.
    max_cells : int
        The most entries that a matrix may have.

    Returns
    -------
    ConstraintLattice
        It has ``from_matrix``, and its elements have ``matrix``.

    Raises
    ------
    LimitError
        If ``n * n`` passes ``max_cells``.

    Examples
    --------
    >>> L = alternating_sign_matrices(3)
    >>> L.count(), L.at(3).matrix.tolist()
    (7, [[0, 1, 0], [1, -1, 1], [0, 1, 0]])
    """
    n = whole(n, "the order", 0)
    check_count(n * n, max_cells, "max_cells", f"a matrix of order {n:,} has {n * n:,} entries")
    return AlternatingSignMatrixLattice(n)
