"""Between the tilings of a hexagon and the plane partitions in a box.

A flip up adds a cube. The cubes ``(i + t, j + t, k + t)`` all show at one vertex, and its letter is the
number of them that the stack has.
"""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..grid.board import BOTTOM, Board
from ..grid.cells import keys, locate
from ..grid.domain import Domain
from ..grid.encoding import TileEncoding
from ..planar.element import word_of
from ..support.errors import DistLatticeError, big, brief, whole
from ..support.jit import Array
from ..support.limits import MAX_CELLS, Size
from .region import domain_of
from .shapes import hexagon
from .tiling import Tiling, tiling_of

# For each hexagon in use: the rows and columns of its stacks, their greatest height, and its sites.
_boxes: "WeakKeyDictionary[Domain, tuple[Array, int, _Sites]]" = WeakKeyDictionary()


def to_plane_partition(tiling: Tiling) -> Array:
    """Read a tiling of ``hexagon(a, b, c)`` as a stack of cubes in an a by b by c box.

    Parameters
    ----------
    tiling : Tiling
        A tiling of a hexagon, which may lie anywhere on the triangular grid.

    Returns
    -------
    ndarray
        An a by b array of integers from 0 to c, which never rise along a row or a column. Its sum is the
        tiling's rank.

    Raises
    ------
    DistLatticeError
        If the region is no hexagon.

    Examples
    --------
    >>> import distlattice as dl
    >>> to_plane_partition(dl.TilingLattice(dl.hexagon(2, 3, 4)).top).tolist()
    [[4, 4, 4], [4, 4, 4]]
    """
    if not isinstance(tiling, Tiling):
        raise DistLatticeError(f"expected a Tiling of a hexagon, not {brief(tiling)}")
    domain, word = domain_of(tiling.region), word_of(tiling)
    if domain not in _boxes:
        a, b, c = _sides(domain.board)
        _boxes[domain] = np.indices((a, b)), c, _Sites(domain.encoding, c)
    (i, j), c, sites = _boxes[domain]
    heights = np.zeros(i.shape, np.int64)
    for step in reversed(range(c.bit_length())):
        trial = np.minimum(heights + 2**step, c)
        site, letter = sites.of(i, j, trial - 1)
        heights = np.where(word[site] >= letter, trial, heights)
    return heights


def from_plane_partition(array: Any, c: int, *, max_cells: Size = MAX_CELLS) -> Tiling:
    """Find the tiling of a hexagon that shows a plane partition as a stack of cubes.

    Parameters
    ----------
    array : array_like
        An a by b array of integers from 0 to c, which never rise along a row or a column.
    c : int
        The height of the box.
    max_cells : int
        The most cells that the hexagon may have.

    Returns
    -------
    Tiling
        The tiling of ``hexagon(a, b, c)`` whose ``to_plane_partition`` is the array.

    Raises
    ------
    DistLatticeError
        If the array is no plane partition, or does not fit in the box.
    LimitError
        If there are more than ``max_cells`` cells.

    Examples
    --------
    >>> from_plane_partition([[2, 1], [1, 0]], 2)
    <Tiling of 24 triangles: 1001110>
    """
    heights = _checked(array, c := whole(c, "the height of the box", 0))
    region = hexagon(heights.shape[0], heights.shape[1], c, max_cells=max_cells)
    encoding, (i, j) = domain_of(region).encoding, np.nonzero(heights)
    floors = encoding.system.low.copy()
    if len(i):
        np.maximum.at(floors, *_Sites(encoding, c).of(i, j, heights[i, j].astype(np.int64) - 1))
    return tiling_of(region, encoding.system.least(slice(None), floors))


class _Sites:
    """Finds the site of a hexagon at which a cube of the box shows."""

    def __init__(self, encoding: TileEncoding, c: int) -> None:
        board = encoding.board
        self.keys = keys(board.corners(encoding.first_cell)[:, BOTTOM])
        self.origin = keys(board.cells[:1]).sum() + c + 1j * (c + 1)  # the far corner of the box

    def of(self, i: Array, j: Array, k: Array) -> tuple[Array, Array]:
        """Return the site of each cube (i, j, k), and the least letter there at which the stack has it."""
        vertex = self.origin + (j - k) + 1j * (2 * i - j - k)
        return locate(self.keys, vertex), np.minimum(np.minimum(i, j), k) + 1


def _sides(board: Board) -> tuple[int, int, int]:
    """Return the sides a, b and c of a hexagon, or raise an error that says why the board is none."""
    refusal = "a plane partition is a tiling of a hexagon(a, b, c), and this region is none"
    if board.grid == "square":
        raise DistLatticeError(f"{refusal}: its cells are squares")
    if board.walled.any():
        raise DistLatticeError(f"{refusal}: it has walls")
    if not board.size:
        return 0, 0, 0
    row, col = (shape := board.cells - board.cells[0]).T
    corner = col.argmin()  # the upper one of the leftmost cells
    a, b = int(board.black[row == 0].sum()), int(row[corner]) + (not board.black[corner])
    if 2 * (a * b + (a + b) * (c := int(row[-1]) + 1 - b)) == board.size:
        model = domain_of(hexagon(a, b, c, max_cells=board.size)).board
        if (model.cells - model.cells[0] == shape).all() and model.black[0] == board.black[0]:
            return a, b, c
    raise DistLatticeError(f"{refusal}: it has another outline, or a hole")


def _checked(array: Any, c: int) -> Array:
    """Return a user's plane partition as an array, or raise an error that names its first bad entry."""
    try:
        heights = np.asarray(array)
    except ValueError:
        raise DistLatticeError(
            "the rows of a plane partition must have one length: fill them with zeros"
        ) from None
    heights = heights.reshape(0, 0) if heights.shape == (0,) else heights
    if heights.ndim != 2:
        raise DistLatticeError(f"a plane partition is a 2-D array of integers, not {brief(array)}")
    if heights.dtype.kind not in "iu":
        entries = [whole(entry, "an entry of a plane partition") for entry in heights.ravel().tolist()]
        heights = np.array(entries, object).reshape(heights.shape)

    def entry(i: int, j: int) -> str:
        return f"the entry {big(int(heights[i, j]))} in row {i}, column {j}"

    if len(negative := np.argwhere(heights < 0)):
        raise DistLatticeError(f"this is no plane partition: {entry(*negative[0])} is negative")
    for down, right in (0, 1), (1, 0):
        later = heights[down:, right:]
        if len(rises := np.argwhere(later > heights[: later.shape[0], : later.shape[1]])):
            high, low = entry(*(rises[0] + (down, right))), entry(*rises[0])
            raise DistLatticeError(f"this is no plane partition: {high} is greater than {low}")
    if heights.size and int(heights[0, 0]) > c:
        raise DistLatticeError(
            f"the plane partition does not fit in a box of height {big(c)}: it has {entry(0, 0)}"
        )
    return heights
