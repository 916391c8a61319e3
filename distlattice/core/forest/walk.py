"""Samples, means and sums under weights, by a random walk down a forest.

In floats a difference of prefix sums would lose its digits. So each node's values are cut into *blocks* as
long as a window. A window is then the end of one block and the beginning of the next, and its sum needs no
subtraction. Sums are held as logarithms, so that no weight overflows.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...support import timings
from ...support.arrays import ranges
from ...support.jit import Array, kernel, subroutine
from ...support.progress import track
from ...support.work import Cost
from .shape import WHAT, Forest

VALUE_BYTES, NODE_BYTES = 80, 200  # the first are for three sets of ``Sums``, which covariances need
STRETCH = 2**22  # values, or letters of samples, that a kernel takes in one call


class Sums(NamedTuple):
    """Logarithms, for each value of each node. Those of a node begin at its ``start``."""

    start: Array
    table: Array
    rising: Array  # the sum of the table from the beginning of the block up to each value
    falling: Array  # from each value to the end of the block

    @classmethod
    def of(cls, forest: Forest, table: Array) -> "Sums":
        return cls(np.append(0, forest.values.cumsum()), table, *np.empty((2, len(table))))


def cost(forest: Forest) -> Cost:
    values = float(forest.values.sum())
    return Cost(WHAT, VALUE_BYTES * values + NODE_BYTES * forest.size, timings.FOREST_VALUE * values)


class ForestWalk:
    """The law of a forest's letters, if a flip up at v multiplies the weight by ``exp(factors[v])``.

    It gives each letter as its value, which counts from 0. A ``bias`` is a node, and the logarithm of a
    further factor for each of its values.
    """

    def __init__(self, forest: Forest, factors: Array, bias: tuple[int, Array] | None = None) -> None:
        self.forest, self.factors = forest, factors
        slopes = np.append(0, factors[forest.positions])
        heaviest = (forest.values - 1) * (slopes > 0)  # weights are taken relative to it, which keeps digits
        node, value = ranges(-heaviest, forest.values)
        table = slopes[node] * value
        if bias:
            table[node == bias[0]] += bias[1]
        del node, value
        self.sums = Sums.of(forest, table)
        scales = np.zeros(forest.size + 1)
        for begin, end in track(self.stretches()[::-1], "summing"):
            _sum_up(self.sums.start[end] - self.sums.start[begin], begin, end, forest, self.sums, scales)
        self.relative_log_sum = math.fsum([table[0], *scales.tolist()])
        self.log_sum = math.fsum([self.relative_log_sum, *(slopes * heaviest).tolist()])

    def stretches(self) -> list[tuple[int, int]]:
        """Cut the nodes from 1 on into runs that each take a moment."""
        values, parent = self.forest.values, self.forest.parent
        runs = (values + values[parent]).cumsum()[1:] // STRETCH
        return list(pairwise([*(np.flatnonzero(np.diff(runs, prepend=-1)) + 1).tolist(), len(values)]))

    def batches(self, n: int, seed: int) -> Iterator[tuple[slice, Array]]:
        """Draw n samples. Yield the numbers of some, and a row with the values of each."""
        generator = np.random.default_rng([seed, 1])
        rows = STRETCH // (self.forest.size + 1) + 1
        for at in track(range(0, n, rows), "sampling", n, lambda _: rows):
            coins = generator.random((min(rows, n - at), self.forest.size + 1))
            drawn = np.zeros(coins.shape, np.int32)
            _draw(coins, self.forest, self.sums, drawn)
            yield slice(at, at + rows), drawn[:, 1:]

    def means(self, centres: Array | float = 0) -> Array:
        """Return the mean value of each letter, less its centre."""
        forest = self.forest
        chances = Sums.of(forest, np.zeros(len(self.sums.table)))
        shares, means = np.empty(forest.values.max()), np.zeros(forest.size + 1)
        means[1:] = centres
        for begin, end in track(self.stretches(), "means"):
            work = self.sums.start[end] - self.sums.start[begin]
            _spread_down(work, begin, end, forest, self.sums, chances, shares, means)
        return means[1:]

    def covariances(self, coefficients: Array, means: Array) -> Array:
        """Return the covariance of each letter with ``coefficients @ values``.

        A letter, less a number near its mean, is the difference of two positive functions of it. Each can
        bias the law, and the mean of its product with any other letter follows from the biased means.
        """
        covariances = np.zeros(self.forest.size)
        for i in np.flatnonzero(coefficients).tolist():
            deviations = np.arange(self.forest.values[i + 1]) - round(means[i])
            for sign in 1, -1:
                biased = ForestWalk(self.forest, self.factors, (i + 1, np.log1p((sign * deviations).clip(0))))
                mean_of_bias = math.exp(biased.relative_log_sum - self.relative_log_sum)
                covariances += sign * coefficients[i] * mean_of_bias * biased.means(means)
        return covariances


@kernel(lambda values, *_: 6 * values, lean=True)
def _sum_up(values: int, begin: int, end: int, forest: Forest, sums: Sums, scales: Array) -> None:
    """Pass the messages of some nodes to their parents. Each table is first scaled so that it peaks at 1."""
    for node in range(end - 1, begin - 1, -1):
        table, rising, falling = _of_node(sums, node)
        scales[node] = table[0]
        for k in range(len(table)):
            scales[node] = max(scales[node], table[k])
        for k in range(len(table)):
            table[k] -= scales[node]
        first, last = forest.first[node], forest.last[node]
        _add_up_blocks(table, last - first + 1, rising, falling)
        above = _of_node(sums, forest.parent[node])[0]
        for j in range(len(above)):
            above[j] += _window(j + first, j + last, rising, falling)


@kernel(lambda values, *_: 10 * values, lean=True)
def _spread_down(
    values: int, begin: int, end: int, forest: Forest, sums: Sums, chances: Sums, shares: Array, means: Array
) -> None:
    """Fill in the tables of ``chances`` for some nodes, and turn their centres in ``means`` into means.

    A value gets its share of the chance of each of the parent's values whose window has it. Those values form
    a window again.
    """
    for node in range(begin, end):
        table, rising, falling = _of_node(sums, node)
        above, above_rising, above_falling = _of_node(chances, forest.parent[node])
        first, last = forest.first[node], forest.last[node]
        for j in range(len(above)):
            shares[j] = above[j] - _window(j + first, j + last, rising, falling)
        _add_up_blocks(shares[: len(above)], last - first + 1, above_rising, above_falling)
        own = _of_node(chances, node)[0]
        mass = moment = 0.0
        for k in range(len(own)):
            own[k] = table[k] + _window(k - last, k - first, above_rising, above_falling)
            chance = math.exp(own[k])
            mass += chance
            moment += chance * (k - means[node])
        means[node] = moment / mass


@kernel(lambda coins, *_: 8 * coins.size, lean=True)
def _draw(coins: Array, forest: Forest, sums: Sums, drawn: Array) -> None:
    """Draw the value of each node within its window, by one coin, for each row of coins."""
    for node in range(1, coins.shape[1]):
        _, rising, falling = _of_node(sums, node)
        for row in range(len(coins)):
            j = drawn[row, forest.parent[node]]
            begin, end = j + forest.first[node], j + forest.last[node]
            drawn[row, node] = _quantile(coins[row, node], begin, end, rising, falling)


@subroutine
def _of_node(sums: Sums, node: int) -> tuple[Array, Array, Array]:
    begin, end = sums.start[node], sums.start[node + 1]
    return sums.table[begin:end], sums.rising[begin:end], sums.falling[begin:end]


@subroutine
def _add_up_blocks(table: Array, length: int, rising: Array, falling: Array) -> None:
    for begin in range(0, len(table), length):
        end = min(begin + length, len(table))
        _accumulate(table, begin, end, 1, rising)
        _accumulate(table, end - 1, begin - 1, -1, falling)


@subroutine
def _accumulate(table: Array, begin: int, end: int, step: int, sums: Array) -> None:
    """Write the running sums of the table along a range. Each is held in units of its greatest term."""
    greatest, total = table[begin], 0.0
    for k in range(begin, end, step):
        ratio = math.exp(-abs(table[k] - greatest))
        total = total + ratio if table[k] <= greatest else total * ratio + 1
        greatest = max(greatest, table[k])
        sums[k] = greatest + math.log(total)


@subroutine
def _split(begin: int, end: int, values: int) -> tuple[Any, Any, Any]:
    """Cut a window down to the values. Return its first value, its first in a new block, and its last.

    The values before the second number end a block, and those from there on begin one. Either may be none.
    """
    length = end - begin + 1
    begin, end = max(begin, 0), min(end, values - 1)
    return begin, min((begin + length - 1) // length * length, end + 1), end


@subroutine
def _window(begin: int, end: int, rising: Array, falling: Array) -> Any:
    """Return the logarithm of the sum of a table from ``begin`` to ``end``, within its values."""
    begin, middle, end = _split(begin, end, len(rising))
    if middle == begin:
        return rising[end]
    if middle > end:
        return falling[begin]
    one, other = falling[begin], rising[end]
    return max(one, other) + math.log(1 + math.exp(-abs(one - other)))


@subroutine
def _quantile(coin: float, begin: int, end: int, rising: Array, falling: Array) -> Any:
    """Turn a uniform coin into a value of a window, by bisection in the sums of one of its two blocks."""
    total = _window(begin, end, rising, falling)
    begin, middle, end = _split(begin, end, len(rising))
    if middle > end or (middle > begin and coin < math.exp(falling[begin] - total)):
        end = middle - 1
        while begin < end:
            k = (begin + end + 1) // 2
            begin, end = (k, end) if coin < math.exp(falling[k] - total) else (begin, k - 1)
        return begin
    while middle < end:
        k = (middle + end) // 2
        middle, end = (middle, k) if 1 - coin <= math.exp(rising[k] - total) else (k + 1, end)
    return end
