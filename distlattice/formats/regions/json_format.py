"""The package's own JSON for a region or a tiling, and the triangle JSON of Leonid Petrov's lozenge app."""

import json
import re
from itertools import chain
from typing import Any

from ...grid.board import Board
from ...grid.cells import check_cells, integers
from ...grid.domain import Domain
from ...support.errors import FormatError, brief
from ...support.jit import Array
from ..document import Document

FORMAT, VERSION = "distlattice", 1
_OPENING = re.compile(r'^[ \t]*(\{\s*["}]|\[\s*[][{])', re.MULTILINE)


def write(domain: Domain, laid: Array | None = None) -> str:
    board, turned = domain.board, domain.turned
    data = {"format": FORMAT, "version": VERSION, "grid": board.grid} | ({"turned": True} if turned else {})
    data |= {"cells": board.cells.tolist(), "walls": board.walls.tolist()}
    if laid is not None:
        data["tiles"] = board.tiles(laid).tolist()
    members = (f' "{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in data.items())
    return "{\n" + ",\n".join(members) + "\n}\n"


def recognises(doc: Document) -> bool:
    return bool(_OPENING.search(doc.whole_text, 0, 4096))


def has_triangles(doc: Document) -> bool:
    return recognises(doc) and "triangles" in members(doc)


def members(doc: Document) -> dict[str, Any]:
    if not isinstance(doc.json, dict):
        raise FormatError(
            'a JSON region is an object with "format" or "triangles", or else a mask of 0 and 1'
        )
    return doc.json


def read(doc: Document) -> Domain:
    data, max_cells = members(doc), doc.options.max_cells
    if data.get("format") != FORMAT:
        raise FormatError(
            f'this JSON has neither "format": "{FORMAT}" nor "triangles", so it holds no region'
        )
    if type(data.get("version")) is not int or data["version"] != VERSION:
        version = brief(data.get("version"))
        raise FormatError(
            f"the file has the format version {version}, and this release reads version {VERSION}"
        )
    if unknown := data.keys() - {"format", "version", "grid", "turned", "cells", "walls", "tiles"}:
        raise FormatError(f"version {VERSION} of the format has no key {brief(next(iter(unknown)))}")
    cells, walls = numbers(data, "cells", "cell", max_cells), numbers({"walls": []} | data, "walls", "wall")
    return _domain(doc, Board(cells, data.get("grid", ""), walls), data.get("turned") is True)


def numbers(data: dict[str, Any], key: str, what: str, max_cells: int | None = None) -> Array:
    items = data.get(key)
    if not isinstance(items, list):
        raise FormatError(f'"{key}" must be a list, not {brief(items)}')
    array = integers(items, what, max_cells)
    values = chain.from_iterable(items if what == "cell" else chain.from_iterable(items))
    if bool in set(map(type, values)):
        raise FormatError(f'"{key}" has true or false in place of an integer')
    return array


def read_triangles(doc: Document) -> Domain:
    triangles, cells = members(doc).get("triangles"), []
    if not isinstance(triangles, list):
        raise FormatError(f'"triangles" must be a list, not {brief(triangles)}')
    check_cells(len(triangles), doc.options.max_cells)
    for number, triangle in enumerate(triangles, 1):
        fields = triangle if isinstance(triangle, dict) else {}
        n, j, kind = (_integer(fields.get(key)) for key in ("n", "j", "type" if "type" in fields else "t"))
        if n is None or j is None or kind not in (1, 2) or fields.get("t", kind) != kind:
            need = 'integers "n" and "j", and a "type" of 1 or 2'
            raise FormatError(f"triangle {number} needs {need}, but is {brief(triangle)}")
        cells.append(_cell(n, j, kind))
    return _domain(doc, Board(integers(cells, "cell"), "triangular"), turned=True)


def dimers(data: dict[str, Any]) -> Array:
    """Read the tiles of a triangle file. Each is n and j of a triangle of type 1, and of one of type 2."""
    tiles = []
    for number, dimer in enumerate(data["dimers"] if isinstance(data["dimers"], list) else [None], 1):
        ends: list[Any] = list(map(_integer, dimer[:4])) if isinstance(dimer, list) else []
        if len(ends) < 4 or None in ends:
            raise FormatError(f"dimer {number} must begin with four integers, but is {brief(dimer)}")
        tiles.append((_cell(ends[0], ends[1], 1), _cell(ends[2], ends[3], 2)))
    return integers(tiles, "tile")


def _cell(n: int, j: int, kind: int) -> tuple[int, int]:
    """Give a triangle's cell: (n, n + 2j) for type 2, and the cell to its left for type 1."""
    return n, n + 2 * j - (kind == 1)


def _domain(doc: Document, board: Board, turned: bool) -> Domain:
    if doc.options.grid not in (None, board.grid):
        raise FormatError(f"the JSON is on the {board.grid} grid, not the {doc.options.grid} one")
    return Domain(board, turned)


def _integer(value: Any) -> int | None:
    return int(value) if type(value) in (int, float) and value % 1 == 0 else None
