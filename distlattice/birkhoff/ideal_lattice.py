"""The ideals of any order, as words of zeros and ones."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from ..core.engine import Engine
from ..core.lattice import DistributiveLattice
from ..core.packed.bands import SET_BYTES, SetBands, runs
from ..core.system import System
from ..core.weighting.parts import NOT_A_MASK, Named, is_mask
from ..support.errors import InfeasibleError, brief
from ..support.jit import Array
from .dags import Relation


class Nodes(Named):
    kind, listed_in, owner = "node", "L.sites", "the order"

    def __init__(self, nodes: Iterable[Any], is_ordered: bool) -> None:
        super().__init__(nodes)
        self.is_ordered = is_ordered

    def ends(self) -> tuple[Array, Array, Array]:
        return np.arange(self.count), np.full(self.count, self.count), np.zeros(self.count, np.bool_)


class IdealEngine(Engine[frozenset[Any]]):
    """The engine of an order's ideals. Each node is a site, whose letter is 1 if the ideal has the node."""

    unit_slack = True
    takes_order = True
    sites: tuple[Any, ...] = ()  # the nodes

    def __init__(self, relation: Relation, order: Iterable[Any] | None) -> None:
        self.is_ordered = order is not None
        if order is not None:
            relation = relation.in_order(order)
        relation.check_acyclic()
        self.sites = tuple(relation.nodes.tolist())
        super().__init__(System.of_order(len(self.sites), relation.lower, relation.upper))

    @cached_property
    def parts(self) -> Nodes:
        return Nodes(self.sites, self.is_ordered)

    @cached_property
    def position(self) -> dict[Any, int]:
        return self.parts.position  # the sites are the parts, so one dict serves both

    def element_bytes(self, letters: int) -> int:
        return SET_BYTES * letters + 220

    def members(self, x: frozenset[Any]) -> list[Any]:
        return [site for site in self.sites if site in x]

    @cached_property
    def bands(self) -> SetBands[Any]:
        """The remembered sets for the slices of a packed word. Their union is its ideal."""
        slices = runs(size := len(self.sites), size // 2)
        nodes = [self.sites[run] for run in slices]
        set_bytes = SET_BYTES * len(nodes[-1])
        return SetBands(slices, lambda i, piece: frozenset(compress(nodes[i], piece)), set_bytes)

    @cached_property
    def singles(self) -> list[tuple[Any, frozenset[Any]]]:
        """Each node, with the set of it alone."""
        return [(node, frozenset((node,))) for node in self.sites]

    def unpack(self, word: bytes) -> frozenset[Any]:
        return self.bands.union(word)

    def pack(self, x: Any) -> bytes:
        if type(x) is not frozenset and (isinstance(x, str | bytes) or not isinstance(x, Collection)):
            raise InfeasibleError(f"an ideal is a set of nodes, not {brief(x)}")
        if type(x) is not frozenset and is_mask(x, self.sites):
            raise InfeasibleError(f"an ideal is a set of nodes, {NOT_A_MASK}")
        letters, position = bytearray(len(self.sites)), self.position
        for node in x:
            try:
                letters[position[node]] = 1
            except (KeyError, TypeError):
                raise InfeasibleError(f"this is no ideal: {brief(node)} is not a node of the order") from None
        word = bytes(letters)
        return word if self.steps.obeys(word) else self.inside(self.closed(word))

    def closed(self, word: bytes) -> bytes:
        """Return a packed word if its set is an ideal. Else raise an error that names a node it lacks."""
        letters, (u, v, _) = self.steps.letters(word), self.system.constraints()
        if len(broken := np.flatnonzero(letters[v] > letters[u])):
            upper, lower = brief(self.sites[v[broken[0]]]), brief(self.sites[u[broken[0]]])
            raise InfeasibleError(f"this is no ideal: it has {upper} but lacks {lower}, which lies under it")
        return word

    def covers(self, word: bytes, movable: bytes, step: int) -> dict[Any, frozenset[Any]]:
        found, ideal = {}, self.bands.union(word)
        for node, alone in compress(self.singles, movable):
            found[node] = ideal | alone if step > 0 else ideal - alone
        return found

    def dag(self) -> "nx.DiGraph":
        dag, (u, v, _) = nx.DiGraph(), self.system.constraints()
        dag.add_nodes_from((site, {}) for site in self.sites)
        dag.add_edges_from((self.sites[a], self.sites[b]) for a, b in zip(u.tolist(), v.tolist()))
        return dag


class IdealLattice(DistributiveLattice[frozenset[Any]]):
    """The order ideals (downsets) of a finite order, ordered by inclusion. Each is a frozenset of nodes.

    Parameters
    ----------
    dag : networkx.DiGraph, mapping or iterable of pairs
        A directed acyclic graph whose edges point from lower to upper. Transitive edges do no harm. As in
        networkx, it may be a mapping from each node to some nodes over it, or the pairs ``(lower, upper)``.
        A large order is quickest as an array of integers, with a pair in each row. The pair ``(x, x)`` only
        names a node.
    order : iterable of nodes, optional
        All nodes, in the order wanted for the letters of a word and for arrays. By default it is the graph's
        own, which for pairs is that of first appearance.

    Raises
    ------
    DistLatticeError
        If the graph is undirected or has a cycle.

    Examples
    --------
    >>> [sorted(ideal) for ideal in IdealLattice({"a": ["c"], "b": ["c"]})]
    [[], ['b'], ['a'], ['a', 'b'], ['a', 'b', 'c']]
    """

    _engine: IdealEngine

    def __init__(self, dag: Any, order: Iterable[Any] | None = None) -> None:
        self._engine = IdealEngine(Relation.of(dag), order)

    def _dag(self) -> "nx.DiGraph":
        return self._engine.dag()

    def _arguments(self) -> tuple[Any, ...]:
        return self._dag(), self.sites if self._engine.is_ordered else None


def ideals(dag: Any) -> Iterator[frozenset[Any]]:
    """List the order ideals (downsets) of a finite order.

    Parameters
    ----------
    dag : networkx.DiGraph, mapping or iterable of pairs
        A directed acyclic graph whose edges point from lower to upper. Transitive edges do no harm. As in
        networkx, it may be a mapping from each node to some nodes over it, or the pairs ``(lower, upper)``.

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
