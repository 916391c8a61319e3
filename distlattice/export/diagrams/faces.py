"""The small scene at each node of a Hasse diagram: a tiling, a matching, a text or a dot."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError
from ..colours import INK
from ..pictures.scene import Discs, Labels, Scene, text_size
from ..posets import Poset
from ..views import drawn_by

PICTURED = ("tilings", "matchings")
DOT = 4  # points
FEW = 128  # nodes that can each show a tiling; three times as many can show a text
WIDEST = 400  # characters in a row of words, past which pictures give way to dots
QUICK_CELLS = 40_000  # that are drawn without being asked for


def shown(poset: Poset, tilings: Any) -> tuple[Callable[[Any], Any], int | None]:
    """Give the function from a node to the element that it is or stands for, and the cells of all elements.

    The cells are None if the elements have no pictures.
    """
    if tilings is not None and not (isinstance(tilings, Mapping) and all(v in tilings for v in poset.nodes)):
        raise DistLatticeError("tilings must map every node to a tiling, as L.join_irreducibles() does")
    element: Callable[[Any], Any] = (lambda node: node) if tilings is None else tilings.__getitem__
    if not poset.nodes:
        return element, 0
    view = drawn_by(first := element(poset.nodes[0]))
    each = view.cells(first) if view and view.pictured else None
    return element, None if each is None else each * len(poset.nodes)


def chosen(poset: Poset, own: dict[int, str], cells: int | None, max_cells: int) -> str:
    """Choose what the nodes show by default: pictures if they are few, texts if those fit, and else dots."""
    if cells is not None and len(poset.nodes) <= FEW and cells <= min(max_cells, QUICK_CELLS):
        return "tilings"
    widths = (sum(len(own.get(i, poset.labels[i])) + 3 for i in row) for row in poset.rows())
    crowded = len(poset.nodes) > 3 * FEW or (cells is not None and max(widths, default=0) > WIDEST)
    return "dots" if crowded else "auto"


def thumbnails(elements: Iterable[Any], sites: dict[int, Any], *settings: Any) -> Iterator[Scene]:
    """Draw each element small, with its site marked. The ``settings`` go to ``View.thumbnails``."""
    painter = cache(lambda view: view.thumbnails(*settings))
    for i, x in enumerate(elements):
        if (view := drawn_by(x)) is None or not isinstance(x, view.pictured):
            problem = "these nodes are no tilings or matchings"
            raise DistLatticeError(f"{problem}: pass tilings=, or choose words or dots")
        yield painter(view)(x, sites.get(i))


def dot(label: str | None, font: float) -> Scene:
    width, height = text_size(label, font) if label else (0, 0)
    scene = Scene(3 * DOT + 2 * width, max(3 * DOT, height))
    centre = np.array([(scene.width, scene.height)]) / 2
    scene.add(Discs("dot", centre, DOT, INK))
    if label:
        scene.add(Labels("label", centre + np.array([1.5 * DOT + width / 2, 0]), [label], font))
    return scene


def over(face: Scene, label: str, font: float) -> Scene:
    """Put a picture over its label."""
    width, height = text_size(label, font)
    scene = Scene(max(face.width, width), face.height + height + 2)
    scene.place(face, scene.width / 2, face.height / 2)
    scene.add(Labels("label", np.array([(scene.width / 2, face.height + height / 2)]), [label], font))
    return scene
