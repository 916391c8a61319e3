"""A region or a graph in pixels, each in the colour of the cell under it."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ...support.jit import Array
from ...support.progress import track
from ..colours import PAPER
from .scene import Raster, Scene, Slot, framed

BAND = 2**16  # pixels at a time, so that their arrays stay in the processor's cache
PARTED = 6  # pixels across a cell, from which there is room for lines between tiles


class Cells(Protocol):
    """Cells that lie in the plane, between (0, 0) and ``size``."""

    size: Array

    def cells_at(self, x: Array, y: Array) -> Array:
        """Find the cell under each point of a row ``x`` and a column ``y``, or -1."""


def zoom_for(span: float) -> float:
    """Choose the pixels for an edge, for an element that is ``span`` edges across."""
    return max(2400 // span, min(1, 4000 / span))


def shape_of(size: Array, zoom: float) -> tuple[int, int]:
    """Give the width and the height in pixels."""
    width, height = np.maximum(np.ceil(size * zoom - 1e-6), 1).astype(int).tolist()
    return width, height


def placed(scene: Scene, zoom: float, slot: Slot) -> Scene:
    """Scale an element in pixels to its room on a sheet, or else to the two pixels a point of a PNG."""
    return framed(scene, slot.unit(max(scene.width, scene.height), 0) if slot.room else zoom / 2)


def painted(
    outlines: Cells, zoom: float, palette: Sequence[str], shades: Array, groups: Array | None = None
) -> Raster:
    """``zoom`` is in pixels an edge, and ``shades`` has each cell's place in the palette.

    With ``groups``, a dark line parts the cells of different groups.
    """
    colours = np.array([list(bytes.fromhex(colour[1:])) for colour in [*palette, PAPER]], np.uint8)
    colours = np.concatenate([colours, colours - colours // 3])  # and then each as it is on a line
    shades = np.append(shades, np.uint8(len(palette)))  # the cell -1 is paper
    width, height = shape_of(outlines.size, zoom)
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
