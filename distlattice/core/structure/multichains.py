"""Multichains ``x1 <= ... <= xk``. Their number is a polynomial in k, whose degree is the height.

To say how many of the k elements lie over each irreducible is to give a word of another system, which is
counted like any other. Its tables grow with k, so a small lattice is listed and summed over instead.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from ...support.errors import LimitError
from .. import counting, listing
from ..sums import product
from ..system import System
from .irreducibles import Order, sorted_order

QUICK = 2**22  # additions that are not worth another method


def count_multichains(system: System, k: int, max_memory: int) -> int:
    return int(product(_of_factor(factor, k, max_memory) ** times for factor, times in system.alike()))


def _of_factor(system: System, k: int, max_memory: int) -> int:
    order, count, longest = (
        sorted_order(system, max_memory),
        counting.count(system, max_memory),
        min(k, system.height),
    )
    additions = longest * order.size * (count // 8 + 50) + count * system.size
    if additions > QUICK:
        try:
            return _at(k, order.size, partial(_as_words, order, max_memory=max_memory))
        except LimitError:
            if (
                max(additions, count * (16 * system.size + 100 + longest * count.bit_length() // 4))
                > max_memory
            ):
                raise
    return _at(k, order.size, _by_sums(system, order, longest).__getitem__)


def _at(k: int, degree: int, value: Callable[[int], int]) -> int:
    """Past its degree, Newton's differences continue a polynomial. The hardest value is asked for first."""
    if k <= degree:
        return value(k)
    row, total = [value(j) for j in range(degree, -1, -1)], 0
    for j in range(degree + 1):
        total += math.comb(k, j) * row[-1]
        row = [later - earlier for later, earlier in pairwise(row)]
    return total


def _as_words(order: Order, k: int, max_memory: int) -> int:
    low = np.zeros(order.size, np.int32)
    return counting.count(System.build(low, low + k, order.lower, order.upper, 0 * order.lower), max_memory)


def _by_sums(system: System, order: Order, longest: int) -> list[int]:
    """The numbers for k up to ``longest``. To sum over all that lies under each word, add along its covers.

    The n-th word that can gain an irreducible is covered by the n-th word that can lose it.
    """
    words = np.concatenate(list(listing.batches(system)))
    up, down = system.flips(words)
    steps = [
        (
            np.flatnonzero(up[v] & (words[:, v] == letter - 1)),
            np.flatnonzero(down[v] & (words[:, v] == letter)),
        )
        for v, letter in zip(order.position.tolist(), order.letter.tolist())
    ]
    ending, counts = np.ones(len(words), object), [1]
    for _ in range(longest):
        for lower, upper in steps:
            ending[upper] += ending[lower]
        counts.append(int(ending[-1]))
    return counts
