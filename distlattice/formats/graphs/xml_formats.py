"""Reading GraphML and GEXF, through networkx."""

import copy
import re
from io import BytesIO
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...support.errors import FormatError
from ..document import Document
from ..source import through_library
from ..text import position
from .listing import Listing

_GEXF = "http://www.gexf.net/1.2draft"
_YED_LABELS = ("NodeLabel", "Label", "Label.Text")


def is_xml(doc: Document) -> bool:
    return bool(re.match(r"\s*<(\?xml|!|graphml|gexf)", doc.text))


def read_graphml(doc: Document) -> Listing:
    import networkx as nx

    with through_library("GraphML"):
        root = _tree(doc.text)
        for key in (key for key in root.findall("{*}key") if key.get("for", "all") == "all"):
            key.set("for", "node")  # networkx keeps the default of a key for nodes or for edges, not for all
            root.insert(0, twin := copy.deepcopy(key))
            twin.attrib |= {"for": "edge", "id": f"{key.get('id')} of edges"}
        graph = nx.parse_graphml(ElementTree.tostring(root, "unicode"), force_multigraph=doc.plane)
    listing = _listing(doc, root, graph)
    nodes = {node.get("id"): node for node in root.iterfind(".//{*}node")}
    listing.labels = {name: label for name, node in nodes.items() if (label := _yed_label(node))}
    return listing


def is_gexf(doc: Document) -> bool:
    return is_xml(doc) and "<gexf" in doc.text[:4096] and "<graphml" not in doc.text[:4096]


def read_gexf(doc: Document) -> Listing:
    """Read any version of GEXF as 1.2. networkx knows only some, and they differ in nothing read here."""
    import networkx as nx

    with through_library("GEXF"):
        root = _tree(re.sub(r"""(xmlns(?::viz)?=["'])[^"']*gexf.net/[^"'/]*""", rf"\1{_GEXF}", doc.text))
        listing = _listing(doc, root, nx.read_gexf(BytesIO(ElementTree.tostring(root))))
    listing.take_labels()
    for data in listing.nodes.values():
        if isinstance(drawn := data.get("viz"), dict) and "position" in drawn:
            data.setdefault("pos", (drawn["position"]["x"], drawn["position"]["y"]))
    return listing


def _tree(text: str) -> Element:
    """Parse the XML of one graph. Its declaration is cut off, since the text has been decoded already."""
    if (at := text.find("<!ENTITY")) >= 0 and "<!DOCTYPE" in text:
        raise FormatError(f"{position(text, at)}: the file may not declare entities")
    root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*\?>", "", text))
    if len(root.findall(".//{*}graph")) > 1:
        raise FormatError("the file has more than one graph, or nested ones")
    for kind, needed in ("node", {"id"}), ("edge", {"source", "target"}):
        if any(not part.attrib.keys() >= needed for part in root.iterfind(f".//{{*}}{kind}")):
            raise FormatError("a node lacks its id, or an edge one of its ends")
    return root


def _listing(doc: Document, root: Element, graph: Any) -> Listing:
    """Apply the defaults, which networkx only notes, and doubt the nodes that it made up for an edge."""
    for items, kind in (graph.nodes(data=True), "node_default"), (graph.edges(data=True), "edge_default"):
        for *_, data in items:
            data.update(graph.graph.get(kind, {}) | data)
    listing = Listing.of(graph)
    listing.declared = {node.get("id") for node in root.iterfind(".//{*}node")}
    listing.check_declared(doc)
    return listing


def _yed_label(node: Element) -> str:
    """Give the label that yEd's user typed, or "". yEd keeps it in the graphics, and numbers the ids."""
    labels = (part for part in node.iter() if "yworks" in part.tag and part.tag.split("}")[-1] in _YED_LABELS)
    return next(filter(None, (label.get("Text", label.text or "").strip() for label in labels)), "")
