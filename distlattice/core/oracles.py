"""The choice of a method for probabilities and sums under weights, which coupling cannot give."""

from contextlib import suppress
from typing import Any

from ..support.errors import LimitError
from ..support.work import Budget
from .diagram import layers as diagram
from .engine import Engine
from .weighting import walk
from .weighting.protocols import Oracle
from .weighting.weights import Weights

BRIEF = 0.05  # seconds that the diagram may always take, even if shuffling is faster
TRIAL_MEMORY = 2**27  # for a diagram that shuffling can stand in for


def oracle(engine: Engine[Any], weights: Weights, budget: Budget) -> Oracle:
    """Choose and build the method that gives probabilities and sums under these weights.

    A whole region gets the diagram if that is no slower than shuffling, or if only the diagram fits. Any
    other lattice gets its engine's own method, or else a walk on a diagram or a tree.
    """
    system = engine.system
    if not engine.shuffles:
        own = engine.oracle(weights, budget)
        return own or walk.Walk(system, weights, walk.cheapest(system, budget), budget)

    def by_diagram(allowed: Budget, widest: int) -> Oracle | None:
        if diagram.least_seconds(len(system.free)) > allowed.seconds:
            return None
        order, width = diagram.narrowest(system)
        if width > widest:
            return None
        return walk.Walk(system, weights, walk.swept(system, order, allowed), budget)

    try:
        shuffler = engine.shuffler(weights, budget)
    except LimitError as error:
        refusal = error
    else:
        widest = system.size if diagram.is_hub(system).any() else diagram.NARROW
        with suppress(LimitError):
            allowed = budget.capped(TRIAL_MEMORY, max(BRIEF, shuffler.seconds(1)))
            return by_diagram(allowed, widest) or shuffler
        return shuffler
    if found := by_diagram(budget, 2 * diagram.NARROW):
        return found
    raise refusal
