"""A tiling as non-intersecting paths, which run from left to right.

A path enters a tile through the left side of one cell, and leaves through the right side of the other.
The entering cells all have one colour. So each tile has one step, except where these two sides are the same.
On the square grid the steps are flat, up and down, as in Schröder's paths, and on the other grid flat and up.
"""

from dataclasses import replace

import numpy as np

from ...grid.board import LEFT, RIGHT
from ...support.jit import Array
from ..colours import CRIMSON, GREY, paled
from .outlines import Outlines
from .scene import Discs, Scene, Shapes

WIDTH, WIDEST = 0.16, 0.5  # edges: of a path, and of one in a picture whose tiles are tiny
TINY = 8  # points for an edge, under which the lines of the tiles would hide the paths


def add_paths(scene: Scene, outlines: Outlines, laid: Array, unit: float) -> None:
    """Pale the tiles of a scene, and draw the paths over them, with a dot at each end."""
    board, width = outlines.board, WIDTH if unit >= TINY else min(WIDTH * TINY / unit, WIDEST)
    scene.items = [
        replace(item, fill=paled(item.fill), stroke=GREY if unit >= TINY else paled(item.fill))
        if isinstance(item, Shapes) and item.role == "tile" and item.fill
        else item
        for item in scene.items
    ]
    # On squares either colour will do. With this one, the top of an Aztec diamond has no path, as is usual.
    enters = board.black if board.period == 3 else board.black != board.black[:1]
    first, second, side = (part[laid] for part in board.pairs)
    ends = np.where(enters[first], (first, second), (second, first))
    steps = ends.T[enters[first] | (side != RIGHT)]
    corners = outlines.corners(np.arange(board.size))
    middles = np.where(enters[:, None], corners[:, [LEFT, 0]].mean(1), corners[:, [RIGHT, RIGHT + 1]].mean(1))
    is_end = np.where(enters, board.neighbours[:, LEFT], board.neighbours[:, RIGHT]) < 0
    scene.add(
        Shapes("path", middles[steps], None, CRIMSON, width),
        Discs("path-end", middles[is_end], width, CRIMSON),
    )
