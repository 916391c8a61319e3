"""The calls as a user first writes them: a plain loop, the defaults, a new process."""

import hashlib
import math
import random
import runpy
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

import cliffs
import networkx as nx
import orders
import ours

import distlattice as dl
from distlattice.core.sampling import coupling

HERE = Path(__file__).parent
CALLS = 980  # as many as the 3x3x3 box has ideals
METHODS = "shuffling", "coupling", "tree", "diagram"
ROUNDS, ROUNDS_FOR = 100, 5  # the most turns of the methods, and the seconds within which they start

# What `first_call` runs. The names of `SET_UP` are made before the clock starts.
SET_UP = """
import distlattice as dl
if "graph" in call or "dag" in call:
    import orders
    dag, graph = orders.pedigree(200, 180), orders.nx.grid_2d_graph(40, 40)
T = lambda shape, *sides: dl.TilingLattice(getattr(dl, shape)(*sides))
"""
LARGE_CALLS = [
    'T("hexagon", 20, 20, 20).sample_words(2000, method="shuffling")',
    'T("hexagon", 20, 20, 20).sample_words(64, method="coupling")',
    'T("aztec_diamond", 300).sample().tiles',
    'T("hexagon", 40, 40, 40).distribution(q=0.9).probabilities()',
    'sum(map(len, T("rectangle", 8, 8).words()))',
    'T("rectangle", 100, 100).count()',
    'T("hexagon", 10, 10, 10).rank_sizes()',
    'T("rectangle", 12, 12).count_up_to_symmetry()',
    'T("hexagon", 4, 4, 4).cover_edges()',
    'T("hexagon", 4, 4, 4).count_maximal_chains()',
    'T("hexagon", 6, 6, 6).sample_maximal_chain(rng=1)',
    "dl.IdealLattice(dag).count()",
    "dl.MatchingLattice(graph).sample(rng=1)",
]
OUR_COUNT = "import distlattice as dl; print(dl.count_tilings(dl.rectangle(6, 6)))"
GRAPHILLION_COUNT = """
from graphillion import GraphSet
GraphSet.set_universe([(v, v + 1) for v in range(36) if v % 6 < 5] + [(v, v + 6) for v in range(30)])
print(GraphSet.perfect_matchings().len())
"""


def lattice(name):
    if name == "the ideals of the 3x3x3 box":
        return dl.IdealLattice(orders.box(3, 3, 3))
    if name.startswith("convoy:"):
        return cliffs.convoy(int(name.partition(":")[2]))
    if name == "a square-octagon graph":
        return dl.MatchingLattice(runpy.run_path(HERE.parent / "examples/square_octagon.py")["fortress"](24))
    return dl.IdealLattice(orders.order(name)) if name in orders.ORDERS else ours.lattice(name)


def tiles(name):
    return lambda: sum(len(t.tiles) for t in lattice(name))


def edges(side):
    graph = ours.flake(side)
    return lambda: sum(len(m.edges) for m in dl.MatchingLattice(graph))


def plain_upper_covers():
    """The unit P is one call of this function, as a mean over the ideals of the 3x3x3 box."""
    dag = orders.box(3, 3, 3)
    below = {v: frozenset(dag.pred[v]) for v in dag}
    ideals = [frozenset(top).union(*(nx.ancestors(dag, v) for v in top)) for top in nx.antichains(dag)]

    def upper_covers(x):
        return {v: x | {v} for v in below if v not in x and below[v] <= x}

    return _loop("upper_covers(x)", ideals, upper_covers=upper_covers)


def calls(name, call):
    L = lattice(name)
    return _loop(call, list(islice(L, CALLS)), L=L, site=L.sites[len(L.sites) // 2])


def _loop(call, elements, **names):
    """A loop with the call written out in it, so that no wrapper is timed. x takes each element."""
    pairs = list(zip(elements, random.Random(1).sample(elements, len(elements))))
    exec(f"def work():\n for x, y in pairs: {call}\n return len(pairs)", names := {**names, "pairs": pairs})
    return names["work"]


def loop(name, n):
    L = lattice(name)
    return lambda: sum(1 for _ in range(n) if L.sample())


def seeded(name, word):
    """One sample of a new lattice. ``word`` is "seed" or "rng"."""
    return lambda: (L := lattice(name)).word(L.sample(**{word: 1}))


def batch(name, n):
    L = lattice(name)
    return lambda: len(L.sample_words(n))


class _TooSlow(BaseException):
    pass


def _give_up(*_):
    raise _TooSlow


def methods(name, n):
    """The median seconds of the default and of the best named method, and its name.

    They take turns, each time on a new lattice, and in a random order, since a call is slower after a long
    one. A named method drops out if it is refused, or takes three times the default's time and half a second.
    """
    for method in METHODS:  # so that none is dropped for its compilation
        for shape in "aztec:7", "hexagon:5,5,5":
            lattice(shape).sample_words(2000, method=method)
    lattice(name).sample_words(n)
    signal.signal(signal.SIGALRM, _give_up)

    def seconds(method, limit):
        L = lattice(name)
        signal.setitimer(signal.ITIMER_REAL, limit)
        try:
            start = time.perf_counter()
            L.sample(method=method) if n == 1 else L.sample_words(n, method=method)
            return time.perf_counter() - start
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)

    def work():
        times = {"auto": [seconds("auto", 0)], **{method: [] for method in METHODS}}
        auto, end, rng = times["auto"], time.perf_counter() + ROUNDS_FOR, random.Random(1)
        while len(auto) <= 5 or (len(auto) <= ROUNDS and time.perf_counter() < end):
            for method in rng.sample(list(times), len(times)):
                try:
                    times[method].append(seconds(method, 0 if method == "auto" else 3 * auto[-1] + 0.5))
                except (_TooSlow, dl.DistLatticeError):
                    del times[method]
        medians = {method: statistics.median(found) for method, found in times.items()}
        return medians.pop("auto"), min(medians.values()), min(medians, key=medians.get)

    return work


def couplings(name, n, lanes):
    """Without ``lanes``, the same samples run one by one. The answer is a digest of the words."""
    if not lanes:
        coupling.FEW = math.inf
    L = lattice(name)
    return lambda: hashlib.sha256(L.sample_words(n, seed=1, method="coupling")).hexdigest()


def first_call(call):
    """The best of five times: of a call as first and as third in its process, and of `import numba`."""

    def seconds(set_up, call, times):
        script = f"import timeit\ncall = {call!r}\n{set_up}\n"
        script += (
            f"print(*timeit.repeat(call, 'import gc; gc.enable()', repeat={times}, number=1, globals=vars()))"
        )
        return list(map(float, subprocess.check_output([sys.executable, "-c", script], cwd=HERE).split()))

    def work():
        rounds = [(*seconds(SET_UP, call, 3)[::2], *seconds("", "import numba", 1)) for _ in range(5)]
        return tuple(map(min, zip(*rounds)))

    return work


def small_counts(nodes):
    dags = orders.small_orders(nodes)
    return lambda: sum(dl.IdealLattice(dag).count() for dag in dags)


def script(text):
    """A new Python runs the text. The answer is what it prints."""
    return lambda: subprocess.check_output([sys.executable, "-c", text])


def picture(name):
    def work():
        with tempfile.TemporaryDirectory() as folder:
            return ours.process("-m", "distlattice", "sample", name, "-o", f"{folder}/a.png")()

    return work
