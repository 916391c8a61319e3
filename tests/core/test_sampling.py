import math
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

import distlattice as dl
from distlattice.core.diagram import layers as diagram
from distlattice.core.sampling import coupling
from distlattice.core.sampling.coupling import Coupling
from distlattice.core.sampling.methods import Methods
from tests.helpers import named
from tests.helpers.oracles import HOLED, RING, box, flip_graph
from tests.helpers.strategies import lattices

SQUARE = dl.TilingLattice(dl.rectangle(4, 4))
CASES = {
    "dominoes": SQUARE,
    "lozenges": dl.TilingLattice(dl.hexagon(2, 2, 2)),
    "hole": dl.TilingLattice(HOLED),
    "interval": SQUARE.interval(SQUARE.at(2), SQUARE.at(-3)),
    "ideals": dl.IdealLattice(box(2, 3)),
}


def p_value(L, method, each=60):
    elements = list(map(L.word, flip_graph(L)))
    seen = Counter(map(tuple, L.sample_words(each * len(elements), 2024, method=method, threads=1).tolist()))
    assert set(seen) <= set(elements)
    return chisquare([seen[word] for word in elements]).pvalue


@pytest.mark.parametrize("method", ["diagram", "coupling", "tree"])
@pytest.mark.parametrize("case", CASES)
def test_samples_are_uniform(case, method):
    assert p_value(CASES[case], method, 25 if case == "hole" else 150) > 0.001


def test_the_test_sees_a_coupling_that_draws_fresh_coins(monkeypatch):
    run, fresh = Coupling.run, np.random.SeedSequence(1)

    def forgetful(self, chains, state, seeds, *rest):
        run(self, chains, state, fresh.spawn(len(seeds)), *rest)

    monkeypatch.setattr(Coupling, "run", forgetful)
    monkeypatch.setattr(Methods, "tried_coupling", lambda methods: methods.coupling)  # so most tries fail
    assert p_value(dl.TilingLattice(dl.rectangle(2, 4)), "coupling", 3000) < 1e-6


def test_the_test_sees_a_diagram_that_favours_early_places(monkeypatch):
    words = diagram.Diagram.words
    monkeypatch.setattr(diagram.Diagram, "words", lambda self, places: words(self, [i % 33 for i in places]))
    assert p_value(SQUARE, "diagram") < 1e-6


@given(lattices)
def test_samples_are_elements(L):
    words = set(map(L.word, flip_graph(L)))
    for method in "auto", "diagram", "coupling", "tree":
        assert set(map(tuple, L.sample_words(5, 1, method=method).tolist())) <= words


def test_a_seed_fixes_the_words_for_any_number_of_threads():
    L = dl.TilingLattice(dl.hexagon(15, 15, 15))
    words = L.sample_words(6, 5, threads=1)
    assert np.array_equal(words, L.sample_words(6, 5, threads=3))
    assert L.word(L.sample(5)) == tuple(words[0])
    assert len(np.unique(np.concatenate([words, L.sample_words(2, 6), L.sample_words(2)]), axis=0)) == 10


def test_large_samples_have_the_right_mean_volume():
    """MacMahon's q-formula gives a box of side n the volume n^3 / 2, with variance n^4 / 4."""
    volumes = dl.TilingLattice(dl.hexagon(10, 10, 10)).sample_words(400, 1, method="coupling").sum(1)
    assert abs(volumes.mean() - 500) < 4 * 50 / math.sqrt(400)
    assert 43 < volumes.std() < 57


def test_a_coupling_that_cannot_end_says_so():
    L = dl.TilingLattice(dl.rectangle(50, 50) - [(r, c) for r in range(3, 47) for c in range(3, 47)])
    with pytest.raises(dl.LimitError, match="max_sweeps"):
        L.sample(1, method="coupling", max_sweeps=2000)
    assert L.sample(1) in L


def test_a_limit_on_sweeps_refuses_all_samples_or_none():
    def drawn(L, limit, calls):
        seen = Counter()
        for number in range(calls):
            with suppress(dl.LimitError):
                seen[L.sample(number, method="coupling", max_sweeps=limit)] += 1
        return seen

    L = dl.TilingLattice(dl.rectangle(2, 3))
    seen = drawn(L, 2, 1500)
    assert seen.total() == 1500 and chisquare([seen[x] for x in L]).pvalue > 0.001
    assert {drawn(SQUARE, limit, 20).total() for limit in range(1, 60, 4)} == {0, 20}


def test_no_samples():
    assert dl.TilingLattice(RING).sample_words(0).shape == (0, 1)


def test_a_trial_uses_all_its_sweeps_and_the_limit_does_not_change_the_word():
    """The ends of a square meet later than its first epoch ends, and those of a strip sooner."""
    for L in dl.TilingLattice(dl.rectangle(8, 8)), dl.TilingLattice(dl.rectangle(2, 400)):
        expected, outcomes = L.sample(3, method="coupling"), []
        for limit in range(1, 400, 3):
            try:
                outcomes.append(L.sample(3, method="coupling", max_sweeps=limit) == expected)
            except dl.LimitError as error:
                assert f"did not end in {limit} sweep" in str(error) and not outcomes
        assert outcomes and all(outcomes)


def one_by_one(source, n, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(coupling, "FEW", math.inf)
        return source.sample_words(n, 7, method="coupling")


@given(lattices, st.sampled_from([1, 0.7]))
def test_lanes_give_the_words_of_single_couplings(L, q):
    words = L.distribution(q=q).sample_words(9, 7, method="coupling", threads=1)
    assert np.array_equal(words, one_by_one(L.distribution(q=q), 9, pytest.MonkeyPatch))


@pytest.mark.parametrize("name", ["hexagon:9,9,9", "middle:20", "framed:12,2", "box:4,4,4", "flake:5"])
@pytest.mark.parametrize("q", [1, 0.9])
def test_lanes_give_the_same_words_in_larger_lattices(name, q, monkeypatch):
    D = named.lattice(name).distribution(q=q)
    assert np.array_equal(D.sample_words(70, 7, method="coupling", threads=1), one_by_one(D, 70, monkeypatch))


def test_late_samples_of_several_groups_get_their_own_words(monkeypatch):
    """Two groups, each of several batches, whose late samples share lanes in the next try."""
    L = named.lattice("framed:12,2")
    n = coupling.GROUP + 70
    assert np.array_equal(L.sample_words(n, 7, method="coupling", threads=1), one_by_one(L, n, monkeypatch))
