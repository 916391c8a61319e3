"""From ``--graph`` and its options to plane graphs."""

import os
from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..export.names import by_name
from ..formats.plane.boundary_edges import benzenoid
from ..formats.plane_reading import plane_graphs_in
from ..formats.source import name_of
from ..matching.embedding import embed
from ..matching.plane import PlaneGraph
from ..support.errors import DistLatticeError, FormatError, brief
from .options import graph_reading, source

BENZENOID = "benzenoid:"


def each(args: Namespace) -> Iterator[PlaneGraph]:
    """Every graph of the file as it comes, or the one that is picked."""
    if args.pick is not None:
        yield one(args)
        return
    for number, graph in enumerate(_read(args), 1):
        yield _embedded(args, graph, number if number > 1 else None)


def one(args: Namespace) -> PlaneGraph:
    if args.pick == 0:
        raise DistLatticeError("--pick counts from 1")
    graphs, number = _read(args), 0
    for number, graph in enumerate(graphs, 1):
        if args.pick is None and list(islice(graphs, 1)):
            raise DistLatticeError(
                f"{_name(args)} holds several graphs: choose one with --pick N, counting from 1. "
                "Only `distlattice count` takes them all."
            )
        if args.pick in (None, number):
            return _embedded(args, graph, args.pick)
    held = {0: "no graph", 1: "only 1 graph"}.get(number, f"only {number:,} graphs")
    raise FormatError(f"{_name(args)} holds {held}")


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
    try:
        return embed(graph, False if args.ignore_pos else None, outer)
    except DistLatticeError as error:
        if number is not None:
            error.args = (f"graph {number:,}: {error}",)
        raise


def _name(args: Namespace) -> str:
    return "standard input" if args.graph == "-" else name_of(args.graph)
