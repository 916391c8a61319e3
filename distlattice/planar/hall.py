"""Find a perfect matching, or a proof by Hall's theorem that there is none.

Each phase of the search is one compiled call, so Ctrl-C can stop the search between two phases.
"""

from typing import NamedTuple

import numpy as np

from ..support.arrays import int32
from ..support.jit import Array, kernel, linear
from .graph import Bipartite


class Forest(NamedTuple):
    """Alternating trees: the nodes in the order reached, the root of each, and the node that reached it."""

    queue: Array
    root: Array
    parent: Array


def maximum_matching(graph: Bipartite) -> Array:
    """Return a largest matching, as the mate of each node, or -1 for a node that is not matched."""
    mate, forest = np.full(graph.size, -1, np.int32), Forest(*np.empty((3, graph.size), np.int32))
    _greedy(graph, mate)
    fewer = graph.black == (2 * np.count_nonzero(graph.black) < graph.size)
    while _augment(graph, mate, int32(np.flatnonzero((mate < 0) & fewer)), forest)[0]:
        pass
    return mate


def hall_witness(graph: Bipartite, mate: Array) -> Array:
    """Return nodes of one colour that have one neighbour fewer than their number.

    ``mate`` is a largest matching that is not perfect. The result is the nodes that alternating paths reach
    from an unmatched node of their colour. A few unmatched nodes are tried, and the smallest set is taken.
    """
    lonely, forest = np.flatnonzero(mate < 0), Forest(*np.empty((3, graph.size), np.int32))
    lonely = lonely[np.argsort(graph.degrees()[lonely], kind="stable")]
    roots = [root for colour in (False, True) for root in lonely[graph.black[lonely] == colour][:3]]
    reached = (forest.queue[: _augment(graph, mate, int32(np.array([root])), forest)[1]] for root in roots)
    return np.asarray(min(map(np.sort, reached), key=len))


@kernel(linear)
def _greedy(graph: Bipartite, mate: Array) -> None:
    neighbour, start, _ = graph
    for node in range(len(mate)):
        for slot in range(start[node], start[node + 1]):
            other = neighbour[slot]
            if other > node and mate[node] < 0 and mate[other] < 0:
                mate[node], mate[other] = other, node


@kernel(linear)
def _augment(graph: Bipartite, mate: Array, roots: Array, forest: Forest) -> tuple[int, int]:
    """Enlarge the matching along augmenting paths from the unmatched nodes ``roots``.

    Alternating trees grow from all roots at once, breadth first. Each tree stops at the first unmatched node
    that it reaches. Return how many roots were matched, and how many nodes of their colour were reached.
    """
    (neighbour, start, _), (queue, root, parent) = graph, forest
    parent[:] = -1
    queue[: len(roots)] = roots
    for node in roots:
        root[node] = node
    matched, at, end = 0, 0, len(roots)
    while at < end:
        node = queue[at]
        at += 1
        for slot in range(start[node], start[node + 1]):
            other = neighbour[slot]
            if other < 0 or parent[other] >= 0 or mate[root[node]] >= 0:
                continue
            parent[other] = node
            if mate[other] >= 0:
                queue[end], root[mate[other]] = mate[other], root[node]
                end += 1
                continue
            matched += 1
            while other >= 0:
                before = mate[parent[other]]
                mate[other], mate[parent[other]] = parent[other], other
                other = before
    return matched, end
