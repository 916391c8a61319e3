"""``Annealer``: makes batches of runs between the anchor and exact samples, until the error is small enough.

Forward runs alone would err low, with error bars that are too small, since they miss what they cannot reach.
The backward runs begin with exact samples, which miss nothing that has weight.
"""

import math
from threading import Event

import numpy as np

from ...support.errors import LimitError
from ...support.jit import Array
from ...support.threads import in_order
from ...support.work import Budget
from ..sampling.methods import Methods
from .bennett import acceptance_ratio
from .costs import SMALLEST_ERROR, AnnealingCosts, standard_error
from .metropolis import CHAINS
from .pilots import Pilots, Plan, no_overlap

FIRST = 0.75  # the share of the planned batches after which the error is first looked at
TOO_FINE = f"the error of an estimate must be at least {SMALLEST_ERROR:f}, which is a fixed limit"


class Annealer:
    """Estimates the sum of all weights over the weight of the bottom. Some letter must be free."""

    def __init__(self, methods: Methods, error: float, threads: int) -> None:
        self.methods = methods
        self.error = error
        self.costs = AnnealingCosts(methods, error)
        self.threads = max(1, min(threads, methods.budget.memory // self.costs.memory))
        self.pilots = Pilots(methods, self.costs, self.threads)

    def estimate(self, seed: int, allowed: Budget) -> tuple[float, float]:
        """Return the logarithm of that sum, and its standard error."""
        if self.error < SMALLEST_ERROR:
            raise LimitError(TOO_FINE, SMALLEST_ERROR)
        costs = self.costs
        plan = self.pilots.plan(allowed)
        batch_seconds = costs.batch(plan.schedule.length)
        works = np.empty((0, 2, CHAINS))
        wanted = max(math.ceil(FIRST * plan.batches), costs.fewest)
        while len(works) < wanted:
            numbers = range(len(works), wanted)
            self.methods.budget.check(costs.cost(wanted * batch_seconds))
            works = np.concatenate([works, self.batches(plan, numbers, seed)])
            ratio = acceptance_ratio(works[:, 1].ravel(), works[:, 0].ravel())
            if math.isinf(ratio.variance):
                raise no_overlap(plan.schedule)
            wanted = costs.batches_for(ratio.variance)
        return plan.anchor.log_sum() + ratio.log, standard_error(ratio.variance, len(works))

    def batches(self, plan: Plan, numbers: range, seed: int) -> Array:
        """Return the works of these batches: for each, those of its backward and of its forward runs."""
        stop = Event()

        def works(task: int) -> Array:
            batch, is_forward = divmod(task, 2)
            samples = None if is_forward else self.exact_samples(plan, batch, seed, stop)
            coins = np.random.SeedSequence(seed, spawn_key=(task,))
            return plan.schedule.run(plan.anchor, samples, coins, stop).works

        tasks = range(2 * numbers.start, 2 * numbers.stop)
        found = list(in_order(works, tasks, self.threads, stop, "estimating"))
        return np.reshape(found, (len(numbers), 2, CHAINS))

    def exact_samples(self, plan: Plan, batch: int, seed: int, stop: Event) -> Array:
        """Draw the free letters of a batch's samples. After a ``stop``, some are only stand-ins."""
        samples = np.tile(plan.anchor.lower, (CHAINS, 1))
        first = batch * CHAINS
        for number, word in self.methods.coupling.group(list(range(first, first + CHAINS)), seed, stop):
            samples[number - first] = word
        return samples
