"""Sums that are known exactly, and how far their estimates lie from them, in error bars.

`python -m tests.helpers.estimates SEEDS [TEXT...]` prints the mean and the variance of that over many seeds.
"""

import math
import sys
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np

import distlattice as dl
from distlattice.core.annealing.annealer import Annealer
from distlattice.core.sampling.methods import Methods
from distlattice.support.work import Budget
from tests.helpers import named
from tests.helpers.distributions import log
from tests.helpers.oracles import hexagon, macmahon, plane_partition_polynomial

DEDEKIND = {5: 7581, 6: 7828354, 7: 2414682040998, 8: 56130437228687557907788}  # OEIS A000372
BUDGET = Budget(2**30)


def boxed(side, q=1):
    """The ideals of a cube, by MacMahon's formula."""
    sizes = plane_partition_polynomial(side, side, side).coeffs()
    total = sum(int(count) * Fraction(q) ** rank for rank, count in enumerate(sizes))
    return named.lattice(f"box:{side},{side},{side}").distribution(q=q), total


def boolean(rank):
    """The ideals of a Boolean lattice."""
    order = nx.DiGraph((s, s | 1 << i) for s in range(2**rank) for i in range(rank) if not s >> i & 1)
    return dl.IdealLattice(order).distribution(), DEDEKIND[rank]


def under(side):
    """The tilings under a random tiling of a hexagon, by the exact count."""
    L = hexagon(side, side, side)
    interval = L.interval(L.bottom, L.sample(1))
    return interval.distribution(), interval.count()


def between(side):
    """The tilings between the meet and the join of six random tilings of a square, by the exact count."""
    L = dl.TilingLattice(dl.rectangle(side, side))
    words = L.sample_words(6, 1)
    interval = L.interval(L.from_word(words.min(0)), L.from_word(words.max(0)))
    return interval.distribution(), interval.count()


def matrices(n):
    """The alternating sign matrices, by their product formula."""
    total = math.prod(Fraction(math.factorial(3 * k + 1), math.factorial(n + k)) for k in range(n))
    return dl.alternating_sign_matrices(n).distribution(), total


def patterns(*top):
    """The Gelfand-Tsetlin patterns of a top row, by Weyl's dimension formula."""
    pairs = combinations(range(len(top)), 2)
    total = math.prod(Fraction(top[i] - top[j] + j - i, j - i) for i, j in pairs)
    return dl.gelfand_tsetlin_patterns(top).distribution(), total


def ring(size, most, step):
    """Weighted numbers round a ring, each within ``step`` of the next, by the trace of transfer matrices."""
    weights = {v: 1 + (v * v % 5 - 2) / (2 * most) for v in range(size)}
    rules = [(u, v, step) for u, v in nx.cycle_graph(size).to_directed().edges]
    L = dl.ConstraintLattice(rules, dict.fromkeys(range(size), (0, most)))
    values = np.arange(most + 1)
    is_near = abs(values[:, None] - values) <= step
    total = np.linalg.multi_dot([weight**values * is_near for weight in weights.values()]).trace()
    return L.distribution(weights), total


def two_phases(size, q):
    """The ideals of two layers, one wholly over the other. Flips pass between them at one ideal alone."""
    phase = (1 + q) ** size
    return named.lattice(f"layers:{size},{size}").distribution(q=q), phase + q**size * (phase - 1)


def uniform(name, total):
    return named.lattice(name).distribution(), total


QUICK = {
    "the 4x4x4 box": lambda: boxed(4),
    "the 4x4x4 box under q = 0.8": lambda: boxed(4, 0.8),
    "the Boolean lattice of rank 5": lambda: boolean(5),
    "under a tiling of the hexagon of side 5": lambda: under(5),
    "matrices of order 6": lambda: matrices(6),
    "a weighted ring of 6 numbers up to 40": lambda: ring(6, 40, 9),
    "two phases of 3 nodes under q = 1.2": lambda: two_phases(3, 1.2),
}
KNOWN = QUICK | {
    "the 7x7x7 box": lambda: boxed(7),
    "the 10x10x10 box": lambda: boxed(10),
    "the 8x8x8 box under q = 1.3": lambda: boxed(8, Fraction(13, 10)),
    "the Boolean lattice of rank 7": lambda: boolean(7),
    "the Boolean lattice of rank 8": lambda: boolean(8),
    "under a tiling of the hexagon of side 8": lambda: under(8),
    "between tilings of 12x12": lambda: between(12),
    "matrices of order 14": lambda: matrices(14),
    "patterns under 900, 500, 400, 100, 0": lambda: patterns(900, 500, 400, 100, 0),
    "a weighted ring of 20 numbers up to 6": lambda: ring(20, 6, 1),
    "a weighted ring of 10 numbers up to 1,000": lambda: ring(10, 1000, 300),
    "two phases of 6 nodes under q = 1.2": lambda: two_phases(6, 1.2),
    "the benzenoid of side 5": lambda: uniform("flake:5", macmahon(5, 5, 5)),
    "stable matchings of 16": lambda: uniform("stable:16", 195_472),  # Irving and Leather's recurrence
    "cuts of 6 paths": lambda: uniform("roads:6,9", 10**6),
}


def scores(D, total, error, seeds):
    """For each seed, the annealed logarithm less the true one, over its error. No exact method takes part."""
    annealer = Annealer(Methods(D._engine, D._weights, BUDGET), error, 1)
    true = log(total) - D._weights.log_of_bottom(D._engine.system)
    estimated, errors = np.array([annealer.estimate(seed, BUDGET) for seed in seeds]).T
    assert (errors <= error).all()
    return (estimated - true) / errors


def main(seeds, *texts):
    print("| Sum | Error | Mean | Variance | Within 1 | Within 2 | Worst |\n|---|--:|--:|--:|--:|--:|--:|")
    for name, make in KNOWN.items():
        if texts and not any(text in name for text in texts):
            continue
        for error in 0.2, 0.05:
            found = scores(*make(), error, range(int(seeds)))
            cells = [name, error, f"{found.mean():.2f}", f"{found.var():.2f}"]
            cells += [f"{(abs(found) <= bars).mean():.0%}" for bars in (1, 2)]
            cells.append(f"{abs(found).max():.1f}")
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
