"""A picture as plain shapes, in points with y going down. SVG, TikZ and matplotlib all draw this."""

import math
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...support.jit import Array
from ..colours import GREY, INK, LUMA, PAPER, greyed
from ..names import Math
from ..style import Style

LINE_HEIGHT = 1.25
MARGIN = 0.45  # in edges
ROOM, GAP, PAD = 640, 10, 5  # points: for a picture alone, between the pictures of a grid, and round a text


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
        """List each line of each text, with the middle of its baseline."""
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


@dataclass(frozen=True)
class Anchor:
    """Where a drawing has its grid. It is not drawn itself."""

    centre: Array  # of the drawing, as (col, row)
    stretch: tuple[float, float]  # the edges for a column and for a row
    points: Array  # of the centre, of one column further, and of one row further

    def moved(self, x: float, y: float, scale: float) -> "Anchor":
        return replace(self, points=self.points * scale + (x, y))


@dataclass
class Scene:
    width: float
    height: float
    items: list[Item] = field(default_factory=list)
    anchors: list[Anchor] = field(default_factory=list)

    def add(self, *items: Item) -> None:
        self.items += [item for item in items if len(item.points)]

    def place(self, other: "Scene", x: float, y: float, scale: float = 1) -> None:
        """Draw ``other`` with its centre at (x, y)."""
        left, top = x - scale * other.width / 2, y - scale * other.height / 2
        self.items += [item.moved(left, top, scale) for item in other.items]
        self.anchors += [anchor.moved(left, top, scale) for anchor in other.anchors]

    def scaled(self, scale: float) -> "Scene":
        scene = Scene(self.width * scale, self.height * scale)
        scene.place(self, scene.width / 2, scene.height / 2, scale)
        return scene

    def with_lines(self, thinnest: float) -> "Scene":
        """Give the thinnest line this width. The others keep their ratio to it."""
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


@dataclass
class Slot:
    """What a sheet asks of one of its pictures. A picture that stands alone gets the defaults."""

    room: float | None = None  # points for the longer side of its drawing
    defining: Any = None  # the site to mark, in the picture of an irreducible
    filled: bool = False  # whether it must take all of the room, however small the drawing is
    taken: float | None = None  # the room that it has taken, once it is drawn

    def unit(self, span: float, least: float, most: float = 44, alone: float = ROOM) -> float:
        """Choose the points for an edge, in a drawing that is ``span`` edges across."""
        unit = float(np.clip((self.room or alone) / max(span, 1), least, math.inf if self.filled else most))
        self.taken = unit * max(span, 1)
        return unit


# A picture whose options are checked and whose contents are found. Only its arrangement remains.
Drawing = Callable[[Style, Slot], Scene]


def _in_grey(item: Item) -> Item:
    if isinstance(item, Raster):
        levels = np.rint(item.pixels @ np.array(LUMA, np.float32)).astype(np.uint8)
        return replace(item, pixels=levels[..., None].repeat(3, 2))
    colours: Any = {part: greyed(c) for part in ("fill", "stroke") if (c := getattr(item, part, None))}
    return replace(item, **colours)


def framed(scene: Scene, unit: float, caption: str = "", font: float = 0) -> Scene:
    """Scale a scene from edges to points, and give it a margin and perhaps a caption."""
    frame = padded(scene, unit, max(2 * MARGIN * unit, 8))
    return frame.captioned(caption, font, above=False) if caption else frame


def padded(scene: Scene, unit: float, margin: float) -> Scene:
    """Scale a scene by ``unit``, and centre it in one that is wider and taller by ``margin``."""
    frame = Scene(scene.width * unit + margin, scene.height * unit + margin)
    frame.place(scene, frame.width / 2, frame.height / 2, unit)
    return frame


def boxed(text: str, style: Style) -> Scene:
    """Draw a text in a thin frame."""
    size = np.array([text_size(text, style.font)]) + np.array([2 * PAD, PAD])
    frame = Shapes("node", boxes(size / 2, size), PAPER, INK if style.monochrome else GREY, 0.7)
    return Scene(size[0, 0], size[0, 1], [frame, Labels("label", size / 2, [text], style.font)])


def grid(panels: list[Scene], columns: int, captions: list[str], font: float, gap: float = GAP) -> Scene:
    """Put scenes in rows, each over its caption. A column is as wide as it needs, and a row as tall."""
    rows = math.ceil(len(panels) / columns)
    room = np.zeros((rows * columns, 3))
    for i, (panel, caption) in enumerate(zip(panels, captions)):
        width, height = text_size(caption, font) if caption else (0, 0)
        room[i] = max(panel.width, width) + gap, panel.height, height + gap
    widths = room[:, 0].reshape(rows, columns).max(0, initial=0)
    heights, below = room[:, 1:].reshape(rows, columns, 2).max(1).T
    x, top = np.cumsum(widths) - widths / 2 + gap / 2, np.cumsum(heights + below) - heights - below + gap
    scene = Scene(widths.sum() + gap, (heights + below).sum() + gap)
    for i, (panel, caption) in enumerate(zip(panels, captions)):
        row, column = divmod(i, columns)
        scene.place(panel, x[column], top[row] + heights[row] / 2)
        if caption:
            y = top[row] + heights[row] + text_size(caption, font)[1] / 2
            scene.add(Labels("caption", np.array([(x[column], y)]), [caption], font))
    return scene


def turn(style: Style, upright: float = 0, start: float = 0) -> Array:
    """Give the matrix that rotates rows (x, y) as the style asks, with y going down.

    ``upright`` is the angle that "upright" stands for, and ``start`` is added to any angle.
    """
    angle = math.radians(start + (upright if style.rotate is None else style.rotate))
    return np.array([(math.cos(angle), -math.sin(angle)), (math.sin(angle), math.cos(angle))]).round(15)


def leftwards(along: Array) -> Array:
    """Give the unit vector to the left of each vector, as the picture is seen."""
    return np.asarray(along[:, ::-1] * (1, -1) / np.hypot(*along.T)[:, None])


def text_size(text: str, size: float) -> tuple[float, float]:
    """Estimate the width and the height of a text, with room enough for a wide sans-serif face."""

    def ems(c: str) -> float:
        wide = c in "mwMW@%&#<>=+~^" or unicodedata.east_asian_width(c) in "WF"
        return 1 if wide else 0.42 if c in " ,.:;'()ijlrtf" else 0.78 if c.isupper() else 0.64

    lines = (text.roughly() if isinstance(text, Math) else text).split("\n")
    return size * max(sum(map(ems, line)) for line in lines), size * LINE_HEIGHT * len(lines)


def boxes(centres: Array, sizes: Array) -> Array:
    return np.asarray(centres[:, None] + sizes[:, None] * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2)


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
