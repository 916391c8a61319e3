"""Reading DOT, through Graphviz's own parser. The graph is the one that its picture shows."""

import html
import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, count
from typing import Any

from ...support.errors import FormatError, brief, some
from ..document import Document
from ..doubts import doubt, pick
from ..numbers import number
from . import names
from .listing import AMOUNTS, Data, Listing

_COMMENTS = r"(?:\s++|/\*.*?\*/|(?://|#)[^\n]*+)*+"
_OPENING = re.compile(
    rf'{_COMMENTS}(strict\s+)?(di)?graph\b\s*+("[^"]*"|[\w.]*)\s*\{{', re.DOTALL | re.IGNORECASE
)
_TEXT = r'"(?:[^"\\]++|\\.)*+"?|/\*.*?(?:\*/|\Z)|(?://|^#)[^\n]*+'  # strings and comments
_SPLIT_NAME = re.compile(r"(?<![\w.])([0-9]++[^\W\d]\w*+)\s*-[->]|-[->]\s*([0-9]++[^\W\d]\w*)")
_CLEAR = re.compile("transparent|none|invis|#[0-9a-f]{6}00")
_WHITE = ("white", "#ffffff", "#ffffffff")
_DRAWING = re.compile(
    "penwidth|arrowsize|fontsize|minlen|len|label(fontsize|angle|distance)|id|key|(fill|font)?color"
)
WITHOUT_LEGEND = "dot-without-legend"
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
    _drop_unseen(doc, listing, full, {name.replace(percent, "%") for name in _on_colour(source)})
    if listing.directed and not (doc.plane or doc.options.format == "dot"):
        _follow_arrows(doc, listing, is_plain_style=source.edge_attr.get("dir") == "none")
    if doc.options.format != "dot":
        _drop_legends(doc, listing, source)
    if not doc.plane:
        listing.edges = [(lower, upper, _amounts(data, doc.network)) for lower, upper, data in listing.edges]
    return listing


def _amounts(data: Attributes, with_units: bool = False) -> Data:
    """Keep the attributes that are numbers, or are meant as such, and that do not only steer the drawing.

    ``with_units`` also keeps a text that begins with a number, such as "5 MW".
    """
    values = {key: number(text) for key, text in data.items() if not _DRAWING.fullmatch(key)}
    kept = {key: text for key, text in data.items() if key.lower() in AMOUNTS}
    kept |= {key: data[key] for key in values if with_units and re.match("[0-9]", data[key])}
    return kept | {key: value for key, value in values.items() if value is not None}


def _parsed(text: str) -> tuple[Any, str]:
    """Give the parsed graph, and the stand-in for a name's leading %, since Graphviz drops such a name."""
    import pygraphviz

    bare = re.sub(_TEXT, " ", text, flags=re.DOTALL | re.MULTILINE)
    if len(re.findall(r"(?i)\b(?:di)?graph\s*+[\w.]*+\s*\{", bare)) > 1:
        raise FormatError("the file has more than one graph")
    depths = list(accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", bare)))
    if 0 in depths[:-1] or (depths[-1:] == [0] and bare.rpartition("}")[2].strip("; \t\n")):
        raise FormatError("there is more after the graph's closing brace")
    if split := _SPLIT_NAME.search(bare):
        raise FormatError(
            f"Graphviz would split {brief(split[1] or split[2])} after its digits; put it in quotes"
        )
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


def _on_colour(graph: Any) -> Iterator[str]:
    """Give the nodes that stand on a coloured ground, that of the graph or of a cluster."""
    looks = {key: graph.graph_attr.get(key) or "" for key in ("bgcolor", "style", "fillcolor", "color")}
    ground = looks["bgcolor"]
    if "filled" in looks["style"]:
        ground = looks["fillcolor"] or looks["color"] or ground or "lightgrey"
    if ground and ground.lower() not in _WHITE:
        yield from graph.nodes()
        return
    for part in graph.subgraphs():
        yield from _on_colour(part)


def _drop_unseen(doc: Document, listing: Listing, nodes: dict[str, Attributes], on_colour: set[str]) -> None:
    """Leave out invisible edges and lone invisible nodes, which only steer the layout or carry a label."""
    all_white = all(data.get("color", "").lower() in _WHITE for *_, data in listing.edges)
    edges, listing.edges = listing.edges, []
    for lower, upper, data in edges:
        colour = data.get("color", "").lower()
        is_white_on_white = colour in _WHITE and not all_white and on_colour.isdisjoint((lower, upper))
        is_blank = number(data.get("penwidth", "")) == 0 and data.get("arrowhead") == "none"
        if _is_invisible(data) or is_blank or _CLEAR.fullmatch(colour) or is_white_on_white:
            doc.skip_part(f"the invisible edge from {brief(lower)} to {brief(upper)}")
        else:
            listing.edges.append((lower, upper, data))
    ends = {end for edge in listing.edges for end in edge[:2]}
    for node in (node for node, data in nodes.items() if _is_invisible(data)):
        if node not in ends:
            del listing.nodes[node]
            doc.skip_part(f"the invisible node {brief(node)}")
        elif doc.options.format != "dot":
            bend = "only a bend in its edges", "join its neighbours directly"
            raise doubt(f"the invisible {brief(node)}", ("a node", pick("format", "dot")), bend)


def _legends(graph: Any) -> Iterator[set[str]]:
    """Give the nodes of each subgraph that is called a legend or a key, at any depth."""
    for part in graph.subgraphs():
        if any(map(_says_legend, (part.name, part.graph_attr.get("label")))):
            yield set(part.nodes())
        yield from _legends(part)


def _says_legend(name: str | None) -> bool:
    """Tell whether a name has the word "legend", or is just "key". Legendre has neither."""
    words = re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+", re.sub("(?i)^cluster", "", name or ""))
    words = [word.lower() for word in words]
    return words == ["key"] or not {"legend", "legende", "légende"}.isdisjoint(words)


def _drop_legends(doc: Document, listing: Listing, graph: Any) -> None:
    """Doubt a legend with no edge to the rest, or leave it out if asked to. A node "legend" counts too."""
    boxes = [{node} for node in listing.labels if node.lower() == "legend"]
    for inside in (*_legends(graph), *boxes):
        apart = all((u in inside) == (v in inside) for u, v, _ in listing.edges)
        if apart and 0 < len(inside := inside & listing.nodes.keys()) < len(listing.nodes):
            if doc.options.format != WITHOUT_LEGEND:
                legend = "a legend", pick("format", WITHOUT_LEGEND)
                raise doubt(some(sorted(inside)), legend, ("part of the graph", pick("format", "dot")))
            doc.skip_part(f"the legend of {some(sorted(inside))}")
            listing.remove(inside)


def _is_invisible(data: Attributes) -> bool:
    return "invis" in data.get("style", "").lower()


def _follow_arrows(doc: Document, listing: Listing, is_plain_style: bool) -> None:
    """Leave out an edge with no arrow or with two, which is no relation, and doubt one that points back.

    If all edges have dir=back, or the graph gives them all dir=none, that is only a way to draw an order.
    """
    ways = [data.get("dir", "forward") for *_, data in listing.edges]
    is_network = doc.network or any(_amounts(data).keys() - {"weight", "label"} for *_, data in listing.edges)
    if set(ways) == {"back"} or (is_plain_style and set(ways) == {"none"} and not is_network):
        return
    edges, listing.edges = listing.edges, []
    for way, (lower, upper, data) in zip(ways, edges):
        written = f"from {brief(lower)} to {brief(upper)}, as it is written", pick("format", "dot")
        if way == "back":
            raise doubt("an edge with dir=back", written, ("the other way, as it is drawn", "turn it round"))
        if way not in ("none", "both"):
            listing.edges.append((lower, upper, data))
        elif is_plain_style or "forward" not in ways or _amounts(data) or doc.network:
            raise doubt(
                f"an edge with dir={way}", written, ("both ways or neither", "write both arcs or none")
            )
        else:
            doc.skip_part(f"the edge with dir={way} between {brief(lower)} and {brief(upper)}")


def _unescaped(label: str, node: str) -> str:
    escapes = {"n": "\n", "l": "\n", "r": "\n", "N": node}
    return re.sub(
        r"\\(.)|&#?\w{1,9};", lambda m: escapes.get(m[1], m[1]) if m[1] else html.unescape(m[0]), label
    )
