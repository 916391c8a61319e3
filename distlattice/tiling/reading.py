"""Regions and tilings from files and texts: the format is detected, and nothing is guessed."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from ..grid.board import check_grid
from ..support import files
from ..support.errors import DistLatticeError, FormatError, LimitError, brief, over_limit, whole
from ..support.limits import MAX_BYTES, MAX_CELLS
from . import drawing, json_format
from .region import Region
from .tiling import Tiling

FORMATS = ("vax", "drawing", "json", "triangle-json")
JSON = re.compile(r'^[ \t]*(\{\s*["}]|\[\s*[][{])', re.MULTILINE)


def parse_region(
    text: str | bytes,
    *,
    format: str | None = None,
    grid: str | None = None,
    cells: str | None = None,
    separator: str | None = None,
    tab_width: int | None = None,
    skip_lines: int | None = None,
    encoding: str | None = None,
    max_cells: int = MAX_CELLS,
    max_bytes: int = MAX_BYTES,
) -> Region:
    """The region in a vax text, a drawing, a 0/1 matrix, triangle JSON or the package's own JSON.

    A text that can be read two ways raises ``FormatError``, which names the option that settles it:

    - ``format``: "vax", "drawing" (matrices too), "json" or "triangle-json".
    - ``grid``: "square" or "triangular". By default, triangles where A and V alternate throughout.
    - ``cells``: the characters that stand for cells, such as ".". The others are gaps.
    - ``separator``: "none", "space", "comma", "semicolon" or "tab".
    - ``tab_width``: the distance between tab stops in a drawing.
    - ``skip_lines``: how many lines stand above the drawing.
    - ``encoding``: of bytes. By default UTF-8, UTF-16 or a Western code page.

    >>> parse_region("a ring\\n###\\n#.#\\n###")
    <Region: 8 squares>
    """
    if not isinstance(text, str | bytes):
        raise DistLatticeError(f"expected text or bytes, not {brief(text)}; read_region takes a path")
    if format not in (None, *FORMATS):
        raise DistLatticeError(f"the format {brief(format)} is none of {', '.join(FORMATS)}")
    check_grid(grid or "square")
    if len(text) > whole(max_bytes, "max_bytes", 0):
        raise over_limit(f"the text has {len(text):,} characters", max_bytes, "max_bytes")
    with _reading(None):
        text = files.decode(text, encoding)
        if format in ("json", "triangle-json") or (not format and JSON.search(text, 0, 4096)):
            region = _from_json(_object(text), format, max_cells)
            if grid not in (None, region.grid):
                raise FormatError(f"the JSON is on the {region.grid} grid, not the {grid} one")
            return region
        board = drawing.read(
            text,
            only_vax=format == "vax",
            grid=grid,
            cells=cells,
            separator=separator,
            tab_width=tab_width,
            skip_lines=skip_lines,
            max_cells=max_cells,
            max_bytes=max_bytes,
        )
        return Region._of(board)


def read_region(
    path: files.PathLike | BinaryIO,
    *,
    format: str | None = None,
    grid: str | None = None,
    cells: str | None = None,
    separator: str | None = None,
    tab_width: int | None = None,
    skip_lines: int | None = None,
    encoding: str | None = None,
    max_cells: int = MAX_CELLS,
    max_bytes: int = MAX_BYTES,
) -> Region:
    """The region in a file, or in an open binary stream. It takes the options of ``parse_region``."""
    with _reading(path):
        return parse_region(
            files.read_bytes(path, max_bytes),
            format=format,
            grid=grid,
            cells=cells,
            separator=separator,
            tab_width=tab_width,
            skip_lines=skip_lines,
            encoding=encoding,
            max_cells=max_cells,
            max_bytes=max_bytes,
        )


def read_tiling(
    path: files.PathLike | BinaryIO, *, max_cells: int = MAX_CELLS, max_bytes: int = MAX_BYTES
) -> Tiling:
    """The tiling in a JSON file, as ``export.write`` and ``Tiling.to_json`` write it."""
    with _reading(path):
        data = _object(files.decode(files.read_bytes(path, max_bytes)))
        region = _from_json(data, None, max_cells)
        if "tiles" not in data:
            raise FormatError('the file has a region but no "tiles"; read_region reads it')
        return Tiling(region, json_format.numbers(data, "tiles", "tile"))


def _object(text: str) -> dict[str, Any]:
    if not isinstance(data := files.parse_json(text), dict):
        raise FormatError('a JSON region is an object with "format" or "triangles", not a list or a value')
    return data


def _from_json(data: dict[str, Any], format: str | None, max_cells: int) -> Region:
    if format == "triangle-json" or (not format and "triangles" in data):
        return Region._of(json_format.read_triangles(data, max_cells), turned=True)
    return Region._of(*json_format.read(data, max_cells))


@contextmanager
def _reading(path: object) -> Iterator[None]:
    """Whatever is wrong inside a file, short of its size, is a ``FormatError`` that names the file."""
    try:
        yield
    except LimitError:
        raise
    except DistLatticeError as error:
        name = f"{os.fspath(path)}: " if isinstance(path, str | os.PathLike) else ""
        raise FormatError(f"{name}{error}") from None
