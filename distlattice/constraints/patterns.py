"""Gelfand-Tsetlin patterns: triangles in which each entry lies between the two entries above it."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations, islice
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.counting.sums import product
from ..core.tightening import Problem
from ..core.weighting.grading import Grading
from ..core.weighting.protocols import Oracle, Shuffler
from ..core.weighting.weights import Weights
from ..support.errors import DistLatticeError, InfeasibleError, LimitError, big, brief
from ..support.jit import Array
from ..support.lengths import rows_of_pattern
from ..support.limits import MAX_CELLS, MAX_ENTRIES, Size, check_count
from ..support.reals import falling_row, integers
from ..support.spelling import digits
from ..support.work import Budget
from . import direct
from .engine import ConstraintEngine, Solution
from .lattice import ConstraintLattice

if TYPE_CHECKING:
    from .pattern_sums import PatternSums

Rows = tuple[tuple[int, ...], ...]


class Pattern(Solution):
    """An element of ``gelfand_tsetlin_patterns``. As a mapping, ``x[i, j]`` is ``x.rows[i][j]``."""

    __slots__ = ()

    @property
    def rows(self) -> Rows:
        """The rows, from the top row down to the row of one entry."""
        values = iter(self._values().tolist())
        return tuple([tuple(islice(values, length)) for length in range(len(self._home.top_row), 0, -1)])

    @property
    def tableau(self) -> Rows:
        """The rows of the semistandard tableau. Its entries up to k have the shape of the row of length k."""
        shapes = self.rows[::-1]
        if shapes and (last := shapes[-1][-1]) < 0:
            raise DistLatticeError(
                f"a tableau needs a top row without negative entries, and it has {big(last)}"
            )
        if shapes and (cells := sum(shapes[-1])) > MAX_CELLS:
            raise LimitError(
                f"the tableau has {big(cells)} cells; the limit is {MAX_CELLS:,}, and is fixed", MAX_CELLS
            )
        filled: list[list[int]] = [[] for _ in shapes]
        for k, shape in enumerate(shapes, 1):
            for row, length in zip(filled, shape):
                row += [k] * (length - len(row))
        return tuple(tuple(row) for row in filled if row)

    def __repr__(self) -> str:
        return f"<Pattern {brief(self.rows)}>"

    def __str__(self) -> str:
        texts = [list(map(digits, row)) for row in self.rows]
        width = max((len(text) for row in texts for text in row), default=0)
        lines = [(" " * width).join(text.rjust(width) for text in row) for row in texts]
        return "\n".join(" " * width * i + line for i, line in enumerate(lines))


class PatternEngine(ConstraintEngine):
    kind = Pattern
    takes_order = False

    def __init__(self, top_row: tuple[int, ...]) -> None:
        self.top_row, n = top_row, len(top_row)
        variables = tuple((i, j) for i in range(n) for j in range(n - i))
        first, zero, lower = np.arange(n), np.full(n, len(variables)), np.arange(n, len(variables))
        left = lower - np.repeat(n - first, n - first - 1)  # the entry above on the left, a row's length back
        u, v = np.concatenate([zero, first, left, lower]), np.concatenate([first, zero, lower, left + 1])
        c = np.concatenate([top := integers(top_row), -top, 0 * lower, 0 * lower])
        super().__init__(Problem(variables, u, v, c), PatternLattice)

    def arguments(self) -> tuple[Any, ...]:
        return (self.top_row,)

    def listed(self, x: Any) -> Iterable[Any]:
        return x.rows  # type: ignore[no-any-return]

    def count_afresh(self, budget: Budget) -> int:
        """Count by Weyl's formula for the dimension of a representation of the general linear group."""
        if not self.is_whole:
            return super().count_afresh(budget)
        from flint import fmpz

        shifted = [fmpz(entry - j) for j, entry in enumerate(self.top_row)]
        above = product(one - other for one, other in combinations(shifted, 2))
        return int(above // product(map(fmpz.fac_ui, range(len(shifted)))))

    def count_by_flips(self, grading: Grading, budget: Budget) -> list[int]:
        if not self.is_whole or not self.system.height:
            return super().count_by_flips(grading, budget)
        from . import schur

        return schur.rank_sizes(self.shape, self.system.height, self.count(budget).bit_length(), budget)

    def total_weight(self, weights: Weights, budget: Budget) -> Fraction:
        if not self.shuffles(weights) or not self.system.height:
            return super().total_weight(weights, budget)
        weights.check_powers(self.system)
        return weights.of_bottom(self.system) * self.sums(weights, budget).total()

    def oracle(self, weights: Weights, budget: Budget) -> Oracle:
        if not self.shuffles(weights) or not self.system.height:
            return super().oracle(weights, budget)
        return self.sums(weights, budget)

    def shuffles(self, weights: Weights) -> bool:
        """Say whether these are all patterns, and the weights are such as tiles can have too."""
        if not self.is_whole:
            return False
        if weights.values is None:
            return True
        own = weights.values[self.tight.leaders]
        return bool(((own[1:] == own[:-1]) | (np.diff(self.site_rows) > 0)).all())

    def shuffler(self, weights: Weights, budget: Budget) -> Shuffler:
        if not self.shuffles(weights):
            return super().shuffler(weights, budget)
        return self.sums(weights, budget).shuffler(budget)

    def sums(self, weights: Weights, budget: Budget) -> "PatternSums":
        from .pattern_sums import PatternSums

        row_weights = np.ones(len(self.top_row), object)
        if weights.values is not None:
            row_weights[self.site_rows] = weights.values[self.tight.leaders]
        return PatternSums(
            self.shape, self.tight, weights, row_weights.tolist(), budget._replace(patience=math.inf)
        )

    @property
    def shape(self) -> tuple[int, ...]:
        """The top row, shifted so that it ends in 0. An empty row stands as (0,): both have one pattern."""
        return tuple(entry - self.top_row[-1] for entry in self.top_row) or (0,)

    @property
    def site_rows(self) -> Array:
        n = len(self.top_row)
        return np.arange(n).repeat(np.arange(n, 0, -1))[self.tight.leaders]

    def defined(self, low: list[int] | None, high: list[int] | None) -> Iterator[list[int]]:
        return direct.patterns(self.top_row, low, high)


class PatternLattice(ConstraintLattice):
    """The Gelfand-Tsetlin patterns of one top row, as ``gelfand_tsetlin_patterns`` gives them."""

    _engine: PatternEngine

    def __init__(self, _top_row: tuple[int, ...]) -> None:
        self._engine = PatternEngine(_top_row)

    def from_rows(self, rows: Iterable[Iterable[int]]) -> Pattern:
        """Find the pattern that has these rows.

        Parameters
        ----------
        rows : iterable of iterables of int
            All rows, with the top row first.

        Returns
        -------
        element
            The element that has these ``rows``.

        Raises
        ------
        InfeasibleError
            If there is none. The message names the entries that are at fault.
        """
        lengths = list(range(len(self._engine.top_row), 0, -1))
        try:
            listed = rows_of_pattern(rows, len(lengths))
        except TypeError:
            raise InfeasibleError(f"a pattern is a sequence of rows, not {brief(rows)}") from None
        if (given := list(map(len, listed))) != lengths:
            raise InfeasibleError(f"the rows must have the lengths {brief(lengths)}, not {brief(given)}")
        values = {(i, j): entry for i, row in enumerate(listed) for j, entry in enumerate(row)}
        return self._engine.unpack(self._engine.pack(values))  # type: ignore[return-value]


def gelfand_tsetlin_patterns(top_row: Iterable[int], *, max_cells: Size = MAX_ENTRIES) -> PatternLattice:
    """Make the lattice of the Gelfand-Tsetlin patterns that have a given top row.

    It is a ``ConstraintLattice`` whose variable (i, j) is the entry j of the row i. Both count from 0, and
    the row 0 is the top row. The patterns are ordered entry by entry.

    Parameters
    ----------
    top_row : iterable of int
        Integers that never rise, such as a partition with its zeros.
    max_cells : int
        The most entries that a pattern may have.

    Returns
    -------
    ConstraintLattice
        It has ``from_rows``, and its elements have ``rows`` and ``tableau``.

    Raises
    ------
    DistLatticeError
        If the top row rises. The ``witness`` has the two entries.
    LimitError
        If a pattern has more than ``max_cells`` entries.

    Examples
    --------
    >>> L = gelfand_tsetlin_patterns([2, 1, 0])
    >>> L.count(), L.bottom.rows, L.bottom.tableau
    (8, ((2, 1, 0), (1, 0), (0,)), ((2, 3), (3,)))
    """

    def check_length(n: int, is_exact: bool) -> None:
        entries = n * (n + 1) // 2
        more = "" if is_exact else " or more"
        size = f"a pattern of {n:,}{more} rows has {entries:,}{more} entries"
        check_count(entries, max_cells, "max_cells", size)

    row = falling_row(top_row, check_length)
    check_length(len(row), True)
    return PatternLattice(row)
