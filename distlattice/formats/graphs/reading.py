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
    """The graph in a file or an open binary stream, with its nodes in the file's order.

    ``format`` is "dot", "graphml", "json", "edges" or "csv". By default the extension says, or else the
    content. An undirected file gives an ``nx.Graph``.
    """
    if format is not None and format not in READERS:
        raise DistLatticeError(f"the format {brief(format)} is none of {', '.join(READERS)}")
    extension = os.path.splitext(name_of(path))[1].lower()
    with blaming(path):
        text = decode(read_bytes(path, max_bytes), encoding)
        if not text.strip():
            raise FormatError("the file is empty")
        return READERS[format or EXTENSIONS.get(extension) or _recognise(text)](text)


def _recognise(text: str) -> str:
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
