"""``PatternSums``: what is known of all patterns of a top row, if the entries of each row have one weight."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

import numpy as np
from flint import arb, fmpq

from ..core.diagram import layers as diagram
from ..core.tightening import Tight
from ..core.weighting import walk
from ..core.weighting.weights import Weights
from ..planar.shuffling.solver import DiamondShuffler
from ..support import timings
from ..support.balls import ball, rational, refined
from ..support.errors import LimitError, in_seconds
from ..support.fastest import Method, fastest
from ..support.jit import Array
from ..support.limits import MAX_SECONDS
from ..support.reals import Number
from ..support.work import Budget, Cost
from . import lozenges, schur

T = TypeVar("T")
FIRST_BITS, BITS_OF_A_ROW = 64, 10  # of the first precision that is tried


class PatternSums:
    """An ``Oracle`` for patterns. For each question, Schur polynomials compete with a walk in the tables.

    The top row must end in 0. ``row_weights`` must agree with ``weights`` on all entries that can change.
    """

    def __init__(
        self, top: tuple[int, ...], tight: Tight, weights: Weights, row_weights: list[Number], budget: Budget
    ) -> None:
        self.top, self.tight, self.system = top, tight, tight.system
        self.weights, self.row_weights, self.budget = weights, row_weights, budget
        self.factors = [Fraction(weight) * Fraction(weights.q) for weight in row_weights]
        self.is_by_rank = len(set(self.factors[1:])) == 1  # then Weyl's formula gives the sum
        self.bits = FIRST_BITS + BITS_OF_A_ROW * len(top)  # it grows to what the balls need
        self.walked: walk.Walk | None = None

    def shuffler(self, allowed: Budget) -> DiamondShuffler:
        allowed.check(lozenges.least_cost(self.top))
        return lozenges.Lozenges(self.top, self.tight).shuffler(self.row_weights, self.weights.q, allowed)

    def total(self) -> Fraction:
        """Compute the exact sum of all weights, if the bottom weighs 1."""
        if self.is_by_rank:
            total = schur.weyl(self.top, rational(self.factors[1]))
        else:
            longest = max(math.prod(factor.as_integer_ratio()).bit_length() - 1 for factor in self.factors)
            bits = self.system.size + longest * self.system.height
            with self.budget.spent_on(schur.cost_of_total(self.top, bits)):
                total = schur.total(self.top, self.powers(rational), fmpq(1))
        return Fraction(int(total.p), int(total.q))

    def log_total(self) -> float:
        bottom = self.weights.log_of_bottom(self.system)
        if self.is_by_rank:
            logs = refined(lambda _: [schur.weyl(self.top, ball(self.factors[1])).log()], 2 * FIRST_BITS)
            return bottom + float(logs[0])

        def by_splines() -> list[Any]:
            return [schur.total(self.top, self.powers(ball), arb(1)).log()]

        def by_shuffling(allowed: Budget) -> float:
            shuffler = self.shuffler(allowed)
            allowed.check(shuffler.cost_of_means())
            return bottom - shuffler.log_chance(~shuffler.encoding.minimal)

        rivals = [
            self.in_balls(by_splines, schur.cost_of_total, lambda found: bottom + float(found[0])),
            Method(lozenges.least_cost(self.top).seconds, by_shuffling),
            self.by_walk(walk.Walk.log_total),
        ]
        return fastest(rivals, self.budget)

    def mean_word(self) -> Array:
        def by_processes() -> list[Any]:
            rows = schur.processes(self.top, self.powers(ball), range(1, len(self.top)))
            means = [process.mean_letters() for process in rows]
            return [mean for row in reversed(means) for mean in row]

        sites = self.tight.leaders - len(self.top)  # among the entries under the top row
        ours = self.in_balls(by_processes, schur.cost_of_means, lambda means: np.asarray(means[sites]))
        return fastest([ours, self.by_walk(walk.Walk.mean_word)], self.budget)

    def chance(self, parts: Array, times: Array) -> float:
        walked = self.by_walk(partial(walk.Walk.chance, parts=parts, times=times))
        letter, site = times[0] - int(self.tight.least[parts[0]]), self.tight.site[parts[0]]
        if len(parts) > 1 or site == self.system.size:
            return walked.attempt(self.budget)
        if not 0 <= letter <= self.system.high[site]:
            return 0.0
        i, j = self.weights.parts.name(parts[0])

        def by_process() -> list[Any]:
            [process] = schur.processes(self.top, self.powers(ball), range(i, i + 1))
            return [process.chance(j, letter).log()]

        ours = self.in_balls(by_process, schur.cost_of_one_row, lambda found: math.exp(found[0]))
        return fastest([ours, walked], self.budget)

    def covariances(self, coefficients: Array, mean: Array) -> Array:
        return self.walk(self.budget).covariances(coefficients, mean)

    def powers(self, number: Callable[[Fraction], Any]) -> schur.Powers:
        """List the powers of each row's factor, as the kind of ``number`` that this function makes."""
        found = {}
        for factor in set(self.factors):
            steps = np.full(self.top[0] + len(self.top), number(factor), object)
            steps[0] = number(Fraction(1))
            found[factor] = steps.cumprod()
        return [found[factor] for factor in self.factors]

    def in_balls(
        self,
        work: Callable[[], list[Any]],
        cost_of: Callable[[tuple[int, ...], float], Cost],
        finish: Callable[[Array], T],
    ) -> Method[T]:
        """Make the method that refines ``work``, whose cost depends on the precision."""

        def attempt(allowed: Budget) -> T:
            def at_precision(bits: int) -> list[Any]:
                self.bits, cost = bits, cost_of(self.top, bits)
                if cost.seconds > MAX_SECONDS and allowed.allows(cost):
                    limit = f"the limit is {in_seconds(MAX_SECONDS)}, and is fixed"
                    raise LimitError(
                        f"{cost.what} would take {in_seconds(cost.seconds)}; {limit}", MAX_SECONDS
                    )
                with allowed.spent_on(cost._replace(least=True)):
                    return work()

            return finish(refined(at_precision, self.bits))

        return Method(cost_of(self.top, self.bits).seconds, attempt)

    def by_walk(self, ask: Callable[[walk.Walk], T]) -> Method[T]:
        seconds = 0 if self.walked else walk.least_seconds(self.system)
        return Method(seconds, lambda allowed: ask(self.walk(allowed)))

    def walk(self, allowed: Budget) -> walk.Walk:
        if self.walked is None:
            width = min(diagram.narrowest(self.system)[1], diagram.NARROW)
            allowed.expect(timings.TREE_ROW * self.system.height * 2.0**width)  # before a plan
            self.walked = walk.Walk(
                self.system, self.weights, walk.cheapest(self.system, allowed), self.budget
            )
        return self.walked
