"""From a network's file to a graph or an array in which each edge has its capacity."""

import math
import re
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from ..support.errors import FormatError, brief, some
from . import registry
from .document import Account, Document
from .graph_reading import amount_of, finished
from .graphs import dimacs
from .graphs import names as naming
from .graphs.listing import Listing
from .options import Options
from .source import Source, blaming, name_of, read_bytes

CAPACITY = "capacity"
NONE = "none"  # in place of an attribute, to give each edge the capacity 1
NAME_BYTES = 4  # a file may state a node for each so many of its bytes, since it could then list them all


class Stated(NamedTuple):
    """A network as its file states it."""

    graph: Any  # a networkx graph, or an array with a row (u, v, capacity) for each edge
    nodes: list[Any]
    edges: int
    attribute: str | None  # from which the capacities come. Without one, each is 1.
    source: Any  # None if the file does not name it
    sink: Any


def networks_in(
    path: Source, options: Options, account: Account, attribute: str | None, undirected: bool
) -> Iterator[Stated]:
    """Give each network of a file. ``attribute`` may name the column that has the capacities."""
    registry.check_name(options.format, registry.GRAPHS)
    naming.check(options.names)
    with blaming(path):
        data = read_bytes(path, options.max_bytes)
        options = options._replace(max_nodes=max(options.max_nodes, len(data) // NAME_BYTES))
        doc = Document(data, name_of(path), options, account, network=True)
        is_usual = options.format in (None, "dimacs") and attribute in (None, CAPACITY) and not undirected
        if is_usual and (plain := dimacs.plain_network(doc)):
            account.format = "dimacs"
            nodes = list(range(1, plain.nodes + 1))
            yield Stated(plain.table, nodes, plain.arcs, CAPACITY, plain.source, plain.sink)
        else:
            yield from finished(doc, registry.GRAPHS, partial(_network, attribute, undirected))


def _network(asked: str | None, undirected: bool, _: Document, listing: Listing) -> Stated:
    attribute = _attribute(listing, asked)
    if undirected and listing.directed:
        _check_one_way(listing)
        listing.directed = False
    repeated = next((edge[:2] for edge in listing.repeats()), None)
    if repeated and attribute is None and not listing.is_multigraph:
        problem = f"the edge {brief(repeated)} is listed twice, and may count once or twice"
        raise FormatError(f"{problem}: give each edge its capacity")
    listing.edges = [(u, v, {CAPACITY: _capacity((u, v), data, attribute)}) for u, v, data in listing.edges]
    source, sink = map(listing.attributes.get, ("source", "sink"))
    graph = listing.graph(multi=repeated is not None)
    return Stated(graph, list(listing.nodes), len(listing.edges), attribute, source, sink)


def _attribute(listing: Listing, asked: str | None) -> str | None:
    """Find the attribute that has the capacities, in lower case. Give None if each capacity is 1."""
    keys = {key.lower() for *_, data in listing.edges for key in data}
    wanted = CAPACITY if asked is None else asked.lower()
    if wanted in keys:
        return wanted
    if wanted == NONE:
        return None
    items = (item for *_, data in listing.edges for item in data.items())
    held = sorted({key.lower() for key, value in items if _may_be_capacity(key, value)})
    if asked is not None:
        others = f"they have {some(held)}" if held else "they have no numbers"
        raise FormatError(f"--capacity: the edges have no {brief(asked)}; {others}")
    if held and held != ["weight"]:
        choices = f"choose one with --capacity NAME, or give each edge 1 with --capacity {NONE}"
        raise FormatError(f"the edges have no {CAPACITY!r}, but {some(held)}: {choices}")
    return held[0] if held else None


def _may_be_capacity(key: str, value: Any) -> bool:
    """Tell whether an attribute is a weight, or has a digit and is not the edge's id."""
    return key.lower() == "weight" or (
        key.lower() not in ("id", "key") and bool(re.search("[0-9]", str(value)))
    )


def _capacity(edge: tuple[Any, Any], data: dict[str, Any], attribute: str | None) -> Any:
    """Give an edge's capacity. As in networkx, an edge that lacks the attribute ``capacity`` is infinite."""
    if attribute is None:
        return 1
    value = next((value for key, value in data.items() if key.lower() == attribute), None)
    if value is None and attribute == CAPACITY:
        return math.inf
    if value is None or value == "":
        raise FormatError(f"the edge {brief(edge)} has no {attribute}: give it a number, or inf")
    return amount_of(value)


def _check_one_way(listing: Listing) -> None:
    """Refuse to drop the directions if an edge is listed both ways, since it may then count once or twice."""
    ends = {edge[:2] for edge in listing.edges}
    if both := next(((u, v) for u, v, _ in listing.edges if u != v and (v, u) in ends), None):
        raise FormatError(
            f"the edge {brief(both)} is listed both ways, so with --undirected it may count once or twice"
        )
