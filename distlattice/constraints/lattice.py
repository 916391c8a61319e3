"""``ConstraintLattice``: the integer solutions of any difference constraints."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..core.given_words import as_batch, check_words
from ..core.lattice import DistributiveLattice
from ..core.tightening import Problem
from ..core.weighting.parts import are_scrambled, in_turn
from ..support.jit import Array
from .engine import ConstraintEngine, Solution, listed
from .problems import problem_of, renumbered


class ConstraintLattice(DistributiveLattice[Any]):
    """The integer solutions of constraints ``x[v] - x[u] <= c``, ordered variable by variable.

    An element is an immutable, hashable mapping from the variables to integers. A site is a variable that has
    more than one value. Variables that can only move together are one site, which the first of them names.

    Parameters
    ----------
    constraints : iterable of triples, or networkx.DiGraph
        The triple ``(u, v, c)`` means ``x[v] - x[u] <= c``, for any hashable u and v and any integer c. So
        does an edge from u to v whose ``weight`` is c. An infinite c constrains nothing. Many constraints
        are quickest as an array of integers, with a triple in each row.
    bounds : mapping, optional
        For some variables, the value or a pair ``(low, high)``, with None for an open side. Both ends are
        allowed values. The other bounds follow from the constraints.
    order : iterable of variables, optional
        The variables, in the order wanted for the letters of a word. One of each site is enough. If the
        variables are the numbers 0 to n - 1, or 1 to n, then that range also puts ``variables`` in its order.

    Raises
    ------
    InfeasibleError
        If there is no solution. Its ``witness`` has the variables along a cycle of constraints that cannot
        all hold, or along such a path from an upper bound to a lower bound.
    DistLatticeError
        If a variable has no bound on one side, or a number is no integer.
    LimitError
        If a variable has more than 2**30 values.

    Examples
    --------
    >>> L = ConstraintLattice([("b", "a", -1)], bounds={"a": (0, None), "b": (None, 2)})  # 0 <= a < b <= 2
    >>> list(L)
    [<Solution {'a': 0, 'b': 1}>, <Solution {'a': 0, 'b': 2}>, <Solution {'a': 1, 'b': 2}>]
    """

    _engine: ConstraintEngine
    _as_given: Problem | None = None  # the problem, if ``order`` has renumbered its variables

    def __init__(
        self, constraints: Any, bounds: Mapping[Any, Any] | None = None, order: Iterable[Any] | None = None
    ) -> None:
        problem = problem_of(constraints, bounds)
        order = None if order is None else listed(problem.variables, order)
        if order is not None and are_scrambled(problem.variables) and order == in_turn(problem.variables):
            self._as_given = problem
            problem = renumbered(problem, order)
        self._engine = ConstraintEngine(problem, ConstraintLattice, order)

    @property
    def variables(self) -> tuple[Any, ...]:
        """All variables, as they first appear among a graph's nodes, in the bounds, and in the triples."""
        return tuple(self._engine.problem.variables)

    def values(self, words: Any) -> Array:
        """Turn a batch of words into the values of the variables.

        Parameters
        ----------
        words : array_like
            A word in each row, as ``words`` and ``sample_words`` give them.

        Returns
        -------
        ndarray
            A row for each word, and a column for each of ``variables``. It has 64-bit integers, or Python's
            integers if the constants are very large.

        Raises
        ------
        InfeasibleError
            If a row is no word of this lattice.
        """
        batch = as_batch(self._engine, words)
        check_words(self._engine, batch)
        return self._engine.parts.present(batch)

    def lowest(self, values: Mapping[Any, int]) -> Solution:
        """Find the least solution with given values.

        Parameters
        ----------
        values : mapping
            The value that is wanted for each of some variables.

        Returns
        -------
        element
            The least element that has them all.

        Raises
        ------
        InfeasibleError
            If no element has them all.
        """
        return self._engine.extreme(values, self._system.least)

    def highest(self, values: Mapping[Any, int]) -> Solution:
        """Find the greatest solution with given values. The errors are those of ``lowest``.

        Parameters
        ----------
        values : mapping
            The value that is wanted for each of some variables.

        Returns
        -------
        element
            The greatest element that has them all.
        """
        return self._engine.extreme(values, self._system.greatest)

    def _arguments(self) -> tuple[Any, ...]:
        return self._engine.arguments()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Keep the variables in the pickle's order, along which weights of format 3 are stored."""
        if self._as_given is not None:
            self._engine = ConstraintEngine(self._as_given, ConstraintLattice, self._engine.order)
        super().__setstate__(state)
