"""Reading Pajek's networks. networkx's reader drops some sections, and joins nodes with one label."""

import re

from ...support.errors import FormatError, brief
from ..document import Document, Line
from ..sheets import is_number
from ..weights import parse_number
from .listing import Listing

SECTIONS = ("*vertices", "*arcs", "*edges", "*arcslist", "*edgeslist")


def recognises(doc: Document) -> bool:
    return any(re.match(r"(?i)\s*\*vertices\s+[0-9]", line.text) for line in doc.head[:4])


def read(doc: Document) -> Listing:
    listing, section, kinds = None, "", set()
    for line in doc.content():
        words = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line.text)] or ["%"]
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
            _vertex(listing, _node(listing, line, words[0]), words[1:])
        else:
            kinds.add(section.removesuffix("list"))
            _edges(listing, line, words, section.endswith("list"))
    if listing is None:
        raise FormatError("a Pajek file begins with *Vertices")
    if len(kinds) > 1 and not doc.plane:
        raise FormatError("the network has both *Arcs, which have a direction, and *Edges, which have none")
    if len({data.get("pos") for data in listing.nodes.values()}) == 1:  # networkx puts all at 0, 0
        listing.nodes = {node: {} for node in listing.nodes}
    listing.directed = "*edges" not in kinds
    return listing


def _node(listing: Listing, line: Line, word: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", word) or int(word) not in listing.nodes:
        raise line.error(f"the nodes are numbered from 1 to {len(listing.nodes)}, and none is {brief(word)}")
    return int(word)


def _vertex(listing: Listing, node: int, words: list[str]) -> None:
    if words:
        listing.labels[node] = words[0]
    if len(words) > 2 and all(map(is_number, words[1:3])):
        listing.nodes[node]["pos"] = tuple(float(word.replace(",", ".")) for word in words[1:3])


def _edges(listing: Listing, line: Line, words: list[str], listed: bool) -> None:
    if len(words) < 2 and not listed:
        raise line.error(f"an edge needs two nodes, not {brief(line.text)}")
    weighted = not listed and len(words) > 2 and is_number(words[2])
    for word in words[1:] if listed else words[1:2]:
        data = {"weight": parse_number(words[2].replace(",", "."))} if weighted else {}
        listing.add_edge(_node(listing, line, words[0]), _node(listing, line, word), data)
