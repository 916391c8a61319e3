"""Coupling in planes of bits, against the plain chain that it computes and against exact means."""

from math import comb

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import distlattice as dl
from distlattice.core.elements import engine_of
from distlattice.core.sampling.methods import Methods
from distlattice.core.weighting.weights import Weights
from distlattice.support.work import Budget
from tests.helpers.definitions import p_value
from tests.helpers.strategies import randoms


def methods_of(L):
    return Methods(engine := engine_of(L), Weights(engine.parts, engine.grading), Budget(2**30))


def heights(rng):
    """Height functions on a grid that lacks some edges, pinned at a few vertices. Rows may be long."""
    graph = nx.grid_2d_graph(rng.randint(1, 5), rng.choice([2, 3, 8, 63, 64, 127, 131]))
    graph.remove_edges_from([edge for edge in graph.edges if rng.random() < 0.1])
    pinned = [min(part) for part in nx.connected_components(graph)] + rng.choices(list(graph), k=2)
    return dl.ConstraintLattice(
        [(u, v, sum(u) % 2) for u, v in nx.DiGraph(graph).edges], dict.fromkeys(pinned, 0)
    )


@given(randoms)
def test_a_sweep_flips_the_black_sites_and_then_the_white_ones(rng):
    L = heights(rng) if rng.random() < 0.7 else dl.alternating_sign_matrices(rng.randint(2, 14))
    system, planes = engine_of(L).system, methods_of(L).planes
    if not system.size:
        return
    coins = np.random.PCG64(rng.randrange(99)).random_raw(7 * planes.coins // 64)
    planes.advance(state := planes.start(), [coins], range(1, 7))
    bits = np.unpackbits(coins.view(np.uint8), bitorder="little").reshape(7, 2, -1)[
        1:, planes.colour, planes.bit
    ]
    for side, word in enumerate([system.low.copy(), system.high.copy()]):
        for down in bits == 1:
            for own in planes.colour == 0, planes.colour == 1:
                rising, falling = (flips[:, 0] for flips in system.flips(word[None]))
                word += 1 * (own & rising & ~down) - 1 * (own & falling & down)
        assert planes.met(state[[side, side]], 1)[0].tolist() == word.tolist()


def test_other_lattices_take_other_chains():
    L = dl.alternating_sign_matrices(6)
    across = dl.ConstraintLattice([((0, 0), (1, 1), 0)], dict.fromkeys([(0, 0), (1, 1)], (0, 1)))
    steep = dl.ConstraintLattice([((0, 0), (0, 1), 0)], dict.fromkeys([(0, 0), (0, 1)], (0, 2)))
    capped = L.interval(L.bottom, L.highest({(3, 3): 2}))
    assert methods_of(L).planes and not any(methods_of(M).planes for M in (across, steep, capped))


@pytest.mark.parametrize("q", [1, 0.97])
def test_the_mean_of_order_10_is_that_of_the_diagram(q):
    D = dl.alternating_sign_matrices(10).distribution({(2, 7): 3, (6, 5): 0.4} if q != 1 else None, q)
    words = D.sample_words(1500, rng=1, method="coupling", threads=1)
    assert (abs(words.mean(0) - D.mean_word()) < 4.5 * (words.std(0) + 0.02) / 1500**0.5).all()


def test_the_first_row_of_order_30_has_the_published_law():
    """Zeilberger's refined count has the 1 in column k + 1 in proportion to these binomials."""
    L, n = dl.alternating_sign_matrices(30), 30
    places = L.values(L.sample_words(300, rng=1))[:, : n - 1].sum(1, keepdims=True)
    law = [comb(n + k - 1, k) * comb(2 * n - k - 2, n - k - 1) for k in range(n)]
    assert p_value(places, [(k,) for k in range(n)], law) > 0.001


def test_a_word_depends_on_its_seed_alone():
    L = dl.alternating_sign_matrices(20)
    words = L.sample_words(6, 5, method="coupling", threads=2)
    assert np.array_equal(words[:2], L.sample_words(2, 5, method="coupling", threads=1, max_sweeps=5000))
    with pytest.raises(dl.LimitError, match="did not end in 20 sweeps"):
        L.sample(5, method="coupling", max_sweeps=20)


def test_a_long_strip_is_not_sent_to_a_coupling_that_cannot_end():
    edges = nx.DiGraph(nx.grid_2d_graph(2, 800)).edges
    L = dl.ConstraintLattice([(u, v, sum(u) % 2) for u, v in edges], {(0, 0): 0})
    x = L.sample(seed=1)
    assert methods_of(L).planes and all(x[v] - x[u] <= sum(u) % 2 for u, v in edges)
