"""Perfect matchings in a graph with odd cycles, by Edmonds's search (*Paths, trees, and flowers*, 1965).

An alternating tree grows from an unmatched node. A node is *even* if an alternating path of even length leads
to it, so that the matching could leave it bare in place of the root. An edge between two even nodes closes a
*blossom*, an odd cycle that the path can go round either way. All of its nodes become even, and count as one.

Each search is one compiled call, so Ctrl-C can stop the work between two searches.
networkx has the search only with weights and in plain Python, which is hundreds of times slower.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..support.arrays import Arcs
from ..support.jit import Array, kernel, linear, subroutine
from ..support.progress import track
from ..support.searches import strong_components
from .embedding.rotation import odd_cycles, search
from .rings import SMALL_RING, Ring, rings

UNSEEN, EVEN, ODD = 0, 1, 2
VALENCE = 4  # of carbon


class Tree(NamedTuple):
    state: Array
    parent: Array  # the node before this one, on a path that reaches it by an unmatched edge
    base: Array  # leads on to the base of the node's blossom
    queue: Array  # the even nodes
    mark: Array  # the last search for a common ancestor that passed the node


class Matcher:
    """A graph with a matching in ``mate``, which is perfect if ``stuck`` is empty.

    Otherwise ``stuck`` has nodes that prove, by Tutte's theorem, that no matching is perfect. They fall into
    pieces of odd size, and have one neighbour fewer than there are pieces.
    """

    def __init__(self, size: int, ends: Array) -> None:
        self.size, self.ends, self.stuck = size, ends, np.empty(0, np.intp)
        self.arcs = Arcs.build(size, ends.ravel(), ends[:, ::-1].ravel(), np.arange(ends.size) // 2)
        self.mate, self.tree = np.full(size, -1, np.int32), Tree(*np.empty((5, size), np.int32))
        _greedy(self.arcs, self.mate)
        for root in track(np.flatnonzero(self.mate < 0).tolist(), "matching"):
            if self.mate[root] < 0 and not _augment(self.arcs, self.mate, root, -1, self.tree):
                self.stuck = np.flatnonzero(self.tree.state == EVEN)
                break

    def used_edges(self) -> tuple[Array, list[int]]:
        """Find which edges lie in some perfect matching, unless those have an odd cycle.

        Return a boolean for each edge, and an odd cycle of used edges or an empty list. With a cycle, the
        work has stopped early, and some unused edges may still be marked as used.
        """
        used = np.ones(len(self.ends), np.bool_)

        @cache
        def partners(node: int) -> set[int]:
            arcs = slice(self.arcs.start[node], self.arcs.start[node + 1])
            used[self.arcs.weight[arcs]] = matched = self._partners(node)[self.arcs.end[arcs]]
            return set(self.arcs.end[arcs][matched].tolist())

        def is_used(cycle: Sequence[int]) -> bool:
            return all(v in partners(u) for u, v in pairwise([*cycle, cycle[0]]))

        while True:
            used[used] = self.may_alternate(self.ends[used])
            ends, cycle = self.ends[used], []
            for cycle in track(odd_cycles(ends, search(self.size, ends)), "odd rings"):
                if is_used(cycle):
                    return used, list(next(filter(is_used, self._small_odd_rings(ends)), cycle))
            if not cycle:
                return used, []

    def may_alternate(self, ends: Array) -> Array:
        """Say which of these edges lie on a closed alternating walk. They must include the matched ones.

        Each used edge does. In a bipartite graph no other does, since there such a walk is made of cycles.
        """
        u, v = ends.T
        piece = strong_components(self.size, np.append(u, v), self.mate[np.append(v, u)])
        return np.asarray(piece[u] == piece[self.mate[v]])

    def _small_odd_rings(self, ends: Array) -> Iterator[Ring]:
        """Yield the witnesses that a chemist expects. Nodes of high degree would make the search long."""
        few = (np.bincount(ends.ravel())[ends] <= VALENCE).all(1)
        return (ring for ring in rings(self.size, ends[few], SMALL_RING) if len(ring) % 2)

    def _partners(self, node: int) -> Array:
        """Say for each other node whether the graph less that node and ``node`` has a perfect matching."""
        mate = self.mate.copy()
        mate[root := mate.item(node)] = -1
        _augment(self.arcs, mate, root, node, self.tree)
        return np.asarray(self.tree.state == EVEN)


@kernel(linear)
def _greedy(arcs: Arcs, mate: Array) -> None:
    for node in range(len(mate)):
        for other in arcs.end[arcs.start[node] : arcs.start[node + 1]]:
            if mate[node] < 0 and mate[other] < 0:
                mate[node], mate[other] = other, node


@kernel(linear)
def _augment(arcs: Arcs, mate: Array, root: int, absent: int, tree: Tree) -> bool:
    """Grow the tree from ``root``, in the graph without the node ``absent``.

    If it reaches another unmatched node, enlarge the matching and return True.
    """
    state, parent, base, queue, mark = tree
    state[:] = UNSEEN
    state[root], base[root], mark[root], queue[0] = EVEN, root, 0, root
    at, end, blossoms = 0, 1, 0
    while at < end:
        node = queue[at]
        at += 1
        for other in arcs.end[arcs.start[node] : arcs.start[node + 1]]:
            if state[other] == EVEN and _base(node, base) != _base(other, base):
                blossoms += 1
                top = _common_ancestor(node, other, blossoms, mate, tree)
                end = _shrink(node, other, top, end, mate, tree)
                end = _shrink(other, node, top, end, mate, tree)
            elif state[other] == UNSEEN and other != absent:
                state[other], parent[other], base[other] = ODD, node, other
                beyond = mate[other]
                if beyond < 0:
                    _swap_path(other, mate, parent)
                    return True
                state[beyond], base[beyond], mark[beyond], queue[end] = EVEN, beyond, 0, beyond
                end += 1
    return False


@subroutine
def _base(node: int, base: Array) -> int:
    while base[node] != node:
        base[node] = base[base[node]]
        node = base[node]
    return node


@subroutine
def _common_ancestor(one: int, other: int, stamp: int, mate: Array, tree: Tree) -> int:
    """Climb from two even nodes in turns, and return the first base that both reach."""
    while True:
        if one >= 0:
            one = _base(one, tree.base)
            if tree.mark[one] == stamp:
                return one
            tree.mark[one] = stamp
            one = tree.parent[mate[one]] if mate[one] >= 0 else -1
        one, other = other, one


@subroutine
def _shrink(node: int, across: int, top: int, end: int, mate: Array, tree: Tree) -> int:
    """Put one side of a new blossom, from ``node`` up to ``top``, into it. Return the queue's new length."""
    state, parent, base, queue, _ = tree
    while _base(node, base) != top:
        parent[node], across = across, mate[node]
        if state[across] == ODD:
            state[across], queue[end] = EVEN, across
            end += 1
        if base[node] == node:  # the path leaves a blossom only at its base
            base[node] = base[across] = top
        node = parent[across]
    return end


@subroutine
def _swap_path(node: int, mate: Array, parent: Array) -> None:
    """Swap the matched and the unmatched edges on the path from an unmatched node back to the root."""
    while node >= 0:
        before = mate[parent[node]]
        mate[node], mate[parent[node]] = parent[node], node
        node = before
