"""A first tiling of any region, as a perfect matching, or a proof by Hall's theorem that there is none.

Each phase is one compiled call, so Ctrl-C is heard between two of them.
"""

import numpy as np

from ..support.arrays import int32
from ..support.errors import NotTileableError, some
from ..support.jit import Array, kernel
from .board import Board, as_cells


def any_tiling(board: Board) -> Array:
    """Which pairs some tiling has."""
    mate = np.full(board.size, -1, np.int32)
    work = np.empty((3, board.size), np.int32)
    _greedy(board.neighbours, mate)
    fewer = board.black == (2 * np.count_nonzero(board.black) < board.size)
    while _augment(board.neighbours, mate, int32(np.flatnonzero((mate < 0) & fewer)), *work)[0]:
        pass
    if (mate < 0).any():
        raise _why_not(board, mate, work)
    return np.asarray(mate[board.pairs[0]] == board.pairs[1])


def _why_not(board: Board, mate: Array, work: Array) -> NotTileableError:
    """The cells that alternating paths reach from an unmatched one have one neighbour too few."""
    lonely = np.flatnonzero(mate < 0)
    lonely = lonely[np.argsort((board.neighbours[lonely] >= 0).sum(1), kind="stable")]
    roots = [root for colour in (False, True) for root in lonely[board.black[lonely] == colour][:3]]
    reached = (
        work[0, : _augment(board.neighbours, mate, int32(np.array([root])), *work)[1]] for root in roots
    )
    cells = min(map(np.sort, reached), key=len)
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


@kernel
def _greedy(neighbours: Array, mate: Array) -> None:
    for cell in range(len(mate)):
        for other in neighbours[cell, 1:3]:
            if other >= 0 and mate[cell] < 0 and mate[other] < 0:
                mate[cell], mate[other] = other, cell


@kernel
def _augment(
    neighbours: Array, mate: Array, roots: Array, queue: Array, root: Array, parent: Array
) -> tuple[int, int]:
    """Grow alternating trees from all roots at once, breadth first. Each stops at its first free cell.

    Say how many roots were matched, and how many cells of their colour were reached.
    """
    parent[:] = -1
    queue[: len(roots)] = roots
    for cell in roots:
        root[cell] = cell
    matched, at, end = 0, 0, len(roots)
    while at < end:
        cell = queue[at]
        at += 1
        for other in neighbours[cell]:
            if other < 0 or parent[other] >= 0 or mate[root[cell]] >= 0:
                continue
            parent[other] = cell
            if mate[other] >= 0:
                queue[end], root[mate[other]] = mate[other], root[cell]
                end += 1
                continue
            matched += 1
            while other >= 0:
                before = mate[parent[other]]
                mate[other], mate[parent[other]] = parent[other], other
                other = before
    return matched, end
