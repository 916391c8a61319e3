"""From ``--graph`` and its options to plane graphs."""

import os
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from ..export.names import by_name
from ..formats.graph_reading import picked
from ..formats.plane.boundary_edges import benzenoid
from ..formats.plane_reading import plane_graphs_in
from ..matching.from_networkx import embed
from ..matching.plane import PlaneGraph
from ..support.errors import FormatError, brief
from .options import graph_reading, numbered, source

BENZENOID = "benzenoid:"


def each(args: Namespace) -> Iterator[PlaneGraph]:
    """Every graph of the file as it comes, or the one that is picked."""
    if args.pick is not None:
        yield one(args)
        return
    for number, graph in enumerate(_read(args), 1):
        yield _embedded(args, graph, number if number > 1 else None)


def one(args: Namespace) -> PlaneGraph:
    return _embedded(args, picked(_read(args), args.pick, source(args.graph)), args.pick)


def _read(args: Namespace) -> Iterator[Any]:
    options = graph_reading(args)
    if args.graph.lower().startswith(BENZENOID):
        return iter([benzenoid(args.graph[len(BENZENOID) :], max_nodes=options.max_nodes)])
    if args.graph != "-" and not os.path.lexists(args.graph):
        raise FormatError(
            f"--graph: {brief(args.graph)} is neither a file nor a code such as {BENZENOID}333333"
        )
    return plane_graphs_in(source(args.graph), options, args.account)


def _embedded(args: Namespace, graph: Any, number: int | None) -> PlaneGraph:
    nodes = by_name(graph) if args.outer else {}
    outer = args.outer and [nodes.get(name, name) for name in args.outer]
    with numbered(number):
        return embed(graph, False if args.ignore_pos else None, outer)
