"""An Aztec diamond, and a piece of a region or a graph inside it.

Some pairs of the diamond's squares stand for the piece's edges, and some are forbidden. Each matching of the
piece must extend to equally many tilings that have no forbidden pair.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...support.arrays import int32
from ...support.jit import Array

TOP, RIGHT, BOTTOM, LEFT = range(4)  # as on a board. The side s runs from the corner s to the next.
CORNERS = np.array([(0, 0), (0, 1), (1, 1), (1, 0)])  # of a square, and likewise the squares of a patch
STEPS = np.array([(-1, 0), (0, 1), (1, 0), (0, -1)])  # across each side


class Diamond(NamedTuple):
    order: int
    row: int  # of the vertex at its centre
    col: int

    @classmethod
    def around_patches(cls, first: tuple[int, int], last: tuple[int, int]) -> "Diamond":
        """Return the smallest diamond around a rectangle of patches, from one (row, col) to the other."""
        (top, left), (bottom, right) = first, last
        return cls(bottom - top + right - left + 1, top + bottom + 1, left + right + 1)

    def slots(self, squares: Array) -> Array:
        """Return, for each square, the flat place in the matrix of its pair with the square under it.

        Its pair with the square on its right lies just before that place.
        """
        width, (rows, cols) = 2 * self.order, squares.T
        return int32((rows - self.row + self.order) * (width + 1) + (cols - self.col) * (width - 1) + width)

    def touching(self, squares: Array, extent: int = 1) -> Array:
        """Mark the pairs that have one of these squares, or with the extent 2 a square of their patches."""
        n, (rows, cols) = self.order, (squares - (self.row, self.col)).T
        taken = np.zeros((2 * n + 1, 2 * n + 1), np.bool_)  # the squares lie at the corners of the entries
        places = (rows + cols + n + 1) * len(taken) + rows - cols + n
        for row, col in np.ndindex(extent, extent):
            taken.ravel()[places + ((row + col) * len(taken) + row - col)] = True
        return np.asarray(taken[:-1, :-1] | taken[:-1, 1:] | taken[1:, :-1] | taken[1:, 1:])


class Fit(NamedTuple):
    """A piece in the diamond of this order."""

    order: int
    edges: Array | slice  # the piece's, among all
    slots: Array  # the flat place of each in the matrix
    forbidden: Array | None  # a matrix of booleans

    def without(self, absent: Array) -> tuple["Fit", Array]:
        """Forbid the edges that are marked. Give also the matrix of the pairs that are newly forbidden."""
        new = np.zeros((2 * self.order, 2 * self.order), np.bool_)
        new.ravel()[self.slots] = absent[self.edges]
        if self.forbidden is None:
            return self._replace(forbidden=new) if new.any() else self, new
        return self._replace(forbidden=new | self.forbidden), new & ~self.forbidden


class Outline(NamedTuple):
    """What is known of a fit before it takes its memory."""

    order: int
    is_whole: bool  # whether the piece is the diamond itself
    fit: Callable[[], Fit]


class Patches(NamedTuple):
    """Some patches of 2 by 2 squares, each with the colour of its node, and with one of its sides."""

    places: Array  # a row and a column, counted in patches
    black: Array
    sides: Array


def in_patches(diamond: Diamond, nodes: Patches, is_root: Array, edges: Array | slice, exits: Patches) -> Fit:
    """Fit a piece into the diamond with each of its nodes as a tree of patches.

    Each of ``nodes`` has the side towards its tree's root. A root has the side towards the root of its mate,
    in some perfect matching. Each edge leaves a patch of ``exits`` on that patch's side.

    The squares 0 and 2 of a patch stand for a black node, and the squares 1 and 3 for a white one. Of the
    other two, the *spare* lies on the patch's side, and the *joint* links the node's two squares. A root's
    spare forms a domino with its mate's spare. Any other spare links its patch to the next one. So an edge
    can cover any one square of a node, and the rest of its tree is then covered in just one way.
    """
    links = np.empty((4, 2, 4), np.int32)  # by the kind of link, the colour and the side
    leaving = np.empty((2, 4), np.int32)
    for black, side in np.ndindex(2, 4):
        own, spare = (side, side + 1) if side % 2 != black else (side + 1, side)
        at_own, at_spare, at_joint, across = (CORNERS[k % 4] for k in (own, spare, spare + 2, own + 2))
        pairs = (at_joint, at_own), (at_joint, across), (at_spare, at_spare + STEPS[side]), (at_spare, at_own)
        links[:, black, side] = [_offset(diamond, *pair) for pair in pairs]
        leaving[black, side] = _offset(diamond, at_own, at_own + STEPS[side])

    slots = diamond.slots(2 * exits.places) + leaving.take(4 * exits.black + exits.sides)
    forbidden = diamond.touching(2 * nodes.places, 2)
    forbidden.ravel()[slots] = False
    starts, kinds = diamond.slots(2 * nodes.places), 4 * nodes.black + nodes.sides
    for offsets in links[:3]:
        forbidden.ravel()[starts + offsets.take(kinds)] = False
    forbidden.ravel()[(starts + links[3].take(kinds))[~is_root]] = False
    return Fit(diamond.order, edges, slots, forbidden)


def _offset(diamond: Diamond, one: Array, other: Array) -> int:
    """Say how far the pair of two squares lies in the matrix from the slot of the square (0, 0)."""
    row, col = min(one.tolist(), other.tolist())
    return int(row * (2 * diamond.order + 1) + col * (2 * diamond.order - 1) - (one[0] == other[0]))
