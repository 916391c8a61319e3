"""``Rotation``: a plane graph as the clockwise order of the edges around each node, and its faces.

The edge e joins the nodes ``ends[e]``. A *dart* is an edge with a direction: the dart 2e leaves the first end
of e, and the dart 2e + 1 leaves the second end.
"""

from collections.abc import Iterator

import numpy as np

from ...support.arrays import int32
from ...support.jit import Array, kernel, linear
from ...support.searches import Search, breadth_first
from .. import dual


def search(size: int, ends: Array, roots: Array | None = None) -> Search:
    """Search the graph breadth first, and return the forest.

    Each component is searched from the first of ``roots`` that it has, by default from its first node.
    """
    roots = np.arange(size) if roots is None else roots
    return breadth_first(size, ends.ravel(), ends[:, ::-1].ravel(), roots)


def sweep_order(size: int, ends: Array) -> Array:
    """Order the nodes breadth first from a far node of each component, which keeps a sweep narrow."""
    return search(size, ends, search(size, ends).order[::-1]).order


def odd_cycles(ends: Array, forest: Search) -> Iterator[list[int]]:
    """Yield the nodes along each odd cycle that one edge closes in the forest. A bipartite graph has none."""
    odd = forest.odd[ends]
    for edge in np.flatnonzero(odd[:, 0] == odd[:, 1]):  # its ends lie equally deep
        left, right = [ends.item(edge, 0)], [ends.item(edge, 1)]
        while left[-1] != right[-1]:
            left.append(forest.parent.item(left[-1]))
            right.append(forest.parent.item(right[-1]))
        yield left[::-1] + right[:-1]


class Rotation:
    """The order of the darts around each node, and the faces that follow from that order.

    ``darts`` lists all darts, node by node, and clockwise at each node. The faces are numbered in the order
    of their first darts in that list. Each component has faces of its own, as if it were alone in the plane.
    """

    def __init__(self, size: int, ends: Array, darts: Array) -> None:
        self.size, self.ends, self.darts = size, int32(ends), int32(darts)
        self.source = self.ends.ravel()
        self.start = int32(np.append(0, np.bincount(self.source, minlength=size).cumsum()))
        following, busy = np.arange(1, len(darts) + 1), self.start[1:] > self.start[:-1]
        following[self.start[1:][busy] - 1] = self.start[:-1][busy]
        turn = np.empty_like(self.darts)  # the next dart of each dart's face: the sharpest turn to the left
        turn[self.darts ^ 1] = self.darts[following]
        self.face, self.walks = np.full((2, len(darts)), -1, np.int32)  # the face lies to the left of a dart
        self.faces = _trace(self.darts, turn, self.face, self.walks)
        self.lengths = np.bincount(self.face, minlength=self.faces)
        self.first = np.append(0, self.lengths.cumsum())  # where each face starts in `walks`

    def around(self, face: int) -> Array:
        """The nodes of a face, counterclockwise if it is bounded."""
        return np.asarray(self.source[self.walks[self.first[face] : self.first[face + 1]]])

    def first_nodes(self) -> Array:
        """The node at which the walk around each face begins."""
        return np.asarray(self.source[self.walks[self.first[:-1]]])

    def sides(self, outer: Array, backwards: Array) -> tuple[Array, Array]:
        """Return the faces to the left and right of each edge, seen from its first end unless ``backwards``.

        Here the bounded faces are numbered from 0, and the next number stands for all the ``outer`` faces.
        """
        bounded = np.delete(np.arange(self.faces), outer)
        number = np.full(self.faces, len(bounded), np.int32)
        number[bounded] = np.arange(len(bounded))
        darts = 2 * np.arange(len(self.ends)) + backwards
        return number[self.face[darts]], number[self.face[darts ^ 1]]

    def beside(self, chosen: Array) -> Array:
        """Return the other nodes that have a neighbour among the ``chosen``, which has a boolean for each."""
        inside = chosen[self.ends]
        return np.unique(self.ends[:, ::-1][inside & ~inside[:, ::-1]])

    def keeping(self, kept: Array) -> "Rotation":
        """Return the rotation of the same nodes with only some edges. ``kept`` has a boolean for each."""
        darts = self.darts[kept[self.darts >> 1]]
        return Rotation(self.size, self.ends[kept], 2 * (kept.cumsum() - 1)[darts >> 1] + (darts & 1))

    def handles(self, root: Array) -> int:
        """Return the genus, by Euler's formula: how many handles a sphere needs to hold this rotation.

        It is 0 exactly if the rotation is plane. ``root`` gives each node the root of its component.
        """
        busy = self.start[1:] > self.start[:-1]
        pieces = np.count_nonzero(busy & (root == np.arange(self.size)))
        return int(2 * pieces - np.count_nonzero(busy) + len(self.ends) - self.faces) // 2


@kernel(linear)
def _trace(darts: Array, turn: Array, face: Array, walks: Array) -> int:
    """Walk around each face, fill ``face`` and ``walks``, and return the number of faces."""
    faces = length = 0
    for first in darts:
        dart, before = first, length
        while face[dart] < 0:
            face[dart], walks[length] = faces, dart
            dart = turn[dart]
            length += 1
        faces += length > before
    return faces


def kasteleyn_signs(lengths: Array, tail: Array, head: Array) -> Array:
    """Return which edges are negative in Kasteleyn's matrix. ``lengths`` has each bounded face's sides.

    A bounded face of 2k sides needs k + 1 negative edges, modulo 2. Only the edges of a spanning tree of the
    faces are used. The edge that joins a face to its parent sets the parity of that face, once the edges to
    its children are chosen.
    """
    tree = dual.spanning_tree(len(lengths), tail, head)
    return np.asarray(dual.branch_sums(np.append((lengths // 2 + 1) % 2, 0), tree, tail, head) % 2 == 1)
