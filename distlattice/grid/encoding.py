"""From a board to the words of its tilings: its faces, a first tiling, and the names of the sites."""

from functools import cached_property

import numpy as np

from ..planar.encoding import Encoding, minimal_matching
from ..planar.hall import hall_witness, maximum_matching
from ..support.errors import DistLatticeError, InfeasibleError, NotTileableError, some
from ..support.jit import Array
from ..support.lengths import not_too_long
from .board import BOTTOM, Board
from .cells import Cell, as_cells
from .faces import find_faces
from .thurston import thurston


class TileEncoding(Encoding):
    """The encoding of a board's tilings. Its edges are the board's pairs. Sites are in reading order."""

    def __init__(self, board: Board) -> None:
        self.board, faces = board, find_faces(board)
        tail, head = faces.tail, faces.head
        minimal = thurston(board, faces) if faces.plain else None
        if minimal is None:
            minimal = minimal_matching(faces.count, tail, head, any_tiling(board))
        super().__init__(faces.count, tail, head, minimal, single=faces.plain)
        self.first_cell = faces.first_cell[self.leaders[:-1]]

    @cached_property
    def sites(self) -> tuple[Cell, ...]:
        return tuple(as_cells(self.board.corners(self.first_cell)[:, BOTTOM]))

    def word_of_tiles(self, tiles: object) -> Array:
        """Return the word of a user's tiles. If they are no tiling, raise an error that names a bad cell."""
        board = self.board
        try:
            pairs = np.unique(board.places(not_too_long(tiles, board.size // 2, "tiles")))
        except DistLatticeError as error:
            raise InfeasibleError(f"this is no tiling: {error}") from None
        covered = board.coverage(pairs)
        if (covered != 1).any():
            cell = (covered > 1).argmax() if covered.max() > 1 else (covered == 0).argmax()
            how = f"{covered[cell]} tiles cover" if covered[cell] else "no tile covers"
            raise InfeasibleError(f"this is no tiling: {how} the cell {tuple(board.cells[cell].tolist())}")
        laid = np.zeros(len(self.minimal), np.bool_)
        laid[pairs] = True
        return self.word(laid)


def any_tiling(board: Board) -> Array:
    """Return some tiling, as a boolean for each of the board's pairs, or raise ``NotTileableError``."""
    mate = maximum_matching(graph := board.graph)
    if (mate < 0).any():
        raise _why_not(board, hall_witness(graph, mate))
    return np.asarray(mate[board.pairs[0]] == board.pairs[1])


def _why_not(board: Board, cells: Array) -> NotTileableError:
    """Make the error for a board without a tiling, from cells of one colour that have too few neighbours."""
    witness, count, blacks = as_cells(board.cells[cells]), len(cells), int(np.count_nonzero(board.black))
    colour = "black" if board.black[cells[0]] else "white"
    reason = f"the cell {witness[0]} has no neighbour to pair with"
    if count > 1:
        partners = "1 neighbour" if count == 2 else f"{count - 1:,} neighbours"
        reason = f"the {count:,} {colour} cells {some(witness)} have only {partners} to pair with"
    if 2 * blacks != board.size:
        balance = f"it has {blacks:,} black and {board.size - blacks:,} white cells"
        reason = f"{balance}, and a tile covers one of each; {reason}"
    return NotTileableError(f"the region has no tiling: {reason}", frozenset(witness))
