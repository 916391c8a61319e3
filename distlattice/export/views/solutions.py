"""The views of the solutions of constraints, and of Gelfand-Tsetlin patterns."""

from typing import Any

import numpy as np

from ...constraints.engine import ConstraintEngine, Solution, points_of
from ...constraints.patterns import Pattern, PatternEngine
from ...core.distribution import Distribution, engine_under
from ...core.members import home_of
from ...support.jit import Array
from ...support.limits import MAX_DRAWN, MAX_LAID_OUT, MAX_MEMORY, check_count
from ...support.spelling import digits
from ..colours import CRIMSON, FAINT, PAPER
from ..names import braced, names
from ..pictures import maps
from ..pictures.scene import PAD, Drawing, Labels, Scene, Shapes, Slot, boxed, boxes, padded, text_size
from ..style import Style
from .view import View, panel, scale_for

DIGIT = 0.55  # the size of the font, where a row is 1 high
BESIDE = 0.45  # the room for a site's arrows, likewise
FEW_VARIABLES = 9  # that read well as text, even if they lie on a grid
SPARSEST = 4  # the most places of a drawn grid for each variable


class SolutionView(View, shows=(ConstraintEngine, Solution)):
    noun, nouns, headings, measure = "solution", "solutions", "variable", "mean"

    def picture(self, obj: Solution, *, max_cells: int = MAX_DRAWN) -> Drawing:
        check_size(len(obj), max_cells)
        if (centres := self.centres(home_of(obj))) is not None:
            values = np.fromiter(obj.values(), float)
            return lambda style, slot: maps.of_squares(centres, style, slot, values, "value")
        return lambda style, _: padded(boxed(_equations(obj), style), 1, PAD)

    def map(
        self, obj: Distribution[Any], *, max_cells: int | None = None, max_memory: int = MAX_MEMORY
    ) -> Drawing:
        engine: Any = engine_under(obj)
        if (centres := self.centres(engine)) is None:
            return super().map(
                obj, max_cells=MAX_LAID_OUT if max_cells is None else max_cells, max_memory=max_memory
            )
        check_size(engine.parts.count, MAX_DRAWN if max_cells is None else max_cells)
        means = obj.probabilities(max_memory=max_memory)
        return lambda style, slot: maps.of_squares(centres, style, slot, means, self.measure)

    def centres(self, engine: Any) -> Array | None:
        """Place a square for each variable, if they are many pairs (row, col) that fill much of their box."""
        points = points_of(engine.problem.variables)
        if points is None or len(points) <= FEW_VARIABLES or engine.tight.least.dtype == object:
            return None
        points -= points.min(0)
        return points[:, ::-1] + 0.5 if (points.max(0) + 1).prod() <= SPARSEST * len(points) else None

    def cells(self, obj: Solution) -> int:
        return len(obj)

    def node_text(self, engine: Any, x: Any) -> str:
        return _equations(x)

    def explored(self, engine: Any, style: Style, bonds: bool | None, max_cells: int) -> Any:
        check_size(engine.parts.count, max_cells)
        labels = [f"{name} = " for name in names(engine.problem.variables)]
        width = _widest(engine, labels)
        rows = int(np.sqrt(len(labels) * (width + 1))) + 1
        cols, row = np.divmod(np.arange(len(labels)), rows)
        return _values_panel(engine, np.stack([(cols + 0.5) * (width + 1), row + 0.5], 1), labels, width)


class PatternView(SolutionView, shows=(PatternEngine, Pattern)):
    noun, nouns, headings, pictured = "pattern", "patterns", "row,col", (Pattern,)

    def picture(self, obj: Any, *, max_cells: int = MAX_DRAWN) -> Drawing:
        check_size(len(obj), max_cells)
        engine, texts = home_of(obj), [_minus(digits(entry)) for row in obj.rows for entry in row]
        points, size = _triangle(engine, step := _widest(engine) + 0.6)

        def draw(style: Style, slot: Slot) -> Scene:
            unit, font = scale_for(style, slot.unit(size.max(), 15, 30), DIGIT)
            scene, top = Scene(*size), np.array([(size[0], min(size[1], 1))])
            scene.add(Shapes("ground", boxes(size[None] / 2, size[None]), PAPER))  # it hides edges
            scene.add(Shapes("top-row", boxes(top / 2, top - 0.1), FAINT))
            marked = points[[variable == slot.defining for variable in engine.problem.variables]]
            frames = boxes(marked, np.array([(step - 0.2, 0.8)]))
            scene.add(Shapes("defining", frames, PAPER, CRIMSON, 0.08), Labels("entry", points, texts, font))
            return padded(scene, unit, 2 * PAD)

        return draw

    def centres(self, engine: Any) -> Array:
        return _triangle(engine, 1)[0]

    def explored(self, engine: Any, style: Style, bonds: bool | None, max_cells: int) -> Any:
        check_size(engine.parts.count, max_cells)
        width = _widest(engine)
        return _values_panel(engine, _triangle(engine, width + 1)[0], [""] * engine.parts.count, width)


def check_size(entries: int, max_cells: int) -> None:
    check_count(entries, max_cells, "max_cells", f"the picture has {entries:,} entries")


def _equations(x: Solution) -> str:
    return braced([f"{name}={digits(value)}" for name, value in zip(names(x), x.values())])[1:-1]


def _minus(text: str) -> str:
    return text.replace("-", "−")


def _widest(engine: ConstraintEngine, labels: list[str] | None = None) -> float:
    """Find the width of the longest value of any variable, after the longest of these labels."""
    values = np.append(*(engine.values_of(end) for end in (engine.steps.bottom, engine.steps.top)))
    ends = [digits(int(values.min(initial=0))), digits(int(values.max(initial=0)))]
    return sum(max(text_size(text, DIGIT)[0] for text in texts) for texts in (ends, labels or [""]))


def _triangle(engine: PatternEngine, step: float) -> tuple[Array, Array]:
    """Place the entries of a pattern ``step`` apart, each row half a step further in. Give the size too."""
    row, col = np.array(engine.problem.variables, float).reshape(-1, 2).T
    return np.stack([(col + row / 2 + 0.5) * step, row + 0.5], 1), len(engine.top_row) * np.array([step, 1])


def _values_panel(engine: ConstraintEngine, points: Array, labels: list[str], width: float) -> dict[str, Any]:
    """Show each variable's value at its point, and a site's arrows on the right of its variable."""
    site, least = engine.tight.site.tolist(), engine.tight.least.tolist()
    entries: list[Any] = [
        (point, label, digits(base), [v], []) for point, label, base, v in zip(points, labels, least, site)
    ]
    arrows = points[engine.tight.leaders] + (width / 2 + BESIDE / 2, 0)
    return panel(
        points.max(0, initial=0) + np.array([width / 2 + BESIDE, 0.5]), arrows, entries=entries, apart=0.16
    )
