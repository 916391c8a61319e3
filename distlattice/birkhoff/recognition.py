"""The converse of Birkhoff's theorem: is this order the lattice of ideals of some order?

Go up through the elements and give each the set of irreducibles under it, as a code. The order is a
distributive lattice exactly when it has one top, the sets differ, and every element has as predecessors
all the sets that lack just one of its maximal irreducibles.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import networkx as nx

from ..support.errors import NotDistributiveError, brief
from ..support.limits import MAX_MEMORY, Size
from ..support.progress import track
from ..support.work import Budget, Cost
from .codes import Codes, bits
from .dags import as_graph, topological_order

Known = dict[Any, tuple[int, int, int]]  # each node's code, the code without its maximal members, its size


@dataclass(frozen=True, repr=False)
class Representation:
    """A distributive lattice as the ideals of an order, as ``represent`` gives it.

    Attributes
    ----------
    order : networkx.DiGraph
        The join-irreducible nodes, with their attributes, and the covers among them.
    ideal_of : Mapping
        For each node of the lattice, the frozenset of the irreducibles under it.
    """

    order: "nx.DiGraph"
    ideal_of: Mapping[Any, frozenset[Any]]

    def __repr__(self) -> str:
        return f"<Representation: {len(self.ideal_of):,} elements, {len(self.order):,} irreducibles>"


def is_distributive(dag: Any, *, max_memory: Size = MAX_MEMORY) -> bool:
    """Decide whether a finite order is a distributive lattice.

    Parameters
    ----------
    dag : networkx.DiGraph, mapping or iterable of pairs
        A directed acyclic graph whose edges point from lower to upper. Transitive edges do no harm.
    max_memory : int or str
        The most bytes that the sets of irreducibles may take.

    Returns
    -------
    bool
        If it is False, ``represent`` raises an error with a witness.

    Raises
    ------
    DistLatticeError
        If the graph is undirected or has a cycle.
    LimitError
        If the work needs more than ``max_memory``.
    """
    try:
        represent(dag, max_memory=max_memory)
    except NotDistributiveError:
        return False
    return True


def represent(dag: Any, *, max_memory: Size = MAX_MEMORY) -> Representation:
    """Represent a distributive lattice as the ideals of its join-irreducibles.

    Parameters
    ----------
    dag : networkx.DiGraph, mapping or iterable of pairs
        A directed acyclic graph whose edges point from lower to upper. Transitive edges do no harm.
    max_memory : int or str
        The most bytes that the sets of irreducibles may take.

    Returns
    -------
    Representation
        The order of the irreducibles, and the ideal of each node.

    Raises
    ------
    NotDistributiveError
        If the order is no distributive lattice. The error has a witness.
    LimitError
        If the work needs more than ``max_memory``.

    Examples
    --------
    >>> import networkx as nx
    >>> divisors = nx.DiGraph([(1, 2), (1, 3), (2, 4), (2, 6), (3, 6), (4, 12), (6, 12)])
    >>> found = represent(divisors)
    >>> list(found.order.edges), sorted(found.ideal_of[6])
    ([(2, 4)], [2, 3])
    """
    nodes, budget = topological_order(dag := as_graph(dag)), Budget.of(max_memory)
    if not nodes:
        raise NotDistributiveError("the graph is empty, and a lattice has at least one element")
    codes, irreducibles, covers, held = Codes(len(nodes)), list[Any](), list[tuple[Any, Any]](), 0
    known: Known = {}
    seen: set[tuple[int, int]] = set()  # with the size, since the codes of a chain have few distinct hashes
    for node in track(nodes, "checking", len(nodes)):
        lower = [known[below] for below in dag.pred[node]]
        parts, hidden, sizes = zip(*lower) if lower else [(0,), (0,), ()]
        code, buried = reduce(codes.union, parts), reduce(codes.union, hidden)
        if (size := codes.size(code)) in sizes:  # one lower cover
            covers += [(irreducibles[i], node) for i in codes.members(code, buried)]
            code, buried, size = codes.added(code), code, size + 1
            irreducibles.append(node)
        elif (size, code) in seen or sizes.count(size - 1) != size - codes.size(buried):
            raise _Doubt(dag, nodes, codes, irreducibles).at(node, code, buried, known)
        known[node] = code, buried, size
        seen.add((size, code))
        if (held := held + (code.bit_length() + buried.bit_length()) // 7) > budget.memory:
            _check_top(dag)
            budget.check(Cost(f"checking an order of {len(nodes):,} elements", held, least=True))
    _check_top(dag)
    order = nx.DiGraph()
    order.add_nodes_from((node, dag.nodes[node]) for node in irreducibles)
    order.add_edges_from(covers)
    return Representation(order, _Ideals({node: known[node][0] for node in dag}, irreducibles, codes))


def _check_top(dag: "nx.DiGraph") -> None:
    if len(tops := [node for node, above in dag.adjacency() if not above]) > 1:
        raise _missing("join", tops[0], tops[1])


class _Ideals(Mapping[Any, frozenset[Any]]):
    """The mapping from each node to its ideal. It holds codes, and makes a set when it is asked for one."""

    _codes: Codes | None = None  # a pickle of version 1 has none, and a bit for each irreducible

    def __init__(self, masks: dict[Any, int], irreducibles: list[Any], codes: Codes) -> None:
        self._masks, self._irreducibles, self._codes = masks, irreducibles, codes

    def __getitem__(self, node: Any) -> frozenset[Any]:
        code = self._masks[node]
        numbers = self._codes.members(code) if self._codes else bits(code)
        return frozenset(map(self._irreducibles.__getitem__, numbers))

    def __iter__(self) -> Iterator[Any]:
        return iter(self._masks)

    def __len__(self) -> int:
        return len(self._masks)

    def __repr__(self) -> str:
        return f"<the ideals of {len(self):,} elements>"


def _missing(operation: str, x: Any, y: Any) -> NotDistributiveError:
    bound = "least upper" if operation == "join" else "greatest lower"
    return NotDistributiveError(
        f"not a lattice: {brief(x)} and {brief(y)} have no {operation} ({bound} bound)", (x, y)
    )


class _Doubt:
    """Finds a witness at the first node that fails the test. The nodes before it are a family of ideals."""

    def __init__(self, dag: "nx.DiGraph", nodes: list[Any], codes: Codes, irreducibles: list[Any]) -> None:
        self.dag, self.nodes, self.codes, self.irreducibles = dag, nodes, codes, irreducibles

    def at(self, node: Any, code: int, buried: int, known: Known) -> NotDistributiveError:
        codes, irreducibles = self.codes, self.irreducibles
        node_of = {entry[0]: other for other, entry in known.items()}
        covers: list[int] = []
        for part in sorted((known[below][0] for below in self.dag.pred[node]), key=codes.size, reverse=True):
            if all(codes.union(part, cover) != cover for cover in covers):
                covers.append(part)
                if len(covers) > codes.size(code) + 1:  # more than any ideal has: enough to go on
                    break
        if not covers:
            return _missing("meet", self.nodes[0], node)
        if code in node_of:  # this node and that one both lie over the covers
            return _missing("join", node_of[covers[0]], node_of[covers[1]])
        for cover in covers:
            if len(lacking := codes.members(code, cover)) > 1:
                return self.breach(irreducibles[lacking[0]], node_of[cover], irreducibles[lacking[-1]])
        i = next(i for i in codes.members(code, buried) if codes.without(code, i) not in covers)
        return self.breach(irreducibles[i], *(node_of[codes.without(cover, i)] for cover in covers[:2]))

    def breach(self, x: Any, y: Any, z: Any) -> NotDistributiveError:
        """Make the error that shows x, y and z to break the distributive law.

        x must be irreducible, and lie under the join of y and z but under neither of the two.
        """
        left = self.bound("meet", x, self.bound("join", y, z))
        right = self.bound("join", self.bound("meet", x, y), self.bound("meet", x, z))
        return NotDistributiveError(
            f"not distributive: for x = {brief(x)}, y = {brief(y)} and z = {brief(z)}, "
            f"x & (y | z) is {brief(left)}, but (x & y) | (x & z) is {brief(right)}",
            (x, y, z),
        )

    def bound(self, operation: str, x: Any, y: Any) -> Any:
        """Return the join or the meet of two nodes, or raise the error that they have none."""
        beyond = nx.descendants if operation == "join" else nx.ancestors
        nodes = self.nodes if operation == "join" else self.nodes[::-1]
        common = (beyond(self.dag, x) | {x}) & (beyond(self.dag, y) | {y})
        nearest = next((node for node in nodes if node in common), None)
        if nearest is None or len(beyond(self.dag, nearest)) + 1 != len(common):
            raise _missing(operation, x, y)
        return nearest
