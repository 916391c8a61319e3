"""Graph files: DOT, GraphML, node-link JSON and lists of edges."""

import html
import os
import re
import warnings
from itertools import accumulate
from typing import Any, BinaryIO

import networkx as nx

from ..support import files
from ..support.errors import DistLatticeError, FormatError, brief
from ..support.limits import MAX_BYTES
from . import edge_lists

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
    path: files.PathLike | BinaryIO,
    *,
    format: str | None = None,
    encoding: str | None = None,
    max_bytes: int = MAX_BYTES,
) -> "nx.DiGraph":
    """The graph in a file or an open binary stream, with its nodes in the file's order.

    ``format`` is "dot", "graphml", "json", "edges" or "csv". By default the extension says, or else the
    content. An undirected file gives an ``nx.Graph``.
    """
    readers = {
        "dot": _dot,
        "graphml": _graphml,
        "json": _node_link,
        "edges": edge_lists.read,
        "csv": edge_lists.read_csv,
    }
    if format is not None and format not in readers:
        raise DistLatticeError(f"the format {brief(format)} is none of {', '.join(readers)}")
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else ""
    try:
        text = files.decode(files.read_bytes(path, max_bytes), encoding)
        if not text.strip():
            raise FormatError("the file is empty")
        return readers[format or EXTENSIONS.get(os.path.splitext(name)[1].lower()) or _detect(text)](text)
    except FormatError as error:
        raise FormatError(f"{name}: {error}" if name else str(error)) from None


def _detect(text: str) -> str:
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


def _dot(text: str) -> "nx.DiGraph":
    """Nodes go by their labels where these are distinct, as in a picture of the file."""
    import pygraphviz

    bare = re.sub(
        r'"(?:[^"\\]++|\\.)*+"|/\*.*?\*/|(?://|^#)[^\n]*+', " ", text, flags=re.DOTALL | re.MULTILINE
    )
    if len(re.findall(r"(?i)\b(?:di)?graph\s*[\w.]*\s*\{", bare)) > 1:
        raise FormatError("the file has more than one graph")
    depths = list(accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", bare)))
    if 0 in depths[:-1] or (depths[-1:] == [0] and bare.rpartition("}")[2].strip("; \t\n")):
        raise FormatError("there is more after the graph's closing brace")
    source = pygraphviz.AGraph()
    try:
        source.from_string(text)
    except ValueError:
        raise FormatError("this is not valid DOT; Graphviz has printed where it fails") from None
    attributes = {
        str(node): {k: v for k, v in node.attr.items() if v and v != r"\N"} for node in source.nodes()
    }
    shown = {
        node: _unescaped(data["label"], node) if "label" in data else node
        for node, data in attributes.items()
    }
    if len(set(shown.values())) < len(shown):
        shown = {node: node for node in shown}
    graph = nx.DiGraph() if source.is_directed() else nx.Graph()
    graph.add_nodes_from((shown[node], data) for node, data in attributes.items())
    graph.add_edges_from((shown[lower], shown[upper]) for lower, upper in source.edges())
    return graph


def _unescaped(label: str, node: str) -> str:
    escapes = {"n": "\n", "l": "\n", "r": "\n", "N": node}
    return re.sub(
        r"\\(.)|&#?\w{1,9};", lambda m: escapes.get(m[1], m[1]) if m[1] else html.unescape(m[0]), label
    )


def _graphml(text: str) -> "nx.DiGraph":
    if found := re.search("<!ENTITY", text):
        raise FormatError(f"{files.position(text, found.start())}: a GraphML file may not declare entities")
    if len(re.findall(r"<(?:\w+:)?graph[\s>]", text)) > 1:
        raise FormatError("the file has more than one graph, or nested ones")
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = nx.parse_graphml(re.sub(r"^\s*<\?xml[^>]*\?>", "", text), node_type=_required)
    except Exception as error:  # networkx lets through whatever a bad value happens to cause
        raise FormatError(f"bad GraphML: {error}") from None
    return nx.DiGraph(graph) if graph.is_directed() else nx.Graph(graph)


def _required(node: str | None) -> str:
    if node is None:
        raise ValueError("a node lacks its id, or an edge one of its ends")
    return node


def _node_link(text: str) -> "nx.DiGraph":
    data = files.parse_json(text)
    key = "links" if isinstance(data, dict) and "links" in data and "edges" not in data else "edges"
    if not isinstance(data, dict) or not all(isinstance(data.get(part), list) for part in ("nodes", key)):
        raise FormatError('node-link JSON is an object with the lists "nodes" and "edges" (or "links")')
    graph = nx.DiGraph() if data.get("directed", True) else nx.Graph()
    for node in data["nodes"]:
        if (name := _member(node, "id")) in graph:
            raise FormatError(f"two nodes have the id {brief(name)}")
        graph.add_nodes_from([(name, {key: value for key, value in node.items() if key != "id"})])
    for edge in data[key]:
        ends = _member(edge, "source"), _member(edge, "target")
        for end in (end for end in ends if end not in graph):
            raise FormatError(f'an edge ends at {brief(end)}, which is not among the "nodes"')
        graph.add_edges_from(
            [(*ends, {k: value for k, value in edge.items() if k not in ("source", "target")})]
        )
    return graph


def _member(item: Any, key: str) -> Any:
    def frozen(value: Any) -> Any:
        if value is None or isinstance(value, dict):
            raise FormatError(f'{brief(item)} needs a number, a string or a list for "{key}"')
        return tuple(map(frozen, value)) if isinstance(value, list) else value

    return frozen(item.get(key) if isinstance(item, dict) else None)
