"""A scene as a self-contained SVG. Each group's class says what its shapes stand for."""

from base64 import b64encode
from collections.abc import Iterator
from html import escape
from io import BytesIO
from typing import Any

from ...colours import PAPER
from ..scene import Discs, Item, Labels, Raster, Scene, number


def render(scene: Scene, unit: str = "") -> str:
    """Write the SVG text. Without a unit, a point is a pixel of the screen."""
    width, height = number(scene.width), number(scene.height)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}{unit}" height="{height}{unit}"'
        f' viewBox="0 0 {width} {height}" stroke-linejoin="round" stroke-linecap="round"'
        ' font-family="DejaVu Sans, Verdana, sans-serif">',
        f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
        *("".join(_group(item)) for item in scene.items),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _image(item: Raster) -> str:
    from matplotlib.image import imsave

    unsigned: Any = {"Software": None}
    imsave(data := BytesIO(), item.pixels, format="png", origin="upper", metadata=unsigned)
    x, y, width, height = map(number, [*item.points[0], *item.points[1] - item.points[0]])
    place = f'x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none"'
    return f'<image {place} href="data:image/png;base64,{b64encode(data.getvalue()).decode()}"/>'


def _corners(shape: list[list[float]]) -> str:
    return " ".join(f"{number(x)},{number(y)}" for x, y in shape)


def _group(item: Item) -> Iterator[str]:
    if isinstance(item, Labels):
        font = f'font-size="{number(item.size)}" text-anchor="middle"'
        yield f'<g class="{item.role}" fill="{item.fill}" {font}>'
        for x, y, line in item.lines():
            yield f'<text x="{number(x)}" y="{number(y)}" xml:space="preserve">{escape(line)}</text>'
    elif isinstance(item, Raster):
        yield f'<g class="{item.role}">{_image(item)}'
    else:
        stroke = f' stroke="{item.stroke}" stroke-width="{number(item.width)}"' if item.stroke else ""
        yield f'<g class="{item.role}" fill="{item.fill or "none"}"{stroke}>'
        if isinstance(item, Discs):
            radius = number(item.radius)
            for x, y in item.points.tolist():
                yield f'<circle cx="{number(x)}" cy="{number(y)}" r="{radius}"/>'
        elif item.fill:
            yield from (f'<polygon points="{_corners(shape)}"/>' for shape in item.points.tolist())
        else:
            yield f'<path d="M{"M".join(map(_corners, item.points.tolist()))}"/>'
    yield "</g>"
