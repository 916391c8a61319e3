"""From a graph's file to a networkx graph."""

import networkx as nx

from ..support.errors import some
from ..support.limits import MAX_BYTES
from . import table
from .document import Account, Document
from .graphs import names
from .graphs.listing import Listing
from .options import Options
from .source import Source, blaming, name_of, read_bytes


def read_graph(
    path: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
) -> "nx.DiGraph":
    """Read a graph from a DOT, GraphML, node-link JSON, edge list or CSV file.

    Parameters
    ----------
    path : path or binary stream
        The file to read.
    format : {"dot", "graphml", "json", "edges", "csv"}, optional
        By default the extension says, or else the content.
    encoding : str, optional
        By default UTF-8, UTF-16 or a Western code page.
    max_bytes : int
        The most bytes that the input may have.

    Returns
    -------
    networkx.DiGraph
        The graph, with its nodes in the file's order. An undirected file gives a ``networkx.Graph``.

    Raises
    ------
    FormatError
        If the file cannot be read.
    """
    return graph_in(path, Options(format, encoding=encoding, max_bytes=max_bytes))


def graph_in(path: Source, options: Options, account: Account | None = None) -> "nx.DiGraph":
    table.check_name(options.format, table.GRAPHS)
    with blaming(path):
        doc = Document(read_bytes(path, options.max_bytes), name_of(path), options, account)
        with doc.warning():
            return _without_loops(doc, named(doc, table.read(doc, table.GRAPHS))).graph(multi=False)


def named(doc: Document, listing: Listing) -> Listing:
    return names.labelled(listing)


def _without_loops(doc: Document, listing: Listing) -> Listing:
    """An order may be given as its whole relation, in which each node lies under itself."""
    if loops := [lower for lower, upper, _ in listing.edges if lower == upper and listing.directed]:
        doc.skip_part(f"the loop{'s' * (len(loops) > 1)} at {some(loops)}")
        listing.edges = [edge for edge in listing.edges if edge[0] != edge[1]]
    return listing
