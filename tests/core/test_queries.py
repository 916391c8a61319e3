"""Every query against the Hasse diagram that direct search gives."""

import pickle
from collections import Counter
from fractions import Fraction
from functools import reduce
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import distlattice as dl
from distlattice.core.diagram import layers as sweeping
from distlattice.planar import encoding
from distlattice.support.work import Budget
from tests.helpers.oracles import bound, down, flip_graph, up
from tests.helpers.strategies import lattices, randoms, tiling_lattices


def some(L, graph, rng, count):
    return rng.choices(sorted(graph, key=L.word), k=count)


@given(lattices, randoms)
def test_order_meet_join_and_the_distributive_laws(L, rng):
    graph = flip_graph(L)
    x, y, z = some(L, graph, rng, 3)
    assert (x <= y, x < y, x >= y) == (y in up(graph, x), y in nx.descendants(graph, x), y in down(graph, x))
    assert x & y == L.meet(x, y) == bound(graph, down, x, y)
    assert x | y == L.join(x, y) == bound(graph, up, x, y)
    assert x & (y | z) == (x & y) | (x & z)
    assert x | (y & z) == (x | y) & (x | z)
    assert (L.meet(), L.join()) == (L.top, L.bottom)


@given(lattices, randoms)
def test_covers_distance_and_geodesic(L, rng):
    graph = flip_graph(L)
    x, y = some(L, graph, rng, 2)
    assert set(L.upper_covers(x).values()) == set(graph.succ[x])
    assert set(L.lower_covers(x).values()) == set(graph.pred[x])
    assert all(L.lower_covers(upper)[site] == x for site, upper in L.upper_covers(x).items())
    assert L.rank(x) == nx.shortest_path_length(graph, L.bottom, x)
    path, flips = L.geodesic(x, y), graph.to_undirected()
    assert L.distance(x, y) == len(path) - 1 == nx.shortest_path_length(flips, x, y)
    assert (path[0], path[-1], nx.is_path(flips, path)) == (x, y, True)


@given(lattices)
def test_hasse_diagram_and_cover_edges(L):
    graph, diagram, elements = flip_graph(L), L.hasse_diagram(), list(L)
    assert L.cover_edges().tolist() == sorted(map(list, diagram.edges))
    assert {(elements[i], elements[j]) for i, j in diagram.edges} == set(graph.edges)
    assert list(diagram.nodes.values()) == [{"word": L.word(x), "rank": L.rank(x)} for x in elements]
    for i, j, site in diagram.edges(data="site"):
        assert [
            s for s, a, b in zip(L.sites, diagram.nodes[i]["word"], diagram.nodes[j]["word"]) if a != b
        ] == [site]


@given(lattices)
def test_counts_and_places(L):
    graph = flip_graph(L)
    elements, chains = sorted(graph, key=L.word), {}
    ranks = Counter(nx.shortest_path_length(graph, L.bottom).values())
    for x in nx.topological_sort(graph):
        chains[x] = sum(chains[lower] for lower in graph.pred[x]) or 1
    assert (L.count(), L.count_maximal_chains()) == (len(graph), chains[L.top])
    assert L.rank_sizes() == [ranks[rank] for rank in range(L.height + 1)]
    assert list(map(L.index, elements)) == list(range(len(graph)))
    assert [L.at(i) for i in range(-1, len(graph), 5)] == [elements[i] for i in range(-1, len(graph), 5)]


@given(lattices, randoms)
def test_mobius_and_rowmotion(L, rng):
    graph = flip_graph(L)
    [x], mobius = some(L, graph, rng, 1), {}
    for y in nx.topological_sort(graph):
        mobius[y] = (y == x) - sum(mobius[z] for z in nx.ancestors(graph, y))
    assert {y: L.mobius(x, y) for y in graph} == mobius
    under = down(graph, x)
    outside = graph.subgraph(set(graph) - under)
    minimal = [j for j in outside if not outside.pred[j]]  # these are irreducible
    assert up(graph, L.rowmotion(x)) == set(graph).intersection(*(up(graph, j) for j in minimal))


@given(tiling_lattices, randoms)
def test_probability_and_tile_masks(L, rng):
    elements, pairs = sorted(flip_graph(L), key=L.word), L.region.pairs
    for source in sorted(rng.choice(elements).tiles), pairs:
        for size in range(min(4, len(source) + 1)):
            tiles = set(rng.sample(source, size))
            assert L.probability(tiles) == Fraction(sum(tiles <= t.tiles for t in elements), len(elements))
    masks = L.tile_masks(np.concatenate(list(L.words())))
    assert masks.tolist() == [[pair in t.tiles for pair in pairs] for t in elements]


@given(lattices, randoms)
def test_words_and_pickles_lead_back(L, rng):
    x = rng.choice(list(L))
    twin, y = pickle.loads(pickle.dumps((L, x)))
    assert (list(twin), twin.sites, y, hash(y)) == (list(L), L.sites, x, hash(x))
    assert L.from_word(L.word(x)) == L.from_word(",".join(map(str, L.word(x)))) == x
    word = [letter + rng.choice([0] * 9 + [1, -1]) for letter in L.word(x)]
    if tuple(word) in set(map(L.word, L)):
        assert list(L.word(L.from_word(word))) == word
    else:
        with pytest.raises(dl.InfeasibleError, match="no element has this word"):
            L.from_word(word)


@pytest.mark.parametrize("columns", [False, True])
@pytest.mark.parametrize("step", [1, -1])
def test_tile_masks_of_a_long_batch(step, columns):
    region = dl.rectangle(4, 8)
    whole = dl.TilingLattice(region, dl.TilingLattice(region).sites[::step])
    for L in whole, whole.where(lacking=[((1, 3), (1, 4))]):
        words = next(L.words(columns=columns))
        expected = np.array([[pair in t.tiles for pair in region.pairs] for t in L])
        for rows in slice(None), slice(100), slice(7, None, 3), slice(None, None, -1):
            assert np.array_equal(L.tile_masks(words[rows]), expected[rows])
        assert np.array_equal(L.tile_masks(words.astype(np.int64)), expected)


@pytest.mark.parametrize("step", [1, -1])
def test_masks_take_columns_without_a_transposition(step, monkeypatch):
    monkeypatch.setattr(encoding, "_turn", None)
    graph = nx.grid_2d_graph(4, 7)
    L = dl.MatchingLattice(graph, order=dl.MatchingLattice(graph).sites[::step])
    masks = L.edge_masks(next(L.words(columns=True)))
    assert masks.tolist() == [[edge in m.edges for edge in L.edges] for m in L]


@pytest.mark.parametrize("sites", [63, 64, 65, 130])
def test_cover_edges_of_long_words(sites):
    """The ideals of two chains, which share the sites between them in turns."""
    L = dl.IdealLattice(nx.DiGraph((v, v + 2) for v in range(sites - 2)), order=range(sites))
    place = {x: i for i, x in enumerate(L)}
    expected = [
        [place[x], place[x | {v}]] for x in place for v in range(sites) if v not in x and x | {v} in place
    ]
    assert L.cover_edges().tolist() == sorted(expected)


def test_places_beyond_64_bits():
    L = dl.TilingLattice(dl.rectangle(2, 200))
    assert L.index(L.top) == L.count() - 1 > 2**64
    assert L.at(2**100 + 1) == L.successor(L.at(2**100))


@given(lattices, st.integers(1, 3))
def test_short_windows_give_the_same_diagram(L, window):
    """Only a long system has more than one window, so here they are made short."""
    system, budget = L._system.select(L._system.free), Budget(2**30)
    expected = list(sweeping.layers(system, budget))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sweeping, "window", lambda size, frontier: window)
        found = list(sweeping.layers(system, budget))
        assert list(map(L.at, range(min(L.count(), 30)))) == list(islice(L, 30))
    assert [(one.width, one.child.tolist()) for one in found] == [
        (one.width, one.child.tolist()) for one in expected
    ]


def test_places_in_a_long_chain_and_a_long_strip():
    chain, strip = dl.IdealLattice(nx.path_graph(3000, nx.DiGraph)), dl.TilingLattice(dl.rectangle(1500, 2))
    assert chain.at(1234) == set(range(1234))
    fibonacci = reduce(lambda pair, _: (pair[1], sum(pair)), range(1500), (1, 1))[0]
    assert strip.index(strip.top) == fibonacci - 1
    assert strip.at(fibonacci // 3 + 1) == strip.successor(strip.at(fibonacci // 3))
