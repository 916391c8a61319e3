"""Reading a DIMACS graph: a line ``p`` with the sizes, and then lines ``e`` of edges or ``a`` of arcs."""

import re

from ...support.errors import FormatError, brief
from ..document import Document, Line, pick
from ..numbers import is_number
from ..tables.splitting import Row
from . import edge_rows
from .listing import Listing

_SIZES = re.compile(
    r"(?im)\A(?:\s*(?:c\b|[#%]).*)*+\s*p[ \t]+(\w+)[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*$"
)


def recognises(doc: Document) -> bool:
    return bool(_SIZES.match(doc.text))


def read(doc: Document) -> Listing:
    """Read a graph whose nodes count from 1. An edge may have a weight, and may be given both ways."""
    if not (sizes := _SIZES.match(doc.text)) or sizes[1].lower() in ("cnf", "wcnf"):
        raise FormatError("a DIMACS graph begins with its numbers of nodes and of edges, as in 'p edge 4 3'")
    listing, rows, kinds = Listing.numbered(doc, int(sizes[2]), 1), [], set()
    last_above = sizes[0].count("\n") + 1
    for line in doc.content():
        kind, *words = line.text.lower().split()
        if line.number <= last_above or kind == "c":
            doc.skip([line])
        elif kind == "n" and len(words) == 2:  # a node's weight, or its part in a flow
            listing.nodes[listing.numbered_node(line, words[0])]["value"] = words[1]
        else:
            kinds.add("a" if kind == "a" else "e")
            rows.append(_edge(listing, line, [kind, *words] if kind.isdigit() else words, kind))
    if len(kinds) > 1 and not doc.plane:
        raise FormatError("the graph has both arcs, which have a direction, and edges, which have none")
    listing.edges = edge_rows.plain(doc, rows).edges
    listing.directed = doc.plane or "e" not in kinds  # a plane graph's two directions become one edge
    distinct = len({frozenset(row.fields[:2]) for row in rows})
    if int(sizes[3]) not in (len(rows), distinct, 2 * distinct) and not doc.options.format:
        stated = f"the file states {int(sizes[3]):,} edges and has {len(rows):,}, so it"
        doc.caution(stated, ("whole", pick("format", "dimacs")), ("damaged", "get it again"))
    return listing


def _edge(listing: Listing, line: Line, words: list[str], kind: str) -> Row:
    """Read the words of an edge or an arc. Some files have no letter before an edge."""
    if not (kind in ("e", "a") or kind.isdigit()) or len(words) not in (2, 3) or not is_number(words[-1]):
        raise line.error(f"expected e or a, two nodes and perhaps a weight, not {brief(line.text)}")
    return Row(line, [*(listing.numbered_node(line, word) for word in words[:2]), *words[2:]])
