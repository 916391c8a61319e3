"""The faces of the graph of cells: the inner vertices of the paper's domains, and any holes.

A face is traced as a cycle of the corners of cells. From corner q of a cell, cross side q if a tile may lie
across that side. Otherwise walk along the side to the next corner.
"""

from typing import NamedTuple

import numpy as np

from ..support.jit import Array, kernel, linear
from .board import Board

OUTSIDE = -(2**30)  # a corner of an outer face has this label, plus its height along the boundary


class Faces(NamedTuple):
    """The faces of a board, and the two faces beside each place for a tile.

    The bounded faces are numbered in reading order. The number ``count`` stands for every piece's outer face.
    """

    count: int  # type: ignore[assignment]
    first_cell: Array  # for each bounded face, the first cell on it. The face is at its bottom right corner.
    tail: Array  # for each pair, the faces at the two ends of the edge inside the pair.
    head: Array  # The edge runs clockwise around the black cell.
    tail_rim: Array  # for those tails and heads that are outer, the heights along the boundary
    head_rim: Array
    plain: bool  # no hole and no wall inside: each bounded face is a vertex


def find_faces(board: Board) -> Faces:
    first, _, side = board.pairs
    labels, first_cell = label_corners(board)
    count, black, ends, rims = len(first_cell), board.black[first], [], []
    plain = np.count_nonzero(labels >= 0) == count * (4 if board.period == 4 else 8)
    for turn in ~black, black:
        ends.append(end := labels[first, side + turn])
        rims.append(end[end < 0] - OUTSIDE)
        end[end < 0] = count
    return Faces(count, first_cell, ends[0], ends[1], rims[0], rims[1], bool(plain))


def label_corners(board: Board) -> tuple[Array, Array]:
    """Return the face at each corner of each cell, and the first cell of each bounded face.

    A corner of an outer face has a negative label: see ``OUTSIDE``.
    """
    labels, first_cell = np.full(4 * board.size, -1, np.int32), np.empty(board.size, np.int32)
    count = done = 0
    while done < len(labels):
        arrays = board.neighbours.ravel(), board.black, labels, first_cell
        done, count = _trace(*arrays, board.period == 3, done, count)
    return labels.reshape(-1, 4), first_cell[:count]


@kernel(linear)
def _trace(
    across: Array, black: Array, face: Array, first: Array, triangular: bool, done: int, count: int
) -> tuple[int, int]:
    """Label the faces of a bounded run of corners from ``done`` on. Return the new ``done`` and ``count``.

    A face is outer exactly if the first of its corners is the top left corner of a cell.
    """
    stop = min(done + 2**24, len(face))
    for start in range(done, stop):
        if face[start] != -1:
            continue
        label = OUTSIDE
        if start & 3:
            label, first[count] = count, start >> 2
            count += 1
        corner, height = start, 0
        while face[corner] == -1:
            face[corner] = label if label >= 0 else label + height
            cell, side = corner >> 2, corner & 3
            if across[corner] >= 0:
                corner = 4 * int(across[corner]) + (side + 3) % 4
            else:
                corner = 4 * cell + (side + 1) % 4
                if not (triangular and side == (2 if black[cell] else 0)):
                    height += 1 if black[cell] else -1
    return stop, count
