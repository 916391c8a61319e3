"""Random regions, orders and lattices. Each comes from one seed, which hypothesis draws."""

import random
from itertools import combinations, islice, product

import networkx as nx
from hypothesis import strategies as st

import distlattice as dl
from distlattice.tiling import direct_tilings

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


def tiling_lattice(rng):
    """Under a random numbering half of the time, and as often cut down to a random interval."""
    L = dl.TilingLattice(tileable_region(rng))
    if rng.random() < 0.5:
        L = dl.TilingLattice(L.region, rng.sample(L.sites, len(L.sites)))
    return _perhaps_cut(L, rng)


def _perhaps_cut(L, rng):
    if rng.random() < 0.5:
        return L
    some = rng.choices(list(L), k=3)
    return L.interval(L.meet(*some), L.join(*some))


any_regions, tileable_regions, dags = seeded(any_region), seeded(tileable_region), seeded(dag)
tiling_lattices = seeded(tiling_lattice)
lattices = tiling_lattices | seeded(lambda rng: _perhaps_cut(dl.IdealLattice(dag(rng)), rng))
randoms = seeded(lambda rng: rng)
