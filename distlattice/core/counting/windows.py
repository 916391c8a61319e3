"""Exact sums over a forest. The sum over a window is a difference of two prefix sums."""

import numpy as np

from ...support import timings
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Cost
from ..forest.shape import WHAT, Forest
from ..system import System
from ..tree.tables import seconds_per_byte
from .sums import Factors, fit_in_64_bits

NUMBER_BYTES = 48  # of an integer in an array of objects, without its digits
COPIES = 3  # of a table, besides itself, that are held while it becomes a message


def total(system: System, forest: Forest, factors: Factors) -> int:
    """Return the sum of the weights of all words, if the forest has all letters of the system.

    A node's *table* has, for each of its values, the sum over the letters below it.
    """
    tables: dict[int, Array] = {}
    positions, parent, values, first, last = (side.tolist() for side in forest)
    one, trimmed = factors.one(), 0
    for node in track(range(forest.size, 0, -1), "summing"):
        position = positions[node - 1]
        table = tables.pop(node) if node in tables else one.repeat(values[node])
        table = factors.weigh(table, system, position, system.low[position] + np.arange(values[node]))
        message, twos = factors.trim(_window_sums(table, values[parent[node]], first[node], last[node]))
        trimmed += twos
        if parent[node] in tables:
            message = _products(tables[parent[node]], message)
        tables[parent[node]] = message
    return int(tables[0][0]) << trimmed


def _window_sums(table: Array, windows: int, first: int, last: int) -> Array:
    """Add up the entries from ``j + first`` to ``j + last``, for each j below ``windows``."""
    if not fit_in_64_bits([table], len(table)):
        table = table.astype(object, copy=False)
    if last >= len(table) - 1:  # every window reaches the end
        return np.asarray(table[::-1].cumsum()[::-1].take(np.arange(first, first + windows), mode="clip"))
    prefix = table.cumsum()
    sums = prefix.take(np.arange(last, last + windows), mode="clip")
    sums[1 - first :] -= prefix[: max(windows + first - 1, 0)]
    return np.asarray(sums)


def _products(one: Array, other: Array) -> Array:
    if not fit_in_64_bits([one, other], 1):
        one = one.astype(object, copy=False)
    return np.asarray(one * other)


def cost(system: System, forest: Forest, factors: Factors) -> Cost:
    """Predict the cost of ``total``."""
    nodes = np.arange(forest.size + 1)
    length = np.minimum(forest.under(factors.bits(system)), factors.most_bits) / 8  # of a table's numbers
    entries = np.maximum(forest.values, forest.values[forest.parent])
    adding = timings.FOREST_NUMBER + 2 * timings.TREE_ADDED_BYTE * length

    # The last child begins its parent's table, and each other child multiplies it.
    last_child = nodes.copy()
    np.maximum.at(last_child, forest.parent, nodes)
    product = length[forest.parent]
    shorter = np.minimum(length, product - length)
    multiplying = product * seconds_per_byte(shorter) * (last_child[forest.parent] != nodes)
    seconds = timings.FOREST_NODE * forest.size + entries @ (adding + multiplying)

    table = forest.values * (NUMBER_BYTES + length)
    waiting = (table - np.bincount(last_child, table, len(nodes))).cumsum()
    return Cost(WHAT, float((waiting + COPIES * entries * (NUMBER_BYTES + length)).max()), float(seconds))
