"""Reading GraphML, through networkx."""

import re
import warnings
from typing import TYPE_CHECKING

from ...support.errors import FormatError
from ..document import Document
from ..text import position
from .listing import Listing

if TYPE_CHECKING:
    import networkx as nx


def is_graphml(doc: Document) -> bool:
    return bool(re.match(r"\s*<(\?xml|!|graphml)", doc.text))


def read_graphml(doc: Document) -> Listing:
    import networkx as nx

    text = doc.text
    if found := re.search("<!ENTITY", text):
        raise FormatError(f"{position(text, found.start())}: a GraphML file may not declare entities")
    if len(re.findall(r"<(?:\w+:)?graph[\s>]", text)) > 1:
        raise FormatError("the file has more than one graph, or nested ones")
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = nx.parse_graphml(
                re.sub(r"^\s*<\?xml[^>]*\?>", "", text), node_type=_required, force_multigraph=doc.plane
            )
    except Exception as error:  # networkx lets through whatever a bad value happens to cause
        raise FormatError(f"bad GraphML: {error}") from None
    if doc.plane:
        _fill_in_defaults(graph)
    return Listing.of(graph)


def _fill_in_defaults(graph: "nx.Graph") -> None:
    for items, kind in (graph.nodes(data=True), "node_default"), (graph.edges(data=True), "edge_default"):
        for *_, data in items:
            data.update(graph.graph.get(kind, {}) | data)


def _required(node: str | None) -> str:
    if node is None:
        raise ValueError("a node lacks its id, or an edge one of its ends")
    return node
