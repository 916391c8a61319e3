"""Plain text for matplotlib's files, without the cost of a ``Text`` for each line."""

import re
from collections import Counter
from functools import cache
from itertools import accumulate, zip_longest
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties

from ....support.jit import Array

Line = tuple[float, float, str]  # the middle of a baseline, and the text on it

UNSHAPED = re.compile("[ -~\u2190-\u2193\u2212]+")  # ASCII, arrows and minus look the same beside any other
PHASES = 4  # places within a pixel at which a character may start
MANY_LINES = 100  # in one size and colour, from which on stamps are quicker


class Stamps:
    """The pixels of single characters in one size and colour. Each is rendered once, and then copied."""

    def __init__(self, size: float, colour: str, dpi: float) -> None:
        self.font = FontProperties(size=size)
        self.em = int(size * dpi / 72) + 1  # in pixels
        self.sheet: Any = RendererAgg(4 * self.em, 4 * self.em, dpi)  # type: ignore[no-untyped-call]
        self.pen = self.sheet.new_gc()
        self.pen.set_foreground(colour)
        self.width = cache(self._width)
        self.stamp = cache(self._stamp)

    def put(self, renderer: Any, x: float, y: float, text: str) -> None:
        """Draw a text with the middle of its baseline at a point, whose y goes up."""
        pairs = zip_longest(text, text[1:], fillvalue="")
        steps = (self.width(one + following) - self.width(following) for one, following in pairs)  # kerned
        starts = list(accumulate(steps, initial=0.0))
        for character, start in zip(text, starts):
            column, phase = divmod(round((x - starts[-1] / 2 + start) * PHASES), PHASES)
            left, bottom, pixels = self.stamp(character, phase)
            if pixels.size:
                renderer.draw_image(self.pen, column + left, round(y) + bottom, pixels)

    def _width(self, text: str) -> float:
        """Measure a text between two bars, since the renderer leaves out the space around the ink."""
        return float(self.sheet.get_text_width_height_descent(f"|{text}|", self.font, False)[0])

    def _stamp(self, character: str, phase: int) -> tuple[int, int, Array]:
        """Render a character. Return its bottom left corner from its origin, and its rows from the bottom."""
        self.sheet.clear()
        self.sheet.draw_text(self.pen, self.em + phase / PHASES, 2 * self.em, character, self.font, 0)
        pixels = np.asarray(self.sheet.buffer_rgba())[::-1]
        rows, cols = pixels[..., 3].nonzero()
        if not len(rows):
            return 0, 0, pixels[:0]
        ink = pixels[rows.min() : rows.max() + 1, cols.min() : cols.max() + 1]
        return int(cols.min()) - self.em, int(rows.min()) - 2 * self.em, ink.copy()


class Typesetter:
    """Adds the plain text of one picture. It has a ``dpi`` if the picture is made of pixels."""

    def __init__(self, dpi: float | None) -> None:
        self.dpi = dpi
        self.uses = Counter[tuple[float, str]]()
        self._stamps = cache(Stamps)

    def add(self, ax: Any, lines: list[Line], size: float, colour: str, layer: float) -> None:
        if visible := [line for line in lines if line[2]]:
            self.uses[size, colour] += len(visible)
            ax.add_artist(Lettering(visible, size, colour, self)).set_zorder(layer)

    def stamps(self, size: float, colour: str) -> Stamps | None:
        """Give the stamps of a size and a colour, if they are worth making."""
        if self.dpi is None or self.uses[size, colour] < MANY_LINES:
            return None
        return self._stamps(size, colour, self.dpi)


class Lettering(Artist):
    """Lines of plain text in one size and colour, which go straight to the renderer."""

    def __init__(self, lines: list[Line], size: float, colour: str, typesetter: Typesetter) -> None:
        super().__init__()
        self.lines = lines
        self.size = size
        self.colour = colour
        self.typesetter = typesetter

    def draw(self, renderer: Any) -> None:
        font = FontProperties(size=self.size)
        stamps = self.typesetter.stamps(self.size, self.colour)
        pen = renderer.new_gc()
        pen.set_foreground(self.colour)
        height = renderer.get_canvas_width_height()[1]
        points = self.get_transform().transform([line[:2] for line in self.lines])
        measure = cache(lambda text: renderer.get_text_width_height_descent(text, font, False)[0])
        for (x, y), (_, _, text) in zip(points.tolist(), self.lines):
            if stamps and UNSHAPED.fullmatch(text):
                stamps.put(renderer, x, y, text)
            else:
                baseline = height - y if renderer.flipy() else y
                renderer.draw_text(pen, x - measure(text) / 2, baseline, text, font, 0)
        pen.restore()
