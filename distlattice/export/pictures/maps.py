"""The scene of a distribution: a map of its probabilities or of its mean heights, with a colour bar."""

from functools import partial
from typing import Any

import numpy as np

from ...core.distribution import Distribution, engine_under
from ...matching.engine import MatchingEngine
from ...support.errors import DistLatticeError
from ...support.jit import Array
from ...support.limits import MAX_CELLS, MAX_DRAWN, MAX_MEMORY
from ...tiling.engine import TilingEngine
from ..colours import FAINT, GREY, INK, PAPER
from ..style import Style
from . import rasters, sheets
from .marks import growth
from .outlines import Outlines
from .scene import Discs, Labels, Scene, Shapes, boxes, framed, text_size
from .sketches import Sketch
from .tilings import rim

FEW_CELLS = 5000  # a map of more is drawn in pixels
SHADES = 128
KEY = "Each map is for one kind of tile. The key shades its black cell."


def picture(
    obj: Distribution[Any],
    style: Style,
    *,
    heights: bool = False,
    max_cells: int = MAX_CELLS,
    max_memory: int = MAX_MEMORY,
) -> Scene:
    engine = engine_under(obj)
    if not isinstance(engine, TilingEngine):
        raise DistLatticeError("only tilings and matchings have a map: write an order's to .csv or .npy")
    outlines = Outlines(engine.region, max_cells, style)
    if heights:
        means = engine.domain.heights.of_cells(
            engine.height_means(partial(obj.mean_word, max_memory=max_memory))
        )
        low, high = np.floor(means.min(initial=0)), np.ceil(means.max(initial=1))
        drawn = _map(outlines, style, (means - low) / (high - low), 640)
        return _beside_bar(drawn, style, low, high, "mean height")
    chances, kinds = obj.probabilities(max_memory=max_memory), outlines.kinds(slice(None))
    panels = []
    for kind in np.unique(kinds):  # tiles of one kind do not overlap
        pairs, values = np.flatnonzero(kinds == kind), np.full(outlines.board.size, np.nan)
        values[outlines.board.pairs[0][pairs]] = values[outlines.board.pairs[1][pairs]] = chances[pairs]
        panels.append(_keyed(_map(outlines, style, values, 380, pairs), outlines, pairs[0]))
    return _beside_bar(_grid(panels), style, 0, 1, "probability").captioned(KEY, style.font, above=False)


def of_edges(
    obj: Distribution[Any],
    style: Style,
    *,
    labels: bool = False,
    max_cells: int = MAX_DRAWN,
    max_memory: int = MAX_MEMORY,
) -> Scene:
    """Each edge of a graph in the colour of its probability, and where there is room with the number."""
    from . import graphs

    engine = engine_under(obj)
    assert isinstance(engine, MatchingEngine)
    sketch = Sketch(engine.plane, max_cells, style)
    chances, scene = obj.probabilities(max_memory=max_memory), Scene(*sketch.size)
    unit, palette = graphs.unit_of(sketch, style, 24 if labels else 3, 64), style.shades(SHADES)
    shades = np.rint(chances * (SHADES - 1)).astype(int)
    width = 0.2 if unit >= 20 else 0.5
    for shade in np.unique(shades):
        scene.add(Shapes("edge", sketch.lines[shades == shade], None, palette[shade], width))
    if unit >= 40:
        middles, size = sketch.lines.mean(1), style.font_size / unit if style.font_size else 0.18
        scene.add(Shapes("tag", boxes(middles, size * np.array([(2.7, 1.35)])), PAPER, GREY, 0.015))
        scene.add(Labels("chance", middles, [f"{chance:.2f}" for chance in chances.round(12)], size))
    if labels:
        graphs.add_names(scene, sketch, growth(style, unit))
    elif unit >= 20:
        scene.add(Discs("vertex", sketch.points, 0.12, PAPER, INK, 0.03))
    return _beside_bar(framed(scene, unit), style, 0, 1, "probability")


def _map(outlines: Outlines, style: Style, values: Array, room: float, pairs: Array | None = None) -> Scene:
    """Each cell in the colour of its value from 0 to 1. With ``pairs``, those tiles are outlined."""
    scene, span = Scene(*outlines.size), max(*outlines.size, 1)
    unit, palette = min(room / span, 44), [*style.shades(SHADES), PAPER if style.monochrome else FAINT]
    shades = np.where(np.isnan(values), SHADES, np.rint(values * (SHADES - 1))).astype(np.uint8)
    if outlines.board.size > FEW_CELLS:
        scene.add(rasters.painted(outlines, 2 * unit, palette, shades))
    else:
        for shade in np.unique(shades)[::-1]:
            colour, corners = palette[shade], outlines.corners(np.flatnonzero(shades == shade))
            scene.add(Shapes("cell", corners, colour, colour, 0.5 / unit))  # the stroke closes the seams
        if pairs is not None and unit >= 12:
            corners = outlines.tiles(pairs)[0]
            scene.add(Shapes("tile", corners[:, [0, 1, 2, 3, 0]], None, PAPER, 0.7 / unit))
    rim(scene, outlines, max(0.06, 0.8 / unit))
    return framed(scene, unit)


def _keyed(panel: Scene, outlines: Outlines, pair: int) -> Scene:
    """The panel, under a small drawing of its kind of tile."""
    scene = Scene(max(panel.width, 40), panel.height + 40)
    scene.place(panel, scene.width / 2, panel.height / 2 + 40)
    cells = np.array([ends[pair] for ends in outlines.board.pairs[:2]])
    corners = outlines.corners(cells)
    corners = 14 * (corners - (corners.min((0, 1)) + corners.max((0, 1))) / 2) + (scene.width / 2, 24)
    for shape, black in zip(corners, outlines.board.black[cells]):
        scene.add(Shapes("key", shape[None], GREY if black else PAPER, INK, 1))
    return scene


def _grid(panels: list[Scene]) -> Scene:
    width, height = (panels[0].width, panels[0].height) if panels else (1, 1)
    columns = (
        1 if width > 1.8 * height else 2 if len(panels) == 4 and 2 * width > height else max(len(panels), 1)
    )
    return sheets.grid(panels, columns, [""] * len(panels), 0, 0)


def _beside_bar(maps: Scene, style: Style, low: float, high: float, label: str) -> Scene:
    from matplotlib.ticker import MaxNLocator

    font = style.font
    length, room = max(min(0.6 * maps.height, 320), 11 * font), text_size(label, font)[0] + 32
    scene = Scene(maps.width + room, max(maps.height, length + 6.5 * font))
    scene.place(maps, maps.width / 2, scene.height / 2)
    x, bottom = maps.width + room / 2 - 16, (scene.height + length) / 2 + 10
    for shade, colour in enumerate(style.shades(SHADES)):  # each reaches the top, so that no seam shows
        rest = length * (1 - shade / SHADES)
        scene.add(
            Shapes("bar", boxes(np.array([(x, bottom - length + rest / 2)]), np.array([(16, rest)])), colour)
        )
    ticks = np.array([t for t in MaxNLocator(5, steps=[1, 2, 5]).tick_values(low, high) if low <= t <= high])
    y, texts = (
        bottom - length * (ticks - low) / (high - low),
        [f"{tick:g}".replace("-", "−") for tick in ticks],
    )
    scene.add(
        Shapes("tick", np.array([[(x + 8, at), (x + 12, at)] for at in y]), None, INK, 0.8),
        Labels(
            "tick",
            np.array([(x + 15 + text_size(t, font)[0] / 2, at) for t, at in zip(texts, y)]),
            texts,
            font,
        ),
        Labels("caption", np.array([(maps.width + room / 2, bottom - length - 1.8 * font)]), [label], font),
    )
    return scene
