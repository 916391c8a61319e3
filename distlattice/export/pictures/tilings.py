"""The shapes of a tiling or of a region, and of the marks on them."""

from dataclasses import replace

import numpy as np

from ...grid.cells import integers, keys, locate
from ...planar.element import mask_of, word_of
from ...support.errors import NotTileableError
from ...support.jit import Array
from ...tiling import Tiling
from ..colours import CRIMSON, FAINT, GREY, INK, PAPER, TEAL
from . import rasters
from .marks import ARROW, add_arrows, add_loops, add_numbers, ring
from .outlines import Outlines
from .scene import Discs, Scene, Shapes, Slot

SHRUNK = 0.84  # a loop, so that two on one tile stay apart


def in_pixels(outlines: Outlines, tiling: Tiling, slot: Slot) -> Scene:
    """Paint a large tiling straight from its arrays."""
    laid = mask_of(tiling)
    first, second, _ = outlines.board.pairs
    zoom = rasters.zoom_for(max(outlines.size))
    kinds, tiles = np.empty(outlines.board.size, np.uint8), np.empty(outlines.board.size, np.int32)
    for cells in first[laid], second[laid]:
        kinds[cells], tiles[cells] = outlines.kinds(laid), first[laid]
    scene = outlines.blank()
    scene.add(
        rasters.painted(outlines, zoom, outlines.colours, kinds, tiles if zoom >= rasters.PARTED else None)
    )
    rim(scene, outlines, max(1.5 / zoom, 0.1))
    return rasters.placed(scene, zoom, slot)


def tiled(outlines: Outlines, tiling: Tiling, unit: float) -> Scene:
    """Draw the tiles alone, measured in edges, with lines that suit an edge of ``unit`` points."""
    scene, (corners, kind) = outlines.blank(), outlines.tiles(mask_of(tiling))
    line = min(0.07, 1.5 / unit) if unit >= 5 else 0.03
    scene.add(
        *(Shapes("tile", corners[kind == k], fill, INK, line) for k, fill in enumerate(outlines.colours))
    )
    rim(scene, outlines, max(2 * line, min(0.1, 4.4 / unit)))
    return scene


def borders(outlines: Outlines, line: float) -> list[tuple[Array, float, str]]:
    """Give the lines, the width and the colour of the boundary, of the walls, and of their light core."""
    walls = outlines.walls()
    return [(outlines.boundary(), line, INK), (walls, 0.24, INK), (walls, 0.07, PAPER)]


def rim(scene: Scene, outlines: Outlines, line: float) -> None:
    """Draw the region's boundary and its walls."""
    for role, (lines, width, colour) in zip(("boundary", "wall", "wall-core"), borders(outlines, line)):
        scene.add(Shapes(role, lines, None, colour, width))


def bare(outlines: Outlines, sites: bool) -> tuple[Scene, str]:
    """Draw the cells in their two colours. If they have no tiling, show why, and give a caption too."""
    scene, board, caption = outlines.blank(), outlines.board, ""

    def cells(role: str, chosen: Array, fill: str) -> None:
        scene.add(Shapes(role, outlines.corners(chosen), fill, GREY, 0.02))

    cells("cell", np.flatnonzero(~board.black), FAINT)
    cells("cell", np.flatnonzero(board.black), "#b4bdca")
    try:
        places = outlines.sites()
    except NotTileableError as error:
        witness = locate(board.keys, keys(integers(error.witness, "cell")))
        around, places = np.setdiff1d(board.neighbours[witness], [-1]), np.empty((0, 2))
        cells("witness", np.sort(witness), CRIMSON)
        cells("neighbour", around, TEAL)
        scene.add(Discs("dot", outlines.centres(around), 0.12, PAPER))
        caption = (
            f"No tiling. Darkest cells: {len(witness):,}.\nTheir neighbours, with dots: only {len(around):,}."
        )
    rim(scene, outlines, 0.08)
    if sites:
        scene.add(Discs("site", places, 0.12, PAPER, INK, 0.05))
    return scene, caption


def add_rings(
    scene: Scene, outlines: Outlines, tiling: Tiling, heights: Array | None, sites: bool, grown: float
) -> None:
    """Write the ``heights`` at their vertices or, if there are none, each site's letter."""
    if heights is not None:
        points = outlines.plane(outlines.domain.heights.points)
        scene.add(replace(ring(points, grown), role="vertex", stroke=GREY, width=0.03))
    if sites:
        scene.add(ring(outlines.sites(), grown))
    if heights is not None:
        add_numbers(scene, "height", points, heights.tolist(), grown)
    elif sites:
        add_numbers(scene, "letter", outlines.sites(), word_of(tiling).tolist(), grown)


def add_flips(scene: Scene, outlines: Outlines, tiling: Tiling, aside: bool) -> None:
    """Draw an arrow for each flip, inside a loop through its tiles. ``aside`` puts the arrow on the loop.

    Around a hole the arrow is always on the loop. Three lozenges get no loop, which would hide their cube.
    """
    up, down = (way[:, 0] for way in outlines.domain.encoding.system.flips(word_of(tiling)[None]))
    (lines, site), (holes, on_loop), places = outlines.loops(up | down), outlines.flips(), outlines.sites()
    plain = ~holes[site]
    centres = places[site[plain], None]
    if squares := outlines.board.period == 4:
        add_loops(scene, "loop", centres + SHRUNK * (lines[plain] - centres), 0.04)
    add_loops(scene, "hole-loop", lines[~plain], 0.1)
    arrows = places + aside * SHRUNK * (on_loop - places)
    add_arrows(
        scene, arrows, up & ~holes, down & ~holes, ARROW * (0.62 if aside else 0.9 if squares else 0.75)
    )
    add_arrows(scene, on_loop, up & holes, down & holes)
