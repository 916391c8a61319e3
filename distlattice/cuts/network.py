"""``Network``: a user's graph and capacities, checked, as exact integers; and its maximum flow."""

import math
import re
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np

from ..support.errors import DistLatticeError, brief, some, witnessed
from ..support.jit import Array
from ..support.progress import waiting
from ..support.reals import NotReal, Number, common_scale, is_rounded, real
from .floats import DOUBLE, SHORT_FLOATS, trusted_bits

FLOW_BITS = 29  # of a capacity for scipy, which adds those of two opposite arcs in 32 bits
KINDS = {
    (kind().is_directed(), kind().is_multigraph()): kind
    for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)
}


class Network:
    """The arcs of a graph, with an undirected edge both ways.

    Each arc belongs to a *link*, which joins all arcs from one node to another. Every link has its reverse,
    and they are sorted. Their ``capacity`` is the user's times ``scale``. Where that is infinite, it is more
    than any finite cut. Their ``blur``, on the same scale, is how much of it may be the rounding of floats.
    If any may be, so many of a cut's leading bits are ``trusted``.
    """

    def __init__(self, graph: Any, s: Any, t: Any, attribute: Any) -> None:
        _check_ends(graph, s, t)
        self.kind, self.given = KINDS[graph.is_directed(), graph.is_multigraph()], (s, t, attribute)
        self.nodes = list(graph)
        place = {node: i for i, node in enumerate(self.nodes)}
        self.s, self.t, size = place[s], place[t], len(place)
        rows = list(graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True))
        self.edges = [row[:-1] for row in rows]
        self.stated = [1 if attribute is None else row[-1].get(attribute, math.inf) for row in rows]
        self.numbers = list(map(_capacity, self.edges, self.stated))
        self.exact = not any(is_rounded(number) and number != math.inf for number in self.numbers)
        self.arcs = self.edges + [(v, u, *key) for u, v, *key in self.edges if not graph.is_directed()]
        ways = 1 if graph.is_directed() else 2
        endless = np.array([number == math.inf for number in self.numbers] * ways, np.bool_)
        _check_finite([arc[:2] for arc, infinite in zip(self.arcs, endless) if infinite], graph, *self.given)

        meant, trusted = self._meant()
        whole, self.scale = common_scale(meant)
        blur = np.zeros(len(whole), object)
        blur[list(trusted)] = [whole[edge] >> bits for edge, bits in trusted.items()]
        whole, blur = np.tile(whole, ways), np.tile(blur, ways)
        self.most = int(whole.sum())  # no flow is greater
        whole[endless] = self.most + 1
        u, v = (np.array([place[arc[side]] for arc in self.arcs], np.int64) for side in (0, 1))
        links, link = np.unique(np.append(u * size + v, v * size + u), return_inverse=True)
        self.link, (self.tail, self.head) = link[: len(u)], np.divmod(links, size)
        self.capacity = np.zeros(len(links), object)
        np.add.at(self.capacity, self.link, whole)
        self.blur = np.zeros(len(links), object)
        np.add.at(self.blur, self.link[blur > 0], blur[blur > 0])
        self.trusted = min(trusted.values(), default=None)

    def _meant(self) -> tuple[list[Any], dict[int, int]]:
        """Return the number that each capacity stands for, with 0 for infinity.

        Also return how many leading bits are right, for each edge where that is not all.
        """
        numbers: list[Any] = [0 if number == math.inf else number for number in self.numbers]
        trusted: dict[int, int] = {}
        if self.exact:
            return numbers, trusted
        for edge, number in enumerate(numbers):
            if is_rounded(number):
                precision = SHORT_FLOATS.get(type(self.stated[edge]), DOUBLE)
                decimal = precision.decimal(number)
                if decimal is None:
                    trusted[edge] = trusted_bits(number, precision)
                else:
                    numbers[edge] = decimal
        return numbers, trusted

    def arguments(self, capacities: Sequence[Any] | None = None) -> tuple[Any, ...]:
        """Give the arguments that make this network again, with a graph that has nothing but capacities."""
        if capacities is None:  # a short float keeps its type, which tells its precision
            pairs = zip(self.stated, self.numbers)
            capacities = [stated if type(stated) in SHORT_FLOATS else number for stated, number in pairs]
        graph, attribute = self.kind(), self.given[-1]
        graph.add_nodes_from((node, {}) for node in self.nodes)
        graph.add_edges_from((*edge, {attribute: number}) for edge, number in zip(self.edges, capacities))
        return graph, *self.given

    def number(self, scaled: int) -> Number:
        """Turn a sum of capacities back into the user's units."""
        value = Fraction(scaled, self.scale)
        if not self.exact and value <= sys.float_info.max:
            return float(value)
        return value.numerator if value.denominator == 1 else value

    def maximum_flow(self) -> tuple[int, Array]:
        """Return the value of a maximum flow, and the capacity that it leaves on each link.

        scipy's flows have 32 bits. So each phase gives it the leading bits of the capacities that are left.
        It saturates a cut up to the bits that it was not given, which bounds the flow of the next phase.
        """
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import maximum_flow

        size, value, left, most = len(self.nodes), 0, self.capacity, self.most
        layout = self.head.astype(np.int32), self.tail.searchsorted(np.arange(size + 1)).astype(np.int32)
        while most:
            shift = max(most.bit_length() - FLOW_BITS, 0)
            leading = np.minimum(left >> shift, 2**FLOW_BITS).astype(np.int32)
            with waiting("finding a maximum flow"):
                found = maximum_flow(csr_array((leading, *layout), (size, size)), self.s, self.t)
            flow = np.asarray(found.flow[self.tail, self.head]).ravel().astype(object)
            value, left = value + (int(found.flow_value) << shift), left - (flow << shift)
            most = len(left) * (2**shift - 1)
        return value, left


def _check_ends(graph: Any, s: Any, t: Any) -> None:
    if not isinstance(graph, nx.Graph):
        raise DistLatticeError(f"expected a networkx graph, not {brief(graph)}")
    for role, node in ("source", s), ("sink", t):
        if node not in graph:
            raise witnessed(DistLatticeError(f"the {role} {brief(node)} is not a node of the graph"), [node])
    if s == t:
        raise witnessed(DistLatticeError(f"{brief(s)} is the source and the sink, so no cut parts them"), [s])


def _capacity(edge: tuple[Any, ...], value: Any) -> Number:
    try:
        if (number := value if type(value) is int else real(value)) >= 0:
            return number
        wanted = "0 or more"
    except NotReal as error:
        wanted = str(error)
    raise witnessed(
        DistLatticeError(f"the capacity of the edge {brief(edge)} must be {wanted}, not {brief(value)}"), edge
    )


def _check_finite(endless: list[tuple[Any, ...]], whole: Any, s: Any, t: Any, attribute: Any) -> None:
    """Raise an error if these arcs of infinite capacity lead from s to t."""
    graph = nx.DiGraph()
    graph.add_edges_from(endless)
    if s in graph and t in graph and nx.has_path(graph, s, t):
        path = nx.shortest_path(graph, s, t)
        problem = f"the path through {some(path, 12)} has infinite capacity, so no cut is finite"
        hint = f"An edge without the attribute {brief(attribute)} is infinite{_remedy(whole, attribute)}"
        raise witnessed(DistLatticeError(f"{problem}. {hint}"), path)


def _remedy(graph: Any, attribute: Any) -> str:
    """Name the attributes that may be meant. Suggest capacities of 1 only if the edges carry no number."""
    items = (item for *_, data in graph.edges(data=True) for item in data.items())
    held = dict.fromkeys(key for key, value in items if key != "id" and re.match("[0-9]", str(value)))
    if attribute in held:
        return ""
    return (
        f": capacity= can name another, and the edges have {some(held)}"
        if held
        else ": capacity=None gives each 1"
    )
