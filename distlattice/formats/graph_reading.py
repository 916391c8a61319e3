"""From a graph's file to a networkx graph."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import networkx as nx

from ..support.collector import uncollected
from ..support.errors import FormatError, setting, some, whole
from ..support.limits import MAX_BYTES, MAX_NODES, Size
from . import registry
from .document import Account, Document
from .graphs import names as naming
from .graphs.listing import Listing
from .options import Options
from .source import Source, blaming, name_of, read_bytes

T = TypeVar("T")


def read_graph(
    path: Source,
    *,
    format: str | None = None,
    skip_lines: int | None = None,
    names: str | None = None,
    encoding: str | None = None,
    max_bytes: Size = MAX_BYTES,
    max_nodes: Size = MAX_NODES,
    pick: int | None = None,
) -> "nx.DiGraph":
    """Read a graph, such as an order's, from a file.

    Parameters
    ----------
    path : path or binary stream
        The file to read.
    format : str, optional
        One of "dot", "graphml", "gexf", "gml", "pajek", "dimacs", "findstat", "digraph6", "graph6", "tgf",
        "adjlist", "multiline-adjlist", "matrix", "covers", "json", "depends", "counted", "csv" and "edges".
        By default the content and the extension say.
    skip_lines : int, optional
        How many lines stand above the graph. With 0, no line is taken for a title.
    names : {"exact", "tidy"}, optional
        With "tidy", 2 and 2.0 are one node, as are the Unicode forms of one name, and NA is no node. By
        default all are nodes, with a warning.
    encoding : str, optional
        By default UTF-8, UTF-16, the code page that XML declares, or a Western one.
    max_bytes : int or str
        The most bytes that the input may have.
    max_nodes : int
        The most nodes that a file may state by their number, without listing them.
    pick : int, optional
        Which graph to read of a file that has one on each line, counting from 1.

    Returns
    -------
    networkx.DiGraph
        The graph, with its nodes in the file's order, and without loops. An undirected file gives a
        ``networkx.Graph``.

    Raises
    ------
    FormatError
        If the file cannot be read, or can be read in two ways. It names the option that picks each.
    LimitError
        If the input passes ``max_bytes`` or ``max_nodes``.

    Warns
    -----
    FormatWarning
        If the file can be read in two ways, and one of them was taken.
    """
    options = Options(format, skip_lines=skip_lines, names=names, encoding=encoding).limited(
        max_bytes=max_bytes, max_nodes=max_nodes
    )
    return picked(graphs_in(path, options), pick, path)


def graphs_in(path: Source, options: Options, account: Account | None = None) -> Iterator["nx.DiGraph"]:
    """Give each graph of a file."""
    registry.check_name(options.format, registry.GRAPHS)
    naming.check(options.names)
    with blaming(path):
        doc = Document(read_bytes(path, options.max_bytes), name_of(path), options, account)
        yield from finished(doc, registry.GRAPHS, _without_loops)


def finished(doc: Document, formats: Any, build: Callable[[Document, Listing], T]) -> Iterator[T]:
    """Read a document in one of these formats, and give each of its graphs after the warnings about it."""
    with uncollected():
        found = registry.read(doc, formats)
    for one in [found] if isinstance(found, Listing) else found:
        with doc.warning(), uncollected():
            graph = build(doc, naming.resolved(doc, one)) if isinstance(one, Listing) else one
        yield graph


def picked(graphs: Iterator[T], pick: int | None, source: object) -> T:
    """Give the graph with this number, or by default the only one."""
    name, number = name_of(source) or "the input", 0
    wanted = 1 if pick is None else whole(pick, setting("pick"), 1)
    for number, graph in enumerate(graphs, 1):
        if pick is None and next(graphs, None) is not None:
            advice = (
                "with --pick N or pick=N, counting from 1. `distlattice count` takes all, one graph a line."
            )
            raise FormatError(f"{name} holds several graphs: choose one {advice}")
        if number == wanted:
            return graph
    held = {0: "no graph", 1: "only 1 graph"}.get(number, f"only {number:,} graphs")
    raise FormatError(f"{name} holds {held}")


def _without_loops(doc: Document, listing: Listing) -> "nx.DiGraph":
    """Build the graph without its loops: an order may be given as its whole relation."""
    if loops := [lower for lower, upper, _ in listing.edges if lower == upper and listing.directed]:
        doc.skip_part(f"the loop{'s' * (len(loops) > 1)} at {some(loops)}")
        listing.edges = [edge for edge in listing.edges if edge[0] != edge[1]]
    return listing.graph(multi=False)
