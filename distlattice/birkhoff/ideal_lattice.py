"""The ideals of any order, as words of zeros and ones."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from ..core.elements import numbering
from ..core.lattice import DistributiveLattice
from ..core.system import System
from ..support.errors import InfeasibleError, brief
from ..support.jit import Array
from .dags import topological_order


class IdealLattice(DistributiveLattice[frozenset[Any]]):
    """The down-closed sets of nodes of ``dag``, whose edges point from lower to upper.

    The sites are the nodes, in the graph's own order unless ``order`` lists them otherwise.

    >>> import networkx as nx
    >>> [sorted(ideal) for ideal in IdealLattice(nx.DiGraph([("a", "c"), ("b", "c")]))]
    [[], ['b'], ['a'], ['a', 'b'], ['a', 'b', 'c']]
    """

    def __init__(self, dag: "nx.DiGraph", order: Iterable[Any] | None = None) -> None:
        topological_order(dag)
        nodes = tuple(dag)
        self._sites = nodes if order is None else tuple(nodes[v] for v in numbering(nodes, list(order)))
        edges = [(self._position[lower], self._position[upper]) for lower, upper in dag.edges()]
        u, v = np.array(edges, np.int32).reshape(-1, 2).T
        low = np.zeros(len(nodes), np.int32)
        self._system = System.build(low, low + 1, u, v, np.zeros_like(u))

    @property
    def sites(self) -> tuple[Any, ...]:
        """The nodes, one for each letter of a word."""
        return self._sites

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._dag(),), self._ends()

    def _dag(self) -> "nx.DiGraph":
        dag, (u, v, _) = nx.DiGraph(), self._system.constraints()
        dag.add_nodes_from((site, {}) for site in self._sites)
        dag.add_edges_from((self._sites[a], self._sites[b]) for a, b in zip(u.tolist(), v.tolist()))
        return dag

    def _elements(self, words: Array) -> Iterator[frozenset[Any]]:
        sites = self._sites
        if not sites:
            return iter([frozenset()] * len(words))
        rows = np.ascontiguousarray(words, np.uint8).view(f"V{len(sites)}").ravel().tolist()
        return (frozenset(compress(sites, row)) for row in rows)

    def _encode(self, x: Any) -> Array:
        if isinstance(x, str | bytes) or not isinstance(x, Collection):
            raise InfeasibleError(f"an ideal is a set of nodes, not {brief(x)}")
        word = np.zeros(len(self._sites), np.int32)
        for node in x:
            if not isinstance(node, Hashable) or node not in self._position:
                raise InfeasibleError(f"this is no ideal: {brief(node)} is not a node of the order")
            word[self._position[node]] = 1
        u, v, _ = self._system.constraints()
        for i in np.flatnonzero(word[v] > word[u])[:1]:
            upper, lower = brief(self._sites[v[i]]), brief(self._sites[u[i]])
            raise InfeasibleError(f"this is no ideal: it has {upper} but lacks {lower}, which lies under it")
        return word


def ideals(dag: "nx.DiGraph") -> Iterator[frozenset[Any]]:
    """The ideals of any DAG, in the listing order of ``IdealLattice``."""
    return iter(IdealLattice(dag))
