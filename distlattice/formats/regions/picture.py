"""Reading a picture through Pillow: a pixel is a cell if it is dark."""

import re
from io import BytesIO

import numpy as np

from ...grid.domain import Domain
from ...support.errors import FormatError, brief, over_limit
from ...support.jit import Array
from ..document import Document
from ..doubts import doubt, pick
from ..source import through_library
from . import shapes

COARSE = 4  # pixels across the finest detail, from which a picture looks enlarged
PNG_DEPTH = 24  # the byte that has the number of bits in a sample
_BINARY = re.compile(
    rb"\x89PNG|GIF8[79]a.{0,32}\0|BM....\0{4}|P[456]\s+(#[^\n\r]*\s+)*[0-9]+\s+[0-9]+\s",
    re.DOTALL,
)
_PLAIN = re.compile(r"(?im)^[ \t]*p([123])\s+([0-9]{1,18})\s+([0-9]{1,18})\s([0-9\s]*+)\Z")


def is_binary(doc: Document) -> bool:
    return isinstance(doc.data, bytes) and bool(_BINARY.match(doc.data))


def is_plain(doc: Document) -> bool:
    """Tell whether this is a Netpbm picture in text. P1 above a row of two cells is only a title."""
    if not any(re.match(r"(?i)\s*p[123]\b", line.text) for line in doc.head[:8]):
        return False
    found = _plain(doc)
    return bool(found and (set(found[2] + found[3]) - set("01") or _is_full(found)))


def _plain(doc: Document) -> re.Match[str] | None:
    return _PLAIN.search(re.sub(r"#(?![#.]).*\w.*|(?m:^#$)", "", doc.text))


def _is_full(found: re.Match[str]) -> bool:
    numbers = found[4].split()
    count = sum(map(len, numbers)) if found[1] == "1" else len(numbers) - 1  # one is the value of white
    return count == int(found[2]) * int(found[3]) * (3 if found[1] == "3" else 1)


def read(doc: Document) -> Domain:
    if (choice := doc.options.cells) not in (None, "dark", "light", "1", "0"):
        raise FormatError(f"in a picture the cells are 'dark' or 'light', not {brief(choice)}")
    shade, opaque = _pixels(doc, doc.binary if is_binary(doc) else _tidied(doc))
    tones = np.flatnonzero(np.bincount(shade[opaque], minlength=256))
    dark = opaque & (shade <= (tones[0] if len(tones) == 2 else 127))
    light = opaque & ~dark
    readings = ("its dark pixels", pick("cells", "dark")), ("its light ones", pick("cells", "light"))
    if choice:
        return shapes.of_mask(doc, dark if choice in ("dark", "1") else light)
    if len(tones) > 2 or (len(tones) == 2 and (tones[0] > 127 or tones[1] < 128)):
        raise doubt(f"the picture has {len(tones)} shades, and is not black and white. Its cells", *readings)
    if len(tones) == 1 and not opaque.all():
        dark, light = opaque, np.zeros_like(opaque)
    if not dark.any():
        raise FormatError(f"the picture has no dark pixel; if its cells are light, {pick('cells', 'light')}")
    if _looks_inverted(dark, light, doc.start[:2] in (b"P1", b"P4")):
        raise doubt("the cells of the picture", *readings)
    elif (scale := _scale(dark)) >= COARSE:
        enlarged = f"a square of {scale} by {scale} pixels", "shrink the picture to one pixel a cell"
        raise doubt("a cell", ("one pixel", pick("cells", "dark")), enlarged)
    return shapes.of_mask(doc, dark)


def _looks_inverted(dark: Array, light: Array, bitmap: bool) -> bool:
    """Tell whether the light pixels may tile, while the dark ones cannot or look like background or holes."""
    if not shapes.may_tile(np.argwhere(light)):
        return False
    rim = np.append(dark[[0, -1]], dark[:, [0, -1]])
    few = light.sum() > dark.sum() * (1 if rim.any() else 3)
    return bool(few or (rim.all() and not bitmap) or not shapes.may_tile(np.argwhere(dark)))


def _tidied(doc: Document) -> bytes:
    """Give a plain Netpbm file's bytes as Pillow needs them, however an editor has saved the file."""
    if not (found := _plain(doc)):
        raise FormatError("this is no PNG, GIF, BMP or Netpbm picture")
    shapes.check_size(doc, "picture", int(found[3]), int(found[2]))
    if not _is_full(found):
        raise FormatError(
            f"the picture is {found[2]} wide and {found[3]} high, but has other pixels than that"
        )
    doc.skip_first(found.string.count("\n", 0, found.start()))
    return " ".join(found[0].upper().split()).encode() + b"\n"


def _pixels(doc: Document, data: bytes) -> tuple[Array, Array]:
    """Decode a picture. Give each pixel's shade from 0 to 255, and whether the pixel is opaque."""
    from PIL import Image, UnidentifiedImageError

    with through_library("picture"):
        try:
            image = Image.open(BytesIO(data), formats=("PNG", "PPM", "GIF", "BMP"))
        except Image.DecompressionBombError:
            raise over_limit("the picture has too many pixels", doc.options.max_cells, "max_cells") from None
        except UnidentifiedImageError:
            raise FormatError("the picture's header is damaged") from None
        shapes.check_size(doc, "picture", image.height, image.width)
        if getattr(image, "is_animated", False):
            raise FormatError("the picture has several frames; save one of them")
        if image.mode.startswith("I"):  # of 16 bits, which Pillow would clip
            opaque = (values := np.asarray(image)) != image.info.get("transparency", -1)
            return (values >> 8 * (values[opaque].max(initial=0) > 255)).astype(np.uint8), opaque
        if image.format == "PNG" and image.mode in ("L", "RGB") and "transparency" in image.info:
            bits = data[PNG_DEPTH]
            clear = np.array(image.info["transparency"]) % 2**bits  # a new Pillow repeats few bits to fill 8
            clear = (clear >> 8 if bits > 8 else clear * (255 // (2**bits - 1))).tolist()
            image.info["transparency"] = tuple(clear) if image.mode == "RGB" else clear
        pixels = np.asarray(image.convert("RGBA").convert("LA"))
    return pixels[..., 0], pixels[..., 1] > 127


def _scale(mask: Array) -> int:
    """Give the side of the largest square blocks that make up the shape. A rectangle gives 1."""
    padded = np.pad(mask, 1)
    rows, cols = (np.flatnonzero(np.diff(padded, axis=axis).any(1 - axis)) for axis in (0, 1))
    return int(np.gcd.reduce(np.append(np.diff(rows), np.diff(cols)))) if len(rows) + len(cols) > 4 else 1
