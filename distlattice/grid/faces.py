"""The faces of the graph of cells: the inner vertices of the paper's domains, and any holes.

A face is a cycle of cell corners. From corner q, cross side q if it is open, and else walk along it.
"""

from typing import NamedTuple

import numpy as np

from ..support.jit import Array, kernel
from .board import Board


class Faces(NamedTuple):
    """The bounded faces are numbered in reading order. ``count`` stands for every piece's outer face."""

    count: int  # type: ignore[assignment]
    of_corner: Array  # shape (cells, 4)
    rim: Array  # for each corner of an outer face, its height along the boundary
    first_cell: Array  # of each bounded face, which lies at that cell's bottom right corner
    tail: Array  # for each pair, the corners of its first cell at the two ends of the edge inside the pair,
    head: Array  # as flat indices. The edge runs clockwise around the black cell.
    plain: bool  # no hole and no wall inside: each bounded face is a vertex

    def ends(self) -> tuple[Array, Array]:
        """The faces at the tail and at the head of each pair's edge."""
        return self.of_corner.ravel()[self.tail], self.of_corner.ravel()[self.head]


def find_faces(board: Board) -> Faces:
    of_corner, rim = np.full(4 * board.size, -1, np.int32), np.zeros(4 * board.size, np.int32)
    first_cell, count, done = np.empty(board.size, np.int32), 0, 0
    while done < len(rim):
        arrays = board.neighbours.ravel(), board.black, of_corner, rim, first_cell
        done, count = _trace(*arrays, board.period == 3, done, count)
    outer = of_corner == -2
    of_corner[outer] = count
    plain = len(outer) - np.count_nonzero(outer) == count * (4 if board.period == 4 else 8)
    first, _, side = board.pairs
    black = board.black[first]
    tail, head = 4 * first + side + ~black, 4 * first + side + black
    return Faces(count, of_corner.reshape(-1, 4), rim, first_cell[:count], tail, head, bool(plain))


@kernel
def _trace(
    across: Array,
    black: Array,
    face: Array,
    rim: Array,
    first: Array,
    triangular: bool,
    done: int,
    count: int,
) -> tuple[int, int]:
    """Label the faces of some more corners. Only an outer face begins at the top left corner of a cell."""
    stop = min(done + 2**24, len(face))
    for start in range(done, stop):
        if face[start] != -1:
            continue
        label = -2
        if start & 3:
            label, first[count] = count, start >> 2
            count += 1
        corner, height = start, 0
        while face[corner] == -1:
            face[corner], rim[corner] = label, height
            cell, side = corner >> 2, corner & 3
            if across[corner] >= 0:
                corner = 4 * int(across[corner]) + (side + 3) % 4
            else:
                corner = 4 * cell + (side + 1) % 4
                if not (triangular and side == (2 if black[cell] else 0)):
                    height += 1 if black[cell] else -1
    return stop, count
