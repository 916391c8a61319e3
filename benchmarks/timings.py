"""Measure the constants of `distlattice/support/timings.py` again, and print them beside the stored values.

Run `python benchmarks/timings.py`. Arguments select the constants whose names contain them. Constants that
add up in one job are measured together: some jobs mix them in different shares, and least squares parts them.
"""

# A job is timed before its generator goes on, so it may use the variables of a loop.
# ruff: noqa: B023

import importlib
import math
import os
import random
import sys
import threading
import time
from functools import partial
from unittest.mock import patch

import cliffs
import graphs
import numpy as np
import orders
import ours
from flint import arb, ctx, fmpz, fmpz_poly

import distlattice as dl
from distlattice.chemistry.covers import Covers
from distlattice.chemistry.cubes import Cubes
from distlattice.constraints import schur
from distlattice.core.annealing import metropolis
from distlattice.core.annealing.anchor import Anchor
from distlattice.core.counting import choice as counting
from distlattice.core.counting import windows
from distlattice.core.counting.numbering import Counted
from distlattice.core.counting.remainders import choose_primes
from distlattice.core.counting.sums import Factors, along_layers, product, up_branches
from distlattice.core.diagram import forecast
from distlattice.core.diagram import layers as diagram
from distlattice.core.diagram.census import Census
from distlattice.core.elements import engine_of
from distlattice.core.forest.shape import Forest
from distlattice.core.forest.walk import ForestWalk
from distlattice.core.listing import covers
from distlattice.core.listing.batches import batches
from distlattice.core.sampling.methods import Methods
from distlattice.core.structure import bounding, descent
from distlattice.core.structure.chains import MANY_PROBES
from distlattice.core.structure.climbing import climbed
from distlattice.core.structure.irreducibles import sorted_order
from distlattice.core.structure.multichains import _by_sums
from distlattice.core.structure.polytope import Polytope
from distlattice.core.structure.splitting import count_by_splitting
from distlattice.core.structure.upsets import Closures
from distlattice.core.tree.decomposition import in_turn
from distlattice.core.tree.tables import Tree
from distlattice.core.weighting.protocols import Draw
from distlattice.core.weighting.weights import Weights
from distlattice.export import posets
from distlattice.export.diagrams.layout import lay_out
from distlattice.matching.from_networkx import embed
from distlattice.planar import sweep
from distlattice.planar.kasteleyn import elimination, frontal, modular
from distlattice.planar.kasteleyn.count import _blocks, _determinant, by_front
from distlattice.planar.kasteleyn.elimination import _block_seconds
from distlattice.planar.kasteleyn.modular import _seconds as lane_seconds
from distlattice.planar.shuffling import moves
from distlattice.planar.shuffling.bars import _drawings, _seconds
from distlattice.planar.shuffling.coins import stream_keys
from distlattice.planar.shuffling.ordering import Attempt, Orderer
from distlattice.planar.shuffling.schedule import Crew
from distlattice.planar.shuffling.solver import DiamondShuffler
from distlattice.support import jit, timings
from distlattice.support.work import Budget

STORED = {name: value for name, value in vars(timings).items() if name.isupper()}
BUDGET, NEVER = Budget(2**32), threading.Event()
ALONE = Crew(1, NEVER)
RUNS, RUNS_FOR = 3, 0.5  # a job's time is the best of so many runs, and of all that start in so many seconds
JOBS = {}


def measures(*names):
    """Register a generator of jobs for these constants.

    A job is a function to time, and its units of each constant. In place of the units it may have a function
    that predicts its seconds, so that the package's own formula counts them.
    """
    return lambda jobs: JOBS.setdefault(names, jobs)


def methods(name, q=1):
    """The samplers of a lattice, which has a name in `ours` or in `orders`, or is given."""
    if isinstance(name, str):
        name = dl.IdealLattice(orders.order(name)) if name in orders.ORDERS else ours.lattice(name)
    return Methods(engine := engine_of(name), Weights(engine.parts, engine.grading, q=q), BUDGET)


def system(name):
    """The free letters of a lattice, in the order of its diagram."""
    return (whole := methods(name)).system.select(whole.sweep[0])


def drawing(chosen, method, n):
    words = np.empty((n, chosen.system.size), chosen.system.dtype)
    return partial(chosen.sampler(method).sample, words, Draw(1, 1))


@measures("DIAGRAM_LAYER", "DIAGRAM_EDGE", "DIAGRAM_BYTE")
def sweeps():
    def layers(swept):
        with patch.object(timings, "DIAGRAM_FORECAST", math.inf):
            yield from diagram.layers(swept, BUDGET)

    for name, window in ("2x1000", 256), ("14x14", 256), ("14x80", 1024):  # a window is a node's length
        swept = system(name)
        with patch.object(diagram, "WINDOW", window):
            edges = np.array([len(layer.parent) for layer in layers(swept)])
            rows = Census(swept, swept, diagram.Tally(BUDGET, swept.size, 0, 0, "")).rows
            units = [swept.size, edges.sum(), edges @ rows / 2]
            yield lambda: along_layers(swept, layers(swept), Factors()), units


@measures("DIAGRAM_FORECAST")
def forecasts():
    yield partial(forecast.least_nodes, swept := system("hexagon:20,20,20"), swept), [1]


def tree_sum(tree, factors):
    return up_branches(tree.system, tree.branches(BUDGET), factors)


@measures("TREE_BAG")
def small_bags():
    piece = system("a random tree of 1,000 nodes")
    yield lambda: tree_sum(counting.plan(piece, BUDGET), Factors()), [piece.size]


@measures("TREE_CONSTRAINT")
def reductions():
    piece = system(cliffs.NAMED["lattice"]("stable:32"))
    yield partial(covers.reduced, piece), [len(piece.rules.u)]


@measures("TREE_ROW")
def large_bags():
    tree = counting.plan(system("a pedigree of 5 generations of 40"), BUDGET)
    yield partial(tree_sum, tree, Factors()), [tree.rows.sum()]


@measures("TREE_ADDED_BYTE")
def long_sums():
    tree = Tree(piece := system("6x60"), in_turn(piece))  # it never forks, so nothing is multiplied
    factors = Factors(None, np.tile([4096, 0], (piece.size, 1)))
    yield partial(tree_sum, tree, factors), [tree.rows @ tree.under(factors.bits(piece)) / 8]


@measures("TREE_MULTIPLIED_BYTE")
def long_products():
    yield partial(product, [fmpz(random.getrandbits(8 * 2**18)) for _ in range(2)]), [2 * 2**18]


@measures("FOREST_START", "FOREST_LETTER")
def forests():
    for name in "2x10", "a random tree of 1,000 nodes":
        piece = system(name)
        yield lambda: ForestWalk(Forest.of(piece), np.zeros(piece.size)), [1, piece.size]


@measures("FOREST_NODE", "FOREST_NUMBER")
def window_sums():
    for piece in system("2x2000"), system(cliffs.NAMED["events"](30, 20_000, 1)):
        forest = Forest.of(piece)
        yield partial(windows.total, piece, forest, Factors()), [forest.size, forest.values.sum()]


@measures("FOREST_VALUE", "FOREST_DRAW")
def forest_walks():
    forest = Forest.of(piece := system(cliffs.NAMED["events"](300, 300, 1)))
    walk = ForestWalk(forest, factors := np.zeros(piece.size))
    yield partial(ForestWalk, forest, factors), [forest.values.sum(), 0]
    yield lambda: list(walk.batches(1000, 1)), [0, 1000 * np.log2(forest.values).sum()]


@measures("LISTING_START", "LISTING_SITE", "LISTING_WORD", "LISTING_BYTE")
def listings():
    for name, words in ("4x4", 1), ("200x200", 1), ("8x8, random numbering", 10**6), ("60x60", 10**5):
        listed = methods(name).system
        units = [1, listed.size, words, words * listed.size]
        yield lambda: sum(map(len, batches(listed, total=words))), units


def pattern_job(top, work):
    """Run ``work`` on a top row and the powers of 1, in balls of 256 bits."""
    with ctx.workprec(256):
        return work(top, [np.full(top[0] + len(top), arb(1), object)] * len(top))


@measures("SPLINE_START", "SPLINE_VALUE")
def splines():
    for top in (1,) * 30 + (0,) * 30, (3000, 2000, 1000, 0):
        work = partial(pattern_job, top, partial(schur.total, one=arb(1)))
        yield work, lambda: schur.cost_of_total(top, 256).seconds


@measures("PROCESS_PLACE", "PROCESS_PRODUCT")
def processes():
    def means(top, powers):
        return [process.mean_letters() for process in schur.processes(top, powers, range(1, len(top)))]

    for top in (3000, 2000, 1000, 0), tuple(range(78, -1, -2)):
        yield partial(pattern_job, top, means), lambda: schur.cost_of_means(top, 256).seconds


@measures("LEAST_SUM_LETTER")
def narrow_sums():
    yield partial(counting.count, piece := system("2x2000"), BUDGET), [piece.size]


@measures("COUNTED_START")
def searches():
    counted = Counted(piece := system(cliffs.NAMED["events"](300, 3, 1)), 1, BUDGET)
    yield partial(counted.word, counted.total // 3), [np.log2(piece.high + 1.0).sum()]


@measures("MULTICHAIN_STEP")
def multichains():
    order, count = sorted_order(piece := system("hexagon:3,4,4"), BUDGET), counting.count(piece, BUDGET)
    yield partial(_by_sums, piece, order, 20), [20 * order.size * (count // 8 + 50) + count * piece.size]


@measures("CLIMBING_WORD")
def climbs():
    piece = system("hexagon:4,4,4")
    yield partial(climbed, piece, BUDGET), [counting.count(piece, BUDGET)]


@measures("POLYTOPE_START", "POLYTOPE_STEP")
def polytope_baths():
    for name in "hexagon:2,3,3", "hexagon:8,8,8", "20x20":
        order = sorted_order(system(name), BUDGET)
        bath = partial(Polytope, order.size, order.lower, order.upper)
        yield lambda: bath().extension(1, 0), [1, bath().likely_sweeps * bath().steps]


@measures("BOUNDING_START", "BOUNDING_SWAP")
def bounding_chains():
    for name in "hexagon:2,2,2", "hexagon:4,4,5":
        order = sorted_order(system(name), BUDGET)
        swaps = order.size * bounding.likely_sweeps(order.size)
        yield partial(bounding.extension, order.size, order.lower, order.upper, 1, 0), [1, swaps]


@measures("DESCENT_COVER")
def thin_descents():
    order = sorted_order(system("hexagon:1,2,200"), BUDGET)
    descend = partial(descent.extension, order.size, order.lower, order.upper, 1, 0, BUDGET)
    yield descend, partial(descent.seconds, order.size, 200 * 201)


@measures("SPLITTING_SET")
def splittings():
    order = sorted_order(system("hexagon:4,4,4"), BUDGET)
    closures = Closures.of(order.size, order.lower, order.upper)
    sets = closures.forecast(MANY_PROBES)
    yield partial(count_by_splitting, closures, sets, BUDGET), [sets]


@measures("WALK_ALONE")
def lone_walks():
    yield drawing(chosen := methods("8x30"), "tree", 1), [chosen.free]


@measures("WALK_BATCH", "WALK_IN_BATCH")
def walks():
    for n in 32, 4096:
        yield drawing(chosen := methods("8x30"), "tree", n), [chosen.free, n * chosen.free]


@measures("LOTTERY_IN_BATCH")
def lotteries():
    yield drawing(chosen := methods("8x30"), "diagram", 4096), [4096 * chosen.free]


@measures("SAMPLER_START", "SHUFFLING_SAMPLE")
def tiny_shuffles():
    for n in 1, 1000:
        yield drawing(methods("2x2"), "shuffling", n), [1, n]


def epoch(coupling, samples, sweeps):
    chains = coupling.one if samples == 1 else coupling.many
    seeds = [np.random.SeedSequence(1, spawn_key=(number, 0)) for number in range(samples)]
    coupling.run(chains, chains.start(), seeds, range(sweeps), NEVER)


@measures("COUPLING_EPOCH", "COUPLING_UPDATE", "COUPLING_LANE_UPDATE")
def couplings():
    tiny, large = methods("4x4").coupling, methods("hexagon:20,20,20").coupling
    yield partial(epoch, tiny, 1, 1), [1, tiny.size, 0]
    yield partial(epoch, large, 1, 2000), [1, 2000 * large.size, 0]
    yield partial(epoch, large, 64, 2000), [64, 0, 2000 * large.size]


@measures("COUPLING_BATH_UPDATE")
def baths():
    bath = methods(dl.gelfand_tsetlin_patterns(range(3000, 0, -100))).coupling
    yield partial(epoch, bath, 1, 2000), [2000 * bath.size]


@measures("COUPLING_PLANE_SWEEP", "COUPLING_PLANE_BIT")
def planes_of_bits():
    for n in 8, 200:
        coupling = methods(dl.alternating_sign_matrices(n)).coupling
        yield partial(epoch, coupling, 1, 20_000), [20_000, 20_000 * coupling.planes.coins]


@measures("COUPLING_COIN")
def coins():
    coupling = methods("hexagon:20,20,20", 0.9).coupling
    yield partial(coupling.coins, np.random.PCG64(1), coupling.stride), [coupling.stride * coupling.size]


@measures("ANNEALING_SITE", "ANNEALING_CONSTRAINT")
def annealings():
    for degree in 2, 12:  # the constraints are slack, so every site has a choice in every sweep
        rules = [(v, (v + k) % 300, 8) for v in range(300) for k in range(1, degree)]
        lattice = dl.ConstraintLattice(rules, dict.fromkeys(range(300), (0, 9)))
        whole = engine_of(lattice).system
        samples = np.full((metropolis.CHAINS, whole.size), 4)
        tether = metropolis.Tether.of(Anchor(whole, np.zeros(whole.size), samples))
        state = np.ascontiguousarray(samples.T, np.int32)
        work = partial(metropolis.sweep, tether, state, np.full(200, 0.1, np.float32), True, np.uint64(1))
        yield work, [200 * whole.size, 200 * len(whole.rules.u)]


def outlines(chosen):
    vars(chosen.engine).pop("drawings", None)
    return [outline.fit() for outline in chosen.engine.outlines(BUDGET, 10**4)]


@measures("FITTING_START", "FITTING_BLOCK")
def fittings():
    for chosen in methods("hexagon:2,2,2"), methods("hexagon:150,150,150"):
        [fit] = outlines(chosen)
        yield partial(outlines, chosen), [1, fit.order**2]


@measures("DRAWING_PIECE", "DRAWING_EDGE", "DRAWING_SWEEP")
def drawings():
    def draw(piece, attempt):
        orderer = Orderer(piece)
        return list(_drawings(piece, orderer.outer, orderer.ranks(attempt)))

    for side, sweeps in (2, 0), (100, 0), (100, 100):
        piece, attempt = engine_of(graphs.lattice("fortress", side)).plane.rotation, Attempt(0, sweeps, True)
        yield partial(draw, piece, attempt), partial(_seconds, piece, attempt)


def first_sample(chosen):
    """A sample from a new shuffler, whose pieces have been found."""
    found = chosen.engine.outlines(BUDGET, 10**4)
    words = np.empty((1, chosen.system.size), chosen.system.dtype)
    return lambda: DiamondShuffler(chosen.engine, found, chosen.weights, BUDGET).sample(words, Draw(1, 1))


@measures("SHUFFLING_PIECE", "SHUFFLING_FACE", "SHUFFLING_RATIO")
def descents():
    squares = dl.TilingLattice(dl.Region.from_mask(np.outer(np.arange(300) % 3 < 2, np.ones(2))))
    for name in squares, "hexagon:30,30,30", "hexagon:400,400,400":
        chosen = methods(name, 0.99)
        shuffler = chosen.shuffler(BUDGET)
        yield first_sample(chosen), lambda: shuffler.cost_of_samples(1).seconds


def planes(n, order):
    return np.zeros((n, 4, order, (order + 63) // 64), np.uint64)


@measures("SHUFFLING_ROW", "SHUFFLING_BLOCK", "SHUFFLING_FAIR_BLOCK")
def shuffles():
    for name, n in ("hexagon:6,6,6", 1000), ("hexagon:100,100,100", 10), ("aztec:1000", 4):
        shuffler, keys = methods(name).shuffler(BUDGET), stream_keys(1, range(n), 1)[0]
        [piece] = shuffler.pieces
        piece.record(ALONE)
        yield partial(piece.tilings, keys, 0, ALONE), lambda: shuffler.cost_of_samples(n).seconds


@measures("SHUFFLING_SPREAD")
def spreads():
    [piece] = methods("aztec:1000").shuffler(BUDGET).pieces
    yield partial(piece.probabilities, ALONE), [1000**3 / 3]


@measures("SHUFFLING_LETTER")
def readings():
    chosen = methods("hexagon:30,30,30")
    encoding, [fit] = chosen.engine.encoding, outlines(chosen)
    tilings, laid = planes(100, fit.order), encoding.minimal[None].repeat(100, 0)
    yield lambda: (moves.read(fit.slots, tilings, laid.copy()), encoding.words(laid)), [100 * chosen.free]


@measures("INVERSE_STEP", "INVERSE_BIT", "INVERSE_PRODUCT")
def inverses():
    for graph in ("tube", 6, 100), ("tube", 20, 1200), ("overlay", 1500, 1):
        chosen = methods(graphs.lattice(*graph))
        inverse = chosen.engine.inverse(chosen.weights, BUDGET)
        inverse.mean_word()  # so that it has found its precision
        plan = elimination.plan(inverse.graph)
        yield inverse.mean_word, partial(inverse.seconds, plan)


@measures("SWEEP_STATE")
def clar_covers():
    clar = Covers(embed(dl.hexagon(5, 5, 5).to_networkx()), Budget(2**33))
    parts = [[(nodes, 0) for nodes, _ in own] for own in clar.begun]
    yield clar.by_sextets, [sum(map(len, sweep.layers(parts, 1, max, max)))]


@measures("CLAR_CASE", "CLAR_CASE_SITE")
def clar_cases():
    for side in 3, 50:
        graph = dl.hexagon(side, side, side).to_networkx()
        faces = dl.MatchingLattice(graph).sites
        cubes = Cubes(engine_of(dl.MatchingLattice(graph, outer=faces[len(faces) // 2])))
        yield partial(cubes.with_most_sextets, BUDGET), partial(cubes.seconds, 3)


@measures("ELIMINATION_STEP", "ELIMINATION_PARAMETER", "ELIMINATION_BIT")
def eliminations():
    for name in "2x5000", "100x100", "30x3000":
        graph, negative = methods(name).engine.signed_graph()
        steps = elimination.plan(graph).steps
        yield lambda: list(_blocks(graph, negative, steps)), lambda: elimination.plan(graph).seconds


@measures("BLOCK_START", "BLOCK_PRODUCT", "BLOCK_ENTRY", "BLOCK_BIT")
def determinants():
    for size, equations, bits in (1, 1, 1), (500, 600, 60), (100, 4000, 60), (100, 4000, 4000):
        rows = [fmpz_poly([random.getrandbits(bits) for _ in range(size)]) for _ in range(size)]
        units = [_block_seconds(size, equations, bits, rates) for rates in np.eye(4)]
        yield lambda: _determinant(list(rows), equations), units


@measures("FRONT_PRIME", "FRONT_STEP", "FRONT_UPDATE")
def fronts():
    for name in "4x4", "6x2000", "300x300":
        graph, negative = methods(name).engine.signed_graph()
        front = frontal.Front(graph, elimination.plan(graph).steps)
        yield partial(by_front, front, negative, 26 * 50, front.memory), lambda: 50 * front.seconds


def weighted_matrix(name):
    engine = methods(name).engine
    ones = np.ones(len(engine.encoding.minimal), object)
    powers = engine.edge_powers(engine.grading)
    return modular.Matrix(*engine.signed_graph(), engine.slot_edges(), engine.encoding, ones, powers)


@measures("FRONT_WEIGHTS", "FRONT_WEIGHTED_STEP")
def weighted_fronts():
    for name in "4x4", "40x40":
        matrix, primes = weighted_matrix(name), np.array(choose_primes(26 * 50, []))
        front = frontal.Front(matrix.graph, matrix.steps)
        work = partial(matrix.one_by_one, front, front.memory, primes, primes // 3)
        yield work, [len(primes), len(primes) * len(matrix.steps)]


@measures("MODULAR_STEP", "MODULAR_LANE", "MODULAR_PRODUCT")
def residues():
    for name, bits in ("6x200", 25), ("hexagon:2,2,2", 25_000), ("hexagon:20,20,20", 50_000):
        matrix, primes = weighted_matrix(name), np.array(choose_primes(bits, []))
        work = partial(matrix.together, BUDGET.memory, primes, primes // 3)
        yield work, lambda: lane_seconds(matrix.plan, len(primes))


@measures("GRAPHVIZ_SPAN_SQUARED")
def layouts():
    poset = posets.build(ours.lattice("hexagon:3,3,3"), 1000)  # each edge spans one rank
    sizes = np.full((len(poset.nodes), 2), 20.0)
    yield partial(lay_out, poset, sizes, (10, 30), 1000), [len(poset.edges) ** 2]


def clock():
    """Return the processor's seconds for this process and its children. Other work disturbs them little."""
    return time.process_time() + sum(os.times()[2:4])


@measures("DRAWING_START")
def first_drawings():
    """What a warm process loads for its first drawing: its modules, and its kernels from the disk.

    It comes last, since the modules that it imports again would slow the other drawings.
    """
    chosen = methods(graphs.lattice("fortress", 4))

    def work():
        for name in [name for name in sys.modules if name.endswith(("shuffling.bars", "shuffling.ordering"))]:
            del sys.modules[name]
        outlines(chosen)

    yield work, [1]


@measures("FRONT_START")
def first_fronts():
    """What a warm process loads for its first frontal elimination: its kernels, from the disk."""
    graph, negative = methods("4x4").engine.signed_graph()
    steps = elimination.plan(graph).steps
    yield lambda: by_front(importlib.reload(frontal).Front(graph, steps), negative, 8, BUDGET.memory), [1]


def seconds(work):
    """Return the best time of a few runs. The first run is left out, since it may compile."""
    work()
    times, end = [], clock() + RUNS_FOR
    while len(times) < RUNS or clock() < end:
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def units_of(name, predict):
    """Count a prediction's units of one constant, by setting that constant to 1 and all others to 0."""
    with patch.multiple(timings, **dict.fromkeys(STORED, 0.0) | {name: 1.0}):
        return predict()


def measured(names):
    """Return the values of these constants that predict their jobs with the least relative errors."""
    shares = []
    for work, units in JOBS[names]():
        units = [units_of(name, units) for name in names] if callable(units) else units
        shares.append(np.divide(units, seconds(work)))
    scale = np.max(shares, 0)
    return np.linalg.lstsq(shares / scale, np.ones(len(shares)), rcond=None)[0] / scale


def main(words):
    if unmatched := STORED.keys() ^ {name for names in JOBS for name in names}:
        sys.exit(f"these need both a constant in timings.py and a job here: {', '.join(sorted(unmatched))}")
    if not (wanted := {name for name in STORED if any(word.upper() in name for word in words or [""])}):
        sys.exit(f"no constant's name contains {' or '.join(words)}")
    jit.SHARED = jit.OWN = 0  # the constants are for compiled kernels
    random.seed(1)
    print("| Constant | Stored | Measured | Ratio |\n|---|---|---|---|")
    for names in filter(wanted.intersection, JOBS):
        for name, value in zip(names, measured(names)):
            print(f"| `{name}` | {STORED[name]:.1e} | {value:.1e} | {value / STORED[name]:.2f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
