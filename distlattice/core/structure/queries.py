"""The queries about a lattice's structure. Each imports its method when it is first asked."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Self, TypeVar

from ...support.errors import whole
from ...support.limits import MAX_CHAIN_SWEEPS, MAX_MEMORY, MAX_SECONDS, MAX_STEPS, Size, amount
from ...support.seeds import Seed, entropy
from ...support.work import Budget, Cost
from ..elements import ElementQueries

if TYPE_CHECKING:
    from .irreducibles import Order

E = TypeVar("E")
Key = tuple[Any, int]


class StructureQueries(ElementQueries[E]):
    """The part of ``DistributiveLattice`` that looks at the order of irreducibles."""

    def factors(self, *, max_memory: Size = MAX_MEMORY) -> list[Self]:
        """Split the lattice into a direct product of lattices that split no further.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        list of DistributiveLattice
            Intervals from ``bottom``, in the order of their first sites. Each element is the join of one
            element of each, in exactly one way. A lattice of one element has no factor.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.

        Examples
        --------
        >>> import distlattice as dl
        >>> L = dl.TilingLattice(dl.rectangle(2, 6) - [(0, 2), (1, 2)])
        >>> [factor.count() for factor in L.factors()]
        [2, 3]
        """
        system, groups, factors = self._system, self._system.groups(), []
        needed = len(groups) * (4 * system.size + 1500)
        Budget.of(max_memory).check(Cost(f"a list of {len(groups):,} factors", needed))
        for group in groups:
            high = system.low.copy()
            high[group] = system.high[group]
            factors.append(self._with(self._engine.between(system.low, high)))
        return factors

    def dimension(self) -> int:
        """Find the order dimension, which is the size of the largest antichain of irreducibles.

        Returns
        -------
        int
            The most lower covers that an element has. It is 0 for a lattice of one element.

        Examples
        --------
        >>> import distlattice as dl
        >>> dl.TilingLattice(dl.hexagon(3, 3, 3)).dimension()
        7
        """
        from . import antichains

        return antichains.width(self._system)

    def count_by_covers(self, *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS) -> list[int]:
        """Count the elements by their number of lower covers, and so the antichains of irreducibles by size.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.
        max_seconds : int or float
            The longest that the work may be predicted to take.

        Returns
        -------
        list of int
            The entry k is the number of elements with k lower covers. As many have k upper covers.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory`` or ``max_seconds``.

        Examples
        --------
        >>> import distlattice as dl
        >>> dl.TilingLattice(dl.hexagon(2, 2, 2)).count_by_covers()
        [1, 8, 9, 2]
        """
        from . import antichains

        budget = Budget.of(max_memory, max_seconds)
        return antichains.by_size(self._system, self._engine.quick_count(), budget)

    def count_multichains(self, k: int, *, max_steps: Size = MAX_STEPS, max_memory: Size = MAX_MEMORY) -> int:
        """Count the multichains ``x1 <= x2 <= ... <= xk``.

        Parameters
        ----------
        k : int
            The number of elements in a chain, which may repeat. With 2, this counts the intervals.
        max_steps : int
            The most additions that the work on one factor may be predicted to take.
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        int
            The zeta polynomial of the lattice at k + 1, which is the order polynomial of its irreducibles.

        Raises
        ------
        DistLatticeError
            If ``k`` is negative.
        LimitError
            If the work needs more than ``max_steps`` or ``max_memory``.

        Examples
        --------
        >>> import distlattice as dl
        >>> [dl.TilingLattice(dl.rectangle(2, 3)).count_multichains(k) for k in range(5)]
        [1, 3, 6, 10, 15]
        """
        from . import multichains

        k, budget = whole(k, "the length of a multichain", 0), Budget.of(max_memory)
        if k < 2:
            return self._engine.count(budget) if k else 1
        return multichains.count_multichains(self._system, k, amount(max_steps, "max_steps"), budget)

    def count_maximal_chains(self, *, max_memory: Size = MAX_MEMORY) -> int:
        """Count the maximal chains, which are the linear extensions of the order of irreducibles.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        int
            The number of shortest flip paths from the bottom to the top.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.
        """
        from . import chains

        return chains.count_maximal_chains(self._system, Budget.of(max_memory))

    def maximal_chains(self, *, max_memory: Size = MAX_MEMORY) -> Iterator[tuple[Key, ...]]:
        """List the maximal chains lazily, as the linear extensions of the order of irreducibles.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        iterator of tuple
            Each has the keys ``(site, k)`` of all irreducibles, in the order in which the chain gains them.
            So its sites are the flips from the bottom to the top.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.

        Examples
        --------
        >>> import distlattice as dl, networkx as nx
        >>> L = dl.IdealLattice(nx.DiGraph(["ac", "bc"]))
        >>> [[node for node, _ in chain] for chain in L.maximal_chains()]
        [['a', 'b', 'c'], ['b', 'a', 'c']]
        """
        from . import extensions

        order = self._order(max_memory)
        return extensions.listed(order, self._keys(order))

    def sample_maximal_chain(
        self,
        seed: Seed = None,
        *,
        rng: Seed = None,
        max_sweeps: Size = MAX_CHAIN_SWEEPS,
        max_memory: Size = MAX_MEMORY,
    ) -> tuple[Key, ...]:
        """Draw an exactly uniform maximal chain, which is a random linear extension of the irreducibles.

        Parameters
        ----------
        seed : int or numpy.random.Generator, optional
            Makes the result repeatable within one version. A Generator moves on, so each call gives new
            samples. By default the coins come from the operating system.
        rng : int or numpy.random.Generator, optional
            Another name for ``seed``.
        max_sweeps : int
            The most sweeps that the coupling may be expected to take. Once begun, it runs to its end. A sweep
            of a large order counts once for each 4,096 irreducibles and covers.
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        tuple
            One of the chains that ``maximal_chains`` lists.

        Raises
        ------
        LimitError
            If the work needs more than ``max_sweeps`` or ``max_memory``.
        """
        from . import extensions

        coins = entropy(seed, rng)
        max_sweeps = amount(max_sweeps, "max_sweeps", 1)
        order = self._order(max_memory)
        keys = self._keys(order)
        extension = extensions.sample(order, coins, max_sweeps, Budget.of(max_memory))
        return tuple(keys[i] for i in extension.tolist())

    def rowmotion_orbits(self, *, max_memory: Size = MAX_MEMORY) -> Iterator[list[E]]:
        """List the orbits of ``rowmotion`` lazily, holding one at a time.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that one orbit may take.

        Returns
        -------
        iterator of list
            Each orbit starts at its first element in the listing, and follows rowmotion from there. The
            orbits come in the order of their starts.

        Raises
        ------
        LimitError
            If the work needs more than ``max_memory``.

        Examples
        --------
        >>> import distlattice as dl
        >>> [len(orbit) for orbit in dl.TilingLattice(dl.hexagon(2, 2, 2)).rowmotion_orbits()]
        [5, 5, 5, 5]
        """
        from . import rowmotion

        system = self._system
        element_bytes = self._engine.element_bytes(int((system.low + system.high).sum()) // 2)
        element_bytes += 2 * system.size * system.dtype.itemsize  # its word, twice on the way
        orbits = rowmotion.orbits(system, self._engine.unit_slack, element_bytes, Budget.of(max_memory))
        return (list(self._engine.elements(words)) for words in orbits)

    def _order(self, max_memory: Size) -> "Order":
        from .irreducibles import sorted_order

        return sorted_order(self._system, Budget.of(max_memory))

    def _keys(self, order: "Order") -> list[Key]:
        return list(zip(map(self.sites.__getitem__, order.position.tolist()), order.letter.tolist()))
