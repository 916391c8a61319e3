"""A graph as its file lists it: nodes in the file's order, and edges with their repeats."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from ...support.errors import big, brief, over_limit
from ..document import Document
from ..lines import Line

if TYPE_CHECKING:
    import networkx as nx

Data = dict[str, Any]
AMOUNTS = ("weight", "capacity")  # the attributes of an edge that are meant as numbers, whatever they hold


@dataclass
class Listing:
    """The nodes and edges of a file. A node is ``declared`` if the file gives it apart from any edge."""

    directed: bool = True
    nodes: dict[Any, Data] = field(default_factory=dict)
    edges: list[tuple[Any, Any, Data]] = field(default_factory=list)
    declared: set[Any] = field(default_factory=set)
    labels: dict[Any, str] = field(default_factory=dict)
    attributes: Data = field(default_factory=dict)
    is_multigraph: bool = False  # whether the file says so
    lists_nodes: bool = False  # whether the file should have declared every node

    @classmethod
    def of(cls, graph: "nx.Graph") -> "Listing":
        nodes, edges = dict(graph.nodes(data=True)), list(graph.edges(data=True))
        return cls(graph.is_directed(), nodes, edges, set(graph), attributes=graph.graph)

    @classmethod
    def numbered(cls, doc: Document, count: int, first: int = 0, name: type = int) -> "Listing":
        """Make a listing of ``count`` numbered nodes, for a file that only states how many there are."""
        check_nodes(doc, count)
        nodes: dict[Any, Data] = {name(node): {} for node in range(first, first + count)}
        return cls(nodes=nodes, declared=set(nodes))

    def numbered_node(self, line: Line, word: str) -> int:
        """Read the number of one of the nodes, where these are numbered."""
        if not (word.isascii() and word.isdigit() and len(word) < 19) or int(word) not in self.nodes:
            span = f"from {min(self.nodes, default=1)} to {max(self.nodes, default=0)}"
            raise line.error(f"the nodes are numbered {span}, and none is {brief(word)}")
        return int(word)

    def add_node(self, node: Any, data: Data | None = None) -> None:
        self.nodes.setdefault(node, {}).update(data or {})
        self.declared.add(node)

    def add_edge(self, lower: Any, upper: Any, data: Data | None = None) -> None:
        self.nodes.setdefault(lower, {})
        self.nodes.setdefault(upper, {})
        self.edges.append((lower, upper, data or {}))

    def remove(self, nodes: set[Any]) -> None:
        """Take out these nodes, and their edges."""
        self.nodes = {node: data for node, data in self.nodes.items() if node not in nodes}
        self.edges = [edge for edge in self.edges if nodes.isdisjoint(edge[:2])]

    def repeats(self) -> Iterator[tuple[Any, Any, Data]]:
        """Give each edge whose two ends another edge has too."""
        ends: Any = tuple if self.directed else frozenset
        pairs = [ends(edge[:2]) for edge in self.edges]
        times = Counter(pairs)
        return (edge for pair, edge in zip(pairs, self.edges) if times[pair] > 1)

    def take_labels(self) -> None:
        """Set ``labels`` from the nodes' attribute ``label``."""
        self.labels = {node: str(data["label"]) for node, data in self.nodes.items() if data.get("label")}

    def renamed(self, names: dict[Any, Any]) -> "Listing":
        """Give a copy with the nodes renamed. Nodes that get the same name become one node."""
        new = replace(self, nodes={}, declared=set())
        for node, data in self.nodes.items():
            new.add_node(names.get(node, node), data)
        new.labels = {names.get(node, node): label for node, label in self.labels.items()}
        new.declared = {names.get(node, node) for node in self.declared}
        new.edges = [(names.get(u, u), names.get(v, v), data) for u, v, data in self.edges]
        return new

    def graph(self, multi: bool) -> "nx.Graph":
        import networkx as nx

        graph = ((nx.Graph, nx.DiGraph), (nx.MultiGraph, nx.MultiDiGraph))[multi][bool(self.directed)]()
        graph.graph.update(self.attributes)
        graph.add_nodes_from(self.nodes)
        graph.add_nodes_from(item for item in self.nodes.items() if item[1])
        graph.add_edges_from(self.edges)
        return graph


def check_nodes(doc: Document, count: int) -> None:
    if count > doc.options.max_nodes:
        raise over_limit(f"the file states {big(count)} nodes", doc.options.max_nodes, "max_nodes")


def check_edges(doc: Document, count: int) -> None:
    """Refuse a packed format that holds more edges than a plain list of ``max_bytes`` could."""
    if 4 * count > doc.options.max_bytes:
        size = f"the {count:,} edges would take {4 * count:,} bytes or more as a list"
        raise over_limit(size, doc.options.max_bytes, "max_bytes")
