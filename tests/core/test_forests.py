"""Sums over windows in a forest of constraints, against the tables, a listing, and formulas."""

import math
from contextlib import contextmanager, nullcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.core.counting import choice as counting
from distlattice.core.counting import small
from distlattice.core.diagram import layers as diagram
from distlattice.core.forest import walk
from distlattice.core.forest.shape import NO_FOREST, Forest
from tests.helpers.definitions import p_value
from tests.helpers.distributions import log
from tests.helpers.named import events, rising
from tests.helpers.refusals import figure, refusal
from tests.helpers.strategies import randoms


@contextmanager
def windows(wanted):
    """Every sum goes over windows, or none does."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(small, "total", lambda system, factors: None)
        patch.setattr(walk, "STRETCH", 16)
        if wanted:
            patch.setattr(diagram, "least_seconds", lambda letters: math.inf)
            patch.setattr(counting, "least_cost", lambda letters: counting.Cost("", 0, math.inf))
        else:
            patch.setattr(Forest, "of", lambda system: NO_FOREST)
        yield


def problem(rng, variables, reach, cycles=0):
    """Constraints along a random forest and so many more edges, with one side or two. All hold for 0."""
    names = rng.sample(range(variables), variables)
    edges = [(rng.choice(names[:i]), names[i]) for i in range(1, variables) if rng.random() < 0.85]
    edges += [tuple(rng.sample(names, 2)) for _ in range(cycles * (variables > 1))]
    sides = [side for u, v in edges for side in rng.choice([[(u, v)], [(v, u)], [(u, v), (v, u)]])]
    rules = [(u, v, rng.randint(0, rng.choice([2, reach]))) for u, v in sides]
    return rules, {v: (-rng.randint(0, reach), rng.randint(0, reach)) for v in names}


def lattice(rng, *sizes):
    """A whole lattice, or an interval of one."""
    L = dl.ConstraintLattice(*problem(rng, *sizes))
    some = [L.sample(seed, method="coupling") for seed in range(3)]
    return L if rng.random() < 0.6 else L.interval(L.meet(*some), L.join(*some))


def answers(L, weights, q, variable, value):
    L = L.interval(L.bottom, L.top)  # which has not been counted
    D = L.distribution(weights, q)
    exact = L.count(), L.rank_sizes(), D.partition_function(), L.probability({variable: value})
    rounded = D.log_partition_function(), D.probability({variable: value})
    return exact, [*rounded, *D.probabilities(), *D.covariances(variable)]


@pytest.mark.parametrize("cycles", [0, 1])
@given(randoms)
def test_windows_give_what_the_tables_give(cycles, rng):
    L = lattice(rng, rng.randint(1, 12), rng.choice([1, 4, 14]), cycles)
    draw = rng.choice([lambda: Fraction(rng.randint(1, 9), 4), lambda: Fraction(10) ** rng.randint(-40, 40)])
    weights = {v: draw() for v in L.variables if rng.random() < 0.7}
    variable = rng.choice(L.variables)
    job = L, weights, rng.choice([1, 2, Fraction(2, 3)]), variable, L.sample(1)[variable]
    with nullcontext() if cycles else windows(True):
        exact, rounded = answers(*job)
    with windows(False):
        expected, roughly = answers(*job)
    assert exact == expected
    assert rounded == pytest.approx(roughly, abs=1e-9)


@settings(max_examples=30)
@given(randoms)
def test_samples_have_the_law_of_the_listed_weights(rng):
    L = lattice(rng, rng.randint(1, 4), 4, rng.randint(0, 1))
    weights = {v: Fraction(rng.randint(3, 5), 4) for v in L.variables}
    table = [math.prod(weights[v] ** x[v] for v in x) for x in L]
    words = L.distribution(weights).sample_words(3000, rng.randrange(999), method="tree")
    assert p_value(words, [L.word(x) for x in L], table) > 1e-5


def test_a_forest_beside_a_cycle_is_sampled_independently_of_it():
    rules = [(0, 1, 1), (1, 2, 1), (2, 0, 1), ("a", "b", 1)]
    L = dl.ConstraintLattice(rules, dict.fromkeys([0, 1, 2, "a", "b"], (0, 2)))
    assert Forest.of(L._system).size == 2
    words = L.sample_words(20_000, 1, method="tree")
    assert p_value(words, [L.word(x) for x in L], [1] * L.count()) > 1e-4
    assert (L.sample_words(5, 1, method="tree") == words[:5]).all()


def test_sorted_variables_follow_their_formulas():
    n, most = 30, 20_000
    L = rising(n, most)
    assert L.count() == math.comb(most + n, n)
    D = L.distribution()
    assert D.log_partition_function() == pytest.approx(math.log(L.count()), abs=1e-11)
    assert D.probabilities() == pytest.approx(most * np.arange(1, n + 1) / (n + 1), rel=1e-12)
    # The gaps are a Dirichlet-multinomial vector, whose first entry is the first variable.
    share = most * (most + n + 1) / ((n + 1) ** 2 * (n + 2))
    assert D.covariances(0) == pytest.approx(share * np.arange(n, 0, -1), rel=1e-9)


def test_constraints_that_others_imply_do_not_hide_a_forest():
    rules = [(j, i, 0) for j in range(12) for i in range(j)]
    L = dl.ConstraintLattice(rules, dict.fromkeys(range(12), (0, 50_000)))
    assert L.count() == math.comb(50_012, 12)


def test_a_narrow_window_far_below_the_peak_keeps_its_digits():
    """A difference of prefix sums in floats would give 0 here."""
    L = dl.ConstraintLattice([("a", "b", 1), ("b", "a", 1)], {"a": (0, 3000), "b": (0, 3000)})
    for weights in {"a": 10, "b": Fraction(1, 10)}, {"a": Fraction(1, 10), "b": 10}:
        D = L.distribution(weights)
        assert D.log_partition_function() == pytest.approx(log(D.partition_function()), abs=1e-11)
        assert D.probabilities().sum() == pytest.approx(3000, abs=1e-8)


def test_a_large_tree_of_events_is_counted_and_sampled_within_the_default_limits():
    L = events(500, 3000, 1)
    D = L.distribution()
    assert D.log_partition_function() == pytest.approx(math.log(L.count()), abs=1e-9)
    values = L.values(L.sample_words(400, 1))  # it checks that they are solutions
    errors = (values.mean(0) - D.probabilities()) / values.std(0) * math.sqrt(400)
    assert 0.6 < errors.std() < 1.4


def test_a_range_that_is_too_wide_is_refused_with_a_figure_that_is_enough():
    L = rising(3, 10**5)
    for call in L.count, L.distribution(q=0.5).log_partition_function:
        error = refusal(call, max_memory="1M")
        assert "tree of constraints" in str(error)
        assert call(max_memory=figure(error)) > 0
