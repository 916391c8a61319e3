"""distlattice's side of each comparison, and the plain baselines."""

import math
import operator
import os
import random
import statistics
import subprocess
import sys
import time
from contextlib import redirect_stdout
from functools import partial
from itertools import islice, product

import numpy as np
from harness import peak_memory
from orders import box, order

import distlattice as dl
from distlattice import cli
from distlattice.cli.readers.regions import two_periodic
from distlattice.core.counting import choice as counting
from distlattice.core.elements import engine_of
from distlattice.core.engine import Engine
from distlattice.core.listing import batches as listing
from distlattice.support.work import Budget


def region(name):
    kind, _, sizes = name.partition(":")
    if kind == "holed":  # a square with a missing domino in every 10 by 10 block
        side = int(sizes)
        corners = product(range(4, side - 4, 10), repeat=2)
        return dl.rectangle(side, side) - [cell for r, c in corners for cell in ((r, c), (r + 1, c))]
    if name == "9x9 less its centre":
        return dl.rectangle(9, 9) - [(4, 4)]
    if sizes:
        return {"aztec": dl.aztec_diamond, "hexagon": dl.hexagon}[kind](*map(int, sizes.split(",")))
    return dl.rectangle(*map(int, name.split("x")))


def lattice(name):
    shape, _, twist = name.partition(", ")
    whole = dl.TilingLattice(region(shape))
    if twist == "random numbering":
        return dl.TilingLattice(whole.region, random.Random(1).sample(whole.sites, len(whole.sites)))
    if twist == "narrow interval":  # 24 scattered flips, above a random tiling
        lower = whole.sample(1)
        covers = random.Random(1).sample(list(whole.upper_covers(lower).values()), 24)
        return whole.interval(lower, whole.join(*covers))
    return whole


def words(name, total=None, columns=False):
    L = lattice(name)
    batches = partial(listing.batches, engine_of(L).system, total=total) if total else L.words
    return lambda: sum(map(len, batches(columns=columns)))


def plain_successor(name, total):
    """The same compiled loop, with its store of blocks turned off."""
    listing.BLOCKS = ()
    return words(name, total)


def copy(name, of_masks=False):
    """One batch of words, or of their masks, is copied until there are as many as the lattice has."""
    L = lattice(name)
    source, count = next(L.words()).copy(), L.count()
    source = np.ascontiguousarray(L.tile_masks(source)) if of_masks else source
    target = np.empty_like(source)

    def work():
        for _ in range(count // len(source)):
            np.copyto(target, source)
        np.copyto(target[: count % len(source)], source[: count % len(source)])
        return count

    return work


def masks(name, columns=False):
    L = lattice(name)
    return lambda: sum(len(L.tile_masks(batch)) for batch in L.words(columns=columns))


def histogram(name, columns, dtype):
    """The number of words of each rank, by numpy's sums in the type ``dtype``."""
    L = lattice(name)

    def work():
        ranks = (batch.sum(axis=1, dtype=dtype) for batch in L.words(columns=columns))
        return sum(np.bincount(some, minlength=L.height + 1) for some in ranks).tolist()

    return work


def iterate(name):
    L = lattice(name)
    return lambda: sum(1 for _ in L)


def first(name, count):
    return lambda: len(list(islice(lattice(name), count)))


def growth(name, total):
    """The bytes by which the peak memory grows after the first tenth of a listing."""
    L = lattice(name)
    words("8x8")()  # the compiler's memory is not the listing's

    def work():
        before, listed = None, 0
        for batch in listing.batches(engine_of(L).system, total=total):
            listed += len(batch)
            before = before or (listed >= total // 10 and peak_memory())
        growths.append(peak_memory() - before)
        return max(growths)

    growths = []
    return work


def list_command(name):
    count = lattice(name).count()

    def work():
        with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):
            assert cli.main(["list", name]) == 0
        return count

    return work


def process(*arguments):
    return lambda: (
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL).returncode
    )


def minimal(name):
    """From the shape's name to the tiles of the minimal tiling."""
    return lambda: len(lattice(name).bottom.tiles)


def set_up(name):
    """From a region's cells to its lattice and its minimal tiling."""
    shape = region(name)
    cells = np.array(sorted(shape.cells))
    return lambda: bool(dl.TilingLattice(dl.Region(cells, shape.grid)).bottom)


def irreducible_order(name):
    L = lattice(name)
    return lambda: len(dl.birkhoff.irreducible_order(L))


def copy_of_order(name):
    dag = dl.birkhoff.irreducible_order(lattice(name))
    return lambda: len(dag.copy())


def cover_edges(name):
    return lambda: len(lattice(name).cover_edges())


def filled_pairs(count):
    """A new array of so many pairs is written once."""
    return lambda: len(np.ones((count, 2), np.int32))


def count(name):
    return lambda: dl.count_tilings(region(name))


def sample(name):
    """Four samples, since the time of one depends on its luck."""
    return lambda: sum(len(lattice(name).sample(seed).tiles) for seed in range(4)) // 4


def by_coupling(name):
    return lambda: sum(len(lattice(name).sample(seed, method="coupling").tiles) for seed in range(4)) // 4


def _weights(L, kind):
    if kind == "random":
        return np.random.default_rng(1).uniform(0.5, 2, engine_of(L).parts.count)
    return two_periodic(L, 0.5) if kind == "two-periodic" else None


def word(name, kind="uniform"):
    """From a lattice and an array of weights to a word. The method is chosen afresh each time."""
    L = lattice(name)
    weights = _weights(L, kind)

    def work():
        vars(L).pop("_keeper", None)
        return 0 < L.distribution(weights).sample_words(1, 1).sum() < L.height

    return work


def probabilities(name, kind):
    L = lattice(name)
    weights, tiles = _weights(L, kind), engine_of(L).domain.board.size // 2
    return lambda: math.isclose(L.distribution(weights).probabilities().sum(), tiles)


def doubles(count):
    """numpy's default generator draws so many doubles, into a buffer that stays in the cache."""
    random, buffer = np.random.default_rng(1).random, np.empty(2**12)

    def work():
        for _ in range(count // len(buffer)):
            random(out=buffer)
        return True

    return work


def rank_sizes(name):
    return lambda: lattice(name).rank_sizes()


def rank_sizes_by_diagram(name):
    def no_tree(piece, budget):
        raise dl.LimitError("no tree decomposition takes the diagram's place")

    counting.plan = no_tree

    def work():
        engine = engine_of(lattice(name))
        return Engine.count_by_flips(engine, engine.grading, Budget(2**30))

    return work


def _rank_sum(batch):
    return int(batch.sum(dtype=np.uint32))


def map_reduce(name, pairs):
    """The median seconds on one core and on two, from runs that take turns.

    A shared host slows each core at its own moments, so best times would flatter the side that needs one.
    """
    cores, times, answers = sorted(os.sched_getaffinity(0)), {1: [], 2: []}, set()

    def work():
        for count in [1, 2] * pairs:
            os.sched_setaffinity(0, cores[:count])
            start = time.perf_counter()
            answers.add(lattice(name).map_reduce(_rank_sum, operator.add))
            times[count].append(time.perf_counter() - start)
        assert len(answers) == 1
        return statistics.median(times[1]), statistics.median(times[2])

    return work


def ideal_count(name):
    """From the networkx graph, so with the search for a decomposition."""
    dag = order(name)
    return lambda: dl.IdealLattice(dag).count()


def up_to_symmetry(name):
    return lambda: lattice(name).count_up_to_symmetry()


def factors(name):
    return lambda: len(lattice(name).factors())


def dimension(name):
    return lambda: lattice(name).dimension()


def is_a_box(side):
    """The box has its nodes in a random order."""
    dag = box(side, side, side)
    nodes = random.Random(1).sample(list(dag), len(dag))
    return lambda: dl.birkhoff.is_isomorphic(
        lattice(f"hexagon:{side},{side},{side}"), dl.IdealLattice(dag, nodes)
    )


def ideal_words(*sides):
    dag = box(*sides)
    return lambda: sum(map(len, dl.IdealLattice(dag).words()))


def ideal_sets(*sides):
    dag = box(*sides)
    return lambda: sum(1 for _ in dl.birkhoff.ideals(dag))


def ideal_hasse(*sides):
    dag = box(*sides)
    return lambda: dl.IdealLattice(dag).hasse_diagram().number_of_edges()


def represent(name):
    graph = lattice(name).hasse_diagram()
    return lambda: len(dl.birkhoff.represent(graph).ideal_of)


def copy_of_hasse(name):
    graph = lattice(name).hasse_diagram()
    return lambda: len(graph.copy())


def flake(side):
    """The hexagonal benzenoid, with 6 * side ** 2 atoms."""
    return dl.benzenoid(("3" + "2" * (side - 2)) * 6)


def edge_masks(side):
    graph = flake(side)

    def work():
        L = dl.MatchingLattice(graph)
        return sum(len(L.edge_masks(batch)) for batch in L.words())

    return work


def count_matchings(side):
    graph = flake(side)
    return lambda: dl.count_matchings(graph)


def graph_set_up(kind, nodes):
    """A graph of about so many nodes, with positions."""
    side = round(math.sqrt(nodes / 6 if kind == "benzenoid" else nodes))
    graph = flake(side) if kind == "benzenoid" else dl.rectangle(side, side).to_networkx()
    return lambda: dl.MatchingLattice(graph).bottom is not None
