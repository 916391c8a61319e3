"""Thurston's algorithm (*Conway's tiling groups*, 1990): the minimal tiling, in linear time.

It needs a region without holes. ``planar.encoding`` finds the maximal tiling, by the same algorithm with the
heights negated.
"""

import numpy as np

from ..core.thurston import UNSET, generalized_thurston
from ..support.arrays import Arcs
from ..support.jit import Array
from .board import Board
from .faces import Faces


def thurston(board: Board, faces: Faces) -> Array | None:
    """Return the minimal tiling, as a boolean for each of the board's pairs, or None if there is no tiling.

    The boundary has known heights, and along no edge does the height rise by more than 1. Take the least
    heights that obey this rule. The edges along which the height then falls are those inside tiles.
    """
    laid = np.asarray(_rises(faces, _least_heights(faces)) == 1 - board.period)
    return laid if (board.coverage(laid) == 1).all() else None


def _rises(faces: Faces, heights: Array) -> Array:
    """Return the change of height along the edge inside each pair, from its tail to its head."""
    start, end = heights[faces.tail], heights[faces.head]
    start[faces.tail == faces.count], end[faces.head == faces.count] = faces.tail_rim, faces.head_rim
    end -= start
    return np.asarray(end)


def _least_heights(faces: Faces) -> Array:
    """Return the least height of each inner vertex, given the heights along the boundary."""
    heights = np.full(faces.count + 1, UNSET, np.int32)
    np.maximum.at(heights, faces.tail[faces.head == faces.count], faces.head_rim - 1)
    heights[-1] = -UNSET  # nothing lifts the outer face, so it passes nothing on
    arcs = Arcs.build(faces.count + 1, faces.head, faces.tail, np.ones(len(faces.tail), np.bool_))
    return generalized_thurston(heights, np.flatnonzero(heights[:-1] > UNSET), arcs)
