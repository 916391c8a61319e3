"""Thurston's algorithm (*Conway's tiling groups*, 1990): the minimal tiling, in linear time.

It needs a region without holes. The maximal tiling comes from the same descent, upside down, in
``planar.encoding``.
"""

import numpy as np

from ..core.thurston import from_boundary
from ..support.arrays import Arcs
from ..support.jit import Array
from .board import Board
from .faces import Faces


def thurston(board: Board, faces: Faces) -> Array | None:
    """Which pairs the minimal tiling has, or None if there is no tiling.

    The boundary has known heights, and no edge rises by more than 1. Take the least heights that obey
    this. The edges that then fall, instead of rising, are those inside tiles.
    """
    tail, head = faces.ends()
    inner = (tail < faces.count) & (head < faces.count)
    outward = (tail < faces.count) & ~inner
    arcs = Arcs.build(faces.count, head[inner], tail[inner], np.ones(np.count_nonzero(inner), np.int32))
    heights = from_boundary(faces.count, tail[outward], faces.rim[faces.head[outward]] - 1, arcs)
    heights = np.append(heights, np.int32(0))
    start = np.where(tail < faces.count, heights[tail], faces.rim[faces.tail])
    end = np.where(head < faces.count, heights[head], faces.rim[faces.head])
    laid = np.asarray(end - start == 1 - board.period)
    return laid if (board.coverage(laid) == 1).all() else None
