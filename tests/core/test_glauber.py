"""The heat-bath chain, against its definition on a listed lattice."""

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import distlattice as dl
from tests.helpers import named
from tests.helpers.distributions import fit
from tests.helpers.oracles import box, weighed
from tests.helpers.refusals import refusal

SQUARE = dl.TilingLattice(dl.rectangle(4, 4))
STEEP = dl.ConstraintLattice([(0, 1, 2), (1, 2, 1), (2, 0, 1)], dict.fromkeys(range(3), (0, 4)))
CASES = {
    "dominoes": SQUARE,
    "interval": SQUARE.interval(SQUARE.at(2), SQUARE.at(-3)),
    "ideals": dl.IdealLattice(box(2, 3)),
    "benzenoid": named.lattice("flake:2"),
    "stable": named.lattice("stable:4"),
    "cuts": named.lattice("roads:2,3"),
    "matrices": dl.alternating_sign_matrices(4),
    "constraints": STEEP,
}
RUNS = 1500


def weighting(L):
    """A distribution, and the weight of each word by brute force."""
    if isinstance(L, dl.ConstraintLattice | dl.StableMatchingLattice | dl.MinCutLattice):
        return L.distribution(q=Fraction(3, 4)), {L.word(x): Fraction(3, 4) ** L.rank(x) for x in L}
    weights = {part: Fraction(3 + i * i % 5, 4) for i, part in enumerate(L.parts)}
    table = weighed(L, weights, Fraction(5, 6))
    return L.distribution(weights, Fraction(5, 6)), {L.word(x): weight for x, weight in table.items()}


def after_updates(table, start, sites):
    """The law of a word whose letters at these sites are drawn anew in turn, each given all the others."""
    law = {start: 1}
    for v in sites:
        before, law = law, Counter()
        for word, chance in before.items():
            alike = [other for other in table if other[:v] == word[:v] and other[v + 1 :] == word[v + 1 :]]
            total = sum(table[other] for other in alike)
            for other in alike:
                law[other] += chance * table[other] / total
    return law


@pytest.mark.parametrize("case", CASES)
def test_the_frequencies_of_one_long_chain_follow_the_weights(case):
    L, rng = CASES[case], np.random.default_rng(1)
    D, table = weighting(L)
    x, words = L.bottom, []
    for _ in range(RUNS):
        x = D.glauber(x, 60, rng)
        words.append(L.word(x))
    assert fit(words, table) > 0.001


@pytest.mark.parametrize("case", ["dominoes", "interval", "ideals", "stable", "constraints"])
def test_two_sweeps_take_the_sites_in_turn(case):
    L, rng = CASES[case], np.random.default_rng(2)
    D, table = weighting(L)
    words = [L.word(D.glauber(L.top, 2, rng)) for _ in range(RUNS)]
    assert fit(words, after_updates(table, L.word(L.top), 2 * [*range(len(L.sites))])) > 0.001
    assert fit(words, table) < 1e-6  # so the test tells a chain from exact samples


def test_a_sweep_of_matrices_takes_the_two_colours_of_a_chessboard_in_turn():
    L, rng = dl.alternating_sign_matrices(5), np.random.default_rng(3)
    D, table = weighting(L)
    assert D._keeper.glauber.coupling.planes
    start = L.at(200)
    words = [L.word(D.glauber(start, 1, rng)) for _ in range(RUNS)]
    sites = sorted(range(len(L.sites)), key=lambda v: sum(L.sites[v]) % 2)
    assert fit(words, after_updates(table, L.word(start), sites)) > 0.001


@pytest.mark.parametrize("name", ["hexagon:5,5,5", "asm:12", "gt:90,50,20,0", "given:8", "box:3,4,5"])
def test_one_seed_couples_the_chains_and_keeps_their_order(name):
    L = named.lattice(name)
    D, middle = L.distribution(q=1.05), L.sample(1)
    for sweeps in 1, 3, 10:
        lower, x, upper = (D.glauber(start, sweeps, rng=7) for start in (L.bottom, middle, L.top))
        assert lower <= x <= upper and x in L
    assert D.glauber(L.bottom, 5000, seed=7) == D.glauber(L.top, 5000, rng=7) != D.glauber(L.top, 5000, 8)


@pytest.mark.parametrize("name", ["hexagon:3,3,3", "asm:12", "gt:90,50,20,0", "rectangle:1,2"])
def test_no_sweep_changes_nothing(name):
    L = named.lattice(name)
    start = L.sample(1)
    assert L.distribution().glauber(start, 0) == start


def test_it_runs_where_no_exact_sample_ends():
    L = named.lattice("layers:40,40")
    refusal(L.sample_words, 1, method="coupling", max_sweeps=1000)
    assert 0 < len(L.distribution().glauber(L.bottom, 1000, 1)) < 40  # it stays in the lower layer


def test_a_start_that_is_no_element_is_named():
    with pytest.raises(dl.InfeasibleError, match=r"the start .*\(1, 1\).* is no element of this lattice"):
        CASES["ideals"].distribution().glauber({(1, 1)}, 1)
    with pytest.raises(dl.InfeasibleError, match="is no element of this lattice"):
        CASES["interval"].distribution().glauber(SQUARE.top, 1)
    with pytest.raises(dl.DistLatticeError, match="the start 5 is no element"):
        SQUARE.distribution().glauber(5, 1)


@pytest.mark.parametrize("sweeps", [-1, 2.5, "many", None])
def test_the_sweeps_are_a_whole_number(sweeps):
    with pytest.raises(dl.DistLatticeError, match="the number of sweeps"):
        SQUARE.distribution().glauber(SQUARE.top, sweeps)


@pytest.mark.parametrize("sweeps", [10**12, 10**400])
def test_an_endless_run_is_refused(sweeps):
    assert refusal(SQUARE.distribution().glauber, SQUARE.top, sweeps).option == "max_seconds"
