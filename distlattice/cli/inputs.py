"""From the arguments to a region, a graph or a lattice."""

import os
import re
import sys
from argparse import Namespace
from collections.abc import Callable
from typing import Any, TypeVar

from .. import tiling
from ..core.lattice import DistributiveLattice
from ..formats.regions.options import Options
from ..formats.source import Source
from ..support.errors import DistLatticeError, FormatError, brief
from ..support.limits import MAX_CELLS
from ..tiling.reading import read_either

T = TypeVar("T")
N = "([0-9]{1,99})"
SHAPES: dict[str, Any] = {
    f"{N}[x×]{N}": tiling.rectangle,
    f"aztec:{N}": tiling.aztec_diamond,
    f"hexagon:{N},{N},{N}": tiling.hexagon,
}
GRAPHS = (".dot", ".gv", ".graphml", ".edges", ".edgelist")
READING = ("format", "encoding", "grid", "cells", "separator", "tab_width", "skip_lines")


def given(args: Namespace, *names: str) -> dict[str, Any]:
    """Those of these options that the user set."""
    values = {name: getattr(args, name, None) for name in names}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def region(args: Namespace) -> tiling.Region:
    return _shape_or_file(args, lambda path, options: tiling.read_region(path, **options._asdict()))


def region_or_tiling(args: Namespace) -> tiling.Region | tiling.Tiling:
    return _shape_or_file(args, read_either)


def _shape_or_file(args: Namespace, read: Callable[[Source, Options], T]) -> tiling.Region | T:
    if args.region is None:
        raise DistLatticeError("give a REGION: 4x6, aztec:3, hexagon:2,3,4, a file, or - for standard input")
    max_cells = args.max_cells
    if max_cells is None or args.command in ("draw", "sample", "average", "hasse", "poset", "explore"):
        max_cells = max(max_cells or 0, MAX_CELLS)  # a limit meant for the picture does not lower this one
    for pattern, shape in SHAPES.items():
        if found := re.fullmatch(pattern, args.region.replace(" ", ""), re.IGNORECASE):
            for option in given(args, *READING):
                raise DistLatticeError(
                    f"--{option.replace('_', '-')} is for a file, and {args.region} is a shape"
                )
            return shape(*map(int, found.groups()), max_cells=max_cells)  # type: ignore[no-any-return]
    if args.region != "-" and not os.path.lexists(args.region):
        raise FormatError(
            f"{brief(args.region)} is neither a file nor a shape such as 4x6, aztec:3 or hexagon:2,3,4"
        )
    if args.region.lower().endswith(GRAPHS) and not args.format:
        raise FormatError(f"{args.region} is a graph file: give it to --poset, or to `distlattice check`")
    options = Options(max_cells=max_cells, **given(args, "max_bytes", *READING))
    return read(source(args.region), options)


def graph(args: Namespace) -> Any:
    from ..formats.graphs.reading import read_graph

    if getattr(args, "region", None) is not None:
        raise DistLatticeError("give a REGION or --poset FILE, not both")
    for option in given(args, *READING[2:]):
        raise DistLatticeError(f"--{option.replace('_', '-')} is for a region, not for a graph")
    return read_graph(source(args.poset), **given(args, "format", "encoding", "max_bytes"))


def lattice(args: Namespace, of: tiling.Region | None = None) -> DistributiveLattice[Any]:
    if getattr(args, "poset", None) is None:
        return _interval(tiling.TilingLattice(of or region(args)), args)
    from ..birkhoff import IdealLattice

    return _interval(IdealLattice(graph(args)), args)


def _interval(whole: DistributiveLattice[Any], args: Namespace) -> DistributiveLattice[Any]:
    if args.lower is None and args.upper is None:
        return whole
    lower = whole.bottom if args.lower is None else element(whole, args.lower, "--lower")
    return whole.interval(lower, whole.top if args.upper is None else element(whole, args.upper, "--upper"))


def element(of: DistributiveLattice[Any], word: str, option: str) -> Any:
    try:
        return of.from_word(word)
    except DistLatticeError as error:
        raise type(error)(f"{option}: {error}") from None


def source(name: str) -> Any:
    return sys.stdin.buffer if name == "-" else name
