"""``CutEngine``: between the words of a network and the sets of nodes on the side of its source."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from ..core.engine import Engine, Found
from ..core.packed.bands import SET_BYTES
from ..core.plain import solutions
from ..core.weighting.parts import NOT_A_MASK, Listed, is_mask
from ..support.errors import DistLatticeError, InfeasibleError, brief
from ..support.jit import Array
from ..support.searches import leads_to
from .floats import SURE
from .flow import Flow, open_edges, rough_sides
from .network import Network
from .rounding import check_rounding

Edge = tuple[Any, ...]


class Nodes(Listed):
    kind, listed_in, owner = "node", "the graph's nodes", "the graph"
    is_ordered = False
    how_to_order = "begin the graph with add_nodes_from({numbers})"


class CutEngine(Engine[frozenset[Any]]):
    unit_slack = True

    def __init__(self, network: Network) -> None:
        self.network = network
        side = rough_sides(network)
        edges = open_edges(network, side)
        capacities = network.capacities.scaled(edges)
        flow = Flow(network, side, edges, capacities.whole)
        self.tight = flow.cuts(flow.residual.left > 0, flow.excess != 0)
        super().__init__(self.tight.system)
        if (capacities.trusted != SURE).any():
            check_rounding(network, flow, capacities, self.tight, self.value)

    @cached_property
    def value(self) -> Fraction:
        """The capacity of each minimum cut."""
        return self.network.capacities.total(self.network.leaving(self.tight.least == 1))

    @cached_property
    def sites(self) -> tuple[Any, ...]:
        return tuple(map(self.network.nodes.__getitem__, self.tight.leaders.tolist()))

    @cached_property
    def parts(self) -> Nodes:
        u, v, c = self.tight.ends()
        return Nodes(self.network.nodes, (u, v, c == 1))

    @cached_property
    def cut_arcs(self) -> tuple[Array, Array, Array]:
        """The edge, the tail and the head of each arc that some cut of the whole lattice has."""
        network, (system, site, least, _) = self.network, self.tight
        edges, tail, head = network.arcs(network.differing(site + least))  # the two fixed sides differ too
        most = self.tight.values(system.high)
        kept = np.flatnonzero(most[tail] > least[head])
        is_empty = network.capacities.numbers[edges[kept]] == 0
        kept = kept[~self._brings(site[tail[kept]], site[head[kept]], is_empty)]
        return edges[kept], tail[kept], head[kept]

    def _brings(self, first: Array, last: Array, is_empty: Array) -> Array:
        """Say for some arcs, from their two sites, whether each cut that has the tail has the head.

        An arc with capacity left is itself that constraint. A full arc has the reverse constraint, which
        rules out any path of constraints along it. So only an arc of capacity 0 takes a search.
        """
        size = self.tight.system.size
        lower, upper, _ = self.tight.system.constraints()
        brings = np.isin(first * (size + 1) + last, upper.astype(np.int64) * (size + 1) + lower)
        sought = is_empty & ~brings & (first < size) & (last < size)
        brings[sought] = leads_to(size, upper, lower, first[sought], last[sought])
        return brings

    @cached_property
    def named_arcs(self) -> list[Edge]:
        edges, tail, head = self.cut_arcs
        return self.network.names(edges, (tail, head))

    def edges(self) -> tuple[Edge, ...]:
        """List the arcs that some cut of this lattice or interval has."""
        _, tail, head = self.cut_arcs
        possible = self.parts.present(self.system.high)[tail] > self.parts.present(self.system.low)[head]
        return tuple(dict.fromkeys(compress(self.named_arcs, possible.tobytes())))

    def element_bytes(self, letters: int) -> int:
        return SET_BYTES * len(self.network.nodes) + 220

    def unpack(self, word: bytes) -> frozenset[Any]:
        return self.part_sets.union(word)

    def pack(self, x: Any) -> bytes:
        if type(x) is not frozenset and (isinstance(x, str | bytes) or not isinstance(x, Collection)):
            raise InfeasibleError(f"a cut is the set of the nodes on the side of the source, not {brief(x)}")
        if type(x) is not frozenset and is_mask(x, self.network.nodes):
            raise InfeasibleError(f"a cut is a set of nodes, {NOT_A_MASK}")
        try:
            nodes = frozenset(x)
        except TypeError:
            raise InfeasibleError(f"a cut is a set of nodes, not {brief(x)}") from None
        word = bytes(map(nodes.__contains__, self.sites))
        if self.part_sets.union(word) == nodes and self.steps.obeys(word):
            return word
        self.check(nodes)
        return self.inside(word)

    def check(self, nodes: frozenset[Any]) -> None:
        """Raise an error that says why these nodes are no minimum cut, unless they are one."""
        network, inside = self.network, np.zeros(len(self.network.nodes), np.bool_)
        try:
            inside[self.parts.find(nodes)] = True
        except DistLatticeError as error:
            raise InfeasibleError(f"this is no cut: {error}") from None
        if not inside[network.s] or inside[network.t]:
            s, t = map(brief, network.given[:2])
            raise InfeasibleError(f"this is no cut: it must have the source {s}, and lack the sink {t}")
        edges, capacities = network.leaving(inside), network.capacities
        is_endless, total = capacities.endless[edges].any(), capacities.total(edges)
        if is_endless or total != self.value:
            own = "infinite" if is_endless else capacities.shown(total)
            raise InfeasibleError(
                f"this is no minimum cut: its capacity is {own}, and not {capacities.shown(self.value)}"
            )

    def search(self) -> Iterator[Found]:
        """Let a flow of networkx's bound the search, and add up the capacity of each set that it finds."""
        network, zero = self.network, len(self.network.nodes)
        edges, tail, head = network.arcs(np.arange(len(network.tail)))
        whole = network.capacities.scaled(edges).whole.astype(object)
        whole[network.capacities.endless[edges]] = whole.sum() + 1
        graph = nx.empty_graph(zero, nx.DiGraph)
        for u, v, capacity in zip(tail.tolist(), head.tolist(), whole):
            graph.add_edges_from([(u, v), (v, u)])
            graph[u][v]["capacity"] = graph[u][v].get("capacity", 0) + capacity
            graph[v][u].setdefault("capacity", 0)
        links = list(graph.edges(data="capacity"))
        value, flow = nx.maximum_flow(graph, network.s, network.t)
        rules = [(v, u, 0) for u, v, capacity in links if flow[u][v] - flow[v][u] < capacity]
        rules += [(zero, node, int(node != network.t)) for node in graph]
        rules += [(node, zero, -int(node == network.s)) for node in graph]
        sources, ends, constants = np.array(rules).T
        for inside in solutions(zero, sources, ends, constants, *self.limits()):
            if sum(capacity for u, v, capacity in links if inside[u] > inside[v]) == value:
                yield compress(network.nodes, inside), inside
