"""The three named shapes."""

import numpy as np

from ..grid.board import Board
from ..grid.cells import check_cells
from ..grid.domain import Domain
from ..support.arrays import ranges
from ..support.errors import whole
from ..support.jit import Array
from ..support.limits import MAX_CELLS, Size
from .region import Region, region_of


def rectangle(rows: int, cols: int, *, max_cells: Size = MAX_CELLS) -> Region:
    """Make a rectangle of squares, whose top left cell is (0, 0).

    Parameters
    ----------
    rows, cols : int
        Its height and its width.
    max_cells : int
        The most cells that the region may have.

    Returns
    -------
    Region
        A region on the square grid.

    Raises
    ------
    LimitError
        If there are more than ``max_cells`` cells.
    """
    rows, cols = whole(rows, "the number of rows", 0), whole(cols, "the number of columns", 0)
    check_cells(rows * cols, max_cells)
    rows = rows if cols else 0
    return _from_rows(np.zeros(rows, np.int64), np.full(rows, cols if rows else 0), "square")


def aztec_diamond(n: int, *, max_cells: Size = MAX_CELLS) -> Region:
    """Make an Aztec diamond, whose rows have 2, 4, ..., 2n, 2n, ..., 4, 2 squares.

    Parameters
    ----------
    n : int
        Its order.
    max_cells : int
        The most cells that the region may have.

    Returns
    -------
    Region
        A region on the square grid.

    Raises
    ------
    LimitError
        If there are more than ``max_cells`` cells.
    """
    n = whole(n, "the order", 0)
    check_cells(2 * n * (n + 1), max_cells)
    half = np.concatenate([np.arange(1, n + 1), np.arange(n, 0, -1)])
    return _from_rows(n - half, 2 * half, "square")


def hexagon(a: int, b: int, c: int, *, max_cells: Size = MAX_CELLS) -> Region:
    """Make a hexagon of triangles, whose tilings are the plane partitions in an a by b by c box.

    Parameters
    ----------
    a, b, c : int
        The lengths of its top side, its upper left side and its upper right side.
    max_cells : int
        The most cells that the region may have.

    Returns
    -------
    Region
        A region on the triangular grid.

    Raises
    ------
    LimitError
        If there are more than ``max_cells`` cells.
    """
    a, b, c = (whole(side, "a side of the hexagon", 0) for side in (a, b, c))
    check_cells(cells := 2 * (a * b + b * c + c * a), max_cells)
    a, b, c = (a, b, c) if cells else (0, 0, 0)
    line = np.arange(b + c + 1)
    left = abs(line - b) + 1 - b % 2  # where each horizontal line of the grid meets the sides
    right = b + 1 - b % 2 + 2 * a + c - abs(line - c)
    first = np.minimum(left[:-1], left[1:])
    return _from_rows(first, np.maximum(right[:-1], right[1:]) - 1 - first, "triangular")


def _from_rows(first: Array, lengths: Array, grid: str) -> Region:
    return region_of(Domain(Board(np.stack(ranges(first, lengths), 1), grid)))
