"""The converse of Birkhoff's theorem: is this order the lattice of ideals of some order?

Go up through the elements and give each the set of irreducibles under it, as a bit mask. The order is a
distributive lattice exactly when it has one top, the masks differ, and every element has as predecessors
all the masks that lack just one of its maximal irreducibles.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import networkx as nx

from ..support.errors import NotDistributiveError, brief
from .dags import topological_order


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


def is_distributive(dag: "nx.DiGraph") -> bool:
    """Decide whether a finite order is a distributive lattice.

    Parameters
    ----------
    dag : networkx.DiGraph
        A directed acyclic graph whose edges point from lower to upper. Transitive edges do no harm.

    Returns
    -------
    bool
        If it is False, ``represent`` raises an error with a witness.

    Raises
    ------
    DistLatticeError
        If the graph is undirected or has a cycle.
    """
    try:
        represent(dag)
    except NotDistributiveError:
        return False
    return True


def represent(dag: "nx.DiGraph") -> Representation:
    """Represent a distributive lattice as the ideals of its join-irreducibles.

    Parameters
    ----------
    dag : networkx.DiGraph
        A directed acyclic graph whose edges point from lower to upper. Transitive edges do no harm.

    Returns
    -------
    Representation
        The order of the irreducibles, and the ideal of each node.

    Raises
    ------
    NotDistributiveError
        If the order is no distributive lattice. The error has a witness.

    Examples
    --------
    >>> import networkx as nx
    >>> divisors = nx.DiGraph([(1, 2), (1, 3), (2, 4), (2, 6), (3, 6), (4, 12), (6, 12)])
    >>> found = represent(divisors)
    >>> list(found.order.edges), sorted(found.ideal_of[6])
    ([(2, 4)], [2, 3])
    """
    nodes = topological_order(dag)
    if not nodes:
        raise NotDistributiveError("the graph is empty, and a lattice has at least one element")
    irreducibles: list[Any] = []
    covers: list[tuple[Any, Any]] = []
    known: dict[Any, tuple[int, int, int]] = {}  # a node's mask, the part that is not maximal, and its size
    node_of: dict[tuple[int, int], Any] = {}  # by size too: alone, the masks of a chain have few hashes
    for node in nodes:
        lower = [known[below] for below in dag.pred[node]]
        mask = buried = 0
        for part, hidden, _ in lower:
            mask |= part
            buried |= hidden
        size, sizes = mask.bit_count(), [entry[2] for entry in lower]
        if size in sizes:  # one lower cover
            covers += [(irreducibles[bit], node) for bit in _bits(mask ^ buried)]
            mask, buried, size = mask | 1 << len(irreducibles), mask, size + 1
            irreducibles.append(node)
        elif (size, mask) in node_of or sizes.count(size - 1) != size - buried.bit_count():
            raise _Doubt(dag, nodes).at(node, mask, buried, known, irreducibles)
        known[node], node_of[size, mask] = (mask, buried, size), node
    if len(tops := [node for node, above in dag.adjacency() if not above]) > 1:
        raise _missing("join", tops[0], tops[1])
    order = nx.DiGraph()
    order.add_nodes_from((node, dag.nodes[node]) for node in irreducibles)
    order.add_edges_from(covers)
    return Representation(order, _Ideals({node: known[node][0] for node in dag}, irreducibles))


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (bit := mask.bit_length() - 1)
        mask ^= 1 << bit


class _Ideals(Mapping[Any, frozenset[Any]]):
    """Each set is made when it is asked for."""

    def __init__(self, masks: dict[Any, int], irreducibles: list[Any]) -> None:
        self._masks, self._irreducibles = masks, irreducibles

    def __getitem__(self, node: Any) -> frozenset[Any]:
        digits = reversed(f"{self._masks[node]:b}")
        return frozenset(member for member, digit in zip(self._irreducibles, digits) if digit == "1")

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
    """Finds a witness at the first node that fails. Everything before that node is a family of ideals."""

    def __init__(self, dag: "nx.DiGraph", nodes: list[Any]) -> None:
        self.dag, self.nodes = dag, nodes

    def at(
        self,
        node: Any,
        mask: int,
        buried: int,
        known: dict[Any, tuple[int, int, int]],
        irreducibles: list[Any],
    ) -> NotDistributiveError:
        node_of = {entry[0]: other for other, entry in known.items()}
        covers: list[int] = []
        for part in sorted(
            (known[below][0] for below in self.dag.pred[node]), key=int.bit_count, reverse=True
        ):
            if all(part & ~cover for cover in covers):
                covers.append(part)
                if len(covers) > mask.bit_count() + 1:  # more than any ideal has: enough to go on
                    break
        if not covers:
            return _missing("meet", self.nodes[0], node)
        if mask in node_of:  # this node and that one both lie over the covers
            return _missing("join", node_of[covers[0]], node_of[covers[1]])
        for cover in covers:
            if len(lacking := list(_bits(mask ^ cover))) > 1:
                return self.breach(irreducibles[lacking[0]], node_of[cover], irreducibles[lacking[-1]])
        bit = next(bit for bit in _bits(mask ^ buried) if mask ^ 1 << bit not in covers)
        return self.breach(irreducibles[bit], node_of[covers[0] ^ 1 << bit], node_of[covers[1] ^ 1 << bit])

    def breach(self, x: Any, y: Any, z: Any) -> NotDistributiveError:
        """x is irreducible, and lies under the join of y and z but under neither."""
        left = self.bound("meet", x, self.bound("join", y, z))
        right = self.bound("join", self.bound("meet", x, y), self.bound("meet", x, z))
        return NotDistributiveError(
            f"not distributive: for x = {brief(x)}, y = {brief(y)} and z = {brief(z)}, "
            f"x & (y | z) is {brief(left)}, but (x & y) | (x & z) is {brief(right)}",
            (x, y, z),
        )

    def bound(self, operation: str, x: Any, y: Any) -> Any:
        beyond, nodes = (
            (nx.descendants, self.nodes) if operation == "join" else (nx.ancestors, self.nodes[::-1])
        )
        common = (beyond(self.dag, x) | {x}) & (beyond(self.dag, y) | {y})
        nearest = next((node for node in nodes if node in common), None)
        if nearest is None or len(beyond(self.dag, nearest)) + 1 != len(common):
            raise _missing(operation, x, y)
        return nearest
