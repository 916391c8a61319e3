"""The generalized Thurston algorithm (Desreux and Rémila, section 2), on any graph.

The paper takes a highest vertex, settles its neighbours as low as they may lie, and repeats. If every arc has
weight 0 or 1, only two heights are open at a time and the whole takes linear time. With larger weights the
open heights need a heap, and the algorithm is Dijkstra's.
"""

import heapq

import numpy as np

from ..support.arrays import Arcs, counting_sort, int32
from ..support.jit import Array, kernel, linear

UNSET = -(2**30)
VERTEX_BITS = 31  # of an entry of the heap. The bits above them hold minus the height.


def generalized_thurston(heights: Array, given: Array, arcs: Arcs, steep: bool = False) -> Array:
    """Raise ``heights`` as little as possible, until ``h[end] >= h[source] - weight`` along every arc.

    Only arcs from the vertices in ``given`` may be violated at the start. The array ``heights`` is changed in
    place, and returned. Pass ``steep`` if a weight may pass 1, or if the heights may lie very far apart.
    """
    if len(given) and steep:
        _descend_steeply(heights, int32(given), *arcs)
    elif len(given):
        depth = heights[given].max() - heights[given]
        highest_first = int32(given[counting_sort(depth, int(depth.max()) + 1)[1]])
        _descend(heights, highest_first, heights[highest_first], *arcs)
    return heights


def from_boundary(size: int, vertices: Array, floors: Array, arcs: Arcs) -> Array:
    """Return the least heights of ``size`` vertices that obey the arcs and have ``h[vertices] >= floors``.

    A vertex may be listed more than once. A vertex that no arc leads to from those gets the height ``UNSET``.
    """
    heights = np.full(size, UNSET, np.int32)
    np.maximum.at(heights, vertices, int32(floors))
    return generalized_thurston(heights, np.flatnonzero(heights > UNSET), arcs)


@kernel(linear)
def _descend(heights: Array, given: Array, floors: Array, start: Array, end: Array, weight: Array) -> None:
    """Take the vertices from the highest down, and raise the neighbours of each as far as its arcs demand."""
    now = np.empty(len(heights), np.int32)  # vertices at the height `top`
    later = np.empty(len(heights), np.int32)  # vertices at the height `top - 1`
    taken = waiting = top = 0
    while waiting or taken < len(given):
        top = top - 1 if waiting else floors[taken]
        now, later, open_, waiting = later, now, waiting, 0
        while open_ or (taken < len(given) and floors[taken] == top):
            if open_:
                open_ -= 1
                v = now[open_]
            else:
                v = given[taken]
                taken += 1
            if heights[v] != top:  # v was raised after it was queued, and was handled at that height
                continue
            for arc in range(start[v], start[v + 1]):
                u = end[arc]
                if heights[u] < top - weight[arc]:
                    heights[u] = top - weight[arc]
                    if weight[arc]:
                        later[waiting] = u
                        waiting += 1
                    else:
                        now[open_] = u
                        open_ += 1


@kernel(linear)
def _descend_steeply(heights: Array, given: Array, start: Array, end: Array, weight: Array) -> None:
    """Do the same as ``_descend`` for any weights that are not negative, with the open vertices in a heap."""
    heap = [-np.int64(heights[v]) << VERTEX_BITS | v for v in given]
    heapq.heapify(heap)
    while heap:
        entry = heapq.heappop(heap)
        top, v = -(entry >> VERTEX_BITS), entry & (1 << VERTEX_BITS) - 1
        if heights[v] == top:
            for arc in range(start[v], start[v + 1]):
                u, floor = end[arc], top - weight[arc]
                if heights[u] < floor:
                    heights[u] = floor
                    heapq.heappush(heap, -floor << VERTEX_BITS | u)
