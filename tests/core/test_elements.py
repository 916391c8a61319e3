"""The quick ways with single elements, against the general ones."""

import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from itertools import compress, islice, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import distlattice as dl
from distlattice.core.elements import engine_of
from distlattice.core.packed import bands, unary
from distlattice.core.packed.steps import Steps
from distlattice.tiling.region import domain_of
from tests.helpers.oracles import box, members, parts_of
from tests.helpers.strategies import lattices, randoms, tileable_regions


def agree(L, xs, rng):
    engine = engine_of(L)
    quick, plain, system = engine.steps, Steps(engine.system), engine.system
    assert isinstance(quick, unary.UnarySteps)
    for one in map(engine.pack, xs):
        other = engine.pack(rng.choice(xs))
        for name in "is_under", "meet", "join", "distance":
            assert getattr(quick, name)(one, other) == getattr(plain, name)(one, other)
        assert (quick.successor(one), quick.rowmotion(one)) == (plain.successor(one), plain.rowmotion(one))
        for step in 1, -1:
            assert list(map(bool, quick.movable(one, step))) == list(plain.movable(one, step))
        near = bytes(min(max(k + rng.choice([0] * len(one) + [1, -1]), 0), system.largest) for k in one)
        assert quick.obeys(near) == plain.obeys(near)
    for v, k in product(range(system.size), range(1, system.largest + 1)):
        if system.low[v] < k <= system.high[v]:
            assert quick.least(v, k) == plain.least(v, k)


@given(lattices, randoms)
def test_integers_and_arrays_take_the_same_steps(L, rng):
    agree(L, rng.choices(list(L), k=12), rng)


@given(randoms)
def test_letters_that_fill_their_byte(rng):
    L = dl.TilingLattice(dl.hexagon(8, 8, 8))
    x, y = (L.sample(rng.randrange(99), method="shuffling") for _ in "xy")
    if rng.random() < 0.9:
        L = L.interval(x & y, x | y)
    agree(L, [L.bottom, x, y, L.top], rng)


@given(lattices, randoms)
def test_a_large_lattices_way_answers_the_same(L, rng):
    def answers(M):
        x, y = (M.from_word(word) for word in words)
        found = M.upper_covers(x), M.lower_covers(x), M.geodesic(x, y), M.mobius(x, y), M.meet(x, y), x <= y
        return *found, M.rank(x), M.rowmotion(x), M.successor(x), x | y, dict(M.join_irreducibles())

    words = [L.word(x) for x in rng.choices(list(L), k=2)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(unary, "LONGEST", -1)
        twin = pickle.loads(pickle.dumps(L))
        assert type(engine_of(twin).steps) is Steps
        assert answers(twin) == answers(L)


@given(lattices, randoms)
def test_members_come_whole_from_bands_of_any_length_and_memory(L, rng):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bands, "FEW_MEMBERS", rng.choice([1, 3, 100]))
        patch.setattr(bands, "KEPT_BYTES", rng.choice([0, 10_000, 2**24]))
        L = pickle.loads(pickle.dumps(L))
        words = np.concatenate(list(L.words()))
        masks = words if isinstance(L, dl.IdealLattice) else engine_of(L).masks(words)
        assert list(map(members, L)) == [frozenset(compress(parts_of(L), mask)) for mask in masks]


def test_tiles_and_covers_with_letters_of_two_bytes():
    rings = nx.Graph()
    for k in range(1, 301):  # nested squares, each of which turns only after all inside it
        corners = [(k, k), (k, -k), (-k, -k), (-k, k)]
        nx.add_cycle(rings, corners)
        rings.add_edges_from(((a, b), (a + np.sign(a), b + np.sign(b))) for a, b in corners if k < 300)
    L = dl.MatchingLattice(rings, {node: node for node in rings})
    assert max(L.word(L.top)) > 255
    for x in L.top, L.rowmotion(L.bottom), *L.lower_covers(L.top).values():
        assert x.edges == frozenset(compress(L.edges, L.edge_masks([L.word(x)])[0]))
        assert L.from_word(L.word(x)) == L.from_edges(x.edges) == x & L.top
    assert [L.rank(x) for x in L.lower_covers(L.top).values()] == [L.height - 1]


@given(tileable_regions, randoms)
def test_heights_from_the_word_are_those_from_the_tiles(region, rng):
    L, heights = dl.TilingLattice(region), domain_of(region).heights
    x = rng.choice(list(L))
    try:
        expected = heights.under(L.tile_masks([L.word(x)])[0])
    except dl.DistLatticeError:
        with pytest.raises(dl.DistLatticeError, match="many-valued"):
            _ = x.heights
    else:
        assert list(x.heights.values()) == expected.tolist()


def test_the_heights_of_an_island_do_not_move_with_its_hole():
    moat = set(product(range(2, 6), repeat=2)) - set(product((3, 4), repeat=2))
    L = dl.TilingLattice(dl.rectangle(8, 8) - moat)
    heights = domain_of(L.region).heights
    for x in L.bottom, L.top:
        assert x.heights[3, 3] == 0
        assert list(x.heights.values()) == heights.under(L.tile_masks([L.word(x)])[0]).tolist()


def test_what_is_remembered_of_tiles_is_bounded(monkeypatch):
    monkeypatch.setattr(bands, "KEPT_BYTES", 2**19)
    L = dl.TilingLattice(dl.rectangle(16, 16))
    tilings = list(map(L.from_word, L.sample_words(2000, 1, method="shuffling")))
    assert len(L.top.tiles) == 128
    tracemalloc.start()
    assert all(len(t.tiles) == 128 for t in tilings)
    peak, _ = tracemalloc.get_traced_memory()[1], tracemalloc.stop()
    assert 2**17 < peak < 2**20  # with no bound it would be 15 times that


def test_threads_share_the_bands(monkeypatch):
    monkeypatch.setattr(bands, "KEPT_BYTES", 2**14)
    L = dl.TilingLattice(dl.rectangle(6, 6))
    expected = [frozenset(compress(L.region.pairs, mask)) for w in L.words() for mask in L.tile_masks(w)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: [t.tiles for t in L], range(4))) == [expected] * 4


def test_an_argument_is_checked_however_often_it_comes():
    L = dl.IdealLattice(box(3, 3, 3))
    part, T = L.interval(L.at(3), L.top), dl.TilingLattice(dl.hexagon(3, 3, 3))
    wrong = [
        (L, frozenset([(1, 1, 1)])),
        (L, [(0, 0, 0), []]),
        (L, {7}),
        (part, L.bottom),
        (L, T.top),
        (T, L.top),
    ]
    wrong += [(T.interval(T.at(3), T.top), T.bottom), (T, dl.TilingLattice(dl.hexagon(3, 3, 2)).top)]
    for (M, x), name in product(
        wrong * 2, ["upper_covers", "lower_covers", "rowmotion", "successor", "rank"]
    ):
        with pytest.raises(dl.DistLatticeError):
            getattr(M, name)(x)
    for x in islice(L, 20):
        assert L.upper_covers(list(x) * 2) == L.upper_covers(set(x)) == L.upper_covers(x)
        assert {type(cover) for cover in L.lower_covers(set(x)).values()} <= {frozenset}


@pytest.mark.parametrize("given", [np.array([0, 1]), frozenset(np.array([0, 1])), {0.0, True}], ids=repr)
def test_covers_hold_the_nodes_of_the_graph_and_not_what_equals_them(given):
    L = dl.IdealLattice(nx.path_graph(3, nx.DiGraph))
    covers = [*L.upper_covers(given).values(), *L.lower_covers(given).values()]
    assert covers == [{0, 1, 2}, {0}] and {type(node) for ideal in covers for node in ideal} == {int}
