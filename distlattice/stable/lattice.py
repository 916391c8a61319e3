"""``StableMatchingLattice``: all stable matchings of two sides with preferences."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..core.lattice import DistributiveLattice
from .direct import Pair
from .engine import StableEngine, StableMatching
from .market import market_of


class StableMatchingLattice(DistributiveLattice[StableMatching]):
    """The stable matchings of proposers with receivers, from the best for the proposers to the worst.

    A site is a rotation, which is named by the pairs that it breaks. The proposer of each of these pairs
    moves to the receiver of the next. The parts that take weights and costs are the pairs.

    Parameters
    ----------
    proposers, receivers : mapping
        For each name, a list of names of the other side, the best first. The lists may be incomplete, and the
        sides unequal. A pair counts only if each lists the other.
    capacities : mapping, optional
        For some receivers, such as hospitals, how many proposers they can take. All others take 1.

    Raises
    ------
    DistLatticeError
        If a list has a name twice, a name that has no list of its own, or a tie, or if a capacity is
        negative. The ``witness`` has the names at fault.

    Examples
    --------
    >>> L = StableMatchingLattice({"a": ["X", "Y"], "b": ["Y", "X"]}, {"X": ["b", "a"], "Y": ["a", "b"]})
    >>> list(L)
    [<StableMatching ('a', 'X'), ('b', 'Y')>, <StableMatching ('a', 'Y'), ('b', 'X')>]
    """

    def __init__(
        self,
        proposers: Mapping[Any, Iterable[Any]],
        receivers: Mapping[Any, Iterable[Any]],
        capacities: Mapping[Any, int] | None = None,
    ) -> None:
        self._engine = self._origin = StableEngine(
            market_of(proposers, receivers, capacities), StableMatchingLattice
        )

    @property
    def pairs(self) -> tuple[Pair, ...]:
        """All pairs that some stable matching has, proposer by proposer. A sublattice keeps them all."""
        return tuple(self._engine.parts.names())

    def from_pairs(self, pairs: Iterable[Pair]) -> StableMatching:
        """Find the stable matching that has just these pairs.

        Parameters
        ----------
        pairs : iterable of pairs, or mapping
            Each pair is ``(proposer, receiver)``. A mapping takes proposers to their receivers.

        Returns
        -------
        element
            The element with these ``pairs``.

        Raises
        ------
        InfeasibleError
            If there is none. If the pairs are a matching that is not stable, the ``witness`` is a blocking
            pair.
        """
        return self._engine.unpack(self._engine.pack(pairs))

    def egalitarian(self) -> StableMatching:
        """Find the stable matching with the least sum of ranks.

        Returns
        -------
        element
            The least element that minimizes the sum, over its pairs, of the places at which the two list each
            other. A place counts from 1, in the list as it was given.
        """
        return self.minimize(self._origin.ranks.sum(1))

    def minimum_regret(self) -> StableMatching:
        """Find the stable matching in which the worst rank of a partner, on either side, is the least.

        Returns
        -------
        element
            The least such element. Ranks count as for ``egalitarian``, and those without a partner have none.
        """
        regrets, engine = self._origin.ranks.max(1), self._engine

        def is_enough(most: int) -> bool:
            present = engine.parts.present(engine.word(self.minimize(regrets > most)))
            return not present[regrets > most].any()

        candidates = np.union1d(regrets, [0]).tolist()
        return self.minimize(regrets > candidates[bisect_left(candidates, True, key=is_enough)])

    def _arguments(self) -> tuple[Any, ...]:
        return self._origin.arguments()
