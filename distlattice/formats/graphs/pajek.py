"""Reading Pajek's networks. networkx's reader drops some sections, and joins nodes with one label."""

import re
from itertools import pairwise

from ...support.errors import FormatError, brief
from ..document import Document
from ..lines import Line
from ..numbers import is_number
from ..tables.numeric import value
from ..tables.splitting import Row, split
from . import edge_rows
from .listing import Listing

SECTIONS = ("*vertices", "*arcs", "*edges", "*arcslist", "*edgeslist")


def recognises(doc: Document) -> bool:
    return any(re.match(r"(?i)\s*\*vertices\s+[0-9]", line.text) for line in doc.head[:4])


def read(doc: Document) -> Listing:
    listing, section, kinds, edges = None, "", set(), []
    for line in doc.content():
        words = split(line, " ") or ["%"]
        if listing is None and words[0].lower() == "*vertices":
            if not re.fullmatch("[0-9]{1,18}", "".join(words[1:2])):
                raise line.error("*Vertices needs the number of nodes")
            listing, section = Listing.numbered(doc, int(words[1]), 1), "*vertices"
        elif listing is None or words[0].startswith("%"):
            doc.skip([line])
        elif words[0].startswith("*"):
            if (section := words[0].lower()) not in SECTIONS[1:]:
                raise line.error(f"only the arcs and edges of one network are read, not {brief(words[0])}")
        elif section == "*vertices":
            _vertex(listing, listing.numbered_node(line, words[0]), words[1:])
        else:
            kinds.add(section.removesuffix("list"))
            edges += _edges(listing, line, words, section.endswith("list"))
    if listing is None:
        raise FormatError("a Pajek file begins with *Vertices")
    if len(kinds) > 1 and not doc.plane:
        raise FormatError("the network has both *Arcs, which have a direction, and *Edges, which have none")
    if len({data.get("pos") for data in listing.nodes.values()}) == 1:  # networkx's default is 0, 0
        listing.nodes = {node: {} for node in listing.nodes}
    listing.edges = edge_rows.plain(doc, edges).edges
    listing.directed = "*edges" not in kinds
    return listing


def _vertex(listing: Listing, node: int, words: list[str]) -> None:
    if words:
        listing.labels[node] = words[0]
    if len(words) > 2 and all(map(is_number, words[1:3])):
        listing.nodes[node]["pos"] = tuple(map(value, words[1:3]))


def _edges(listing: Listing, line: Line, words: list[str], listed: bool) -> list[Row]:
    """Give a line's edges. After the weight of a single edge, only a ``capacity`` is read."""
    if not listed and (len(words) < 2 or (len(words) > 3 and all(map(is_number, words[2:4])))):
        raise line.error(f"an edge is two nodes and perhaps a weight, not {brief(line.text)}")
    first, *others = (listing.numbered_node(line, word) for word in (words if listed else words[:2]))
    weight = [word for word in words[2:3] if not listed and (is_number(word) or len(words) % 2)]
    stated = {key.lower(): text for key, text in pairwise(words[2:]) if key.lower() == "capacity"}
    return [Row(line, [first, other, *weight], data=stated) for other in others]
