"""Probabilities of a whole graph's edges, from the inverse of Kasteleyn's matrix K.

The edge from w to b has the probability K[w, b] times the inverse at [b, w]. The steps of ``elimination``
give each unknown as a combination V[b] of the parameters, and leave a small matrix. Going back through the
steps from that matrix's inverse gives a vector A[w] for each equation. The inverse at an edge is then the
product of V[b] and A[w], and 1 / K[w, b] more at a pivot.

These sums cancel far beyond what floats hold. So the numbers are Arb's balls, which know their own error, and
the precision doubles until that error is below rounding.
"""

import math
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_mat

from ...core.weighting.weights import Weights
from ...support import timings
from ...support.balls import ball, refined
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Budget, Cost
from ..encoding import Encoding
from ..graph import Bipartite
from ..hall import maximum_matching
from . import elimination
from .count import equations_of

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
        self.reorder, self.weights, self.budget = reorder, weights, budget._replace(patience=math.inf)
        self.powers = powers
        plan = elimination.plan(self.graph)
        assert plan, "the graph has a perfect matching"
        self.bits = 128 << int(plan.bits / 64).bit_length()  # over twice the plan's, as products cancel
        budget.check(self._cost(plan, self.graph)._replace(seconds=self.seconds(plan)))

    def seconds(self, plan: elimination.Plan) -> float:
        """Predict how long all probabilities take, at the present precision."""
        lengths, widths = plan.blocks()
        steps = lengths @ (timings.INVERSE_STEP + widths * (self.bits * timings.INVERSE_BIT))
        return float(steps + timings.INVERSE_PRODUCT * (widths**3.0).sum())

    def mean_word(self) -> Array:
        def chances(entries: Array) -> list[Any]:
            found = [arb()] * len(self.powers)
            for block in self._blocks(self.graph, entries):
                for slot, chance in _chances(block, entries):
                    found[self.edges[slot]] = chance
            return found

        return self.reorder(self.encoding.words(self._refined(chances)[None])[0])

    def log_total(self) -> float:
        def total(entries: Array) -> list[Any]:
            log_q = ball(self.weights.q).log()
            surplus = int(self.powers[self.encoding.minimal].sum()) - self.weights.grading.below
            return [self._log_determinant(self.graph, entries) - log_q * surplus]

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

        def log_ratio(entries: Array) -> list[Any]:
            own = _log_product(entries[slots].tolist()) / 2  # an edge has two slots
            minor = self._log_determinant(rest, entries[kept])
            whole = self._log_determinant(self.graph, entries)
            return [own + minor - whole]

        return math.exp(self._refined(log_ratio)[0])

    def _refined(self, work: Callable[[Array], list[Any]]) -> Array:
        """Run ``work`` at ever higher precision until its balls are small, and return them as floats.

        ``work`` takes the matrix's entry in each slot.
        """

        def at_precision(bits: int) -> list[Any]:
            self.bits = bits
            return work(self._entries())

        return refined(at_precision, self.bits)

    def _entries(self) -> Array:
        """Make Kasteleyn's entry in each slot."""
        q = ball(self.weights.q)
        weights = map(ball, self.weights.fractions())
        sizes = [weight * q**power for weight, power in zip(weights, self.powers.tolist())]
        slots = zip(self.edges.tolist(), self.negative.tolist())
        return np.fromiter((-sizes[edge] if negative else sizes[edge] for edge, negative in slots), object)

    def _log_determinant(self, graph: Bipartite, entries: Array) -> Any:
        factors = []
        for steps, _, rest in self._blocks(graph, entries):
            factors.append(rest.det())
            pivots = (slot for unknown, terms in steps for node, slot in terms if node == unknown >= 0)
            factors += [entries[slot] for slot in pivots]
        return _log_product(factors)

    def _cost(self, plan: elimination.Plan, graph: Bipartite) -> Cost:
        """Give the memory at the present precision."""
        lengths, widths = plan.blocks()
        balls = (lengths * (widths + 8) + 12 * widths**2).max(initial=0) + 2 * len(graph.neighbour)
        return Cost(WHAT, balls * (64 + self.bits / 8), least=True)

    def _blocks(self, graph: Bipartite, entries: Array) -> Iterator[Block]:
        plan = elimination.plan(graph)
        assert plan, "the graph has a perfect matching"
        lengths, widths = plan.blocks()
        self.budget.check(self._cost(plan, graph))
        steps = equations_of(graph, np.arange(len(entries)), plan.steps)
        for length, width in zip(lengths.tolist(), widths.tolist()):
            yield _eliminated(islice(steps, length), width, entries)


def _log_product(balls: list[Any]) -> Any:
    """Take the logarithm of the absolute value of their product."""
    return abs(math.prod(balls, start=arb(1))).log()


def _solved(total: Any, pivot: Any) -> Any:
    """Find the vector x with ``total + pivot * x = 0``."""
    return total * (-1 / pivot)


def _eliminated(steps: Iterator[tuple[int, int, int, Terms]], width: int, entries: Array) -> Block:
    values, equations, rows, parameters, zero = {}, [], [], 0, arb_mat(1, width)
    for equation, unknown, _, terms in steps:
        if equation < 0:
            values[unknown] = arb_mat(1, width)
            values[unknown][0, parameters] = 1
            parameters += 1
            continue
        total = sum((values[node] * entries[slot] for node, slot in terms if node in values), zero)
        equations.append((unknown, terms))
        if unknown < 0:
            rows += total.entries()
        else:
            values[unknown] = _solved(total, entries[dict(terms)[unknown]])
    return Block(equations, values, arb_mat(width, width, rows))


def _chances(block: Block, entries: Array) -> Iterator[tuple[int, Any]]:
    """Yield each slot within a block, with the probability of its edge.

    An edge to an earlier block is never matched, and is left out.
    """
    steps, values, rest = block
    width = rest.nrows()
    columns = rest.inv(nonstop=True).transpose().tolist() if width else []
    sums: dict[int, Any] = {}  # for an unknown b, that of K[w, b] * A[w] over the later equations
    for unknown, terms in track(steps[::-1], "probabilities") if width > 20 else steps[::-1]:
        if unknown < 0:
            vector = arb_mat(width, 1, columns.pop())
        else:
            vector = _solved(sums.pop(unknown, arb_mat(width, 1)), entries[dict(terms)[unknown]])
        for node, slot in terms:
            if node not in values:
                continue
            share = vector * entries[slot]
            chance = (values[node] * share)[0, 0]
            if node == unknown:
                yield slot, chance + 1
            else:
                yield slot, chance
                sums[node] = sums[node] + share if node in sums else share
