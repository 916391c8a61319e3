"""From REGION to a region and its tilings."""

import os
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ... import tiling
from ...core.elements import engine_of
from ...core.weighting.weights import Number
from ...formats.doubts import doubt, pick
from ...formats.options import Options
from ...formats.source import Source
from ...grid.board import RIGHT
from ...support.errors import DistLatticeError, FormatError, brief
from ...support.jit import Array
from ...support.limits import MAX_CELLS
from ...tiling.reading import read_either, region_in
from ...tiling.region import domain_of
from ..inputs import Reader
from ..options import BUDGET, READING, given, reading, refuse, shape_cells, source

N = "([0-9]{1,99})"
SHAPES: dict[str, Any] = {
    f"{N}[x×]{N}": tiling.rectangle,
    f"aztec:{N}": tiling.aztec_diamond,
    f"hexagon:{N},{N},{N}": tiling.hexagon,
    "trapezoid:(-?[0-9]{1,99}(?:,-?[0-9]{1,99})*+)": lambda *row, max_cells: tiling.trapezoid(
        row, max_cells=max_cells
    ),
}


class Regions(Reader):
    noun, symmetric = "tilings", True

    def read(self) -> Any:
        return self._shape_or_file(partial(region_in, account=self.account))

    def stored(self) -> tuple[Any, Any]:
        found = self._shape_or_file(partial(read_either, account=self.account))
        return (found.region, found) if isinstance(found, tiling.Tiling) else (found, None)

    def whole(self, source: tiling.Region) -> tiling.TilingLattice:
        return tiling.TilingLattice(source)

    def count(self, source: tiling.Region) -> int:
        return tiling.count_tilings(source, **given(self.args, *BUDGET))

    def facts(self, source: tiling.Region) -> dict[str, Any]:
        board = domain_of(source).board
        return {"grid": source.grid, "cells": board.size, "walls": int(board.walled.sum())}

    def two_periodic(self, lattice: tiling.TilingLattice, a: Number) -> Array:
        square = lattice.region.grid == "square"
        return two_periodic(lattice, a) if square else super().two_periodic(lattice, a)

    def check_tiles(self, lattice: Any, tiles: Array) -> None:
        margin = self.account.margin
        if self.args.margin or not any(margin):
            return
        try:
            engine_of(lattice).parts.find(tiles - np.array(margin))
        except DistLatticeError:  # counted from the file's corner they are no tiles, so there is no doubt
            return
        place = f"where the file has row {margin[0]} and column {margin[1]}"
        in_file = f"counted from the corner of {self.name}", pick("margin", "keep")
        raise doubt("the tiles' cells", in_file, (f"from that of its region, {place}", pick("margin", "cut")))

    def _shape_or_file(self, read: Callable[[Source, Options], Any]) -> Any:
        args, name = self.args, self.name
        if name is None:
            raise DistLatticeError(
                "give a REGION: 4x6, aztec:3, hexagon:2,3,4, a file, or - for standard input"
            )
        refuse(args, ["names"], "is for a graph, not for a region")
        max_cells = shape_cells(args, MAX_CELLS)
        for pattern, shape in SHAPES.items():
            if found := re.fullmatch(pattern, name.replace(" ", ""), re.IGNORECASE):
                refuse(args, READING, f"is for a file, and {name} is a shape")
                return shape(*map(int, ",".join(found.groups()).split(",")), max_cells=max_cells)
        if name.lower().startswith("benzenoid:"):
            raise FormatError(f"a benzenoid is a graph: write --graph {name}")
        if name.lower().startswith("smiles:"):
            raise FormatError(f"a molecule is a graph: write --graph {brief(name)}")
        if name != "-" and not os.path.lexists(name):
            raise FormatError(
                f"{brief(name)} is neither a file nor a shape such as 4x6, aztec:3, hexagon:2,3,4 "
                "or trapezoid:3,1,0"
            )
        if not args.format:
            _refuse_graph(name)
        options = Options(max_cells=max_cells, **given(args, "max_bytes", *READING))
        with reading(name):
            return read(source(name), options)


def _refuse_graph(name: str) -> None:
    from ...formats import registry

    extension = os.path.splitext(name)[1].lower()
    if extension in registry.extensions(registry.GRAPHS) - {".json", ".csv"}:
        raise FormatError(f"{name} is a graph file: give it to --poset, --graph or `distlattice check`")
    if extension in registry.extensions(registry.PLANE_GRAPHS) - registry.extensions(registry.GRAPHS):
        raise FormatError(f"{name} is a file of plane graphs: give it to --graph")


def two_periodic(lattice: tiling.TilingLattice, a: Number) -> Array:
    """Give the two-periodic weights of dominoes.

    A domino lies in one 2 by 2 block whose top left cell is white. It weighs a if that cell's row is even.
    """
    board = domain_of(lattice.region).board
    first, _, side = board.pairs
    rows = board.cells[first, 0] - (board.black[first] & (side == RIGHT))
    return np.asarray(np.array([a, 1], np.float64 if isinstance(a, float) else object)[rows % 2])
