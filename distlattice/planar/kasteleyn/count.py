"""Counting perfect matchings by Kasteleyn's determinant (*The statistics of dimers on a lattice*, 1961).

Give the edges signs so that a face of 2k sides has k + 1 negative ones, up to parity. Then all matchings
have one sign in the determinant of the matrix between white and black nodes. Its pivots are 1 and -1, so
``elimination`` can reduce it to the size of the boundary without leaving the integers. Each hole
enlarges that boundary, so a graph with many holes takes the ``frontal`` elimination.
"""

import math
from collections.abc import Iterator
from itertools import chain, islice
from itertools import count as upwards
from typing import Any

import numpy as np

from ...core.counting.remainders import PRIME_BITS, choose_primes, combine
from ...core.counting.sums import product
from ...support.arrays import ranges
from ...support.fastest import Method, fastest
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Budget, Cost
from ..graph import Bipartite
from . import elimination, frontal

WHAT = "Kasteleyn's determinant"
ONE_CALL = 2**31  # the most work, as size ** 3 * bits, for one call of FLINT, which Ctrl-C cannot stop


def count(graph: Bipartite, negative: Array, budget: Budget) -> int:
    """Count the perfect matchings. ``negative`` has Kasteleyn's sign for each slot of the graph."""
    if (plan := elimination.plan(graph)) is None:
        return 0

    def on_integers(allowed: Budget) -> int:
        with allowed.spent_on(Cost(WHAT, plan.memory, plan.seconds)):
            return by_blocks(graph, negative, plan.steps)

    def by_primes(allowed: Budget) -> int:
        bits = hadamard_bits(graph)
        front = frontal.Front(graph, plan.steps)
        with allowed.spent_on(front.cost(WHAT, bits / PRIME_BITS + 1)):
            return by_front(front, negative, bits, allowed.memory)

    least = frontal.least_seconds(plan.steps, len(plan.steps) / 2 / PRIME_BITS)
    return fastest([Method(least, by_primes), Method(plan.seconds, on_integers)], budget)


def hadamard_bits(graph: Bipartite) -> float:
    """Return Hadamard's bound on the bits of the determinant, whose entries are 1 and -1."""
    return float(np.log2(graph.degrees()[graph.black].clip(1)).sum() / 2)


def by_front(front: frontal.Front, negative: Array, bits: float, memory: int) -> int:
    """Put the determinant together from its residues, which a frontal elimination gives."""
    primes = choose_primes(bits, [])
    entries = 1.0 - 2 * negative
    residues = front.determinants(primes, lambda _: entries, memory)
    return combine(([residue] for residue in residues), primes)[0]


def by_blocks(graph: Bipartite, negative: Array, steps: Array) -> int:
    """Eliminate on the integers, and multiply the determinants of the diagonal blocks."""
    bits = math.log2(graph.widths.max(initial=1)) / 2  # an equation's share of Hadamard's bound
    blocks = _blocks(graph, negative, steps)
    return int(product(_determinant(rows, math.ceil(equations * bits)) for rows, equations in blocks))


def _blocks(graph: Bipartite, negative: Array, steps: Array) -> Iterator[tuple[list[Any], int]]:
    """Eliminate, and yield each diagonal block: its left-over equations, and the number of all its equations.

    A combination of the parameters is held as a polynomial, whose arithmetic FLINT does in one call.
    """
    from flint import fmpz_poly

    values: dict[int, list[Any]] = {}  # for an unknown, its value and how many equations still need it
    rows, parameters, equations, zero = [], 0, 0, fmpz_poly()
    for equation, unknown, uses, terms in equations_of(graph, negative, steps):
        if equation < 0:
            values[unknown] = [fmpz_poly([0] * parameters + [1]), uses]
            parameters += 1
            continue
        total, pivot_negative = zero, False
        for node, minus in terms:
            if node == unknown:
                pivot_negative = minus
            elif entry := values.get(node):
                total = total - entry[0] if minus else total + entry[0]
                entry[1] -= 1
                if not entry[1]:
                    del values[node]
        equations += 1
        if unknown >= 0:
            values[unknown] = [total if pivot_negative else -total, uses - 1]
            continue
        rows.append(total)
        if len(rows) == parameters:
            yield rows, equations
            values, rows, parameters, equations = {}, [], 0, 0


def equations_of(graph: Bipartite, entries: Array, steps: Array) -> Iterator[tuple[int, int, int, list[Any]]]:
    """Yield for each step its equation, its unknown, that unknown's degree, and the terms (node, entry)."""
    degree, width = graph.degrees(), graph.widths

    def batch(at: int) -> Iterator[tuple[int, int, int, list[Any]]]:
        equation, unknown = steps[at : at + 2**10].T
        lengths = width[equation] * (equation >= 0)
        slots, ends = ranges(graph.start[equation], lengths)[1], lengths.cumsum().tolist()
        terms = list(zip(graph.neighbour[slots].tolist(), entries[slots].tolist()))
        parts = map(terms.__getitem__, map(slice, [0, *ends], ends))
        return zip(equation.tolist(), unknown.tolist(), degree[unknown].tolist(), parts)

    starts = track(range(0, len(steps), 2**10), "eliminating", len(steps), lambda _: 2**10)
    return chain.from_iterable(map(batch, starts))


def _determinant(rows: list[Any], bits: int) -> int:
    """Return the absolute value of the determinant of these rows, and empty their list.

    The value must be at most ``2 ** bits``, which is Hadamard's bound on the original equations.
    """
    from flint import fmpz, fmpz_mat, nmod_mat

    size = len(rows)
    matrix = fmpz_mat(size, size)
    for i in range(size):
        for j, value in enumerate(rows.pop().coeffs()):
            matrix[i, j] = value
    if size**3 * bits <= ONE_CALL:
        return abs(int(matrix.det()))
    primes = list(islice((p for p in upwards(2**59 + 1, 2) if fmpz(p).is_prime()), bits // 59 + 2))
    return combine(([int(nmod_mat(matrix, p).det())] for p in primes), primes, "determinant")[0]
