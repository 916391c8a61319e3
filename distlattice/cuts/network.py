"""``Network``: a user's graph or array, checked, as arrays with an entry for each edge."""

import math
import re
from collections.abc import Sequence
from itertools import compress
from operator import indexOf
from typing import Any

import networkx as nx
import numpy as np

from ..support.adjacency import arcs_of
from ..support.arrays import are_whole, int32, integer_table, numbered
from ..support.errors import DistLatticeError, brief, some, witnessed
from ..support.jit import Array
from ..support.nesting import check_depth
from ..support.reals import integer, integers
from ..support.searches import Search, breadth_first
from .capacities import Capacities

SOURCE, OPEN, SINK = 1, 0, -1  # the sides of a node
KINDS = {
    (kind().is_directed(), kind().is_multigraph()): kind
    for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)
}


class Network:
    """The edges from ``tail`` to ``head``, which are places among the ``nodes``, and their ``capacities``.

    ``side`` marks the nodes that infinite capacities bind to the source or to the sink.
    """

    table: Array | None = None  # the user's array, if there is one
    keys: list[Any] | None = None  # of the edges of a multigraph

    def __init__(self, graph: Any, s: Any, t: Any, attribute: Any) -> None:
        self.given = s, t, attribute
        if isinstance(graph, nx.Graph):
            self.is_directed = graph.is_directed()
            stated = self._read_graph(graph, attribute)
        else:
            self.is_directed = True
            stated = self._read_table(graph, attribute)
        self.s, self.t = self._place("source", s), self._place("sink", t)
        if self.s == self.t:
            problem = f"{brief(s)} is the source and the sink, so no cut parts them"
            raise witnessed(DistLatticeError(problem), [s])
        self.capacities = Capacities(stated, lambda at: self.names(np.array([at]))[0])
        self.side = self._bound_sides(graph)

    def _read_graph(self, graph: "nx.Graph", attribute: Any) -> Array | list[Any]:
        """Take the nodes and the edges of a graph, and return the capacities as they are stated."""
        self.nodes = list(graph)
        check_depth(self.nodes)
        tail, head = arcs_of(graph)
        data = [entry for _, neighbours in graph.adjacency() for entry in neighbours.values()]
        if not self.is_directed:
            once = tail <= head
            tail, head, data = tail[once], head[once], list(compress(data, once.tobytes()))
        if graph.is_multigraph():
            times = list(map(len, data))
            tail, head = tail.repeat(times), head.repeat(times)
            self.keys = [key for parallel in data for key in parallel]
            check_depth(self.keys)
            data = [entry for parallel in data for entry in parallel.values()]
        self.tail, self.head = tail, head
        if attribute is None:
            return np.ones(len(data), np.int64)
        return [entry.get(attribute, math.inf) for entry in data]

    def _read_table(self, table: Any, attribute: Any) -> Array | list[Any]:
        """Do the same for an array with a row for each edge. Its nodes are sorted."""
        names, ends = numbered(_ends_of(table))
        order = np.argsort(names)
        place = int32(np.argsort(order))
        self.table, self.nodes = table.copy(), names[order].tolist()
        self.tail, self.head = place.take(ends[:, 0]), place.take(ends[:, 1])
        if attribute is None:
            return np.ones(len(table), np.int64)
        if table.shape[1] == 2:
            return np.full(len(table), math.inf)
        return list(table[:, 2]) if table.dtype == object else np.array(table[:, 2])

    def _place(self, role: str, node: Any) -> int:
        try:
            return indexOf(map({node}.__contains__, self.nodes), True)
        except (ValueError, TypeError):
            problem = f"the {role} {brief(node)} is not a node of the graph"
            raise witnessed(DistLatticeError(problem), [node]) from None

    def _bound_sides(self, graph: Any) -> Array:
        """Follow the infinite capacities from both ends. Raise an error if they join the two."""
        _, tail, head = self.arcs(np.flatnonzero(self.capacities.endless))
        size = len(self.nodes)
        forward = breadth_first(size, tail, head, np.array([self.s]))
        if forward.root[self.t] >= 0:
            raise self._no_finite_cut(graph, forward)
        backward = breadth_first(size, head, tail, np.array([self.t]))
        return np.select([forward.root >= 0, backward.root >= 0], [SOURCE, SINK], OPEN).astype(np.int8)

    def _no_finite_cut(self, graph: Any, search: Search) -> DistLatticeError:
        places, attribute = [self.t], self.given[-1]
        while places[-1] != self.s:
            places.append(search.parent[places[-1]])
        path = [self.nodes[place] for place in reversed(places)]
        problem = f"the path through {some(path, 12)} has infinite capacity, so no cut is finite"
        if self.table is None:
            problem += (
                f". An edge without the attribute {brief(attribute)} is infinite{_remedy(graph, attribute)}"
            )
        elif self.table.shape[1] == 2:
            problem += ". The array has no third column for the capacities: capacity=None gives each edge 1"
        return witnessed(DistLatticeError(problem), path)

    def arcs(self, edges: Array) -> tuple[Array, Array, Array]:
        """Give the edge, the tail and the head of each arc of some edges. An undirected edge has two arcs."""
        tail, head = self.tail[edges], self.head[edges]
        if self.is_directed:
            return edges, tail, head
        return edges.repeat(2), np.stack([tail, head], 1).ravel(), np.stack([head, tail], 1).ravel()

    def leaving(self, inside: Array) -> Array:
        """Find the edges out of the marked nodes."""
        if not self.is_directed:
            return self.differing(inside)
        return np.flatnonzero(inside.take(self.tail) > inside.take(self.head))

    def differing(self, group: Array) -> Array:
        """Find the edges between two groups of nodes."""
        return np.flatnonzero(group.take(self.tail) != group.take(self.head))

    def names(self, edges: Array, ends: tuple[Array, Array] | None = None) -> list[tuple[Any, ...]]:
        """Name some edges as the user does. ``ends`` may give them another direction than they have."""
        tail, head = ends or (self.tail[edges], self.head[edges])
        columns = [map(self.nodes.__getitem__, places.tolist()) for places in (tail, head)]
        if self.keys is not None:
            columns.append(map(self.keys.__getitem__, edges.tolist()))
        return list(zip(*columns))

    def arguments(self, capacities: Sequence[Any] | None = None) -> tuple[Any, ...]:
        """Give the arguments that make this network again, with a graph that has nothing but capacities."""
        if self.table is not None:
            return self.table, *self.given
        graph, attribute = KINDS[self.is_directed, self.keys is not None](), self.given[-1]
        stated = self.capacities.stated if capacities is None else capacities
        edges = zip(self.names(np.arange(len(self.tail))), stated)
        graph.add_nodes_from((node, {}) for node in self.nodes)
        graph.add_edges_from(
            (*edge, {} if attribute is None else {attribute: number}) for edge, number in edges
        )
        return graph, *self.given


def _ends_of(table: Any) -> Array:
    """Check a user's array of edges, and return its first two columns as integers."""
    if type(table) is not np.ndarray or table.dtype.kind not in "iufO" or table.shape[1:] not in [(2,), (3,)]:
        raise DistLatticeError(
            "expected a networkx graph, or a numpy array with a row (u, v, capacity) for each edge, "
            f"not {brief(table)}"
        )
    ends = table[:, :2]
    if ends.dtype == object:  # the capacities may be fractions
        names = [integer(name, "a node in an array", [name]) for name in ends.ravel()]
        if (ends := integers(names).reshape(-1, 2)).dtype == object:
            raise DistLatticeError("the nodes in an array must be below 2**62: give a networkx graph")
    if (whole := integer_table(ends, 2)) is not None:
        return whole
    row = int(are_whole(ends).all(1).argmin())
    edge = tuple(ends[row].tolist())
    problem = f"the nodes in an array are whole numbers that {ends.dtype} holds exactly"
    raise witnessed(DistLatticeError(f"{problem}, but row {row:,} has {brief(edge)}"), edge)


def _remedy(graph: Any, attribute: Any) -> str:
    """Name the attributes that may be meant. Suggest capacities of 1 only if the edges carry no number."""
    items = (item for *_, data in graph.edges(data=True) for item in data.items())
    held = dict.fromkeys(key for key, value in items if key != "id" and re.match("[0-9]", str(value)))
    if attribute in held:
        return ""
    return (
        f": capacity= can name another, and the edges have {some(held)}"
        if held
        else ": capacity=None gives each 1"
    )
