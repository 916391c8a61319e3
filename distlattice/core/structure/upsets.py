"""``Closures``: a small order as Python's integers, and a forecast of the number of its upsets."""

import random
import statistics
from typing import NamedTuple

from ...support.jit import Array

MOST = 1e300  # so that a sum of estimates is still a float
LARGER = 1.5  # the further odds of taking an element, since most connected upsets are large
GROUPS = 5  # of probes. The median of their means is seldom far too high.


class Closures(NamedTuple):
    """Three sets for each element, as bits. The elements are numbered along a linear extension."""

    down: list[int]  # it and all under it
    up: list[int]  # it and all over it
    reach: list[int]  # all under any of those

    @classmethod
    def of(cls, size: int, lower: Array, upper: Array) -> "Closures":
        covers = sorted(zip(lower.tolist(), upper.tolist()))
        down, up = ([1 << x for x in range(size)] for _ in range(2))
        for a, b in covers:
            down[b] |= down[a]
        reach = down.copy()
        for a, b in reversed(covers):
            up[a] |= up[b]
            reach[a] |= reach[b]
        return cls(down, up, reach)

    def forecast(self, probes: int, connected: bool = True) -> float:
        """Estimate the number of connected upsets, or of all, by Knuth's probes of a tree that lists them.

        A probe decides at random, for one neighbour after another, whether the upset has it. It stands for
        as many leaves as the inverse of its chance. It favours the side that decides fewer elements, in the
        ratio that is exact for a chain. The coins are the same in every call.
        """
        (down, up, reach), coin = self, random.Random(0).random
        odds = LARGER if connected else 1

        def probe() -> float:
            undecided, reached, leaves = (1 << len(up)) - 1, 0 if connected else -1, 1.0
            while choices := undecided & (reached or undecided):
                x = choices.bit_length() - 1
                gained, lost = undecided & up[x], undecided & down[x]
                chance = 1 / (1 + gained.bit_count() / lost.bit_count() / odds)
                if coin() < chance:
                    undecided, reached, leaves = undecided ^ gained, reached | reach[x], leaves / chance
                else:
                    undecided, leaves = undecided ^ lost, leaves / (1 - chance)
            return min(leaves, MOST)

        return statistics.median(sum(probe() for _ in range(probes)) / probes for _ in range(GROUPS))
