"""``Anchor``: an interval in the midst of a distribution, whose letters are independent of each other.

Its weights add up to a product of geometric series, and one sweep of a heat bath samples it exactly. So it is
where an annealing can begin. The way from there is far shorter than that from the bottom.
"""

import math

import numpy as np

from ...support.arrays import int32
from ...support.jit import Array
from ..sampling.heat_bath import HeatBath
from ..system import System


class Anchor:
    """The anchor of some samples of a system. A flip up at v multiplies the weight by ``exp(logs[v])``."""

    def __init__(self, system: System, logs: Array, samples: Array) -> None:
        self.system = system
        self.logs = logs
        median = np.sort(samples, 0)[len(samples) // 2]  # a word, since it is made of meets and joins
        self.lower, self.upper = _box_around(system, median.astype(np.int64))

    def distances(self, words: Array) -> Array:
        """Count the flips from each word of a batch to the nearest word of the anchor."""
        return np.array([abs(word - word.clip(self.lower, self.upper)).sum() for word in words])

    def log_sum(self) -> float:
        """Return the logarithm of the sum of the anchor's weights, if the system's bottom weighs 1."""
        heaviest = np.where(self.logs > 0, self.upper, self.lower)
        series = self.upper - self.lower + 1.0
        is_uneven = self.logs != 0
        slopes = -abs(self.logs[is_uneven])
        series[is_uneven] = np.expm1(slopes * series[is_uneven]) / np.expm1(slopes)
        return math.fsum(self.logs * (heaviest - self.system.low) + np.log(series))

    def samples(self, n: int, stream: np.random.PCG64) -> Array:
        """Draw n of the anchor's words, each with a chance in proportion to its weight."""
        bath = HeatBath(self.system.between(self.lower, self.upper), self.logs)
        words = np.empty((n, self.system.size), np.int32)
        for word in words:
            state = bath.start()
            bath.advance(state, [stream.random_raw(len(word)).astype("<u8", copy=False)], range(1))
            word[:] = bath.lower(state)
        return words


def _box_around(system: System, word: Array) -> tuple[Array, Array]:
    """Return the ends of an interval around a word, within which no constraint can bind.

    The two letters of a constraint share its slack. Then each takes what the other cannot use.
    """
    u, v, c = system.constraints()
    slack = c + word[u] - word[v]
    down = _within(word - system.low, u, (slack + 1) // 2)
    up = _within(system.high - word, v, slack - down[u])
    down = _within(word - system.low, u, slack - up[v])
    return int32(word - down), int32(word + up)


def _within(room: Array, sites: Array, shares: Array) -> Array:
    """Cut the room of each site down to the least of its shares."""
    np.minimum.at(room, sites, shares)
    return room
