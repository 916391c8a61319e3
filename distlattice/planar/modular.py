"""Kasteleyn's determinant with weights: exact partition functions and rank sizes, in polynomial time.

An edge's entry is its weight times a power of q, such that the powers in a matching add up to its rank plus
a constant. The determinant is taken in many lanes at once, each with a prime and a value for q. The Chinese
remainder theorem then gives one exact value, or interpolation gives the whole polynomial in q.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import accumulate

import numpy as np

from ..support.errors import LimitError, check_memory
from ..support.jit import Array
from ..support.progress import track
from . import elimination
from .encoding import Encoding
from .graph import Bipartite
from .kasteleyn import equations_of

# A residue is a float within 2 ** 25 or so of 0. So seven products add up exactly, and in vector registers.
PRIMES = range(2**26 - 1, 2**24, -2)
HINT = "With q as a float, the partition function is rounded, and much quicker."


class Matrix:
    """``edges`` and ``negative`` give each slot of the graph its edge and its sign. Weights are integers."""

    def __init__(
        self, graph: Bipartite, negative: Array, edges: Array, encoding: Encoding, weights: Array
    ) -> None:
        plan, powers = elimination.plan(graph), encoding.rank_powers()
        assert plan is not None  # there is a matching
        self.graph, self.steps, self.shift = graph, plan.steps, int(powers[encoding.minimal].sum())
        self.weights, weight = np.unique(weights, return_inverse=True)
        self.powers, power = np.unique(powers, return_inverse=True)
        self.entries = np.stack([weight[edges], power[edges], 1 - 2 * negative], 1)
        opened = np.cumsum(self.steps[:, 0] < 0)
        ends = opened[opened == np.cumsum(self.steps[:, 1] < 0)]
        self.width = int(np.diff(ends, prepend=0).max()) + 1  # of the largest diagonal block

    def values(self, primes: Array, points: Array, max_memory: int) -> Array:
        """In each lane, the sum of the weights of all matchings, up to a sign that all lanes share."""
        size = 8 * (8 * self.width**2 + 4 * len(self.weights) + 4 * len(self.powers) + 300)
        check_memory("Kasteleyn's determinant", size, max_memory)
        lanes, parts = max(1, min(2**15 // self.width, max_memory // size)), []
        for at in track(range(0, len(primes), lanes), "determinants", len(primes), lambda _: lanes):
            parts.append(self.determinants(primes[at : at + lanes], points[at : at + lanes]))
        return np.concatenate(parts)

    def determinants(self, moduli: Array, x: Array) -> Array:
        """As ``kasteleyn.count`` eliminates, with a row for each parameter and a column for each lane."""
        (primes, lane), p = np.unique(moduli, return_inverse=True), moduli.astype(np.float64)
        weights = _near((self.weights[:, None] % primes.astype(object)).astype(np.float64), primes)
        weights, inverses = weights[:, lane], _power(weights, primes - 2, primes)[:, lane]
        x, signed = _near(x, p), np.append(self.powers, -self.shift)[:, None]
        bases = np.stack([x, _power(x, moduli - 2, p)])
        powers, reciprocals = (_power(bases[(way * signed[:, 0] < 0) * 1], abs(signed), p) for way in (1, -1))

        @lru_cache(256)
        def factor(entry: tuple[int, ...], pivot: tuple[int, ...] | None = None) -> Array:
            """An entry, or minus an entry over the pivot."""
            if pivot is None:
                return _near(entry[2] * weights[entry[0]] * powers[entry[1]], p)
            return _near(_near(-pivot[2] * factor(entry) * inverses[pivot[0]], p) * reciprocals[pivot[1]], p)

        result, parameters, rows = powers[-1], 0, []
        known: dict[int, tuple[Array, int]] = {}  # an unknown's value, and how many equations still need it
        for equation, unknown, uses, terms in equations_of(self.graph, self.entries, self.steps):
            parameters += equation < 0
            total = np.zeros((parameters, len(p)))
            if equation < 0:
                total[-1], known[unknown] = 1, (total, uses)
                continue
            pivot = next(tuple(entry) for node, entry in terms if node == unknown) if unknown >= 0 else None
            for count, (node, entry) in enumerate(term for term in terms if term[0] in known):
                value, left = known.pop(node)
                total[: len(value)] += value * factor(tuple(entry), pivot)
                known |= {node: (value, left - 1)} if left > 1 else {}
                if count % 7 == 6:
                    total = _near(total, p)
            total = _near(total, p)
            if pivot:
                result, known[unknown] = _near(result * factor(pivot), p), (total, uses - 1)
                continue
            rows.append(total)
            if len(rows) == parameters:
                result, known, rows, parameters = _near(result * _dense(rows, p), p), {}, [], 0
        return np.asarray(result.astype(np.int64) % moduli)


def cleared(graph: Bipartite, edges: Array, weights: Array) -> tuple[Array, int, float]:
    """Integer weights, the factor by which they scale every matching, and Hadamard's bound in bits.

    A matching has one edge at each black node, so each such node may clear its own denominators.
    """
    integers, scales, bits = weights.copy(), [], 0.0
    for node in track(np.flatnonzero(graph.black).tolist(), "weighing"):
        slots = slice(graph.start[node], graph.start[node + 1])
        own = edges[slots][graph.neighbour[slots] >= 0]
        scales.append(math.lcm(*(weight.denominator for weight in weights[own])))
        integers[own] = row = [int(weight * scales[-1]) for weight in weights[own]]
        bits += math.log2(sum(weight * weight for weight in row)) / 2
    return integers, math.prod(scales), bits


def total(matrix: Matrix, q: Fraction, height: int, bits: float, max_memory: int) -> Fraction:
    """The sum of the weights of all matchings. Without q it is at most ``2 ** bits``."""
    bits += height * math.log2(max(q.numerator, q.denominator))
    check_memory("the exact partition function", 8 * bits, max_memory, HINT)
    primes = _primes(bits, [q.numerator, q.denominator, *matrix.weights])
    points = [q.numerator * pow(q.denominator, -1, p) % p for p in primes]
    values = matrix.values(np.array(primes), np.array(points), max_memory).tolist()
    scaled = ([value * pow(q.denominator, height, p) % p] for value, p in zip(values, primes))
    return Fraction(_combine(scaled, primes)[0], q.denominator**height)


def rank_sizes(matrix: Matrix, height: int, count: int, max_memory: int) -> list[int]:
    needed = (height + 1) * (1000 + count.bit_length())
    check_memory(f"a list of {height + 1:,} rank sizes", needed, max_memory)
    primes, points = _primes(count.bit_length(), []), np.arange(1, height + 2)
    values = matrix.values(np.repeat(primes, len(points)), np.tile(points, len(primes)), max_memory)
    return _combine(map(_interpolate, values.reshape(len(primes), -1), primes), primes)


def _primes(bits: float, avoided: list[int]) -> list[int]:
    """Enough for a signed number of so many bits, and none that divides one of these numbers."""
    from flint import fmpz

    large, primes = [number for number in avoided if number > PRIMES.stop], []
    for p in PRIMES if bits < 2**26 else ():
        if fmpz(p).is_prime() and all(number % p for number in large):
            primes.append(p)
            if (bits := bits - math.log2(p)) < -2:
                return primes
    raise LimitError(f"the exact number may have {bits:,.0f} bits; the limit is {2**26:,}. {HINT}", 2**26)


def _power(base: Array, exponent: Array, p: Array) -> Array:
    result = np.ones_like(base)
    for bit in reversed(range(int(np.max(exponent)).bit_length())):
        result = _near(result * result, p)
        if (chosen := exponent >> bit & 1).any():
            result = _near(result * np.where(chosen, base, 1), p)
    return result


def _near(values: Array, p: Array) -> Array:
    """The residues nearest to 0."""
    multiple = values * (1 / p)
    np.rint(multiple, out=multiple)
    multiple *= p
    return np.asarray(np.subtract(values, multiple, out=multiple))


def _dense(rows: list[Array], p: Array) -> Array:
    """The determinant in each lane, by Gauss. A short row ends in zeros."""
    matrix, lanes = np.zeros((len(rows), len(rows), len(p))), np.arange(len(p))
    for row, values in zip(matrix, rows):
        row[: len(values)] = values
    result, scale, divisor = np.ones((3, len(p)))
    while len(matrix) > 1:
        lead = np.argmax(matrix[:, 0] != 0, 0)
        if lead.any():
            matrix[0], matrix[lead, :, lanes] = matrix[lead, :, lanes].T, matrix[0].T.copy()
            result = np.where(lead, -result, result)
        pivot = matrix[0, 0]  # it multiplies the other rows, which spares an inverse until the end
        matrix = _near(matrix[1:, 1:] * pivot - matrix[1:, :1] * matrix[:1, 1:], p)
        divisor, scale = _near(divisor * scale, p), _near(scale * pivot, p)
    return _near(result * matrix[0, 0] * _power(divisor, p.astype(np.int64) - 2, p), p)


def _interpolate(values: Array, p: int) -> list[int]:
    """The coefficients of the polynomial with these values at 1, 2, ...: Lagrange's sum, added in pairs."""
    from flint import nmod_poly

    size = len(values)
    last = pow(reduce(lambda a, b: a * b % p, range(1, size), 1), -1, p)
    over = np.array(list(accumulate(range(size - 1, 0, -1), lambda a, b: a * b % p, initial=last)))
    signs = 1 - 2 * (np.arange(size)[::-1] % 2)
    residues = signs * values * over % p * over[::-1] % p  # `over` has the inverses of the factorials
    x, (r, s) = np.arange(1, size, 2), (residues[:-1:2], residues[1::2])  # the first round, in numpy
    sums = np.stack([-r * (x + 1) - s * x, r + s, x * (x + 1), -2 * x - 1], 1) % p
    terms = [(nmod_poly([a, b], p), nmod_poly([c, d, 1], p)) for a, b, c, d in sums.tolist()]
    terms += [(nmod_poly([int(residues[-1])], p), nmod_poly([p - size, 1], p))] * (size % 2)
    while len(terms) > 1:
        pairs = zip(terms[::2], terms[1::2])
        terms = [(a * d + c * b, b * d) for (a, b), (c, d) in pairs] + terms[len(terms) // 2 * 2 :]
    coefficients = list(map(int, terms[0][0].coeffs()))
    return coefficients + [0] * (size - len(coefficients))


def _combine(residues: Iterable[list[int]], primes: list[int]) -> list[int]:
    """The absolute values of the numbers that have these residues."""
    values, modulus = np.zeros(1, object), 1
    for row, p in zip(track(residues, "remainders", len(primes)), primes):
        values = values + modulus * ((np.array(row, object) - values % p) * pow(modulus, -1, p) % p)
        modulus *= p
    return [min(value, modulus - value) for value in values]
