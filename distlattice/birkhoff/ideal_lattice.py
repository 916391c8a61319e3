"""The ideals of any order, as words of zeros and ones."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from ..core.engine import Engine, site_order
from ..core.lattice import DistributiveLattice
from ..core.parts import Parts
from ..core.system import System
from ..support.errors import DistLatticeError, InfeasibleError, brief
from ..support.jit import Array
from .dags import topological_order

SET_BYTES = 64  # for a member of a set, on average: its table is a sixth to three fifths full


class Nodes(Parts):
    kind, listed_in = "node", "L.sites"
    how_to_forbid = "To forbid a node, take an interval whose top lacks it."

    def __init__(self, position: dict[Any, int]) -> None:
        self.position, self.count = position, len(position)

    def ends(self) -> tuple[Array, Array, Array]:
        return np.arange(self.count), np.full(self.count, self.count), np.zeros(self.count, np.bool_)

    def names(self) -> list[Any]:
        return list(self.position)

    def find(self, names: Any) -> Array:
        if isinstance(names, str | bytes) or not isinstance(names, Iterable):
            raise DistLatticeError(f"expected a collection of nodes, not {brief(names)}")
        nodes = list(names)
        for node in nodes:
            if not isinstance(node, Hashable) or node not in self.position:
                raise DistLatticeError(f"{brief(node)} is not a node of the order")
        return np.array([self.position[node] for node in nodes], np.intp)


class IdealEngine(Engine[frozenset[Any]]):
    """A letter is 1 if its node is in the ideal."""

    def __init__(self, dag: "nx.DiGraph", order: Iterable[Any] | None) -> None:
        topological_order(dag)
        nodes = tuple(dag)
        self._sites = nodes if order is None else tuple(nodes[v] for v in site_order(nodes, list(order)))
        edges = [(self.position[lower], self.position[upper]) for lower, upper in dag.edges()]
        u, v = np.array(edges, np.int32).reshape(-1, 2).T
        low = np.zeros(len(nodes), np.int32)
        super().__init__(System.build(low, low + 1, u, v, np.zeros_like(u)))

    @property
    def sites(self) -> tuple[Any, ...]:
        return self._sites

    @property
    def parts(self) -> Nodes:
        return Nodes(self.position)

    def element_bytes(self, letters: int) -> int:
        return SET_BYTES * letters + 220

    def members(self, x: frozenset[Any]) -> list[Any]:
        return [site for site in self._sites if site in x]

    def elements(self, words: Array) -> Iterator[frozenset[Any]]:
        sites = self._sites
        if not sites:
            return iter([frozenset()] * len(words))
        rows = np.ascontiguousarray(words, np.uint8).view(f"V{len(sites)}").ravel().tolist()
        return (frozenset(compress(sites, row)) for row in rows)

    def encode(self, x: Any) -> Array:
        if isinstance(x, str | bytes) or not isinstance(x, Collection):
            raise InfeasibleError(f"an ideal is a set of nodes, not {brief(x)}")
        word = np.zeros(len(self._sites), np.int32)
        for node in x:
            if not isinstance(node, Hashable) or node not in self.position:
                raise InfeasibleError(f"this is no ideal: {brief(node)} is not a node of the order")
            word[self.position[node]] = 1
        u, v, _ = self.system.constraints()
        for i in np.flatnonzero(word[v] > word[u])[:1]:
            upper, lower = brief(self._sites[v[i]]), brief(self._sites[u[i]])
            raise InfeasibleError(f"this is no ideal: it has {upper} but lacks {lower}, which lies under it")
        return word

    def dag(self) -> "nx.DiGraph":
        dag, (u, v, _) = nx.DiGraph(), self.system.constraints()
        dag.add_nodes_from((site, {}) for site in self._sites)
        dag.add_edges_from((self._sites[a], self._sites[b]) for a, b in zip(u.tolist(), v.tolist()))
        return dag


class IdealLattice(DistributiveLattice[frozenset[Any]]):
    """The order ideals (downsets) of a finite order, ordered by inclusion. Each is a frozenset of nodes.

    Parameters
    ----------
    dag : networkx.DiGraph
        A directed acyclic graph whose edges point from lower to upper. Transitive edges do no harm.
    order : iterable of nodes, optional
        All nodes, in the order wanted for the letters of a word. By default it is the graph's own.

    Raises
    ------
    DistLatticeError
        If the graph is undirected or has a cycle.

    Examples
    --------
    >>> import networkx as nx
    >>> [sorted(ideal) for ideal in IdealLattice(nx.DiGraph([("a", "c"), ("b", "c")]))]
    [[], ['b'], ['a'], ['a', 'b'], ['a', 'b', 'c']]
    """

    _engine: IdealEngine

    def __init__(self, dag: "nx.DiGraph", order: Iterable[Any] | None = None) -> None:
        self._engine = IdealEngine(dag, order)

    def _dag(self) -> "nx.DiGraph":
        return self._engine.dag()

    def _arguments(self) -> tuple[Any, ...]:
        return (self._dag(),)


def ideals(dag: "nx.DiGraph") -> Iterator[frozenset[Any]]:
    """List the order ideals (downsets) of a finite order.

    Parameters
    ----------
    dag : networkx.DiGraph
        A directed acyclic graph whose edges point from lower to upper. Transitive edges do no harm.

    Returns
    -------
    iterator of frozenset
        The ideals, in the listing order of ``IdealLattice``.

    Raises
    ------
    DistLatticeError
        If the graph is undirected or has a cycle.
    """
    return iter(IdealLattice(dag))
