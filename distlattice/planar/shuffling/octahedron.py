"""The chances of shuffling, by the octahedron recurrence of Speyer.

Give each face a value, and let each pair weigh 1 over the product of the values on its two sides. The order k
has k by k blocks, and k + 1 by k + 1 other faces, at the blocks' corners. If a block has the value T, and its
corners have NW, NE, SW and SE, then

    the block's chance is  NE SW / (NE SW + NW SE),  and its next value is  (NE SW + NW SE) / T.

The next values are the corners of order k - 1, whose blocks are the inner corners of order k. So the step
works in place, and it is its own inverse.

A value is a mantissa from 1 to 2 and an integer exponent. Nothing is subtracted and nothing overflows, and a
forbidden pair is just one of a very small weight. An exponent may wrap round, since only differences count.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ...support.arrays import aligned
from ...support.jit import Array, kernel, linear, subroutine
from .coins import Coins, Scratch, row_place, set_thresholds, toss
from .moves import spread_row
from .schedule import Task
from .table import Table, row_start
from .wide import FAR, Wide, normalized, scaled

LANES = 8  # numbers in the widest vector, which is also a line of the cache


class Faces:
    """The values of all faces of a diamond. The two kinds of face take turns as blocks and as corners.

    Each row has ``LANES`` idle numbers on both sides, and begins at a line of the cache.
    """

    def __init__(self, n: int) -> None:
        shape = n + 1, 2, (n // LANES + 3) * LANES
        self.order = n
        self.values = Wide(aligned(shape, np.float64, 1), aligned(shape, np.int64, 0))

    def ratios(self) -> Wide:
        """Give the room for the ratios, as ``Weighting.write_ratios`` takes it."""
        return self.values.part(np.s_[1:, :, LANES + 1 : LANES + 1 + self.order])

    def integrate(self) -> None:
        """Replace the ratios by values that have these ratios."""
        _integrate(self.values, self.order)

    def log_of_extreme(self) -> tuple[float, int]:
        """Return log2 of the term of ``log_of_last`` for the tiling by NW and SE pairs, before any step.

        That is the product of the corners on the antidiagonal, over that of the blocks there.
        """
        n = self.order
        rows = np.arange(n + 1)
        corners = self.values.part((rows, 0, LANES + n - rows))
        blocks = self.values.part((rows[:-1], 1, LANES + n - 1 - rows[:-1]))
        fraction = math.fsum([*np.log2(corners.mantissa).tolist(), *(-np.log2(blocks.mantissa)).tolist()])
        return fraction, sum(corners.exponent.tolist()) - sum(blocks.exponent.tolist())

    def log_of_last(self) -> tuple[float, int]:
        """Return log2 of the value that the last step has made. It is a sum with a term for each tiling."""
        n = self.order
        mantissa, exponent = self.values.part(np.s_[n // 2, n % 2, LANES + n // 2])
        return math.log2(mantissa), int(exponent)


class Row(NamedTuple):
    """Room for the chances of one row, and for their thresholds. Both reach to the end of a word of coins."""

    chances: Array
    thresholds: Array

    @classmethod
    def for_order(cls, n: int) -> "Row":
        length = n + 64 + LANES
        return cls(aligned((length,), np.float64, 0), np.empty(length, np.uint16))


@kernel(linear, lean=True)
def _integrate(values: Wide, n: int) -> None:
    """Replace each ratio by 1 over the product of all of its kind that lie neither below nor right of it.

    The first row and column hold 1. Then each 2 by 2 square has NE SW / (NW SE) equal to the ratio at its SE.
    """
    for i in range(1, n + 1):
        for kind in range(2):
            above, above_power = values.mantissa[i - 1, kind], values.exponent[i - 1, kind]
            own, own_power = values.mantissa[i, kind], values.exponent[i, kind]
            product, power = 1.0, 0
            for j in range(LANES + 1, LANES + 1 + n):
                product, power = normalized(product * own[j], power + own_power[j])
                own[j], own_power[j] = normalized(above[j] / product, above_power[j] - power)


@subroutine
def _step(values: Wide, depth: int, i: int, first: int, count: int, chances: Array) -> None:
    """Make the step for so many blocks of row i, from the column ``first`` on, and write their chances."""
    mantissa, exponent = values
    corners, blocks = depth % 2, 1 - depth % 2
    row, col = depth // 2 + i, LANES + depth // 2 + first
    north, north_power = mantissa[row, corners, col:], exponent[row, corners, col:]
    south, south_power = mantissa[row + 1, corners, col:], exponent[row + 1, corners, col:]
    own, own_power = (
        mantissa[row + corners, blocks, col + corners :],
        exponent[row + corners, blocks, col + corners :],
    )
    for west in range(np.uint64(count)):
        east = west + np.uint64(1)
        power = north_power[west] + south_power[east]
        lead = north_power[east] + south_power[west] - power
        rising = scaled(north[east] * south[west], min(max(lead, -FAR), FAR))
        total = rising + north[west] * south[east]
        chances[west] = rising / total
        power += max(lead - FAR, 0) - own_power[west]
        own[west], own_power[west] = normalized(total / own[west], power)


def _steps_of_descent(task: Task, values: Wide, is_final: bool, row: Row, coins: Coins, *_: Any) -> int:
    """Estimate the steps of ``descend``, which takes a few products for each block, and tosses its coins."""
    return (6 + 3 * len(coins.keys)) * task.steps


@kernel(_steps_of_descent, lean=True, fixed=True)
def descend(
    task: Task, values: Wide, is_final: bool, row: Row, coins: Coins, scratch: Scratch, table: Table
) -> None:
    """Step down through the rows of a task. Toss the coins that have a place, and fill the table, if any.

    If no ascent is to follow, a row is widened to whole lines of the cache, which saves a third of the time.
    That spoils the faces beside it, which only an ascent would need.
    """
    for front in range(task.first_front, task.end_front):
        for depth in range(task.first_depth, min(task.end_depth, front + 1)):
            k, i = task.order - depth, front - depth
            margin = (depth + 1) // 2 % LANES if is_final else 0
            count = (margin + k + LANES - 1) // LANES * LANES if is_final else k
            _step(values, depth, i, -margin, count, row.chances)
            chances = row.chances[margin:]
            place = row_place(coins.starts, k, i)
            if place - coins.first < coins.stored.shape[1]:
                set_thresholds(chances, (k + 63) // 64 * 64, row.thresholds)
                for sample in range(len(coins.keys)):
                    words = coins.stored[sample, place - coins.first :]
                    toss(coins.keys[sample], place, k, chances, row.thresholds, scratch, words)
            if table.chances.size:
                kept = table.chances[row_start(table, k, i) :]
                for j in range(np.uint64(k)):
                    kept[j] = chances[j]


@kernel(lambda task, *_: 8 * task.steps, lean=True, fixed=True)
def ascend(task: Task, values: Wide, row: Row, planes: Array) -> None:
    """Undo the steps of a task, and take the probabilities up through its rows."""
    for front in range(task.end_front - 1, task.first_front - 1, -1):
        for depth in range(min(task.end_depth - 1, front), task.first_depth - 1, -1):
            k, i = task.order - depth, front - depth
            _step(values, depth, i, 0, k, row.chances)
            spread_row(planes, k, i, row.chances)
