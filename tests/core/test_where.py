"""``where``, ``toggle`` and ``probability`` against a filter of the listing.

The kinds with a brute force of their own get the same checks in their own folders.
"""

import pickle
import random
from fractions import Fraction
from itertools import product
from math import comb, log, prod

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given, settings

import distlattice as dl
from distlattice.planar import determinants, oracles
from tests.helpers import definitions, dyck
from tests.helpers.definitions import MOST, Known, narrowed
from tests.helpers.oracles import HOLED, heights_of, members, parts_of
from tests.helpers.strategies import lattices, randoms, tileable_regions

SQUARE = dl.TilingLattice(dl.rectangle(4, 4))
FLAT, STANDING = ((1, 1), (1, 2)), ((1, 1), (2, 1))


def listing(L):
    return [Known(x, L.word(x), dict.fromkeys(members(x), 1)) for x in L]


def small(L, rng):
    known, parts = listing(L), list(parts_of(L))
    while len(known) > MOST:
        L, known = narrowed(L, known, parts, rng)
    return L, known, parts


@given(lattices, randoms)
def test_every_query_on_a_sublattice_agrees_with_the_listing(L, rng):
    L, known, parts = small(L, rng)
    with pytest.MonkeyPatch.context() as patch:
        if rng.random() < 0.5:  # as if it were wide, so that determinants and shuffling serve
            patch.setattr(
                determinants.Determinants, "_suits_determinant", lambda one: one.is_whole and one.system.size
            )
            patch.setattr(oracles, "WIDEST", -1)
        definitions.check(*narrowed(L, known, parts, rng), parts, rng)


@settings(max_examples=settings().max_examples // 5)
@given(randoms)
def test_a_kind_from_outside_gets_sublattices(rng):
    L = dyck.DyckLattice(5)
    known = [Known(x, L.word(x), {f"up{i}": 1 for i, step in enumerate(x, 1) if step == "U"}) for x in L]
    parts = [f"up{i}" for i in range(1, 11)]
    definitions.check(*narrowed(L, known, parts, rng), parts, rng)


@settings(max_examples=settings().max_examples // 3)
@given(tileable_regions, randoms)
def test_every_sampler_keeps_to_the_conditions(region, rng):
    L, known, parts = small(dl.TilingLattice(region), rng)
    methods = "auto", "diagram", "tree", "coupling", "shuffling"
    definitions.check_frequencies(*narrowed(L, known, parts, rng), parts, rng, methods=methods)


@given(lattices.filter(lambda L: isinstance(L, dl.TilingLattice)), randoms)
@example(dl.TilingLattice(HOLED), random.Random(0))
@example(SQUARE, random.Random(0))
def test_the_queries_of_tilings_serve_a_sublattice(L, rng):
    S, known = narrowed(L, listing(L), list(parts := L.region.pairs), rng)
    tilings = list(S)
    masks = S.tile_masks(np.concatenate(list(S.words())))
    assert masks.tolist() == [[pair in x.tiles for pair in parts] for x in tilings]
    assert all(S.from_tiles(x.element.tiles) == x.element for x in known)
    heights = [heights_of(x.tiles, L.region.grid) for x in tilings]
    if heights[0] is None:
        for query in lambda: S.top.heights, lambda: S.lowest({}), S.distribution().mean_heights:
            with pytest.raises(dl.DistLatticeError, match="many-valued"):
                query()
    else:
        check_heights(S, tilings, heights, rng)


def check_heights(S, tilings, heights, rng):
    assert [x.heights for x in tilings] == heights
    vertices = rng.sample(sorted(heights[0]), min(len(heights[0]), 2))
    some = {vertex: rng.choice(heights)[vertex] for vertex in vertices}
    means = {vertex: np.mean([own[vertex] for own in heights]) for vertex in heights[0]}
    assert S.distribution().mean_heights() == pytest.approx(means)
    if having := [x for x, own in zip(tilings, heights) if some.items() <= own.items()]:
        assert (S.lowest(some), S.highest(some)) == (having[0], having[-1])
    else:
        with pytest.raises(dl.InfeasibleError):
            S.lowest(some)


@pytest.mark.parametrize("region", [dl.rectangle(4, 4), dl.hexagon(2, 2, 2), dl.aztec_diamond(3)])
def test_the_symmetric_tilings_of_a_sublattice(region):
    L, rng = dl.TilingLattice(region), random.Random(1)
    for _ in range(10):
        S, _ = narrowed(L, listing(L), list(region.pairs), rng)
        S = rng.choice([S, S.interval(rng.choice(list(S)), S.top)])
        for group in [[s] for s in region.symmetries()] + [rng.sample(region.symmetries(), 2)]:
            fixed = [x for x in S if all(s(x) == x for s in group)]
            assert list(S.fixed_by(*group)) == fixed and S.count_fixed_by(*group) == len(fixed)
    with pytest.raises(dl.DistLatticeError, match="not an interval or a sublattice"):
        L.where([region.pairs[0]]).count_up_to_symmetry()


def test_a_piece_inside_another_keeps_the_order_of_the_whole():
    """Coronene without its spokes has two rings. As a graph of their own they would give a square."""
    graph = dl.benzenoid("333333")
    L = dl.MatchingLattice(graph)
    rim = {v for v in graph if any(graph.degree[u] == 2 for u in [v, *graph[v]])}
    S = L.where(lacking=[(u, v) for u, v in graph.edges if (u in rim) != (v in rim)])
    assert S.rank_sizes() == [1, 1, 1, 1] and all(x < y for x, y in zip(S, list(S)[1:]))
    assert dl.chemistry.zhang_zhang(S) == [4, 2]  # the inner ring is a sextet in either form of the rim
    assert dl.birkhoff.verify(S).ok


def test_a_large_hexagon_is_shuffled_and_counted_under_conditions():
    """With a lozenge in a corner laid against the frozen ones, MacMahon's count of one box is left out."""

    def boxed(a, b, c):
        return prod(Fraction(i + j + c + 1, i + j + 1) for i, j in product(range(a), range(b)))

    L = dl.TilingLattice(dl.hexagon(20, 20, 20))
    corner = L.region.pairs[0]
    counts = sorted([L.where([corner]).count(), L.where(lacking=[corner]).count()])
    assert counts == [boxed(19, 20, 20), boxed(20, 20, 20) - boxed(19, 20, 20)]
    L = dl.TilingLattice(dl.hexagon(100, 100, 100))
    wanted, banned = L.region.pairs[45_000], L.region.pairs[20_000:20_003:2]
    S = L.where([wanted], banned)
    tiles = S.sample(rng=1).tiles
    assert wanted in tiles and tiles.isdisjoint(banned) and list(S._keeper.kept) == ["shuffling"]


def test_a_site_may_come_from_numpys_choice():
    site, upper = SQUARE.upper_covers(SQUARE.bottom).popitem()
    assert SQUARE.toggle(SQUARE.bottom, np.array(site)) == upper


def test_promotion_by_toggles_has_the_order_of_the_rectangle():
    """Toggling the files of a by b from left to right has order a + b (Striker and Williams, 2012)."""
    grid = nx.DiGraph(edge for edge in nx.grid_2d_graph(3, 4).edges)
    L = dl.IdealLattice(grid)
    assert L.count() == comb(7, 3)
    for x in L:
        y, orbit = x, set()
        for _ in range(7):
            for node in sorted(grid, key=lambda node: node[0] - node[1]):
                y = L.toggle(y, node)
            orbit.add(y)
        assert y == x and len(orbit) == 7


@pytest.mark.parametrize(
    "call, message, witness",
    [
        (lambda: SQUARE.where([FLAT, STANDING]), r"has the tiles \(\(1, 1\), \(1, 2\)\), ", {FLAT, STANDING}),
        (lambda: SQUARE.where([FLAT]).where([STANDING]), "has the tiles", {FLAT, STANDING}),
        (lambda: SQUARE.where([FLAT], [FLAT]), r"has the tile .* and lacks the tile", {FLAT}),
        (
            lambda: SQUARE.where(lacking=SQUARE.region.pairs[:2]),
            "lacks the tiles",
            set(SQUARE.region.pairs[:2]),
        ),
        (
            lambda: dl.IdealLattice([(1, 2), (2, 3), (4, 5)]).where([3, 4], [1]),
            "node 3 and lacks the node 1",
            {1, 3},
        ),
        (lambda: dl.alternating_sign_matrices(3).where({(1, 1): 10**30}), r"x\[\(1, 1\)\] = about", {(1, 1)}),
        (lambda: dl.StableMatchingLattice({1: [2], 3: []}, {2: [1]}).where([(3, 2)]), "the pair", {(3, 2)}),
    ],
)
def test_conditions_that_clash_are_named(call, message, witness):
    with pytest.raises(dl.InfeasibleError, match=message) as error:
        call()
    assert set(error.value.witness) == witness


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: SQUARE.where([((0, 0), (9, 9))]), r"\(9, 9\) outside the region"),
        (lambda: SQUARE.where(lacking=[((0, 0), (1, 1))]), "not adjacent"),
        (lambda: SQUARE.where(FLAT), "tile"),
        (lambda: SQUARE.where([FLAT]).rank(SQUARE.where(lacking=[FLAT]).top), "in which each has the tile"),
        (lambda: SQUARE.toggle(SQUARE.top, (9, 9)), r"\(9, 9\) is not a site"),
        (lambda: SQUARE.toggle(SQUARE.top, [[1], 1]), "is not a site"),
        (lambda: SQUARE.toggle(SQUARE.top, (1, 1), 0), "k must be at least 1"),
        (lambda: SQUARE.distribution({FLAT: 0}), r"use L.where\(lacking="),
        (lambda: dl.IdealLattice([(1, 2)]).where([3]), "3 is not a node"),
        (lambda: dl.IdealLattice([(1, 2)]).probability([3]), "3 is not a node"),
        (lambda: dl.IdealLattice([(1, 2)]).where({1: 0}), "not the values"),
        (lambda: dl.MatchingLattice(nx.cycle_graph(4)).where([(0, 2)]), r"\(0, 2\) is not an edge"),
        (lambda: dl.alternating_sign_matrices(3).where(lacking={(1, 1): 0}), "need form no lattice"),
        (lambda: dl.alternating_sign_matrices(3).where([(1, 1)]), "mapping from variables"),
    ],
)
def test_what_does_not_exist_is_named(call, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        call()


def test_a_pickle_of_a_distribution_keeps_the_conditions():
    S = SQUARE.where(lacking=iter([FLAT]))
    again = pickle.loads(pickle.dumps(S.distribution({STANDING: 3}, 2)))
    assert again.partition_function() == sum(3 ** (STANDING in x.tiles) * 2 ** SQUARE.rank(x) for x in S)


def test_q_counts_the_flips_of_the_lattice_that_was_conditioned():
    corner, D = ((0, 0), (0, 1)), SQUARE.distribution(q=Fraction(1, 2))
    weight = {x: Fraction(1, 2) ** SQUARE.rank(x) for x in SQUARE}

    def weight_of(*tiles):
        return sum(weight[x] for x in SQUARE if x.tiles.issuperset(tiles))

    assert D.where([corner]).partition_function() == weight_of(corner) == Fraction(459, 1024)
    assert D.where([FLAT]).probability([corner]) == pytest.approx(weight_of(FLAT, corner) / weight_of(FLAT))
    assert D.where([FLAT]).where([corner]).partition_function() == weight_of(FLAT, corner)
    assert D.where([FLAT]).sample(rng=1) == SQUARE.where([FLAT]).distribution(q=Fraction(1, 2)).sample(rng=1)


@pytest.mark.parametrize(
    "L",
    [
        dl.TilingLattice(dl.rectangle(12, 12)),
        dl.TilingLattice(dl.hexagon(7, 8, 6)),
        dl.MatchingLattice(nx.grid_2d_graph(10, 10)),
    ],
    ids=repr,
)
def test_the_sums_under_having_and_lacking_add_up_in_a_wide_lattice(L):
    q, part = Fraction(9, 10), L.parts[len(L.parts) // 2]
    D = L.distribution({L.parts[5]: 3}, q)
    halves = D.where(having=[part]), D.where(lacking=[part])
    sums = [half.partition_function() for half in halves]
    assert sum(sums) == D.partition_function()
    assert [half.log_partition_function() for half in halves] == pytest.approx(list(map(log, sums)))
    mixed = sum(float(total / sum(sums)) * half.probabilities() for total, half in zip(sums, halves))
    assert mixed == pytest.approx(D.probabilities(), abs=1e-11)


def test_a_far_value_of_a_variable_keeps_its_power_of_q():
    L = dl.ConstraintLattice([], {"x": (0, 10**9)})
    D = L.distribution({"x": Fraction(1, 3)}, q=3).where({"x": 10**9})
    assert D.log_partition_function() == pytest.approx(0, abs=1e-12)
    with pytest.raises(dl.LimitError, match="exact weight"):
        L.distribution(q=3).where({"x": 10**9}).partition_function()


def test_weights_give_the_conditioned_q_measure_of_lozenges():
    L = dl.TilingLattice(dl.hexagon(2, 3, 2))
    S = L.where(lacking=[L.region.pairs[20]])
    D = S.distribution(lambda tile: 0.5 ** (tile[0][1] / 2) if tile[0][0] < tile[1][0] else 1)
    total = sum(0.5 ** L.rank(x) for x in S)
    assert S.height < L.distance(S.bottom, S.top)
    assert [D.probability(x.tiles) for x in S] == pytest.approx([0.5 ** L.rank(x) / total for x in S])
