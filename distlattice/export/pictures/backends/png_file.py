"""Pixels as the bytes of a PNG file.

Pillow tries the format's filters on every row, and cannot be told not to. They suit photographs. A drawing
has few colours, and a row of it deflates best as it is, unless it nearly repeats the row above.
"""

import struct
import zlib

import numpy as np

from ....support.jit import Array

SIGNATURE = b"\x89PNG\r\n\x1a\n"
RGBA, PER_METRE = 6, 1  # the format's codes for the type of colour, and for the unit of the resolution
NONE, UP = 0, 2  # and for two of its filters
INCH = 0.0254  # in metres
BAND = 2**18  # bytes that are deflated together, within the processor's cache
COMPRESSION = 4  # zlib's default of 6 takes half as long again, to save a sixth of the bytes
MANY_PIXELS = 2**22  # from here on, zlib's quickest level saves far more time than it costs bytes


def encoded(pixels: Array, dpi: float) -> bytes:
    """Encode bytes of red, green, blue and alpha, in the shape (height, width, 4)."""
    height, width, _ = pixels.shape
    resolution = round(dpi / INCH)
    level = zlib.Z_BEST_SPEED if height * width >= MANY_PIXELS else COMPRESSION
    deflater = zlib.compressobj(level)
    pieces = [SIGNATURE]
    pieces += _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, RGBA, 0, 0, 0))
    pieces += _chunk(b"pHYs", struct.pack(">IIB", resolution, resolution, PER_METRE))
    step = BAND // (4 * width) + 1
    for top in range(0, height, step):
        if deflated := deflater.compress(_filtered(pixels[top : top + step]).data):
            pieces += _chunk(b"IDAT", deflated)
    pieces += _chunk(b"IDAT", deflater.flush())
    pieces += _chunk(b"IEND", b"")
    return b"".join(pieces)


def _filtered(band: Array) -> Array:
    """Give the rows as the format has them, each after the code of its filter.

    A row is stored as its difference from the row above if that has fewer edges than the row itself.
    """
    rows = band.reshape(len(band), -1)
    colours = rows.view(np.uint32)
    stored = np.empty((len(rows), 1 + rows.shape[1]), np.uint8)
    stored[:, 0] = NONE
    stored[:, 1:] = rows
    for i in range(1, len(rows)):
        changed = np.count_nonzero(colours[i] != colours[i - 1])
        edges = np.count_nonzero(colours[i, 1:] != colours[i, :-1])
        if 2 * changed <= edges:  # a changed pixel has an edge on each side
            stored[i, 0] = UP
            stored[i, 1:] -= rows[i - 1]
    return stored


def _chunk(kind: bytes, data: bytes) -> list[bytes]:
    check = zlib.crc32(data, zlib.crc32(kind))
    return [struct.pack(">I", len(data)), kind, data, struct.pack(">I", check)]
