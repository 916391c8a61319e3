"""Random regions, graphs, orders and lattices. Each comes from one seed, which hypothesis draws."""

import math
import random
from fractions import Fraction
from itertools import combinations, islice, product

import networkx as nx
from hypothesis import strategies as st

import distlattice as dl
from distlattice.tiling import direct_tilings
from tests.helpers.oracles import cross, matchings

MOST = 250  # elements


def seeded(make):
    return st.integers(0, 2**32).map(lambda seed: make(random.Random(seed)))


def any_region(rng):
    """A box with missing cells and walls. It is often untileable."""
    grid = rng.choice(["square", "triangular"])
    top, left = rng.randint(-3, 3), rng.randint(-3, 3)
    box = product(range(top, top + rng.randint(1, 6)), range(left, left + rng.randint(1, 7)))
    gaps = rng.choice([0, 0.1, 0.25])
    region = dl.Region([cell for cell in box if rng.random() >= gaps], grid)
    return dl.Region(region.cells, grid, [pair for pair in region.pairs if rng.random() < gaps / 3])


def tileable_region(rng):
    """The cells of a random matching, thinned until there are few tilings. Holes may be unbalanced."""
    shape = rng.choice(
        [dl.rectangle(rng.randint(2, 7), rng.randint(3, 7)), dl.hexagon(*(rng.randint(1, 3) for _ in "abc"))]
    )
    top, left = rng.randint(-3, 3), rng.randint(-3, 3)
    left += (top + left) % 2 if shape.grid == "triangular" else 0
    cells = [(r + top, c + left) for r, c in sorted(shape.cells)]
    shape = dl.Region(cells, shape.grid) - rng.sample(cells, rng.choice([0, 0, 1, 2]))
    graph = nx.Graph()
    graph.add_weighted_edges_from((*pair, rng.randrange(1, 100)) for pair in shape.pairs)
    tiles = sorted(tuple(sorted(tile)) for tile in nx.max_weight_matching(graph, maxcardinality=True))
    walls = (
        [pair for pair in shape.pairs if pair not in tiles and rng.random() < 0.1]
        if rng.random() < 0.3
        else []
    )
    region = dl.Region(shape.cells, shape.grid, walls) - (
        shape.cells - {cell for tile in tiles for cell in tile}
    )
    rng.shuffle(tiles)
    while len(list(islice(direct_tilings(region), MOST + 1))) > MOST:
        region -= tiles.pop()
    return region


def dag(rng):
    nodes = rng.sample([0, 1, "1", (0, 1), "a", 2.5, frozenset("b"), -7], rng.randint(0, 7))
    density, graph = rng.choice([0.15, 0.3, 0.6]), nx.DiGraph()
    graph.add_nodes_from(rng.sample(nodes, len(nodes)))
    graph.add_edges_from(edge for edge in combinations(nodes, 2) if rng.random() < density)
    return graph


def drawn_graph(rng):
    """Short straight edges between random points of two colours. It often has no perfect matching."""
    side, graph = rng.randint(3, 9), nx.Graph()
    points = rng.sample(list(product(range(side), repeat=2)), min(2 * rng.randint(0, 11), side**2 // 2 * 2))
    pairs = sorted(product(points[::2], points[1::2]), key=lambda pair: math.dist(*pair) * rng.uniform(1, 2))
    graph.add_nodes_from((point, {"pos": point}) for point in points)
    gaps = rng.choice([0, 0, 0.1, 0.4])
    for pair in pairs:
        if rng.random() >= gaps and not any(
            cross(pair, edge) for edge in [*graph.edges, *zip(points, points)]
        ):
            graph.add_edge(*pair)
    return graph


def grown_graph(rng):
    """A planar graph without positions: paths of odd length are laid across the faces of an edge."""
    graph, faces = nx.path_graph(2), [[0, 1]]
    for _ in range(rng.randint(1, 14)):
        face = faces[at := rng.randrange(len(faces))]
        i = rng.randrange(len(face))
        face, j = face[i:] + face[:i], rng.randrange(1, len(face), 2)
        inner = [len(graph), len(graph) + 1] if graph.has_edge(face[0], face[j]) or rng.random() < 0.3 else []
        nx.add_path(graph, [face[0], *inner, face[j]])
        faces[at : at + 1] = face[: j + 1] + inner[::-1], [*face[j:], face[0], *inner]
    return graph


def any_plane_graph(rng):
    """Short straight edges between random points, with faces of any length. Long edges are left as holes."""
    side, graph = rng.randint(4, 9), nx.Graph()
    points = rng.sample(list(product(range(side), repeat=2)), rng.choice([3, 6, 8, 10, 12, 13, 14, 16]))
    graph.add_nodes_from((point, {"pos": point}) for point in points)
    gaps, degree = rng.choice([0, 0.1, 0.3]), rng.choice([3, 3, 4, 9])
    for pair in sorted(combinations(points, 2), key=lambda pair: math.dist(*pair) * rng.uniform(1, 2)):
        free = max(map(graph.degree, pair)) < degree and rng.random() >= gaps
        if free and not any(cross(pair, edge) for edge in [*graph.edges, *zip(points, points)]):
            graph.add_edge(*pair)
    return graph


def odd_graph(rng):
    """A graph with a lattice, and with further edges that no matching uses. They mostly close odd cycles."""
    graph = plane_graph(rng)
    count, pos = len(list(matchings(graph))), dict(graph.nodes(data="pos"))
    for _ in range(12 * bool(graph)):
        u, v = rng.sample(list(graph), 2)
        more = nx.compose(graph, nx.Graph([(u, v)]))
        if pos[u]:
            parts = [*((pos[a], pos[b]) for a, b in graph.edges), *zip(pos.values(), pos.values())]
            plane = not any(cross((pos[u], pos[v]), part) for part in parts)
        else:
            plane = nx.is_planar(more)
        if plane and not any(True for _ in matchings(graph.subgraph(set(graph) - {u, v}))):
            graph = more
    assert len(list(matchings(graph))) == count
    return graph


def plane_graph(rng):
    """One or two graphs, perhaps joined by a bridge, with few perfect matchings and nodes of many types."""
    while True:
        if rng.random() < 0.5:
            graph = drawn_graph(rng)
        elif rng.random() < 0.4:
            graph = nx.disjoint_union(first := grown_graph(rng), grown_graph(rng))
            graph.add_edges_from([(rng.randrange(len(first)), len(first))] * rng.randint(0, 1))
        else:
            graph = grown_graph(rng)
        if 0 < len(list(islice(matchings(graph), MOST + 1))) <= MOST:
            break
    name = {node: rng.choice([i, str(i), (i, "a"), frozenset([i]), i + 0.5]) for i, node in enumerate(graph)}
    shuffled = nx.Graph()
    shuffled.add_nodes_from((name[node], graph.nodes[node]) for node in rng.sample(list(graph), len(graph)))
    shuffled.add_edges_from((name[u], name[v]) for u, v in rng.sample(list(graph.edges), graph.size()))
    return shuffled


def matching_lattice(rng):
    L = dl.MatchingLattice(graph := rng.choice([plane_graph, plane_graph, odd_graph])(rng))
    if rng.random() < 0.5:
        L = dl.MatchingLattice(graph, order=rng.sample(L.sites, len(L.sites)))
    return _perhaps_cut(L, rng)


def tiling_lattice(rng):
    """Under a random numbering half of the time, and as often cut down to a random interval."""
    L = dl.TilingLattice(tileable_region(rng))
    if rng.random() < 0.5:
        L = dl.TilingLattice(L.region, rng.sample(L.sites, len(L.sites)))
    return _perhaps_cut(L, rng)


def any_costs(parts, rng):
    """Small costs that often tie, fractions, floats, or integers that differ far below their first bits."""
    long = 2 ** rng.choice([53, 57, 60, 62, 63, 64]) - rng.choice([0, 3])
    draw = rng.choice(
        [
            lambda: rng.randint(-2, 2),
            lambda: Fraction(rng.randint(-9, 9), rng.randint(1, 7)),
            lambda: rng.gauss(0, 1) * 10.0 ** rng.choice([0, 0, 30]),
            lambda: rng.randint(-1, 1) * 10**40 + rng.randint(-1, 1) * 2**61 + rng.randint(-2, 2),
            lambda: rng.choice([-1, 0, 1]) * (long + rng.randint(-2, 2)),
            lambda: rng.randint(-3, 3) * 0.1,
        ]
    )
    return {part: draw() for part in parts if rng.random() < 0.8}


def _perhaps_cut(L, rng):
    if rng.random() < 0.5:
        return L
    some = rng.choices(list(L), k=3)
    return L.interval(L.meet(*some), L.join(*some))


any_regions, tileable_regions, dags = seeded(any_region), seeded(tileable_region), seeded(dag)
tiling_lattices = seeded(tiling_lattice)
drawn_graphs, plane_graphs = seeded(drawn_graph), seeded(plane_graph)
any_plane_graphs, odd_graphs = seeded(any_plane_graph), seeded(odd_graph)
ideal_lattices = seeded(lambda rng: _perhaps_cut(dl.IdealLattice(dag(rng)), rng))
lattices = tiling_lattices | ideal_lattices | seeded(matching_lattice)
randoms = seeded(lambda rng: rng)
