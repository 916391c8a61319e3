"""A uniform random linear extension, from a random point of the order polytope.

Give each element one of ``VALUES`` values, such that they never fall along the order. Every linear extension
sorts equally many of the points that have no tie. So a uniform point without a tie gives a uniform extension.

The point comes from a heat bath, by Propp and Wilson's coupling from the past. The bath is monotone, so the
runs from the lowest and the highest point enclose it. They need not meet, but only show how it is sorted.
"""

import math
from itertools import count

import numpy as np

from ...support.arrays import Arcs
from ...support.jit import Array, kernel
from ...support.progress import track
from ...support.searches import levels

COIN = 8  # bits for one element in one sweep
VALUES = 2 ** (62 - COIN)  # so that a value times a coin fits in 64 bits
STRETCH = 2**23  # elements and covers of one call of the kernel
FIRST = 8  # the first epoch has this many times fewer sweeps than are likely to be needed
FEWEST = 8  # sweeps of the first epoch
LEAST_GROWTH, MOST_GROWTH = 1.5, 16  # of all sweeps, by one more epoch
OVERLAP = 0.02  # the chance at which the later epochs aim that some two enclosures still overlap


class Polytope:
    """The order polytope of an order that is given by its covers, with a heat bath on its points."""

    def __init__(self, size: int, lower: Array, upper: Array) -> None:
        level = levels(size, lower, upper)
        ups, downs = (np.bincount(end, minlength=size) for end in (lower, upper))
        self.size = size
        self.steps = size + len(lower)  # of a sweep
        self.likely_sweeps = _likely_sweeps(level, ups + downs)
        # In this order, a step seldom waits for the one before it, and their loops are equally long.
        self.turn = np.lexsort([ups, downs, level % 2])
        number = np.argsort(self.turn)
        self.below = Arcs.build(size, number[upper], number[lower], lower).unsigned()
        self.above = Arcs.build(size, number[lower], number[upper], lower).unsigned()

    def extension(self, seed: int, key: int) -> Array:
        """Return a uniform random linear extension. Each ``key`` gives a seed other coins."""
        attempts = (self._from_the_past(seed, (key, attempt)) for attempt in count())
        return next(self.turn[row] for row in attempts if row is not None)

    def _from_the_past(self, seed: int, key: tuple[int, int]) -> Array | None:
        """Sort the elements by their values in a uniform point, or return None if it has a tie.

        Each epoch lies before the last, and keeps its coins. The point depends on the coins alone, so the
        length of a new epoch may depend on how far apart the runs have ended.
        """
        epochs = [self.likely_sweeps // FIRST + FEWEST]
        while True:
            ends = np.tile(np.array([0, VALUES - 1], np.int64), (self.size, 1))
            for epoch in reversed(range(len(epochs))):
                coins = np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(*key, epoch)))
                self._run(ends, coins, epochs[epoch])
            low, high = ends.T
            row = np.argsort(low, kind="stable")
            if (high[row[:-1]] < low[row[1:]]).all():
                return row
            if (low == high).all():
                return None
            epochs.append(self._further_sweeps(sum(epochs), float((high - low).mean()) / VALUES))

    def _further_sweeps(self, sweeps: int, gap: float) -> int:
        """Estimate how many more sweeps part the enclosures, if their mean length shrinks exponentially."""
        wanted = math.log(OVERLAP / self.size**2)
        factor = wanted / min(math.log(gap), wanted / MOST_GROWTH)
        return int(sweeps * (max(factor, LEAST_GROWTH) - 1)) + 1

    def _run(self, ends: Array, coins: np.random.PCG64, sweeps: int) -> None:
        """Make so many sweeps, with the next coins."""
        stride = STRETCH // self.steps + 1
        strides = range(0, sweeps, stride)
        for done in track(strides, "coupling", len(strides)):
            steps = min(stride, sweeps - done) * self.size
            raw = coins.random_raw(steps // 8 + 1).astype("<u8", copy=False).view(np.uint8)
            _sweep(raw[:steps].reshape(-1, self.size), ends, VALUES, self.below, self.above)


def _likely_sweeps(level: Array, degree: Array) -> int:
    """Estimate the sweeps that show how a point is sorted, from each element's level and number of covers.

    The values diffuse along the chains, which takes the square of the depth. An element with many covers has
    little room, so it holds the others back as if it were as many levels.
    """
    most = np.zeros(level.max() + 1, np.int64)
    np.maximum.at(most, level, degree)
    return int(0.15 * len(most) * int(most.sum()) * math.log(len(level))) + 8


def _steps_of_sweep(coins: Array, ends: Array, values: int, below: Arcs, above: Arcs) -> int:
    """Estimate the steps of ``_sweep``, which takes each element, and each cover from both sides."""
    return len(coins) * (2 * len(ends) + len(below.end) + len(above.end))


@kernel(_steps_of_sweep, lean=True)
def _sweep(coins: Array, ends: Array, values: int, below: Arcs, above: Arcs) -> None:
    """For each row of coins, give each element in turn a new value, in both columns of ``ends``.

    Say that the element's covers leave it r values, of which it has the k-th. If k is uniform, then so is
    ``coin * r + k`` below ``r << COIN``, and so are its leading bits, which are the new k. So a short coin
    keeps the uniform law exactly. The new value never falls if the old one or that of a cover rises.
    """
    for sweep in range(len(coins)):
        for v in range(coins.shape[1]):
            least_low = least_high = 0
            for arc in range(below.start[v], below.start[v + 1]):
                least_low = max(least_low, ends[below.end[arc], 0])
                least_high = max(least_high, ends[below.end[arc], 1])
            most_low = most_high = values - 1
            for arc in range(above.start[v], above.start[v + 1]):
                most_low = min(most_low, ends[above.end[arc], 0])
                most_high = min(most_high, ends[above.end[arc], 1])
            coin = np.int64(coins[sweep, v])
            rest = 2**COIN - 1 - coin
            ends[v, 0] = rest * least_low + coin * (most_low + 1) + ends[v, 0] >> COIN
            ends[v, 1] = rest * least_high + coin * (most_high + 1) + ends[v, 1] >> COIN
