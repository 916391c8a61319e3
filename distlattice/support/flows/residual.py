"""``Residual``: a network with the capacity that a flow has left on each arc."""

from typing import NamedTuple

import numpy as np

from ..arrays import Arcs, int32
from ..jit import Array, kernel, linear


class Residual(NamedTuple):
    """The arcs from ``v`` have the indices ``start[v]`` up to ``start[v + 1]``.

    If no arc has a limit, then ``left`` and ``twin`` are empty.
    """

    start: Array
    end: Array
    left: Array  # the capacity that is left on each arc
    twin: Array  # the arc that leads back

    @classmethod
    def unlimited(cls, start: Array, end: Array) -> "Residual":
        return cls(start, end, np.empty(0, np.int64), np.empty(0, np.int32))

    @classmethod
    def of_edges(cls, size: int, tail: Array, head: Array, kind: np.dtype) -> tuple["Residual", Array]:
        """Make two arcs without capacity for each edge. Also return each edge's arc from its tail."""
        start = np.zeros(size + 2, np.int32)
        end, twin = np.empty((2, 2 * len(tail)), np.int32)
        forward = np.empty(len(tail), np.int32)
        _lay_out(int32(tail), int32(head), start, end, twin, forward)
        return cls(start[:-1], end, np.zeros(len(end), kind), twin), forward

    def backwards(self) -> Arcs:
        """Give the arcs into each node. Their weights are their indices here."""
        if len(self.twin):
            return Arcs(self.start, self.end, self.twin)
        sources = Arcs(self.start, self.end, self.end).sources()
        return Arcs.build(len(self.start) - 1, self.end, sources, np.arange(len(sources), dtype=np.int32))

    def reached(self, roots: Array, is_open: Array) -> Array:
        """Mark the nodes that the open arcs lead to from some marked roots."""
        marked = roots.copy()
        _spread(self.start, self.end, is_open, marked, np.empty(len(roots), np.int32))
        return marked


@kernel(linear, lean=True)
def _lay_out(tail: Array, head: Array, start: Array, end: Array, twin: Array, forward: Array) -> None:
    """Sort the arcs by counting."""
    for edge in range(len(tail)):
        start[tail[edge] + 2] += 1
        start[head[edge] + 2] += 1
    for node in range(2, len(start)):
        start[node] += start[node - 1]
    for edge in range(len(tail)):
        there = start[tail[edge] + 1]
        start[tail[edge] + 1] += 1
        back = start[head[edge] + 1]
        start[head[edge] + 1] += 1
        end[there], end[back] = head[edge], tail[edge]
        twin[there], twin[back] = back, there
        forward[edge] = there


@kernel(linear, lean=True)
def _spread(start: Array, end: Array, is_open: Array, marked: Array, queue: Array) -> None:
    length = 0
    for node in range(len(marked)):
        if marked[node]:
            queue[length] = node
            length += 1
    at = 0
    while at < length:
        for arc in range(start[queue[at]], start[queue[at] + 1]):
            if is_open[arc] and not marked[end[arc]]:
                marked[end[arc]] = True
                queue[length] = end[arc]
                length += 1
        at += 1
