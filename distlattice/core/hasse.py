"""A lattice's Hasse diagram, as an array of edges and as a networkx graph."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from ..support.collector import uncollected
from ..support.errors import LimitError, over_limit
from ..support.jit import Array
from ..support.limits import MAX_MEMORY
from ..support.progress import track
from ..support.work import QUICK, Budget, Cost
from .engine import Engine
from .listing import batches as listing
from .listing import flips

if TYPE_CHECKING:
    import networkx as nx

NODE_BYTES, EDGE_BYTES = 900, 380  # of a node and of an edge in networkx, with their attributes
TALL = 5000  # letters in a word, past which memory is checked before the elements are counted
MANY = 2**22  # letters in all words, past which the covers are estimated before they are counted


def count_nodes(engine: Engine[Any], max_nodes: int, what: str, budget: Budget, node: int = 0) -> int:
    """Return the number of elements, or raise ``LimitError`` if there are more than ``max_nodes``.

    ``what`` names the graph that the caller will build. Each of its nodes takes a word and ``node`` more
    bytes. Long words are slow to count, so their memory is checked first, with a lower bound on the count.
    """
    if engine.system.size > TALL and (least := engine.at_least()) <= max_nodes:
        memory = (8 * engine.system.size + node) * least
        budget.check(Cost(f"{what}, of {least:,} elements or more,", memory, 0, engine.how_to_narrow, True))
    return count_within(engine, max_nodes, what)


def count_within(engine: Engine[Any], max_nodes: int, what: str) -> int:
    """Count the elements, or raise an error at once if they are more than ``max_nodes``."""
    if engine.exceeds(max_nodes):
        raise over_limit(
            f"{what} has {engine.count_text()} elements", max_nodes, "max_nodes", engine.how_to_narrow
        )
    return engine.count(Budget(MAX_MEMORY))


def counted_covers(engine: Engine[Any], what: str, node_bytes: int, edge_bytes: int, budget: Budget) -> int:
    """Return the number of covers, or raise ``LimitError`` if the Hasse diagram would not fit the budget.

    The caller needs ``node_bytes`` for each element and ``edge_bytes`` for each cover, to build what ``what``
    names. An exact count visits every word, so a large lattice is first checked by lower bounds.
    """

    def cost(nodes: int, edges: int, least: bool = False) -> Cost:
        memory = node_bytes * nodes + edge_bytes * edges
        return Cost(f"{what} of {engine.count_text()} elements", memory, 0, engine.how_to_narrow, least)

    if engine.exceeds((budget.memory + edge_bytes) // (node_bytes + edge_bytes)) and not engine.quick_count():
        raise budget.refusal(cost(engine.at_least(), engine.at_least() - 1, least=True))
    count, system = engine.count(Budget(MAX_MEMORY)), engine.system
    if count * len(system.free) > MANY:
        least = count - 1
        if count.bit_length() * count * edge_bytes + count * node_bytes > budget.memory:
            with suppress(LimitError):
                least = max(least, _least_covers(engine, count))
        budget.check(cost(count, least, least=True))
    total = flips.count_covers(system, count)
    budget.check(cost(count, total))
    return total


def _least_covers(engine: Engine[Any], count: int) -> int:
    """Estimate the number of covers from below, by the flips of 1,024 random words of the ``count``."""
    shares = np.random.default_rng(0).random(1024)
    places = [count * int(2**53 * share) >> 53 for share in shares]
    up, down = engine.system.flips(engine.places.diagram(QUICK).words(places))
    degrees = up.sum(0) + down.sum(0)
    return count * int(degrees.sum() - 5 * 32 * degrees.std()) // 2048  # 5 sigma under


def cover_edges(engine: Engine[Any], budget: Budget) -> Array:
    covers = counted_covers(engine, "the array of covers", 0, 8, budget)
    return flips.cover_edges(engine.system, engine.count(budget), covers)


@uncollected()
def hasse_diagram(engine: Engine[Any], budget: Budget, node: int = 0, edge: int = EDGE_BYTES) -> "nx.DiGraph":
    """Build the Hasse diagram as a networkx graph, whose nodes are the places in the listing.

    The check of memory includes the caller's needs: ``node`` extra bytes for each node, and ``edge`` bytes in
    all for each edge.
    """
    import networkx as nx

    system, graph = engine.system, nx.DiGraph()
    node += NODE_BYTES + 8 * system.size + 32 * int((system.high > 256).sum())  # Python shares ints up to 256
    total, sites = counted_covers(engine, "the Hasse diagram", node, edge, budget), engine.sites
    base = int(system.low.sum())
    for words in track(listing.batches(system, 2**16 // (system.size + 1) + 1), "nodes", engine.total, len):
        ranks = (words.sum(1, np.int64) - base).tolist()
        nodes = ({"word": tuple(word), "rank": rank} for word, rank in zip(words.tolist(), ranks))
        graph.add_nodes_from(enumerate(nodes, len(graph)))
    edges = flips.cover_edges(system, engine.count(budget), total, with_sites=True)
    numbers = list(graph)
    for at in track(range(0, total, 2**12), "edges", total, lambda _: 2**12):
        part = edges[at : at + 2**12].tolist()
        graph.add_edges_from((numbers[lower], numbers[upper], {"site": sites[v]}) for lower, upper, v in part)
    return graph
