"""Estimates of the number of ideals. A row fails unless each side lies as near the truth as it claims."""

import math
from importlib import import_module

import orders
import peers

import distlattice as dl

KNOWN = {
    "the 10x10x10 box": (orders.box, [10, 10, 10], orders.cube_ideals(10)),
    "the Boolean lattice of rank 7": (orders.boolean, [7], 2414682040998),  # OEIS A000372
    "the Boolean lattice of rank 8": (orders.boolean, [8], 56130437228687557907788),
}
TOLERANCE = 0.8  # ApproxMC's default: four times in five, it is right within a factor of 1.8


def ours(name, error):
    """From the networkx graph, so with the attempt at an exact count and the pilot runs."""
    make, sizes, total = KNOWN[name]
    dag = make(*sizes)

    def work():
        estimate = dl.IdealLattice(dag).estimate_count(error, rng=1)
        assert estimate.error <= error and abs(estimate.log - math.log(total)) < 4 * error, estimate
        return True

    return work


def approxmc(name):
    make, sizes, total = KNOWN[name]
    counter, dag = import_module("pyapproxmc").Counter, make(*sizes)
    clauses = peers.clauses(dag)

    def work():
        formula = counter(seed=1, epsilon=TOLERANCE)
        for clause in clauses:
            formula.add_clause(clause)
        cells, hashes = formula.count()
        return abs(math.log(cells * 2**hashes / total)) < math.log(1 + TOLERANCE)

    return work
