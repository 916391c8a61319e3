"""The letters of vax, the format of Kuperberg, Propp and Wilson's vaxmaple and vaxmacs.

``X`` pairs in all four directions, ``A`` any way but up, ``V`` not down, ``<`` not left, ``>`` not right.
"""

import re

import numpy as np

from ...grid.board import Board
from ...grid.cells import keys, locate
from ...support.arrays import int32
from ...support.errors import FormatError, setting
from ...support.jit import Array
from ...support.limits import MAX_BYTES

# A comment that says what a drawing cannot: the grid, and the place of its top row and leftmost column.
STATEMENT = re.compile(
    r"% distlattice: (?P<grid>square|triangular) grid, origin (?P<row>-?[0-9]{1,16}),(?P<col>-?[0-9]{1,16})",
    re.IGNORECASE,
)
CLOSED = {"A": (-1, 0), "V": (1, 0), "<": (0, -1), ">": (0, 1)}
USE_JSON = "write JSON instead"


def board(points: Array, letters: Array, grid: str | None) -> Board:
    """Give the board that has these letters, as ASCII codes, at these points in reading order."""
    down = letters == ord("V")
    parity = (points.sum(1) + down) % 2
    if grid != "square" and len(points) and (down | (letters == ord("A"))).all() and not np.ptp(parity):
        return Board(points + np.array([0, parity[0]]), "triangular")
    if grid == "triangular" and (letters != ord("X")).any():
        raise FormatError(
            f"A and V do not alternate throughout, so these are squares; leave out {setting('grid')}"
        )
    among, walls = keys(points), []
    for letter, step in CLOSED.items():
        here = points[letters == ord(letter)]
        walls.append(np.stack([here, here + step], 1)[locate(among, keys(here + step)) >= 0])
    return Board(points, grid or "square", np.concatenate(walls))


def write(board: Board) -> str:
    origin = board.cells.min(0) if board.size else np.zeros(2, np.int64)
    rows, cols = (board.cells - origin).T
    ends = np.flatnonzero(np.diff(rows, append=-1))  # the last cell of each row
    if int(rows.max(initial=0)) + sum(cols[ends].tolist()) > MAX_BYTES:
        raise FormatError(f"the cells lie too far apart for a drawing of {MAX_BYTES:,} bytes; {USE_JSON}")
    lengths = np.ones(rows.max(initial=-1) + 1, np.int64)
    lengths[rows[ends]] = cols[ends] + 2
    text, stops = np.full(lengths.sum(), ord(" "), np.uint8), np.cumsum(lengths)
    text[stops - 1], text[(stops - lengths)[rows] + cols] = ord("\n"), _letters(board)
    placed = origin[0] == 0 and origin[1] in ((0,) if board.period == 4 else (0, 1))
    unmistakable = (np.diff(board.keys) == 1j).any() and (lengths > 1).all()
    statement = f"% distlattice: {board.grid} grid, origin {origin[0]},{origin[1]}\n"
    return ("" if placed and unmistakable else statement) + text.tobytes().decode("ascii")


def _letters(board: Board) -> Array:
    """Give each cell's vax letter. A letter holds one wall at most, so each wall needs a cell to itself."""
    walls = board.walls
    if board.period == 3:
        if len(walls):
            raise FormatError(f"vax has no letters for walls between triangles; {USE_JSON}")
        return np.where(board.black, ord("V"), ord("A"))
    letters = np.full(board.size, ord("X"))
    if len(walls):
        from scipy.sparse import csgraph, csr_array

        cells = int32(locate(board.keys, keys(walls)))
        starts = int32(2 * np.arange(len(walls) + 1))
        beside = csr_array((np.ones(cells.size), cells.ravel(), starts), shape=(len(walls), board.size))
        owner = csgraph.maximum_bipartite_matching(beside, perm_type="column")
        if (owner < 0).any():
            raise FormatError(f"a vax letter holds one wall, and this region's are too dense; {USE_JSON}")
        steps = walls.sum(1) - 2 * board.cells[owner]
        for letter, step in CLOSED.items():
            letters[owner[(steps == step).all(1)]] = ord(letter)
    return letters
