"""From the content of a region's file to its format, and on to that format's reader. Nothing is guessed."""

import re
from typing import Any

from ...grid.board import check_grid
from ...grid.domain import Domain
from ...support.errors import DistLatticeError, FormatError, brief, over_limit, whole
from ...support.jit import Array
from ..source import blaming
from ..text import decode, parse_json
from . import json_format
from .options import Options

FORMATS = ("vax", "drawing", "json", "triangle-json")
JSON = re.compile(r'^[ \t]*(\{\s*["}]|\[\s*[][{])', re.MULTILINE)
TILING = re.compile(r'\s*\{.*"tiles"\s*:', re.DOTALL)


def read(data: str | bytes, options: Options) -> Domain:
    format = options.format
    if format not in (None, *FORMATS):
        raise DistLatticeError(f"the format {brief(format)} is none of {', '.join(FORMATS)}")
    check_grid(options.grid or "square")
    if len(data) > whole(options.max_bytes, "max_bytes", 0):
        raise over_limit(f"the text has {len(data):,} characters", options.max_bytes, "max_bytes")
    with blaming(None):
        text = decode(data, options.encoding)
        if format in ("json", "triangle-json") or (not format and JSON.search(text, 0, 4096)):
            return _from_json(_object(text), options)
        from . import drawing

        return drawing.read(text, options)


def has_tiling(data: bytes, options: Options) -> bool:
    return bool(TILING.match(decode(data, options.encoding)))


def read_tiling(data: bytes, max_cells: int) -> tuple[Domain, Array]:
    """The region, and the tiles as the file gives them."""
    members = _object(decode(data))
    domain = _from_json(members, Options(max_cells=max_cells))
    if "tiles" not in members:
        raise FormatError('the file has a region but no "tiles"; read_region reads it')
    return domain, json_format.numbers(members, "tiles", "tile")


def _object(text: str) -> dict[str, Any]:
    if not isinstance(data := parse_json(text), dict):
        raise FormatError('a JSON region is an object with "format" or "triangles", not a list or a value')
    return data


def _from_json(data: dict[str, Any], options: Options) -> Domain:
    triangles = options.format == "triangle-json" or (not options.format and "triangles" in data)
    domain = (json_format.read_triangles if triangles else json_format.read)(data, options.max_cells)
    if options.grid not in (None, domain.board.grid):
        raise FormatError(f"the JSON is on the {domain.board.grid} grid, not the {options.grid} one")
    return domain
