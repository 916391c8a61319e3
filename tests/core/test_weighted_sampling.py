"""Each sampler under weights."""

from fractions import Fraction

import numpy as np
import pytest

import distlattice as dl
from distlattice.core.sampling import coupling
from distlattice.planar.shuffling.table import Table
from tests.helpers.distributions import fit
from tests.helpers.oracles import HOLED, box, parts_of, weighed

SQUARE = dl.TilingLattice(dl.rectangle(4, 4))
WHOLE = {
    "dominoes": SQUARE,
    "lozenges": dl.TilingLattice(dl.hexagon(2, 2, 2)),
    "hole": dl.TilingLattice(HOLED),
    "diamond": dl.TilingLattice(dl.aztec_diamond(3)),
    "pieces": dl.TilingLattice(dl.rectangle(2, 7) - [(0, 3), (1, 3)]),
}
CASES = WHOLE | {
    "interval": SQUARE.interval(SQUARE.at(2), SQUARE.at(-3)),
    "ideals": dl.IdealLattice(box(2, 3)),
}


def p_value(L, method, weights, q, n=4000):
    law = {L.word(x): weight for x, weight in weighed(L, weights, q).items()}
    words = L.distribution(weights, q).sample_words(n, 2026, method=method, threads=1)
    assert len(words) == n
    return fit(list(map(tuple, words.tolist())), law)


def uneven(L):
    return {part: Fraction(3 + i * i % 5, 4) for i, part in enumerate(parts_of(L))}


@pytest.mark.parametrize(
    ("case", "method"),
    [(case, method) for case in CASES for method in ("diagram", "coupling", "tree")]
    + [(case, "shuffling") for case in WHOLE],
)
def test_samples_follow_the_weights(case, method):
    assert p_value(CASES[case], method, uneven(CASES[case]), Fraction(5, 6)) > 0.001


@pytest.mark.parametrize("case", WHOLE)
def test_shuffling_without_weights_is_uniform(case):
    assert p_value(WHOLE[case], "shuffling", {}, 1, 10_000) > 0.001


def test_shuffling_follows_periodic_weights():
    L = dl.TilingLattice(dl.aztec_diamond(4))
    weights = {(one, other): 2 for one, other in L.region.pairs if one[0] % 2 and one[1] % 2}
    assert p_value(L, "shuffling", weights, Fraction(9, 10), 30_000) > 0.001


def test_the_test_sees_coins_that_are_a_little_off(monkeypatch):
    for_coins = Table.for_coins
    monkeypatch.setattr(
        Table, "for_coins", lambda table: for_coins(table._replace(chances=table.chances**1.2))
    )
    assert p_value(SQUARE, "shuffling", uneven(SQUARE), 1, 20_000) < 1e-6


def test_large_uniform_diamonds_have_the_right_ranks():
    """By the rank polynomial, the rank is a sum of fair coins, n - k of which are worth 2k + 1."""
    n, L = 150, dl.TilingLattice(dl.aztec_diamond(150))
    ranks = L.sample_words(200, 1).sum(1, dtype=int)
    spread = sum((n - k) * (2 * k + 1) ** 2 / 4 for k in range(n)) ** 0.5
    assert abs(ranks.mean() - L.height / 2) < 4 * spread / 200**0.5
    assert 0.8 < ranks.std() / spread < 1.2


@pytest.mark.parametrize(("method", "side"), [("diagram", 4), ("coupling", 8), ("shuffling", 20)])
def test_a_sample_depends_only_on_the_seed_and_its_number(method, side):
    D = dl.TilingLattice(dl.hexagon(side, side, side)).distribution(q=0.95)
    words = D.sample_words(7, 5, method=method, threads=1)
    assert np.array_equal(words[:5], D.sample_words(5, 5, method=method, threads=3))
    assert len(np.unique(np.concatenate([words, D.sample_words(2, 6, method=method)]), axis=0)) == 9
    assert D.sample_words(0, method=method).shape == (0, words.shape[1])


@pytest.mark.parametrize("q", [1, 0.9])
def test_a_strips_short_coupling_gives_the_word_of_the_whole_epoch(q, monkeypatch):
    D = dl.TilingLattice(dl.rectangle(6, 900)).distribution(q=q)
    run, skips = coupling.Coupling.run, []
    monkeypatch.setattr(coupling.Coupling, "run", lambda *given: (skips.append(given[4].start), run(*given)))
    words = D.sample_words(2, 1, method="coupling")
    assert any(skips)
    monkeypatch.setattr(coupling, "likely_sweeps", lambda system: 10**9)
    assert np.array_equal(words, D.sample_words(2, 1, method="coupling"))
