"""The scene of a perfect matching or of a plane graph."""

from typing import Any

import networkx as nx
import numpy as np

from ...matching.from_networkx import embed
from ...matching.matching import Matching, plane_of
from ...matching.plane import PlaneGraph
from ...planar.element import mask_of, word_of
from ...support.errors import DistLatticeError, NotTileableError
from ...support.jit import Array
from ...support.limits import MAX_DRAWN
from ..colours import CRIMSON, GREY, INK, PAPER, TEAL
from ..names import names
from ..style import Style
from .marks import ARROW, DIGIT, add_arrows, add_defining, add_numbers, growth, ring
from .scene import Discs, Labels, Scene, Shapes, framed, text_size
from .sketches import Sketch

NODE = 0.11  # a radius, in edges


def suits(obj: Any) -> bool:
    undirected = isinstance(obj, nx.Graph) and not obj.is_directed()
    return undirected or isinstance(obj, Matching | PlaneGraph | nx.PlanarEmbedding)


def picture(
    obj: Any,
    style: Style,
    *,
    bonds: bool | None = None,
    labels: bool = False,
    sites: bool = False,
    flips: bool = False,
    max_cells: int = MAX_DRAWN,
) -> Scene:
    plane = plane_of(obj) if isinstance(obj, Matching) else obj if isinstance(obj, PlaneGraph) else embed(obj)
    sketch, caption = Sketch(plane, max_cells, style, bonds), ""
    unit = unit_of(sketch, style, 24 if labels or sites or flips else 4)
    grown = growth(style, unit)
    if isinstance(obj, Matching):
        scene = matched(sketch, mask_of(obj), unit)
        add_defining(scene, sketch.place_of(style.defining), unit)
        if sites:
            scene.add(ring(sketch.sites(), grown))
            add_numbers(scene, "letter", sketch.sites(), word_of(obj).tolist(), grown)
        if flips:
            up, down = plane.encoding.system.flips(word_of(obj)[None])
            arrow, aside = (0.6 * ARROW, (0.33, -0.3)) if sites else (ARROW, (0, 0))  # of the number
            add_arrows(scene, sketch.sites() + aside, up[:, 0], down[:, 0], arrow)
    elif flips:
        raise DistLatticeError("flips belong to a matching, such as MatchingLattice(graph).bottom")
    else:
        scene, caption = _bare(sketch, sites)
    if labels:
        add_names(scene, sketch, grown)
    return framed(scene, unit).captioned(caption, style.font, above=False) if caption else framed(scene, unit)


def unit_of(sketch: Sketch, style: Style, least: float, most: float = 44) -> float:
    """The points for an edge. A very uneven drawing gets fewer than ``least``."""
    span = max(*sketch.size, 1)
    return style.unit(span, min(least, 4000 / span), most)


def widths(sketch: Sketch) -> tuple[float, float]:
    """Of the line of an edge, and of the stroke that shows it matched."""
    return (0.07, 0.11) if sketch.bonds else (0.045, 0.36)


def matched(sketch: Sketch, mask: Array, unit: float) -> Scene:
    """The graph and its matched edges alone, with what suits an edge of ``unit`` points."""
    scene, (thin, thick), strokes = Scene(*sketch.size), widths(sketch), sketch.strokes(mask)
    if sketch.bonds:
        thin, thick = max(thin, min(0.8 / unit, 0.1)), max(thick, min(1.5 / unit, 0.16))
    scene.add(Shapes("graph", sketch.lines, None, INK if sketch.bonds else GREY, thin))
    for kind, colour in enumerate(sketch.colours):
        chosen = strokes[mask & (sketch.kinds == kind)]
        scene.add(Shapes("matched", chosen, None, colour, thick if unit >= 8 or sketch.bonds else 0.5))
    if unit >= 16 and not sketch.bonds:
        _add_nodes(scene, sketch)
    return scene


def add_names(scene: Scene, sketch: Sketch, grown: float) -> None:
    texts = names(sketch.plane.nodes)
    size = min(DIGIT, 0.42 / max((text_size(text, 1)[0] for text in texts), default=1))
    scene.add(Discs("atom", sketch.points, 0.25 * grown, PAPER, GREY, 0.025))
    scene.add(Labels("name", sketch.points, texts, size * grown))


def _add_nodes(scene: Scene, sketch: Sketch) -> None:
    for chosen, fill in (sketch.plane.black, INK), (~sketch.plane.black, PAPER):
        scene.add(Discs("vertex", sketch.points[chosen], NODE, fill, INK, 0.03))


def _bare(sketch: Sketch, sites: bool) -> tuple[Scene, str]:
    """The nodes in their two colours, and a caption if they have no perfect matching."""
    scene, plane, caption = Scene(*sketch.size), sketch.plane, ""
    scene.add(Shapes("graph", sketch.lines, None, GREY, 0.06))
    try:
        places = sketch.sites()
    except NotTileableError as error:
        witness, places = np.array([node in error.witness for node in plane.nodes]), np.empty((0, 2))
        around = np.unique(sketch.ends[:, ::-1][witness[sketch.ends]])
        scene.add(Discs("witness", sketch.points[witness], 0.34, CRIMSON))
        scene.add(Discs("neighbour", sketch.points[around], 0.3, PAPER, TEAL, 0.08))
        caption = f"No perfect matching. Nodes in discs: {witness.sum():,}.\n"
        caption += f"Their neighbours, in rings: only {len(around):,}."
    _add_nodes(scene, sketch)
    if sites:
        scene.add(ring(places, 0.5))
    return scene, caption
