"""Reading DOT, through Graphviz's own parser."""

import html
import re
from itertools import accumulate
from typing import Any

from ...support.errors import FormatError
from ..document import Document
from .listing import Listing

_COMMENTS = r"(?:\s++|/\*.*?\*/|(?://|#)[^\n]*+)*+"
_OPENING = re.compile(
    rf'{_COMMENTS}(strict\s+)?(di)?graph\b\s*+("[^"]*"|[\w.]*)\s*\{{', re.DOTALL | re.IGNORECASE
)


def recognises(doc: Document) -> bool:
    return bool(_OPENING.match(doc.text))


def read(doc: Document) -> Listing:
    import pygraphviz

    text = doc.text
    bare = re.sub(
        r'"(?:[^"\\]++|\\.)*+"|/\*.*?\*/|(?://|^#)[^\n]*+', " ", text, flags=re.DOTALL | re.MULTILINE
    )
    if len(re.findall(r"(?i)\b(?:di)?graph\s*[\w.]*\s*\{", bare)) > 1:
        raise FormatError("the file has more than one graph")
    depths = list(accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", bare)))
    if 0 in depths[:-1] or (depths[-1:] == [0] and bare.rpartition("}")[2].strip("; \t\n")):
        raise FormatError("there is more after the graph's closing brace")
    source = pygraphviz.AGraph()
    try:
        source.from_string(text)
    except ValueError:
        raise FormatError("this is not valid DOT; Graphviz has printed where it fails") from None
    listing = Listing(source.is_directed())
    for node in source.nodes():
        listing.nodes[str(node)] = data = _attributes(node, list(source.node_attr) if doc.plane else [])
        if "label" in data:
            listing.labels[str(node)] = _unescaped(data["label"], str(node))
    for edge in source.edges():
        listing.add_edge(
            str(edge[0]), str(edge[1]), _attributes(edge, list(source.edge_attr)) if doc.plane else {}
        )
    return listing


def _attributes(item: Any, defaults: list[str]) -> dict[str, str]:
    """pygraphviz does not list an attribute that has the graph's default, but gives it when asked."""
    values = {key: item.attr[key] for key in [*item.attr, *defaults]}
    return {key: value for key, value in values.items() if value and value != r"\N"}


def _unescaped(label: str, node: str) -> str:
    escapes = {"n": "\n", "l": "\n", "r": "\n", "N": node}
    return re.sub(
        r"\\(.)|&#?\w{1,9};", lambda m: escapes.get(m[1], m[1]) if m[1] else html.unescape(m[0]), label
    )
