"""``StableMatchingLattice``, against a filter of all assignments and against published values."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product
from operator import le

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.stable.direct import Definition, shortlisted
from distlattice.stable.market import market_of
from tests.helpers import definitions
from tests.helpers.definitions import Known
from tests.helpers.oracles import GUSFIELD_IRVING, irving_leather
from tests.helpers.strategies import randoms, seeded


def any_market(rng, size=None):
    """The sides want nearly opposite things, so that many matchings are stable. Names may coincide."""
    size = size or rng.randint(0, 6)
    left = [rng.choice([i, str(i), (i, "p")]) for i in range(size)]
    capacity, places = {}, size + rng.choice([-1, 0, 0, 0, 1])
    while sum(capacity.values()) < places:
        capacity[len(capacity)] = min(
            rng.choice([0, 1, 1, 1, 1, 1, 2, 2, 3]), places - sum(capacity.values())
        )
    score = {pair: rng.random() for pair in product(left, capacity)}
    gaps, noise = rng.choice([0, 0, 0, 0.15]), rng.choice([0, 0, 0.2, 1])
    first = {
        p: [r for r in sorted(capacity, key=lambda r: score[p, r]) if rng.random() >= gaps] for p in left
    }
    second = {r: sorted(left, key=lambda p: noise * rng.random() - score[p, r]) for r in capacity}
    second = {r: [p for p in own if rng.random() >= gaps] for r, own in second.items()}
    return first, second, {r: n for r, n in capacity.items() if n != 1}


def stable_matchings(first, second, capacity):
    """Try every choice of a partner or of none for each proposer. Yield the choices' ranks, and the pairs."""
    options = [[r for r in own if p in second[r]] + [None] for p, own in first.items()]

    def extended(chosen):
        if len(chosen) == len(options):
            yield chosen
        else:
            for r in options[len(chosen)]:
                if r is None or chosen.count(r) < capacity.get(r, 1):
                    yield from extended([*chosen, r])

    def would_take(r, p, chosen):
        held = [q for q, own in zip(first, chosen) if own == r]
        return len(held) < capacity.get(r, 1) or any(second[r].index(p) < second[r].index(q) for q in held)

    for chosen in extended([]):
        ranks = tuple(map(list.index, options, chosen))
        if not any(would_take(r, p, chosen) for p, own, k in zip(first, options, ranks) for r in own[:k]):
            yield ranks, frozenset((p, r) for p, r in zip(first, chosen) if r is not None)


def small_lattice(rng):
    markets = [any_market(rng) for _ in range(4)]
    market = max(markets, key=lambda market: dl.StableMatchingLattice(*market).height)
    L, found = dl.StableMatchingLattice(*market), list(stable_matchings(*market))
    assert {m.pairs for m in L} == {pairs for _, pairs in found}
    assert set(L.pairs) == {pair for _, pairs in found for pair in pairs}
    return L, [Known(L.from_pairs(pairs), ranks, dict.fromkeys(pairs, 1)) for ranks, pairs in found], market


@given(seeded(small_lattice), randoms)
def test_every_query_agrees_with_brute_force(case, rng):
    L, known, (first, second, _) = case
    definitions.check(L, known, list(L.pairs), rng)

    def ranks(m):
        return [rank for p, r in m.pairs for rank in (first[p].index(r) + 1, second[r].index(p) + 1)]

    for M in L, L.interval(rng.choice(known).element, L.top), L.interval(L.bottom, rng.choice(known).element):
        assert M.egalitarian() == min(M, key=lambda m: (sum(ranks(m)), M.rank(m)))
        assert M.minimum_regret() == min(M, key=lambda m: (max(ranks(m), default=0), M.rank(m)))


@settings(max_examples=settings().max_examples // 3)
@given(seeded(small_lattice), randoms)
def test_the_samples_have_the_right_frequencies(case, rng):
    definitions.check_frequencies(*case[:2], list(case[0].pairs), rng)


@given(randoms)
def test_larger_markets_are_verified_and_each_rotation_moves_its_proposers_on(rng):
    L = dl.StableMatchingLattice(*any_market(rng, rng.randint(7, 12)))
    assert dl.birkhoff.verify(L).ok
    m = L.sample(rng=1)
    for rotation, upper in L.upper_covers(m).items():
        made = {(p, r) for (p, _), (_, r) in zip(rotation, rotation[1:] + rotation[:1])}
        assert m.pairs - upper.pairs == set(rotation) and upper.pairs - m.pairs == made


@settings(max_examples=settings().max_examples * 5)
@given(randoms)
def test_the_direct_search_finds_what_brute_force_does_between_any_limits(rng):
    market = any_market(rng)
    found = {pairs: ranks for ranks, pairs in stable_matchings(*market)}
    plain = Definition(shortlisted(market_of(*market)))

    def searched(*limits):
        return Counter(frozenset(plain.pairs(choices)) for choices in plain.stable(*limits))

    def above(lower):
        return [pairs for pairs in found if all(map(le, found[lower], found[pairs]))]

    assert searched(None, None) == Counter(list(found))
    low = rng.choice(list(found))
    high = rng.choice(above(low))
    between = [pairs for pairs in above(low) if high in above(pairs)]
    assert searched(plain.choices(low), plain.choices(high)) == Counter(between)


@given(randoms)
def test_the_shortlists_have_the_same_stable_matchings(rng):
    market = any_market(rng)
    short = shortlisted(market_of(*market))
    assert {pairs for _, pairs in stable_matchings(*short)} == {p for _, p in stable_matchings(*market)}


def test_irving_and_leathers_counts_are_the_published_ones():
    """OEIS A005154."""
    lattices = [dl.StableMatchingLattice(*irving_leather(2**k)) for k in range(6)]
    assert [L.count() for L in lattices] == [1, 2, 10, 268, 195472, 104310534400]
    assert [len(L.sites) for L in lattices] == [0, 1, 6, 28, 120, 496]


def test_gusfield_and_irvings_example():
    (first, second), L = GUSFIELD_IRVING, dl.StableMatchingLattice(*GUSFIELD_IRVING)
    assert (L.count(), len(L.sites)) == (8, 5)
    assert sum(first[p].index(r) + second[r].index(p) + 2 for p, r in L.egalitarian().pairs) == 49


def test_random_lists_of_60_are_verified_from_numpy_rows():
    rng = np.random.default_rng(1)
    L = dl.StableMatchingLattice(*({i: rng.permutation(60) for i in range(60)} for _ in range(2)))
    assert L.count() > 10 and dl.birkhoff.verify(L).ok


def test_pairs_that_are_never_stable_may_have_weights_and_costs():
    L, rng = dl.StableMatchingLattice(*GUSFIELD_IRVING), random.Random(1)
    table = {pair: rng.randint(1, 9) for pair in product(range(1, 9), repeat=2)}
    assert sum(map(table.get, L.minimize(table).pairs)) == min(sum(map(table.get, m.pairs)) for m in L)
    assert L.distribution(table).partition_function() == sum(
        np.prod(list(map(table.get, m.pairs))) for m in L
    )
    assert (1, 4) not in L.pairs and L.distribution().probability([(1, 5), (1, 4)]) == 0
    with pytest.raises(dl.DistLatticeError, match=r"\(1, 9\) is not a pair \(proposer, receiver\)"):
        L.minimize({(1, 9): 1})


LEFT, RIGHT = {"a": ["X", "Y"], "b": ["X", "Y"], "c": ["X"]}, {"X": ["b", "a"], "Y": ["a", "b", "c"]}


def test_a_huge_capacity_takes_everybody_who_is_wanted():
    [m] = dl.StableMatchingLattice(LEFT, RIGHT, {"X": 10**30})
    assert m.pairs == {("a", "X"), ("b", "X")} and repr(m) == "<StableMatching ('a', 'X'), ('b', 'X')>"


@pytest.mark.parametrize(
    ("pairs", "message", "witness"),
    [
        ({"a": "X", "b": "Y"}, "'b' and 'X' would both rather be together", "bX"),
        ([("b", "X")], "'a' and 'Y' would both rather", "aY"),
        (iter([("b", "X"), ("c", "Y")]), "'c' and 'Y' do not both list the other", "cY"),
        ([("a", "X"), ("b", "X")], "'X' has room for 1, and is given 2", "X"),
        ([("a", "X"), ("a", "Y")], "'a' has room for 1", "a"),
        ([("X", "b")], r"not a pair \(proposer, receiver\)", ""),
        (5, "expected a collection of pairs", ""),
    ],
)
def test_what_is_no_stable_matching_has_a_witness(pairs, message, witness):
    with pytest.raises(dl.InfeasibleError, match=message) as caught:
        dl.StableMatchingLattice(LEFT, RIGHT).from_pairs(pairs)
    assert caught.value.witness == tuple(witness)


@pytest.mark.parametrize(
    ("left", "right", "capacities", "message", "witness"),
    [
        ({"a": ["X", "Y", "X"]}, {}, None, "the proposer 'a' lists 'X' twice", "aX"),
        ({}, {"Y": ["b", "b"]}, None, "the receiver 'Y' lists 'b' twice", "Yb"),
        ({"b": ["Z"]}, {}, None, "'b' lists 'Z', which is no receiver with a list of its own", "bZ"),
        ({"a": [["X", "Y"]]}, {}, None, "the tie .* no lattice", ("a", ["X", "Y"])),
        ({}, {"X": [("a", "b")]}, None, "the tie", ("X", ("a", "b"))),
        ({"a": {"X", "Y"}}, {}, None, "needs a list of names, the best first", "a"),
        ({"a": {"X": 1, "Y": 1}}, {}, None, "needs a list of names", "a"),
        ({}, {}, {"X": -1}, "the capacity of 'X' is negative", "X"),
        ({}, {}, {"X": Fraction(3, 2)}, "the capacity of 'X' must be an integer", "X"),
        ({}, {}, {"a": 2}, "'a' has a capacity, but is no receiver", "a"),
        ({}, {}, 2, "capacities is a mapping", ""),
    ],
)
def test_bad_input_has_a_witness(left, right, capacities, message, witness):
    with pytest.raises(dl.DistLatticeError, match=message) as caught:
        dl.StableMatchingLattice(LEFT | left, RIGHT | right, capacities)
    assert caught.value.witness == tuple(witness)


def test_a_table_is_refused_since_it_reads_two_ways():
    with pytest.raises(dl.DistLatticeError, match="rows or columns may be the names"):
        dl.StableMatchingLattice(*[pd.DataFrame([[0, 1], [1, 0]])] * 2)
