"""A lattice or a DAG as numbered nodes in ranks: what DOT and the pictures both start from."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import cycle, pairwise
from typing import Any

import networkx as nx

from ..birkhoff.dags import simple, topological_order
from ..core import hasse
from ..core.elements import engine_of
from ..core.lattice import DistributiveLattice
from ..support.errors import DistLatticeError, InfeasibleError, brief
from ..support.limits import MAX_EXPORTED, MAX_NODES, Size, check_count
from ..support.spelling import spell
from ..support.work import Budget, Cost
from .names import name, names

NODE_BYTES, EDGE_BYTES = 1800, 1600  # on the way through pydot or GraphML, which take the most


@dataclass
class Poset:
    nodes: list[Any]  # a lattice's elements, or a DAG's nodes
    labels: list[str]
    ranks: list[int]
    edges: list[tuple[int, int]]
    sites: list[Any]  # of each edge, or None
    marked: dict[str, set[int]] = field(default_factory=dict)
    steps: set[tuple[int, int]] = field(default_factory=set)  # the edges of the marked path

    def rows(self) -> list[list[int]]:
        rows: list[list[int]] = [[] for _ in range(max(self.ranks, default=-1) + 1)]
        for i, rank in enumerate(self.ranks):
            rows[rank].append(i)
        return rows

    def site_colours(self, obj: Any, colours: Iterable[str]) -> dict[Any, str]:
        used = dict.fromkeys(site for site in self.sites if site is not None)
        sites = [site for site in obj.sites if site in used] if isinstance(obj, DistributiveLattice) else used
        return dict(zip(sites, cycle(colours)))


def build(
    obj: Any,
    max_nodes: int,
    irreducibles: str | bool | None = None,
    interval: tuple[Any, Any] | None = None,
    path: Iterable[Any] | None = None,
    max_memory: Size | None = None,
) -> Poset:
    lattice = isinstance(obj, DistributiveLattice)
    budget = Budget.of(
        max(MAX_EXPORTED, max_nodes * MAX_EXPORTED // MAX_NODES) if max_memory is None else max_memory
    )
    poset = _of_lattice(obj, max_nodes, budget) if lattice else _of_dag(obj, max_nodes, budget)
    number = {node: i for i, node in enumerate(poset.nodes)}

    def find(x: Any) -> int:
        x = obj.join(x) if lattice else x  # a lattice says best why something is no element
        if not lattice and x not in obj:
            raise InfeasibleError(f"{brief(x)} is not a node of the graph")
        return number[x]

    if irreducibles:
        if irreducibles not in (True, "join", "meet"):
            raise DistLatticeError(f"irreducibles is 'join' or 'meet', not {brief(irreducibles)}")
        ends = nx.DiGraph(poset.edges)
        degrees = ends.out_degree if irreducibles == "meet" else ends.in_degree
        poset.marked["irreducible"] = {i for i, degree in degrees if degree == 1}
    if interval is not None:
        poset.marked["interval"] = _between(poset, *map(find, _two(interval)))
    if path is not None:
        stops = list(map(find, path))
        poset.marked["path"] = set(stops)
        poset.steps = {*pairwise(stops), *pairwise(stops[::-1])} & set(poset.edges)
    return poset


def _of_lattice(lattice: DistributiveLattice[Any], max_nodes: int, budget: Budget) -> Poset:
    engine = engine_of(lattice)
    system, largest = engine.system, engine.system.largest
    each = NODE_BYTES + engine.element_bytes(int((system.low + system.high).sum()) // 2)
    each += 2 * len(str(largest)) * system.size
    hasse.count_nodes(engine, max_nodes, "the Hasse diagram", budget, each)
    graph = hasse.hasse_diagram(engine, budget, each, EDGE_BYTES)
    labels = [name(spell(word, largest)) for _, word in graph.nodes(data="word")]
    sites = [site for *_, site in graph.edges(data="site")]
    ranks = [rank for _, rank in graph.nodes(data="rank")]
    return Poset(list(lattice), labels, ranks, list(graph.edges), sites)


def _of_dag(dag: Any, max_nodes: int, budget: Budget) -> Poset:
    if not isinstance(dag, nx.Graph):
        raise DistLatticeError(
            f"expected a region, a tiling, a matching, a lattice or a networkx graph, not {brief(dag)}. "
            "An ideal or a cut is a plain set, and is drawn only in the Hasse diagram of its lattice"
        )
    dag = simple(dag)
    check_count(len(dag), max_nodes, "max_nodes", f"the graph has {len(dag):,} nodes")
    links = dag.number_of_edges()
    budget.check(Cost(f"writing a graph of {links:,} edges", NODE_BYTES * len(dag) + EDGE_BYTES * links))
    rank: dict[Any, int] = {}
    for node in topological_order(dag):
        rank[node] = max((rank[lower] + 1 for lower in dag.pred[node]), default=0)
    number = {node: i for i, node in enumerate(dag)}
    edges = {(number[lower], number[upper]): site for lower, upper, site in dag.edges(data="site")}
    ranks = [rank[node] for node in dag]
    return Poset(list(dag), _words(dag) or names(dag), ranks, list(edges), list(edges.values()))


def _words(dag: Any) -> list[str] | None:
    """Give the words of a graph from ``hasse_diagram``, to show in place of its numbers, or else None."""
    words = [word for _, word in dag.nodes(data="word")]
    if not all(
        type(word) is tuple and word and all(type(letter) is int for letter in word) for word in words
    ):
        return None
    largest = max(map(max, words), default=0)
    labels = [spell(word, largest) for word in words]
    return labels if len(set(labels)) == len(labels) else None


def _two(interval: Any) -> tuple[Any, Any]:
    if isinstance(interval, DistributiveLattice):
        return interval.bottom, interval.top
    if not isinstance(interval, tuple | list) or len(interval) != 2:
        raise DistLatticeError(f"interval is a lattice or a pair (lower, upper), not {brief(interval)}")
    return interval[0], interval[1]


def _between(poset: Poset, lower: int, upper: int) -> set[int]:
    graph = nx.DiGraph(poset.edges)
    graph.add_nodes_from([lower, upper])
    if not (inside := (nx.descendants(graph, lower) | {lower}) & (nx.ancestors(graph, upper) | {upper})):
        raise InfeasibleError(
            f"there is no interval: {poset.labels[lower]} is not under {poset.labels[upper]}"
        )
    return set(inside)
