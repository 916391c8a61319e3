"""A picture as plain shapes, in points with y going down. SVG, TikZ and matplotlib all draw this."""

import unicodedata
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...support.jit import Array
from ..colours import INK, LUMA, greyed
from ..names import Math

LINE_HEIGHT = 1.25
MARGIN = 0.45  # in edges


@dataclass(frozen=True)
class Shapes:
    """Polygons if they have a fill, and else open lines. ``points`` has the shape (shapes, corners, 2)."""

    role: str
    points: Array
    fill: str | None = None
    stroke: str | None = None
    width: float = 0

    def moved(self, x: float, y: float, scale: float) -> "Shapes":
        return replace(self, points=self.points * scale + (x, y), width=self.width * scale)


@dataclass(frozen=True)
class Discs:
    role: str
    points: Array
    radius: float
    fill: str
    stroke: str | None = None
    width: float = 0

    def moved(self, x: float, y: float, scale: float) -> "Discs":
        points = self.points * scale + (x, y)
        return replace(self, points=points, radius=self.radius * scale, width=self.width * scale)


@dataclass(frozen=True)
class Labels:
    """Texts, each centred on its point."""

    role: str
    points: Array
    texts: list[str]
    size: float
    fill: str = INK

    def moved(self, x: float, y: float, scale: float) -> "Labels":
        return replace(self, points=self.points * scale + (x, y), size=self.size * scale)

    def lines(self) -> list[tuple[float, float, str]]:
        """Each line of each text, with the middle of its baseline."""
        return [
            (x, y + self.size * (0.35 + LINE_HEIGHT * (i - text.count("\n") / 2)), type(text)(line))
            for (x, y), text in zip(self.points.tolist(), self.texts)
            for i, line in enumerate(text.split("\n"))
        ]


@dataclass(frozen=True)
class Raster:
    """Pixels, as bytes of red, green and blue, from the top left of two ``points`` to the bottom right."""

    role: str
    points: Array
    pixels: Array

    def moved(self, x: float, y: float, scale: float) -> "Raster":
        return replace(self, points=self.points * scale + (x, y))


Item = Shapes | Discs | Labels | Raster


@dataclass
class Scene:
    width: float
    height: float
    items: list[Item] = field(default_factory=list)

    def add(self, *items: Item) -> None:
        self.items += [item for item in items if len(item.points)]

    def place(self, other: "Scene", x: float, y: float, scale: float = 1) -> None:
        """Draw ``other`` with its centre at (x, y)."""
        left, top = x - scale * other.width / 2, y - scale * other.height / 2
        self.items += [item.moved(left, top, scale) for item in other.items]

    def scaled(self, scale: float) -> "Scene":
        return Scene(
            self.width * scale, self.height * scale, [item.moved(0, 0, scale) for item in self.items]
        )

    def with_lines(self, thinnest: float) -> "Scene":
        """Every line keeps its ratio to the thinnest."""
        widths = [item.width for item in self.items if isinstance(item, Shapes | Discs) and item.stroke]
        factor = thinnest / min(widths, default=1)
        items = [
            replace(item, width=item.width * factor) if isinstance(item, Shapes | Discs) else item
            for item in self.items
        ]
        return replace(self, items=items)

    def in_grey(self) -> "Scene":
        return replace(self, items=list(map(_in_grey, self.items)))

    def captioned(self, text: str, size: float, above: bool) -> "Scene":
        width, height = text_size(text, size)
        scene = Scene(max(self.width, width + 2 * size), self.height + height + size)
        scene.place(self, scene.width / 2, self.height / 2 + (height + size) * above)
        y = height / 2 + size * 0.8 if above else self.height + height / 2
        scene.add(Labels("title" if above else "caption", np.array([[scene.width / 2, y]]), [text], size))
        return scene


def _in_grey(item: Item) -> Item:
    if isinstance(item, Raster):
        levels = np.rint(item.pixels @ np.array(LUMA, np.float32)).astype(np.uint8)
        return replace(item, pixels=levels[..., None].repeat(3, 2))
    colours: Any = {part: greyed(c) for part in ("fill", "stroke") if (c := getattr(item, part, None))}
    return replace(item, **colours)


def framed(scene: Scene, unit: float) -> Scene:
    """From a scene in edges to one in points, with a margin."""
    margin = max(2 * MARGIN * unit, 8)
    frame = Scene(scene.width * unit + margin, scene.height * unit + margin)
    frame.place(scene, frame.width / 2, frame.height / 2, unit)
    return frame


def text_size(text: str, size: float) -> tuple[float, float]:
    """Room enough for a text in a wide sans-serif face."""

    def ems(c: str) -> float:
        wide = c in "mwMW@%&#<>=+~^" or unicodedata.east_asian_width(c) in "WF"
        return 1 if wide else 0.42 if c in " ,.:;'()ijlrtf" else 0.78 if c.isupper() else 0.64

    lines = (text.roughly() if isinstance(text, Math) else text).split("\n")
    return size * max(sum(map(ems, line)) for line in lines), size * LINE_HEIGHT * len(lines)


def boxes(centres: Array, sizes: Array) -> Array:
    return np.asarray(centres[:, None] + sizes[:, None] * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2)


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
