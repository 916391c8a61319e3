"""Reading a DIMACS graph: a line ``p`` with the sizes, and then lines ``e`` of edges or ``a`` of arcs."""

import re
from collections import Counter
from io import StringIO
from typing import NamedTuple

import numpy as np

from ...support.errors import FormatError, brief, some
from ...support.jit import Array
from ..document import Document
from ..lines import Line
from ..numbers import is_number
from ..tables.splitting import Row
from . import edge_rows
from .listing import Listing, check_nodes

_SIZES = re.compile(
    r"(?im)\A(?:\s*(?:c\b|[#%]).*)*+\s*p[ \t]+(\w+)[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*$"
)
_NOT_A_PLAIN_ARC = re.compile(r"\n(?!a(?:[ \t]+[0-9]{1,18}){3}[ \t]*\n)(.*)")
_END = re.compile(r"n[ \t]+([0-9]{1,18})[ \t]+([st])[ \t]*")


class PlainNetwork(NamedTuple):
    nodes: int
    arcs: int
    table: Array  # a row (u, v, capacity) for each arc, and a loop for each node that has none
    source: int
    sink: int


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
    listing.directed = doc.plane or "e" not in kinds  # a plane graph's two directions become one edge
    _check_count(rows, int(sizes[3]), undirected="e" in kinds)
    is_network = sizes[1].lower() == "max"
    if is_network and (short := next((row for row in rows if len(row.fields) < 3), None)):
        raise short.line.error("an arc of a max-flow problem needs its capacity")
    listing.edges = edge_rows.plain(doc, rows).edges
    if is_network:
        _make_network(listing)
    if not listing.directed and _are_mirrored(listing):
        listing.edges = [edge for edge in listing.edges if edge[0] <= edge[1]]
    return listing


def plain_network(doc: Document) -> PlainNetwork | None:
    """Read a max-flow problem as programs write it, in bulk. Give None if it takes ``read`` to read it."""
    if not doc.search(r"p[ \t]+max|c\b") or not (sizes := _SIZES.match(doc.text)) or sizes[1] != "max":
        return None
    text, others, number, counted = f"\n{doc.text}\n", [], 0, 0
    for found in _NOT_A_PLAIN_ARC.finditer(text):
        number += text.count("\n", counted, found.start(1))
        counted = found.start(1)
        others.append(Line(number, found[1]))
    statements = [line.text for line in others if not re.fullmatch(r"c([ \t].*)?|[ \t]*", line.text)]
    ends = {end[2]: int(end[1]) for end in map(_END.fullmatch, statements) if end}
    if len(statements) != 3 or len(ends) != 2 or not int(sizes[3]):
        return None
    nodes, arcs = int(sizes[2]), text.count("\n") - len(others)
    _check_stated(arcs, int(sizes[3]))
    table = np.loadtxt(StringIO(text), np.int64, comments=("c", "p", "n"), usecols=(1, 2, 3), ndmin=2)
    named = np.append(table[:, :2], list(ends.values()))
    if named.min() < 1 or named.max() > nodes:
        return None
    check_nodes(doc, nodes)
    lone = np.flatnonzero(np.bincount(table[:, :2].ravel(), minlength=nodes + 1) == 0)[1:]
    doc.skip(line for line in others if not _END.fullmatch(line.text))
    table = np.concatenate([table, np.stack([lone, lone, 0 * lone], 1)])
    return PlainNetwork(nodes, arcs, table, ends["s"], ends["t"])


def _check_count(rows: list[Row], stated: int, undirected: bool) -> None:
    """Refuse a file with other edges than it states. An edge that is given both ways may count once."""
    ends = {tuple(row.fields[:2]) for row in rows}
    is_doubled = undirected and all((v, u) in ends for u, v in ends)
    if not (is_doubled and len(rows) == 2 * stated):
        _check_stated(len(rows), stated)


def _check_stated(edges: int, stated: int) -> None:
    if edges != stated:
        cause = "It is cut off" if edges < stated else "It has too many"
        raise FormatError(
            f"the file states {stated:,} edges and has {edges:,}. {cause}, or its line p is wrong"
        )


def _are_mirrored(listing: Listing) -> bool:
    """Tell whether each edge is given both ways, with the same weight."""
    ways = Counter((u, v, data.get("weight")) for u, v, data in listing.edges)
    return all(ways[v, u, weight] == times for (u, v, weight), times in ways.items())


def _make_network(listing: Listing) -> None:
    """Give each arc of a max-flow problem its ``capacity``, and the graph its ``source`` and its ``sink``."""
    for *_, data in listing.edges:
        data["capacity"] = data["weight"]
    for role, letter in ("source", "s"), ("sink", "t"):
        marked = [node for node, data in listing.nodes.items() if data.get("value") == letter]
        if len(marked) > 1:
            raise FormatError(f"a max-flow problem has one {role}, and this has the nodes {some(marked)}")
        if marked:
            listing.attributes[role] = marked[0]


def _edge(listing: Listing, line: Line, words: list[str], kind: str) -> Row:
    """Read the words of an edge or an arc. Some files have no letter before an edge."""
    if not (kind in ("e", "a") or kind.isdigit()) or len(words) not in (2, 3) or not is_number(words[-1]):
        raise line.error(f"expected e or a, two nodes and perhaps a weight, not {brief(line.text)}")
    return Row(line, [*(listing.numbered_node(line, word) for word in words[:2]), *words[2:]])
