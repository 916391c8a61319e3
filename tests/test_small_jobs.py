"""Small jobs, whose kernels run in Python. There integers wrap and divide by other rules than compiled."""

import gc
import sys
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import distlattice as dl
from distlattice.core.annealing import metropolis
from distlattice.core.annealing.anchor import Anchor
from distlattice.core.structure import bounding, chains, gyration
from distlattice.core.structure.upsets import Closures
from distlattice.planar.dual import spanning_tree
from distlattice.planar.encoding import TILE
from distlattice.planar.shuffling.ordering import Attempt, Orderer
from distlattice.support import jit, timings
from distlattice.support.flows import pseudoflow
from tests.helpers import named
from tests.helpers.graphs import overlay
from tests.helpers.oracles import HOLED, box

NAMES = ["rectangle:4,5", "hexagon:2,2,3", "aztec_diamond:3", "holed", "interval", "given:4", "grid:4,4"]
NAMES += [
    "fluoranthene",
    "box:2,2,3",
    "pedigree:4,4",
    "asm:4",
    "gt:4,2,0",
    "rising:3,9",
    "stable:4",
    "roads:2,3",
]


def queries(name):
    """The answers of one small lattice to the queries that every kind has."""
    L = named.lattice(name)
    words = np.concatenate(list(L.words(columns=True)))
    found = [words, L.count(), L.rank_sizes(), L.cover_edges(), L.count_by_covers(), L.dimension()]
    found += [
        L.count_multichains(3),
        L.sample_maximal_chain(1),
        [len(orbit) for orbit in L.rowmotion_orbits()],
    ]
    for q in 1, 0.8:
        D = L.distribution(q=q)
        found += [D.probabilities().round(12), L.word(D.mode()), L.word(D.glauber(L.top, 3, 1))]
        for method in "diagram", "tree", "coupling", *["shuffling"] * L._engine.shuffles(D._weights):
            found += [D.sample_words(n, 1, method=method, threads=1) for n in (1, 3)]
    return found


def others():
    """The answers of the kernels that only some kinds or queries have."""
    square = dl.TilingLattice(dl.rectangle(6, 6))
    strip = dl.TilingLattice(dl.rectangle(2, 3))
    part = named.lattice("interval")
    rules = [(i, (3 * i + 1) % 7, 2 + i) for i in range(7)] + [(i + 1, i, 3) for i in range(6)]
    steep = dl.ConstraintLattice(rules, dict.fromkeys(range(7), (0, 20)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chains, "FEW_WORDS", 0)
        patch.setattr(timings, "SPLITTING_SET", 0)
        patch.setattr(Closures, "forecast", lambda *_, **__: 1)  # so the table must grow
        extensions = dl.IdealLattice(box(2, 3, 3)).count_maximal_chains()
    arcs = np.array([(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1), (3, 1, 0), (1, 3, 0)])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pseudoflow, "PATIENCE", 0.01)  # so the labels are set afresh
        patch.setattr(pseudoflow, "STRETCH", 20)
        closure = dl.IdealLattice(box(3, 3, 3)).minimize(np.arange(27) * 7 % 11 - 5)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(timings, "ELIMINATION_STEP", 1)  # so the frontal elimination is the faster one
        frontal = dl.count_tilings(dl.rectangle(12, 12) - [(3, 3), (3, 4), (7, 7), (7, 8)])
    return [
        frontal,
        closure,
        bounding.extension(4, np.array([0, 1, 1]), np.array([2, 2, 3]), 1, 0),
        gyration.orbit_length(square._system, square._system.low, 100),
        dl.TilingLattice(dl.hexagon(4, 4, 4)).sample_maximal_chain(1),  # by the heat bath
        dl.ConstraintLattice(np.array(rules) * [1, 1, 9], {0: (0, 0)}).minimize({1: 2, 3: -1, 5: 1})[3],
        dl.MinCutLattice(arcs, 0, 4).edges,
        extensions,
        square.tile_masks(square.sample_words(5, 1)),
        part.tile_masks(part.sample_words(5, 1)),
        square.distribution(q=2).partition_function(),
        dl.TilingLattice(dl.rectangle(8, 8)).rank_sizes(),
        dl.TilingLattice(HOLED - [(0, 0), (0, 1)]).count(),
        sorted(square.top.heights.items()),
        steep.word(steep.minimize({0: 2, 3: -1, 5: 1})),
        dl.alternating_sign_matrices(8).sample_words(2, 1, method="coupling"),
        dl.count_matchings(nx.dodecahedral_graph()),
        dl.MatchingLattice(nx.circular_ladder_graph(8)).distribution().probabilities().round(12),
        spanning_tree(2, np.array([0, 1]), np.array([1, 2])),  # its first edge is not at the root
        dl.MatchingLattice(dl.benzenoid("323232323232")).distribution().probabilities().round(12),
        steep.values(steep.sample_words(4, 1)),
        strip.tile_masks(np.repeat(next(strip.words()), TILE, axis=0)),
        dl.MatchingLattice(overlay(12, 1)).distribution(q=0.9).sample_words(2, 1, method="shuffling"),
        Orderer(dl.MatchingLattice(overlay(12, 1))._engine.plane.rotation).ranks(Attempt(1, 3, True)),
        named.lattice("box:3,3,3").sample_words(1, 1, method="tree"),
    ]


def annealing():
    """Some sweeps of the tethered chains, with narrow and with wide ranges."""
    found = []
    for L in named.lattice("box:2,2,2"), named.lattice("rising:3,900"):
        samples = L.sample_words(metropolis.CHAINS, 1)
        anchor = Anchor(L._system, np.linspace(-0.02, 0.01, len(L.sites)), samples)
        state = np.ascontiguousarray(samples.T, np.int32)
        tensions = np.array([0.01, 0.5, 3], np.float32)
        found += [metropolis.sweep(metropolis.Tether.of(anchor), state, tensions, False, np.uint64(1)), state]
    return found


JOBS = {name: lambda name=name: queries(name) for name in NAMES} | {"others": others, "annealing": annealing}


@pytest.fixture
def in_python(monkeypatch):
    """Run a job with all its kernels in Python."""

    def run(job):
        with monkeypatch.context() as patch:
            patch.setattr(jit.Kernel, "stays_in_python", lambda kernel, args: True)
            return job()

    return run


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_python_gives_what_compiled_code_gives(job, in_python):
    np.testing.assert_equal(in_python(job), job())


def test_every_kernel_runs_here_and_none_takes_far_more_steps_than_it_states(in_python, monkeypatch):
    """A kernel that states too little could stay in Python through a large job."""
    lines, stated = Counter(), Counter()

    def traced(kernel, args):
        def count(frame, event, _):
            lines[kernel.function] += 1
            return count

        stated[kernel.function] += kernel.seconds(args) / jit.STEP
        tracer = sys.gettrace()
        sys.settrace(count)
        try:
            return kernel.function(*args)
        finally:
            sys.settrace(tracer)

    monkeypatch.setattr(jit.Kernel, "interpret", traced)
    for job in JOBS.values():
        in_python(job)
    kernels = {one.function for one in gc.get_objects() if type(one) is jit.Kernel}
    assert {one for one in kernels if one.__module__.startswith("distlattice")} - set(lines) == set()
    assert {kernel for kernel in lines if lines[kernel] > 10 * stated[kernel]} == set()
