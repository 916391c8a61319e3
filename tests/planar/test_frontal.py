"""The frontal elimination, against the elimination on integers, the lanes, and a dense determinant."""

from contextlib import contextmanager
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from flint import fmpz_mat
from hypothesis import given, settings

import distlattice as dl
from distlattice.core.diagram import layers as diagram
from distlattice.planar.graph import Bipartite
from distlattice.planar.kasteleyn import count as kasteleyn
from distlattice.planar.kasteleyn import elimination, frontal, modular
from distlattice.support import timings
from tests.helpers.graphs import diluted, overlay, pierced
from tests.helpers.oracles import matchings, members
from tests.helpers.strategies import any_plane_graphs, any_regions, randoms


@contextmanager
def by_front(wanted):
    """Every determinant takes the frontal elimination, or none does."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(diagram, "THIN", -1)
        patch.setattr(timings, "FRONT_START", -(10**6) if wanted else 10**4)
        if wanted:
            patch.delattr(kasteleyn, "by_blocks")
            patch.delattr(modular.Matrix, "together")
        else:
            patch.delattr(frontal, "Front")
        yield


def irregular(rng):
    """A lattice whose graph has many faces that are no squares."""
    seed = rng.randrange(999)
    return rng.choice(
        [
            lambda: dl.TilingLattice(pierced(16, rng.randint(0, 9), seed)),
            lambda: dl.MatchingLattice(diluted(rng.randint(2, 12), 12, rng.choice([0.1, 0.3]), seed)),
            lambda: dl.MatchingLattice(overlay(rng.randint(5, 30), seed)),
        ]
    )()


@given(any_regions)
def test_small_regions_have_the_count_of_a_direct_search(region):
    with by_front(True):
        assert dl.count_tilings(region) == sum(1 for _ in dl.tiling.direct_tilings(region))


@given(any_plane_graphs)
def test_graphs_with_odd_cycles_have_the_count_of_a_direct_search(graph):
    with by_front(True), pytest.MonkeyPatch.context() as patch:
        patch.setattr("distlattice.matching.small.NODES", 0)
        assert dl.count_matchings(graph) == sum(1 for _ in matchings(graph))


@settings(max_examples=25)
@given(randoms)
def test_counts_ranks_and_sums_are_those_of_the_other_eliminations(rng):
    whole = irregular(rng)
    spared = members(whole.bottom)
    lacking = [part for part in whole.parts if part not in spared and rng.random() < 0.02]
    weights = {part: Fraction(rng.randint(1, 9), rng.randint(1, 3)) for part in whole.parts}
    q = rng.choice([1, 3, Fraction(2, 5)])
    answers = []
    for wanted in True, False:
        with by_front(wanted):
            L = whole.where(lacking=lacking)
            answers.append((L.count(), L.rank_sizes(), L.distribution(weights, q).partition_function()))
    assert answers[0] == answers[1]


@given(randoms)
def test_small_primes_which_make_many_pivots_vanish_give_one_determinant(rng):
    size = rng.randint(1, 40)
    edges = nx.bipartite.gnmk_random_graph(size, size, rng.randint(size, 5 * size), rng.randrange(999))
    edges.add_edges_from((v, size + v) for v in range(size))
    sign = {frozenset(edge): rng.choice([-1, 1]) for edge in edges.edges}
    slots = [(u, v) for u in range(2 * size) for v in edges[u]]
    start = np.searchsorted([u for u, _ in slots], np.arange(2 * size + 1)).astype(np.int32)
    graph = Bipartite(np.array([v for _, v in slots], np.int32), start, np.arange(2 * size) >= size)
    matrix = [[sign.get(frozenset((u, size + v)), 0) for v in range(size)] for u in range(size)]
    expected = int(fmpz_mat(matrix).det())
    front = frontal.Front(graph, elimination.plan(graph).steps)
    entries = np.array([float(sign[frozenset(slot)]) for slot in slots])
    primes = 3, 5, 7, 11, 2**26 - 5
    found = [front.determinant(entries, p) for p in primes]
    assert found in ([side * expected % p for p in primes] for side in (1, -1))


def test_the_front_is_as_wide_as_a_strip_however_many_edges_it_lacks():
    """Forced edges all along the strip must not each begin a front."""
    graph = dl.MatchingLattice(diluted(400, 10, 0.15, 1))._engine.signed_graph()[0]
    plan = elimination.plan(graph)
    assert frontal.Front(graph, plan.steps).width <= 16 and (plan.steps[:, 0] < 0).sum() > 100


def test_many_holes_are_counted_within_a_limit_that_the_integers_would_pass():
    L = dl.MatchingLattice(diluted(100, 100, 0.1, 1))
    assert elimination.plan(L._engine.signed_graph()[0]).seconds > 1
    count = L.count(max_seconds=1)
    assert np.log(2) * count.bit_length() == pytest.approx(L.distribution().log_partition_function(), abs=1)
