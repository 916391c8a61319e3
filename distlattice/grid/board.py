"""A region as arrays: its cells in reading order, and the graph of those that may form a tile.

The triangular grid is the square grid less every other vertical adjacency, so every cell has four sides
here. Side q runs clockwise from corner q to corner q + 1, and corner 0 is the top left one.
"""

from functools import cached_property
from typing import Any

import numpy as np

from ..planar.graph import Bipartite
from ..support.arrays import int32
from ..support.errors import DistLatticeError, brief
from ..support.jit import Array
from .cells import as_tiles, integers, keys, locate

SPARSEST = 4  # places in the bounding box for each cell, up to which a table of the box is made
GRIDS = ("square", "triangular")
TOP, RIGHT, BOTTOM, LEFT = range(4)

# From a cell to its four corners: for squares, for triangles that point up, and for those that point down.
_CORNERS = np.array(
    [[(0, 0), (0, 1), (1, 1), (1, 0)], [(0, 1), (0, 1), (1, 2), (1, 0)], [(0, 0), (0, 2), (1, 1), (1, 1)]]
)


class Board:
    """The cells of a region and its walls. A wall is a pair of adjacent cells that may not form a tile.

    ``cells`` has shape (N, 2) and ``walls`` has shape (W, 2, 2). Both end up sorted and without repeats.
    """

    def __init__(self, cells: Array, grid: str, walls: Array | None = None) -> None:
        check_grid(grid)
        self.grid, self.period = grid, 4 if grid == "square" else 3  # a flip changes a height by the period
        order = keys(cells)
        if not (order[1:] > order[:-1]).all():
            cells = cells[np.unique(order, return_index=True)[1]]
        small = cells.min(initial=0) > -(2**15) and cells.max(initial=0) < 2**15  # products fit in int32 too
        self.cells: Array = np.ascontiguousarray(cells, np.int32 if small else np.int64)  # else `take` copies
        self.size = len(cells)
        self.black = (cells[:, 0] + cells[:, 1]) & 1 == 1
        self.walled = np.zeros((self.size, 2), np.bool_)  # a wall on each cell's right, and one under it
        if walls is not None and len(walls):
            self.walled[self.sides(walls, "wall")] = True

    @cached_property
    def keys(self) -> Array:
        """The sort key of each cell, by which a user's cells are looked up."""
        return keys(self.cells)

    @cached_property
    def neighbours(self) -> Array:
        """For each side of each cell, the cell across that side, or -1 if the two cannot form a tile."""
        order = keys(self.cells)
        left = int32(np.flatnonzero((np.diff(order) == 1j) & ~self.walled[:-1, 0]))
        below = int32(locate(order, order + 1))
        table = np.full((self.size, 4), -1, np.int32)
        table[left, RIGHT], table[left + 1, LEFT] = left + 1, left
        upper = int32(np.flatnonzero((below >= 0) & ~self.walled[:, 1] & ~(self.black & (self.period == 3))))
        table[upper, BOTTOM], table[below[upper], TOP] = below[upper], upper
        return table

    @cached_property
    def pairs(self) -> tuple[Array, Array, Array]:
        """The places for a tile, sorted, as three arrays: first cell, second cell, and the first's side."""
        places = int32(np.flatnonzero(self.neighbours[:, RIGHT:LEFT] >= 0))
        first, side = places >> 1, (places & 1).astype(np.int8) + RIGHT
        return first, self.neighbours[first, side], side

    @property
    def graph(self) -> Bipartite:
        """The graph of cells, with a slot for each side."""
        start = np.arange(0, 4 * self.size + 1, 4, dtype=np.int32)
        return Bipartite(self.neighbours.ravel(), start, self.black)

    def slot_pairs(self) -> Array:
        """Return, for each slot of ``graph`` that has a neighbour, the index of that edge in ``pairs``."""
        table, (first, second, side) = np.zeros((self.size, 4), np.int32), self.pairs
        table[first, side] = table[second, (side + 2) % 4] = np.arange(len(first))
        return table.ravel()

    def signs(self) -> Array:
        """Return which slots of ``graph`` are negative in Kasteleyn's matrix.

        A vertical pair is negative if an odd number of cells come before its upper cell in reading order.
        That rule is right with holes and walls too.
        """
        negative = np.zeros((self.size, 4), np.bool_)
        negative[:, TOP], negative[1::2, BOTTOM] = self.neighbours[:, TOP] & 1, True
        return negative.ravel()

    @property
    def walls(self) -> Array:
        cell, vertical = np.nonzero(self.walled)
        return np.stack([self.cells[cell], self.cells[cell] + np.stack([vertical, 1 - vertical], 1)], 1)

    def corners(self, cells: Array) -> Array:
        """The four vertices of each of these cells. A triangle has its apex twice."""
        kind = (1 + self.black[cells]) * (self.period == 3)
        return np.asarray(self.cells[cells][..., None, :] + _CORNERS[kind])

    def locate(self, points: Array) -> Array:
        """Return the index of the cell at each point, or -1. For many points a table beats a search."""
        if points.size > self.size > 0:
            (top, bottom), (left, right) = (
                (int(side.min()) - 1, int(side.max()) + 1) for side in self.cells.T
            )
            if (bottom - top) * (right - left) <= SPARSEST * self.size:
                table = np.full((bottom - top + 1, right - left + 1), -1)  # its rim is for points outside
                table[self.cells[:, 0] - top, self.cells[:, 1] - left] = np.arange(self.size)
                rows, cols = points[..., 0].clip(top, bottom) - top, points[..., 1].clip(left, right) - left
                return np.asarray(table[rows, cols])
        return locate(self.keys, keys(points))

    def sides(self, couples: Array, what: str) -> tuple[Array, Array]:
        """Return the earlier cell of each pair of cells, and 1 if the other lies under it or 0 if beside it.

        Raise an error that calls the pair a ``what`` if its cells are not adjacent cells of the board.
        """
        places = self.locate(couples)
        if (outside := places < 0).any():
            tile, cell = as_tiles(couples[outside.any(1)][:1])[0], tuple(couples[outside][0].tolist())
            raise DistLatticeError(f"the {what} {tile} has {cell} outside the region")
        first = np.minimum(*places.T)
        step = self.keys[np.maximum(*places.T)] - self.keys[first]
        vertical = (step == 1) & ~(self.black[first] & (self.period == 3))
        if len(apart := np.flatnonzero(~vertical & (step != 1j))):
            tile = as_tiles(couples[apart[:1]])[0]
            raise DistLatticeError(f"the cells of the {what} {tile} are not adjacent on the {self.grid} grid")
        return first, vertical.astype(np.intp)

    def places(self, tiles: Any) -> Array:
        """Return the index in ``pairs`` of each of a user's tiles. An error names the first bad tile."""
        couples = integers(tiles, "tile")
        first, vertical = self.sides(couples, "tile")
        if len(crossing := np.flatnonzero(self.walled[first, vertical])):
            raise DistLatticeError(f"the tile {as_tiles(couples[crossing[:1]])[0]} crosses a wall")
        is_second = vertical * (self.neighbours[first, RIGHT] >= 0)  # a cell's pair to the right comes first
        return np.asarray(np.searchsorted(self.pairs[0], first) + is_second)

    def tiles(self, pairs: Any) -> Array:
        """The cells of these pairs, in an array of shape (T, 2, 2)."""
        return np.stack([self.cells[self.pairs[0][pairs]], self.cells[self.pairs[1][pairs]]], 1)

    def coverage(self, pairs: Array) -> Array:
        """For each cell, how many of these pairs have it."""
        return np.bincount(np.concatenate([side[pairs] for side in self.pairs[:2]]), minlength=self.size)

    def without(self, cells: Array) -> "Board":
        gone, walls = np.unique(keys(cells)), self.walls
        kept_walls = (locate(gone, keys(walls)) < 0).all(1)
        return Board(self.cells[locate(gone, self.keys) < 0], self.grid, walls[kept_walls])


def check_grid(grid: object) -> None:
    if not isinstance(grid, str) or grid not in GRIDS:
        raise DistLatticeError(f"the grid {brief(grid)} is neither 'square' nor 'triangular'")
