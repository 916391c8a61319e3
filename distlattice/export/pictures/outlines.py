"""Where a region's cells, tiles, boundary and sites lie in the plane. An edge has length 1."""

from functools import cached_property

import numpy as np

from ...grid.board import BOTTOM, LEFT, RIGHT, TOP, Board
from ...grid.cells import locate
from ...support.errors import big, over_limit
from ...support.jit import Array
from ...support.limits import amount
from ...tiling import Region
from ...tiling.region import domain_of
from ..style import Style
from .scene import Anchor, Scene, turn

UPRIGHT = -30  # degrees, after which the cubes of a plane partition stand on a floor
DENSE = 8  # places in the box round a region, for each cell, up to which a table of them is worth its memory


class Outlines:
    def __init__(self, region: Region, max_cells: int, style: Style) -> None:
        self.domain = domain_of(region)
        self.board = self.domain.board
        check_size(board := self.board, max_cells)
        turned = self.domain.turned  # as the app that wrote the region draws it, which is upright
        self.turn = turn(style, UPRIGHT * (board.period == 3 and not turned), 90 * turned)
        self.stretch = (1, 1) if board.period == 4 else (0.5, 0.75**0.5)
        self.first, self.corner = board.cells[:1].sum(0), np.zeros(2)
        ends = np.flatnonzero((board.neighbours[:, [LEFT, RIGHT]] < 0).any(1))  # of the rows
        if board.size:
            self.corner = self.corners(ends).min((0, 1))
        self.size = self.corners(ends).max((0, 1), initial=0)
        vertices = board.corners(ends).reshape(-1, 2) if board.size else self.first[None]
        self.middle = (vertices.min(0) + vertices.max(0)) / 2
        # By the kind of tile. The lightest lozenge is the floor of the bottom, so that a flip up adds a cube.
        top, right, left = style.colours("lozenges")
        lozenges = (left, right, top) if turned else (top, left, right)
        self.colours = style.colours("dominoes") if board.period == 4 else lozenges

    def plane(self, vertices: Array) -> Array:
        points = (vertices - self.first)[..., ::-1] * self.stretch
        return np.asarray(points @ self.turn - self.corner)

    def blank(self) -> Scene:
        """Make an empty scene of the region's size, which knows where the grid lies."""
        points = self.plane(self.middle + np.array([(0, 0), (0, 1), (1, 0)]))
        return Scene(self.size[0], self.size[1], [], [Anchor(self.middle[::-1], self.stretch, points)])

    def corners(self, cells: Array) -> Array:
        return self.plane(self.board.corners(cells))

    def cells_at(self, x: Array, y: Array) -> Array:
        """Find the cell under each point of the plane, or -1. A row ``x`` and a column ``y`` are quickest."""

        def strip(normal: tuple[float, float], start: float = 0) -> Array:
            """Find which of the strips between parallel lines of the grid holds each point."""
            along_x, along_y = normal @ self.turn
            across = (x + self.corner[0]) * along_x + start if along_x else start
            down = (y + self.corner[1]) * along_y if along_y else 0
            return np.asarray(np.floor(across + down), np.intp)

        if self.board.period == 3:  # each slanting line that a row crosses begins a new triangle
            start, slant = (self.first.sum() + 1) % 2 / 2, 3**-0.5
            row, col = strip((0, 2 * slant)), strip((1, slant), start) + strip((1, -slant), -start)
        else:
            row, col = strip((0, 1)), strip((1, 0))
        if self._table is None:
            return locate(self.board.keys, row + self.first[0] + 1j * (col + self.first[1]))
        table, origin = self._table
        height, width = table.shape
        row, col = (row + origin[0]).clip(0, height - 1), (col + origin[1]).clip(0, width - 1)
        return np.asarray(table.take(row * width + col))

    @cached_property
    def _table(self) -> tuple[Array, Array] | None:
        """The cell at each place of a box with a border of -1, and the first cell's place. None if sparse."""
        rows, cols = self.board.cells.T
        if not self.board.size:
            return None
        top, left = int(rows[0]) - 1, int(cols.min()) - 1
        height, width = int(rows[-1]) - top + 2, int(cols.max()) - left + 2
        if height * width > DENSE * self.board.size:
            return None
        table = np.full((height, width), -1, np.int32)
        table[rows - top, cols - left] = np.arange(self.board.size, dtype=np.int32)
        return table, self.first - (top, left)

    def kinds(self, pairs: Array | slice) -> Array:
        """Give the number in ``colours`` of each of these places for a tile."""
        first, _, side = (part[pairs] for part in self.board.pairs)
        return np.asarray(2 * (side == BOTTOM) + self.board.black[first])

    def tiles(self, pairs: Array | slice) -> tuple[Array, Array]:
        """Give the four corners of each of these places for a tile, and its number in ``colours``."""
        first, second, kind = self.board.pairs[0][pairs], self.board.pairs[1][pairs], self.kinds(pairs)
        # Of the first cell's four corners and then the second's, those that go round the tile.
        picks = np.array([[0, 5, 6, 3], [0, 5, 6, 3], [0, 1, 6, 7], [0, 1, 6, 7]])
        if self.board.period == 3:
            picks[2] = 0, 2, 6, 3
        both = np.concatenate([self.corners(first), self.corners(second)], 1)
        return both[np.arange(len(first))[:, None], picks[kind]], kind

    def sides(self, chosen: Array) -> Array:
        """Give the two ends of each side that is true in an array of shape (cells, 4)."""
        if self.board.period == 3:  # an apex is no side
            chosen = chosen & (np.arange(4) != np.where(self.board.black, BOTTOM, TOP)[:, None])
        cell, side = np.nonzero(chosen)
        return np.take_along_axis(self.corners(cell), np.stack([side, (side + 1) % 4], 1)[:, :, None], 1)

    def boundary(self) -> Array:
        return self.sides(self.board.neighbours < 0)

    def walls(self) -> Array:
        chosen = np.zeros((self.board.size, 4), np.bool_)
        chosen[:, RIGHT:LEFT] = self.board.walled
        return self.sides(chosen)

    def centres(self, cells: Array) -> Array:
        corners = self.corners(cells)
        if self.board.period == 4:
            return np.asarray(corners.mean(1))
        twice = np.where(self.board.black[cells], BOTTOM, TOP)  # a triangle lists its apex twice
        apex = corners[np.arange(len(cells)), twice]
        return np.asarray((corners.sum(1) - apex) / 3)

    def loops(self, chosen: Array) -> tuple[Array, Array]:
        """Give the lines through the cells that a flip tiles anew, for the sites that are ``chosen``.

        The second array has the site of each line.
        """
        encoding, chosen = self.domain.encoding, np.append(chosen, False)
        ends = np.stack([encoding.tail, encoding.head])
        end, pair = np.nonzero(chosen[ends] & (ends[0] != ends[1]))
        return np.stack([self.centres(cells[pair]) for cells in self.board.pairs[:2]], 1), ends[end, pair]

    def flips(self) -> tuple[Array, Array]:
        """Say which sites are holes or walls, and give the upper right cell centre on each site's loop."""
        lines, site = self.loops(np.ones(size := self.domain.encoding.size, np.bool_))
        points, site = lines.reshape(-1, 2), site.repeat(2)
        order, places = np.argsort(points @ (1, -1.1), kind="stable"), self.sites()
        places[site[order]] = points[order]
        return np.bincount(site, minlength=size) > (8 if self.board.period == 4 else 12), places

    def place_of(self, site: object) -> Array:
        """Give the point of a site as one row, or no row if this is no site."""
        if site is None:
            return np.empty((0, 2))
        return np.asarray(self.sites()[[v == site for v in self.domain.encoding.sites]])

    def sites(self) -> Array:
        """Give the point of each site, in reading order."""
        return np.asarray(self.corners(self.domain.encoding.first_cell)[:, BOTTOM])


def check_size(board: Board, max_cells: int) -> None:
    limit = amount(max_cells, "max_cells")
    hint = "Its tiles would be too small to see: draw a part of it, or write a tiling as PNG or JSON."
    if board.size > limit:
        raise over_limit(f"the picture has {board.size:,} cells", limit, "max_cells", hint)
    span = int(max(map(np.ptp, board.cells.T))) + 1 if board.size else 0  # far quicker than ptp's axis=
    if span > max(limit // 25, 1000):
        size = f"the picture is {big(span)} cells across, which counts as {big(25 * span)} cells"
        raise over_limit(size, limit, "max_cells", hint)
