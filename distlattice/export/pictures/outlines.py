"""Where a region's cells, tiles, boundary and sites lie in the plane. An edge has length 1."""

import numpy as np

from ...grid.board import BOTTOM, LEFT, RIGHT, Board
from ...support.errors import big, over_limit, whole
from ...support.jit import Array
from ...tiling import Region
from ...tiling.region import domain_of
from ..colours import BLUE, GREEN, VERMILION, YELLOW

# By the kind of tile: beside or under its first cell, which is white or black.
DOMINOES = (YELLOW, VERMILION, BLUE, GREEN)
# The lightest lozenge is the floor of the minimal tiling, so that a flip up adds a cube.
LIGHT, MIDDLE, DARK = "#f7e8bd", "#5aa7d1", "#24507d"
LOZENGES, TURNED_LOZENGES = (LIGHT, DARK, MIDDLE), (DARK, MIDDLE, LIGHT)


class Outlines:
    def __init__(self, region: Region, max_cells: int) -> None:
        self.domain = domain_of(region)
        self.board = self.domain.board
        check_size(board := self.board, max_cells)
        self.first, self.corner = board.cells[:1].sum(0), np.zeros(2)
        self.corners = self.plane(board.corners(np.arange(board.size)))
        if board.size:
            self.corner = self.corners.min((0, 1))
        self.corners -= self.corner
        self.size = self.corners.max((0, 1), initial=0)
        self.colours = DOMINOES if board.period == 4 else TURNED_LOZENGES if self.domain.turned else LOZENGES

    def plane(self, vertices: Array) -> Array:
        points = (vertices - self.first)[..., ::-1] * ((1, 1) if self.board.period == 4 else (0.5, 0.75**0.5))
        return np.asarray((points[..., ::-1] * (1, -1) if self.domain.turned else points) - self.corner)

    def tiles(self, pairs: Array | slice) -> tuple[Array, Array]:
        """The four corners of each of these places for a tile, and its number in ``colours``."""
        first, second, side = (part[pairs] for part in self.board.pairs)
        black, vertical = self.board.black[first], side == BOTTOM
        # Of the first cell's four corners and then the second's, those that go round the tile.
        picks = np.array([[0, 5, 6, 3], [0, 5, 6, 3], [0, 1, 6, 7], [0, 1, 6, 7]])
        if self.board.period == 3:
            picks[2] = 0, 2, 6, 3
        kind = 2 * vertical + black
        both = np.concatenate([self.corners[first], self.corners[second]], 1)
        return both[np.arange(len(first))[:, None], picks[kind]], kind

    def sides(self, chosen: Array) -> Array:
        """The two ends of each side that is true in an array of shape (cells, 4)."""
        cell, side = np.nonzero(chosen)
        ends = np.stack([self.corners[cell, side], self.corners[cell, (side + 1) % 4]], 1)
        return np.asarray(ends[(ends[:, 0] != ends[:, 1]).any(1)])

    def boundary(self) -> Array:
        return self.sides(self.board.neighbours < 0)

    def walls(self) -> Array:
        chosen = np.zeros((self.board.size, 4), np.bool_)
        chosen[:, RIGHT:LEFT] = self.board.walled
        return self.sides(chosen)

    def sites(self) -> Array:
        """In reading order."""
        return np.asarray(self.corners[self.domain.encoding.first_cell, BOTTOM])


def check_size(board: Board, max_cells: int) -> None:
    limit = whole(max_cells, "max_cells", 0)
    hint = "Its tiles would be too small to see: draw a part of it, or write JSON."
    if board.size > limit:
        raise over_limit(f"the picture has {board.size:,} cells", limit, "max_cells", hint)
    span = int(np.ptp(board.cells, axis=0).max()) + 1 if board.size else 0
    if span > max(limit // 25, 1000):
        size = f"the picture is {big(span)} cells across, which counts as {big(25 * span)} cells"
        raise over_limit(size, limit, "max_cells", hint)
