"""Maps of probabilities or of mean heights over a region, and the colour bar of every map."""

from collections.abc import Sequence
from itertools import product
from math import ceil, isqrt

import numpy as np

from ...support.jit import Array
from ..colours import FAINT, INK, PAPER
from ..style import Style
from . import rasters
from .outlines import Outlines
from .scene import Discs, Labels, Raster, Scene, Shapes, Slot, boxes, framed, grid, text_size
from .tilings import rim

FEW_CELLS = 5000  # a map of more is drawn in pixels
SHADES = 128
SQUARE = 36  # points
PANEL, KEY = 380, 30  # points: for one of several maps, and for an edge of the tile over it
OUTLINED = 12  # points for an edge, from which a map shows single tiles, and so the cells that are in none
RIM = 1 / 4  # the share of the cells up to which those without a tile of some kind are only a rim


def of_heights(outlines: Outlines, style: Style, slot: Slot, means: Array, /) -> Scene:
    """Draw each cell in the colour of its mean height."""
    low, high = np.floor(means.min(initial=0)), np.ceil(means.max(initial=1))
    return beside_bar(
        _map(outlines, style, (means - low) / (high - low), slot.unit(max(outlines.size), 0)),
        style,
        low,
        high,
        "mean height",
    )


def of_tiles(outlines: Outlines, style: Style, slot: Slot, chances: Array, /) -> Scene:
    """Draw the probabilities of the tiles, in one map for each kind of tile, since those do not overlap."""
    kinds = outlines.kinds(slice(None))
    unit = slot.unit(max(outlines.size), 0, alone=PANEL)
    panels, keys = [], []
    for kind in np.unique(kinds):
        pairs, values = np.flatnonzero(kinds == kind), np.full(outlines.board.size, np.nan)
        values[outlines.board.pairs[0][pairs]] = values[outlines.board.pairs[1][pairs]] = chances[pairs]
        values = values if unit >= OUTLINED else _to_the_border(values, outlines.board.neighbours)
        panels.append(_map(outlines, style, values, unit, pairs))
        keys.append(_key(outlines, pairs[0], min(KEY, unit * max(outlines.size) / 5)))
    return under_keys(panels, keys, style, slot)


def under_keys(panels: list[Scene], keys: list[Scene], style: Style, slot: Slot) -> Scene:
    """Put each map under its key, and all of them in a grid beside the colour bar."""
    keyed = []
    for panel, key in zip(panels, keys):
        scene = Scene(max(panel.width, key.width), panel.height + key.height)
        scene.place(panel, scene.width / 2, panel.height / 2 + key.height)
        scene.place(key, scene.width / 2, 0.55 * key.height)
        keyed.append(scene)
    maps = _grid(keyed)
    # On a sheet, one row of maps gets as much room below as its keys take above, and so lies level.
    if slot.room and keyed and maps.height < 2 * keyed[0].height:
        maps.height += keys[0].height
    return beside_bar(maps, style)


def _to_the_border(values: Array, neighbours: Array) -> Array:
    """Give each cell of the rim that has no value that of a neighbour, so that the border is no sawtooth."""
    if np.isnan(values).mean() < RIM:
        for _ in range(2):  # the cell in a corner may have only such cells beside it
            bare = np.flatnonzero(np.isnan(values))
            around = np.append(values, np.nan)[neighbours[bare]]
            values[bare] = around[np.arange(len(bare)), np.isnan(around).argmin(1)]
    return values


def of_names(names: list[str], style: Style, means: Array, label: str, binary: bool) -> Scene:
    """Draw a square in the colour of each mean, over the name and the number. ``binary`` ones are chances."""
    palette, square = style.shades(SHADES), boxes(np.full((1, 2), SQUARE / 2), np.full((1, 2), SQUARE))
    low, high, shades = _scaled(means, (0, 1) if binary else None)
    panels = [Scene(SQUARE, SQUARE, [Shapes("cell", square, palette[shade])]) for shade in shades]
    captions = [f"{name}\n{mean:.2f}" for name, mean in zip(names, means.round(12))]
    return beside_bar(grid(panels, isqrt(2 * len(panels)) + 1, captions, style.font), style, low, high, label)


def of_squares(centres: Array, style: Style, slot: Slot, means: Array, label: str) -> Scene:
    """Draw a square of side 1 at each centre, in the colour of its mean."""
    scene, (low, high, shades) = Scene(*(centres.max(0, initial=0) + 0.5)), _scaled(means, None)
    unit = slot.unit(max(scene.width, scene.height), 0, alone=480)
    add_squares(scene, centres, shades, style.shades(SHADES), unit)
    return beside_bar(framed(scene, unit), style, low, high, label)


def add_squares(scene: Scene, centres: Array, shades: Array, palette: Sequence[str], unit: float) -> None:
    """Draw a square of side 1 at each centre, in its colour. Many become pixels, each half a square wide."""
    if len(centres) <= FEW_CELLS:
        for shade in np.unique(shades):
            corners = boxes(centres[shades == shade], np.ones((1, 2)))
            scene.add(Shapes("cell", corners, palette[shade], palette[shade], 0.5 / unit))  # without seams
        return
    colours = np.array([list(bytes.fromhex(colour[1:])) for colour in palette], np.uint8)
    pixels = np.full((round(2 * scene.height), round(2 * scene.width), 3), 255, np.uint8)
    x, y = np.rint(2 * centres).astype(np.intp).T
    for left, up in product((0, 1), repeat=2):
        pixels[y - up, x - left] = colours[shades]
    scene.add(Raster("cells", np.array([(0, 0), (scene.width, scene.height)]), pixels))


def _scaled(means: Array, ends: tuple[float, float] | None) -> tuple[float, float, Array]:
    """Give the two ends of a colour bar, by default the least and the greatest mean, and the shades."""
    low, high = ends or ((float(means.min().round(9)), float(means.max().round(9))) if len(means) else (0, 1))
    high = high if high > low else low + max(1, abs(low))
    return low, high, np.rint(((means - low) / (high - low)).clip(0, 1) * (SHADES - 1)).astype(np.intp)


def shaded(style: Style, values: Array) -> tuple[list[str], Array]:
    """Give a map's colours, and the place among them of each value from 0 to 1. NaN is no value."""
    palette = [*style.shades(SHADES), PAPER if style.monochrome else FAINT]
    return palette, np.where(np.isnan(values), SHADES, np.rint(values * (SHADES - 1))).astype(np.uint8)


def _map(outlines: Outlines, style: Style, values: Array, unit: float, pairs: Array | None = None) -> Scene:
    """Draw each cell in the colour of its value from 0 to 1. With ``pairs``, those tiles are outlined."""
    scene = outlines.blank()
    palette, shades = shaded(style, values)
    if outlines.board.size > FEW_CELLS:
        scene.add(rasters.painted(outlines, 2 * unit, palette, shades))
    else:
        for shade in np.unique(shades)[::-1]:
            colour, corners = palette[shade], outlines.corners(np.flatnonzero(shades == shade))
            scene.add(Shapes("cell", corners, colour, colour, 0.5 / unit))  # the stroke closes the seams
        if pairs is not None and unit >= OUTLINED:
            corners = outlines.tiles(pairs)[0]
            scene.add(Shapes("tile", corners[:, [0, 1, 2, 3, 0]], None, PAPER, 0.7 / unit))
    rim(scene, outlines, max(0.06, 0.8 / unit))
    return framed(scene, unit)


def _key(outlines: Outlines, pair: int, unit: float) -> Scene:
    """Draw a kind of tile as a tiling shows it. A domino has a dot in its black cell."""
    board, ([corners], [kind]) = outlines.board, outlines.tiles(np.array([pair]))
    room, middle = (2.4 if board.period == 4 else 2) * unit, (corners.min(0) + corners.max(0)) / 2
    scene, key = Scene(room, room), Scene(0, 0)
    key.add(Shapes("key", (corners - middle)[None], outlines.colours[kind], INK, 1 / unit))
    if board.period == 4:
        cells = np.array([ends[pair] for ends in board.pairs[:2]])
        key.add(
            Discs(
                "black-cell", outlines.centres(cells[board.black[cells]]) - middle, 0.16, INK, PAPER, 1 / unit
            )
        )
    scene.place(key, room / 2, room / 2, unit)
    return scene


def _grid(panels: list[Scene]) -> Scene:
    """Put wide maps in a column, four squarish ones in a square, and all others in rows of up to four."""
    width, height = (panels[0].width, panels[0].height) if panels else (1, 1)
    square = len(panels) == 4 and 2 * width > height
    count = max(len(panels), 1)
    columns = 1 if width > 1.8 * height else 2 if square else ceil(count / ceil(count / 4))
    return grid(panels, columns, [""] * len(panels), 0, 0)


def beside_bar(
    maps: Scene, style: Style, low: float = 0, high: float = 1, label: str = "probability"
) -> Scene:
    """Add a colour bar on the right."""
    from matplotlib.ticker import MaxNLocator

    font = style.font
    ticks = np.array([t for t in MaxNLocator(5, steps=[1, 2, 5]).tick_values(low, high) if low <= t <= high])
    texts = [f"{round(tick, 12):.13g}".replace("-", "−") for tick in ticks]
    widest = max(text_size(text, font)[0] for text in ["", *texts])
    length, room = (
        max(min(0.6 * maps.height, 320), 11 * font),
        max(text_size(label, font)[0] + 32, 2 * widest),
    )
    scene = Scene(maps.width + room, max(maps.height, length + 6.5 * font))
    scene.place(maps, maps.width / 2, scene.height / 2)
    x, bottom = maps.width + room / 2 - 16, (scene.height + length) / 2 + 10
    for shade, colour in enumerate(style.shades(SHADES)):  # each reaches the top, so that no seam shows
        rest = length * (1 - shade / SHADES)
        box = boxes(np.array([(x, bottom - length + rest / 2)]), np.array([(16, rest)]))
        scene.add(Shapes("bar", box, colour))
    y = bottom - length * (ticks - low) / (high - low)
    middles = np.array([(x + 15 + text_size(text, font)[0] / 2, at) for text, at in zip(texts, y)])
    heading = np.array([(maps.width + room / 2, bottom - length - 1.8 * font)])
    scene.add(Shapes("tick", np.array([[(x + 8, at), (x + 12, at)] for at in y]), None, INK, 0.8))
    scene.add(Labels("tick", middles, texts, font), Labels("caption", heading, [label], font))
    return scene
