"""A bipartite graph as arrays."""

from typing import NamedTuple

import numpy as np

from ..support.arrays import int32
from ..support.jit import Array


class Bipartite(NamedTuple):
    """A graph whose nodes are black or white, with the neighbours of all nodes in one array of *slots*.

    The node v has the slots from ``start[v]`` up to ``start[v + 1]``. Each slot holds a neighbour, or -1.
    """

    neighbour: Array
    start: Array
    black: Array

    @property
    def size(self) -> int:
        return len(self.black)

    @property
    def balanced(self) -> bool:
        return 2 * int(self.black.sum()) == self.size

    @property
    def widths(self) -> Array:
        """The number of slots of each node."""
        return self.start[1:] - self.start[:-1]

    def without(self, nodes: Array) -> tuple["Bipartite", Array]:
        """Return the graph without these nodes, and a boolean for each old slot: whether it is kept."""
        kept, widths = np.ones(self.size, np.bool_), self.widths
        kept[nodes] = False
        number, slots = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1), np.repeat(kept, widths)
        start = np.append(0, np.cumsum(widths[kept]))
        return Bipartite(int32(number[self.neighbour[slots]]), int32(start), self.black[kept]), slots

    def disjoint(self, slot_edges: Array, edges: Array) -> Array | None:
        """Return the slots of these distinct edges, or None if two meet or one is not in the graph."""
        slots = np.flatnonzero(np.isin(slot_edges, edges) & (self.neighbour >= 0))
        return slots if len(np.unique(self.neighbour[slots])) == 2 * len(edges) else None

    def rivals(self, slot_edges: Array, edges: Array) -> Array:
        """Return the other edges that share a node with one of these. Some may come twice."""
        is_real, is_own = self.neighbour >= 0, np.isin(slot_edges, edges)
        is_taken = np.zeros(self.size, np.bool_)
        is_taken[self.neighbour[is_real & is_own]] = True
        return np.asarray(slot_edges[is_real & is_taken[self.neighbour] & ~is_own])

    def degrees(self) -> Array:
        before = np.zeros(len(self.neighbour) + 1, np.int32)
        (self.neighbour >= 0).cumsum(out=before[1:])
        at_start = before.take(self.start)
        return at_start[1:] - at_start[:-1]
