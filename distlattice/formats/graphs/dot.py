"""Reading DOT, through Graphviz's own parser."""

import html
import re
from itertools import accumulate
from typing import Any

import networkx as nx

from ...support.errors import FormatError
from .kinds import empty


def read(text: str, multi: bool = False) -> "nx.DiGraph":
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
    node_defaults, edge_defaults = (list(source.node_attr), list(source.edge_attr)) if multi else ([], [])
    attributes = {str(node): _attributes(node, node_defaults) for node in source.nodes()}
    shown = {
        node: _unescaped(data["label"], node) if "label" in data else node
        for node, data in attributes.items()
    }
    if len(set(shown.values())) < len(shown):
        shown = {node: node for node in shown}
    graph = empty(source.is_directed(), multi)
    graph.add_nodes_from((shown[node], data) for node, data in attributes.items())
    for edge in source.edges():
        data = _attributes(edge, edge_defaults) if multi else {}
        graph.add_edges_from([(shown[edge[0]], shown[edge[1]], data)])
    return graph


def _attributes(item: Any, defaults: list[str]) -> dict[str, str]:
    """pygraphviz does not list an attribute that has the graph's default, but gives it when asked."""
    values = {key: item.attr[key] for key in [*item.attr, *defaults]}
    return {key: value for key, value in values.items() if value and value != r"\N"}


def _unescaped(label: str, node: str) -> str:
    escapes = {"n": "\n", "l": "\n", "r": "\n", "N": node}
    return re.sub(
        r"\\(.)|&#?\w{1,9};", lambda m: escapes.get(m[1], m[1]) if m[1] else html.unescape(m[0]), label
    )
