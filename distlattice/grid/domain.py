"""``Domain``: all that the package knows of one region, as arrays."""

from functools import cached_property

from ..planar import kasteleyn
from .board import Board
from .encoding import TileEncoding
from .heights import Heights


class Domain:
    """What a ``Region`` holds, and what the layers share: ``tiling.region.domain_of`` gives it.

    Pictures show a ``turned`` domain on its side, as the app that saved it does.
    """

    def __init__(self, board: Board, turned: bool = False) -> None:
        self.board, self.turned = board, turned

    @cached_property
    def encoding(self) -> TileEncoding:
        """Raises ``NotTileableError`` if there is no tiling."""
        return TileEncoding(self.board)

    @cached_property
    def heights(self) -> Heights:
        return Heights(self.encoding)

    def count(self, max_memory: int) -> int:
        return kasteleyn.count(self.board.graph, self.board.signs(), max_memory)
