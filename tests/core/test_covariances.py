"""``covariances`` against the listing and against formulas.

``definitions.check`` holds them against brute force too, for constraints, stable matchings and cuts.
"""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import distlattice as dl
from distlattice.core.tree.tables import best_tree
from distlattice.core.weighting import walk
from distlattice.planar import determinants, oracles
from tests.helpers.definitions import Known, check_covariances, narrowed
from tests.helpers.oracles import members
from tests.helpers.strategies import lattices, randoms

SQUARE = dl.TilingLattice(dl.rectangle(4, 4))
LADDER = dl.MatchingLattice(nx.ladder_graph(3))


def rising(length, most, shift=0):
    triples = [(i + 1, i, 0) for i in range(length - 1)]
    return dl.ConstraintLattice(triples, dict.fromkeys(range(length), (shift, shift + most)))


@given(lattices, randoms)
def test_tilings_matchings_and_ideals_agree_with_the_listing(L, rng):
    known = [Known(x, L.word(x), dict.fromkeys(members(x), 1), L.rank(x)) for x in L]
    parts = list(L.parts)
    with pytest.MonkeyPatch.context() as patch:
        if rng.random() < 0.5:  # as if it were wide, so that determinants and shuffling serve
            patch.setattr(
                determinants.Determinants, "_suits_determinant", lambda one: one.is_whole and one.system.size
            )
            patch.setattr(oracles, "WIDEST", -1)
        check_covariances(L, known, parts, None, rng)
        check_covariances(*narrowed(L, known, parts, rng), parts, None, rng)


@given(randoms)
def test_variables_agree_with_the_listing_in_the_diagram_and_in_a_tree_that_forks(rng):
    triples = [(rng.randrange(v), v, rng.randint(0, 1)) for v in range(1, 6) if rng.random() < 0.9]
    triples += [(*rng.sample(range(6), 2), rng.randint(0, 1)) for _ in range(rng.randint(0, 2))]
    L = dl.ConstraintLattice(triples, dict.fromkeys(range(6), (-1, 1)))
    known = [Known(x, L.word(x), dict(x), L.rank(x)) for x in L]
    for branches in (
        lambda system, budget: walk.Tables(walk.swept(system, system.free, budget)),
        lambda system, budget: walk.Tables(walk.on_tree(system, best_tree(system), budget)),
    ):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(walk, "cheapest", branches)
            check_covariances(L, known, list(L.parts), None, rng)


@pytest.mark.parametrize("shift", [0, -(10**12), 10**400], ids=["near", "far", "beyond floats"])
def test_a_rising_sequence_has_the_covariances_of_order_statistics(shift):
    """With i added to the i-th, the values are a uniform subset of n numbers, in order."""
    length, most = 4, 1200
    n = most + length
    scale = (n + 1) * (n - length) / ((length + 1) ** 2 * (length + 2))
    D = rising(length, most, shift).distribution()
    for i in range(length):
        expected = [(min(i, j) + 1) * (length - max(i, j)) * scale for j in range(length)]
        assert D.covariances(i) == pytest.approx(expected, rel=1e-10)


def test_a_narrow_distribution_at_the_top_of_a_wide_range_keeps_its_digits():
    """The distance from the top is geometric."""
    D = rising(1, 10**6).distribution(q=3)
    assert D.covariances(0) == pytest.approx([3 / 4], rel=1e-9)


def test_the_covariances_around_each_cell_of_a_large_region_cancel():
    L = dl.TilingLattice(dl.hexagon(15, 20, 25))
    D = L.distribution(q=0.98)
    chances = D.probabilities()
    place = abs(chances - 0.4).argmin()
    found = D.covariances(L.parts[place][::-1])
    assert found[place] == pytest.approx(chances[place] * (1 - chances[place]))
    cells = np.unique(np.reshape(L.parts, (-1, 2)), axis=0, return_inverse=True)[1].ravel()
    assert abs(np.bincount(cells, found.repeat(2))).max() < 1e-12
    other = place + 7
    both = D.probability([L.parts[place], L.parts[other]])
    assert found[other] == pytest.approx(both - chances[place] * chances[other], abs=1e-12)


def test_an_edge_may_come_in_either_order():
    D = LADDER.distribution()
    assert D.covariances((3, 0))[LADDER.parts.index((0, 3))] == pytest.approx(2 / 9)
    assert D.covariances([3, 0]).tolist() == D.covariances((0, 3)).tolist()


def test_a_part_that_is_always_or_never_there_gives_zeros():
    path = dl.MatchingLattice(nx.path_graph(4)).distribution()
    assert path.covariances((0, 1)).tolist() == path.covariances((1, 2)).tolist() == [0, 0, 0]
    market = dl.StableMatchingLattice({"a": ["x", "y"], "b": ["y", "x"]}, {"x": ["a", "b"], "y": ["b", "a"]})
    assert market.distribution().covariances(("a", "y")).tolist() == [0, 0]


@pytest.mark.parametrize("L", [SQUARE, rising(3, 4)])
def test_a_loop_finds_the_plain_means_once(L, monkeypatch):
    D = L.distribution()
    asked = []
    mean_word = type(D).mean_word
    monkeypatch.setattr(
        type(D), "mean_word", lambda one, **limits: asked.append(one) or mean_word(one, **limits)
    )
    matrix = np.array([D.covariances(part) for part in L.parts])
    assert asked.count(D) == 1 and matrix == pytest.approx(matrix.T)


@pytest.mark.parametrize(
    ("L", "part", "message"),
    [
        (SQUARE, [((0, 0), (0, 1))], r"one tile of L.parts, such as \(\(0, 0\), \(0, 1\)\), not \["),
        (SQUARE, ((0, 0), (1, 1)), "one tile"),
        (LADDER, 3, r"one edge of L.parts, such as \(0, 1\), not 3"),
        (rising(2, 2), {0: 1}, "one variable"),
        (dl.IdealLattice({}), "a", "L.parts, which is empty"),
    ],
)
def test_what_is_no_part_is_named(L, part, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        L.distribution().covariances(part)


@pytest.mark.parametrize("L", [dl.TilingLattice(dl.aztec_diamond(40)), rising(3, 300)])
def test_the_memory_is_limited_in_later_calls_too(L):
    D = L.distribution()
    D.covariances(L.parts[0])
    with pytest.raises(dl.LimitError):
        D.covariances(L.parts[1], max_memory=10_000)
