"""``AnnealingCosts``: how many runs an error needs, and how long they are predicted to take.

Runs come in *batches*, each of ``CHAINS`` runs in both directions. The *friction* of a schedule is the
variance of a run's work, times the run's sweeps.
"""

import math

import numpy as np

from ...support import timings
from ...support.work import Cost
from ..sampling.choice import SamplerChoice
from ..sampling.methods import Methods
from .metropolis import CHAINS

LARGEST_ERROR = 0.2  # past which too few runs overlap for the error itself to be known
FEWEST = 2 * CHAINS  # runs in each direction, for the same reason
SMALLEST_ERROR = 1e-6  # under which the rounding of the chains' chances could show
UNSEEN = 0.25  # the share of the error, at most, that stands for what no sample has shown
LETTER_BYTES = 24  # for one letter of one chain: its sample, its state and the coins of its coupling


def standard_error(variance: float, batches: int) -> float:
    """Return the error of so many batches, if one run in each direction has this variance.

    A kind of word that none of n exact samples shows can still have about 1 / n of the weight. No variance
    tells of that, so it is added.
    """
    runs = batches * CHAINS
    return math.sqrt(variance / runs + 1 / runs**2)


class AnnealingCosts:
    """The predictions for one estimate, with the seconds that its steps so far were predicted to take."""

    def __init__(self, methods: Methods, error: float) -> None:
        self.methods = methods
        self.sampling = SamplerChoice(methods, CHAINS)
        self.error = min(max(error, SMALLEST_ERROR), LARGEST_ERROR)
        self.fewest = math.ceil(max(FEWEST, 1 / (UNSEEN * self.error)) / CHAINS)  # batches
        self.spent = 0.0
        system = methods.system
        constraints = len(system.rules.u) * methods.free / system.size
        self.sweep = methods.free * timings.ANNEALING_SITE + constraints * timings.ANNEALING_CONSTRAINT

    def batches_for(self, variance: float) -> int:
        """Return the fewest batches whose ``standard_error`` is small enough."""
        half = variance / (2 * self.error**2)
        runs = half + math.hypot(half, 1 / self.error)
        return max(math.ceil(runs / CHAINS), self.fewest)

    def variance_for(self, batches: int) -> float:
        """Return the greatest variance for which so many batches are enough."""
        return batches * CHAINS * (self.error**2 - standard_error(0, batches) ** 2)

    def samples(self, meeting: int | None = None) -> float:
        """Predict the seconds of a batch's exact samples, if a coupling meets in so many sweeps.

        By default those are the sweeps of the finished trial, whose result saves half the tries.
        """
        if meeting is None:
            meeting = self.methods.coupling.expected
        return self.sampling.coupling(meeting // 2)

    def batch(self, sweeps: float) -> float:
        """Predict the seconds of a batch whose runs have so many sweeps."""
        return 2 * sweeps * self.sweep + self.samples()

    def all_batches(self, friction: float, meeting: int | None = None) -> float:
        """Predict the seconds of all batches from below. The estimate has half the variance of a work."""
        sweeps = friction / self.error**2 / CHAINS
        return sweeps * self.sweep + self.fewest * self.samples(meeting)

    def likely_seconds(self) -> float:
        """Predict the seconds at a glance. A letter adds the square of its bits to the friction."""
        system = self.methods.system
        if self.methods.engine.unit_slack:
            friction = float(self.methods.free)
        else:
            friction = float((np.log2(system.high - system.low + 1.0) ** 2).sum())
        return self.all_batches(friction, self.sampling.likely_meeting())

    def cost(self, seconds: float) -> Cost:
        """Give the cost of the whole estimate, if it needs at least so many more seconds."""
        is_hinted = self.error < LARGEST_ERROR and self.memory <= self.methods.budget.memory
        hint = "A larger error takes less time." if is_hinted else ""
        return Cost("the estimate", self.memory, self.spent + seconds, hint, least=True)

    @property
    def memory(self) -> int:
        """The bytes that each thread needs."""
        return self.methods.system.size * CHAINS * LETTER_BYTES
