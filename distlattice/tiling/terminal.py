"""A tiling as text: the outline of every tile, and a dot in each gap that tiles surround."""

import numpy as np

from ..grid.board import BOTTOM, LEFT, RIGHT, TOP, Board
from ..grid.cells import as_tiles
from ..support.jit import Array

JOINTS = " ╵╶└╷│┌├╴┘─┴┐┤┬┼"  # by the lines that leave a vertex: up 1, right 2, down 4, left 8


def drawing(board: Board, laid: Array) -> str:
    if not board.size:
        return "(the empty tiling)"
    rows, cols = (board.cells - board.cells.min(0)).T
    height, width = int(rows.max()) + 1, int(cols.max()) + 1
    if height * width > 16 * board.size + 10_000:  # mostly blank
        return "\n".join(f"{one} {other}" for one, other in as_tiles(board.tiles(laid)))
    first, second, side = (part[laid] for part in board.pairs)
    closed = np.ones((4, board.size), np.bool_)
    closed[side, first] = closed[(side + 2) % 4, second] = False
    draw = _squares if board.period == 4 else _triangles
    canvas = draw(rows, cols, closed, board.black, height, width)
    lines = ("".join(row).rstrip() for row in canvas.tolist())
    return "\n".join(line for line in lines if line or board.period == 4)


def _squares(rows: Array, cols: Array, closed: Array, _: Array, height: int, width: int) -> Array:
    across, down = np.zeros((2, height + 2, width + 2), np.uint8)  # the lines from each vertex, with a rim
    for side, shift in (TOP, 1), (BOTTOM, 2):
        across[rows[closed[side]] + shift, cols[closed[side]] + 1] = 1
    for side, shift in (LEFT, 1), (RIGHT, 2):
        down[rows[closed[side]] + 1, cols[closed[side]] + shift] = 1
    joints = down[:-1, 1:] + 2 * across[1:, 1:] + 4 * down[1:, 1:] + 8 * across[1:, :-1]
    canvas = np.full((2 * height + 1, 4 * width + 4), " ")
    canvas[::2, ::4] = np.array(list(JOINTS))[joints]
    canvas[1::2, ::4] = np.where(down[1:-1, 1:], "│", " ")
    for offset in 1, 2, 3:
        canvas[::2, offset::4] = np.where(across[1:, 1:], "─", " ")
    canvas[1::2, 2::4][_gaps(rows, cols, height, width)] = "·"
    return canvas


def _triangles(rows: Array, cols: Array, closed: Array, down: Array, height: int, width: int) -> Array:
    canvas = np.full((2 * height + 1, 2 * width + 4), " ")
    flat = np.where(down, closed[TOP], closed[BOTTOM])
    for offset in range(4):
        canvas[2 * rows[flat] + 2 * ~down[flat], 2 * cols[flat] + offset] = "_"
    for side, shift in (LEFT, 0), (RIGHT, 2):
        r, c = 2 * rows[closed[side]], 2 * cols[closed[side]] + shift
        falling = down[closed[side]] == (side == LEFT)
        canvas[r + 1, c + ~falling] = canvas[r + 2, c + falling] = np.where(falling, "\\", "/")
    r, c = _gaps(rows, cols, height, width)
    points_down = (r + c + rows[0] + cols[0] + down[0]) % 2
    canvas[2 * r + 2 - points_down, 2 * c + 1] = "·"
    return canvas


def _gaps(rows: Array, cols: Array, height: int, width: int) -> tuple[Array, ...]:
    """Return the rows and columns of the missing cells that have cells on all four sides, near or far."""
    mask = np.zeros((height, width), np.bool_)
    mask[rows, cols] = True
    inside = ~mask
    for axis in 0, 1:
        before = np.cumsum(mask, axis)
        inside &= (before > 0) & (before < mask.sum(axis, keepdims=True))
    return np.nonzero(inside)
