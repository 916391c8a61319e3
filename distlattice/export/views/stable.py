"""The view of stable matchings: proposers on the left, receivers on the right, and a line for each pair."""

from typing import Any

import numpy as np

from ...core.distribution import Distribution, engine_under
from ...core.engine import Engine
from ...core.members import home_of
from ...stable.engine import StableEngine, StableMatching
from ...support.limits import MAX_DRAWN, MAX_MEMORY, check_count
from ..colours import FAINT, GREY, INK, PAPER
from ..names import names
from ..pictures import maps
from ..pictures.scene import PAD, Discs, Drawing, Labels, Scene, Shapes, Slot, boxes, padded, text_size
from ..style import Style
from .view import View, panel, scale_for

LETTER, THICK = 0.6, 0.12  # the size of the font and the width of a pair's line, where a row is 1 high
WIDEST_GAP = 64  # between the two sides, so that a picture grows with its rows, and not with their square
MANY_ROWS = 250  # past which no page holds the picture, and its rows are smaller


class Columns:
    """Where the names and the stable pairs lie. A name's row is 1 high."""

    def __init__(self, engine: Engine[Any], max_cells: int) -> None:
        left, right = map(names, engine.origin.market[:2])
        self.names, rows = left + right, max(len(left), len(right), 1)
        check_count(len(self.names), max_cells, "max_cells", f"the picture has {len(self.names):,} names")
        widths = np.array([text_size(text, LETTER)[0] for text in self.names]) + 0.6
        on_left = np.arange(len(self.names)) < len(left)
        start, gap = widths[on_left].max(initial=0), min(max(2, rows / 3), WIDEST_GAP)
        self.thick = THICK * np.clip(3 * gap / rows, 1 / 3, 1).item()  # steep lines lie close together
        y = np.concatenate(
            [(np.arange(len(side)) + 0.5) * rows / max(len(side), 1) for side in (left, right)]
        )
        self.points = np.stack([start + gap * ~on_left, y], 1)
        self.labels = self.points + np.outer(np.where(on_left, -widths, widths) / 2, (1, 0))
        self.lines = self.points[engine.origin.numbers + np.array([0, len(left)])]
        self.size = np.array([start + gap + widths[~on_left].max(initial=0), rows])

    def drawn(self, lines: list[Shapes], style: Style, slot: Slot) -> Scene:
        scene, size = Scene(*self.size), self.size[None]
        ground = Shapes("ground", boxes(size / 2, size + 0.3), PAPER, GREY if slot.room else None, 0.05)
        scene.add(ground, *lines, Discs("member", self.points, THICK, INK))
        unit, font = scale_for(style, slot.unit(size.max(), 12 if size.max() <= MANY_ROWS else 8, 26), LETTER)
        scene.add(Labels("name", self.labels, self.names, font))
        return padded(scene, unit, 2 * PAD)


class StableView(View, shows=(StableEngine, StableMatching)):
    noun, nouns, headings, pictured = "matching", "stable matchings", "proposer,receiver", (StableMatching,)

    def picture(self, obj: StableMatching, *, max_cells: int = MAX_DRAWN) -> Drawing:
        columns = Columns(engine := home_of(obj), max_cells)
        matched = engine.parts.present(engine.word(obj)) == 1

        def draw(style: Style, slot: Slot) -> Scene:
            others = Shapes("stable", columns.lines[~matched], None, FAINT, columns.thick / 2)
            own = Shapes("matched", columns.lines[matched], None, style.colours("dimers")[0], columns.thick)
            return columns.drawn([others, own], style, slot)

        return draw

    def map(
        self, obj: Distribution[Any], *, max_cells: int = MAX_DRAWN, max_memory: int = MAX_MEMORY
    ) -> Drawing:
        engine: Any = engine_under(obj)
        columns = Columns(engine, max_cells)
        shades = np.rint(obj.probabilities(max_memory=max_memory) * (maps.SHADES - 1)).astype(int)

        def draw(style: Style, slot: Slot) -> Scene:
            palette = style.shades(maps.SHADES)
            lines = [
                Shapes("pair", columns.lines[shades == k], None, palette[k], columns.thick)
                for k in np.unique(shades)
            ]
            return maps.beside_bar(columns.drawn(lines, style, slot), style)

        return draw

    def explored(self, engine: Engine[Any], style: Style, bonds: bool | None, max_cells: int) -> Any:
        """The arrows of the rotations stand in rows under the names."""
        columns = Columns(engine, max_cells)
        row, col = np.divmod(np.arange(engine.system.size), int(columns.size[0]))
        return panel(
            columns.size + np.array([0, row.max(initial=-1) + 1.2]),
            np.stack([col + 0.5, columns.size[1] + 0.7 + row], 1),
            entries=[(point, name, None, [], []) for point, name in zip(columns.labels, columns.names)],
            pairs=np.stack(engine.parts.ends(), 1),
            corners=columns.lines,
            kind=np.zeros(len(columns.lines), int),
            styles=[{"stroke": style.colours("dimers")[0], "stroke-width": columns.thick}],
            legend=[(0, "pair", [(0, 0), (1, 0)])],
            under=[(columns.lines, columns.thick / 2, FAINT)],
        )
