"""The view of alternating sign matrices.

A zero has one of four tints, by the sums of the entries on its left and above it. With 1 and -1 these are the
six vertices of square ice, and a frozen corner of a large matrix has one tint.
"""

from typing import Any

import numpy as np

from ...constraints.matrices import AlternatingSignMatrix, MatrixEngine
from ...core.distribution import Distribution, engine_under
from ...core.members import home_of
from ...support.jit import Array
from ...support.limits import MAX_ENTRIES, MAX_MEMORY
from ..colours import GREY, INK, PAPER, greyed
from ..pictures import maps
from ..pictures.marks import add_defining
from ..pictures.scene import PAD, Anchor, Drawing, Labels, Scene, Shapes, Slot, padded
from ..style import Style
from .solutions import DIGIT, check_size
from .view import View, panel, scale_for

LEGIBLE = 12  # points for a cell that shows its sign
OUTLINE = np.array([[(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]])


class MatrixView(View, shows=(MatrixEngine, AlternatingSignMatrix)):
    noun, nouns, measure, pictured = "matrix", "matrices", "mean corner sum", (AlternatingSignMatrix,)
    headings = "row,col"

    def picture(self, obj: Any, *, max_cells: int = MAX_ENTRIES) -> Drawing:
        check_size((matrix := obj.matrix).size, max_cells)
        n, zeros = len(matrix), 2 + 2 * matrix.cumsum(0) + matrix.cumsum(1)
        kinds = np.where(matrix == 0, zeros, matrix < 0)

        def draw(style: Style, slot: Slot) -> Scene:
            unit, font = slot.unit(n, 0.5, 16 if slot.room else 32), None
            if unit >= LEGIBLE:
                unit, font = scale_for(style, unit, DIGIT)
            anchor = Anchor(np.full(2, n / 2), (1, 1), n / 2 + np.array([(0, 0), (1, 0), (0, 1)]))
            scene, colours = Scene(n, n, [], [anchor]), style.colours("entries")
            maps.add_squares(scene, _centres(n), kinds.ravel(), colours, unit)
            if font:
                scene.add(Shapes("grid", _grid(n), None, PAPER, 0.7 / unit))
                for kind, text in enumerate(["1", "−1"]):
                    points, ink = (
                        _centres(n)[kinds.ravel() == kind],
                        PAPER if greyed(colours[kind]) < "#a" else INK,
                    )
                    scene.add(Labels("entry", points, [text] * len(points), font, ink))
            scene.add(Shapes("border", n * OUTLINE, None, INK, 0.8 / unit))
            if slot.defining:
                add_defining(scene, np.array([slot.defining[::-1]]), unit)
            return padded(scene, unit, 2 * PAD)

        return draw

    def cells(self, obj: Any) -> int:
        return int(home_of(obj).n) ** 2

    def map(
        self, obj: Distribution[Any], *, max_cells: int = MAX_ENTRIES, max_memory: int = MAX_MEMORY
    ) -> Drawing:
        engine: Any = engine_under(obj)
        check_size(engine.n**2, max_cells)
        means = engine.entries(obj.mean_word(max_memory=max_memory)).ravel()
        return lambda style, slot: maps.of_squares(_centres(engine.n), style, slot, means, "mean entry")

    def explored(self, engine: Any, style: Style, bonds: bool | None, max_cells: int) -> Any:
        check_size((n := engine.n) ** 2, max_cells)
        place, bases = engine.place, map(str, np.eye(n, dtype=int).ravel().tolist())
        added = np.stack([place[1:, :-1], place[:-1, 1:]], 2).reshape(-1, 2)
        taken = np.stack([place[:-1, :-1], place[1:, 1:]], 2).reshape(-1, 2)
        entries = [(point, "", *sum_) for point, *sum_ in zip(_centres(n), bases, added, taken)]
        corners = np.array(engine.sites, float).reshape(-1, 2)[:, ::-1]
        return panel(
            (n, n), corners, entries=entries, under=[(_grid(n), 0.02, GREY), (n * OUTLINE, 0.05, INK)]
        )


def _centres(n: int) -> Array:
    return np.indices((n, n))[::-1].reshape(2, -1).T + 0.5


def _grid(n: int) -> Array:
    """Give the lines between the cells."""
    across = np.array([[(0, k), (n, k)] for k in range(1, n)], float).reshape(-1, 2, 2)
    return np.concatenate([across, across[..., ::-1]])
