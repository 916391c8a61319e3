"""Probabilities of a whole graph's edges, from the inverse of Kasteleyn's matrix K.

The edge from w to b has the probability K[w, b] times the inverse at [b, w]. The steps of ``elimination``
give each unknown as a combination V[b] of the parameters, and leave a small matrix. Going back through the
steps from that matrix's inverse gives a vector A[w] for each equation. The inverse at an edge is then the
product of V[b] and A[w], and 1 / K[w, b] more at a pivot.

These sums cancel far beyond what floats hold. So the numbers are Arb's balls, which know their own error, and
the precision doubles until that error is below rounding. All their arithmetic goes through a ``Precision``,
since a bare operator would work at the precision that the user has set.
"""

import math
from collections.abc import Callable, Iterator
from itertools import islice
from operator import add, mul, sub, truediv
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_mat, fmpq

from ...core.weighting.weights import Weights
from ...support.jit import Array
from ...support.progress import track
from ...support.reals import Number
from ...support.work import Budget, Cost
from ..encoding import Encoding
from ..graph import Bipartite
from ..hall import maximum_matching
from . import elimination
from .count import equations_of
from .precision import Precision

ERROR = 2.0**-55
WHAT = "the inverse of Kasteleyn's matrix"
Terms = list[tuple[int, int]]  # of an equation: its black nodes, and their slots


class Block(NamedTuple):
    """A diagonal block of the matrix, with its unknowns eliminated."""

    steps: list[tuple[int, Terms]]  # each equation's unknown, or -1 if it is left over, and its terms
    values: dict[int, Any]  # V, as rows
    rest: Any  # the matrix of the left-over equations


class Inverse:
    """An ``Oracle`` for the matchings of a whole graph, by Kasteleyn's matrix.

    ``edges`` has the edge in each slot. ``reorder`` puts the letters of the encoding in the lattice's order.
    ``powers`` has each edge's power of q.
    """

    def __init__(
        self,
        signed: tuple[Bipartite, Array],
        edges: Array,
        encoding: Encoding,
        reorder: Callable[[Array], Array],
        weights: Weights,
        powers: Array,
        budget: Budget,
    ) -> None:
        (self.graph, self.negative), self.edges, self.encoding = signed, edges, encoding
        self.reorder, self.weights, self.budget = reorder, weights, budget
        self.powers = powers
        plan = elimination.plan(self.graph)
        assert plan, "the graph has a perfect matching"
        self.bits = 128 << int(plan.bits / 64).bit_length()  # over twice the plan's, as products cancel

    def mean_word(self) -> Array:
        def chances(at: Precision, entries: Array) -> list[Any]:
            found = [arb()] * len(self.powers)
            for block in self._blocks(at, self.graph, entries):
                for slot, chance in _chances(at, block, entries):
                    found[self.edges[slot]] = chance
            return found

        return self.reorder(self.encoding.words(self._refined(chances)[None])[0])

    def log_total(self) -> float:
        def total(at: Precision, entries: Array) -> list[Any]:
            log_q = at.call(arb.log, at.call(arb, _ratio(self.weights.q)))
            surplus = int(self.powers[self.encoding.minimal].sum()) - self.weights.grading.below
            determinant = self._log_determinant(at, self.graph, entries)
            return [at.call(sub, determinant, at.call(mul, log_q, surplus))]

        return float(self._refined(total)[0])

    def chance(self, parts: Array, times: Array) -> float:
        """Return the probability of having all these edges.

        It is their weights times a minor of the matrix, over the determinant.
        """
        if (slots := self.graph.disjoint(self.edges, parts)) is None:
            return 0.0
        rest, kept = self.graph.without(self.graph.neighbour[slots])
        if (maximum_matching(rest) < 0).any():
            return 0.0

        def log_ratio(at: Precision, entries: Array) -> list[Any]:
            twice_own = _log_product(at, entries[slots].tolist())  # an edge has two slots
            minor = self._log_determinant(at, rest, entries[kept])
            whole = self._log_determinant(at, self.graph, entries)
            return [at.dot([twice_own, whole], [0.5, -1], minor)]

        return math.exp(self._refined(log_ratio)[0])

    def _refined(self, work: Callable[[Precision, Array], list[Any]]) -> Array:
        """Run ``work`` at ever higher precision until its balls are small, and return them as floats.

        ``work`` takes the precision and the matrix's entry in each slot.
        """
        while True:
            at = Precision(bits := self.bits)
            balls = work(at, self._entries(at))
            if all(ball.is_finite() and ball.rad() < ERROR for ball in balls):
                return np.array(list(map(float, balls)))
            self.bits = 2 * bits

    def _entries(self, at: Precision) -> Array:
        """Make Kasteleyn's entry in each slot."""
        weights = at.each(arb, list(map(_ratio, self.weights.fractions())))
        q = at.call(arb, _ratio(self.weights.q))
        sizes = at.each(mul, weights, at.each(pow, [q] * len(weights), self.powers.tolist()))
        in_slots = [sizes[edge] for edge in self.edges.tolist()]
        return np.fromiter(at.each(mul, in_slots, np.where(self.negative, -1, 1).tolist()), object)

    def _log_determinant(self, at: Precision, graph: Bipartite, entries: Array) -> Any:
        factors = []
        for steps, _, rest in self._blocks(at, graph, entries):
            factors.append(at.call(rest.det))
            pivots = (slot for unknown, terms in steps for node, slot in terms if node == unknown >= 0)
            factors += [entries[slot] for slot in pivots]
        return _log_product(at, factors)

    def _blocks(self, at: Precision, graph: Bipartite, entries: Array) -> Iterator[Block]:
        plan = elimination.plan(graph)
        assert plan, "the graph has a perfect matching"
        lengths, widths = plan.blocks()
        balls = (lengths * (widths + 8) + 12 * widths**2).max(initial=0) + 2 * len(entries)
        self.budget.check(Cost(WHAT, balls * (64 + self.bits / 8), least=True))
        steps = equations_of(graph, np.arange(len(entries)), plan.steps)
        for length, width in zip(lengths.tolist(), widths.tolist()):
            yield _eliminated(at, islice(steps, length), width, entries)


def _ratio(value: Number) -> Any:
    return fmpq(*value.as_integer_ratio())


def _log_product(at: Precision, balls: list[Any]) -> Any:
    """Take the logarithm of the absolute value of their product."""
    return at.call(arb.log, at.call(abs, at.call(math.prod, balls, start=arb(1))))


def _solved(at: Precision, total: Any, pivot: Any) -> Any:
    """Find the vector x with ``total + pivot * x = 0``."""
    return at.call(mul, total, at.call(truediv, -1, pivot))


def _eliminated(
    at: Precision, steps: Iterator[tuple[int, int, int, Terms]], width: int, entries: Array
) -> Block:
    values, equations, rows, parameters, zero = {}, [], [], 0, arb_mat(1, width)
    for equation, unknown, _, terms in steps:
        if equation < 0:
            values[unknown] = arb_mat(1, width)
            values[unknown][0, parameters] = 1
            parameters += 1
            continue
        known = [term for term in terms if term[0] in values]
        total = at.dot([values[node] for node, _ in known], [entries[slot] for _, slot in known], zero)
        equations.append((unknown, terms))
        if unknown < 0:
            rows += total.entries()
        else:
            values[unknown] = _solved(at, total, entries[dict(terms)[unknown]])
    return Block(equations, values, arb_mat(width, width, rows))


def _chances(at: Precision, block: Block, entries: Array) -> Iterator[tuple[int, Any]]:
    """Yield each slot within a block, with the probability of its edge.

    An edge to an earlier block is never matched, and is left out.
    """
    steps, values, rest = block
    width = rest.nrows()
    columns = at.call(rest.inv, nonstop=True).transpose().tolist() if width else []
    sums: dict[int, Any] = {}  # for an unknown b, that of K[w, b] * A[w] over the later equations
    for unknown, terms in track(steps[::-1], "probabilities") if width > 20 else steps[::-1]:
        if unknown < 0:
            vector = arb_mat(width, 1, columns.pop())
        else:
            vector = _solved(at, sums.pop(unknown, arb_mat(width, 1)), entries[dict(terms)[unknown]])
        own = [term for term in terms if term[0] in values]
        shares = at.each(mul, [vector] * len(own), [entries[slot] for _, slot in own])
        products = at.each(mul, [values[node] for node, _ in own], shares)
        for (node, slot), share, product in zip(own, shares, products):
            if node == unknown:
                yield slot, at.call(add, product[0, 0], 1)
            else:
                yield slot, product[0, 0]
                sums[node] = at.call(add, sums[node], share) if node in sums else share
