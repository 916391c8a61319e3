"""``MinCutLattice``: all minimum cuts between two nodes of a graph."""

from collections.abc import Collection
from fractions import Fraction
from functools import cached_property
from typing import Any

import networkx as nx

from ..core.lattice import DistributiveLattice
from ..support.jit import Array
from .engine import CutEngine
from .network import Network
from .rounding import RoundingError
from .stored import MayBeStored, migrated


class MinCutLattice(MayBeStored, DistributiveLattice[frozenset[Any]]):
    """The minimum s-t cuts of a graph, as frozensets of the nodes on the side of s, ordered by inclusion.

    A site is a set of nodes that change sides only together, and the first of them names it. The parts that
    take weights and costs are the graph's nodes.

    Parameters
    ----------
    graph : networkx graph or ndarray
        It may be directed or undirected, and may have parallel edges. An array has a row ``(u, v, capacity)``
        for each directed edge, with whole numbers as nodes. It is the quickest form for a large network.
    s, t : node
        The source and the sink.
    capacity : str or None
        The attribute of the edges that has their capacities. An edge without it is infinite, as in networkx.
        With None every edge has the capacity 1. All arithmetic is exact. A float that rounds to a decimal of
        up to 12 digits counts as that decimal, so 0.1 + 0.2 ties with 0.3.

    Raises
    ------
    DistLatticeError
        If a capacity is negative, s is t, a path from s to t has infinite capacity, or the rounding of other
        floats would decide which cuts are minimum. The ``witness`` has that edge, node or path.

    Examples
    --------
    >>> import networkx as nx
    >>> L = MinCutLattice(nx.cycle_graph(4), 0, 2, capacity=None)
    >>> L.value, [sorted(cut) for cut in L]
    (2, [[0], [0, 3], [0, 1], [0, 1, 3]])
    """

    def __init__(self, graph: "nx.Graph | Array", s: Any, t: Any, capacity: Any = "capacity") -> None:
        self._network = Network(graph, s, t, capacity)
        try:
            self._engine = CutEngine(self._network)
        except RoundingError:
            if not self._may_be_stored:
                raise

    @cached_property
    def _engine(self) -> CutEngine:  # type: ignore[override]
        """Raise, at the first use, the refusal that the constructor has held back."""
        return CutEngine(self._network)

    @property
    def value(self) -> int | Fraction | float:
        """The capacity of each minimum cut. It is exact, unless some capacity is a float."""
        return self._engine.network.capacities.shown(self._engine.value)

    @property
    def edges(self) -> tuple[tuple[Any, ...], ...]:
        """The edges that some element has, in the graph's order, and in the form that ``cut_edges`` gives.

        Those that all elements have are ``L.cut_edges(L.bottom) & L.cut_edges(L.top)``.
        """
        return self._engine.edges()

    def cut_edges(self, x: Collection[Any]) -> frozenset[tuple[Any, ...]]:
        """Find the edges that leave the side of s.

        Parameters
        ----------
        x : element
            An element of this lattice.

        Returns
        -------
        frozenset
            Each edge is ``(u, v)`` with u in ``x``, also in an undirected graph. In a multigraph it is
            ``(u, v, key)``.
        """
        inside = self._engine.unpack(self._engine.pack(x))
        return frozenset(
            [arc for arc in self._engine.named_arcs if arc[0] in inside and arc[1] not in inside]
        )

    def _arguments(self) -> tuple[Any, ...]:
        return self._engine.network.arguments()

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "margins" not in state and not self._network.capacities.exact:  # format 3
            self._engine = migrated(self._network)
        super().__setstate__(state)
