"""Reading networkx's node-link JSON."""

import re
from typing import Any

from ...support.errors import FormatError, brief
from ..document import Document
from .listing import Listing


def recognises(doc: Document) -> bool:
    return bool(re.match(r"\s*[{[]", doc.text))


def read(doc: Document) -> Listing:
    data = doc.json
    key = "links" if isinstance(data, dict) and "links" in data and "edges" not in data else "edges"
    if not isinstance(data, dict) or not all(isinstance(data.get(part), list) for part in ("nodes", key)):
        raise FormatError('node-link JSON is an object with the lists "nodes" and "edges" (or "links")')
    listing = Listing(data.get("directed", True))
    for node in data["nodes"]:
        if (name := _member(node, "id")) in listing.nodes:
            raise FormatError(f"two nodes have the id {brief(name)}")
        listing.add_node(name, {key: value for key, value in node.items() if key != "id"})
    for edge in data[key]:
        ends = _member(edge, "source"), _member(edge, "target")
        for end in (end for end in ends if end not in listing.nodes):
            raise FormatError(f'an edge ends at {brief(end)}, which is not among the "nodes"')
        listing.add_edge(*ends, {k: value for k, value in edge.items() if k not in ("source", "target")})
    return listing


def _member(item: Any, key: str) -> Any:
    def frozen(value: Any) -> Any:
        if value is None or isinstance(value, dict):
            raise FormatError(f'{brief(item)} needs a number, a string or a list for "{key}"')
        return tuple(map(frozen, value)) if isinstance(value, list) else value

    return frozen(item.get(key) if isinstance(item, dict) else None)
