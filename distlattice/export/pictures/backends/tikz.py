"""A scene as a TikZ picture, alone or in a LaTeX document of its own size."""

import zlib
from collections.abc import Iterator

import numpy as np

from ....support.errors import LimitError
from ....support.jit import Array
from ...names import Math
from ..scene import Discs, Item, Labels, Raster, Scene, number
from . import latex

LONGEST = 4000  # points: well inside what TeX can measure
MOST_SHAPES = 25_000  # TeX holds a whole picture in its fixed memory
MOST_BYTES = 300_000  # of all compressed pixels, for the same reason
ADVICE = "Write a PDF, and include that."


def picture(scene: Scene) -> str:
    if (shapes := sum(len(item.points) for item in scene.items)) > MOST_SHAPES:
        problem = f"the picture has {shapes:,} shapes; the limit for TikZ is {MOST_SHAPES:,}"
        raise LimitError(f"{problem}. {ADVICE}", MOST_SHAPES)
    scene = _fitted(scene)
    share = MOST_BYTES // max(sum(isinstance(item, Raster) for item in scene.items), 1)
    used = {getattr(item, part, None) for item in scene.items for part in ("fill", "stroke")}
    lines = [
        r"\begin{tikzpicture}[x=1bp, y=-1bp, line join=round, line cap=round]",
        *(rf"\definecolor{{dl{c[1:]}}}{{HTML}}{{{c[1:].upper()}}}" for c in sorted(filter(None, used))),
        rf"\useasboundingbox (0,0) rectangle {_point(scene.width, scene.height)};",
        *(line for item in scene.items for line in _commands(item, share)),
        "\\end{tikzpicture}\n",
    ]
    return "\n".join(lines)


def document(scene: Scene) -> str:
    fitted = _fitted(scene)
    paper = f"papersize={{{number(fitted.width + 1)}bp,{number(fitted.height + 1)}bp}}, margin=0pt"
    head = [r"\documentclass{article}", rf"\usepackage[{paper}]{{geometry}}", r"\usepackage{tikz}"]
    if any(isinstance(text, Math) for item in scene.items for text in getattr(item, "texts", ())):
        head.append(r"\usepackage{amsmath, amssymb}")
    head += [r"\pagestyle{empty}", r"\begin{document}", r"\noindent"]
    return "\n".join([*head, picture(scene) + "\\end{document}\n"])


def _fitted(scene: Scene) -> Scene:
    return scene.scaled(min(1, LONGEST / max(scene.width, scene.height)))


def _point(x: float, y: float) -> str:
    return f"({number(x)},{number(y)})"


def _compressed(pixels: Array, most: int) -> tuple[int, int, bytes]:
    """Give a width, a height and the compressed pixels, less as many rows and columns as need be."""
    height, width, _ = pixels.shape
    data = zlib.compress(pixels.tobytes())
    while len(data) > most and width * height > 1:
        factor = min(0.9, (most / len(data)) ** 0.7)
        width, height = max(int(factor * width), 1), max(int(factor * height), 1)
        rows, cols = ((np.arange(new) + 0.5) * old / new for new, old in zip((height, width), pixels.shape))
        data = zlib.compress(pixels.take(rows.astype(int), 0).take(cols.astype(int), 1).tobytes())
    return width, height, data


def _image(item: Raster, most: int) -> Iterator[str]:
    """Write pixels as an inline image of PDF. TikZ has no command for that, so it goes to PGF's driver."""
    (left, top), (right, bottom) = item.points.tolist()
    width, height, data = _compressed(item.pixels, most)
    place = " ".join(map(number, [right - left, 0, 0, bottom - top, left, -bottom]))
    yield rf"\csname pgfsys@invoke\endcsname{{q {place} cm"
    yield f"BI /W {width} /H {height} /BPC 8 /CS /RGB /F [/AHx /Fl] ID"
    yield from (data[at : at + 120].hex() for at in range(0, len(data), 120))
    yield "> EI Q}"


def _commands(item: Item, most_bytes: int) -> Iterator[str]:
    if isinstance(item, Raster):
        yield from _image(item, most_bytes)
        return
    if isinstance(item, Labels):
        font = rf"text=dl{item.fill[1:]}, font=\sffamily, scale={item.size / 10:.3f}"
        for x, y, line in item.lines():
            yield rf"\node[anchor=base, inner sep=0, {font}] at {_point(x, y)} {{{latex.text(line)}}};"
        return
    fill = [f"fill=dl{item.fill[1:]}"] if item.fill else []
    stroke = [f"draw=dl{item.stroke[1:]}, line width={number(item.width)}bp"] if item.stroke else []
    style = ", ".join(fill + stroke)
    if isinstance(item, Discs):
        shapes = [f"{_point(x, y)} circle[radius={number(item.radius)}bp]" for x, y in item.points.tolist()]
    else:
        end = "--cycle" if item.fill else ""
        shapes = ["--".join(_point(x, y) for x, y in shape) + end for shape in item.points.tolist()]
    for at in range(0, len(shapes), 20):  # TeX slows down on a long path
        yield rf"\path[{style}] {' '.join(shapes[at : at + 20])};"
