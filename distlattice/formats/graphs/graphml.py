"""Reading GraphML, through networkx."""

import re
import warnings

import networkx as nx

from ...support.errors import FormatError
from ..text import position


def read(text: str, multi: bool = False) -> "nx.DiGraph":
    if found := re.search("<!ENTITY", text):
        raise FormatError(f"{position(text, found.start())}: a GraphML file may not declare entities")
    if len(re.findall(r"<(?:\w+:)?graph[\s>]", text)) > 1:
        raise FormatError("the file has more than one graph, or nested ones")
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = nx.parse_graphml(
                re.sub(r"^\s*<\?xml[^>]*\?>", "", text), node_type=_required, force_multigraph=multi
            )
    except Exception as error:  # networkx lets through whatever a bad value happens to cause
        raise FormatError(f"bad GraphML: {error}") from None
    if multi:
        _fill_in_defaults(graph)
        return graph
    return nx.DiGraph(graph) if graph.is_directed() else nx.Graph(graph)


def _fill_in_defaults(graph: "nx.Graph") -> None:
    for items, kind in (graph.nodes(data=True), "node_default"), (graph.edges(data=True), "edge_default"):
        for *_, data in items:
            data.update(graph.graph.get(kind, {}) | data)


def _required(node: str | None) -> str:
    if node is None:
        raise ValueError("a node lacks its id, or an edge one of its ends")
    return node
