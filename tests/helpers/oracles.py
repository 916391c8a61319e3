"""Expected values from definitions, formulas and networkx, and a few objects that many tests use."""

import random
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import prod

import networkx as nx
from flint import fmpz_poly

import distlattice as dl
from distlattice.matching import direct
from distlattice.tiling import direct_tilings
from distlattice.tiling.direct_flips import geometry_of

RING = dl.rectangle(3, 3) - [(1, 1)]
HOLED = dl.rectangle(5, 5) - [(2, 2)]
# Names that DOT, XML or TeX would misread, and a chain of them.
NAMES = [
    "a:b",
    "node",
    'a"b',
    "<0, 1>",
    "end\\",
    r"\N",
    "two\nlines",
    "é",
    (-1, 2),
    1,
    "1",
    "&amp;",
    "$x_1$ 5% {#~^",
]
AWKWARD = nx.path_graph(NAMES, nx.DiGraph)


def drawn(*rows, grid="square"):
    return dl.Region(
        [(r, c) for r, row in enumerate(rows) for c, mark in enumerate(row) if mark == "#"], grid
    )


def macmahon(a, b, c):
    return prod(Fraction(i + j + c - 1, i + j - 1) for i, j in product(range(1, a + 1), range(1, b + 1)))


def box(*sides):
    """The product of chains."""
    return nx.DiGraph(map(sorted, nx.grid_graph(sides).edges))


def ideals(dag):
    return [frozenset(top).union(*(nx.ancestors(dag, node) for node in top)) for top in nx.antichains(dag)]


def inclusion_covers(sets):
    graph = nx.DiGraph()
    graph.add_nodes_from(sets)
    graph.add_edges_from((x, y) for x in sets for y in sets if x < y and len(y) == len(x) + 1)
    return graph


def cross(one, other):
    """Whether two segments between integer points meet, other than at a shared end. One may be a point."""

    def side(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    (a, b), (c, d) = one, other
    for k in 0, 1:
        if max(a[k], b[k]) < min(c[k], d[k]) or max(c[k], d[k]) < min(a[k], b[k]):
            return False  # their boxes are apart
    ways = (one, other), (other, one)
    inside = any(side(*ends, p) == 0 and min(ends) < p < max(ends) for ends, points in ways for p in points)
    return inside or all(side(*ends, p) * side(*ends, q) < 0 for ends, (p, q) in ways)


def matchings(graph):
    """By brute force. Each is a frozenset of edges as ``graph.edges`` gives them."""
    name = {frozenset(edge): edge for edge in graph.edges}
    near = {node: set(graph[node]) for node in graph}

    def of(nodes):
        if not nodes:
            yield frozenset()
            return
        u = min(nodes, key=lambda node: len(nodes.keys() & near[node]))
        for v in nodes.keys() & graph[u]:
            rest = {node: None for node in nodes if node not in (u, v)}
            yield from (matching | {name[frozenset((u, v))]} for matching in of(rest))

    return of(dict.fromkeys(graph))


def flips_of(geometry, found):
    graph = nx.empty_graph(found, nx.DiGraph)
    for old, new in geometry.flips(set().union(*(x ^ found[0] for x in found))):
        graph.add_edges_from((x, x - old | new) for x in found if old <= x)
    return graph


def flip_graph(L):
    """The Hasse diagram on the elements of L, from direct search and geometry, or from sets."""
    if isinstance(L, dl.IdealLattice):
        graph = inclusion_covers(ideals(L._dag()))
    elif isinstance(L, dl.MatchingLattice):
        geometry, whole = direct.geometry_of(L._origin.plane), dl.MatchingLattice(L._origin.plane)
        number, name = dict(zip(L.edges, geometry.edge)), dict(zip(geometry.edge, L.edges))
        found = [{number.get(e) or number[e[::-1]] for e in x} for x in matchings(nx.Graph(L.edges))]
        graph = flips_of(geometry, list(map(frozenset, found)))
        graph = nx.relabel_nodes(graph, lambda edges: whole.from_edges(map(name.get, edges)))
    else:
        graph = flips_of(geometry_of(L.region), list(direct_tilings(L.region)))
        graph = nx.relabel_nodes(graph, lambda tiles: dl.Tiling(L.region, tiles))
    return graph.subgraph(up(graph, L.bottom) & down(graph, L.top)).copy()


def up(graph, x):
    return nx.descendants(graph, x) | {x}


def down(graph, x):
    return nx.ancestors(graph, x) | {x}


def bound(graph, side, x, y):
    """The join (side=up) or the meet (side=down) by its definition, or None."""
    common = side(graph, x) & side(graph, y)
    return next((z for z in common if side(graph, z) == common), None)


def parts_of(L):
    """What can have a weight: the places for a tile, the edges, or the nodes."""
    return L.region.pairs if isinstance(L, dl.TilingLattice) else getattr(L, "edges", L.sites)


def members(x):
    return x.tiles if isinstance(x, dl.Tiling) else getattr(x, "edges", x)


@lru_cache(1)
def ranks_of(L):
    """The rank of each element, from the flip graph. A test often asks several times for one lattice."""
    return nx.single_source_shortest_path_length(flip_graph(L), L.bottom)


def weighed(L, weights, q):
    """The exact weight of each element, from the flip graph. ``weights`` is a dict."""
    return {
        x: Fraction(q) ** rank * prod(Fraction(weights[part]) for part in members(x) if part in weights)
        for x, rank in ranks_of(L).items()
    }


def plane_partition_polynomial(a, b, c):
    """MacMahon's product, as a polynomial of FLINT's."""
    q, box = fmpz_poly([0, 1]), list(product(range(1, a + 1), range(1, b + 1)))
    return prod(1 - q ** (i + j + c - 1) for i, j in box) // prod(1 - q ** (i + j - 1) for i, j in box)


def pedigree(founders, children, seed):
    """Each child has two parents among the 150 people before it."""
    rng, dag = random.Random(seed), nx.empty_graph(founders, nx.DiGraph)
    for child in range(founders, founders + children):
        dag.add_edges_from((parent, child) for parent in rng.sample(range(max(child - 150, 0), child), 2))
    return dag


def hexagon(*sides):
    return dl.TilingLattice(dl.hexagon(*sides))


def join_irreducibles(graph):
    """Their order, from the Hasse diagram alone."""
    return nx.transitive_closure_dag(graph).subgraph(x for x in graph if graph.in_degree(x) == 1)


def irving_leather(n):
    """Irving and Leather's lists with many stable matchings, for a power of two."""
    return [{i: [i ^ j for j in order] for i in range(n)} for order in (range(n), range(n)[::-1])]


# The example of size 8 in Gusfield and Irving's book, with a digit for each name.
GUSFIELD_IRVING = [
    {i: list(map(int, own)) for i, own in enumerate(side.split(), 1)}
    for side in (
        "57126843 23754186 85146237 32741685 72513684 16758423 25763481 38457261",
        "53761284 86357214 15624873 87324156 64738125 28534671 75218643 74152368",
    )
]


def clockwise(cell, grid):
    r, c = cell
    if grid == "square":
        return [(r, c), (r, c + 1), (r + 1, c + 1), (r + 1, c)]
    return [(r, c), (r, c + 2), (r + 1, c + 1)] if (r + c) % 2 else [(r, c + 1), (r + 1, c + 2), (r + 1, c)]


def heights_of(tiles, grid):
    """Thurston's heights, by a walk along the sides of the cells. None if they are many-valued."""
    rises = nx.DiGraph()
    for tile in tiles:
        covered = set(clockwise(tile[0], grid)) & set(clockwise(tile[1], grid))
        for cell in tile:
            ring = clockwise(cell, grid)
            for a, b in zip(ring, ring[1:] + ring[:1]):
                rise = (1 - len(ring) if {a, b} == covered else 1) * (1 if sum(cell) % 2 else -1)
                rises.add_weighted_edges_from([(a, b, rise), (b, a, -rise)])
    heights = {}
    for piece in nx.weakly_connected_components(rises):
        heights[min(piece)] = 0
        for a, b in nx.bfs_edges(rises, min(piece)):
            heights[b] = heights[a] + rises[a][b]["weight"]
    fits = all(heights[b] - heights[a] == rise for a, b, rise in rises.edges(data="weight"))
    return heights if fits else None
