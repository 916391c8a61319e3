"""Tilings as words (Desreux and Rémila, section 3; on faces, as in Propp's *Lattice structure*).

Let x be 1 on the pairs that are tiles and 0 on the others. With w flips at each face, a pair has
``x = x_minimal + w[tail] - w[head]``, and w is a tiling's word exactly when no x is negative.
"""

from functools import cached_property

import numpy as np

from ..core.system import System
from ..core.thurston import from_boundary
from ..support.arrays import Arcs, int32, matrix
from ..support.errors import DistLatticeError, InfeasibleError
from ..support.jit import Array, kernel
from .board import BOTTOM, Board, Cell, as_cells
from .faces import find_faces
from .matching import any_tiling
from .thurston import thurston


class Encoding:
    """The sites in reading order, and their constraints. The place ``size`` stands for the outer faces."""

    def __init__(self, board: Board) -> None:
        self.board, faces = board, find_faces(board)
        tail, head = faces.ends()
        laid = thurston(board, faces) if faces.plain else None
        if laid is None:
            laid = any_tiling(board)
            low = -_distances(faces.count, head, tail, laid)
            laid = laid + low[tail] - low[head] == 1
        high = _distances(faces.count, tail, head, laid)
        leaders = np.arange(faces.count + 1)
        self.site_of_corner = faces.of_corner
        if not faces.plain:
            leaders, site = np.unique(_leaders(high, tail[~laid], head[~laid]), return_inverse=True)
            tail, head, high, self.site_of_corner = (
                site[tail],
                site[head],
                high[leaders],
                site[faces.of_corner],
            )
        self.size, self.first_cell = len(leaders) - 1, faces.first_cell[leaders[:-1]]
        self.minimal, self.tail, self.head = laid, int32(tail), int32(head)
        binding = (high[tail] > 0) & (high[head] > 0) & (tail != head)  # the bounds say all the rest
        low = np.zeros(self.size, np.int32)
        self.system = System.build(low, high[:-1], tail[binding], head[binding], laid[binding])
        self.dtype = self.system.dtype

    @cached_property
    def sites(self) -> tuple[Cell, ...]:
        return tuple(as_cells(self.board.corners(self.first_cell)[:, BOTTOM]))

    def masks(self, words: Array) -> Array:
        """For a batch of words, which pairs are tiles. Only the parity of a letter matters."""
        columns = np.zeros((self.size + 1, len(words)), np.uint8)
        if len(words) < 256:
            columns[:-1] = words.T
            masks = (columns[self.tail] ^ columns[self.head] ^ self.minimal[:, None]) & 1
        else:
            masks = np.empty((len(self.tail), len(words)), np.uint8)
            _masks(np.ascontiguousarray(words, np.uint8), self.tail, self.head, self.minimal, columns, masks)
        return np.asarray(masks.view(np.bool_).T)

    def word(self, tiles: object) -> Array:
        """The word of a user's tiles, or an error that names a cell where they are no tiling."""
        board = self.board
        try:
            pairs = board.find_pairs(tiles)
        except DistLatticeError as error:
            raise InfeasibleError(f"this is no tiling: {error}") from None
        covered = board.coverage(pairs)
        for cell in np.concatenate([np.flatnonzero(covered > 1), np.flatnonzero(covered == 0)])[:1]:
            how = f"{covered[cell]} tiles cover" if covered[cell] else "no tile covers"
            raise InfeasibleError(f"this is no tiling: {how} the cell {tuple(board.cells[cell].tolist())}")
        laid = np.zeros(len(self.minimal), np.bool_)
        laid[pairs] = True
        return _distances(self.size, self.head, self.tail, laid)[:-1]


@kernel
def _masks(words: Array, tail: Array, head: Array, minimal: Array, columns: Array, masks: Array) -> None:
    """The same as the two lines of numpy in ``masks``, in passes that suit the cache."""
    for first in range(0, len(words), 256):
        part = words[first : first + 256]
        for v in range(words.shape[1]):
            column = columns[v, first:]
            for i in range(len(part)):
                column[i] = part[i, v]
    for pair in range(len(masks)):
        mask, one, other, base = masks[pair], columns[tail[pair]], columns[head[pair]], minimal[pair]
        for i in range(len(mask)):
            mask[i] = (one[i] ^ other[i] ^ base) & 1


def _distances(outer: int, source: Array, end: Array, laid: Array) -> Array:
    """The fewest tiles that a path from the outer face to each face must cut.

    Along the edges, that is how often the face can flip up. Against them, how often down.
    """
    arcs = Arcs.build(outer + 1, source, end, laid)
    return -from_boundary(outer + 1, np.array([outer]), np.array([0]), arcs)


def _leaders(high: Array, tail: Array, head: Array) -> Array:
    """For each face, the first of those that can only flip together with it."""
    from scipy.sparse.csgraph import connected_components

    free = (high[tail] > 0) & (high[head] > 0)
    _, group = connected_components(matrix(len(high), tail[free], head[free]), connection="strong")
    return np.asarray(np.unique(group, return_index=True)[1][group])
