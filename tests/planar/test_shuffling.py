"""The tuned passes of shuffling against the plain ones, and their coins, threads and memory."""

import math
import signal
import threading
import time
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest

import distlattice as dl
from distlattice.planar.shuffling import coins, octahedron, passes, solver
from distlattice.support.threads import wavefront
from distlattice.support.work import Budget
from tests.helpers import diamonds
from tests.helpers.children import posix
from tests.helpers.refusals import figure, refusal

ORDER = 70  # rows of two words
DIAMOND = dl.TilingLattice(dl.aztec_diamond(ORDER))


@pytest.fixture
def small_tasks(monkeypatch):
    """So that a small diamond has many tasks, which threads share."""
    for name, orders in ("DESCENT", 5), ("ASCENT", 3), ("BITS", 7):
        monkeypatch.setattr(passes, name, orders)
    monkeypatch.setattr(solver, "THREAD_PAIRS", 1)


def shuffler(D):
    return D._engine.shuffler(D._weights, Budget(2**30))


def matrix_of_logs(kind):
    random = np.random.default_rng(1)
    if kind == "periodic":
        return np.tile(random.normal(0, 1, (6, 6)), (ORDER, ORDER))[: 2 * ORDER, : 2 * ORDER]
    return random.uniform(-1, 1, (2 * ORDER, 2 * ORDER)) * {"mild": 1, "wild": 50 * math.log(10)}[kind]


def distribution(logs):
    [piece] = shuffler(DIAMOND.distribution()).pieces
    return DIAMOND.distribution(np.exp(logs.ravel()[piece.fit.slots])), piece.fit.slots


def stream(key, place):
    """SplitMix64 on Python's integers."""
    z = (key + place * 0x9E3779B97F4A7C15) % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    return z ^ z >> 31


def uniform(key, place):
    """The number from 0 to 1 that decides the coin at this place: 16 bits, and 53 more."""
    first = stream(key, place // 4) >> 16 * (place % 4) & 0xFFFF
    return Fraction(first << 53 | stream(key, -1 - place) >> 11, 2**69)


def test_the_stream_is_that_of_splitmix64():
    """The reference values for the seed 1234567, as Rosetta Code lists them."""
    published = [6457827717110365317, 3203168211198807973, 9817491932198370423, 4593380528125082431]
    assert [stream(1234567, place) for place in range(1, 5)] == published
    words = np.empty(4, np.uint64)
    with np.errstate(over="ignore"):
        coins.toss_fair(np.uint64(1234567), 1, 256, words)
    assert words.tolist() == published


@pytest.mark.parametrize("kind", ["mild", "wild", "periodic"])
def test_probabilities_and_sums_are_those_of_the_plain_shuffle(kind, small_tasks):
    logs = matrix_of_logs(kind)
    D, slots = distribution(logs)
    chances, log_total = diamonds.reduced(logs)
    assert D.probabilities() == pytest.approx(diamonds.grown(chances).ravel()[slots], abs=1e-9)
    assert D.log_partition_function() == pytest.approx(log_total, abs=1e-7)
    assert isinstance(D._solver[1].pieces[0]._source(), octahedron.Faces) == (kind != "periodic")


@pytest.mark.parametrize("kind", ["mild", "periodic"])
def test_a_sample_is_that_of_the_plain_shuffle_with_the_same_coins(kind, small_tasks):
    logs = matrix_of_logs(kind)
    D, slots = distribution(logs)
    key, place, tossed = int(coins.stream_keys(7, range(1), 1)[0, 0]), 0, []
    for chances in diamonds.reduced(logs)[0]:
        width = -(-len(chances) // 64) * 64
        heads = [uniform(key, place + i * width + j) < p for (i, j), p in np.ndenumerate(chances)]
        tossed.append(np.reshape(heads, chances.shape).astype(float))
        place += len(chances) * width
    crew = solver.Crew(2, threading.Event())
    [laid] = shuffler(D).matchings(np.array([[key]], np.uint64), 0, crew)
    assert np.array_equal(laid, diamonds.grown(tossed, is_tiling=True).ravel()[slots])


@pytest.mark.parametrize("shift", [-(2.0**-40), 2.0**-40])
def test_a_tie_in_the_first_bits_is_settled_by_the_later_ones(shift):
    k, key = 100, 12345
    chances = np.zeros(128)
    chances[:k] = [float(uniform(key, 64 * 3 + j)) + shift for j in range(k)]
    thresholds, words = np.empty(128, np.uint16), np.empty(2, np.uint64)
    coins.set_thresholds(chances, 128, thresholds)
    with np.errstate(over="ignore"):
        coins.toss(np.uint64(key), 3, k, chances, thresholds, coins.Scratch.for_order(k), words)
    assert np.unpackbits(words.view(np.uint8), bitorder="little")[:k].tolist() == [shift > 0] * k


@pytest.mark.parametrize("region", [dl.hexagon(20, 25, 30), dl.aztec_diamond(ORDER)], ids=str)
@pytest.mark.parametrize("q", [1, 0.99])
def test_samples_depend_on_neither_threads_nor_memory_nor_earlier_calls(region, q, small_tasks, monkeypatch):
    def words(n, **options):
        return dl.TilingLattice(region).distribution(q=q).sample_words(n, 3, method="shuffling", **options)

    expected = words(3, threads=1)
    for threads in 2, 3, 7:
        assert np.array_equal(words(1, threads=threads), expected[:1])
        assert np.array_equal(words(3, threads=threads), expected)
    monkeypatch.setattr(solver, "COIN_BYTES", 0)  # so each run of orders takes a descent
    least = figure(refusal(words, 1, max_memory=50_000))
    assert np.array_equal(words(3, max_memory=least), expected)


def test_probabilities_do_not_depend_on_the_cores(small_tasks, monkeypatch):
    found = []
    for cores in 1, 2, 5:
        monkeypatch.setattr(solver, "cores", lambda cores=cores: cores)
        D = dl.TilingLattice(dl.hexagon(20, 25, 30)).distribution(q=0.99)
        found.append([*D.probabilities(), D.log_partition_function()])
    assert found[0] == found[1] == found[2]


@pytest.mark.parametrize(
    "lattice",
    [
        lambda: dl.TilingLattice(dl.aztec_diamond(300)),
        lambda: dl.TilingLattice(dl.hexagon(100, 100, 100)),
        lambda: dl.TilingLattice(dl.rectangle(151, 151) - [(75, 75)]),
        lambda: dl.MatchingLattice(dl.rectangle(150, 150).to_networkx()),
        lambda: dl.MatchingLattice(dl.hexagon(40, 40, 40).to_networkx()),
    ],
    ids=["diamond", "hexagon", "hole", "square graph", "honeycomb"],
)
@pytest.mark.parametrize("call", ["sample", "probabilities", "log_partition_function"])
def test_the_figure_of_a_refusal_is_enough_and_about_what_the_work_takes(lattice, call):
    L = lattice()
    weights = np.random.default_rng(1).uniform(0.5, 2, L._engine.parts.count)
    options = {"method": "shuffling"} if call == "sample" else {}
    getattr(L.distribution(weights, 0.999), call)(**options)  # imports and kernels
    work = getattr(L.distribution(weights, 0.999), call)
    limit = figure(refusal(work, max_memory=2**20, **options))
    tracemalloc.start()
    try:
        work(max_memory=limit, **options)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert limit / 2.5 < peak < limit + 2**19 + 16 * len(weights)  # the array of results is not counted


def test_a_wavefront_keeps_its_order():
    bands, done = [[(band, place) for place in range(6)] for band in range(9)], {(-1, k) for k in range(6)}

    def work(task):
        band, place = task
        assert (band - 1, place) in done and (place == 0 or (band, place - 1) in done)
        time.sleep(0.001 * (band % 3 == 0))
        done.add(task)

    assert list(wavefront(work, bands, 3, threading.Event())) == bands
    assert len(done) == 60


@pytest.mark.parametrize("failing", [(0, 0), (1, 3), (4, 5)])
def test_an_error_in_a_wavefront_ends_all_its_threads(failing):
    def work(task):
        if task == failing:
            raise MemoryError

    before, stop = set(threading.enumerate()), threading.Event()
    with pytest.raises(MemoryError):
        list(wavefront(work, [[(band, place) for place in range(6)] for band in range(9)], 3, stop))
    for thread in set(threading.enumerate()) - before:
        thread.join(10)
        assert not thread.is_alive()


@posix
@pytest.mark.parametrize("call", ["sample", "probabilities", "log_partition_function"])
def test_ctrl_c_stops_every_thread_and_spoils_no_later_call(call, small_tasks, monkeypatch):
    monkeypatch.setattr(solver, "cores", lambda: 3)
    options = {"seed": 1, "method": "shuffling", "threads": 3} if call == "sample" else {}
    fresh, used = (getattr(dl.TilingLattice(dl.hexagon(30, 30, 30)).distribution(q=0.99), call) for _ in "ab")
    descend, tasks = octahedron.descend, []

    def interrupted(task, *arguments):
        tasks.append(task)
        if len(tasks) == 5:
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        time.sleep(0.02)
        descend(task, *arguments)

    expected, before = fresh(**options), set(threading.enumerate())
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(octahedron, "descend", interrupted)
        used(**options)
    for thread in set(threading.enumerate()) - before:
        thread.join(10)
        assert not thread.is_alive()
    assert len(tasks) < 50  # of about 100
    assert np.array_equal(used(**options), expected)
