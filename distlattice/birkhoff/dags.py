"""Checking that a user's graph stands for an order."""

from collections.abc import Iterable, Mapping, Set
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from ..core.engine import site_order
from ..support.adjacency import arcs_of
from ..support.arrays import int32, integer_table, numbered
from ..support.edge_views import is_undirected_view
from ..support.errors import DistLatticeError, brief
from ..support.jit import Array
from ..support.lengths import not_too_long
from ..support.nesting import check_depth, handling_names
from ..support.searches import levels, strong_components

LONE = ". Among pairs, the pair (x, x) names a node x that is in no other."


class Relation(NamedTuple):
    """The nodes of a directed graph, and the places among them of the two ends of each edge."""

    nodes: Array  # of any objects, or of integers
    lower: Array
    upper: Array

    @classmethod
    def of(cls, dag: Any) -> "Relation":
        """Number the nodes of a user's order, in any of its forms. Loops are left out."""
        if (table := integer_table(dag, 2)) is not None:
            names, ends = numbered(table)
            if (is_loop := ends[:, 0] == ends[:, 1]).any():
                ends = ends[~is_loop]
            return cls(names, int32(ends[:, 0]), int32(ends[:, 1]))
        graph = _directed(as_graph(dag))
        check_depth(graph)
        return cls(np.fromiter(graph, object), *arcs_of(graph))

    def check_acyclic(self) -> None:
        """Raise an error that shows a cycle, if there is one."""
        if (self.lower < self.upper).all() or (self.lower > self.upper).all():
            return
        if levels(len(self.nodes), self.lower, self.upper).min() < 0:
            raise self.cycle_error()

    def cycle_error(self) -> DistLatticeError:
        """Make the error that shows one of the cycles."""
        cycle = list(map(brief, self.nodes[self._cycle()].tolist()))
        shown = cycle if len(cycle) <= 20 else [*cycle[:19], f"{len(cycle) - 19:,} more"]
        return DistLatticeError(
            f"the graph has a cycle, so it is no order: {' -> '.join([*shown, cycle[0]])}. If the nodes of a "
            "cycle belong together, nx.condensation(graph) makes them one."
        )

    def in_order(self, order: Iterable[Any]) -> "Relation":
        """Return the same relation with its nodes in a user's order."""
        order = not_too_long(order, len(self.nodes), "sites in the order")
        places = self._places(
            np.arange(order.start, order.stop, order.step) if type(order) is range else order
        )
        new = np.empty(len(places), np.int32)
        new[places] = np.arange(len(places))
        return Relation(self.nodes[places], new.take(self.lower), new.take(self.upper))

    def _places(self, order: Iterable[Any]) -> Array:
        """Find the place of each node of an order. Two arrays of the same integers need only be sorted."""
        if not isinstance(order, np.ndarray):
            return site_order(self.nodes.tolist(), list(order), LONE)
        if order.ndim == 1 and order.dtype.kind in "iu" and self.nodes.dtype != object:
            by_name = np.argsort(self.nodes)
            if np.array_equal(self.nodes[by_name], np.sort(order)):
                return by_name[np.argsort(np.argsort(order))]
        return site_order(self.nodes.tolist(), order.tolist(), LONE)

    def _cycle(self) -> list[int]:
        """Find a cycle, by a walk that never leaves its strongly connected component."""
        component = strong_components(len(self.nodes), self.lower, self.upper)
        inner = component[self.lower] == component[self.upper]
        step = np.full(len(self.nodes), len(self.nodes))
        np.minimum.at(step, self.lower[inner], self.upper[inner])
        node, path = int(self.lower[inner].min()), dict[int, int]()
        while node not in path:
            path[node] = len(path)
            node = int(step[node])
        return list(path)[path[node] :]


@handling_names()
def as_graph(dag: Any) -> Any:
    """Make a ``simple`` graph of a graph, of a dict of upper neighbours, or of pairs (lower, upper)."""
    if isinstance(dag, nx.Graph):
        return simple(dag)
    if is_undirected_view(dag):
        raise DistLatticeError(
            "these are the edges of an undirected graph, so they point as its nodes happened to be added: "
            "give the edges of a DiGraph, or map(sorted, G.edges()) if the lesser node of each is the lower"
        )
    if isinstance(dag, str | bytes) or not isinstance(dag, Iterable):
        raise DistLatticeError(f"expected a networkx DiGraph, a dict or pairs of nodes, not {brief(dag)}")
    graph = nx.DiGraph()
    if isinstance(dag, Mapping) and not isinstance(dag, Set):  # a graph's `edges` are both
        for lower, uppers in dag.items():
            if lower is None:
                raise DistLatticeError("None cannot be a node")
            graph.add_node(lower)
            if not _lists_nodes(lower, uppers):
                raise DistLatticeError(
                    f"the nodes over {brief(lower)} come in a list, not as {brief(uppers)}"
                )
        dag = ((lower, upper) for lower, uppers in dag.items() for upper in uppers)
    if isinstance(dag, np.ndarray) and dag.ndim == 2 and len(gaps := np.flatnonzero((dag != dag).any(1))):
        raise DistLatticeError(f"row {gaps[0]:,} of the array lacks a node: {brief(dag[gaps[0]].tolist())}")
    for pair in dag.tolist() if isinstance(dag, np.ndarray) else dag:
        try:
            graph.add_edges_from([() if isinstance(pair, str | bytes | Set | Mapping) else pair])
        except (TypeError, ValueError, nx.NetworkXError):
            raise DistLatticeError(f"an edge is a pair (lower, upper) of nodes, not {brief(pair)}") from None
    return simple(graph)


def simple(dag: Any) -> Any:
    """Give a directed graph without its loops and repeated edges, which say nothing of an order."""
    if not dag.is_directed() or not (dag.is_multigraph() or nx.number_of_selfloops(dag)):
        return dag
    graph = nx.DiGraph(dag)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def _lists_nodes(lower: Any, uppers: Any) -> bool:
    """Tell the nodes over one node from a single node such as (0, 1), and from a tree of nested dicts."""
    if isinstance(uppers, Mapping):
        attributes = (data.values() for data in uppers.values() if isinstance(data, Mapping))
        return not any(isinstance(value, Mapping) for value in chain.from_iterable(attributes))
    if isinstance(lower, tuple) and isinstance(uppers, tuple):
        return all(isinstance(upper, tuple) for upper in uppers)
    return isinstance(uppers, Iterable) and not isinstance(uppers, str | bytes)


def topological_order(dag: Any) -> list[Any]:
    """Return the nodes, lower ones first, or raise an error that says why a ``simple`` graph is no DAG."""
    if not isinstance(dag, nx.Graph):
        raise DistLatticeError(f"expected a networkx DiGraph, not {brief(dag)}")
    try:
        return list(chain.from_iterable(nx.topological_generations(_directed(dag))))
    except nx.NetworkXUnfeasible:
        raise Relation.of(dag).cycle_error() from None


def _directed(graph: Any) -> Any:
    if not graph.is_directed():
        raise DistLatticeError(
            "the graph is undirected, so it has no order: make it a directed graph (nx.DiGraph(edges), or "
            "`digraph` in DOT) whose edges point from lower to upper"
        )
    return graph
