"""A graph in the plane is the clockwise order of the edges around each node. Its faces follow from that.

The edge e joins the nodes ``ends[e]``. It has two darts: 2e leaves its first end, and 2e + 1 its second.
"""

import numpy as np

from ...support.arrays import int32
from ...support.jit import Array, kernel
from ...support.searches import Search, breadth_first
from .. import dual


def search(size: int, ends: Array, roots: Array | None = None) -> Search:
    """Each component is searched from the first of ``roots`` that it has, by default its first node."""
    return breadth_first(
        size, ends.ravel(), ends[:, ::-1].ravel(), np.arange(size) if roots is None else roots
    )


class Rotation:
    """``darts`` lists them all: node by node, and clockwise at each. Faces are in the order of their first.

    Each component has faces of its own, as if it were alone in the plane.
    """

    def __init__(self, size: int, ends: Array, darts: Array) -> None:
        self.size, self.ends, self.darts = size, int32(ends), int32(darts)
        self.source = self.ends.ravel()
        self.start = int32(np.append(0, np.bincount(self.source, minlength=size).cumsum()))
        following, busy = np.arange(1, len(darts) + 1), self.start[1:] > self.start[:-1]
        following[self.start[1:][busy] - 1] = self.start[:-1][busy]
        turn = np.empty_like(self.darts)  # at a dart's end, the sharpest turn to the left
        turn[self.darts ^ 1] = self.darts[following]
        self.face, self.walks = np.full((2, len(darts)), -1, np.int32)  # the face lies to the left of a dart
        self.faces = _trace(self.darts, turn, self.face, self.walks)
        self.lengths = np.bincount(self.face, minlength=self.faces)
        self.first = np.append(0, self.lengths.cumsum())  # where each face starts in `walks`

    def around(self, face: int) -> Array:
        """The nodes of a face, counterclockwise if it is bounded."""
        return np.asarray(self.source[self.walks[self.first[face] : self.first[face + 1]]])

    def first_nodes(self) -> Array:
        """Of each face."""
        return np.asarray(self.source[self.walks[self.first[:-1]]])

    def handles(self, root: Array) -> int:
        """How many a sphere needs to hold this rotation, by Euler's formula. In the plane there are none."""
        busy = self.start[1:] > self.start[:-1]
        pieces = np.count_nonzero(busy & (root == np.arange(self.size)))
        return int(2 * pieces - np.count_nonzero(busy) + len(self.ends) - self.faces) // 2


@kernel
def _trace(darts: Array, turn: Array, face: Array, walks: Array) -> int:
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
    """Negative edges such that each bounded face of 2k sides has k + 1 of them, up to parity.

    The edge that joins a face to the tree of faces is free to mend that face, and all that lie behind it.
    """
    tree = dual.spanning_tree(len(lengths), tail, head)
    return np.asarray(dual.branch_sums(np.append((lengths // 2 + 1) % 2, 0), tree, tail, head) % 2 == 1)
