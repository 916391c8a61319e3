"""Kasteleyn's determinant with weights: exact partition functions and rank sizes, in polynomial time.

An edge's entry is its weight times a power of q, such that the powers in a matching add up to its rank plus
a constant. The determinant is taken in many lanes at once, each with a prime and a value for q. The Chinese
remainder theorem then gives one exact value, or interpolation gives the whole polynomial in q.
"""

import math
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial

import numpy as np

from ...core.counting.remainders import PRIME_BITS, choose_primes, combine
from ...core.counting.sums import product
from ...support import timings
from ...support.errors import LimitError
from ...support.fastest import Method, fastest
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Budget, Cost
from ..encoding import Encoding
from ..graph import Bipartite
from . import elimination, frontal
from .count import equations_of
from .residues import MOST_BITS, Lanes, interpolate, powers_of

TOTAL = "the exact partition function"
HINT = "With q as a float, the partition function is rounded, and much quicker."
LANES = 2**15  # residues in one array, which then stays in the processor's cache
Entry = tuple[int, ...]  # the number of its weight, its power of q, and its sign
# From a prime and a value of q for each lane to the sum of the weights of all matchings there, up to a sign
# that all lanes share.
Way = Callable[[Array, Array], Array]


class Matrix:
    """Kasteleyn's matrix with integer weights and powers of q, and the plan of its elimination.

    ``edges`` and ``negative`` give each slot of the graph its edge and its sign. ``weights`` and ``powers``
    run along the edges.
    """

    def __init__(
        self,
        graph: Bipartite,
        negative: Array,
        edges: Array,
        encoding: Encoding,
        weights: Array,
        powers: Array,
    ) -> None:
        plan = elimination.plan(graph)
        assert plan is not None  # there is a matching
        self.graph, self.steps, self.shift = graph, plan.steps, int(powers[encoding.minimal].sum())
        self.weights, weight = np.unique(weights, return_inverse=True)
        self.entries = np.stack([weight[edges], powers[edges], 1 - 2 * negative], 1)
        self.plan, self.width = plan, int(plan.blocks()[1].max()) + 1  # of the largest diagonal block
        self.lane_bytes = 8 * (8 * self.width**2 + 4 * len(self.weights) + 300)

    def fastest_way(self, need: Cost, lanes: float, budget: Budget) -> tuple[Cost, Way]:
        """Choose how to take the determinant in so many lanes. ``need`` is the cost of the caller's part."""

        def together(allowed: Budget) -> tuple[Cost, Way]:
            seconds = need.seconds + _seconds(self.plan, lanes)
            cost = need._replace(memory=max(need.memory, self.lane_bytes), seconds=seconds)
            allowed.check(cost)
            return cost, partial(self.together, budget.memory)

        def one_by_one(allowed: Budget) -> tuple[Cost, Way]:
            front = frontal.Front(self.graph, self.steps)
            _, memory, seconds, *_ = front.cost(need.what, lanes)
            seconds += need.seconds + _weighing_seconds(self.plan, lanes)
            cost = need._replace(memory=max(need.memory, memory), seconds=seconds)
            allowed.check(cost)
            return cost, partial(self.one_by_one, front, budget.memory)

        least = need.seconds + _front_seconds(self.plan, lanes)
        return fastest([Method(0, together), Method(least, one_by_one)], budget)

    def one_by_one(self, front: frontal.Front, memory: int, primes: Array, points: Array) -> Array:
        """Take a frontal elimination for each lane. This ``Way`` suits a graph with many holes."""
        weight, power, sign = self.entries.T
        least = int(power.min(initial=0))
        exponents, exponent = np.unique(power - least, return_inverse=True)
        moduli, xs = primes.tolist(), points.tolist()

        def entries(lane: int) -> Array:
            p = moduli[lane]
            weights = (self.weights % p).astype(np.int64)
            residues = sign * weights[weight] * powers_of(xs[lane], exponents, p)[exponent] % p
            return np.asarray(residues - float(p) * (residues > p // 2))

        lost = least * (self.graph.size // 2) - self.shift  # the power of q that those entries lack
        found = front.determinants(moduli, entries, memory)
        return np.array([value * pow(x, lost, p) % p for value, x, p in zip(found, xs, moduli)])

    def together(self, memory: int, primes: Array, points: Array) -> Array:
        """Take as many lanes at once as suit the cache and fit in ``memory``. This is the usual ``Way``."""
        lanes, parts = max(1, min(LANES // self.width, memory // self.lane_bytes)), []
        for at in track(range(0, len(primes), lanes), "determinants", len(primes), lambda _: lanes):
            parts.append(self.determinants(primes[at : at + lanes], points[at : at + lanes]))
        return np.concatenate(parts)

    def determinants(self, moduli: Array, x: Array) -> Array:
        """Return the determinant in each lane, modulo ``moduli`` and at q = x.

        It eliminates as ``kasteleyn.count`` does. A value has a row for each parameter and a column for each
        lane.
        """
        (primes, lane), lanes = np.unique(moduli, return_inverse=True), Lanes(moduli)
        few = Lanes(primes)
        weights = few.near((self.weights[:, None] % primes.astype(object)).astype(np.float64))
        weights, inverses = weights.take(lane, 1), few.inverse(weights).take(lane, 1)
        bases = (x := lanes.near(x)), lanes.inverse(x)

        @lru_cache(64)
        def x_to_the(power: int) -> Array:
            return lanes.power(bases[power < 0], abs(power))

        @lru_cache(192)
        def factor(entry: Entry, pivot: Entry | None) -> Array:
            """Return an entry's residues, or with a pivot those of minus the entry over the pivot."""
            weight, power, sign = entry
            if pivot is None:
                return lanes.near(sign * weights[weight] * x_to_the(power))
            return lanes.near(factor((weight, power - pivot[1], -sign * pivot[2]), None) * inverses[pivot[0]])

        result, pivots, parameters, rows = lanes.one, Counter[Entry](), 0, []
        known: dict[int, tuple[Array, int]] = {}  # an unknown's value, and how many equations still need it
        for equation, unknown, uses, terms in equations_of(self.graph, self.entries, self.steps):
            parameters += equation < 0
            total = np.zeros((parameters, len(x)))
            if equation < 0:
                total[-1], known[unknown] = 1, (total, uses)
                continue
            pivot = next(tuple(entry) for node, entry in terms if node == unknown) if unknown >= 0 else None
            for node, entry in (term for term in terms if term[0] in known):
                value, left = known.pop(node)
                lanes.add(total, lanes.one, value, factor(tuple(entry), pivot))
                if left > 1:
                    known[node] = value, left - 1
            if pivot:
                pivots[pivot] += 1
                known[unknown] = total, uses - 1
                continue
            rows.append(total)
            if len(rows) == parameters:
                result, known, rows, parameters = lanes.near(result * lanes.determinant(rows)), {}, [], 0
        for (weight, _, _), times in pivots.items():  # their signs are the same in all lanes
            if self.weights[weight] > 1:
                result = lanes.near(result * lanes.power(weights[weight], times))
        power = sum(power * times for (_, power, _), times in pivots.items()) - self.shift
        return np.asarray(lanes.near(result * x_to_the(power)).astype(np.int64) % moduli)


def _seconds(plan: elimination.Plan, lanes: float) -> float:
    """Predict the seconds of ``Matrix.together``."""
    lengths, widths = plan.blocks()
    products = 3 * lengths @ (widths + 1.0) + (widths**3.0).sum() / 3
    passes = 1 + lanes * (widths.max() + 1) / LANES
    lane = timings.MODULAR_PRODUCT * products + timings.MODULAR_LANE
    return float(lanes * lane + timings.MODULAR_STEP * len(plan.steps) * passes)


def _weighing_seconds(plan: elimination.Plan, lanes: float) -> float:
    """Predict the seconds that the weights add to the frontal eliminations of ``Matrix.one_by_one``."""
    return lanes * (timings.FRONT_WEIGHTS + timings.FRONT_WEIGHTED_STEP * len(plan.steps))


def _front_seconds(plan: elimination.Plan, lanes: float) -> float:
    """Predict the seconds of ``Matrix.one_by_one``, at least."""
    return frontal.least_seconds(plan.steps, lanes) + _weighing_seconds(plan, lanes)


def foresee(graph: Bipartite, q: Fraction, height: int, bits: float, budget: Budget) -> None:
    """Refuse, before the weights are read, an exact sum that has at least ``bits`` without q."""
    if plan := elimination.plan(graph):
        primes = _with_ranks(q, height, bits) / PRIME_BITS + 1
        seconds = min(_seconds(plan, primes), _front_seconds(plan, primes))
        budget.check(Cost(TOTAL, 0, seconds + _combining_seconds(primes, 1), HINT, least=True))


def _combining_seconds(primes: float, values: int) -> float:
    """Predict the seconds to put so many values together from their residues."""
    return timings.MODULAR_PRODUCT * 2 * primes**2 * values


def cleared(graph: Bipartite, edges: Array, weights: Array) -> tuple[Array, int, float]:
    """Clear the denominators of the weights.

    Return the integer weights, the factor by which they scale every matching, and Hadamard's bound in bits. A
    matching has one edge at each black node, so each black node may clear its own denominators.
    """
    integers, scales, bits = np.ones(len(weights), object), [], 0.0
    for node in track(np.flatnonzero(graph.black).tolist(), "weighing"):
        slots = slice(graph.start[node], graph.start[node + 1])
        own = edges[slots][graph.neighbour[slots] >= 0]
        scales.append(math.lcm(*(weight.denominator for weight in weights[own])))
        integers[own] = row = [int(weight * scales[-1]) for weight in weights[own]]
        bits += math.log2(sum(weight * weight for weight in row)) / 2
    return integers, int(product(scales)), bits


def _with_ranks(q: Fraction, height: int, bits: float) -> float:
    """Return a bound on the bits of a sum under q, if it has at most ``bits`` without q.

    Raise ``LimitError`` if the bound passes ``MOST_BITS``.
    """
    bits += height * math.log2(max(q.numerator, q.denominator))
    if bits > MOST_BITS:
        raise LimitError(
            f"the exact sum may have {bits:,.0f} bits; the limit is {MOST_BITS:,}. {HINT}", MOST_BITS
        )
    return bits


def total(matrix: Matrix, q: Fraction, height: int, bits: float, budget: Budget) -> Fraction:
    """Return the sum of the weights of all matchings. Without q, that sum must be at most ``2 ** bits``."""
    bits = _with_ranks(q, height, bits)
    lanes = bits / PRIME_BITS + 1
    cost, way = matrix.fastest_way(Cost(TOTAL, 8 * bits, _combining_seconds(lanes, 1), HINT), lanes, budget)
    with budget.spent_on(cost):
        primes = choose_primes(bits, [q.numerator, q.denominator, *matrix.weights])
        points = [q.numerator * pow(q.denominator, -1, p) % p for p in primes]
        values = way(np.array(primes), np.array(points)).tolist()
        scaled = ([value * pow(q.denominator, height, p) % p] for value, p in zip(values, primes))
        return Fraction(combine(scaled, primes)[0], q.denominator**height)


def rank_sizes(matrix: Matrix, height: int, count: int, budget: Budget) -> list[int]:
    ranks, bits = height + 1, count.bit_length()
    each = bits / PRIME_BITS + 1  # lanes for each value of q
    need = Cost(f"a list of {ranks:,} rank sizes", ranks * (1000 + bits), _combining_seconds(each, ranks))
    cost, way = matrix.fastest_way(need, ranks * each, budget)
    with budget.spent_on(cost):
        primes, points = choose_primes(bits, []), np.arange(1, height + 2)
        values = way(np.repeat(primes, len(points)), np.tile(points, len(primes)))
        return combine(map(interpolate, values.reshape(len(primes), -1), primes), primes)
