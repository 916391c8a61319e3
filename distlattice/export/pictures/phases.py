"""A large plane graph in pixels, by the directions of its edges, so that its phases show."""

import numpy as np

from ...support.jit import Array
from ..colours import INK, PAPER
from ..style import Style
from . import maps, rasters
from .directions import Directions, directions
from .scene import Discs, Scene, Shapes, Slot, framed
from .sketches import Sketch
from .voronoi import Area, Voronoi

MOST_PIXELS = 6_000_000  # of a matching. An uneven drawing is very many edges across.
REACH = 5  # how far an edge colours the map of its direction, in its own length or else the usual one


def of_matching(sketch: Sketch, style: Style, slot: Slot, mask: Array) -> Scene:
    """Paint each node's Voronoi cell in the colour of the direction of its matched edge."""
    span, extent = max(sketch.size), np.prod(sketch.size + 1)
    zoom = min(rasters.zoom_for(span), (MOST_PIXELS / extent) ** 0.5)
    found, area, ends = directions(sketch), Area(sketch, zoom), sketch.ends[mask]
    cells = Voronoi(area, sketch.points[ends.ravel()])
    kinds = found.kinds[mask].astype(np.uint8).repeat(2)
    parted = zoom * (extent / len(kinds)) ** 0.5 >= 2 * rasters.PARTED
    dimers = np.append(np.arange(len(kinds)) // 2, -1) if parted else None
    raster = rasters.painted(cells, zoom, style.wheel(len(found.steps)), kinds, dimers)
    return rasters.placed(area.scene(raster, 1.5 / zoom), zoom, slot)


def of_directions(sketch: Sketch, found: Directions, style: Style, slot: Slot, chances: Array) -> Scene:
    """Draw the probabilities of the edges, in one map for each direction."""
    span = max(sketch.size)
    unit = slot.unit(span, 0, alone=maps.PANEL)
    area = Area(sketch, 2 * unit)
    lengths = np.hypot(*(sketch.lines[:, 1] - sketch.lines[:, 0]).T)
    reach = REACH * np.maximum(lengths, np.median(lengths))
    panels, keys = [], []
    for kind, (step, colour) in enumerate(zip(found.steps, style.wheel(len(found.steps)))):
        edges = found.kinds == kind
        cells = Voronoi(area, sketch.lines[edges].mean(1), reach[edges])
        panels.append(_map(area, cells, style, unit, chances[edges]))
        keys.append(_key(step, colour, min(maps.KEY, unit * span / 5)))
    return maps.under_keys(panels, keys, style, slot)


def of_edges(sketch: Sketch, style: Style, slot: Slot, chances: Array) -> Scene:
    """Draw the probabilities of all edges in one map, for a graph that has no clear directions."""
    unit = slot.unit(max(sketch.size), 0)
    area = Area(sketch, 2 * unit)
    return maps.beside_bar(_map(area, Voronoi(area, sketch.lines.mean(1)), style, unit, chances), style)


def _map(area: Area, cells: Voronoi, style: Style, unit: float, chances: Array) -> Scene:
    """Paint the cell of each edge's middle in the colour of its probability."""
    palette, shades = maps.shaded(style, np.append(cells.means(chances), np.nan))
    return framed(area.scene(rasters.painted(cells, area.zoom, palette, shades), 0.8 / unit), unit)


def _key(step: complex, colour: str, unit: float) -> Scene:
    """Draw a dimer of one direction, in the colour that a matching gives it, with its two nodes."""
    key = Scene(2.2 * unit, 2.2 * unit)
    outline = np.array([-1 - 0.4j, 1 - 0.4j, 1 + 0.4j, -1 + 0.4j])
    places = unit * (1.1 + 1.1j + 0.8 * step * np.append(outline, (-0.6, 0.6)))
    corners, black, white = np.split(np.stack([places.real, places.imag], 1), (4, 5))
    key.add(Shapes("key", corners[None], colour, INK, 1))
    key.add(Discs("black-node", black, 0.16 * unit, INK, PAPER, 1))
    key.add(Discs("white-node", white, 0.16 * unit, PAPER, INK, 1))
    return key
