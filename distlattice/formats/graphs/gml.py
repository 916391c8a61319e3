"""Reading GML, through networkx."""

import re

from ..document import Document
from ..source import through_library
from .listing import Listing


def recognises(doc: Document) -> bool:
    return bool(re.match(r"(?:\s++|(?:#|Creator\b|Version\b).*+)*+graph\s*\[", doc.text))


def read(doc: Document) -> Listing:
    import networkx as nx

    with through_library("GML"):
        listing = Listing.of(nx.parse_gml(doc.text.encode("ascii", "xmlcharrefreplace").decode(), label="id"))
    listing.take_labels()
    for data in listing.nodes.values():
        if isinstance(drawn := data.get("graphics"), dict) and drawn.keys() >= {"x", "y"}:
            data.setdefault("pos", (drawn["x"], drawn["y"]))
    return listing
