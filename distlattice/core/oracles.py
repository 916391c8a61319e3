"""The methods for probabilities and sums under weights, which coupling cannot give."""

from functools import cache
from typing import Any

from ..support.errors import LimitError
from ..support.fastest import Method, fastest
from ..support.work import Budget
from .diagram import layers as diagram
from .engine import Engine
from .tree import tables
from .weighting import walk
from .weighting.protocols import Oracle, Shuffler
from .weighting.weights import Weights

WIDEST = 2 * diagram.NARROW  # letters on the frontier of a whole region for which tables are worth a try


def oracle(engine: Engine[Any], weights: Weights, budget: Budget) -> Oracle:
    """Build the method that gives probabilities and sums under these weights.

    A whole region shuffles, unless it is so long and thin that a walk in its tables is faster. Any other
    lattice gets its engine's own method, or else the walk.
    """
    system = engine.system
    letters = len(system.free)

    def walked() -> Oracle:
        return walk.Walk(system, weights, walk.cheapest(system, budget), budget)

    if not engine.shuffles:
        return engine.oracle(weights, budget) or walked()

    @cache
    def shuffler() -> Shuffler:
        return engine.shuffler(weights, budget)

    def try_shuffling(allowed: Budget) -> Oracle:
        allowed.expect(shuffler().seconds(1))
        return shuffler()

    def try_walk(allowed: Budget) -> Oracle:
        width = diagram.narrowest(system)[1]
        if width > WIDEST:
            raise LimitError("the region is too wide for tables", WIDEST)
        allowed.expect(tables.likely_seconds(letters, width))
        return walked()

    return fastest([Method(tables.least_cost(letters).seconds, try_walk), Method(0, try_shuffling)], budget)
