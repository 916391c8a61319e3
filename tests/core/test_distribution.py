"""Every method of a distribution, by every way to compute it, against brute force with fractions."""

import math
import pickle
from collections import defaultdict
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.planar import oracles
from distlattice.planar.engine import DimerEngine
from tests.helpers.distributions import check
from tests.helpers.oracles import HOLED, RING, drawn, parts_of, weighed
from tests.helpers.strategies import lattices, randoms, tileable_regions

L = dl.TilingLattice(dl.rectangle(2, 3))
IDEALS = dl.IdealLattice(nx.DiGraph([("a", "c"), ("b", "c")]))
TOP = (0, 0), (0, 1)
AWKWARD = {
    "a balanced hole": dl.rectangle(4, 6) - [(1, 2), (1, 3)],
    "an unbalanced hole": HOLED,
    "a triangular hole": dl.hexagon(2, 3, 3) - [(2, 3), (3, 5)],
    "an island": drawn("######", "#....#", "#.##.#", "#.##.#", "#....#", "######"),
    "a bay": drawn("#####", "##.##", "##.##", "#..##"),
    "pieces and forced tiles": drawn("####..##", "##....##", "##.##..."),
    "walls": dl.Region(dl.rectangle(4, 4).cells, walls=[((1, 1), (1, 2)), ((2, 1), (2, 2))]),
    "nothing": dl.Region([]),
}


def check_by_shuffling_and_determinants(L, rng):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(oracles, "WIDEST", -1)  # no region is narrow enough for tables
        patch.setattr(DimerEngine, "_suits_determinant", lambda self: self.system.height > 0)
        check(L, rng)
        ranks = [L.rank(x) for x in weighed(L, {}, 1)]
        assert L.rank_sizes() == [ranks.count(rank) for rank in range(L.height + 1)]


@settings(max_examples=100)
@given(lattices, randoms)
def test_any_lattice(L, rng):
    check(L, rng)


@settings(max_examples=100)
@given(tileable_regions, randoms)
def test_whole_regions_by_their_own_methods(region, rng):
    sites = dl.TilingLattice(region).sites
    check_by_shuffling_and_determinants(dl.TilingLattice(region, rng.sample(sites, len(sites))), rng)


@pytest.mark.parametrize("name", AWKWARD)
@settings(max_examples=4)
@given(rng=randoms)
def test_awkward_regions(name, rng):
    check(dl.TilingLattice(AWKWARD[name]), rng)
    check_by_shuffling_and_determinants(dl.TilingLattice(AWKWARD[name]), rng)


def test_a_mapping_a_function_and_an_array_agree():
    array = [3 if pair == TOP else 1 for pair in L.region.pairs]
    forms = [
        {TOP: 3},
        {TOP[::-1]: np.int8(3)},
        lambda pair: 1 + 2 * (pair == TOP),
        array,
        np.array(array, np.uint8),
    ]
    assert [L.distribution(form).partition_function() for form in forms] == [5] * 5


def test_a_defaultdict_gives_its_default_and_stays_as_it_is():
    weights = defaultdict(lambda: np.array(2), {TOP: 4})
    assert (L.distribution(weights).partition_function(), len(weights)) == (32, 1)


def test_the_mode_sees_a_q_that_no_float_tells_from_1():
    assert L.distribution(q=1 - Fraction(1, 10**20)).mode() == L.bottom


def test_the_partition_function_is_exact_unless_a_float_is_given():
    totals = [
        L.distribution(w, q).partition_function()
        for w, q in [(None, 2), ({TOP: Fraction(1, 2)}, 1), (None, 2.0), ({TOP: 0.5}, 1)]
    ]
    assert totals == pytest.approx([7, 2.5, 7, 2.5])
    assert list(map(type, totals)) == [int, Fraction, float, float]
    huge = L.distribution({TOP: 10**400})
    assert (huge.partition_function(), huge.probability([TOP])) == (10**400 + 2, 1)
    assert huge.log_partition_function() == pytest.approx(400 * math.log(10))


def test_a_weight_that_the_first_prime_divides():
    square, prime = dl.TilingLattice(dl.rectangle(6, 6)), 2**26 - 5
    total = square.distribution(lambda pair: prime, Fraction(1, prime)).partition_function()
    assert total == sum(Fraction(prime) ** (18 - square.rank(x)) for x in square)


def test_later_changes_to_the_array_do_not_reach_the_distribution():
    D = L.distribution(array := np.full(7, 2.0))
    array[:] = 5
    assert D.partition_function() == pytest.approx(24)


@pytest.mark.parametrize("lattice", [dl.TilingLattice(RING), L.interval(L.at(1), L.top), IDEALS])
def test_a_distribution_pickles_even_with_a_lambda(lattice):
    D = lattice.distribution(lambda part: len(repr(part)) + parts_of(lattice).index(part), Fraction(1, 3))
    again = pickle.loads(pickle.dumps(D))
    assert again.partition_function() == D.partition_function()
    assert np.array_equal(again.sample_words(20, 1), D.sample_words(20, 1))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (
            lambda: L.distribution({TOP: -1}),
            r"tile \(\(0, 0\), \(0, 1\)\) must be positive and finite, not -1",
        ),
        (lambda: L.distribution({TOP: math.nan}), "not nan"),
        (lambda: L.distribution(np.array([1, math.inf, 1, 1, 1, 1, 1])), r"\(1, 0\)\) must .* not inf"),
        (lambda: L.distribution({TOP: 0}), "not 0.*--lacking"),
        (lambda: L.distribution(np.zeros(7)), "where"),
        (lambda: IDEALS.distribution({"b": 0.0}), "node 'b'.*where"),
        (lambda: L.distribution({TOP: "2"}), "real number, not '2'"),
        (lambda: L.distribution(np.ones(7, complex)), "real number"),
        (lambda: L.distribution(lambda pair: None), "real number, not None"),
        (lambda: L.distribution([1, 2]), "2 entries.*7 in region.pairs"),
        (lambda: IDEALS.distribution(np.ones((3, 1))), r"shape \(3, 1\).*3 in L.sites"),
        (lambda: L.distribution(np.ma.masked_equal(np.arange(1, 8), 3)), "masked"),
        (lambda: L.distribution(2), "a mapping, a function or an array, not 2"),
        (lambda: L.distribution("weight"), "a mapping, a function or an array"),
        (lambda: L.distribution({((0, 0), (1, 1)): 2}), "not adjacent"),
        (lambda: L.distribution({((0, 2), (0, 3)): 2}), "outside the region"),
        (lambda: L.distribution({(0, 0): 2}), "a pair of cells"),
        (lambda: L.distribution({TOP: 2, TOP[::-1]: 3}), "two weights, 2 and 3"),
        (lambda: dl.TilingLattice(AWKWARD["walls"]).distribution({((1, 1), (1, 2)): 2}), "crosses a wall"),
        (lambda: IDEALS.distribution({"z": 2}), "'z' is not a node"),
        (lambda: IDEALS.distribution().probability("a"), "collection of nodes"),
        (lambda: L.distribution(q=0), "q must be positive"),
        (lambda: L.distribution(q="1/2"), "q must be a real number"),
        (lambda: L.distribution(q=1e200).partition_function(), r"10\^400.*log_partition_function"),
        (lambda: L.distribution(np.full(7, 1e-200)).partition_function(), r"10\^-600"),
        (lambda: IDEALS.sample(method="shuffling"), "whole region"),
        (lambda: L.interval(L.at(1), L.top).sample(method="shuffling"), "not an interval"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(dl.DistLatticeError, match=cause):
        call()


def test_work_past_the_memory_limit_is_refused():
    large = dl.TilingLattice(dl.hexagon(40, 40, 40))
    D = large.distribution(q=Fraction(1, 3))
    for call in (
        D.probabilities,
        D.log_partition_function,
        lambda **limit: D.sample(method="shuffling", **limit),
    ):
        with pytest.raises(dl.LimitError, match=r"shuffling in a diamond of order 119.*max_memory"):
            call(max_memory=10**6)
    for call in D.partition_function, large.rank_sizes:
        with pytest.raises(dl.LimitError, match="max_memory"):
            call(max_memory=5 * 10**5)
