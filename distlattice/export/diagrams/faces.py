"""The small scene at each node of a Hasse diagram: a tiling, a matching, a text or a dot."""

from collections.abc import Mapping
from functools import cache, partial
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError, over_limit
from .. import labels
from ..colours import INK
from ..pictures.scene import Discs, Labels, Scene, boxed, text_size
from ..posets import Poset
from ..style import Style
from ..views import drawn_by

PICTURED = ("tilings", "matchings")
DOT = 4  # points
FEW = 128  # nodes that can each show a tiling; three times as many can show a text
QUICK_CELLS = 40_000  # that are drawn without being asked for


class Shown:
    """The tilings or matchings that the nodes are, or stand for. ``cells`` is None if they are neither."""

    def __init__(
        self, poset: Poset, tilings: Any, defining: dict[int, Any], bonds: bool | None, max_cells: int
    ) -> None:
        if tilings is not None and not (
            isinstance(tilings, Mapping) and all(v in tilings for v in poset.nodes)
        ):
            raise DistLatticeError("tilings must map every node to a tiling, as L.join_irreducibles() does")
        self.elements = partial(
            map, (lambda node: node) if tilings is None else tilings.__getitem__, poset.nodes
        )
        view = drawn_by(first := next(self.elements(), None))
        each = view.cells(first) if view and view.pictured else None if poset.nodes else 0
        self.cells = None if each is None else each * len(poset.nodes)
        self.defining, self.bonds, self.max_cells = defining, bonds, max_cells

    def faces(self, style: Style) -> list[Scene]:
        if self.cells is not None and self.cells > self.max_cells:
            size = f"the picture has {self.cells:,} cells"
            raise over_limit(size, self.max_cells, "max_cells", "Or choose words or dots.")
        faces, painter = [], cache(lambda view: view.thumbnails(style, self.bonds, self.max_cells))
        for i, x in enumerate(self.elements()):
            if (view := drawn_by(x)) is None or not isinstance(x, view.pictured):
                raise DistLatticeError(
                    "these nodes are no tilings or matchings: pass tilings=, or choose words or dots"
                )
            faces.append(painter(view)(x, self.defining.get(i)))
        return faces


def of_nodes(
    obj: Any, poset: Poset, style: Style, choice: str, shown: Shown, own: dict[int, str]
) -> list[Scene]:
    """Draw each node. One of the user's ``own`` labels replaces a text, or stands with a picture or a dot."""
    count, cells = len(poset.nodes), shown.cells
    if choice == "auto":
        widest = max(
            (sum(len(own.get(i, poset.labels[i])) + 3 for i in row) for row in poset.rows()), default=0
        )
        if cells is not None and count <= FEW and cells <= min(shown.max_cells, QUICK_CELLS):
            choice = "tilings"
        elif count > 3 * FEW or (cells is not None and widest > 400):
            choice = "dots"
    if choice == "dots":
        return [_dot(own.get(i), style.font) for i in range(count)]
    if choice in PICTURED:
        return [
            _over(face, own[i], style.font) if i in own else face for i, face in enumerate(shown.faces(style))
        ]
    return [boxed(own.get(i, text), style) for i, text in enumerate(labels.of_nodes(obj, poset, choice))]


def _dot(label: str | None, font: float) -> Scene:
    width, height = text_size(label, font) if label else (0, 0)
    scene = Scene(3 * DOT + 2 * width, max(3 * DOT, height))
    centre = np.array([(scene.width, scene.height)]) / 2
    scene.add(Discs("dot", centre, DOT, INK))
    if label:
        scene.add(Labels("label", centre + np.array([1.5 * DOT + width / 2, 0]), [label], font))
    return scene


def _over(face: Scene, label: str, font: float) -> Scene:
    width, height = text_size(label, font)
    scene = Scene(max(face.width, width), face.height + height + 2)
    scene.place(face, scene.width / 2, face.height / 2)
    scene.add(Labels("label", np.array([(scene.width / 2, face.height + height / 2)]), [label], font))
    return scene
