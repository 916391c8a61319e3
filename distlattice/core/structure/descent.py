"""A uniform random linear extension of a thin order, which has few ideals, but is slow to couple.

Count the chains up to each ideal. Then go down from the top, to each lower cover in proportion to its count.
An ideal is an integer with a bit for each element.
"""

import random
from bisect import bisect
from itertools import accumulate

import numpy as np

from ...support import timings
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Budget, Cost

IDEAL_BYTES = 100  # for an ideal and its count in a dict, besides their digits
RANK = 6  # covers that take as long as a rank does, however small it is
LONG = 2000  # elements, at which the digits double the time for a cover


def seconds(size: int, covers: float) -> float:
    """Predict the time for so many covers between the ideals of an order of this size."""
    return (covers + RANK * size) * timings.DESCENT_COVER * (1 + size / LONG)


def extension(size: int, lower: Array, upper: Array, seed: int, block: int, budget: Budget) -> Array:
    """Return a uniform random linear extension. The number ``block`` gives each block coins of its own."""
    ranks = _chains_up_to(size, lower, upper, budget)
    coins = random.Random(seed << 64 | block)
    (ideal,), row = ranks.pop(), []
    for rank in reversed(ranks):
        under = [other for other in rank if other & ideal == other]
        sums = list(accumulate(map(rank.__getitem__, under)))
        chosen = under[bisect(sums, coins.randrange(sums[-1]))]
        row.append((ideal ^ chosen).bit_length() - 1)
        ideal = chosen
    return np.array(row[::-1])


def _chains_up_to(size: int, lower: Array, upper: Array, budget: Budget) -> list[dict[int, int]]:
    """Count the saturated chains from the bottom to each ideal, rank by rank.

    The costs show only on the way. Half of the ranks to come are taken to be as large as the present one.
    """
    below: list[list[int]] = [[] for _ in range(size)]
    above: list[list[int]] = [[] for _ in range(size)]
    for a, b in zip(lower.tolist(), upper.tolist()):
        below[b].append(a)
        above[a].append(b)
    ranks, covers = [{0: 1}], 0
    addable = {0: [x for x in range(size) if not below[x]]}
    for rank in track(range(size), "counting chains", size):
        own = sum(map(len, addable.values()))
        covers += own
        likely = covers + own * (size - rank) // 2
        budget.check(Cost("counting the chains", likely * (IDEAL_BYTES + size / 4), seconds(size, likely)))
        chains: dict[int, int] = {}
        following: dict[int, list[int]] = {}
        for ideal, count in ranks[-1].items():
            for x in (choices := addable[ideal]):
                larger = ideal | 1 << x
                chains[larger] = chains.get(larger, 0) + count
                if larger not in following:
                    freed = [y for y in above[x] if all(larger >> z & 1 for z in below[y])]
                    following[larger] = [y for y in choices if y != x] + freed
        ranks.append(chains)
        addable = following
    return ranks
