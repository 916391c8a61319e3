"""The rotations and reflections of a grid that take a board to itself."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..support.arrays import int32
from ..support.jit import Array
from .board import Board


class Motion(NamedTuple):
    """A rotation or a reflection of a board. Angles run anticlockwise, with the rows going down."""

    name: str
    pairs: Array  # where each pair goes
    reverses: bool  # a mirror turns flips up into flips down, and so does an exchange of the colours


def motions(board: Board) -> Iterator[Motion]:
    """Yield the board's symmetries: the identity, the rotations by rising angle, then the reflections."""
    turns = 4 if board.grid == "square" else 6
    if not board.size:
        yield Motion("identity", np.empty(0, np.int32), False)
        return
    row, x = board.cells.astype(np.int64).T
    y = -row if turns == 4 else board.black - 3 * row - 2  # a triangle's centre, in thirds of a row
    for mirror in False, True:
        y = -y if mirror else y
        for turn in range(turns):
            cells = np.stack([-y if turns == 4 else (-y - 1) // 3, x], 1)
            if (image := _image(board, cells)) is not None and (pairs := _pairs(board, image)) is not None:
                recoloured = bool(board.black[image[0]] != board.black[0])
                yield Motion(_name(mirror, 360 * turn // turns), pairs, mirror != recoloured)
            x, y = (-y, x) if turns == 4 else ((x - y) // 2, (3 * x + y) // 2)


def _name(mirror: bool, angle: int) -> str:
    if not mirror:
        return f"rotation by {angle} degrees" if angle else "identity"
    axis = {0: "horizontal axis", 180: "vertical axis"}.get(angle, f"axis at {angle // 2} degrees")
    return f"reflection in the {axis}"


def _image(board: Board, moved: Array) -> Array | None:
    """Return the cell that each cell becomes, or None if no shift takes ``moved`` onto the board."""
    order = np.lexsort(moved.T[::-1])
    shift = board.cells[0] - moved[order[0]]
    if (board.grid == "triangular" and shift.sum() % 2) or (moved[order] + shift != board.cells).any():
        return None
    return np.argsort(order)


def _pairs(board: Board, image: Array) -> Array | None:
    """Return the pair that each pair becomes as the cells go to ``image``, or None if one hits a wall."""
    first, second = image[board.pairs[0]], image[board.pairs[1]]
    _, side = np.nonzero(board.neighbours[first] == second[:, None])
    return int32(board.slot_pairs()[4 * first + side]) if len(side) == len(first) else None
