"""Fit each piece of a region into the smallest Aztec diamond whose rest can be tiled by itself.

Triangles count as squares here. The rest has a tiling when the piece's heights extend to the whole plane, and
lie between those of the diamond's two extreme tilings. Around an unbalanced hole, or in a bay that no
dominoes fill, they do not extend. Then each cell becomes a 2 by 2 block of squares, so that the rest is made
of blocks too.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...support.arrays import counting_sort, int32
from ...support.jit import Array, kernel, linear, subroutine
from ..board import BOTTOM, LEFT, RIGHT, TOP
from ..encoding import TileEncoding

CORNERS = np.array([(0, 0), (0, 1), (1, 1), (1, 0)])  # of a square, and likewise the squares of a block
FAR = 2**30


class Diamond(NamedTuple):
    order: int
    row: int  # of the vertex at its centre
    col: int

    def slots(self, squares: Array) -> Array:
        """Return, for each square, the flat place in the matrix of its pair with the square under it.

        Its pair with the square on its right lies just before that place.
        """
        width, (rows, cols) = 2 * self.order, squares.T
        return int32((rows - self.row + self.order) * (width + 1) + (cols - self.col) * (width - 1) + width)


class Fit(NamedTuple):
    """A piece in the diamond of this order."""

    order: int
    pairs: Array | slice  # the piece's, among the board's
    slots: Array  # the flat place of each in the matrix
    forbidden: Array | None  # a matrix of booleans

    def without(self, absent: Array) -> tuple["Fit", Array]:
        """Forbid the pairs of the board that are marked. Give also the matrix of those that are new."""
        new = np.zeros((2 * self.order, 2 * self.order), np.bool_)
        new.ravel()[self.slots] = absent[self.pairs]
        if self.forbidden is None:
            return self._replace(forbidden=new) if new.any() else self, new
        return self._replace(forbidden=new | self.forbidden), new & ~self.forbidden


class Piece(NamedTuple):
    cells: Array | slice
    pairs: Array | slice


def fits(encoding: TileEncoding, check: Callable[[int, bool], None]) -> Iterator[Fit]:
    """Yield a fit for each piece that has two tilings or more.

    ``check`` may refuse a diamond. It gets the diamond's order, and whether the piece fills the diamond.
    """
    board, (first, second, side) = encoding.board, encoding.board.pairs
    mates = np.empty(board.size, np.int8)  # the side on which each cell's tile goes on
    laid = side[encoding.minimal]
    mates[first[encoding.minimal]], mates[second[encoding.minimal]] = laid, (laid + 2) % 4
    heights, label = np.empty(board.size, np.int32), np.full(board.size, -1, np.int32)
    count = _survey(board.neighbours, board.black, mates, heights, label)
    pieces = list(_pieces(encoding, label, count))
    rim = np.flatnonzero((board.neighbours < 0).view(np.uint32))
    start, order = counting_sort(label[rim], count)
    rims = [rim[order[start[k] : start[k + 1]]] for k, _ in pieces]
    rim_heights = [_corner_heights(heights[cells], board.black[cells], mates[cells]) for cells in rims]
    del heights, label
    for (_, piece), cells, known in zip(pieces, rims, rim_heights):
        points = (board.cells[cells].T.copy()[:, :, None] + CORNERS.T[:, None]).reshape(2, -1)
        diamond = _smallest(points, known)
        fills = len(board.black[piece.cells]) == 2 * diamond.order * (diamond.order + 1)
        check(diamond.order, fills)
        if fills or _extends(points, known):
            yield _plain(encoding, piece, diamond)
        else:
            check((diamond := _smallest(2 * points, 0 * known)).order, False)
            yield _doubled(encoding, piece, diamond, mates[piece.cells])


def _pieces(encoding: TileEncoding, label: Array, count: int) -> Iterator[tuple[int, Piece]]:
    if count == 1:
        if encoding.system.largest > 0:
            yield 0, Piece(slice(None), slice(None))
        return
    cell_start, cells = counting_sort(label, count)
    pair_start, pairs = counting_sort(label[encoding.board.pairs[0]], count)
    for k in np.unique(label[encoding.first_cell[encoding.system.free]]).tolist():
        yield k, Piece(cells[cell_start[k] : cell_start[k + 1]], pairs[pair_start[k] : pair_start[k + 1]])


def _corner_heights(heights: Array, black: Array, mates: Array) -> Array:
    """Return the heights of the four corners of each cell, from that of its top left corner.

    Clockwise round a black cell the height rises by 1 along each side, but falls by 3 along the side of its
    mate. Round a white cell the signs are reversed.
    """
    turns = int32(np.arange(4) - 4 * np.triu(np.ones((4, 4)), 1))  # by the mate's side and the corner
    return np.asarray(heights[:, None] + turns[mates] * int32(2 * black - 1)[:, None]).ravel()


def _smallest(points: Array, heights: Array) -> Diamond:
    """Return the smallest diamond whose two extreme tilings enclose these heights.

    Rounded up, half a height is constant along a row of the tiling by horizontal dominoes, and changes by 1
    from the middle row outwards. Rounded down, the same holds for columns and vertical dominoes. Either of
    the two can be the higher tiling.
    """

    def peak(halves: Array, places: Array) -> tuple[int, int]:
        """Return the height and the place of the peak of the lowest roof of slope 1 over these points."""
        right, left = int((halves + places).max()), int((halves - places).max())
        return (right + left) // 2, (right - left) // 2

    def diamond(sign: int) -> Diamond:
        above, row = peak(sign * ((heights + 1) // 2), points[0])
        below, col = peak(-sign * (heights // 2), points[1])
        return Diamond(above + below - (sign > 0), row, col)

    return min(diamond(1), diamond(-1))


def _extends(points: Array, heights: Array) -> bool:
    """Say whether some tiling of the plane has these heights at these points."""
    top, left = points.min(1) - 1
    rows, cols = points[0] - (top - (top + left) % 2), points[1] - left  # a margin, which keeps the colours
    ceiling = np.full((rows.max() + 2, cols.max() + 2), FAR, np.int32)
    np.minimum.at(ceiling.ravel(), places := rows * ceiling.shape[1] + cols, heights)
    _lower(ceiling)
    return bool((ceiling.ravel()[places] == heights).all())


def _plain(encoding: TileEncoding, piece: Piece, diamond: Diamond) -> Fit:
    board, (first, _, side) = encoding.board, encoding.board.pairs
    first, side = first[piece.pairs], side[piece.pairs]
    slots = np.empty(len(first), np.int32)
    for part in (slice(at, at + 2**16) for at in range(0, len(first), 2**16)):  # to save memory
        slots[part] = diamond.slots(board.cells.take(first[part], 0)) - (side[part] == RIGHT)
    whole = len(slots) == 4 * diamond.order**2
    forbidden = None if whole else _forbidden(diamond, board.cells[piece.cells], slots)
    return Fit(diamond.order, piece.pairs, slots, forbidden)


def _doubled(encoding: TileEncoding, piece: Piece, diamond: Diamond, mates: Array) -> Fit:
    """Fit a piece into the diamond with each cell as a 2 by 2 block of squares.

    A black cell is the squares 0 and 2 of its block, and a white cell the squares 1 and 3. A third square
    joins the two. The fourth is spare: it lies towards the cell's mate in the minimal tiling, and forms a
    domino with the mate's spare.
    """
    board, (first, _, side) = encoding.board, encoding.board.pairs
    black, squares = board.black[piece.cells], (2 * board.cells[piece.cells, None] + CORNERS).reshape(-1, 2)
    under = diamond.slots(squares).reshape(-1, 4)

    def across(cells: Array, sides: Array, spare: bool) -> Array:
        """Return the pair that leaves each block on its right or its bottom side.

        With ``spare`` it starts from the spare square, and else from the cell's own square on that side.
        """
        return np.asarray(under[cells, np.where(black[cells] != spare, 2, 2 * sides - 1)] - (sides == RIGHT))

    owners = first if isinstance(piece.cells, slice) else np.searchsorted(piece.cells, first[piece.pairs])
    slots = across(owners, side[piece.pairs], False)
    leading = np.flatnonzero((mates == RIGHT) | (mates == BOTTOM))
    joint = (mates + 2 + (mates % 2 != black)) % 4  # the square opposite the spare
    # The pairs inside each block, from square k to square k + 1.
    inner = np.stack([under[:, 0] - 1, under[:, 1], under[:, 3] - 1, under[:, 0]], 1)
    joins = np.take_along_axis(inner, np.stack([joint, (joint + 3) % 4], 1), 1).ravel()
    allowed = np.concatenate([slots, joins, across(leading, mates[leading], True)])
    return Fit(diamond.order, piece.pairs, slots, _forbidden(diamond, squares, allowed))


def _forbidden(diamond: Diamond, squares: Array, allowed: Array) -> Array:
    """Return a matrix that marks each pair that has one of these squares, except the ``allowed`` pairs."""
    n, (rows, cols) = diamond.order, (squares - (diamond.row, diamond.col)).T
    taken = np.zeros((2 * n + 1, 2 * n + 1), np.bool_)  # the squares lie at the corners of the entries
    taken[rows + cols + n + 1, rows - cols + n] = True
    forbidden = taken[:-1, :-1] | taken[:-1, 1:] | taken[1:, :-1] | taken[1:, 1:]
    forbidden.ravel()[allowed] = False
    return np.asarray(forbidden)


@subroutine
def _rise(cell: int, side: int, black: Array, mates: Array) -> int:
    return (1 if black[cell] else -1) * (-3 if mates[cell] == side else 1)


@kernel(linear)
def _survey(neighbours: Array, black: Array, mates: Array, heights: Array, label: Array) -> int:
    """Label the pieces, give each cell the height of its top left corner, and return the number of pieces."""
    stack, count = np.empty(len(label), np.int32), 0
    for root in range(len(label)):
        if label[root] >= 0:
            continue
        label[root], heights[root], stack[0], depth = count, black[root], root, 1
        while depth:
            depth -= 1
            cell = stack[depth]
            for side in (TOP, BOTTOM, LEFT, RIGHT):  # so the walk runs along rows
                other = neighbours[cell, side]
                if other >= 0 and label[other] < 0:
                    earlier = other if side in (TOP, LEFT) else cell
                    along, sign = (TOP, 1) if side % 2 else (LEFT, -1)  # the side between the two corners
                    step = sign * _rise(earlier, along, black, mates)
                    heights[other] = heights[cell] + (step if earlier == cell else -step)
                    label[other], stack[depth] = count, other
                    depth += 1
        count += 1
    return count


@kernel(linear)
def _lower(ceiling: Array) -> None:
    """Lower each height to what the others allow: a step costs 2 on a diagonal, and else 1 or 3."""
    rows, cols = ceiling.shape
    for way in (1, -1):
        for r in range(1, rows) if way > 0 else range(rows - 2, -1, -1):
            here, before = ceiling[r], ceiling[r - way]
            for c in range(1, cols - 1) if way > 0 else range(cols - 2, 0, -1):
                odd = (r + c) & 1
                straight = min(here[c - way] + 1 + 2 * odd, before[c] + 3 - 2 * odd)
                here[c] = min(here[c], straight, before[c - 1] + 2, before[c + 1] + 2)
