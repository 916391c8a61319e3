"""The shapes of a plane graph, of a perfect matching, and of the probabilities of the edges."""

from collections.abc import Sequence

import numpy as np

from ...matching.plane import PlaneGraph
from ...support.errors import NotPlaneBipartiteError, NotTileableError
from ...support.jit import Array
from ..colours import CRIMSON, GREY, INK, PAPER, TEAL
from ..names import names
from ..style import Style
from .maps import SHADES
from .marks import ARROW, DIGIT, add_arrows, add_numbers, growth, ring
from .scene import Discs, Labels, Scene, Shapes, Slot, boxes, framed, text_size
from .sketches import Sketch

NODE = 0.11  # a radius, in edges
CIRCLE = 0.68  # the radius of Clar's circle, as a share of the largest that fits in its ring


def unit_of(sketch: Sketch, slot: Slot, least: float, most: float = 44) -> float:
    """Choose the points for an edge. A very uneven drawing gets fewer than ``least``."""
    span = max(*sketch.size, 1)
    return slot.unit(span, min(least, 4000 / span), most)


def widths(sketch: Sketch) -> tuple[float, float]:
    """Give the width of an edge's line, and that of the stroke which shows it matched."""
    return (0.07, 0.11) if sketch.bonds else (0.045, 0.36)


def matched(sketch: Sketch, mask: Array, unit: float, sextets: Sequence[Array] = ()) -> Scene:
    """Draw the graph and its matched edges, with the detail that suits an edge of ``unit`` points.

    Each of the ``sextets`` lists the edges of a ring, which gets a circle in place of its matched edges.
    """
    scene, (thin, thick), strokes = Scene(*sketch.size), widths(sketch), sketch.strokes(mask)
    if sketch.bonds:
        thin, thick = max(thin, min(0.8 / unit, 0.1)), max(thick, min(1.5 / unit, 0.16))
    mask = mask & ~np.isin(np.arange(len(mask)), sextets)
    for edges in sextets:
        middles = sketch.points[sketch.ends[edges]].mean(1)
        radius = CIRCLE * np.hypot(*(middles - middles.mean(0)).T).min()
        scene.add(Discs("sextet", middles.mean(0)[None], radius, PAPER, sketch.colours[0], thick))
    scene.add(Shapes("graph", sketch.lines, None, INK if sketch.bonds else GREY, thin))
    _add_formula(scene, sketch, INK, thin)
    for kind, colour in enumerate(sketch.colours):
        chosen = strokes[mask & (sketch.kinds == kind)]
        scene.add(Shapes("matched", chosen, None, colour, thick if unit >= 8 or sketch.bonds else 0.5))
    if unit >= 16 and not sketch.bonds:
        _add_nodes(scene, sketch, sketch.plane.core.black)
    return scene


def _add_formula(scene: Scene, sketch: Sketch, colour: str, width: float) -> None:
    """Draw what a molecule has besides its graph."""
    scene.add(Shapes("bond", sketch.fixed, None, colour, width), *sketch.marks)


def add_marks(scene: Scene, sketch: Sketch, word: Array, sites: bool, flips: bool, grown: float) -> None:
    """Show the letter of each site, or the possible flips, or both."""
    if sites:
        scene.add(ring(sketch.sites(), grown))
        add_numbers(scene, "letter", sketch.sites(), word.tolist(), grown)
    if flips:
        up, down = sketch.plane.encoding.system.flips(word[None])
        arrow, aside = (0.6 * ARROW, (0.33, -0.3)) if sites else (ARROW, (0, 0))  # of the number
        add_arrows(scene, sketch.sites() + aside, up[:, 0], down[:, 0], arrow)


def add_names(scene: Scene, sketch: Sketch, grown: float) -> None:
    texts = [symbol + name for symbol, name in zip(sketch.symbols, names(sketch.plane.nodes))]
    size = min(DIGIT, 0.42 / max((text_size(text, 1)[0] for text in texts), default=1))
    scene.add(Discs("atom", sketch.points, 0.25 * grown, PAPER, GREY, 0.025))
    scene.add(Labels("name", sketch.points, texts, size * grown))


def _add_nodes(scene: Scene, sketch: Sketch, black: Array) -> None:
    for chosen, fill in (black, INK), (~black, PAPER):
        scene.add(Discs("vertex", sketch.points[chosen & sketch.unnamed], NODE, fill, INK, 0.03))


def bare(sketch: Sketch, sites: bool) -> tuple[Scene, str]:
    """Draw the nodes, in their colours if they have any. If no matching is perfect, show and say why."""
    scene, plane, caption = Scene(*sketch.size), sketch.plane, ""
    scene.add(Shapes("graph", sketch.lines, None, GREY, 0.06))
    _add_formula(scene, sketch, GREY, 0.06)
    black, places = plane.black & (type(plane) is PlaneGraph), np.empty((0, 2))
    try:
        black, places = plane.core.black, sketch.sites()
    except NotTileableError as error:
        caption = _add_witness(scene, sketch, np.array([node in error.witness for node in plane.nodes]))
    except NotPlaneBipartiteError:
        if sites:  # there is no lattice, and so there are none
            raise
    _add_nodes(scene, sketch, black)
    if sites:
        scene.add(ring(places, 0.5))
    return scene, caption


def _add_witness(scene: Scene, sketch: Sketch, witness: Array) -> str:
    """Mark the nodes that have too few neighbours, and those neighbours. Return the caption."""
    around = sketch.plane.rotation.beside(witness)
    scene.add(Discs("witness", sketch.points[witness], 0.34, CRIMSON))
    scene.add(Discs("neighbour", sketch.points[around], 0.3, PAPER, TEAL, 0.08))
    what = "Pieces of odd size in discs" if witness[sketch.ends].all(1).any() else "Nodes in discs"
    count = len(around)
    return f"No perfect matching. {what}: {count + 1:,}.\nTheir neighbours, in rings: only {count:,}."


def shaded(sketch: Sketch, style: Style, slot: Slot, chances: Array, labels: bool) -> Scene:
    """Draw each edge in the colour of its probability, and with the number where there is room."""
    scene, palette = Scene(*sketch.size), style.shades(SHADES)
    unit = unit_of(sketch, slot, 24 if labels else 3, 64)
    shades = np.rint(chances * (SHADES - 1)).astype(int)
    width = 0.2 if unit >= 20 else 0.5
    _add_formula(scene, sketch, GREY, 0.05)
    for shade in np.unique(shades):
        scene.add(Shapes("edge", sketch.lines[shades == shade], None, palette[shade], width))
    if unit >= 40:
        middles, size = sketch.lines.mean(1), style.font_size / unit if style.font_size else 0.18
        scene.add(Shapes("tag", boxes(middles, size * np.array([(2.7, 1.35)])), PAPER, GREY, 0.015))
        scene.add(Labels("chance", middles, [f"{chance:.2f}" for chance in chances.round(12)], size))
    if labels:
        add_names(scene, sketch, growth(style, unit))
    elif unit >= 20:
        scene.add(Discs("vertex", sketch.points[sketch.unnamed], 0.12, PAPER, INK, 0.03))
    return framed(scene, unit)
