"""The irregular inputs. Each family makes one with about a given number of sites, from a random generator."""

import math
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from random import Random
from typing import Any, NamedTuple

import networkx as nx

import distlattice as dl

Lattice = dl.DistributiveLattice[Any]
Constraints = tuple[list[tuple[int, int, int]], dict[int, tuple[int, int]]]
Market = tuple[dict[str, list[str]], dict[str, list[str]], dict[str, int]]
SOURCE, SINK = -1, -2


def cheapest(lattice: Lattice, rng: Random) -> Any:
    """Return the cheapest element under random costs. Unlike a sample, it is the same in every version."""
    return lattice.minimize([rng.randint(-1000, 1000) for _ in lattice.parts])


def punctured(region: dl.Region, rng: Random) -> dl.Region:
    """Remove some tiles of one tiling: many at the border, and a few inside. The rest stays tileable."""
    degree = Counter(cell for pair in region.pairs for cell in pair)
    full = max(degree.values())
    removed = []
    for tile in sorted(cheapest(dl.TilingLattice(region), rng).tiles):
        is_inside = all(degree[cell] == full for cell in tile)
        if rng.random() < (0.02 if is_inside else 0.12):
            removed.extend(tile)
    return region - removed


def dominoes(sites: int, rng: Random) -> dl.Region:
    side = math.isqrt(sites) + 2
    return punctured(dl.rectangle(side, side + side % 2), rng)


def strip(sites: int, rng: Random) -> dl.Region:
    return punctured(dl.rectangle(sites // 4 + 2, 6), rng)


def box(sites: int, rng: Random) -> dl.Region:
    side = math.sqrt(sites / 3) + 0.5
    return dl.hexagon(*(round(side * rng.uniform(0.75, 1.3)) for _ in range(3)))


def lozenges(sites: int, rng: Random) -> dl.Region:
    return punctured(box(sites * 4 // 3, rng), rng)


def diluted_grid(sites: int, rng: Random) -> nx.Graph:
    """Make a grid that has lost a tenth of its edges, but none of one perfect matching."""
    side = math.isqrt(sites * 5 // 4) + 2
    region = dl.rectangle(side, side + side % 2)
    kept = cheapest(dl.TilingLattice(region), rng).tiles
    graph = region.to_networkx()
    graph.remove_edges_from([pair for pair in region.pairs if pair not in kept and rng.random() < 0.13])
    return nx.convert_node_labels_to_integers(graph)


def benzenoid_code(sites: int, rng: Random) -> str:
    """Spell a chain of hexagons with random kinks. It keeps its heading, and so never meets itself."""
    headings = [0] + [rng.randrange(2) for _ in range(sites - 2)]
    turns = [after - before for before, after in pairwise(headings)]
    one_side = "".join(str(2 + turn) for turn in turns)
    other_side = "".join(str(2 - turn) for turn in reversed(turns))
    return f"5{one_side}5{other_side}"


def narrow_order(sites: int, rng: Random) -> nx.DiGraph:
    dag = nx.empty_graph(sites, nx.DiGraph)
    for node in range(sites):
        uppers = rng.sample(range(node + 1, node + 8), 2)
        dag.add_edges_from((node, upper) for upper in uppers if upper < sites)
    return dag


def wide_order(sites: int, rng: Random) -> nx.DiGraph:
    dag = nx.empty_graph(sites, nx.DiGraph)
    dag.add_edges_from(sorted(rng.sample(range(sites), 2)) for _ in range(sites * 3 // 2))
    return dag


def near_chain(sites: int, rng: Random) -> nx.DiGraph:
    """Make a chain with a few short bypasses, which has hardly more ideals than nodes."""
    length = sites - sites // 20
    dag = nx.path_graph(length, nx.DiGraph)
    for node in range(length, sites):
        start = rng.randrange(length - 3)
        nx.add_path(dag, [start, node, start + rng.randint(2, 3)])
    return dag


def tree_constraints(sites: int, rng: Random) -> Constraints:
    """Link each variable to a random earlier one. The ranges have up to 100 values."""
    span = min(sites, 100)
    triples = []
    for child in range(1, sites):
        parent = rng.randrange(child)
        triples.append((parent, child, rng.randint(0, span // 2)))
        triples.append((child, parent, rng.randint(1, span)))
    return triples, {variable: (0, rng.randint(span // 2, span)) for variable in range(sites)}


def banded_constraints(sites: int, rng: Random) -> Constraints:
    triples = []
    for variable in range(sites):
        for other in range(max(variable - 3, 0), variable):
            triples.append((variable, other, rng.randint(0, 2)))
            triples.append((other, variable, rng.randint(1, 3)))
    return triples, {variable: (0, rng.randint(3, 6)) for variable in range(sites)}


def top_row(sites: int, rng: Random) -> list[int]:
    length = math.isqrt(2 * sites) + 1
    return sorted((rng.randint(0, length) for _ in range(length)), reverse=True)


def market(sites: int, rng: Random, places: int = 1) -> Market:
    """Make a market whose two sides want nearly opposite things, so that it has many rotations."""
    size = round(1.3 * sites**0.76 / places**0.9) + 1
    proposers = [f"p{i}" for i in range(size * places)]
    receivers = [f"r{i}" for i in range(size)]
    liking = {p: {r: rng.random() for r in receivers} for p in proposers}
    dislike = {r: {p: rng.gauss(0, 0.05) - liking[p][r] for p in proposers} for r in receivers}
    return (
        {p: sorted(receivers, key=liking[p].get) for p in proposers},
        {r: sorted(proposers, key=dislike[r].get) for r in receivers},
        dict.fromkeys(receivers, places),
    )


def long_network(sites: int, rng: Random) -> nx.DiGraph:
    """Make four full paths from the source to the sink, with idle edges that lead back between them."""
    network = nx.DiGraph()
    for path in range(4):
        nx.add_path(network, [SOURCE, *range(path, max(sites, 4), 4), SINK], capacity=rng.randint(1, 9))
    for node in range(8, sites):
        if rng.random() < 0.6:
            network.add_edge(node, node - rng.choice([1, 2, 3, 5, 6, 7]), capacity=rng.randint(1, 9))
    return network


def as_graph(region: dl.Region) -> nx.Graph:
    return nx.convert_node_labels_to_integers(region.to_networkx())


def as_order(region: dl.Region) -> nx.DiGraph:
    return nx.convert_node_labels_to_integers(dl.birkhoff.irreducible_order(dl.TilingLattice(region)))


def as_constraints(dag: nx.DiGraph) -> Constraints:
    return [(lower, upper, 0) for lower, upper in dag.edges], dict.fromkeys(dag, (0, 1))


def as_network(dag: nx.DiGraph) -> nx.DiGraph:
    """Make a network whose minimum cuts are the ideals."""
    network = nx.DiGraph()
    for node in dag:
        nx.add_path(network, [SOURCE, node, SINK], capacity=1)
    network.add_edges_from(((upper, lower) for lower, upper in dag.edges), capacity=1)
    return network


# How each kind makes its lattice from an input. A region is copied, since it remembers what it has computed.
KINDS: dict[str, Callable[[Any], Lattice]] = {
    "tiling": lambda region: dl.TilingLattice(region - []),
    "matching": lambda graph: dl.MatchingLattice(graph),
    "benzenoid": lambda code: dl.MatchingLattice(dl.benzenoid(code)),
    "order": lambda dag: dl.IdealLattice(dag),
    "constraints": lambda problem: dl.ConstraintLattice(*problem),
    "matrices": lambda n: dl.alternating_sign_matrices(n),
    "patterns": lambda row: dl.gelfand_tsetlin_patterns(row),
    "market": lambda lists: dl.StableMatchingLattice(*lists),
    "network": lambda network: dl.MinCutLattice(network, SOURCE, SINK),
}


class Family(NamedTuple):
    name: str
    kind: str
    make: Callable[[int, Random], Any]
    original: str = ""  # for a twin, the family that has the same lattices

    @property
    def group(self) -> str:
        return self.original or self.name

    def twin(self, name: str, kind: str, convert: Callable[[Any], Any]) -> "Family":
        """Make the family of the same lattices as another kind."""
        return Family(f"{self.name} as {name}", kind, lambda *args: convert(self.make(*args)), self.name)

    def input(self, sites: int, seed: int) -> Any:
        return self.make(sites, Random(f"{seed} {self.group} {sites}"))


DOMINOES = Family("dominoes", "tiling", dominoes)
STRIP = Family("strip", "tiling", strip)
LOZENGES = Family("lozenges", "tiling", lozenges)
NARROW = Family("narrow order", "order", narrow_order)
PATTERNS = Family("patterns", "patterns", top_row)
CHAIN = Family("near chain", "order", near_chain)
TOWER = Family("tower", "tiling", lambda sites, _: dl.hexagon(1, 1, sites))
BOX = Family("box", "tiling", box)

MAIN = [
    DOMINOES,
    STRIP,
    LOZENGES,
    Family("diluted grid", "matching", diluted_grid),
    Family("benzenoid", "benzenoid", benzenoid_code),
    NARROW,
    Family("wide order", "order", wide_order),
    Family("tree constraints", "constraints", tree_constraints),
    Family("banded constraints", "constraints", banded_constraints),
    Family("matrices", "matrices", lambda sites, _: math.isqrt(sites) + 1),
    PATTERNS,
    Family("market", "market", market),
    Family("hospitals", "market", lambda sites, rng: market(sites, rng, places=3)),
    Family("long network", "network", long_network),
]
TWINS = [
    DOMINOES.twin("a graph", "matching", as_graph),
    STRIP.twin("a graph", "matching", as_graph),
    STRIP.twin("ideals", "order", as_order),
    NARROW.twin("constraints", "constraints", as_constraints),
    NARROW.twin("cuts", "network", as_network),
    PATTERNS.twin("a trapezoid", "tiling", dl.trapezoid),
]
# These have about as many elements as sites.
LONG = [
    CHAIN,
    CHAIN.twin("constraints", "constraints", as_constraints),
    CHAIN.twin("cuts", "network", as_network),
    TOWER,
    TOWER.twin("a graph", "matching", as_graph),
]
