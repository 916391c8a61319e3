"""How the time and the memory of each main call grow, from a usual input to one of ten times its size.

Run `python benchmarks/scaling.py`, on Linux, with nothing else running. It prints two Markdown tables, and
its status is 1 if a row fails. Arguments select the rows whose names contain them.
"""

import ctypes
import gc
import math
import multiprocessing
import operator
import os
import resource
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import islice
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from harness import MAX_BYTES, MAX_SECONDS, peak_memory

import distlattice as dl
from distlattice import birkhoff, export
from distlattice.support import jit

SLACK = 1.5  # times the growth of the need
NOISE = 2**23  # bytes that the allocator may or may not have at hand. A smaller peak counts as this.
REFUSAL, DEAF = 2.0, 1.0  # seconds until a refusal, and until Ctrl-C is heard


def rectangle(rows: int, cols: int) -> dl.TilingLattice:
    return dl.TilingLattice(dl.rectangle(rows, cols))


def blocks(count: int) -> dl.TilingLattice:
    """Squares of side 4, one under another."""
    return dl.TilingLattice(dl.Region.from_mask(np.outer(np.arange(5 * count) % 5 < 4, np.ones(4))))


def chains(count: int, length: int) -> dl.IdealLattice:
    dag = nx.empty_graph(count * length, nx.DiGraph)
    dag.add_edges_from((node - 1, node) for node in range(count * length) if node % length)
    return dl.IdealLattice(dag)


def interval(rows: int, cols: int) -> dl.TilingLattice:
    L = rectangle(rows, cols)
    return L.interval(L.successor(L.bottom), L.top)


# Each input by its kind and its name, as a function of one number.
INPUTS: dict[str, tuple[str, Callable[[int], Any]]] = {
    "{0}x{0}": ("fat", lambda n: rectangle(n, n)),
    "{0}x5": ("fat", lambda n: rectangle(n, 5)),
    "an interval of {0}x{0}": ("fat", lambda n: interval(n, n)),
    "the graph of {0}x{0}": ("fat", lambda n: dl.MatchingLattice(dl.rectangle(n, n).to_networkx())),
    "{0}x2": ("thin", lambda n: rectangle(n, 2)),
    "16x{0}": ("thin", lambda n: rectangle(16, n)),
    "hexagon:1,1,{0}": ("thin", lambda n: dl.TilingLattice(dl.hexagon(1, 1, n))),
    "a chain of {0}": ("thin", lambda n: chains(1, n)),
    "{0} blocks": ("pieces", blocks),
    "{0} chains of 3": ("pieces", lambda n: chains(n, 3)),
    "an antichain of {0}": ("pieces", lambda n: chains(n, 1)),
}
SQUARE, SMALL, INTERVAL, GRAPH, STRIP, BAND, TOWER, CHAIN, BLOCKS, CHAINS, ANTICHAIN = INPUTS

# The needs of docs/contributing/costs.md: n sites, the height h, N elements and E covers.
NEEDS: dict[str, Callable[[Any], float]] = {
    "n": lambda L: len(L.sites),
    "n^1.5": lambda L: len(L.sites) ** 1.5,
    "n^2": lambda L: len(L.sites) ** 2,
    "n^2 log n": lambda L: len(L.sites) ** 2 * math.log(len(L.sites)),
    "n^2.5": lambda L: len(L.sites) ** 2.5,
    "n^4": lambda L: len(L.sites) ** 4,
    "h": lambda L: L.height,
    "h log h": lambda L: L.height * math.log(L.height),
    "h n": lambda L: L.height * len(L.sites),
    "N n": lambda L: L.count() * len(L.sites),
    "E": lambda L: len(L.cover_edges()),
}


def written(obj: Any, name: str, **options: Any) -> None:
    with tempfile.TemporaryDirectory() as folder:
        export.write(obj, os.path.join(folder, name), **options)


CALLS: dict[str, Callable[[Any], Any]] = {
    "TilingLattice": lambda L: dl.TilingLattice(L.region - []),
    "words, the first 10,000": lambda L: sum(map(len, islice(L.words(100), 100))),
    "count": lambda L: L.count(),
    "rank_sizes": lambda L: L.rank_sizes(),
    "sample": lambda L: L.sample(1),
    "probabilities": lambda L: L.distribution(q=0.9).probabilities(),
    "partition_function": lambda L: L.distribution(q=2).partition_function(),
    "where": lambda L: L.where(lacking=[((2, 2), (2, 3))]),
    "at": lambda L: L.at(5),
    "geodesic": lambda L: L.geodesic(L.bottom, L.top),
    "upper_covers": lambda L: L.upper_covers(L.bottom),
    "irreducible_order": birkhoff.irreducible_order,
    "is_isomorphic": lambda L: birkhoff.is_isomorphic(L, L),
    "dimension": lambda L: L.dimension(),
    "count_by_covers": lambda L: L.count_by_covers(),
    "count_multichains": lambda L: L.count_multichains(2),
    "count_up_to_symmetry": lambda L: L.count_up_to_symmetry(),
    "count_maximal_chains": lambda L: L.count_maximal_chains(),
    "sample_maximal_chain": lambda L: L.sample_maximal_chain(1),
    "map_reduce": lambda L: L.map_reduce(len, operator.add),
    "cover_edges": lambda L: L.cover_edges(),
    "hasse_diagram": lambda L: L.hasse_diagram(),
    "represent": birkhoff.represent,
    "verify": birkhoff.verify,
    "write, DOT": lambda L: written(L, "a.dot"),
    "write, a tiling as SVG": lambda L: written(L.top, "a.svg", max_cells="16M"),
}


class Row(NamedTuple):
    call: str
    input: str
    usual: int
    large: int
    time: str
    memory: str


ROWS = [
    Row(*row)
    for row in [
        ("TilingLattice", SQUARE, 500, 1582, "n", "n"),
        ("TilingLattice", STRIP, 100_000, 1_000_000, "n", "n"),
        ("TilingLattice", BLOCKS, 15_000, 150_000, "n", "n"),
        ("words, the first 10,000", SQUARE, 100, 316, "n", "n"),
        ("words, the first 10,000", STRIP, 10_000, 100_000, "n", "n"),
        ("words, the first 10,000", BLOCKS, 1000, 10_000, "n", "n"),
        ("count", SQUARE, 100, 316, "n^2.5", "n^1.5"),
        ("count", STRIP, 100_000, 1_000_000, "n^2", "n"),
        ("count", CHAIN, 20_000, 200_000, "n", "n"),
        ("count", BLOCKS, 10_000, 100_000, "n", "n"),
        ("count", CHAINS, 5000, 50_000, "n", "n"),
        ("rank_sizes", SQUARE, 12, 36, "n^4", "n^2.5"),
        ("rank_sizes", STRIP, 800, 8000, "n^2 log n", "n^2"),
        ("rank_sizes", BLOCKS, 150, 1500, "n^2 log n", "n^2"),
        ("sample", SQUARE, 300, 948, "n^1.5", "n"),
        ("sample", GRAPH, 100, 316, "n^1.5", "n"),
        ("sample", BAND, 300, 3000, "n", "n"),
        ("sample", CHAIN, 5000, 50_000, "n", "n"),
        ("sample", BLOCKS, 1000, 10_000, "n", "n"),
        ("probabilities", SQUARE, 200, 632, "n^1.5", "n"),
        ("probabilities", GRAPH, 100, 316, "n^1.5", "n"),
        ("probabilities", STRIP, 2000, 20_000, "n", "n"),
        ("probabilities", BLOCKS, 1000, 10_000, "n", "n"),
        ("where", SQUARE, 200, 632, "n", "n"),
        ("at", STRIP, 2000, 20_000, "n^2", "n^2"),
        ("at", CHAIN, 3000, 30_000, "n", "n"),
        ("at", BLOCKS, 200, 2000, "n^2", "n^2"),
        ("geodesic", SQUARE, 24, 76, "h n", "h n"),
        ("geodesic", STRIP, 1500, 15_000, "h n", "h n"),
        ("geodesic", BLOCKS, 150, 1500, "h n", "h n"),
        ("irreducible_order", SQUARE, 40, 126, "h", "h"),
        ("irreducible_order", STRIP, 30_000, 300_000, "h", "h"),
        ("irreducible_order", BLOCKS, 3000, 30_000, "h", "h"),
        ("is_isomorphic", SQUARE, 24, 76, "h log h", "h"),
        ("is_isomorphic", STRIP, 5000, 50_000, "h log h", "h"),
        ("is_isomorphic", BLOCKS, 300, 3000, "h log h", "h"),
        ("dimension", SQUARE, 100, 316, "n^2", "n"),
        ("dimension", STRIP, 100_000, 1_000_000, "n", "n"),
        ("dimension", BLOCKS, 10_000, 100_000, "n", "n"),
        ("count_by_covers", STRIP, 500, 5000, "n^2 log n", "n^2"),
        ("count_by_covers", BLOCKS, 100, 1000, "n^2 log n", "n^2"),
        ("count_up_to_symmetry", STRIP, 1000, 10_000, "n^2", "n"),
        ("count_up_to_symmetry", BLOCKS, 100, 1000, "n^2", "n"),
        ("map_reduce", SMALL, 14, 16, "N n", "n"),
        ("map_reduce", TOWER, 3000, 30_000, "N n", "n"),
        ("map_reduce", ANTICHAIN, 26, 29, "N n", "n"),
        ("hasse_diagram", SMALL, 8, 10, "N n", "N n"),
        ("hasse_diagram", CHAIN, 800, 8000, "N n", "N n"),
        ("hasse_diagram", ANTICHAIN, 13, 16, "N n", "N n"),
        ("represent", SMALL, 8, 10, "E", "E"),
        ("represent", CHAIN, 20_000, 200_000, "n", "n"),
        ("represent", ANTICHAIN, 13, 16, "E", "E"),
        ("verify", SMALL, 6, 8, "N n", "N n"),
        ("verify", CHAIN, 200, 2000, "N n", "N n"),
        ("verify", TOWER, 100, 1000, "N n", "N n"),
        ("verify", ANTICHAIN, 11, 14, "N n", "N n"),
        ("write, DOT", SMALL, 6, 8, "N n", "N n"),
        ("write, DOT", CHAIN, 300, 3000, "N n", "N n"),
        ("write, DOT", ANTICHAIN, 11, 14, "N n", "N n"),
        ("write, a tiling as SVG", SQUARE, 150, 474, "n", "n"),
        ("write, a tiling as SVG", STRIP, 10_000, 100_000, "n", "n"),
        ("write, a tiling as SVG", BLOCKS, 1500, 15_000, "n", "n"),
    ]
]
REFUSED = [
    ("count", SQUARE, 2000),
    ("count", INTERVAL, 30),
    ("count", INTERVAL, 300),
    ("rank_sizes", SQUARE, 100),
    ("rank_sizes", SQUARE, 1000),
    ("rank_sizes", STRIP, 100_000),
    ("partition_function", SQUARE, 500),
    ("probabilities", INTERVAL, 100),
    ("at", SQUARE, 20),
    ("at", SQUARE, 300),
    ("at", BAND, 3000),
    ("at", STRIP, 200_000),
    ("geodesic", SQUARE, 120),
    ("upper_covers", BLOCKS, 30_000),
    ("count_by_covers", SQUARE, 30),
    ("count_by_covers", SQUARE, 300),
    ("count_multichains", SQUARE, 30),
    ("count_up_to_symmetry", SQUARE, 26),
    ("count_up_to_symmetry", SQUARE, 300),
    ("count_maximal_chains", SQUARE, 10),
    ("sample_maximal_chain", STRIP, 200_000),
    ("cover_edges", STRIP, 38),
    ("hasse_diagram", CHAIN, 20_000),
    ("verify", CHAIN, 20_000),
    ("write, DOT", CHAIN, 20_000),
]


class Run(NamedTuple):
    seconds: float
    memory: int  # the rise of the process's peak
    deaf: float  # the longest time in which Python heard no signal
    refused: bool


def _subject(call: str, input: str, size: int) -> Any:
    L = INPUTS[input][1](size)
    if call != "represent":
        return L
    return nx.path_graph(size + 1, nx.DiGraph) if input == CHAIN else L.hasse_diagram()


def _once(call: str, input: str, size: int) -> Run:
    subject, heard, refused = _subject(call, input, size), [], False
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    with open("/proc/self/clear_refs", "w") as file:
        file.write("5")  # the peak starts again
    before, start = peak_memory(), time.perf_counter()
    signal.signal(signal.SIGALRM, lambda *_: heard.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    try:
        result = CALLS[call](subject)  # noqa: F841 - to free it is no part of the call
    except dl.LimitError:
        refused = True
    signal.setitimer(signal.ITIMER_REAL, 0)
    end = time.perf_counter()
    return Run(end - start, peak_memory() - before, float(np.diff([start, *heard, end]).max()), refused)


def _measured(call: str, input: str, size: int, warm: int) -> Run:
    """After a call that loads the kernels: the least time of up to five runs, and the first one's memory."""
    resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
    jit.SHARED = jit.OWN = 0
    _once(call, input, warm)
    runs = [_once(call, input, size)]
    while len(runs) < 5 and sum(run.seconds for run in runs) < 4:
        runs.append(_once(call, input, size))
    return runs[0]._replace(seconds=min(run.seconds for run in runs), deaf=min(run.deaf for run in runs))


def measure(*job: Any) -> Run:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply_async(_measured, job).get(MAX_SECONDS)


def growth(row: Row) -> tuple[list[str], bool]:
    kind, make = INPUTS[row.input]
    usual, large = (measure(row.call, row.input, size, row.usual) for size in (row.usual, row.large))
    lattices = make(row.usual), make(row.large)
    time_need, memory_need = (NEEDS[need](lattices[1]) / NEEDS[need](lattices[0]) for need in row[-2:])
    slower, larger = large.seconds / usual.seconds, max(large.memory, NOISE) / max(usual.memory, NOISE)
    holds = slower <= SLACK * time_need and larger <= SLACK * memory_need and large.deaf <= DEAF
    cells = [
        f"{kind}: {row.input.format(row.usual)} to {row.input.format(row.large)}",
        f"{large.seconds:.2g} s",
        f"{slower:.1f} of {time_need:.1f} ({row.time})",
        f"{large.memory / 2**20:.0f} MiB",
        f"{larger:.1f} of {memory_need:.1f} ({row.memory})",
        f"{large.deaf:.2f} s",
    ]
    return cells, holds and not (usual.refused or large.refused)


def refusal(call: str, input: str, size: int) -> tuple[list[str], bool]:
    run = measure(call, input, size, size)
    cells = [input.format(size), f"{run.seconds:.2f} s", f"{run.memory / 2**20:.0f} MiB"]
    return cells, run.refused and run.seconds <= REFUSAL


def main(wanted: list[str]) -> int:
    failed = False
    os.environ["PYTHONMALLOC"] = "malloc"  # Python's own allocator would keep the first call's memory at hand
    tables = [
        ("Call | Input | Time | Growth of time | Memory | Growth of memory | Ctrl-C", ROWS, growth),
        ("Call | Input | Refused after | Memory", REFUSED, lambda row: refusal(*row)),
    ]
    for heading, rows, judged in tables:
        print(f"| {heading} |\n|---|---|" + "--:|" * (heading.count("|") - 1))
        for row in rows:
            if not wanted or any(word in row[0] for word in wanted):
                cells, holds = judged(row)
                failed |= not holds
                print(f"| {' | '.join([row[0], *cells])} |{'' if holds else ' FAILS'}", flush=True)
        print()
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
