"""``CutEngine``: between the words of a network and the sets of nodes on the side of its source.

A cut is minimum if and only if a maximum flow leaves no capacity on any arc out of that set (Picard and
Queyranne). So each arc with capacity left is a constraint on variables that are 0 or 1.
"""

from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from ..core.engine import Engine, Found
from ..core.listing.covers import reduced
from ..core.packed.bands import SET_BYTES
from ..core.plain import solutions
from ..core.tightening import Problem, Tight, tightened
from ..core.weighting.parts import NOT_A_MASK, Listed, is_mask
from ..support.errors import DistLatticeError, InfeasibleError, brief, witnessed
from ..support.jit import Array
from .network import Network


class RoundingError(DistLatticeError):
    """Some cuts miss the minimum by no more than the rounding of floats."""


class Nodes(Listed):
    kind, listed_in, owner = "node", "the graph's nodes", "the graph"
    is_ordered = False
    how_to_order = "begin the graph with add_nodes_from({numbers})"


class CutEngine(Engine[frozenset[Any]]):
    unit_slack = True

    def __init__(self, network: Network) -> None:
        self.network, (self.value, self.left) = network, network.maximum_flow()
        self.tight = tightened(self.problem(self.left > 0))
        super().__init__(self.tight.system)
        if network.trusted is not None:
            self.check_rounding(network.trusted)

    def check_rounding(self, trusted: int) -> None:
        """Raise ``RoundingError`` if the rounding of floats decides which cuts are minimum.

        Let all links count as full that are nearly so. Some groups of nodes can then change sides. What is
        left on a link at such a group may be mere rounding, if it is within the blur of the group's links.
        """
        network, blur = self.network, self.network.blur
        is_open = self.left > 0
        nearly_full = self.left <= 2 * self.value >> trusted
        if not (nearly_full & is_open).any():
            return
        loose = tightened(self.problem(~nearly_full))
        tail, head = loose.site[network.tail], loose.site[network.head]
        between = nearly_full & (tail != head)
        group_blur = np.zeros(loose.system.size + 1, object)
        np.add.at(group_blur, tail[between], blur[between])
        np.add.at(group_blur, head[between], blur[between])
        group_blur[-1] = 0  # these nodes never change sides
        doubtful = between & is_open & (self.left <= np.maximum(group_blur[tail], group_blur[head]))
        if doubtful.any() and not are_same(self.tight, tightened(self.problem(is_open & ~doubtful))):
            link = doubtful.argmax()
            ends = network.nodes[network.tail[link]], network.nodes[network.head[link]]
            problem = (
                "the rounding of floats decides which cuts are minimum, as at the edge between "
                f"{brief(ends[0])} and {brief(ends[1])}: give the numbers that the floats were made from, "
                "as ints or as Fractions such as Fraction(1, 3). To round the floats would break true ties."
            )
            raise witnessed(RoundingError(problem), ends)

    def problem(self, uncut: Array) -> Problem:
        """Make the constraints of the sets that have s and lack t, and that none of these links leaves."""
        network, zero = self.network, len(self.network.nodes)
        each, zeros = np.arange(zero), np.full(zero, zero)
        u = np.concatenate([zeros, each, network.head[uncut]])
        v = np.concatenate([each, zeros, network.tail[uncut]])
        c = np.concatenate([each != network.t, -1 * (each == network.s), np.zeros(len(u) - 2 * zero, int)])
        return Problem(network.nodes, u, v, c)

    @cached_property
    def sites(self) -> tuple[Any, ...]:
        return tuple(map(self.network.nodes.__getitem__, self.tight.leaders.tolist()))

    @cached_property
    def parts(self) -> Nodes:
        u, v, c = self.tight.ends()
        return Nodes(self.network.nodes, (u, v, c == 1))

    @cached_property
    def full_arcs(self) -> list[tuple[Any, ...]]:
        """The arcs that have no capacity left. No other arc is in a minimum cut."""
        return list(compress(self.network.arcs, self.left[self.network.link] == 0))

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
        if (total := network.capacity[inside[network.tail] & ~inside[network.head]].sum()) != self.value:
            own = "infinite" if total > network.most else network.number(total)
            raise InfeasibleError(
                f"this is no minimum cut: its capacity is {own}, and not {network.number(self.value)}"
            )

    def search(self) -> Iterator[Found]:
        """Let a flow of networkx's bound the search, and add up the capacity of each set that it finds."""
        network, graph = self.network, nx.empty_graph(len(self.network.nodes), nx.DiGraph)
        links = list(zip(network.tail.tolist(), network.head.tolist(), network.capacity.tolist()))
        graph.add_weighted_edges_from(links, "capacity")
        value, flow = nx.maximum_flow(graph, network.s, network.t)
        uncut = np.array([flow[u][v] - flow[v][u] < capacity for u, v, capacity in links], np.bool_)
        for inside in solutions(len(graph), *self.problem(uncut)[1:], *self.limits()):
            if sum(capacity for u, v, capacity in links if inside[u] > inside[v]) == value:
                yield compress(network.nodes, inside), inside


def are_same(one: Tight, other: Tight) -> bool:
    """Say whether two problems on the same variables have the same solutions."""
    arrays = ([tight.site, tight.least, *reduced(tight.system).constraints()] for tight in (one, other))
    return all(map(np.array_equal, *arrays))
