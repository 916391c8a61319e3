"""The size of a PNG, and a scene of pixels and lines as one, without the wait for matplotlib."""

from io import BytesIO

import numpy as np
from PIL import Image

from ....support.errors import LimitError
from ....support.jit import Array
from ...colours import PAPER
from ..rasters import BAND
from ..scene import Raster, Scene, Shapes

MOST_PIXELS, LONGEST_SIDE = 24_000_000, 16_000  # by default
FIXED_PIXELS, FIXED_SIDE = 100_000_000, 32_000  # at any dpi
OVERDRAW = 4  # pixels tried for lines, for each of the picture, beyond which matplotlib is quicker
COMPRESSION = 4  # zlib's default of 6 takes half as long again, to save a sixth of the bytes
MANY_PIXELS = 2**22  # from here on, zlib's quickest level saves far more time than it costs bytes
DIGITS = 8  # of a place in pixels; the later ones are the error of floats


def zoom_for(scene: Scene, dpi: float | None) -> float:
    """The pixels of a PNG for a point."""
    area, side = scene.width * scene.height, max(scene.width, scene.height)
    if dpi is None:
        return float(min(2, (MOST_PIXELS / area) ** 0.5, LONGEST_SIDE / side))
    if dpi / 72 > (most := min((FIXED_PIXELS / area) ** 0.5, FIXED_SIDE / side)):
        size = f"{scene.width * dpi / 72:,.0f} by {scene.height * dpi / 72:,.0f} pixels"
        raise LimitError(
            f"the picture would be {size}; it allows a dpi of at most {int(72 * most):,}", FIXED_PIXELS
        )
    return dpi / 72


def shrinks(raster: Raster, zoom: float) -> bool:
    """Whether the raster loses pixels, beyond rounding, and so must be smoothed."""
    return bool(raster.pixels.shape[1] > 1.02 * zoom * np.ptp(raster.points[:, 0]))


def suits(scene: Scene, dpi: float | None) -> bool:
    """Whether the scene has rasters, and else only short straight lines, for ``render``."""
    zoom, others = zoom_for(scene, dpi), [item for item in scene.items if not isinstance(item, Raster)]
    lines = [
        item for item in others if isinstance(item, Shapes) and not item.fill and item.points.shape[1] == 2
    ]
    if not len(lines) == len(others) < len(scene.items):
        return False
    tried = sum(len(item.points) * _window(item.moved(0, 0, zoom)) ** 2 for item in lines)
    return tried <= OVERDRAW * scene.width * scene.height * zoom**2


def render(scene: Scene, dpi: float | None) -> bytes:
    """Draw a scene that ``suits``, at the size that matplotlib gives it: in whole pixels, rounded down."""
    zoom = zoom_for(scene, dpi)
    width, height = (max(int(round(side * zoom, DIGITS)), 1) for side in (scene.width, scene.height))
    image = Image.new("RGBA", (width, height), PAPER)
    for item in scene.scaled(zoom).items:
        if isinstance(item, Raster):
            corner, end = np.floor(item.points.round(DIGITS) + 0.5).astype(int)  # a half always rounds up
            method = Image.Resampling.HAMMING if shrinks(item, 1) else Image.Resampling.NEAREST
            part, size = Image.fromarray(item.pixels), tuple(np.maximum(end - corner, 1).tolist())
            image.paste(part if size == part.size else part.resize(size, method), tuple(corner.tolist()))
        elif isinstance(item, Shapes) and item.stroke:
            corner, cover = _covered(item)
            image.paste(item.stroke, tuple(corner.tolist()), Image.fromarray(cover))
    return encoded(image, 72 * zoom)


def encoded(image: Image.Image, dpi: float) -> bytes:
    """Make the bytes of an image's file."""
    data = BytesIO()
    level = COMPRESSION if image.width * image.height < MANY_PIXELS else 1
    image.save(data, "png", dpi=(dpi, dpi), compress_level=level)
    return data.getvalue()


def _window(lines: Shapes) -> int:
    """The side of a square of pixels that holds any one of the lines, wherever in a pixel it starts."""
    return int(np.ptp(lines.points, axis=1).max() + lines.width) + 2


def _covered(lines: Shapes) -> tuple[Array, Array]:
    """The corner of a box of pixels, and how much of each the round-ended lines cover, out of 255."""
    side, radius = _window(lines), lines.width / 2
    windows = np.floor(lines.points.min(1) - radius).astype(int)
    corner, steps = windows.min(0), np.arange(side)
    cover, count = np.zeros((windows.max(0) - corner + side)[::-1], np.uint8), BAND // side**2 + 1
    for at in range(0, len(windows), count):
        start, end = (lines.points[at : at + count] @ (1, 1j)).T[..., None, None]
        left, top = windows[at : at + count].T[..., None, None]
        x, y = left + steps, top + steps[:, None]
        centre = (x + 0.5 + 1j * (y + 0.5) - start) / (end - start)  # as if the line ran from 0 to 1
        distance = abs(centre - centre.real.clip(0, 1)) * abs(end - start)
        share = (radius + 0.5 - distance).clip(0, min(lines.width, 1))
        np.maximum.at(cover, (y - corner[1], x - corner[0]), np.rint(255 * share).astype(np.uint8))
    return corner, cover
