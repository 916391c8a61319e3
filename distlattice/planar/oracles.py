"""The methods for probabilities and sums under weights, which coupling cannot give."""

from functools import cache
from typing import Any

from ..support import timings
from ..support.errors import LimitError
from ..support.fastest import Method, fastest
from ..support.work import Budget
from .diagram import layers as diagram
from .engine import Engine
from .tree import tables
from .weighting import walk
from .weighting.protocols import Oracle, Shuffler
from .weighting.weights import Weights

WIDEST = 2 * diagram.NARROW  # letters on the frontier of a graph for which tables are always worth a try


def oracle(engine: Engine[Any], weights: Weights, budget: Budget) -> Oracle:
    """Build the method that gives probabilities and sums under these weights.

    A whole region or graph shuffles, unless the inverse of Kasteleyn's matrix or a walk in its tables is
    faster, as on a small one or a long thin one. Any other lattice has only the walk.
    """
    system = engine.system
    letters = len(system.free)

    def walked() -> Oracle:
        return walk.Walk(system, weights, walk.cheapest(system, budget), budget)

    if not engine.shuffles:
        return walked()

    shuffler: Shuffler | None = None  # kept for a second attempt

    def try_shuffling(allowed: Budget) -> Oracle:
        nonlocal shuffler
        shuffler = shuffler or engine.shuffler(weights, allowed)
        allowed.check(shuffler.cost_of_means())
        return shuffler

    @cache
    def width() -> int:
        return diagram.narrowest(system)[1]

    def try_inverse(allowed: Budget) -> Oracle:
        if width() <= diagram.THIN:
            raise LimitError("the graph is narrow enough for tables", diagram.THIN)
        return engine.inverse(weights, allowed)

    def try_walk(allowed: Budget) -> Oracle:
        if width() > WIDEST and not tables.may_fit(system, width, budget.memory):
            raise LimitError("the graph is too wide for tables", WIDEST)
        allowed.expect(tables.likely_seconds(letters, width()))
        return walked()

    rivals = [
        Method(0, try_shuffling),
        Method(letters * timings.INVERSE_STEP, try_inverse),
        Method(tables.least_cost(letters).seconds, try_walk),
    ]
    return fastest(rivals, budget)
