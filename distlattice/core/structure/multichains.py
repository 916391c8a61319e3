"""Count the multichains ``x1 <= ... <= xk``. Their number is a polynomial in k, of the height's degree.

A multichain is fixed by how many of its k elements lie over each irreducible. These numbers form a word of
another system, which is counted like any other. The tables of that count grow with k, so a small lattice is
listed and summed over instead.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ...support import timings
from ...support.errors import LimitError, big
from ...support.progress import track
from ...support.work import Budget
from ..counting import choice as counting
from ..counting.sums import product
from ..listing.batches import batches
from ..system import System
from .irreducibles import Order, sorted_order

QUICK = 2**22  # additions that are not worth another method. Both methods state their costs in additions.


def count_multichains(system: System, k: int, max_steps: int, budget: Budget) -> int:
    factors = system.alike()
    return int(product(_of_factor(factor, k, max_steps, budget) ** times for factor, times in factors))


def _of_factor(system: System, k: int, max_steps: int, budget: Budget) -> int:
    order, count = sorted_order(system, budget), counting.count(system, budget)
    longest = min(k, order.size)
    fits = count * (16 * system.size + 100 + longest * count.bit_length() // 4) <= budget.memory
    by_sums = longest * order.size * (count // 8 + 50) + count * system.size if fits else math.inf
    if by_sums <= min(QUICK, max_steps):
        by_words = math.inf
    elif (tree := counting.plan(_as_words(order, longest), budget)) and budget.allows(tree.cost(0, 32)):
        by_words = tree.seconds / timings.MULTICHAIN_STEP * (1 + order.size / 3 * (k > longest))
    else:  # only the diagram is left, whose cost is not known
        by_words = math.inf if fits else 0
    if (steps := min(by_sums, by_words)) > max_steps:
        size = f"counting the multichains takes about {big(int(steps))} additions"
        message = f"{size}; the limit is {big(max_steps)}. Raise it with max_steps=."
        raise LimitError(message, max_steps, "max_steps")
    if by_words < by_sums:
        try:
            return _at(k, order.size, lambda j: counting.count(_as_words(order, j), budget))
        except LimitError:
            if by_sums > max_steps:
                raise
    return _at(k, order.size, _by_sums(system, order, longest).__getitem__)


def _at(k: int, degree: int, value: Callable[[int], int]) -> int:
    """Return the value at k of a polynomial of this degree.

    Its values up to the degree come from ``value``. Past the degree, Newton's differences continue it. The
    hardest value is asked for first.
    """
    if k <= degree:
        return value(k)
    row, total = [value(j) for j in range(degree, -1, -1)], 0
    for j in range(degree + 1):
        total += math.comb(k, j) * row[-1]
        row = [later - earlier for later, earlier in pairwise(row)]
    return total


def _as_words(order: Order, k: int) -> System:
    return System.of_order(order.size, order.lower, order.upper, k)


def _by_sums(system: System, order: Order, longest: int) -> list[int]:
    """Return the numbers of multichains for k from 0 to ``longest``, by sums over the list of all words.

    Each k needs, for every word, a sum over all words under it. Those sums are made by adding along the
    covers, one irreducible at a time. The n-th word that can gain an irreducible is covered by the n-th word
    that can lose it.
    """
    words = np.concatenate(list(batches(system)))
    up, down = system.flips(words)
    steps = []
    for v, letter in zip(order.position.tolist(), order.letter.tolist()):
        gaining, losing = up[v] & (words[:, v] == letter - 1), down[v] & (words[:, v] == letter)
        steps.append((np.flatnonzero(gaining), np.flatnonzero(losing)))
    ending, counts = np.ones(len(words), object), [1]
    for _ in track(range(longest), "summing", longest):
        for lower, upper in steps:
            ending[upper] += ending[lower]
        counts.append(int(ending[-1]))
    return counts
