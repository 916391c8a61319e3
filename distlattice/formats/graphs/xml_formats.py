"""Reading GraphML and GEXF, through networkx."""

import re
from io import BytesIO
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from ...support.errors import FormatError
from ..document import Document
from ..source import through_library
from ..text import position
from .listing import Listing

if TYPE_CHECKING:
    import networkx as nx

_GEXF = "http://www.gexf.net/1.2draft"
_YED_LABELS = ("NodeLabel", "Label", "Label.Text")


def is_xml(doc: Document) -> bool:
    return bool(re.match(r"\s*<(\?xml|!|graphml|gexf)", doc.text))


def read_graphml(doc: Document) -> Listing:
    import networkx as nx

    with through_library("GraphML"):
        text, root = _checked(doc.text)
        graph = nx.parse_graphml(text, node_type=_required, force_multigraph=doc.plane)
    if doc.plane:
        _fill_in_defaults(graph)
    listing = Listing.of(graph)
    nodes = {node.get("id"): node for node in root.iterfind(".//{*}node")}
    listing.declared = set(nodes)
    listing.labels = {name: label for name, node in nodes.items() if (label := _yed_label(node))}
    return listing


def is_gexf(doc: Document) -> bool:
    return is_xml(doc) and "<gexf" in doc.text[:4096] and "<graphml" not in doc.text[:4096]


def read_gexf(doc: Document) -> Listing:
    """The versions differ in nothing that is read here, and networkx knows only some."""
    import networkx as nx

    with through_library("GEXF"):
        text, root = _checked(doc.text)
        text = re.sub(r"""(xmlns(?::viz)?=["'])[^"']*gexf.net/[^"'/]*""", rf"\1{_GEXF}", text)
        for part in (*root.iterfind(".//{*}node"), *root.iterfind(".//{*}edge")):
            _required(
                part.get("id") if part.tag.endswith("node") else part.get("source") and part.get("target")
            )
        listing = Listing.of(nx.read_gexf(BytesIO(text.encode())))
    listing.take_labels()
    for data in listing.nodes.values():
        if isinstance(drawn := data.get("viz"), dict) and "position" in drawn:
            data.setdefault("pos", (drawn["position"]["x"], drawn["position"]["y"]))
    return listing


def _checked(text: str) -> tuple[str, ElementTree.Element]:
    """The text without its declaration, which names the encoding of the bytes, and its tree."""
    if (at := text.find("<!ENTITY")) >= 0 and "<!DOCTYPE" in text:
        raise FormatError(f"{position(text, at)}: the file may not declare entities")
    text = re.sub(r"^\s*<\?xml[^>]*\?>", "", text)
    root = ElementTree.fromstring(text)
    if len(root.findall(".//{*}graph")) > 1:
        raise FormatError("the file has more than one graph, or nested ones")
    return text, root


def _yed_label(node: ElementTree.Element) -> str:
    """yEd numbers its nodes itself, and keeps what its user typed in their graphics."""
    labels = (part for part in node.iter() if "yworks" in part.tag and part.tag.split("}")[-1] in _YED_LABELS)
    return next(filter(None, (label.get("Text", label.text or "").strip() for label in labels)), "")


def _fill_in_defaults(graph: "nx.Graph") -> None:
    for items, kind in (graph.nodes(data=True), "node_default"), (graph.edges(data=True), "edge_default"):
        for *_, data in items:
            data.update(graph.graph.get(kind, {}) | data)


def _required(node: str | None) -> str:
    if node is None:
        raise ValueError("a node lacks its id, or an edge one of its ends")
    return node
