"""The scene of a tiling or of a region."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...grid.cells import integers, keys, locate
from ...planar.element import mask_of, word_of
from ...support.errors import DistLatticeError, NotTileableError
from ...support.jit import Array
from ...support.limits import MAX_CELLS, MAX_DRAWN
from ...tiling import Region, Tiling
from ...tiling.region import domain_of
from ..colours import CRIMSON, FAINT, GREY, INK, PAPER, TEAL
from ..style import Style
from . import rasters
from .marks import ARROW, DOUBLE_ARROW, add_arrows, add_defining, add_loops, add_numbers, growth, ring
from .outlines import Outlines, check_size
from .scene import Discs, Scene, Shapes, framed

FEW_CELLS = 40_000  # a PNG of more is drawn in pixels, since shapes would be slow
SHRUNK = 0.84  # a loop, so that two on one tile stay apart


def picture(
    obj: Region | Tiling,
    style: Style,
    *,
    heights: bool = False,
    sites: bool = False,
    flips: bool = False,
    max_cells: int = MAX_DRAWN,
) -> Scene:
    outlines = Outlines(obj if isinstance(obj, Region) else obj.region, max_cells, style)
    unit = style.unit(max(outlines.size), 24 if heights or sites or flips else 0 if style.room else 2)
    if isinstance(obj, Tiling):
        scene = tiled(outlines, obj, unit)
        if flips:
            _add_flips(scene, outlines, obj, aside=heights or sites)
        _add_rings(scene, outlines, obj, heights, sites, growth(style, unit))
        add_defining(scene, outlines.place_of(None if heights or sites else style.defining), unit)
        return framed(scene, unit)
    if heights or flips:
        raise DistLatticeError("heights and flips belong to a tiling, such as TilingLattice(region).bottom")
    scene, caption = _bare(outlines, sites)
    return framed(scene, unit).captioned(caption, style.font, above=False) if caption else framed(scene, unit)


def suits_pixels(obj: object, options: dict[str, Any]) -> bool:
    """Whether this is a large tiling without marks, for ``in_pixels``."""
    marked = any(options.get(mark) for mark in ("heights", "sites", "flips"))
    return isinstance(obj, Tiling) and domain_of(obj.region).board.size > FEW_CELLS and not marked


def in_pixels(
    obj: Tiling,
    style: Style,
    *,
    heights: bool = False,
    sites: bool = False,
    flips: bool = False,
    max_cells: int = MAX_CELLS,
) -> Scene:
    """A large tiling, straight from its arrays. It has the options of ``picture``, but shows no marks."""
    outlines, laid = Outlines(obj.region, max_cells, style), mask_of(obj)
    (first, second, _), span = outlines.board.pairs, max(outlines.size)
    zoom = max(2400 // span, min(1, 4000 / span))  # pixels an edge
    kinds, tiles = np.empty(outlines.board.size, np.uint8), np.empty(outlines.board.size, np.int32)
    for cells in first[laid], second[laid]:
        kinds[cells], tiles[cells] = outlines.kinds(laid), first[laid]
    scene = Scene(*outlines.size)
    scene.add(rasters.painted(outlines, zoom, outlines.colours, kinds, tiles if zoom >= 6 else None))
    rim(scene, outlines, max(1.5 / zoom, 0.1))
    return framed(scene, style.room / span if style.room else zoom / 2)  # a PNG has two pixels a point


def check(tiling: Tiling, heights: bool, max_cells: int) -> None:
    """Raise what ``picture`` would."""
    domain = domain_of(tiling.region)
    check_size(domain.board, max_cells)
    if heights:  # around an unbalanced hole there are none
        domain.heights.of(word_of(tiling))


def tiled(outlines: Outlines, tiling: Tiling, unit: float) -> Scene:
    """The tiles alone, in edges, with lines that suit an edge of ``unit`` points."""
    scene, (corners, kind) = Scene(*outlines.size), outlines.tiles(mask_of(tiling))
    line = min(0.07, 1.5 / unit) if unit >= 5 else 0.03
    scene.add(
        *(Shapes("tile", corners[kind == k], fill, INK, line) for k, fill in enumerate(outlines.colours))
    )
    rim(scene, outlines, max(2 * line, 0.1))
    return scene


def rim(scene: Scene, outlines: Outlines, line: float) -> None:
    scene.add(Shapes("boundary", outlines.boundary(), None, INK, line))
    walls = outlines.walls()
    scene.add(Shapes("wall", walls, None, INK, 0.24), Shapes("wall-core", walls, None, PAPER, 0.07))


def _bare(outlines: Outlines, sites: bool) -> tuple[Scene, str]:
    """The cells in their two colours, and a caption if they have no tiling."""
    scene, board, caption = Scene(*outlines.size), outlines.board, ""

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


def _add_rings(
    scene: Scene, outlines: Outlines, tiling: Tiling, heights: bool, sites: bool, grown: float
) -> None:
    """A vertex shows its height, or else a site its letter."""
    if heights:
        values = tiling.heights
        points = outlines.plane(integers(list(values), "vertex"))
        scene.add(replace(ring(points, grown), role="vertex", stroke=GREY, width=0.03))
    if sites:
        scene.add(ring(outlines.sites(), grown))
    if heights:
        add_numbers(scene, "height", points, values.values(), grown)
    elif sites:
        add_numbers(scene, "letter", outlines.sites(), word_of(tiling).tolist(), grown)


def _add_flips(scene: Scene, outlines: Outlines, tiling: Tiling, aside: bool) -> None:
    """A loop runs through the tiles of each flip. The arrow is inside it or, ``aside`` of a number, on it."""
    up, down = (way[:, 0] for way in outlines.domain.encoding.system.flips(word_of(tiling)[None]))
    (lines, site), (holes, on_loop), places = outlines.loops(up | down), outlines.flips(), outlines.sites()
    plain = ~holes[site]
    centres = places[site[plain], None]
    add_loops(scene, "loop", centres + SHRUNK * (lines[plain] - centres), 0.04)
    add_loops(scene, "hole-loop", lines[~plain], 0.1)
    arrows = places + aside * SHRUNK * (on_loop - places)
    add_arrows(scene, arrows, up & ~holes, down & ~holes, ARROW * (0.62 if aside else 0.9))
    add_arrows(
        scene, on_loop, up & holes, down & holes, DOUBLE_ARROW * (0.7 if outlines.board.period == 3 else 1)
    )
