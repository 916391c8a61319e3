"""Sums over all patterns of a top row, against the general engine, their trapezoids, and identities."""

import math
from contextlib import contextmanager
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.constraints import lozenges, pattern_sums
from distlattice.constraints.patterns import PatternEngine
from distlattice.support.work import Cost
from tests.helpers.definitions import p_value
from tests.helpers.distributions import log
from tests.helpers.refusals import refusal
from tests.helpers.strategies import randoms

STAIRS = range(38, 0, -2)


def refuse(*args):
    raise dl.LimitError("out of reach")


@contextmanager
def only(method):
    """Whole patterns have no other way than the general one, the splines, or shuffling."""
    with pytest.MonkeyPatch.context() as patch:
        if method == "general":
            patch.setattr(PatternEngine, "is_whole", False)
        else:
            patch.setattr(pattern_sums.PatternSums, "walk", refuse)
        if method == "splines":
            patch.setattr(lozenges, "least_cost", lambda top: Cost("", math.inf, math.inf))
        if method == "shuffling":
            patch.setattr(pattern_sums, "MAX_SECONDS", -1)
        yield


def top_row(rng, longest, widest):
    """A row with at least two values. It often has equal entries, and may be far from 0."""
    shift = rng.choice([0, 0, -3, 50])
    entries = [0, rng.randint(1, widest), *rng.choices(range(widest), k=rng.randint(0, longest - 2))]
    return sorted((entry + shift for entry in entries), reverse=True)


def by_rows(L, rng, wild=False):
    """One weight for each row. An entry that cannot change has any weight."""

    def draw():
        return Fraction(10) ** rng.randint(-30, 30) if wild else Fraction(rng.randint(3, 6), 4)

    rows = [draw() for _ in L.bottom.rows]
    return {v: rows[v[0]] if v in L.sites else draw() for v in L.variables}


@given(randoms)
def test_the_sums_are_those_of_the_general_engine(rng):
    top = top_row(rng, 6, 5)
    L = dl.gelfand_tsetlin_patterns(top)
    weights = rng.choice([None, by_rows(L, rng), by_rows(L, rng, wild=True)])
    q = rng.choice([1, 3, Fraction(2, 3)])
    site = rng.choice(L.sites)
    value = {site: rng.randint(L.bottom[site] - 1, L.top[site] + 1)}
    answers = {}
    for method in "splines", "general":
        with only(method):
            L = dl.gelfand_tsetlin_patterns(top)
            D = L.distribution(weights, q)
            exact = L.rank_sizes(), D.partition_function()
            answers[method] = exact, [D.log_partition_function(), *D.probabilities()], D.probability(value)
    (exact, rounded, chance), expected = answers["splines"], answers["general"]
    assert exact == expected[0]
    assert rounded == pytest.approx(expected[1], abs=1e-9)
    assert chance == pytest.approx(expected[2], rel=1e-9, abs=1e-300)
    with only("shuffling"):
        assert L.distribution(weights, q).log_partition_function() == pytest.approx(log(exact[1]), abs=1e-9)


@settings(max_examples=25)
@given(randoms)
def test_shuffled_patterns_have_the_law_of_their_weights(rng):
    L = dl.gelfand_tsetlin_patterns(top_row(rng, 4, 3))
    weights, q = rng.choice([{}, by_rows(L, rng)]), rng.choice([1, Fraction(4, 5)])
    table = [q ** L.rank(x) * math.prod(weights.get(v, 1) ** Fraction(x[v]) for v in x) for x in L]
    words = L.distribution(weights, q).sample_words(2000, rng.randrange(999), method="shuffling")
    assert p_value(words, [L.word(x) for x in L], table) > 1e-5


def test_large_patterns_agree_with_their_trapezoid():
    L, tilings = dl.gelfand_tsetlin_patterns(STAIRS), dl.TilingLattice(dl.trapezoid(STAIRS))
    assert L.rank_sizes() == tilings.rank_sizes()
    ours, theirs = L.distribution(q=Fraction(9, 10)), tilings.distribution(q=Fraction(9, 10))
    assert ours.partition_function() == theirs.partition_function()
    assert ours.log_partition_function() == pytest.approx(log(theirs.partition_function()), rel=1e-12)
    assert ours.mean_word().sum() == pytest.approx(theirs.mean_word().sum(), rel=1e-11)


def test_the_means_of_large_patterns_have_their_symmetries():
    """Each number is as frequent in a tableau as any other, and the staircase is its own complement."""
    L = dl.gelfand_tsetlin_patterns(STAIRS)
    mean = dict(zip(L.variables, L.distribution().probabilities()))
    for i in range(19):
        row = np.array([mean[i, j] for j in range(19 - i)])
        assert row.sum() == pytest.approx(sum(STAIRS) * (19 - i) / 19, rel=1e-13)
        assert row + row[::-1] == pytest.approx(40, rel=1e-13)


def test_the_law_of_one_entry_has_that_mean_and_the_rarest_chance():
    L = dl.gelfand_tsetlin_patterns(range(24, 0, -2))
    D, entry = L.distribution(), (5, 2)
    law = {value: D.probability({entry: value}) for value in range(L.bottom[entry], L.top[entry] + 1)}
    assert sum(law.values()) == pytest.approx(1, rel=1e-13)
    mean = sum(value * chance for value, chance in law.items())
    assert mean == pytest.approx(D.probabilities()[L.variables.index(entry)], rel=1e-13)
    # If the tip is as high as it can be, the rest is a pattern of the other entries.
    rest = dl.gelfand_tsetlin_patterns(range(22, 0, -2))
    assert D.probability({(11, 0): 24}) == pytest.approx(rest.count() / L.count(), rel=1e-12)


def test_a_wide_top_row_and_a_long_one_each_find_a_method():
    wide = dl.gelfand_tsetlin_patterns([3000, 2000, 1000, 0])
    assert wide.distribution().probabilities()[-1] == pytest.approx(1500)
    assert sum(wide.rank_sizes()) == wide.count() == 1001**6
    long = dl.gelfand_tsetlin_patterns([2, 1] + [0] * 198)
    assert long.distribution().probabilities()[-1] == pytest.approx(3 / 200)
    assert long.distribution().log_partition_function() == pytest.approx(math.log(long.count()))


@pytest.mark.parametrize("top", [[], [5], [2, 2], [-1] * 30])
def test_a_single_pattern_is_shuffled_too(top):
    L = dl.gelfand_tsetlin_patterns(top)
    assert L.sample(method="shuffling") == L.distribution(lambda _: 2, 3).sample(method="shuffling") == L.top


def test_sums_under_q_alone_need_no_splines():
    wide = dl.gelfand_tsetlin_patterns([10**9, 0])
    assert wide.distribution(q=0.9).log_partition_function() == pytest.approx(math.log(10), rel=1e-14)
    # Each factor of Weyl's formula for a staircase is 1 + q**k.
    expected = math.prod((1 + Fraction(2, 3) ** k) ** (60 - k) for k in range(1, 60))
    D = dl.gelfand_tsetlin_patterns(range(60, 0, -1)).distribution(q=Fraction(2, 3))
    assert D.partition_function() == expected


def test_weights_that_differ_within_a_row_take_the_general_engine():
    L = dl.gelfand_tsetlin_patterns([3, 1, 0])
    D = L.distribution({(1, 0): 2})
    assert D.partition_function() == sum(2 ** x[1, 0] for x in L)
    with pytest.raises(dl.DistLatticeError, match="one weight for each row"):
        D.sample(method="shuffling")


def test_means_that_would_take_days_are_refused():
    D = dl.gelfand_tsetlin_patterns(range(600, 0, -2)).distribution()
    assert "the sum over the patterns needs" in str(refusal(D.probabilities))
