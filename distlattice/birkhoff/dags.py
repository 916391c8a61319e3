"""Checking that a user's graph stands for an order."""

from collections.abc import Iterable, Mapping, Set
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from ..support.edge_views import is_undirected_view
from ..support.errors import DistLatticeError, brief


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
    """Return the nodes, lower ones first, or raise an error that says why ``dag`` is no DAG."""
    if not isinstance(dag, nx.Graph):
        raise DistLatticeError(f"expected a networkx DiGraph, not {brief(dag)}")
    if not dag.is_directed():
        raise DistLatticeError(
            "the graph is undirected, so it has no order: make it a directed graph (nx.DiGraph(edges), or "
            "`digraph` in DOT) whose edges point from lower to upper"
        )
    order: list[Any] = []
    try:
        for generation in nx.topological_generations(dag):
            order += generation
    except nx.NetworkXUnfeasible:
        cycle = [brief(node) for node in _cycle(dag, set(order))]
        shown = cycle if len(cycle) <= 20 else [*cycle[:19], f"{len(cycle) - 19:,} more"]
        raise DistLatticeError(
            f"the graph has a cycle, so it is no order: {' -> '.join([*shown, cycle[0]])}. If the nodes of a "
            "cycle belong together, nx.condensation(graph) makes them one."
        ) from None
    return order


def _cycle(dag: Any, done: set[Any]) -> list[Any]:
    """Return a cycle among the nodes that a topological sort has not ``done``.

    Each such node has a predecessor that is not done either, so a walk backwards must meet a node twice.
    """
    node, path = next(node for node in dag if node not in done), dict[Any, int]()
    while node not in path:
        path[node] = len(path)
        node = next(lower for lower in dag.pred[node] if lower not in done)
    return [node, *reversed(list(path)[path[node] + 1 :])]
