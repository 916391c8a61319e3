"""The choice between an exact sum and an annealing, for the whole lattice and then for each of its pieces."""

import math
from contextlib import suppress
from functools import cached_property
from typing import Any

from ...support.errors import DistLatticeError, LimitError
from ...support.fastest import Method, fastest
from ...support.work import QUICK, Budget, TooSlow
from ..counting.choice import pieces
from ..engine import Engine
from ..estimate import Estimate, exactly
from ..sampling.methods import Methods
from ..weighting import walk
from ..weighting.protocols import Draw
from ..weighting.weights import Weights
from .annealer import Annealer

WORTH_WAITING = 0.2  # seconds that an exact answer may always take. To load the annealing takes as long.
ROUNDINGS = 16  # of the logarithm, which must fit in its error


class EstimateChoice:
    """The rival methods for one estimate, with what an attempt at the annealing has prepared."""

    def __init__(
        self,
        engine: Engine[Any],
        weights: Weights,
        error: float,
        draw: Draw,
        budget: Budget,
        max_sweeps: int | None,
    ) -> None:
        self.engine = engine
        self.weights = weights
        self.error = error
        self.draw = draw
        self.budget = budget
        self.max_sweeps = max_sweeps
        self.obstacle: LimitError | None = None  # a refusal of the annealing that no higher limit would lift

    def fastest(self) -> Estimate:
        """Give the answer of the method that is predicted to be fastest."""
        if not self.engine.system.height:
            return self.computed(self.budget)
        rivals = [Method(WORTH_WAITING + self.likely_seconds, self.annealed), Method(0, self.computed)]
        if self.engine.shuffles(self.weights):
            rivals.reverse()  # the sum takes polynomial time, so its refusal says more
        try:
            return fastest(rivals, self.budget)
        except LimitError as refusal:
            raise self.obstacle or refusal from None

    # Exact sums.

    def computed(self, allowed: Budget) -> Estimate:
        """Compute the sum. It has all its digits, unless they take far longer than its logarithm does."""
        engine, weights = self.engine, self.weights
        quick = QUICK.capped(allowed.memory)
        if weights.uniform:
            if not engine.shuffles(weights):
                return exactly(engine.count(allowed))
            with suppress(LimitError):
                return exactly(engine.count(quick))
        rounded = Estimate(engine.oracle(weights, allowed).log_total(), 0.0)
        if weights.exact and not weights.uniform:
            with suppress(LimitError):
                return exactly(engine.total_weight(weights, quick))
        return rounded

    # Annealing.

    def annealer_of(self, engine: Engine[Any]) -> Annealer:
        methods = Methods(engine, self.weights, self.budget, self.max_sweeps)
        return Annealer(methods, self.error, self.draw.threads)

    @cached_property
    def likely_seconds(self) -> float:
        return self.annealer_of(self.engine).costs.likely_seconds()

    @cached_property
    def divided(self) -> tuple[float, Annealer | None]:
        """Sum each independent piece for which that is quicker, and leave the others to one annealer.

        Return the logarithm of the bottom's weight times those sums, and the annealer if any piece is left.
        """
        system = self.engine.system
        factors = self.weights.log_factors(system.size)
        logs = [self.weights.log_of_bottom(system)]
        high = system.high.copy()
        letters = len(system.free)
        for positions, piece in pieces(system):
            if piece.size == letters:  # the whole has had its attempt
                break
            patience = WORTH_WAITING + self.likely_seconds * piece.size / letters
            with suppress(LimitError, TooSlow):
                logs.append(
                    walk.log_sum_of(piece, factors[positions], self.budget._replace(patience=patience))
                )
                high[positions] = system.low[positions]
        rest = self.engine.between(system.low, high)
        return math.fsum(logs), self.annealer_of(rest) if rest.system.height else None

    def annealed(self, allowed: Budget) -> Estimate:
        known, annealer = self.divided
        if annealer is None:
            return Estimate(known, 0.0)
        try:
            estimated, error = annealer.estimate(self.draw.seed, allowed)
        except LimitError as refusal:
            self.obstacle = None if refusal.option else refusal
            raise
        if ROUNDINGS * math.ulp(max(abs(known), abs(estimated))) > error:
            raise DistLatticeError(
                f"the logarithm, about {known + estimated:.6g}, is made of terms so large that their "
                "rounding passes its error: shift the variables towards 0, or take weights nearer to 1"
            )
        return Estimate(known + estimated, error)
