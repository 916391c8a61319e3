"""Fit each piece of a region into the smallest Aztec diamond whose rest can be tiled by itself.

Triangles count as squares here. The rest has a tiling when the piece's heights extend to the whole plane, and
lie between those of the diamond's two extreme tilings. Around an unbalanced hole, or in a bay that no
dominoes fill, they do not extend. Then each cell becomes a patch of 2 by 2 squares, so that the rest is made
of patches too.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..planar.shuffling.diamond import CORNERS, Diamond, Fit, Outline, Patches, in_patches
from ..support.arrays import counting_sort, int32
from ..support.jit import Array, kernel, linear, subroutine
from .board import BOTTOM, LEFT, RIGHT, TOP
from .encoding import TileEncoding

FAR = 2**30


class Piece(NamedTuple):
    cells: Array | slice
    pairs: Array | slice


def outlines(encoding: TileEncoding, largest: int) -> Iterator[Outline]:
    """Yield the diamond of each piece that has two tilings or more.

    A long diagonal piece can span more memory than a diamond of the ``largest`` order takes. It is not looked
    at closely, and gets the order that is enough for any piece of its extent.
    """
    board = encoding.board
    mates = _mates(encoding)
    heights, label = np.empty(board.size, np.int32), np.full(board.size, -1, np.int32)
    count = _survey(board.neighbours, board.black, mates, heights, label)
    pieces = list(_pieces(encoding, label, count))
    rim = _rim(board.neighbours)
    start, order = counting_sort(label[rim], count)
    rims = [rim[order[start[k] : start[k + 1]]] for k, _ in pieces]
    rim_heights = [_corner_heights(heights[cells], board.black[cells], mates[cells]) for cells in rims]
    del heights, label
    for (_, piece), cells, known in zip(pieces, rims, rim_heights):
        points = (board.cells[cells].T.copy()[:, :, None] + CORNERS.T[:, None]).reshape(2, -1)
        diamond = _smallest(points, known)
        fills = len(board.black[piece.cells]) == 2 * diamond.order * (diamond.order + 1)
        is_affordable = np.ptp(points, 1).prod(dtype=float) <= 16 * (largest**2 + board.size)
        if fills or (is_affordable and _extends(points, known)):
            is_whole = fills and len(encoding.minimal[piece.pairs]) == 4 * diamond.order**2
            yield Outline(diamond.order, is_whole, partial(_plain, encoding, piece, diamond))
        else:
            places = board.cells[cells]
            diamond = Diamond.around_patches(places.min(0).tolist(), places.max(0).tolist())
            doubled = partial(_doubled, encoding, piece, diamond, mates[piece.cells])
            yield Outline(diamond.order, False, doubled)


def _mates(encoding: TileEncoding) -> Array:
    """Return, for each cell, the side on which its tile of the minimal tiling goes on."""
    laid = np.flatnonzero(encoding.minimal)
    first, second, side = (part.take(laid) for part in encoding.board.pairs)
    mates = np.empty(encoding.board.size, np.int8)
    mates[first] = side
    mates[second] = side + np.int8(2) & 3
    return mates


def _rim(neighbours: Array) -> Array:
    """Return the cells that may lie on the border of their piece.

    They lack a neighbour. But a wall above or below, as every triangle has, is none if a way leads round it.
    """
    cells = np.flatnonzero((neighbours < 0).view(np.uint32))
    own = neighbours.take(cells, 0)
    is_inner = (own[:, LEFT] >= 0) & (own[:, RIGHT] >= 0)
    for side in TOP, BOTTOM:
        diagonal = neighbours[:, side].take(own[:, LEFT])
        is_inner &= (own[:, side] >= 0) | (diagonal >= 0) & (neighbours[:, RIGHT].take(diagonal) >= 0)
    return np.asarray(cells[~is_inner])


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
    if len(slots) == 4 * diamond.order**2:
        return Fit(diamond.order, piece.pairs, slots, None)
    forbidden = diamond.touching(board.cells[piece.cells])
    forbidden.ravel()[slots] = False
    return Fit(diamond.order, piece.pairs, slots, forbidden)


def _doubled(encoding: TileEncoding, piece: Piece, diamond: Diamond, mates: Array) -> Fit:
    """Fit a piece into the diamond with each cell as one patch of 2 by 2 squares."""
    board, (first, _, side) = encoding.board, encoding.board.pairs
    cells = Patches(board.cells[piece.cells], board.black[piece.cells], mates)
    exits = Patches(board.cells[first[piece.pairs]], board.black[first[piece.pairs]], side[piece.pairs])
    return in_patches(diamond, cells, np.ones(len(mates), np.bool_), piece.pairs, exits)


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
