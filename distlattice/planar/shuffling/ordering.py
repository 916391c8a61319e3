"""The st-orderings of a 2-connected plane graph.

One runs from a node s to a node t opposite on the outer face, and gives every other node an earlier and a
later neighbour. Its drawing is small if the nodes that have been taken keep a smooth front. So it follows a
*potential* that rises evenly from s to t. On a lattice, the distances from s and t give one. An irregular
graph needs one that is nearly harmonic.
"""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.thurston import from_boundary
from ...support.arrays import Arcs
from ...support.jit import Array, kernel, linear
from ..embedding.rotation import Rotation

FEW_SWEEPS = 10


class Plane(NamedTuple):
    """A plane graph for a kernel. Each node has a run of slots, and each face a run of ``around``."""

    start: Array
    neighbour: Array
    face: Array  # beside each slot
    first: Array
    around: Array  # the nodes of the faces


class Attempt(NamedTuple):
    """A way to find an ordering."""

    eighths: int  # how far round the outer face s lies from a far end of the graph
    sweeps: int  # that smooth the potential
    holds_rim: bool  # whether the potential is held to an even rise along both sides of the outer face


def attempts(nodes: int) -> Iterator[Attempt]:
    """Yield the attempts for a graph of so many nodes, the cheap and likely ones first."""
    yield Attempt(0, 0, False)
    yield Attempt(0, FEW_SWEEPS, False)
    yield Attempt(1, math.isqrt(nodes) // 4, True)
    for eighths in 0, 3, 2, 1:
        yield Attempt(eighths, math.isqrt(nodes) // 2, True)


class Orderer:
    """Finds orderings of one graph, whose longest face is taken as the ``outer`` one."""

    def __init__(self, rotation: Rotation) -> None:
        self.outer = int(rotation.lengths.argmax())
        neighbour = rotation.source[rotation.darts ^ 1]
        around = rotation.source[rotation.walks]
        self.plane = Plane(rotation.start, neighbour, rotation.face[rotation.darts], rotation.first, around)
        self.arcs = Arcs(rotation.start, neighbour, np.ones(len(neighbour), np.int32))
        self.size = rotation.size
        rim = rotation.around(self.outer)
        self.rim = np.roll(rim, -self.distances(rim[0])[rim].argmax())

    def distances(self, node: int) -> Array:
        return -from_boundary(self.size, np.array([node], np.int64), np.array([0]), self.arcs)

    def ranks(self, attempt: Attempt) -> Array:
        """Return the place of each node in an ordering."""
        rim = np.roll(self.rim, -(attempt.eighths * len(self.rim) // 8))
        half = len(rim) // 2
        s, t = int(rim[0]), int(rim[half])
        from_s = self.distances(s)
        potential = from_s / (from_s + self.distances(t))
        is_held = np.zeros(self.size, np.bool_)
        is_held[[s, t]] = True
        if attempt.holds_rim:
            is_held[rim] = True
            potential[rim] = 1 - abs(np.arange(len(rim)) - half) / half
        for _ in range(attempt.sweeps):
            _relax(self.plane, is_held, 2 / (1 + 3 / attempt.sweeps), potential)
        return _order(self.plane, self.outer, s, t, potential.round(10))  # so that rounding breaks no tie


@kernel(linear, lean=True)
def _relax(plane: Plane, is_held: Array, factor: float, potential: Array) -> None:
    """Make one sweep of successive over-relaxation, which moves each node past the mean of its neighbours."""
    for node in range(len(potential)):
        if not is_held[node]:
            neighbours = plane.neighbour[plane.start[node] : plane.start[node + 1]]
            total = 0.0
            for other in neighbours:
                total += potential[other]
            potential[node] = (1 - factor) * potential[node] + factor / len(neighbours) * total


@kernel(linear)
def _order(plane: Plane, outer: int, s: int, t: int, potential: Array) -> Array:
    """Take the nodes one by one, and return the place of each.

    The outer face is *open*, and so is each face that touches a node already taken. A node cuts no other off
    from t if its open faces number just one more than its edges to taken nodes. Of the nodes that may so be
    taken, the next has the least potential, and at a tie the shortest longest path from s.
    """
    start, neighbour, faces, first, around = plane
    size = len(potential)
    rank = np.full(size, size - 1, np.int32)
    level = np.zeros(size, np.int64)  # the length of that path
    surplus = np.zeros(size, np.int32)  # of open faces over edges to taken nodes
    is_open = np.zeros(len(first) - 1, np.bool_)
    is_open[outer] = True
    for at in range(first[outer], first[outer + 1]):
        surplus[around[at]] = 1
    waiting = [(0.0, 0, s)]
    taken = 0
    while waiting:
        node = heapq.heappop(waiting)[2]
        if rank[node] < taken or surplus[node] != 1:
            continue
        rank[node] = taken
        taken += 1
        for slot in range(start[node], start[node + 1]):
            face = faces[slot]
            if not is_open[face]:
                is_open[face] = True
                for at in range(first[face], first[face + 1]):
                    surplus[around[at]] += 1
        for slot in range(start[node], start[node + 1]):
            other = neighbour[slot]
            if rank[other] >= taken and other != t:
                surplus[other] -= 1
                level[other] = max(level[other], level[node] + 1)
                if surplus[other] == 1:
                    heapq.heappush(waiting, (potential[other], level[other], int(np.int64(other))))
    return rank
