"""The way up from order 1 to order n, for tilings and for probabilities.

The matrix is held as four planes: the NW, NE, SW and SE entries of the blocks. From one order to the next,
NE and SE slide one block to the right, and SW and SE one block down. Two pairs that meet in a block vanish.
An empty block gets NW and SE with its chance p, and else NE and SW.

The planes SW and SE end at the last row, so that they slide down without a copy.
"""

from typing import Any

import numpy as np

from ...support.jit import Array, kernel, linear, subroutine
from .coins import ONE, Coins, Scratch, row_place, toss, toss_fair
from .schedule import Task
from .table import Table, row_start

NW, NE, SW, SE = range(4)
TOP_BIT, ALL = np.uint64(63), np.uint64(2**64 - 1)
NEGLIGIBLE = 2.0**-200  # products of smaller chances would underflow, which is slow on some processors


@subroutine
def _shuffle_row(planes: Array, k: int, i: int, coins: Array) -> None:
    """Shuffle row i of one tiling into order k. Each bit is a block."""
    lower = planes.shape[1] - k + i
    north_west, north_east = planes[NW, i], planes[NE, i]
    south_west, south_east = planes[SW, lower], planes[SE, lower]
    carry_north = carry_south = np.uint64(0)
    for w in range(np.uint64((k + 63) >> 6)):
        nw, ne = north_west[w], north_east[w] << ONE | carry_north
        sw, se = south_west[w], south_east[w] << ONE | carry_south
        carry_north, carry_south = north_east[w] >> TOP_BIT, south_east[w] >> TOP_BIT
        inside = ALL >> np.uint64(max(64 * int(np.int64(w)) + 64 - k, 0))
        empty = inside & ~(nw | ne | sw | se)
        falling = nw & se | empty & coins[w]  # each vanishes or appears
        rising = ne & sw | empty & ~coins[w]
        north_west[w], south_east[w] = nw ^ falling, se ^ falling
        north_east[w], south_west[w] = ne ^ rising, sw ^ rising


def _steps_of_shuffle(task: Task, tilings: Array, *_: Any) -> int:
    """Estimate the steps of ``shuffle``, which may toss the coins of a whole word for a short row."""
    return 3 * len(tilings) * task.steps


@kernel(_steps_of_shuffle, lean=True, fixed=True)
def shuffle(task: Task, tilings: Array, coins: Coins, table: Table, scratch: Scratch) -> None:
    """Take some tilings, as planes of bits, up through the rows of a task.

    The coins are the stored ones, or else are tossed with the table's chances, or else are fair.
    """
    for depth in range(task.end_depth - 1, task.first_depth - 1, -1):
        k = task.order - depth
        rows = range(max(task.first_front - depth, 0), task.end_front - depth)
        for sample in range(len(tilings)):
            planes, key = tilings[sample], coins.keys[sample]
            for i in rows:  # as the coins lie in memory
                place = row_place(coins.starts, k, i)
                words = scratch.words
                if coins.stored.size:
                    words = coins.stored[sample, place - coins.first :]
                elif table.chances.size:
                    start = row_start(table, k, i)
                    toss(key, place, k, table.chances[start:], table.thresholds[start:], scratch, words)
                else:
                    toss_fair(key, place, k, words)
                _shuffle_row(planes, k, i, words)


@kernel(linear, lean=True)
def read(slots: Array, tilings: Array, laid: Array) -> None:
    """Write into ``laid`` which of these flat places of the matrix are tiles, in each tiling."""
    width = np.uint32(2 * tilings.shape[2])
    for sample in range(len(tilings)):
        for pair in range(len(slots)):
            row, col = np.int64(np.uint32(slots[pair]) // width), np.int64(np.uint32(slots[pair]) % width)
            word = tilings[sample, 2 * (row & 1) + (col & 1), row >> 1, col >> 7]
            laid[sample, pair] = word >> np.uint64(col >> 1 & 63) & ONE


@subroutine
def spread_row(planes: Array, k: int, i: int, chances: Array) -> None:
    """Take row i of the pairs' probabilities from order k - 1 to order k.

    This is the mean of a shuffle, which is linear. The planes NE and SE end at the last column.
    """
    at = planes.shape[1] - k
    nw, ne, sw, se = planes[NW, i], planes[NE, i, at:], planes[SW, at + i], planes[SE, at + i, at:]
    for j in range(np.uint64(k)):
        p = chances[j] if chances[j] > NEGLIGIBLE else 0.0
        spare = 1 - (nw[j] + se[j]) - (ne[j] + sw[j])
        falling, rising = spare * p, spare * (1 - p)
        nw[j], se[j], ne[j], sw[j] = nw[j] + falling, se[j] + falling, ne[j] + rising, sw[j] + rising


@kernel(lambda task, *_: task.steps, lean=True, fixed=True)
def spread(task: Task, planes: Array, table: Table) -> None:
    """Take the probabilities up through the rows of a task, with the table's chances."""
    for front in range(task.end_front - 1, task.first_front - 1, -1):
        for depth in range(min(task.end_depth - 1, front), task.first_depth - 1, -1):
            k, i = task.order - depth, front - depth
            spread_row(planes, k, i, table.chances[row_start(table, k, i) :])
