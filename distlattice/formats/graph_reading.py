"""From a graph's file to a networkx graph."""

import math
from collections.abc import Callable, Iterator
from numbers import Real
from typing import Any, TypeVar

import networkx as nx

from ..support.collector import uncollected
from ..support.errors import FormatError, setting, some, whole
from ..support.limits import MAX_BYTES, MAX_NODES, Size
from . import registry
from .document import Account, Document
from .graphs import names as naming
from .graphs.listing import AMOUNTS, Data, Listing
from .numbers import is_number, number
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
        "dot-without-legend" leaves a legend out. By default the content and the extension say.
    skip_lines : int, optional
        How many lines stand above the graph. With 0, no line is taken for a title.
    names : {"exact", "tidy", "caseless"}, optional
        With "exact" every spelling is a node. With "tidy", 2 and 2.0 are one node, and NA is no node. With
        "caseless", Anna and anna are one node too. By default a file that has such names is refused.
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
        The graph, with its nodes in the file's order. An undirected file gives a ``networkx.Graph``. A loop
        or a repeated edge is kept if it carries a number, such as a capacity. A repeated one makes the result
        a multigraph.

    Raises
    ------
    FormatError
        If the file cannot be read, or can be read in two ways. It names the option that picks each.
    LimitError
        If the input passes ``max_bytes`` or ``max_nodes``.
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
        yield from finished(doc, registry.GRAPHS, _with_amounts)


def finished(doc: Document, formats: Any, build: Callable[[Document, Listing], T]) -> Iterator[T]:
    """Read a document in one of these formats, and give each of its graphs."""
    with uncollected():
        found = registry.read(doc, formats)
    for one in [found] if isinstance(found, Listing) else found:
        with uncollected():
            graph = build(doc, naming.resolved(doc, one)) if isinstance(one, Listing) else one
        yield graph


def picked(graphs: Iterator[T], pick: int | None, source: object) -> T:
    """Give the graph with this number, or by default the only one."""
    name, place = name_of(source) or "the input", 0
    wanted = 1 if pick is None else whole(pick, setting("pick"), 1)
    for place, graph in enumerate(graphs, 1):
        if pick is None and next(graphs, None) is not None:
            advice = (
                "with --pick N or pick=N, counting from 1. `distlattice count` takes all, one graph a line."
            )
            raise FormatError(f"{name} holds several graphs: choose one {advice}")
        if place == wanted:
            return graph
    held = {0: "no graph", 1: "only 1 graph"}.get(place, f"only {place:,} graphs")
    raise FormatError(f"{name} holds {held}")


def _with_amounts(doc: Document, listing: Listing) -> "nx.DiGraph":
    """Build the graph. A loop or a repeated edge is kept if it carries a number, such as a capacity.

    Other loops are dropped, since an order may be given as its whole relation.
    """
    unusual = [(lower, upper, data) for lower, upper, data in listing.edges if data or lower == upper]
    for *_, data in unusual:
        _read_amounts(data)
    loops = [lower for lower, upper, data in unusual if lower == upper and not _has_amount(data)]
    if loops and listing.directed:
        doc.skip_part(f"the loop{'s' * (len(loops) > 1)} at {some(loops)}")
        listing.edges = [edge for edge in listing.edges if edge[0] != edge[1] or _has_amount(edge[2])]
    may_keep_repeats = bool(unusual) or listing.is_multigraph
    return listing.graph(multi=may_keep_repeats and _keeps_repeats(listing))


def _read_amounts(data: Data) -> None:
    """Give an edge its weight and its capacity as numbers, however the file spells them."""
    for key, value in list(data.items()):
        amount = key.lower()
        if amount in AMOUNTS and (key == amount or amount not in data):
            data[amount] = amount_of(value)


def amount_of(value: Any) -> Any:
    """Give the number that a text spells, which may be infinite. Anything else stays as it is."""
    if not isinstance(value, str):
        return value
    if value.strip("+ ").lower() in ("inf", "infinity", "∞"):
        return math.inf
    spelled = number(value)
    return value if spelled is None else spelled


def _has_amount(data: Data) -> bool:
    """Tell whether an edge has a weight, a capacity, or any other number than its id."""
    numeric = (key for key, value in data.items() if isinstance(value, Real) or is_number(value))
    return any(key in data for key in AMOUNTS) or any(key not in ("id", "key") for key in numeric)


def _keeps_repeats(listing: Listing) -> bool:
    """Tell whether an edge is repeated that carries a number, or in a file that calls itself a multigraph."""
    return any(listing.is_multigraph or _has_amount(data) for *_, data in listing.repeats())
