"""Count the multichains ``x1 <= ... <= xk``. Their number is a polynomial in k, of the height's degree.

A multichain is fixed by how many of its k elements lie over each irreducible. These numbers form a word of
another system, which is counted like any other. The tables of that count grow with k, so a small lattice is
listed and summed over instead.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import pairwise

import numpy as np

from ...support import timings
from ...support.errors import LimitError, big
from ...support.fastest import Method, fastest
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
    order = sorted_order(system, budget)
    count = 1 << system.least_bits()
    if count <= budget.memory:  # else no list fits, whatever the count is
        count = counting.count(system, budget)
    longest = min(k, order.size)
    list_fits = count * (16 * system.size + 100 + longest * count.bit_length() // 4) <= budget.memory
    steps_of_sums = longest * order.size * (count // 8 + 50) + count * system.size
    refused: list[float] = []  # the additions of each method that passes `max_steps`

    def check(steps: float) -> None:
        if steps > max_steps:
            refused.append(steps)
            size = f"counting the multichains takes about {big(int(min(refused)))} additions"
            message = f"{size}; the limit is {big(max_steps)}. Raise it with max_steps=."
            raise LimitError(message, max_steps, "max_steps")

    @cache
    def steps_of_words() -> float:
        with suppress(LimitError):
            tree = counting.plan(_as_words(order, longest), budget)
            budget.check(tree.cost(0, 32))
            return tree.seconds / timings.MULTICHAIN_STEP * (1 + order.size / 3 * (k > longest))
        return math.inf if list_fits else 0  # only the diagram is left, whose cost is not known

    def try_words(allowed: Budget) -> int:
        allowed.expect(steps_of_words() * timings.MULTICHAIN_STEP)
        check(steps_of_words())
        return _at(k, order.size, lambda j: counting.count(_as_words(order, j), budget))

    def try_sums(_: Budget) -> int:
        check(steps_of_sums)
        return _at(k, order.size, _by_sums(system, order, longest).__getitem__)

    methods = [Method(QUICK * timings.MULTICHAIN_STEP, try_words)]
    if list_fits:
        methods.append(Method(steps_of_sums * timings.MULTICHAIN_STEP, try_sums))
    return fastest(methods, budget)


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
