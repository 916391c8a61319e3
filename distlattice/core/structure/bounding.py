"""A uniform random linear extension by Huber's bounding chain, which swaps neighbours.

The source is *Fast perfect sampling from linear extensions* (2006). The time depends on the size alone, and
grows as its cube. So this serves blocks that are both deep and dense, and some small ones.
"""

import math

import numpy as np

from ...support.jit import Array, kernel
from ...support.progress import track


def likely_sweeps(size: int) -> int:
    """Return a number of sweeps that is usually enough to couple a block of ``size`` elements.

    Each gap of the bounding chain must wander to the end of the row. The slowest gap seldom takes longer.
    """
    return int(0.6 * size**2 * math.log(size)) + 8


def extension(size: int, lower: Array, upper: Array, seed: int, block: int) -> Array:
    """Return a uniform random linear extension of one block, by coupling from the past.

    The number ``block`` gives each block coins of its own.

    An epoch of random swaps keeps the uniform law. Go back to the latest epoch whose result does not depend
    on its start, and carry that result through the later ones. The epochs' lengths are fixed beforehand.
    """
    loose = np.ones((size + 1, size + 1), np.uint8)
    loose[lower, upper] = 0  # an element cannot swap with one that it covers
    stride = min(2**22 // size + 1, likely_sweeps(size))
    row = np.arange(size, dtype=np.uint32)

    def settles(epoch: int) -> bool:
        bits = np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(block, epoch)))
        bound, entered = np.full(size, size, np.uint32), 0
        for _ in track(range(strides := -(-likely_sweeps(size) // stride)), "coupling", strides):
            raw = bits.random_raw(stride * size // 64 + 1).astype("<u8", copy=False).view(np.uint8)
            coins = np.unpackbits(raw, count=stride * size).reshape(stride, size)
            entered = _swap(coins, row, bound, loose, entered)
        return entered == size

    latest = 0
    while not settles(latest):
        latest += 1
    for epoch in reversed(range(latest)):
        settles(epoch)
    return row.astype(np.intp)


@kernel(lambda coins, *_: 2 * coins.size, lean=True)
def _swap(coins: Array, row: Array, bound: Array, loose: Array, entered: int) -> int:
    """For each row of coins, try to swap each two neighbours, in the extension ``row`` and in its bound.

    In every extension, whatever its start, an element lies no farther right than it does in ``bound``. The
    elements enter the bound in turn, whenever a gap (the number ``size``) reaches its end.
    """
    size = len(row)
    for sweep in range(len(coins)):
        mine, its = row[0], bound[0]
        for i in range(1, size):
            coin, my_next, its_next = coins[sweep, i], row[i], bound[i]
            my_coin = coin ^ np.uint8(mine == its_next)
            my_swap = (mine ^ my_next) * (my_coin & loose[mine, my_next])  # a branch would be mispredicted
            its_swap = (its ^ its_next) * (coin & loose[its, its_next])
            row[i - 1], mine = mine ^ my_swap, my_next ^ my_swap
            bound[i - 1], its = its ^ its_swap, its_next ^ its_swap
        row[size - 1], bound[size - 1] = mine, its
        if its == size:
            bound[size - 1] = entered
            entered += 1
    return entered
