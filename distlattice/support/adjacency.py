"""From the adjacency of a networkx graph to arrays."""

from typing import Any

import numpy as np

from .jit import Array


def arcs_of(graph: Any) -> tuple[Array, Array]:
    """Give the places of the two ends of each arc among the graph's nodes, in the order of ``adjacency``.

    An undirected edge has an arc each way, and parallel edges share one.
    """
    place = {node: i for i, node in enumerate(graph)}
    rows = [neighbours for _, neighbours in graph.adjacency()]
    tail = np.array([place[node] for node, _ in graph.adjacency()], np.int32)
    head = np.array([place[node] for neighbours in rows for node in neighbours], np.int32)
    return tail.repeat(list(map(len, rows))), head
