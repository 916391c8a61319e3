"""Reading nauty's graph6, sparse6 and digraph6."""

import re

import numpy as np

from ...support.errors import FormatError, brief
from ..document import Document
from ..source import through_library
from .listing import Listing, check_edges, check_nodes

_CODE = re.compile(r"\s*(>>(?:graph|sparse|digraph)6<<)?([&:]?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)\s*")


def is_directed(doc: Document) -> bool:
    return _mark(doc) == "&"


def recognises(doc: Document) -> bool:
    return _mark(doc) in (":", ">>graph6<<")


def _mark(doc: Document) -> str:
    found = (
        doc.head and all(_CODE.fullmatch(line.text) for line in doc.head) and _CODE.match(doc.head[0].text)
    )
    return (found[2] or found[1] or "") if found else ""


def read(doc: Document) -> Listing:
    """Sage leaves out the & that begins digraph6."""
    import networkx as nx

    name, lines = doc.account.format, doc.content()
    if len(lines) != 1:
        raise FormatError(f"{name} has one graph a line, and there are {len(lines):,} lines; keep one")
    if not (found := _CODE.fullmatch(lines[0].text)):
        raise lines[0].error(f"{brief(lines[0].text)} is no {name} code")
    _, mark, size, body = found.groups()
    count = sum(ord(c) - 63 << 6 * i for i, c in enumerate(size[len(size) // 4 :][::-1]))
    check_nodes(doc, count)
    groups = np.frombuffer(body.encode(), np.uint8) - 63
    check_edges(doc, len(groups) // 4 if mark == ":" else int(np.bitwise_count(groups).sum()))
    if mark != "&" and (mark or name != "digraph6"):
        with through_library(name):
            parse = nx.from_sparse6_bytes if mark else nx.from_graph6_bytes
            return Listing.of(parse((mark + size + body).encode()))
    if len(body) != (needed := -(-count * count // 6)):
        raise lines[0].error(f"digraph6 has {needed:,} characters for {count:,} nodes, not {len(body):,}")
    filled = np.flatnonzero(groups)
    group, bit = np.nonzero(np.unpackbits(groups[filled, None], axis=1)[:, 2:])
    listing = Listing.numbered(doc, count)
    for entry in (6 * filled[group] + bit).tolist():
        if entry >= count * count:
            raise lines[0].error("the digraph6 code has bits after its matrix")
        listing.add_edge(*divmod(entry, count))
    return listing
