"""From a graph file to its format, and on to that format's reader."""

import os
import re

import networkx as nx

from ...support.errors import DistLatticeError, FormatError, brief
from ...support.limits import MAX_BYTES
from ..source import Source, blaming, name_of, read_bytes
from ..text import decode
from . import dot, edge_lists, graphml, node_link

READERS = {
    "dot": dot.read,
    "graphml": graphml.read,
    "json": node_link.read,
    "edges": edge_lists.read,
    "csv": edge_lists.read_csv,
}
EXTENSIONS = {
    ".dot": "dot",
    ".gv": "dot",
    ".graphml": "graphml",
    ".json": "json",
    ".csv": "csv",
    ".edges": "edges",
    ".edgelist": "edges",
}
_DOT_COMMENTS = r"(?:\s++|/\*.*?\*/|(?://|#)[^\n]*+)*+"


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
    if format is not None and format not in READERS:
        raise DistLatticeError(f"the format {brief(format)} is none of {', '.join(READERS)}")
    extension = os.path.splitext(name_of(path))[1].lower()
    with blaming(path):
        text = decode(read_bytes(path, max_bytes), encoding)
        if not text.strip():
            raise FormatError("the file is empty")
        return READERS[format or EXTENSIONS.get(extension) or recognise(text)](text)


def recognise(text: str) -> str:
    if re.match(
        rf"{_DOT_COMMENTS}(strict\s+)?(di)?graph\b\s*(\"[^\"]*\"|[\w.]*)\s*\{{",
        text,
        re.DOTALL | re.IGNORECASE,
    ):
        return "dot"
    if re.match(r'\s*"?lower"?,"?upper"?\n', text):
        return "csv"
    if re.match(r"\s*<(\?xml|!|graphml)", text):
        return "graphml"
    return "json" if re.match(r"\s*[{[]", text) else "edges"
