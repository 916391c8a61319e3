"""From the adjacency of a networkx graph to arrays."""

from itertools import chain, count
from operator import itemgetter
from typing import Any

import numpy as np

from .jit import Array


def arcs_of(graph: Any) -> tuple[Array, Array]:
    """Give the places of the two ends of each arc among the graph's nodes, in the order of ``adjacency``.

    An undirected edge has an arc each way, and parallel edges share one.
    """
    place = dict(zip(graph, count())).__getitem__
    rows = [neighbours for _, neighbours in graph.adjacency()]
    tail = np.fromiter(map(place, map(itemgetter(0), graph.adjacency())), np.int32)
    head = np.fromiter(map(place, chain.from_iterable(rows)), np.int32)
    return tail.repeat(list(map(len, rows))), head
