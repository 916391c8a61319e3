"""A scene on a matplotlib axis, and through one as PNG or PDF."""

from io import BytesIO
from typing import Any

import matplotlib
import numpy as np
from matplotlib.collections import LineCollection, PatchCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser
from matplotlib.patches import Circle
from matplotlib.transforms import Affine2D

from ....support.errors import DistLatticeError, brief
from ...colours import PAPER
from ...names import Math
from ..scene import Discs, Labels, Raster, Scene
from . import png

BATCH = 1000  # shapes in a collection, which is drawn in one call that does not hear Ctrl-C
SPARE_FRAMES = 100  # of the stack, since matplotlib parses a text again from deep within its drawing


def draw_in_cells(scene: Scene, ax: Any) -> None:
    """Draw a scene that has one anchor, with an edge as the unit, and the centre where the grid has it."""
    [anchor] = scene.anchors
    steps = anchor.points[1:] - anchor.points[0]
    unit, centre = np.hypot(*steps[0]) / anchor.stretch[0], anchor.centre * anchor.stretch
    draw(scene.scaled(1 / unit), ax, *(centre - anchor.points[0] / unit))
    to_data = Affine2D.from_values(*(steps / unit).ravel(), *(centre - anchor.centre @ steps / unit))
    ax.transCells = to_data + ax.transData


def draw(scene: Scene, ax: Any, x: float = 0, y: float = 0) -> None:
    """Draw a scene on an axis, with its top left corner at (x, y), and under all that a user adds.

    Lines and text are sized for the room that the axis has now.
    """
    ax.set(xlim=(x, x + scene.width), ylim=(y + scene.height, y), aspect="equal")
    ax.set_axis_off()
    room = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    scale = min(room.width / scene.width, room.height / scene.height) * 72 / ax.figure.dpi
    layers = np.linspace(0, 1, len(scene.items) + 2)[1:]  # matplotlib puts a patch at 1, and a line at 2
    for layer, item in zip(layers, [item.moved(x, y, 1) for item in scene.items]):
        if isinstance(item, Labels):
            font = {"fontsize": item.size * scale, "color": item.fill, "usetex": False}
            for *point, line in item.lines():
                font["parse_math"] = isinstance(line, Math) and bool(Math.SPAN.search(line))
                if font["parse_math"]:
                    line = _checked_math(Math(line))
                ax.text(*point, line, ha="center", va="baseline", zorder=layer, **font)
            continue
        if isinstance(item, Raster):
            (left, top), (right, bottom) = item.points
            ax.imshow(item.pixels, extent=(left, right, bottom, top), zorder=layer, origin="upper")
            continue
        style: dict[str, Any] = {"facecolors": item.fill or "none", "edgecolors": item.stroke or "none"}
        style |= {"linewidths": item.width * scale, "joinstyle": "round", "capstyle": "round"}
        for at in range(0, len(item.points), BATCH):
            points: Any = item.points[at : at + BATCH]
            if isinstance(item, Discs):
                shapes: Any = PatchCollection([Circle(point, item.radius) for point in points], **style)
            else:
                shapes = (PolyCollection if item.fill else LineCollection)(points, **style)
            shapes.set(snap=False, zorder=layer)
            ax.add_collection(shapes, autolim=False)


def _checked_math(line: Math) -> str:
    """Give the line as matplotlib reads it, or an error now if matplotlib would fail later."""
    text = "".join(line.parts())
    try:
        _parse(text, SPARE_FRAMES)
    except ValueError:
        problem = f"matplotlib cannot set the mathematics in {brief(line)}"
        raise DistLatticeError(f"{problem}; a .tex file takes all of LaTeX") from None
    except RecursionError:
        problem = f"the mathematics in {brief(line)} is nested too deeply for matplotlib"
        raise DistLatticeError(f"{problem}; a .tex file takes deeper nesting") from None
    return text


def _parse(text: str, frames: int) -> None:
    """Parse the text so many frames further down the stack."""
    if frames:
        _parse(text, frames - 1)
    else:
        MathTextParser("path").parse(text)


def render(scene: Scene, format: str, dpi: float | None) -> bytes:
    zoom = png.zoom_for(scene, dpi)
    shrunk = any(png.shrinks(item, zoom) for item in scene.items if isinstance(item, Raster))
    settings: Any = {"pdf.fonttype": 42, "savefig.bbox": None, "figure.autolayout": False}
    settings["image.interpolation"] = "antialiased" if shrunk and format == "png" else "none"
    with matplotlib.rc_context(settings):
        inches = np.maximum((scene.width, scene.height), 1.01 / zoom) / 72
        figure, data = Figure(tuple(inches), facecolor=PAPER), BytesIO()
        draw(scene, figure.add_axes((0, 0, 1, 1)))
        undated = {"CreationDate": None} if format == "pdf" else {}
        figure.savefig(data, format=format, dpi=72 * zoom, facecolor=PAPER, metadata=undated)
    return data.getvalue()
