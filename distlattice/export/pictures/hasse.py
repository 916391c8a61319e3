"""The scene of a Hasse diagram, whose nodes are tilings, matchings, texts or dots."""

from collections.abc import Iterable, Mapping
from functools import cache, partial
from typing import Any

import numpy as np

from ...birkhoff import IdealLattice
from ...matching.matching import Matching, plane_of
from ...planar.element import mask_of
from ...support.errors import DistLatticeError, brief, over_limit
from ...support.jit import Array
from ...support.limits import MAX_DRAWN, MAX_LAID_OUT
from ...tiling import Tiling
from ...tiling.region import domain_of
from .. import posets
from ..colours import GREY, INK, PAPER
from ..names import names
from ..posets import MARKS, Poset
from .graphs import matched
from .layout import Layout, lay_out
from .outlines import Outlines
from .scene import Discs, Labels, Scene, Shapes, boxes, text_size
from .sketches import Sketch
from .tilings import tiled

STYLES = ("auto", "tilings", "matchings", "sets", "words", "dots")
FONT, DOT, PAD = 11, 4, 5  # in points
FEW = 128  # nodes that can each show a tiling or a text


def picture(
    obj: Any,
    *,
    nodes: str = "auto",
    tilings: Mapping[Any, Tiling | Matching] | None = None,
    irreducibles: str | None = None,
    interval: Any = None,
    path: Iterable[Any] | None = None,
    color_edges: bool = False,
    bonds: bool | None = None,
    max_nodes: int = MAX_LAID_OUT,
    max_cells: int = MAX_DRAWN,
    max_memory: int | None = None,
) -> Scene:
    if nodes not in STYLES:
        raise DistLatticeError(f"nodes is one of {', '.join(STYLES)}, not {brief(nodes)}")
    poset = posets.build(obj, max_nodes, irreducibles, interval, path, color_edges, max_memory)
    faces = _faces(obj, poset, "tilings" if nodes == "matchings" else nodes, tilings, bonds, max_cells)
    sizes = np.array([(face.width, face.height) for face in faces]).reshape(-1, 2)
    widest, tallest = sizes.max(0, initial=1)
    crowd = max(map(len, poset.rows()), default=0)
    rise = np.clip(0.08 * crowd * widest, max(0.3 * tallest, 20), 70)
    layout = lay_out(poset, sizes, (10, float(rise)), max_nodes)
    body = Scene(layout.width, layout.height)
    _shade(body, poset, layout, sizes)
    _join(body, poset, layout, sizes)
    for face, (x, y) in zip(faces, layout.centres):
        body.place(face, x, y)
    for mark, grown in ("irreducible", 0), ("path", 5 * ("irreducible" in poset.marked)):
        chosen = sorted(poset.marked.get(mark, ()))
        frames = boxes(layout.centres[chosen], sizes[chosen] + grown)
        body.add(Shapes(mark, frames[:, [0, 1, 2, 3, 0]], None, MARKS[mark], 2.6))
    scene = Scene(body.width + 28, body.height + 28)
    scene.place(body, scene.width / 2, scene.height / 2)
    return scene


def _faces(
    obj: Any,
    poset: Poset,
    style: str,
    tilings: Mapping[Any, Tiling | Matching] | None,
    bonds: bool | None,
    max_cells: int,
) -> list[Scene]:
    """A small scene for each node."""
    if tilings is not None and not (
        isinstance(tilings, Mapping) and all(node in tilings for node in poset.nodes)
    ):
        raise DistLatticeError("tilings must map every node to a tiling, as L.join_irreducibles() does")
    count, labels = len(poset.nodes), poset.labels
    first = (poset.nodes[0] if tilings is None else tilings[poset.nodes[0]]) if count else None
    cells = count * domain_of(first.region).board.size if isinstance(first, Tiling) else None
    cells = count * len(plane_of(first).nodes) if isinstance(first, Matching) else cells
    if isinstance(obj, IdealLattice) and style in ("auto", "sets"):
        name_of = dict(zip(obj.sites, names(obj.sites)))
        sets = ["{" + ", ".join(name_of[site] for site in obj.sites if site in x) + "}" for x in poset.nodes]
        if style == "sets" or (max(map(len, sets)) <= 30 and len(set(sets)) == count):
            labels = sets
    elif style == "sets":
        raise DistLatticeError("only an IdealLattice has sets for its nodes")
    if style == "auto":
        short = cells is None or max(sum(len(labels[i]) + 3 for i in row) for row in poset.rows()) <= 400
        pictured = cells is not None and count <= FEW and cells <= min(max_cells, 40_000)
        style = "tilings" if pictured else "words" if short and count <= 3 * FEW else "dots"
    if style == "dots":
        return [Scene(3 * DOT, 3 * DOT, [Discs("node", np.full((1, 2), 1.5 * DOT), DOT, INK)])] * count
    if style != "tilings" or not count:
        return list(map(_text, labels))
    shown = poset.nodes if tilings is None else [tilings[node] for node in poset.nodes]
    if cells is None or not all(isinstance(x, Tiling | Matching) for x in shown):
        raise DistLatticeError(
            "these nodes are no tilings or matchings: pass tilings=, or choose words or dots"
        )
    if cells > max_cells:
        raise over_limit(
            f"the picture has {cells:,} cells", max_cells, "max_cells", "Or choose words or dots."
        )
    outlines = cache(partial(Outlines, max_cells=max_cells))
    sketch = cache(partial(Sketch, max_cells=max_cells, bonds=bonds))
    return [
        _of_tiling(outlines(x.region), x) if isinstance(x, Tiling) else _of_matching(sketch(plane_of(x)), x)
        for x in shown
    ]


def _text(label: str) -> Scene:
    size = np.array([text_size(label, FONT)]) + np.array([2 * PAD, PAD])
    frame = Shapes("node", boxes(size / 2, size), PAPER, GREY, 0.7)
    return Scene(size[0, 0], size[0, 1], [frame, Labels("label", size / 2, [label], FONT)])


def _of_tiling(outlines: Outlines, tiling: Tiling) -> Scene:
    unit = float(np.clip(52 / max(outlines.size.prod(), 1) ** 0.5, 6, 16))
    return _thumbnail(tiled(outlines, tiling, unit), unit)


def _of_matching(sketch: Sketch, matching: Matching) -> Scene:
    unit = float(np.clip(64 / np.prod(sketch.size + 1) ** 0.5, min(8, 240 / max(*sketch.size, 1)), 15))
    return _thumbnail(matched(sketch, mask_of(matching), unit), unit, 2.4 * PAD)


def _thumbnail(drawn: Scene, unit: float, room: float = 1.6 * PAD) -> Scene:
    scene = Scene(drawn.width * unit + room, drawn.height * unit + room)
    scene.place(drawn, scene.width / 2, scene.height / 2, unit)
    return scene


def _shade(scene: Scene, poset: Poset, layout: Layout, sizes: Array) -> None:
    inside = poset.marked.get("interval", set())
    chosen, colour = sorted(inside), MARKS["interval"]
    scene.add(Shapes("interval", boxes(layout.centres[chosen], sizes[chosen]), colour, colour, 9))
    for edge in poset.edges:
        if inside.issuperset(edge):
            scene.add(Shapes("interval-edge", _course(edge, layout, sizes)[None], None, colour, 9))


def _join(scene: Scene, poset: Poset, layout: Layout, sizes: Array) -> None:
    groups: dict[tuple[bool, str, int], list[Array]] = {}
    for edge, site in zip(poset.edges, poset.sites):
        course, stepped = _course(edge, layout, sizes), edge in poset.steps
        colour = MARKS["path"] if stepped else poset.colours.get(site, GREY) if poset.colours else GREY
        groups.setdefault((stepped, colour, len(course)), []).append(course)
    for (stepped, colour, _), courses in sorted(groups.items()):
        width = 3 if stepped else 1.6 if poset.colours else 1.1 if len(poset.nodes) <= FEW else 0.7
        scene.add(Shapes("step" if stepped else "edge", np.array(courses), None, colour, width))


def _course(edge: tuple[int, int], layout: Layout, sizes: Array) -> Array:
    """From the top of the lower node to the bottom of the upper one; between dots, from centre to centre."""
    ends, half = layout.centres[list(edge)], sizes[list(edge), 1] / 2 * (sizes[edge[0], 1] > 3 * DOT)
    if edge in layout.bends:
        return layout.bends[edge] if half.any() else np.concatenate([ends[:1], layout.bends[edge], ends[1:]])
    return np.asarray(ends + np.array([(0, -half[0]), (0, half[1])]))
