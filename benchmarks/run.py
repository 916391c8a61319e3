"""Print the table of ratios: `python benchmarks/run.py [TEXT...]` runs the rows that contain any TEXT.

It needs Linux and `pip install '.[peers]'`, and for `gale-shapley-algorithm` Python 3.12 or later. The exit
status is 1 if two sides disagree or one fails. A row that misses its target is named on standard error.
"""

import math
import os
import sys
from itertools import product
from typing import NamedTuple

import cliffs
import estimates
import extensions
import families
import files
import flows
import graphs
import molecules
import orders
import ours
import peers
import plain
import released
from harness import Job, measure, once

GIB = 2**30 // 10**6  # in MB
LISTED = "8x8", "aztec:7", "hexagon:5,5,5", "9x9 less its centre"  # regions whose words are all listed
NARROW_CUTS = ["convoy:3000", "convoy:30000"]
COVERS = 103_035_128  # of 8x8


class Ratio(NamedTuple):
    """Ours must be ``target`` times as fast or, without ``faster``, may take that many times as long."""

    work: str
    ours: Job
    against: str
    other: Job
    target: float
    faster: bool = True
    runs: int = 1  # how many times over our side does the work

    def cells(self):
        mine, theirs = measure(self.ours, self.other)
        if mine.answer != theirs.answer:
            raise ValueError(f"the answers differ: {mine.answer} and {theirs.answer}")
        seconds = mine.seconds / self.runs
        ratio = theirs.seconds / seconds if self.faster else seconds / theirs.seconds
        met = ratio >= self.target if self.faster else ratio <= self.target
        result = f"{_figure(ratio)}× as {'fast' if self.faster else 'long'}"
        return _time(seconds), f"{self.against}: {_time(theirs.seconds)}", result, met


class Speedup(NamedTuple):
    """The job reports its own times, on one core and on two."""

    work: str
    ours: Job
    target: float

    def cells(self):
        one, two = measure(self.ours)[0].answer
        return (
            _time(two),
            f"one core: {_time(one)}",
            f"{_figure(one / two)}× as fast",
            one / two >= self.target,
        )


class Choice(NamedTuple):
    """The default method beside the best named one. The row shows the lattice on which it does worst."""

    work: str
    names: list[str]
    n: int
    target: float

    def cells(self):
        found = {name: once(job(plain.methods, name, self.n)) for name in self.names}
        name = max(found, key=lambda name: found[name][0] / found[name][1])
        auto, best, method = found[name]
        against = f'`method="{method}"`{f" on {name}" * (len(found) > 1)}: {_time(best)}'
        return _time(auto), against, f"{_figure(auto / best)}× as long", auto <= self.target * best


class FirstCall(NamedTuple):
    """A call may take 1.5 times its warm time, and twice that of `import numba`, as a process's first."""

    work: str
    call: str
    target: float = 1

    def cells(self):
        first, warm, importing = once(job(plain.first_call, self.call))
        share = first / (1.5 * warm + 2 * importing)
        against = f"warm: {_time(warm)}; `import numba`: {_time(importing)}"
        return _time(first), against, f"{share:.0%} of its limit", share <= self.target


class Memory(NamedTuple):
    """A bound in MB on the process's peak or, with no check of the answer, on the job's own figure."""

    work: str
    ours: Job
    target: int
    answer: object = None

    def cells(self):
        [result] = measure(self.ours)
        if self.answer is not None and not self.answer(result.answer):
            raise ValueError("the answer is wrong")
        megabytes, what = (
            (result.answer / 1e6, "growth") if self.answer is None else (result.peak / 1e6, "peak")
        )
        return _time(result.seconds), "", f"{megabytes:,.0f} MB {what}", megabytes <= self.target


def _figure(value):
    return f"{float(f'{value:.3g}'):,g}"


def _time(seconds):
    return f"{_figure(seconds)} s" if seconds >= 1 else f"{_figure(1000 * seconds)} ms"


def job(prepare, *args, cores=1):
    return Job(prepare, args, cores)


def rows():
    yield from plain_rows()
    for name in LISTED:
        yield Ratio(
            f"words of {name}", job(ours.words, name), "copying the bytes", job(ours.copy, name), 2, False
        )
    words, xcover = (
        job(ours.words, "8x8"),
        ("xcover `covers` (lists of tile numbers)", job(peers.xcover, "8x8")),
    )
    yield Ratio("words of 8x8", words, *xcover, 400)
    yield Ratio("words of 8x8", words, "Sage `dlx_solver` (the count alone)", job(peers.sage_dlx, "8x8"), 60)
    yield Ratio("words and `tile_masks` of 8x8", job(ours.masks, "8x8"), *xcover, 30)
    yield Ratio("`Tiling` objects of 8x8", job(ours.iterate, "8x8"), *xcover, 5)
    partitions = "Sage `PlanePartitions` (objects)", job(peers.sage_plane_partitions, 4, 4, 4)
    yield Ratio("`Tiling` objects of hexagon:4,4,4", job(ours.iterate, "hexagon:4,4,4"), *partitions, 100)
    yield Ratio(
        "`distlattice list 8x8`, start-up aside", job(ours.list_command, "8x8"), "its words", words, 10, False
    )
    awkward = {"2x3000": 10**5, "3000x2": 10**5, "4x40": 10**7, "40x4": 10**7, "100x100": 10**5}
    awkward |= {
        "8x8, random numbering": 10**7,
        "20x20, random numbering": 10**6,
        "40x40, narrow interval": 10**6,
    }
    for name, total in awkward.items():
        plain = "the plain successor, compiled", job(ours.plain_successor, name, total)
        yield Ratio(f"{total:,} words of {name}", job(ours.words, name, total), *plain, 1)
    for name, total in ("10x10", 10**9), ("2x3000", 10**6), ("20x20, random numbering", 10**7):
        yield Memory(f"{total:,} words of {name}", job(ours.growth, name, total), 25)
    yield Memory(
        "first 10,000 tilings of 100x100, set-up included",
        job(ours.first, "100x100", 10**4),
        1000,
        (10**4).__eq__,
    )
    yield Memory("`cover_edges` of 8x8", job(ours.cover_edges, "8x8"), 4000, COVERS.__eq__)

    yield Ratio(
        "minimal tiling of 1000x1000",
        job(ours.set_up, "1000x1000"),
        "316x316",
        job(ours.set_up, "316x316"),
        15,
        False,
    )
    smaller = "316x316 with 961 holes", job(ours.set_up, "holed:316")
    yield Ratio("set-up of 1000x1000 with 10,000 holes", job(ours.set_up, "holed:1000"), *smaller, 30, False)
    matching = "networkx `hopcroft_karp_matching` (any tiling)", job(peers.hopcroft_karp, "aztec:100")
    yield Ratio("minimal tiles of aztec:100, set-up included", job(ours.minimal, "aztec:100"), *matching, 50)
    importing = "`import networkx`", job(ours.process, "-c", "import networkx")
    yield Ratio(
        "`distlattice info 4x4`, whole process",
        job(ours.process, "-m", "distlattice", "info", "4x4"),
        *importing,
        4,
        False,
    )

    yield Ratio(
        "count of 60x60",
        job(ours.count, "60x60"),
        "FLINT, the full matrix",
        job(peers.flint_determinant, "60x60"),
        200,
    )
    yield Ratio(
        "count of 14x14",
        job(ours.count, "14x14"),
        "Graphillion, row order",
        job(peers.graphillion, "14x14"),
        15,
    )
    yield Memory("count of 200x200", job(ours.count, "200x200"), 1000, _is_square_count(200))
    sage = "Sage `random_element`", job(peers.sage_sample, 14, 14, 14)
    yield Ratio("a sample of hexagon:14,14,14", job(ours.sample, "hexagon:14,14,14"), *sage, 2000, runs=4)
    yield from weighted_rows()
    yield from structure_rows()
    yield from estimate_rows()
    yield from graph_rows()
    yield from molecule_rows()
    yield from family_rows()
    yield from flow_rows()
    yield from cliff_rows()
    yield from single_rows()
    yield from file_rows()
    yield Speedup("`map_reduce` over 8x9 on two cores", job(ours.map_reduce, "8x9", 15, cores=2), 1.6)

    name = "hexagon:40,40,40"
    yield Ratio(
        f"`irreducible_order` of {name}",
        job(ours.irreducible_order, name),
        "`.copy()` of it",
        job(ours.copy_of_order, name),
        3,
        False,
    )
    antichains = "networkx `antichains` (lists)", job(peers.antichains, 4, 4, 4)
    yield Ratio("ideals of the 4x4x4 box, as words", job(ours.ideal_words, 4, 4, 4), *antichains, 50)
    yield Ratio("ideals of the 4x4x4 box, as frozensets", job(ours.ideal_sets, 4, 4, 4), *antichains, 1)
    sage = "Sage `order_ideals_lattice` (a lattice)", job(peers.sage_ideals, 3, 3, 4)
    yield Ratio("Hasse diagram of the ideals of the 3x3x4 box", job(ours.ideal_hasse, 3, 3, 4), *sage, 1000)
    name = "hexagon:4,4,4"
    yield Ratio(
        f"`represent` of the Hasse diagram of {name}",
        job(ours.represent, name),
        "`.copy()` of it",
        job(ours.copy_of_hasse, name),
        5,
        False,
    )
    yield from column_rows()


def column_rows():
    for name in LISTED:
        copying = "copying the bytes", job(ours.copy, name)
        yield Ratio(f"words of {name}, in columns", job(ours.words, name, None, True), *copying, 2, False)
    copying = "copying the masks", job(ours.copy, "8x8", True)
    yield Ratio("words and `tile_masks` of 8x8, in columns", job(ours.masks, "8x8", True), *copying, 3, False)
    for dtype, target in ("uint16", 3), ("int64", 1):
        in_columns, in_rows = (job(ours.histogram, "8x8", columns, dtype) for columns in (True, False))
        work = f"histogram of the ranks of 8x8, summed in columns as `{dtype}`"
        yield Ratio(work, in_columns, "in rows", in_rows, target)
    filling = "filling an array of its size", job(ours.filled_pairs, COVERS)
    yield Ratio("`cover_edges` of 8x8", job(ours.cover_edges, "8x8"), *filling, 45, False)


def plain_rows():
    for name in "8x8", "hexagon:4,4,4":
        xcover = "xcover (the same frozensets)", job(peers.xcover_sets, name)
        yield Ratio(f"`t.tiles` for all of {name}", job(plain.tiles, name), *xcover, 2)
    xcover = "xcover (the same frozensets)", job(peers.xcover_sets, 4)
    yield Ratio("`m.edges` for all of the benzenoid of side 4", job(plain.edges, 4), *xcover, 2)

    def per_call(call, name, target):
        work, unit = f"980 calls of `{call}` on {name}".replace("|", "\\|"), job(plain.plain_upper_covers)
        return Ratio(work, job(plain.calls, name, call), "980 P", unit, target, False)

    for name in "hexagon:3,3,3", "the ideals of the 3x3x3 box":
        for query in "upper_covers", "lower_covers", "rowmotion", "successor", "rank":
            yield per_call(f"L.{query}(x)", name, 2)
        yield per_call("L.toggle(x, site)", name, 2)
    for sign in "<=", "&", "|":
        yield per_call(f"x {sign} y", "hexagon:3,3,3", 0.5)
    for name in "8x8", "the ideals of the 3x3x3 box":
        yield per_call("L.sample()", name, 20)
    name = "hexagon:20,20,20"
    batch = "`sample_words(1000)`", job(plain.batch, name, 1000)
    yield Ratio(f"1,000 calls of `L.sample()` on {name}", job(plain.loop, name, 1000), *batch, 5, False)

    name = "hexagon:40,40,40"
    by_seed, by_rng = (job(plain.seeded, name, word) for word in ("seed", "rng"))
    yield Ratio(f"`sample(seed=1)` of a new {name}", by_seed, "`sample(rng=1)`", by_rng, 1.1, False)

    sides = 10, 20, 40, 80
    kinds = {
        "squares of sides 10 to 80": [f"{n}x{n}" for n in sides],
        "diamonds of orders 10 to 80": [f"aztec:{n}" for n in sides],
        "hexagons of sides 10 to 80": [f"hexagon:{n},{n},{n}" for n in sides],
        "strips": ["2x1000", "6x300"],
        "30x30 with 9 holes": ["holed:30"],
        "sparse orders": [name for name in orders.ORDERS if name.endswith(("130 edges", "800 edges"))],
    }
    for kind, names in kinds.items():
        yield Choice(f"`sample()` of new {kind}", names, 1, 1.5)
        yield Choice(f"`sample_words(100)` of new {kind}", names, 100, 1.5)
    for name in "hexagon:20,20,20", "a square-octagon graph":
        together, alone = (job(plain.couplings, name, 128, lanes) for lanes in (True, False))
        yield Ratio(f"128 couplings of {name}", together, "one by one", alone, 8)

    for call in plain.LARGE_CALLS:
        yield FirstCall(f"first in its process: `{call}`", call)
    antichains = "networkx `antichains`", job(peers.small_antichains, 9)
    yield Ratio("ideals of 200 orders of 9 nodes, counted", job(plain.small_counts, 9), *antichains, 1)
    imports = "import numba, matplotlib.figure, networkx"
    work = "`distlattice sample aztec:200 -o a.png`, whole process", job(plain.picture, "aztec:200")
    yield Ratio(*work, f"`{imports}`", job(ours.process, "-c", imports), 1.5, False)


def weighted_rows():
    """B(n) draws n^3 / 3 doubles, as many as shuffling has blocks."""
    small, large = ((f"B({n})", job(ours.doubles, n**3 // 3)) for n in (1000, 2000))
    work = "a uniform word of aztec:2000", job(ours.word, "aztec:2000")
    yield Ratio(*work, *large, 10)
    yield Memory(*work, GIB, bool)
    yield Ratio("a two-periodic word of aztec:1000", job(ours.word, "aztec:1000", "two-periodic"), *small, 2)
    work = "a word of aztec:1000 under random weights", job(ours.word, "aztec:1000", "random")
    yield Ratio(*work, *small, 2, False)
    yield Memory(*work, GIB, bool)
    work = "all tile probabilities of aztec:1000 under random weights"
    yield Ratio(work, job(ours.probabilities, "aztec:1000", "random"), *small, 3, False)
    name = "hexagon:60,60,60"
    coupling = '`method="coupling"`', job(ours.by_coupling, name)
    yield Ratio(f"four samples of {name}, set-up included", job(ours.sample, name), *coupling, 30)
    yield Memory(f"four samples of {name}", job(ours.sample, name), 1000, (3 * 60**2).__eq__)
    yield Ratio("a word of hexagon:200,200,200", job(ours.word, "hexagon:200,200,200"), *small, 1, False)
    random, hexagon = ("aztec:1000", "random"), ("hexagon:200,200,200",)
    for work, case, cores, target in (
        ("a word of aztec:1000 under random weights", random, 1, 1.7),
        ("a word of hexagon:200,200,200", hexagon, 1, 1.7),
        ("a word of aztec:1000 under random weights, on two cores", random, 2, 2.7),
    ):
        mine, theirs = (job(side.word, *case, cores=cores) for side in (ours, released))
        yield Ratio(work, mine, "version 0.3.0", theirs, target)
    yield Ratio(
        "a sample of the fortress of order 100", job(graphs.sample, "fortress", 100), *small, 1.5, False
    )
    work = "a sample of a triangulation of 6,000 random points, laid over its dual"
    yield Ratio(work, job(graphs.sample, "overlay", 6000, 1), *small, 3, False)
    for what, call in ("a sample", graphs.sample), ("all edge probabilities", graphs.probabilities):
        work = f"{what} of the fortress of order 250", job(call, "fortress", 250)
        yield Ratio(*work, *small, 20, False)
        yield Memory(*work, 2 * GIB, bool)
    name = "hexagon:8,8,8"
    diagram = "the decision diagram", job(ours.rank_sizes_by_diagram, name)
    yield Ratio(f"`rank_sizes` of {name}", job(ours.rank_sizes, name), *diagram, 50)
    boxes = orders.cube_ideals(15)
    for name, is_count in ("hexagon:15,15,15", boxes.__eq__), ("30x30", _is_square_count(30)):
        yield Memory(
            f"`rank_sizes` of {name}",
            job(ours.rank_sizes, name),
            GIB,
            lambda sizes, fits=is_count: fits(sum(sizes)),
        )


def structure_rows():
    for name in orders.ORDERS:
        width = orders.width(name)
        work, ganak = f"ideals of {name}, counted (width {width})", job(peers.ganak, name)
        yield Ratio(work, job(ours.ideal_count, name), "Ganak", ganak, 3 if width <= 12 else 1)
    names = {n: f"four random orders, {n} nodes and {3 * n // 2} edges" for n in (40, 43, 46)}
    for name, target in (
        (40, 15),
        (43, 15),
        (46, 15),
        ("the 6x6 grid", 2),
        ("the Boolean lattice of rank 5", 6),
    ):
        work = f"linear extensions of {names.get(name, name)}, counted", job(extensions.ours, name)
        yield Ratio(*work, "the plain recursion", job(extensions.plain, name), target)
    for side in 12, 20:
        name, is_count = f"{side}x{side}", _is_square_count(side, 1e-6)  # nearly all orbits have 8 tilings
        work = f"`count_up_to_symmetry` of {name}", job(ours.up_to_symmetry, name)
        yield Memory(*work, GIB, lambda orbits, fits=is_count: fits(8 * orbits))
    name = "hexagon:30,30,30"
    yield Memory(f"`factors` of {name}", job(ours.factors, name), GIB, (1).__eq__)
    yield Memory(f"`dimension` of {name}", job(ours.dimension, name), GIB, (3 * 30**2 // 4).__eq__)
    yield Memory(f"`is_isomorphic` of {name} and the ideals of its box", job(ours.is_a_box, 30), GIB, bool)


def estimate_rows():
    drawing = "B(1000)", job(ours.doubles, 1000**3 // 3)
    for name, error, target in ("the 10x10x10 box", 0.05, 10), ("the Boolean lattice of rank 8", 0.02, 5):
        work = f"ideals of {name}, estimated to {error:.0%}", job(estimates.ours, name, error)
        yield Ratio(*work, *drawing, target, False)
    name = "the Boolean lattice of rank 7"
    work = f"ideals of {name}, estimated to 5%", job(estimates.ours, name, 0.05)
    yield Ratio(*work, "ApproxMC (within a factor of 1.8)", job(estimates.approxmc, name), 2)


def graph_rows():
    work = "`edge_masks` of the benzenoid of side 4, from its graph", job(ours.edge_masks, 4)
    yield Ratio(*work, "Graphillion (lists of edges)", job(peers.graphillion_flake, 4, True), 100)
    yield Ratio(*work, "Sage `perfect_matchings` (lists of edges)", job(peers.sage_matchings, 4), 500)
    work = "count of the benzenoid of side 8, from its graph", job(ours.count_matchings, 8)
    yield Ratio(*work, "Graphillion, row order", job(peers.graphillion_flake, 8, False), 100)
    for kind in "benzenoid", "square grid":
        large, small = (job(ours.graph_set_up, kind, nodes) for nodes in (10**5, 10**4))
        yield Ratio(
            f"set-up of a {kind} of 100,000 nodes, from its graph", large, "10,000 nodes", small, 15, False
        )


def molecule_rows():
    work = "the 980 structures of circumcoronene as RDKit molecules, from SMILES", job(molecules.structures)
    yield Ratio(*work, "RDKit `ResonanceMolSupplier`", job(molecules.resonance_supplier), 50)
    parsing = "RDKit parses and kekulizes them", job(molecules.parse_and_kekulize)
    counts = "the counts of the 4,991 molecules of `first_5K.smi`"
    yield Ratio(f"{counts}, in a loop over SMILES", job(molecules.count_in_a_loop), *parsing, 4, False)
    yield Ratio(f"{counts}, by `count --graph`", job(molecules.count_by_command), *parsing, 4, False)


def family_rows():
    work = "all alternating sign matrices of order 7, with `.matrix`", job(families.matrices, 7)
    yield Ratio(*work, "Sage `AlternatingSignMatrices` (objects)", job(families.sage_matrices, 7), 5)
    work = (
        "a uniform alternating sign matrix of order 100, mean of five",
        job(families.random_matrices, 100, 5),
    )
    yield Ratio(*work, "numpy draws 10^8 doubles", job(ours.doubles, 10**8), 1, False, runs=5)
    for name, n, target in ("Irving and Leather's", 16, 20), ("random", 300, 10):
        work = (
            f"all stable matchings of {name} lists of {n}, with `.pairs`",
            job(families.stable_pairs, name, n),
        )
        yield Ratio(*work, "`gale-shapley-algorithm` (an array)", job(families.gale_shapley, name, n), target)
    work = (
        "set-up and count of the stable matchings of random lists of 2,000",
        job(families.stable_count, 2000),
    )
    yield Ratio(*work, "lists of 500", job(families.stable_count, 500), 25, False)
    work = "the 100,000 minimum cuts of five parallel paths of 10 edges", job(families.cuts, 5, 10)
    yield Ratio(*work, "igraph `all_st_mincuts`", job(families.igraph_cuts, 5, 10), 2)


def flow_rows():
    for name in flows.ORDERS:
        work = f"the best closure of {name}", job(flows.closure, name)
        yield Ratio(*work, "OR-Tools `SimpleMaxFlow`", job(flows.ortools_closure, name), 1 / 2)
    for kind, side in product(["an image", "a channel"], [200, 1000]):
        work = f"the minimum cuts of {kind} of {side * side:,} nodes"
        peer = "OR-Tools `SimpleMaxFlow`", job(flows.ortools_cut, kind, side)
        yield Ratio(work, job(flows.cut, kind, side), *peer, 1 / 2)
        floats, integers = (job(flows.checked_cut, kind, side, choice) for choice in (True, False))
        yield Ratio(f"{work}, with random floats", floats, "with small integers", integers, 3, False)
    for shape in "at random", "on a grid", "in a band":
        work = f"`minimize` of 10,000 variables that are linked {shape}", job(flows.solution, shape)
        yield Ratio(*work, "OR-Tools `SimpleMinCostFlow`", job(flows.ortools_solution, shape), 1)
    for name in flows.REGIONS:
        work = f"the cheapest tiling of {name}", job(flows.tiling, name)
        yield Ratio(*work, "scipy `min_weight_full_bipartite_matching`", job(flows.scipy_tiling, name), 1)


def cliff_rows():
    """Irregular inputs, beside a sibling call or a few plain lines."""
    for what, calls, target in (
        ("probabilities, log Z and rank sizes", ["probabilities", "log_partition_function", "rank_sizes"], 3),
        ("log Z", ["log_partition_function"], 3),
        ("100 samples", ["sample_words"], 3),
        ("the means of the entries", ["probabilities"], 3),
    ):
        mine, theirs = (job(cliffs.stairs, kind, *calls) for kind in ("patterns", "trapezoid"))
        against = "the tile probabilities of their trapezoid" if "means" in what else "their trapezoid"
        yield Ratio(f"{what} of the patterns under 38, 36, ..., 2", mine, against, theirs, target, False)
    mine, theirs = (job(side, 30, 20_000) for side in (cliffs.sorted_count, cliffs.sorted_cumsum))
    yield Ratio("count of 30 sorted variables up to 20,000", mine, "the exact `cumsum`", theirs, 5, False)
    work = "count and sample of a tree of 2,000 events with ranges of 3,000", job(cliffs.events, 2000, 3000)
    yield Memory(*work, GIB, bool)
    for n, call in (1, "sample()"), (100, "sample_words(100)"):
        yield Choice(f"`{call}` of new narrow cuts of 3,000 and 30,000 nodes", NARROW_CUTS, n, 1.5)
    counting = "its count", job(cliffs.on_convoy, 3000, "count")
    for call, text in ("at", "at(5)"), ("index", "index(at(5))"):
        work = f"`{text}` of narrow cuts of 3,000 nodes", job(cliffs.on_convoy, 3000, call)
        yield Ratio(*work, *counting, 3, False)
    for name in cliffs.IRREGULAR:
        mine, theirs = (job(side.irregular_count, name) for side in (cliffs, released))
        yield Ratio(f"count of {name}", mine, "version 0.3.0", theirs, 3)
    work = "4,503,000 covers of the cuts of two paths, with 3,000 sites", job(cliffs.covers, "roads:2,1500")
    yield Ratio(*work, "3,916,061 of 2x28, with 27 sites", job(cliffs.covers, "rectangle:2,28"), 10, False)
    drawing = "B(1000)", job(ours.doubles, 1000**3 // 3)
    for hospitals in 50, 500:
        work = f"the PNG of a stable matching of 500 residents and {hospitals} hospitals"
        yield Ratio(work, job(cliffs.market_picture, 500, hospitals), *drawing, 2, False)


def single_rows():
    """Jobs for which a lattice is more than is needed. These rows show the cost, and have no target."""
    work = "one stable matching of random lists of 300", job(families.best_for_proposers, 300)
    yield Ratio(*work, "`gale-shapley-algorithm`", job(families.one_gale_shapley, 300), math.inf, False)
    work = "one minimum cut of a 100 by 100 grid", job(families.one_cut, 100)
    yield Ratio(*work, "igraph `st_mincut`", job(families.igraph_cut, 100), math.inf, False)
    work = "a script that prints the count of 6x6, whole process", job(plain.script, plain.OUR_COUNT)
    yield Ratio(*work, "Graphillion", job(plain.script, plain.GRAPHILLION_COUNT), math.inf, False)


def file_rows():
    for nodes in 2_000, 50_000, 200_000:
        mine, theirs = (job(files.edges, 200_000, nodes, peer) for peer in (False, True))
        work = f"reading 200,000 edges among {nodes:,} nodes"
        yield Ratio(work, mine, "networkx `read_edgelist`", theirs, 1.2, False)
    mine, theirs = (job(files.tile_weights, 2_000_000, peer) for peer in (False, True))
    yield Ratio("reading a table of 2,000,000 weights", mine, "`numpy.loadtxt`", theirs, 3, False)


def _is_square_count(side, tolerance=1e-12):
    """Compare logarithms with the product formula of Kasteleyn, and of Temperley and Fisher."""
    terms = [4 * math.cos(math.pi * j / (side + 1)) ** 2 for j in range(1, side // 2 + 1)]
    return lambda count: math.isclose(
        math.log(count), math.fsum(math.log(a + b) for a in terms for b in terms), rel_tol=tolerance
    )


def main():
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    os.environ["PYTHONWARNINGS"] = "ignore"  # the peers' own
    print("| Work | distlattice | Against | Result |\n|---|--:|---|--:|")
    status = 0
    for row in rows():
        if sys.argv[1:] and not any(
            text in f"{row.work} {getattr(row, 'against', '')}" for text in sys.argv[1:]
        ):
            continue
        try:
            *cells, met = row.cells()
        except Exception as error:
            cells, met, status = ["", "", f"failed: {error!r}"], True, 1
        print(f"| {' | '.join([row.work, *cells])} |", flush=True)
        if not met:
            print(f"{row.work} misses its target of {row.target:,}", file=sys.stderr)
    return status


if __name__ == "__main__":
    sys.exit(main())
