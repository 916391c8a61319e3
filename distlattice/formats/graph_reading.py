"""From a graph's file to a networkx graph."""

import networkx as nx

from ..support.errors import some
from ..support.limits import MAX_BYTES, MAX_NODES, Size
from . import table
from .document import Account, Document
from .graphs import names as naming
from .graphs.listing import Listing
from .options import Options
from .source import Source, blaming, name_of, read_bytes


def read_graph(
    path: Source,
    *,
    format: str | None = None,
    skip_lines: int | None = None,
    names: str | None = None,
    encoding: str | None = None,
    max_bytes: Size = MAX_BYTES,
    max_nodes: Size = MAX_NODES,
) -> "nx.DiGraph":
    """Read a graph, such as an order's, from a file.

    Parameters
    ----------
    path : path or binary stream
        The file to read.
    format : str, optional
        One of "dot", "graphml", "gexf", "gml", "pajek", "digraph6", "graph6", "tgf", "adjlist",
        "multiline-adjlist", "matrix", "covers", "json", "depends", "counted", "csv" and "edges". By default
        the content and the extension say.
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
    return graph_in(path, options)


def graph_in(path: Source, options: Options, account: Account | None = None) -> "nx.DiGraph":
    table.check_name(options.format, table.GRAPHS)
    naming.check(options.names)
    with blaming(path):
        doc = Document(read_bytes(path, options.max_bytes), name_of(path), options, account)
        with doc.warning():
            return _without_loops(doc, naming.resolved(doc, table.read(doc, table.GRAPHS))).graph(multi=False)


def _without_loops(doc: Document, listing: Listing) -> Listing:
    """An order may be given as its whole relation, in which each node lies under itself."""
    if loops := [lower for lower, upper, _ in listing.edges if lower == upper and listing.directed]:
        doc.skip_part(f"the loop{'s' * (len(loops) > 1)} at {some(loops)}")
        listing.edges = [edge for edge in listing.edges if edge[0] != edge[1]]
    return listing
