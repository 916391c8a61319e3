"""Reading networkx's node-link JSON, and its adjacency, Cytoscape and tree forms.

networkx's own readers fail on tuples that its writers wrote, merge repeated edges and ids, and invent nodes.
"""

import re
from collections.abc import Iterator
from typing import Any

from ...support.errors import FormatError, brief
from ..document import Document
from ..literals import frozen
from .listing import Listing


def is_object(doc: Document) -> bool:
    keys = r'"nodes"\s*:|"children"\s*:\s*\[\s*\{|"format"\s*:\s*"distlattice|"triangles"\s*:'
    return bool(re.match(r"\s*\{", doc.text) and re.search(keys, doc.text))


def read(doc: Document) -> Listing:
    data = _as_node_link(doc.json) if isinstance(doc.json, dict) else {}
    key = "links" if "links" in data and "edges" not in data else "edges"
    if not all(isinstance(data.get(part), list) for part in ("nodes", key)):
        raise FormatError('node-link JSON is an object with the lists "nodes" and "edges" (or "links")')
    if data.get("links") and data["links"] != data[key]:
        raise FormatError('the file has both "edges" and "links", which differ; keep one')
    listing = Listing(data.get("directed", True), is_multigraph=data.get("multigraph") is True)
    for node in data["nodes"]:
        node = node if isinstance(node, dict) else {"id": node}
        if (name := _member(node, "id")) in listing.nodes:
            raise FormatError(f"two nodes have the id {brief(name)}")
        listing.add_node(name, {key: value for key, value in node.items() if key != "id"})
    for edge in data[key]:
        edge = dict(zip(("source", "target"), edge)) if isinstance(edge, list) and len(edge) == 2 else edge
        ends = _member(edge, "source"), _member(edge, "target")
        if unknown := [end for end in ends if end not in listing.nodes]:
            raise FormatError(f'an edge ends at {brief(unknown[0])}, which is not among the "nodes"')
        listing.add_edge(*ends, {k: value for k, value in edge.items() if k not in ("source", "target")})
    return listing


def _as_node_link(data: dict[str, Any]) -> dict[str, Any]:
    if "edges" in data or "links" in data:
        return data
    if isinstance(data.get("elements"), dict):
        return data | _of_cytoscape(data["elements"])
    if isinstance(data.get("adjacency"), list):
        return data | {"edges": _adjacent(data)}
    if "children" in data:
        return _of_tree(data)
    return data


def _of_cytoscape(elements: dict[str, Any]) -> dict[str, Any]:
    """Give the nodes and the edges. networkx keeps a node under "value", and only its text under "id"."""
    nodes = [one.get("data") for one in _objects(elements.get("nodes"))]
    edges = [one.get("data") for one in _objects(elements.get("edges"))]
    nodes = [node | {"id": node.get("value", node.get("id"))} for node in _objects(nodes)]
    return {"nodes": nodes, "edges": edges}


def _adjacent(data: dict[str, Any]) -> list[dict[str, Any]]:
    """Give the edges of the adjacency form. An undirected one that stands at both its ends is one edge."""
    nodes = _objects(data.get("nodes"))
    if len(nodes) != len(data["adjacency"]):
        raise FormatError('"adjacency" needs one list for each of the "nodes"')
    edges, taken = [], set()
    for node, neighbours in zip(nodes, data["adjacency"]):
        source = _member(node, "id")
        for edge in _objects(neighbours):
            target = _member(edge, "id")
            if data.get("directed", True) or source == target or (target, source) not in taken:
                edges.append(edge | {"source": source, "target": target})
                taken.add((source, target))
    return edges


def _of_tree(root: dict[str, Any]) -> dict[str, Any]:
    nodes = list(_descendants(root))
    edges = [[node.get("id"), child.get("id")] for node in nodes for child in node.get("children", [])]
    nodes = [{key: value for key, value in node.items() if key != "children"} for node in nodes]
    return {"nodes": nodes, "edges": edges}


def _descendants(node: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield node
    for child in _objects(node.get("children", [])):
        yield from _descendants(child)


def _objects(items: Any) -> list[Any]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise FormatError(f"expected a list of objects, not {brief(items)}")
    return items


def _member(item: Any, key: str) -> Any:
    if not isinstance(item, dict) or item.get(key) is None:
        raise FormatError(f'{brief(item)} needs a number, a string or a list for "{key}"')
    return frozen(item[key])
