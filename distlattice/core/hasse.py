"""A lattice's Hasse diagram as a networkx graph."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import covers, listing
from .system import System

if TYPE_CHECKING:
    import networkx as nx


def hasse_diagram(system: System, sites: Sequence[Any], count: int, max_memory: int) -> "nx.DiGraph":
    import networkx as nx

    graph, flipped, base = nx.DiGraph(), [], int(system.low.sum())
    for words in listing.batches(system):
        ranks = (words.sum(1, np.int64) - base).tolist()
        nodes = ({"word": tuple(word), "rank": rank} for word, rank in zip(words.tolist(), ranks))
        graph.add_nodes_from(enumerate(nodes, len(graph)))
        # In a word's sorted covers the last site comes first.
        flipped += (system.size - 1 - np.nonzero(system.flips(words)[0][::-1].T)[1]).tolist()
    lower, upper = covers.cover_edges(system, count, max_memory).T.tolist()
    graph.add_edges_from(zip(lower, upper, ({"site": sites[v]} for v in flipped)))
    return graph
