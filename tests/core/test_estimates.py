"""Estimates of counts and partition functions, against sums that are known exactly."""

import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chi2

import distlattice as dl
from distlattice.core.annealing import metropolis, schedule
from distlattice.core.annealing.anchor import Anchor
from distlattice.core.annealing.bennett import acceptance_ratio
from distlattice.core.estimate import Estimate, exactly
from tests.helpers import estimates, named
from tests.helpers.distributions import log
from tests.helpers.estimates import DEDEKIND, QUICK, scores
from tests.helpers.oracles import box, hexagon, macmahon
from tests.helpers.refusals import refusal

SEEDS = range(1, 61)


def assert_near(estimate, total, error=0.05):
    assert 0 < estimate.error <= error
    assert abs(estimate.log - log(total)) < 4 * estimate.error


def assert_standard(found):
    """Scores of the standard normal law fail this once in a few thousand times."""
    low, high = chi2.ppf([1e-4, 1 - 1e-4], len(found))
    assert low < (found**2).sum() < high
    assert abs(found.mean()) < 4 / math.sqrt(len(found))


# The error bar.


@pytest.mark.parametrize("name", QUICK)
def test_the_errors_over_their_bars_have_the_variance_1(name):
    assert_standard(scores(*QUICK[name](), 0.05, SEEDS))


def test_that_test_sees_a_slight_bias(monkeypatch):
    """The chains feel a tension that is 3% more than their works count."""
    sweep = metropolis.sweep
    monkeypatch.setattr(schedule, "sweep", lambda a, b, tensions, *more: sweep(a, b, tensions * 1.03, *more))
    with pytest.raises(AssertionError):
        assert_standard(scores(*estimates.boxed(4), 0.05, SEEDS))


def test_bennetts_ratio_on_normal_works():
    """By Crooks's relation, normal works of the variance s have the means log Z - s / 2 and log Z + s / 2."""
    rng, runs = np.random.default_rng(1), 400
    ratios = [acceptance_ratio(rng.normal(5, 2, runs), rng.normal(9, 2, runs)) for _ in range(300)]
    assert_standard(np.array([(ratio.log - 7) / math.sqrt(ratio.variance / runs) for ratio in ratios]))


def test_backward_runs_that_miss_the_anchor_count_as_weight_outside_it():
    ratio = acceptance_ratio(np.zeros(400), np.repeat([0, np.inf], [100, 300]))
    assert ratio.log == pytest.approx(math.log(4))


@pytest.mark.parametrize("backward", [100, math.inf])
def test_works_that_do_not_overlap_have_no_variance(backward):
    assert acceptance_ratio(np.zeros(100), np.full(100, backward)).variance == math.inf


@pytest.mark.parametrize("loss", [-3, 0, 1e-4, 0.3, math.log(2), 1, 5, 16, 40, 1e30])
def test_a_step_is_accepted_with_metropoliss_chance(loss):
    """The coin is a threshold on the highest bits of a draw, which a bisection finds."""
    low, high = 0, 2**metropolis.COIN_BITS
    while low < high:
        coin = (low + high) // 2
        draw = np.uint32(coin << 32 - metropolis.COIN_BITS).astype(np.int32)
        low, high = (coin + 1, high) if metropolis._is_accepted(np.float32(loss), draw) else (low, coin)
    assert low / 2**metropolis.COIN_BITS == pytest.approx(min(1, math.exp(-loss)), abs=3e-7)


@pytest.mark.parametrize("name", ["hexagon:3,3,3", "gt:9,5,2,0", "events:5,12,1", "asm:5"])
def test_all_words_between_the_ends_of_an_anchor_are_elements_and_their_weights_add_up(name):
    L = named.lattice(name)
    logs = np.arange(len(L.sites)) % 3 / 2 - 0.5
    anchor = Anchor(L._system, logs, L.sample_words(9, 1))
    words = np.concatenate([batch.copy() for batch in L.words()])
    inside = words[anchor.distances(words) == 0]
    assert len(inside) == np.prod(anchor.upper - anchor.lower + 1) > 1
    assert anchor.log_sum() == pytest.approx(np.logaddexp.reduce((inside - L._system.low) @ logs))


# Through the public calls.


def test_a_box_whose_count_is_refused():
    L = dl.IdealLattice(box(8, 9, 9))
    assert "estimate_count()" in str(refusal(L.count, max_memory="10M"))
    estimate = L.estimate_count(rng=1)
    assert_near(estimate, macmahon(8, 9, 9))
    assert estimate.value == pytest.approx(math.exp(estimate.log))


def test_dedekinds_eighth_number():
    D, _ = estimates.boolean(8)
    assert_near(D.estimate_partition_function(0.02, 1), DEDEKIND[8], 0.02)


def test_weights_and_the_weight_of_the_bottom():
    """A sublattice keeps the weights of the whole, so these two sums make up the whole sum."""
    D, total = estimates.boxed(9, Fraction(21, 20))
    assert "estimate_partition_function()" in str(refusal(D.log_partition_function, max_memory="10M"))
    halves = D.where([(5, 4, 4)]), D.where(lacking=[(5, 4, 4)])
    found = [half.estimate_partition_function(rng=seed) for seed, half in enumerate(halves)]
    assert all(estimate.error for estimate in found)
    assert abs(np.logaddexp(found[0].log, found[1].log) - log(total)) < 4 * 0.05


def test_an_interval_of_tilings():
    """The tilings under that of a smaller box in a corner are the plane partitions in that box."""
    L = hexagon(11, 11, 11)
    pile = np.zeros((11, 11), int)
    pile[:9, :9] = 10
    corner = dl.tiling.from_plane_partition(pile, 11)
    end = L.bottom if L.rank(corner) == pile.sum() else L.top
    assert_near(L.interval(end & corner, end | corner).estimate_count(rng=1), macmahon(9, 9, 10))


def test_wide_ranges():
    D, total = estimates.ring(8, 1500, 400)
    assert_near(D.estimate_partition_function(rng=1), total)


def test_easy_pieces_are_summed_exactly_beside_a_hard_one():
    order = nx.disjoint_union_all([box(8, 8, 9), nx.path_graph(5000, nx.DiGraph), box(3, 3, 3)])
    assert_near(dl.IdealLattice(order).estimate_count(rng=1), macmahon(8, 8, 9) * 5001 * macmahon(3, 3, 3))


def test_a_tiny_piece_with_two_phases_is_summed_apart_from_a_wide_one():
    """No coupling of the tiny piece would end. Its states weigh 1, 1 and 1e-9."""
    most = 10**8
    bounds = {"x": (0, most), "y": (0, most), "a": (0, 1), "b": (0, 1)}
    D = dl.ConstraintLattice([("x", "y", 0), ("a", "b", 0)], bounds).distribution({"a": 1e-9, "b": 1e9})
    assert_near(D.estimate_partition_function(rng=1), 2 * math.comb(most + 2, 2))


def test_a_seed_gives_one_result_on_any_number_of_threads():
    found = [estimates.boolean(8)[0].estimate_partition_function(rng=5, threads=n) for n in (1, 2, 3)]
    D, _ = estimates.boolean(8)
    other = D.estimate_partition_function(seed=6)
    assert found[0] == found[1] == found[2] == D.estimate_partition_function(seed=5) != other


@pytest.mark.parametrize("name", ["flake:3", "stable:4", "asm:4", "roads:2,3", "rising:3,9", "box:2,2,3"])
def test_an_exact_count_that_is_quick_is_given(name):
    L = named.lattice(name)
    estimate, total = L.estimate_count(), sum(1 for _ in L)
    assert (estimate.value, estimate.error, estimate.log) == (total, 0, pytest.approx(math.log(total)))


def test_exact_weights_give_an_exact_sum_and_floats_a_rounded_one():
    L = dl.IdealLattice({"a": ["b"]})
    assert L.distribution(q=Fraction(1, 2)).estimate_partition_function().value == Fraction(7, 4)
    rounded = L.distribution(q=0.5).estimate_partition_function()
    assert (rounded.value, rounded.error) == (pytest.approx(1.75), 0)
    assert L.interval(L.top, L.top).estimate_count().value == 1


def test_a_region_with_a_determinant_is_not_annealed():
    estimate = hexagon(40, 40, 40).estimate_count()
    assert (estimate.log, estimate.error) == (pytest.approx(log(macmahon(40, 40, 40))), 0)


# Refusals.


@pytest.mark.parametrize("error", [0, -0.1, math.nan, math.inf, "small", None])
def test_the_error_is_a_positive_number(error):
    with pytest.raises(dl.DistLatticeError, match="the error"):
        hexagon(2, 2, 2).estimate_count(error)


def test_an_error_that_would_take_too_long_is_refused():
    refused = refusal(dl.IdealLattice(box(10, 10, 10)).estimate_count, 1e-5, max_memory="50M")
    assert refused.option == "max_seconds" and "A larger error takes less time" in str(refused)


@pytest.mark.parametrize("error", [1e-7, 1e-300, Fraction(1, 10**400)])
def test_only_an_exact_count_has_a_tiny_error(error):
    wide = dl.IdealLattice(box(10, 10, 10))
    assert "a fixed limit" in str(refusal(wide.estimate_count, error, max_memory="50M", max_seconds=math.inf))
    assert dl.IdealLattice(box(4, 4, 4)).estimate_count(error).value == macmahon(4, 4, 4)


def test_it_is_refused_where_no_exact_sample_ends():
    """Forward runs alone would find one of the two phases, and give half the count with a small error."""
    order = nx.DiGraph((u, v) for u, v in map(sorted, nx.bipartite.random_graph(150, 150, 0.3, 1).edges))
    refused = refusal(dl.IdealLattice(order).estimate_count, max_sweeps=500, max_memory="20M")
    assert refused.option == "max_sweeps" and "an honest estimate needs exact samples" in str(refused)


def test_it_is_refused_where_the_directions_do_not_overlap(monkeypatch):
    """Chains that never move stand for a lattice in which they cannot reach the anchor."""

    def stuck(tether, state, tensions, *_):
        return np.zeros((len(tensions), metropolis.CHAINS), np.int64)

    monkeypatch.setattr(schedule, "sweep", stuck)
    refused = refusal(dl.IdealLattice(box(9, 9, 9)).estimate_count, max_memory="20M")
    assert "do not overlap" in str(refused)


# The result.


@pytest.mark.parametrize(
    ("estimate", "text"),
    [
        (Estimate(math.log(2.468e25), 0.042), "2.47e+25 +/- 4.2% (estimated, one standard error)"),
        (Estimate(math.log(2.468e25), 0.0012), "2.468e+25 +/- 0.12% (estimated, one standard error)"),
        (Estimate(1000.5 * math.log(10), 0.15), "3.2e+1000 +/- 15% (estimated, one standard error)"),
        (exactly(Fraction(7, 4)), "7/4 +/- 0 (exact)"),
        (exactly(0), "0 +/- 0 (exact)"),
    ],
)
def test_an_estimate_prints_its_error_and_survives_pickling(estimate, text):
    assert str(estimate) == text
    assert pickle.loads(pickle.dumps(estimate)) == estimate


@pytest.mark.parametrize("logarithm", [-5000.0, 5000.0])
def test_a_value_past_the_floats_keeps_its_logarithm(logarithm):
    assert log(Estimate(logarithm, 0.05).value) == pytest.approx(logarithm, abs=1e-9)


def test_a_value_that_would_fill_the_memory_is_refused():
    with pytest.raises(dl.DistLatticeError, match=r"use \.log"):
        _ = Estimate(1e15, 0.05).value
