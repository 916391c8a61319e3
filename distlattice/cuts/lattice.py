"""``MinCutLattice``: all minimum cuts between two nodes of a graph."""

from collections.abc import Collection
from fractions import Fraction
from typing import Any

import networkx as nx

from ..core.lattice import DistributiveLattice
from .engine import CutEngine
from .network import Network


class MinCutLattice(DistributiveLattice[frozenset[Any]]):
    """The minimum s-t cuts of a graph, as frozensets of the nodes on the side of s, ordered by inclusion.

    A site is a set of nodes that change sides only together, and the first of them names it. The parts that
    take weights and costs are the graph's nodes.

    Parameters
    ----------
    graph : networkx graph
        It may be directed or undirected, and may have parallel edges.
    s, t : node
        The source and the sink.
    capacity : str or None
        The attribute of the edges that has their capacities. An edge without it is infinite, as in networkx.
        With None every edge has the capacity 1. All arithmetic is exact, and a float counts as the binary
        fraction that it holds.

    Raises
    ------
    DistLatticeError
        If a capacity is negative, s is t, or a path from s to t has infinite capacity. The ``witness`` has
        that edge, node or path.

    Warns
    -----
    RuntimeWarning
        If the rounding of floats decides which cuts are minimum, as where 0.1 + 0.2 meets 0.3.

    Examples
    --------
    >>> import networkx as nx
    >>> L = MinCutLattice(nx.cycle_graph(4), 0, 2, capacity=None)
    >>> L.value, [sorted(cut) for cut in L]
    (2, [[0], [0, 3], [0, 1], [0, 1, 3]])
    """

    _engine: CutEngine

    def __init__(self, graph: "nx.Graph", s: Any, t: Any, capacity: Any = "capacity") -> None:
        self._engine = CutEngine(Network(graph, s, t, capacity))

    @property
    def value(self) -> int | Fraction | float:
        """The capacity of each minimum cut. It is exact, unless some capacity is a float."""
        return self._engine.network.number(self._engine.value)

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
        return frozenset([arc for arc in self._engine.full_arcs if arc[0] in inside and arc[1] not in inside])

    def _arguments(self) -> tuple[Any, ...]:
        return self._engine.network.arguments()
