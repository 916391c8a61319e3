"""The choice of a method for the probabilities and sums of a whole region or graph under weights."""

from collections.abc import Callable
from functools import cache

from ..core.diagram import layers as diagram
from ..core.system import System
from ..core.tree import tables
from ..core.weighting.protocols import Oracle
from ..support import timings
from ..support.errors import LimitError
from ..support.fastest import Method, fastest
from ..support.work import Budget
from .shuffling.solver import DiamondShuffler

WIDEST = 2 * diagram.NARROW  # letters on the frontier of a graph for which tables are always worth a try


def fastest_oracle(
    system: System,
    shuffler: Callable[[Budget], DiamondShuffler],
    inverse: Callable[[Budget], Oracle],
    walk: Callable[[Budget], Oracle],
    budget: Budget,
) -> Oracle:
    """Build the oracle that is predicted to be fastest, by one of these functions.

    That is shuffling, unless the inverse of Kasteleyn's matrix or a walk in the tables is faster, as on a
    small graph or a long thin one.
    """
    letters = len(system.free)
    fitted: DiamondShuffler | None = None  # kept for a second attempt

    def try_shuffling(allowed: Budget) -> Oracle:
        nonlocal fitted
        fitted = fitted or shuffler(allowed)
        allowed.check(fitted.cost_of_means())
        return fitted

    @cache
    def width() -> int:
        return diagram.narrowest(system)[1]

    def try_inverse(allowed: Budget) -> Oracle:
        if width() <= diagram.THIN:
            raise LimitError("the graph is narrow enough for tables", diagram.THIN)
        return inverse(allowed)

    def try_walk(allowed: Budget) -> Oracle:
        if width() > WIDEST and not tables.may_fit(system, width, budget.memory):
            raise LimitError("the graph is too wide for tables", WIDEST)
        allowed.expect(tables.likely_seconds(letters, width()))
        return walk(budget)

    rivals = [
        Method(0, try_shuffling),
        Method(letters * timings.INVERSE_STEP, try_inverse),
        Method(tables.least_cost(letters).seconds, try_walk),
    ]
    return fastest(rivals, budget)
