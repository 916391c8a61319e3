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
from ..text import decode, position
from .listing import Listing

_GEXF = "http://www.gexf.net/1.2draft"
_CODE_PAGE = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["'](?!(?i:utf|iso-8859-1\b|us-ascii))([\w.-]+)""")
_YED_LABELS = ("NodeLabel", "Label", "Label.Text")


def is_xml(doc: Document) -> bool:
    return bool(_CODE_PAGE.match(doc.start) or re.match(r"\s*<(\?xml|!|graphml|gexf)", doc.text))


def _text(doc: Document) -> str:
    """Give the text. XML may declare its own code page."""
    declared = _CODE_PAGE.match(doc.start)
    if declared and not doc.options.encoding:
        return decode(doc.binary, declared[1].decode())
    return doc.text


def read_graphml(doc: Document) -> Listing:
    import networkx as nx

    with through_library("GraphML"):
        root = _tree(_text(doc))
        for key in (key for key in root.findall("{*}key") if key.get("for", "all") == "all"):
            key.set("for", "node")  # networkx keeps the default of a key for nodes or for edges, not for all
            root.insert(0, twin := copy.deepcopy(key))
            twin.attrib |= {"for": "edge", "id": f"{key.get('id')} of edges"}
        _settle_warnings(root)
        graph = nx.parse_graphml(ElementTree.tostring(root, "unicode"), force_multigraph=doc.plane)
    listing = _listing(root, graph)
    nodes = {node.get("id"): node for node in root.iterfind(".//{*}node")}
    listing.labels = {name: label for name, node in nodes.items() if (label := _yed_label(node))}
    return listing


def is_gexf(doc: Document) -> bool:
    opening = _text(doc)[:4096] if is_xml(doc) else ""
    return "<gexf" in opening and "<graphml" not in opening


def read_gexf(doc: Document) -> Listing:
    """Read any version of GEXF as 1.2. networkx knows only some, and they differ in nothing read here."""
    import networkx as nx

    with through_library("GEXF"):
        root = _tree(re.sub(r"""(xmlns(?::viz)?=["'])[^"']*gexf.net/[^"'/]*""", rf"\1{_GEXF}", _text(doc)))
        listing = _listing(root, nx.read_gexf(BytesIO(ElementTree.tostring(root))))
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
    ids = set()
    for edge in root.iterfind(".//{*}edge[@id]"):  # networkx would keep one of two edges with one id
        if edge.get("id") in ids:
            del edge.attrib["id"]
        ids.add(edge.get("id"))
    return root


def _settle_warnings(root: Element) -> None:
    """Do beforehand what networkx does with a warning: leave out the ports, and read untyped keys as text."""
    for key in root.findall("{*}key"):
        key.attrib.setdefault("attr.type", "string")
    for owner in root.findall(".//{*}port/.."):
        for port in owner.findall("{*}port"):
            owner.remove(port)


def _listing(root: Element, graph: Any) -> Listing:
    """Apply the defaults, which networkx only notes, and tell the file's nodes from those that it made up."""
    for items, kind in (graph.nodes(data=True), "node_default"), (graph.edges(data=True), "edge_default"):
        for *_, data in items:
            data.update(graph.graph.get(kind, {}) | data)
    listing = Listing.of(graph)
    listing.declared = {node.get("id") for node in root.iterfind(".//{*}node")}
    listing.lists_nodes = True
    return listing


def _yed_label(node: Element) -> str:
    """Give the label that yEd's user typed, or "". yEd keeps it in the graphics, and numbers the ids."""
    labels = (part for part in node.iter() if "yworks" in part.tag and part.tag.split("}")[-1] in _YED_LABELS)
    return next(filter(None, (label.get("Text", label.text or "").strip() for label in labels)), "")
