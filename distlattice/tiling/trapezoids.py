"""Trapezoids with teeth, whose lozenge tilings are the Gelfand-Tsetlin patterns of a top row.

Each tooth is a vertical lozenge that sticks out of the top side. Below the teeth, each line of the grid
crosses one vertical lozenge fewer than the line above, and they interlace. With n teeth, the entry j of the
row i is ``e`` if such a lozenge has its upper cell at ``(i, i + 2 * (e + n - 1 - i - j))``.
"""

from collections.abc import Iterable
from itertools import chain, islice
from typing import Any

import numpy as np

from ..grid.board import BOTTOM, Board
from ..grid.cells import check_cells, integers
from ..grid.domain import Domain
from ..planar.element import mask_of
from ..support import lengths
from ..support.arrays import ranges
from ..support.errors import DistLatticeError, InfeasibleError, big, brief
from ..support.jit import Array
from ..support.limits import MAX_CELLS, Size
from ..support.reals import falling_row, integer
from .region import Region, domain_of, region_of
from .tiling import Tiling


def trapezoid(top_row: Iterable[int], *, max_cells: Size = MAX_CELLS) -> Region:
    """Make the trapezoid of triangles whose tilings are the Gelfand-Tsetlin patterns of a top row.

    Its long side is on top, with a tooth for each entry. The greatest entry is on the right.

    Parameters
    ----------
    top_row : iterable of int
        Integers that never rise, such as a partition with its zeros.
    max_cells : int
        The most cells that the region may have.

    Returns
    -------
    Region
        A region on the triangular grid. Its tilings have the order and the ranks of their patterns.

    Raises
    ------
    DistLatticeError
        If the top row rises.
    LimitError
        If there are more than ``max_cells`` cells.

    Examples
    --------
    >>> import distlattice as dl
    >>> dl.count_tilings(dl.trapezoid([2, 1, 0]))
    8
    """
    row = falling_row(top_row, _by_length(max_cells))
    n = len(row)
    short = row[0] - row[-1] if row else 0  # the bottom side
    check_cells(n * (n + 1 + 2 * short), max_cells)
    teeth = integers([(0, 2 * (entry + k)) for k, entry in enumerate(row[::-1])], "cell")
    down, cols = ranges(teeth[:1, 1] + np.arange(n), 2 * (short + n - np.arange(n)) - 1)
    return region_of(Domain(Board(np.concatenate([teeth, np.stack([down + 1, cols], 1)]), "triangular")))


def to_pattern(tiling: Tiling) -> tuple[tuple[int, ...], ...]:
    """Read a tiling of a ``trapezoid`` as a Gelfand-Tsetlin pattern.

    Parameters
    ----------
    tiling : Tiling
        A tiling of a trapezoid, at the place where ``trapezoid`` puts it.

    Returns
    -------
    tuple of tuples
        The rows, with the top row first. Each entry is the place of a vertical lozenge.

    Raises
    ------
    DistLatticeError
        If the region is no such trapezoid.

    Examples
    --------
    >>> import distlattice as dl
    >>> to_pattern(dl.TilingLattice(dl.trapezoid([3, 1, 0])).top)
    ((3, 1, 0), (3, 1), (3,))
    """
    if not isinstance(tiling, Tiling):
        raise DistLatticeError(f"expected a Tiling of a trapezoid, not {brief(tiling)}")
    board = domain_of(tiling.region).board
    teeth = board.cells[board.cells[:, 0] == 0, 1] // 2
    top, n = (teeth - np.arange(len(teeth))).tolist()[::-1], len(teeth)
    fits = not top or (top == sorted(top)[::-1] and n * (n + 1 + 2 * (top[0] - top[-1])) == board.size)
    if not fits or trapezoid(top, max_cells=board.size) != tiling.region:
        raise DistLatticeError("a pattern is a tiling of a trapezoid(top_row), and this region is none")
    entries = iter(entries_of(board, mask_of(tiling)[None])[0].tolist())
    return tuple(tuple(islice(entries, length)) for length in range(n, 0, -1))


def entries_of(board: Board, masks: Array) -> Array:
    """Read the pattern of each tiling of a trapezoid, from its mask of pairs. Its rows follow each other."""
    first, _, side = board.pairs
    rows, cols = board.cells[first].T
    upright = np.flatnonzero(side == BOTTOM)
    upright = upright[np.lexsort([-cols[upright], rows[upright]])]  # each row from the right
    places = upright[np.nonzero(masks[:, upright])[1]].reshape(len(masks), -1)
    n = int(np.count_nonzero(board.cells[:, 0] == 0))
    down, along = _vertical_lozenges(n)
    return np.asarray((cols[places] - down) // 2 - (n - 1 - down - along))


def from_pattern(rows: Any, *, max_cells: Size = MAX_CELLS) -> Tiling:
    """Find the tiling of a trapezoid that shows a Gelfand-Tsetlin pattern.

    Parameters
    ----------
    rows : iterable of iterables of int, or an element of ``gelfand_tsetlin_patterns``
        All rows, with the top row first.
    max_cells : int
        The most cells that the trapezoid may have.

    Returns
    -------
    Tiling
        The tiling of ``trapezoid(rows[0])`` whose ``to_pattern`` is these rows.

    Raises
    ------
    InfeasibleError
        If the rows are no pattern. The message names an entry that is at fault.
    LimitError
        If there are more than ``max_cells`` cells.

    Examples
    --------
    >>> to_pattern(from_pattern([[3, 1, 0], [2, 1], [2]]))
    ((3, 1, 0), (2, 1), (2,))
    """
    listed = _checked(getattr(rows, "rows", rows), max_cells)
    region, n = trapezoid(listed[0] if listed else (), max_cells=max_cells), len(listed)
    board = domain_of(region).board
    down, along = _vertical_lozenges(n)
    entries = np.array([entry for row in listed for entry in row[::-1]], np.int64)
    upper = np.stack([down, down + 2 * (entries + along)], 1)
    upright = np.stack([upper, upper + np.array([1, 0])], 1)
    others = np.delete(board.cells, board.locate(upright).ravel(), 0)  # they pair off along the rows
    return Tiling(region, np.concatenate([upright, others.reshape(-1, 2, 2)]))


def _vertical_lozenges(n: int) -> tuple[Array, Array]:
    """Give the row of each vertical lozenge in n rows, and its place in that row. Both count from 0."""
    return ranges(np.zeros(n, np.int64), np.arange(n, 0, -1))


def _by_length(max_cells: Size) -> lengths.Check:
    """Make the check of a top row's length. The least trapezoid is that of equal entries."""
    return lambda n, _: check_cells(n * (n + 1), max_cells, exact=False)


def _checked(rows: Any, max_cells: Size) -> list[list[int]]:
    try:
        rest = iter(rows)
        top = [lengths.listed(row, _by_length(max_cells)) for row in islice(rest, 1)]
        given = lengths.rows_of_pattern(chain(top, rest), sum(map(len, top)))
    except TypeError:
        raise InfeasibleError(f"a pattern is a sequence of rows, not {brief(rows)}") from None
    if (sizes := list(map(len, given))) != list(range(len(given), 0, -1)):
        problem = f"its rows must shorten by one, down to 1, but the lengths are {brief(sizes)}"
        raise InfeasibleError(f"this is no pattern: {problem}")
    listed = [[integer(entry, "an entry of a pattern") for entry in row] for row in given]
    for i, row in enumerate(listed[1:], 1):
        for j, (most, entry, least) in enumerate(zip(listed[i - 1], row, listed[i - 1][1:])):
            if not most >= entry >= least:
                problem = (
                    f"the entry {big(entry)} in row {i}, column {j} must be from {big(least)} to {big(most)}"
                )
                raise InfeasibleError(f"this is no pattern: {problem}")
    return listed
