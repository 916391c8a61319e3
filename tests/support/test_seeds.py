"""Random numbers from raw bits. The stored values come from numpy 2.4 and Python 3.11."""

import hashlib
import random
from itertools import islice

import networkx as nx
import numpy as np

import distlattice as dl
from distlattice.core.diagram import forecast
from distlattice.support import seeds

LENGTHS = 2, 1, 3, 17, 70_000, 256, 257
COUNTS = 1, 2, 6, 2**32, 2**32 + 1, 3**200


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]


def test_uniform_floats():
    assert digest(seeds.uniforms(seeds.stream(7), (30, 50)).tolist()) == "78f8d40be771"


def test_biased_coins_compare_a_uniform_float_with_their_chance():
    floats = seeds.uniforms(seeds.stream(7), (20_000, 6))
    chances = np.array([floats[0, 0], np.nextafter(floats[0, 1], 1), 0, 1, 1e-300, 0.3])
    assert np.array_equal(seeds.biased_coins(seeds.stream(7), 20_000, chances), floats < chances)


def test_normal_numbers():
    assert digest(seeds.normals(seeds.stream(7), 30_000).round(6).tolist()) == "52b509f2629d"


def test_shuffles():
    rows = seeds.shuffled(7, [np.arange(n) for n in LENGTHS])
    assert digest([row.tolist() for row in rows]) == "ca8c4442ec64"


def test_integers_of_any_size():
    assert digest([list(islice(seeds.integers_below(7, count), 50)) for count in COUNTS]) == "c1af23cc1b73"


def seeded_results():
    square = dl.TilingLattice(dl.rectangle(4, 6))
    forest = dl.IdealLattice(nx.DiGraph([(0, 1), (0, 2), (1, 3), (1, 4), (5, 6), (7, 6), (7, 8), (9, 10)]))
    words = [
        square.distribution(q=q).sample_words(n, seed=3, method=method).tolist()
        for method in ("auto", "diagram", "coupling", "shuffling")
        for q in (1, 0.7)
        for n in (2, 40)
    ]
    return words, [list(forest.sample_maximal_chain(seed=seed)) for seed in range(5)]


def test_no_seed_needs_a_method_that_may_change(monkeypatch, tmp_path):
    class Gone:
        pass

    monkeypatch.setattr(np.random, "Generator", Gone)
    monkeypatch.delattr(np.random, "default_rng")
    for name in "randrange", "_randbelow", "shuffle":
        monkeypatch.delattr(random.Random, name)
    assert digest(seeded_results()) == "11efa1c47574"  # as in version 0.1.0
    L = dl.TilingLattice(dl.rectangle(4, 4))
    assert L.sample(rng=1) in L and forecast.least_nodes(L._system, L._system)
    dl.export.write(L, tmp_path / "a.svg", layout="additive", nodes="dots")
