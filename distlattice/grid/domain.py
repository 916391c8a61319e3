"""``Domain``: all that the package knows of one region, as arrays."""

from functools import cached_property

import numpy as np

from ..planar.kasteleyn import count as kasteleyn
from ..support.jit import Array
from ..support.work import Budget
from .board import Board
from .encoding import TileEncoding
from .heights import Heights


class Domain:
    """The arrays behind a ``Region``: its board, its encoding and its heights.

    The other layers get it from ``tiling.region.domain_of``. Pictures show a ``turned`` domain on its side,
    as the app that saved it does.
    """

    def __init__(self, board: Board, turned: bool = False) -> None:
        self.board, self.turned = board, turned

    @cached_property
    def encoding(self) -> TileEncoding:
        """The encoding of the tilings as words. It raises ``NotTileableError`` if there is no tiling."""
        return TileEncoding(self.board)

    @cached_property
    def heights(self) -> Heights:
        return Heights(self.encoding)

    def count(self, budget: Budget) -> int:
        return kasteleyn.count(self.board.graph, self.board.signs(), budget)

    def centres(self) -> Array:
        """Return the centre of each cell, as (x, y) with y going up. A cell's side has length 1."""
        row, col = self.board.cells.T
        x, y = col + 0.5, -0.5 - row
        if self.board.period == 3:
            x, y = (col + 1) / 2, -(row + (2 - self.board.black) / 3) * 0.75**0.5
        return np.stack([-y, x] if self.turned else [x, y], 1)
