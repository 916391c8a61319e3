"""The small scene at each node of a Hasse diagram: a tiling, a matching, a text or a dot."""

from collections.abc import Mapping
from functools import cache, partial
from typing import Any

import numpy as np

from ...matching.matching import Matching, plane_of
from ...planar.element import mask_of
from ...support.errors import DistLatticeError, over_limit
from ...tiling import Tiling
from .. import labels
from ..colours import GREY, INK, PAPER
from ..posets import Poset
from ..style import Style
from .graphs import matched
from .marks import add_defining
from .outlines import Outlines
from .scene import Discs, Labels, Scene, Shapes, boxes, text_size
from .sheets import cells_of
from .sketches import Sketch
from .tilings import tiled

PICTURED = ("tilings", "matchings")
DOT, PAD = 4, 5  # in points
FEW = 128  # nodes that can each show a tiling; three times as many can show a text


class Shown:
    """The tilings or matchings that the nodes are, or stand for. ``cells`` is None if they are neither."""

    def __init__(
        self, poset: Poset, tilings: Any, defining: dict[int, Any], bonds: bool | None, max_cells: int
    ) -> None:
        if tilings is not None and not (
            isinstance(tilings, Mapping) and all(v in tilings for v in poset.nodes)
        ):
            raise DistLatticeError("tilings must map every node to a tiling, as L.join_irreducibles() does")
        self.elements = (node if tilings is None else tilings[node] for node in poset.nodes)
        each = cells_of(poset.nodes[0] if tilings is None else tilings[poset.nodes[0]]) if poset.nodes else 0
        self.cells = None if each is None else each * len(poset.nodes)
        self.defining, self.bonds, self.max_cells = defining, bonds, max_cells

    def faces(self, style: Style) -> list[Scene]:
        if self.cells is not None and self.cells > self.max_cells:
            size = f"the picture has {self.cells:,} cells"
            raise over_limit(size, self.max_cells, "max_cells", "Or choose words or dots.")
        outlines = cache(partial(Outlines, max_cells=self.max_cells, style=style))
        sketch = cache(partial(Sketch, max_cells=self.max_cells, style=style, bonds=self.bonds))
        faces = []
        for i, x in enumerate(self.elements):
            if isinstance(x, Tiling):
                faces.append(_of_tiling(outlines(x.region), x, self.defining.get(i)))
            elif isinstance(x, Matching):
                faces.append(_of_matching(sketch(plane_of(x)), x, self.defining.get(i)))
            else:
                raise DistLatticeError(
                    "these nodes are no tilings or matchings: pass tilings=, or choose words or dots"
                )
        return faces


def of_nodes(
    obj: Any, poset: Poset, style: Style, choice: str, shown: Shown, own: dict[int, str]
) -> list[Scene]:
    """One of the user's ``own`` labels takes the place of a text, and stands with a picture or a dot."""
    count, cells = len(poset.nodes), shown.cells
    if choice == "auto":
        widest = max(
            (sum(len(own.get(i, poset.labels[i])) + 3 for i in row) for row in poset.rows()), default=0
        )
        if cells is not None and count <= FEW and cells <= min(shown.max_cells, 40_000):
            choice = "tilings"
        elif count > 3 * FEW or (cells is not None and widest > 400):
            choice = "dots"
    if choice == "dots":
        return [_dot(own.get(i), style.font) for i in range(count)]
    if choice in PICTURED:
        return [
            _over(face, own[i], style.font) if i in own else face for i, face in enumerate(shown.faces(style))
        ]
    return [_text(own.get(i, text), style) for i, text in enumerate(labels.of_nodes(obj, poset, choice))]


def _dot(label: str | None, font: float) -> Scene:
    width, height = text_size(label, font) if label else (0, 0)
    scene = Scene(3 * DOT + 2 * width, max(3 * DOT, height))
    centre = np.array([(scene.width, scene.height)]) / 2
    scene.add(Discs("dot", centre, DOT, INK))
    if label:
        scene.add(Labels("label", centre + np.array([1.5 * DOT + width / 2, 0]), [label], font))
    return scene


def _text(label: str, style: Style) -> Scene:
    size = np.array([text_size(label, style.font)]) + np.array([2 * PAD, PAD])
    frame = Shapes("node", boxes(size / 2, size), PAPER, INK if style.monochrome else GREY, 0.7)
    return Scene(size[0, 0], size[0, 1], [frame, Labels("label", size / 2, [label], style.font)])


def _over(face: Scene, label: str, font: float) -> Scene:
    width, height = text_size(label, font)
    scene = Scene(max(face.width, width), face.height + height + 2)
    scene.place(face, scene.width / 2, face.height / 2)
    scene.add(Labels("label", np.array([(scene.width / 2, face.height + height / 2)]), [label], font))
    return scene


def _of_tiling(outlines: Outlines, tiling: Tiling, site: Any) -> Scene:
    unit = float(np.clip(52 / max(outlines.size.prod(), 1) ** 0.5, 6, 16))
    add_defining(drawn := tiled(outlines, tiling, unit), outlines.place_of(site), unit)
    return _thumbnail(drawn, unit)


def _of_matching(sketch: Sketch, matching: Matching, site: Any) -> Scene:
    unit = float(np.clip(64 / np.prod(sketch.size + 1) ** 0.5, min(8, 240 / max(*sketch.size, 1)), 15))
    drawn = Scene(*sketch.size)
    drawn.add(Shapes("ground", boxes(sketch.size[None] / 2, sketch.size[None]), PAPER))  # it hides edges
    drawn.add(*matched(sketch, mask_of(matching), unit).items)
    add_defining(drawn, sketch.place_of(site), unit)
    return _thumbnail(drawn, unit, 2.4 * PAD)


def _thumbnail(drawn: Scene, unit: float, room: float = 1.6 * PAD) -> Scene:
    scene = Scene(drawn.width * unit + room, drawn.height * unit + room)
    scene.place(drawn, scene.width / 2, scene.height / 2, unit)
    return scene
