"""A region in pixels, each in the colour of the cell under it."""

from collections.abc import Sequence

import numpy as np

from ...support.jit import Array
from ...support.progress import track
from ..colours import PAPER
from .outlines import Outlines
from .scene import Raster

BAND = 2**16  # pixels at a time, so that their arrays stay in the processor's cache


def painted(
    outlines: Outlines, zoom: float, palette: Sequence[str], shades: Array, groups: Array | None = None
) -> Raster:
    """``zoom`` is in pixels an edge, and ``shades`` has each cell's place in the palette.

    With ``groups``, a dark line parts the cells of different groups.
    """
    colours = np.array([list(bytes.fromhex(colour[1:])) for colour in [*palette, PAPER]], np.uint8)
    colours = np.concatenate([colours, colours - colours // 3])  # and then each as it is on a line
    shades = np.append(shades, np.uint8(len(palette)))  # the cell -1 is paper
    width, height = np.maximum(np.ceil(outlines.size * zoom - 1e-6), 1).astype(int)
    pixels, rows = np.empty((height, width, 3), np.uint8), BAND // width + 1
    x, y = (np.arange(width + 1) + 0.5) / zoom, (np.arange(height + 1)[:, None] + 0.5) / zoom
    for at in track(range(0, height, rows), "drawing", height, lambda _: rows):
        cells = outlines.cells_at(x, y[at : at + rows + 1])  # a row and a column more, for the lines
        shade = shades.take(cells)[:-1, :-1].astype(np.intp)
        if groups is not None:
            group = groups.take(cells)
            line = (group[:-1, :-1] != group[1:, :-1]) | (group[:-1, :-1] != group[:-1, 1:])
            shade += (line & (cells[:-1, :-1] >= 0)) * (len(palette) + 1)
        pixels[at : at + rows] = colours.take(shade, 0)
    return Raster("cells", np.array([(0, 0), (width, height)]) / zoom, pixels)
