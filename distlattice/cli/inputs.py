"""From the arguments to a region, a graph or a lattice."""

import os
import re
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

from .. import tiling
from ..core.lattice import DistributiveLattice
from ..formats.options import Options
from ..formats.source import Source
from ..support.collector import uncollected
from ..support.errors import DistLatticeError, FormatError, brief, over_limit
from ..support.limits import MAX_CELLS
from ..tiling.reading import read_either, region_in
from .arguments import DRAWING
from .options import READING, flag, given, graph_reading, reading, source

if TYPE_CHECKING:
    from ..matching.plane import PlaneGraph

T = TypeVar("T")
N = "([0-9]{1,99})"
SHOWING_ALL = ("hasse", "poset", "verify", "explore")  # they hold an element for each node, at least
BYTES_A_NODE = 24  # in which a list of edges names a new node, as a rule
SHAPES: dict[str, Any] = {
    f"{N}[x×]{N}": tiling.rectangle,
    f"aztec:{N}": tiling.aztec_diamond,
    f"hexagon:{N},{N},{N}": tiling.hexagon,
}


def region(args: Namespace) -> tiling.Region:
    return _shape_or_file(args, partial(region_in, account=args.account))


def region_or_tiling(args: Namespace) -> tiling.Region | tiling.Tiling:
    return _shape_or_file(args, read_either)


def _shape_or_file(args: Namespace, read: Callable[[Source, Options], T]) -> tiling.Region | T:
    if args.region is None:
        raise DistLatticeError("give a REGION: 4x6, aztec:3, hexagon:2,3,4, a file, or - for standard input")
    max_cells = args.max_cells
    if max_cells is None or args.command in (*DRAWING, "explore"):
        max_cells = max(max_cells or 0, MAX_CELLS)  # a limit meant for the picture does not lower this one
    for pattern, shape in SHAPES.items():
        if found := re.fullmatch(pattern, args.region.replace(" ", ""), re.IGNORECASE):
            for option in given(args, *READING):
                raise DistLatticeError(f"{flag(option)} is for a file, and {args.region} is a shape")
            return shape(*map(int, found.groups()), max_cells=max_cells)  # type: ignore[no-any-return]
    if args.region.lower().startswith("benzenoid:"):
        raise FormatError(f"a benzenoid is a graph: write --graph {args.region}")
    if args.region != "-" and not os.path.lexists(args.region):
        raise FormatError(
            f"{brief(args.region)} is neither a file nor a shape such as 4x6, aztec:3 or hexagon:2,3,4"
        )
    if not args.format:
        _refuse_graph(args.region)
    options = Options(max_cells=max_cells, **given(args, "max_bytes", *READING))
    with reading(args.region):
        return read(source(args.region), options)


def _refuse_graph(name: str) -> None:
    from ..formats import registry

    extension = os.path.splitext(name)[1].lower()
    if extension in registry.extensions(registry.GRAPHS) - {".json", ".csv"}:
        raise FormatError(f"{name} is a graph file: give it to --poset, --graph or `distlattice check`")
    if extension in registry.extensions(registry.PLANE_GRAPHS) - registry.extensions(registry.GRAPHS):
        raise FormatError(f"{name} is a file of plane graphs: give it to --graph")


def graph(args: Namespace) -> Any:
    from ..formats.graph_reading import picked

    limited = args.command in SHOWING_ALL and not given(args, "lower", "upper")
    limit = graph_reading(args).max_nodes
    with reading(args.poset):
        if limited and (least := _first_nodes(args, BYTES_A_NODE * limit)) > limit:
            raise over_limit(f"the order has {least:,} nodes or more", limit, "max_nodes")
        order = picked(_graphs(args), args.pick, source(args.poset))
    if limited and len(order) > limit:
        raise over_limit(f"the order has {len(order):,} nodes", limit, "max_nodes")
    return order


def _first_nodes(args: Namespace, size: int) -> int:
    """Count the nodes in the first bytes of a far longer list of edges. Give 0 for any other file."""
    from ..formats import registry
    from ..formats.document import Document
    from ..formats.graphs.listing import Listing
    from ..formats.graphs.names import LINES

    if args.names == "tidy" or not os.path.isfile(args.poset) or os.path.getsize(args.poset) < 2 * size:
        return 0
    with open(args.poset, "rb") as file, suppress(DistLatticeError), uncollected():
        doc = Document(file.read(size).rpartition(b"\n")[0], args.poset, graph_reading(args))
        if isinstance(found := registry.read(doc, registry.GRAPHS), Listing):
            return len(found.nodes) if doc.account.format in LINES else 0
    return 0


def _graphs(args: Namespace) -> Iterator[Any]:
    from ..formats.graph_reading import graphs_in

    return graphs_in(source(args.poset), graph_reading(args), args.account)


def each_order(args: Namespace) -> Iterator[Any]:
    """Give every order of the file as it comes, or the one that is picked."""
    if args.pick is not None:
        yield graph(args)
        return
    with reading(args.poset):
        first = list(islice(graphs := _graphs(args), 1))
    yield from chain(first, graphs)


def plane(args: Namespace) -> "PlaneGraph":
    from . import graphs

    with reading(args.graph):
        return graphs.one(args)


def lattice(args: Namespace, of: Any = None) -> DistributiveLattice[Any]:
    """``of`` is the input, if that has been read."""
    if args.graph is not None:
        from ..matching.lattice import MatchingLattice

        return _interval(MatchingLattice(of or plane(args)), args)
    if getattr(args, "poset", None) is None:
        return _interval(tiling.TilingLattice(of if isinstance(of, tiling.Region) else region(args)), args)
    from ..birkhoff import IdealLattice

    return _interval(IdealLattice(graph(args) if of is None else of), args)


def _interval(whole: DistributiveLattice[Any], args: Namespace) -> DistributiveLattice[Any]:
    if not given(args, "lower", "upper"):
        return whole
    lower = whole.bottom if args.lower is None else element(whole, args.lower, "--lower")
    return whole.interval(lower, whole.top if args.upper is None else element(whole, args.upper, "--upper"))


def element(of: DistributiveLattice[Any], word: str, option: str) -> Any:
    try:
        return of.from_word(word)
    except DistLatticeError as error:
        raise type(error)(f"{option}: {error}") from None
