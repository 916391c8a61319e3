"""Seeds, the choice of a sampler, and what a lattice keeps between two samples."""

import os
import pickle
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

import distlattice as dl
from distlattice.core.elements import engine_of
from distlattice.core.sampling import choice
from distlattice.core.sampling.methods import Methods
from distlattice.core.weighting.weights import Weights
from distlattice.support import timings
from distlattice.support.work import Budget
from tests.helpers import named
from tests.helpers.children import output
from tests.helpers.oracles import HOLED, box, weighed

SQUARE = dl.TilingLattice(dl.rectangle(8, 8))
CALLS = {
    "sample": SQUARE.sample,
    "words": lambda **given: SQUARE.sample_words(3, **given).tolist(),
    "weighted sample": SQUARE.distribution(q=0.9).sample,
    "weighted words": lambda **given: SQUARE.distribution(q=0.9).sample_words(3, **given).tolist(),
    "chain": SQUARE.sample_maximal_chain,
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_an_integer_repeats_and_a_generator_moves_on(call):
    expected = call(seed=5)
    for word in "seed", "rng":
        for five in 5, np.int64(5), np.random.default_rng(5):
            assert call(**{word: five}) == expected
        assert call(**{word: 6}) != expected
        generator = np.random.Generator(np.random.MT19937(5))
        assert call(**{word: generator}) != call(**{word: generator})


@pytest.mark.parametrize("name", ["hexagon:40,40,40", "rectangle:10,10", "grid:12,12", "pedigree:40,60"])
def test_both_words_take_the_same_method(name):
    L = named.lattice(name)
    assert L.sample(1) == L.sample(seed=1) == L.sample(rng=1)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"seed": 0, "rng": 0}, "give only one"),
        ({"seed": -1}, "the seed must be at least 0"),
        ({"rng": -1}, "rng must be at least 0"),
        *(
            ({word: bad}, "integer or a numpy Generator")
            for word in ("seed", "rng")
            for bad in (1.0, "1", True, np.random.RandomState())
        ),
    ],
)
def test_a_bad_seed_is_named(call, given, cause):
    with pytest.raises(dl.DistLatticeError, match=cause):
        call(**given)


def test_the_command_takes_both_words(run):
    status, out, _ = run("sample", "8x8", "-n", 3, "--rng", 5)
    assert status == 0 and [list(map(int, line)) for line in out.split()] == CALLS["words"](seed=5)
    assert run("sample", "8x8", "-n", 3, "--seed", 5) == (0, out, "")
    status, out, message = run("sample", "8x8", "--rng", 5, "--seed", 5)
    assert (status, out) == (2, "") and "--rng" in message and "give only one" in message


@pytest.mark.parametrize("name", ["rectangle:10,10", "hexagon:9,9,9", "rectangle:4,200", "pedigree:40,60"])
def test_earlier_calls_do_not_change_the_words(name):
    calls = [(1, {"rng": 1}), (3000, {"rng": 1}), (2, {"seed": 1}), (5, {"rng": 1, "method": "coupling"})]
    used, expected = (
        named.lattice(name),
        [named.lattice(name).sample_words(n, **given) for n, given in calls],
    )
    for i in 0, 0, 1, 0, 2, 3, 1, 1, 2, 0:
        assert np.array_equal(used.sample_words(calls[i][0], **calls[i][1]), expected[i])


SEEDED = """
import hashlib
from tests.helpers import named
for name in "rectangle:8,8", "hexagon:4,4,4", "box", "pedigree:20,20", "flake:4", "layers:5,6,5", "tree":
    L = named.lattice(name)
    found = [L.sample_maximal_chain(1)] if L.height < 70 else []
    shuffles = L._engine.shuffles(L.distribution()._weights)
    for method in "auto", "diagram", "tree", "coupling", *["shuffling"] * shuffles:
        found += [L.distribution(q=q).sample_words(20, 1, method=method).tolist() for q in (1, 0.9)]
    print(name, hashlib.sha256(repr(found).encode()).hexdigest())
"""


def test_a_seed_gives_the_same_samples_without_the_processors_vector_instructions(capsys):
    """Without AVX2, numpy's default sort breaks ties in another way, and its exp and log round in another."""
    features = np.show_config("dicts")["SIMD Extensions"].get("found")
    if not features:
        pytest.skip("numpy uses only its baseline instructions here")
    plain = {"NPY_DISABLE_CPU_FEATURES": " ".join(features), "PYTHONPATH": os.pathsep.join(sys.path)}
    check = 'import numpy\nassert not numpy.show_config("dicts")["SIMD Extensions"].get("found")\n'
    exec(SEEDED, {})
    assert output(check + SEEDED, **plain) == capsys.readouterr().out


def chosen(name, n, q=1, memory=2**30):
    engine = engine_of(named.lattice(name))
    methods = Methods(engine, Weights(engine.parts, engine.grading, q=q), Budget(memory))
    return choice.SamplerChoice(methods, n).fastest()


@pytest.mark.parametrize(
    ("name", "n", "limits", "method"),
    [
        ("rectangle:8,8", 1, {}, "diagram"),
        ("rectangle:1,2", 1, {}, "tree"),
        ("aztec_diamond:30", 100, {}, "shuffling"),
        ("hexagon:20,20,20", 1, {}, "shuffling"),
        ("framed:40,20", 1, {}, "shuffling"),
        ("rectangle:2,1000", 1, {}, "coupling"),
        ("rectangle:8,200", 10**5, {}, "tree"),
        ("chain:1000", 1, {}, "tree"),
        ("hexagon:5,5,900", 1, {}, "shuffling"),
        ("rectangle:14,3000", 1, {}, "coupling"),
        ("hexagon:2,2,1500", 1, {"memory": 2**26}, "tree"),  # too long for a diamond, and slow to couple
        ("hexagon:20,20,20", 1, {"memory": 10**4}, "coupling"),
    ],
    ids=str,
)
def test_the_cheapest_method_that_fits_wins(name, n, limits, method):
    assert chosen(name, n, **limits) == method


def test_a_dense_order_takes_the_diagram_before_a_tree_is_planned(monkeypatch):
    monkeypatch.delattr(Methods, "tree")
    assert chosen("layers:20,20,20", 1) == "diagram"


def test_a_coupling_of_minutes_does_not_stand_in_for_a_shuffle_that_lacks_memory():
    with pytest.raises(dl.LimitError, match=r"shuffling .* max_memory"):
        chosen("aztec_diamond:250", 1, memory=10**6, q=0.999)


@pytest.mark.parametrize("q", [1, Fraction(5, 6)])
@pytest.mark.parametrize("method", ["auto", "diagram", "tree", "coupling", "shuffling"])
def test_a_loop_of_single_samples_has_the_right_law(method, q):
    L, generator, n = dl.TilingLattice(dl.hexagon(2, 2, 2)), np.random.default_rng(2026), 2000
    table, D = weighed(L, {}, q), L.distribution(q=q)
    seen = Counter(D.sample(rng=generator, method=method) for _ in range(n))
    expected = [float(n * weight / sum(table.values())) for weight in table.values()]
    assert chisquare([seen[x] for x in table], expected).pvalue > 0.001


def test_a_coupling_that_was_tried_has_the_right_law(monkeypatch):
    monkeypatch.setattr(choice, "BLINK", 0)
    monkeypatch.setattr(timings, "COUPLING_EPOCH", 0)
    L, generator = dl.IdealLattice(box(2, 3)), np.random.default_rng(2026)
    assert chosen("box:2,3", 5) == "coupling"
    seen = Counter(bytes(word) for _ in range(600) for word in L.sample_words(5, rng=generator))
    assert len(seen) == 10 and chisquare(list(seen.values())).pvalue > 0.001


@pytest.fixture
def built(monkeypatch):
    """The names of the samplers that are built."""
    names, sampler = [], Methods.sampler
    monkeypatch.setattr(Methods, "sampler", lambda self, name: names.append(name) or sampler(self, name))
    return names


@pytest.mark.parametrize("method", ["auto", "diagram", "tree", "coupling", "shuffling"])
def test_threads_share_one_sampler(method, built):
    L, other = (dl.TilingLattice(HOLED) for _ in range(2))
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda i: L.sample(rng=i, method=method), range(40)))
    assert len(built) == 1
    assert found == [other.sample(rng=i, method=method) for i in range(40)]


@pytest.mark.parametrize(("given", "last"), [({}, "tree"), ({"rng": 1}, "coupling")])
def test_a_loop_that_need_not_repeat_moves_on_to_a_tree(given, last, built):
    L = named.lattice("grid:10,10")
    assert all(L.sample(**given) in L for _ in range(300))
    assert (built[0], built[-1]) == ("coupling", last) and len(set(built)) == len(built)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_samples_though_a_thread_was_building_at_the_fork():
    program = """if True:
        import os, signal, threading, distlattice as dl
        from distlattice.core.sampling.methods import Methods
        L, inside, sampler = dl.TilingLattice(dl.rectangle(4, 4)), threading.Event(), Methods.sampler
        Methods.sampler = lambda *_: (inside.set(), threading.Event().wait())
        threading.Thread(target=L.sample, daemon=True).start()
        inside.wait()
        Methods.sampler = sampler
        if not os.fork():
            signal.alarm(20)
            print(L.sample() in L, flush=True)
            os._exit(0)
        os.wait()
    """
    assert output(program, PYTHONWARNINGS="ignore") == "True\n"


def test_what_is_kept_obeys_a_smaller_limit_and_stays_out_of_pickles():
    L = dl.TilingLattice(dl.rectangle(8, 8))
    sources = L, L.distribution(q=0.5)
    before = list(map(pickle.dumps, sources))
    for source in sources:
        assert source.sample(method="diagram") in L
        with pytest.raises(dl.LimitError, match="max_memory"):
            source.sample(method="diagram", max_memory=1000)
        source.sample()
    assert list(map(pickle.dumps, sources)) == before


def test_an_interval_does_not_inherit_the_sampler():
    L = dl.IdealLattice(nx.empty_graph(20, nx.DiGraph))
    L.sample()
    assert {L.interval({1}, {1, 2}).sample(rng=i) for i in range(30)} == {frozenset({1}), frozenset({1, 2})}


@pytest.mark.parametrize("name", ["rectangle:10,10", "chain:100", "hexagon:1,1,90", "aztec_diamond:30"])
def test_a_low_limit_on_sweeps_does_not_fail_a_call_that_another_method_can_serve(name):
    L = named.lattice(name)
    assert L.sample(max_sweeps=1) in L


def test_a_limit_on_sweeps_leaves_a_quick_coupling_its_place(built):
    named.lattice("grid:20,20").sample(rng=1, max_sweeps=5000)
    assert built == ["coupling"]
