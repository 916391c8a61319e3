"""``Glauber``: the heat-bath chain from any start. It is a coupling whose two ends begin together."""

from threading import Event

import numpy as np

from ...support.errors import big
from ...support.jit import Array
from ...support.work import Budget, Cost
from .choice import SamplerChoice
from .methods import Methods

LONGEST = 2**900  # sweeps that still convert to a float


class Glauber:
    """Runs the chain of one distribution, as often as it is asked to."""

    def __init__(self, methods: Methods) -> None:
        self.coupling = methods.coupling
        self.sweep_seconds = SamplerChoice(methods, 1).sweep(1)

    def run(self, start: Array, sweeps: int, seed: int, budget: Budget) -> Array:
        """Return the word that ``start`` becomes in so many sweeps."""
        coupling = self.coupling
        if not coupling.size:
            return start
        budget.check(Cost(f"a run of {big(sweeps)} sweeps", 0, min(sweeps, LONGEST) * self.sweep_seconds))
        letters = start[coupling.free].astype(np.int32)
        state = coupling.one.between(letters, letters)
        coupling.run(coupling.one, state, [np.random.SeedSequence(seed)], range(sweeps), Event())
        word = coupling.whole.low.copy()
        word[coupling.free] = coupling.one.lower(state)
        return word
