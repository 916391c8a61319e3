"""Reading DOT, through Graphviz's own parser. The graph is the one that its picture shows."""

import html
import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, count
from typing import Any

from ...support.errors import FormatError, brief, some
from ..document import Document, pick
from . import names
from .listing import Listing

_COMMENTS = r"(?:\s++|/\*.*?\*/|(?://|#)[^\n]*+)*+"
_OPENING = re.compile(
    rf'{_COMMENTS}(strict\s+)?(di)?graph\b\s*+("[^"]*"|[\w.]*)\s*\{{', re.DOTALL | re.IGNORECASE
)
_TEXT = r'"(?:[^"\\]++|\\.)*+"?|/\*.*?(?:\*/|\Z)|(?://|^#)[^\n]*+'  # strings and comments
_CLEAR = re.compile("transparent|none|invis|#[0-9a-f]{6}00")
_LEGEND = re.compile(r"(?i)legend|^(cluster)?[\W_]*key\W*$")
Attributes = dict[str, str]


def recognises(doc: Document) -> bool:
    return bool(_OPENING.match(doc.text))


def read(doc: Document) -> Listing:
    source, percent = _parsed(doc.text)

    def attributes(item: Any, inherited: Iterable[str] = ()) -> Attributes:
        """Give an item's attributes, with the ``inherited`` defaults, which pygraphviz does not list."""
        values = {key: item.attr[key] for key in inherited} | dict(item.attr)
        return {key: text.replace(percent, "%") for key, text in values.items() if text not in ("", r"\N")}

    listing, full = Listing(source.is_directed()), {}
    node_keys, edge_keys = list(source.node_attr), list(source.edge_attr)
    for node in source.nodes():
        full[name := node.replace(percent, "%")] = attributes(node, node_keys)
        listing.nodes[name] = full[name] if doc.plane else attributes(node)
    for edge in source.edges():
        lower, upper = (end.replace(percent, "%") for end in edge)
        listing.add_edge(lower, upper, attributes(edge, edge_keys))
    for nodes in full, listing.nodes:  # a default label that several nodes share names none of them
        listing.labels = {n: _unescaped(data["label"], n) for n, data in nodes.items() if "label" in data}
        if names.are_distinct(listing):
            break
    _drop_unseen(doc, listing, full, on_white=source.graph_attr.get("bgcolor") in (None, "", "white"))
    if not doc.options.format:
        _drop_legends(doc, listing, source)
    _check_arrows(doc, listing)
    if not doc.plane:
        listing.edges = [(lower, upper, {}) for lower, upper, _ in listing.edges]
    return listing


def _parsed(text: str) -> tuple[Any, str]:
    """Give the parsed graph, and the stand-in for a name's leading %, since Graphviz drops such a name."""
    import pygraphviz

    bare = re.sub(_TEXT, " ", text, flags=re.DOTALL | re.MULTILINE)
    if len(re.findall(r"(?i)\b(?:di)?graph\s*+[\w.]*+\s*\{", bare)) > 1:
        raise FormatError("the file has more than one graph")
    depths = list(accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", bare)))
    if 0 in depths[:-1] or (depths[-1:] == [0] and bare.rpartition("}")[2].strip("; \t\n")):
        raise FormatError("there is more after the graph's closing brace")
    used = set(text)
    percent = next(c for c in map(chr, count(0xE000)) if c not in used)

    def safe(found: re.Match[str]) -> str:
        """Replace a leading %, and rename ``charset``, since the text has been decoded already."""
        return "decoded" if found[1] else re.sub('^(["<])%', rf"\1{percent}", found[0])

    source = pygraphviz.AGraph()
    try:
        source.from_string(re.sub(rf'("?\bcharset"?(?=\s*=))|{_TEXT}|<%', safe, text, flags=re.S | re.M))
        source.nodes()
    except (ValueError, TypeError):
        raise FormatError("this is not valid DOT; Graphviz has printed where it fails") from None
    return source, percent


def _drop_unseen(doc: Document, listing: Listing, nodes: dict[str, Attributes], on_white: bool) -> None:
    """Leave out invisible edges and lone invisible nodes, which only steer the layout or carry a label."""
    white = {"white", "#ffffff"}
    if not on_white or all(data.get("color", "").lower() in white for *_, data in listing.edges):
        white = set()
    edges, listing.edges = listing.edges, []
    for lower, upper, data in edges:
        colour = data.get("color", "").lower()
        if _is_invisible(data) or _CLEAR.fullmatch(colour) or colour in white:
            doc.skip_part(f"the invisible edge from {brief(lower)} to {brief(upper)}")
        else:
            listing.edges.append((lower, upper, data))
    ends = {end for edge in listing.edges for end in edge[:2]}
    for node in (node for node, data in nodes.items() if _is_invisible(data)):
        if node not in ends:
            del listing.nodes[node]
            doc.skip_part(f"the invisible node {brief(node)}")
        elif not doc.options.format:
            bend = "only a bend in its edges", "join its neighbours directly"
            doc.doubt(f"the invisible {brief(node)}", ("a node", pick("format", "dot")), bend, keep=True)


def _legends(graph: Any) -> Iterator[set[str]]:
    """Give the nodes of each subgraph that is called a legend or a key, at any depth."""
    for part in graph.subgraphs():
        if any(_LEGEND.search(str(text)) for text in (part.name, part.graph_attr.get("label"))):
            yield set(part.nodes())
        yield from _legends(part)


def _drop_legends(doc: Document, listing: Listing, graph: Any) -> None:
    """Leave out, with a warning, a legend with no edge to the rest. A labelled node "legend" counts too."""
    boxes = [{node} for node in listing.labels if node.lower() == "legend"]
    for inside in (*_legends(graph), *boxes):
        apart = all((u in inside) == (v in inside) for u, v, _ in listing.edges)
        if apart and 0 < len(inside := inside & listing.nodes.keys()) < len(listing.nodes):
            data = "part of the graph", pick("format", "dot")
            doc.caution(some(sorted(inside)), ("a legend", "remove it"), data)
            listing.remove(inside)


def _is_invisible(data: Attributes) -> bool:
    return "invis" in data.get("style", "").lower()


def _check_arrows(doc: Document, listing: Listing) -> None:
    """Doubt dir=back on only some of the edges. On all of them, it is a way to draw the bottom below."""
    back = [(u, v) for u, v, data in listing.edges if data.get("dir") == "back"]
    if listing.directed and 0 < len(back) < len(listing.edges) and not (doc.plane or doc.options.format):
        u, v = map(brief, back[0])
        written = f"from {u} to {v}, as it is written", pick("format", "dot")
        drawn = "the other way, as it is drawn", "turn it round in the file"
        doc.doubt("an edge with dir=back", written, drawn, keep=True)


def _unescaped(label: str, node: str) -> str:
    escapes = {"n": "\n", "l": "\n", "r": "\n", "N": node}
    return re.sub(
        r"\\(.)|&#?\w{1,9};", lambda m: escapes.get(m[1], m[1]) if m[1] else html.unescape(m[0]), label
    )
