"""A scene on a matplotlib axis, and through one as PNG or PDF."""

from collections.abc import Callable
from io import BytesIO
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image

from ....support.errors import DistLatticeError, brief
from ...colours import PAPER
from ...names import Math
from ..scene import Discs, Labels, Raster, Scene
from . import png
from .lettering import Line, Typesetter

BATCH = 1000  # shapes in a collection, which is drawn in one call that does not hear Ctrl-C
SPARE_FRAMES = 100  # of the stack, since matplotlib parses a text again from deep within its drawing

AddLines = Callable[[Any, list[Line], float, str, float], None]  # takes an axis, a size, a colour and a layer


def draw_in_cells(scene: Scene, ax: Any) -> None:
    """Draw a scene that has one anchor, with an edge as the unit, and the centre where the grid has it."""
    [anchor] = scene.anchors
    steps = anchor.points[1:] - anchor.points[0]
    unit, centre = np.hypot(*steps[0]) / anchor.stretch[0], anchor.centre * anchor.stretch
    draw(scene.scaled(1 / unit), ax, *(centre - anchor.points[0] / unit))
    to_data = Affine2D.from_values(*(steps / unit).ravel(), *(centre - anchor.centre @ steps / unit))
    ax.transCells = to_data + ax.transData


def _as_texts(ax: Any, lines: list[Line], size: float, colour: str, layer: float, math: bool = False) -> None:
    """Add each line as one of ``ax.texts``, where a user can change it."""
    style = {"fontsize": size, "color": colour, "zorder": layer, "parse_math": math, "usetex": False}
    for x, y, line in lines:
        ax.text(x, y, line, ha="center", va="baseline", **style)


def draw(scene: Scene, ax: Any, x: float = 0, y: float = 0, add_lines: AddLines = _as_texts) -> None:
    """Draw a scene on an axis, with its top left corner at (x, y), and under all that a user adds.

    Lines and text are sized for the room that the axis has now. ``add_lines`` gets all text without
    mathematics.
    """
    ax.set(xlim=(x, x + scene.width), ylim=(y + scene.height, y), aspect="equal")
    ax.set_axis_off()
    room = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    scale = min(room.width / scene.width, room.height / scene.height) * 72 / ax.figure.dpi
    layers = np.linspace(0, 1, len(scene.items) + 2)[1:]  # matplotlib puts a patch at 1, and a line at 2
    for layer, item in zip(layers, [item.moved(x, y, 1) for item in scene.items]):
        if isinstance(item, Labels):
            _add_labels(item, ax, item.size * scale, layer, add_lines)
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
                circle: Any = Path.circle(radius=item.radius)
                circles = [Path(circle.vertices + point, circle.codes) for point in points]
                shapes: Any = PathCollection(circles, **style)
            else:
                shapes = (PolyCollection if item.fill else LineCollection)(points, **style)
            shapes.set(snap=False, zorder=layer)
            ax.add_collection(shapes, autolim=False)


def _add_labels(labels: Labels, ax: Any, size: float, layer: float, add_lines: AddLines) -> None:
    plain, formulas = list[Line](), list[Line]()
    for x, y, line in labels.lines():
        if isinstance(line, Math) and Math.SPAN.search(line):
            formulas.append((x, y, _checked_math(line)))
        else:
            plain.append((x, y, line))
    _as_texts(ax, formulas, size, labels.fill, layer, math=True)
    add_lines(ax, plain, size, labels.fill, layer)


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
        figure = Figure(tuple(inches), dpi=72 * zoom, facecolor=PAPER, frameon=True)
        typesetter = Typesetter(figure.dpi if format == "png" else None)
        draw(scene, figure.add_axes((0, 0, 1, 1)), add_lines=typesetter.add)
        if format == "png":
            canvas: Any = FigureCanvasAgg(figure)
            canvas.draw()
            return png.encoded(Image.fromarray(np.asarray(canvas.buffer_rgba())), figure.dpi)
        data = BytesIO()
        figure.savefig(data, format=format, dpi=figure.dpi, facecolor=PAPER, metadata={"CreationDate": None})
        return data.getvalue()
