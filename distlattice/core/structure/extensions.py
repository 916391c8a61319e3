"""Linear extensions of the order of irreducibles: all of them in turn, and a uniform random one."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np

from ...support.errors import big, check_memory, over_limit
from ...support.jit import Array, lean_kernel
from ...support.progress import track
from ..covers import INTERVAL_HINT
from .irreducibles import Order

T = TypeVar("T")


def listed(order: Order, keys: Sequence[T]) -> Iterator[tuple[T, ...]]:
    """Varol and Rotem's method. The last element that can step to the left does, and all later go home."""
    covers = set(zip(order.lower.tolist(), order.upper.tolist()))
    row, place, named = list(range(order.size)), list(range(order.size)), list(keys)
    while True:
        yield tuple(named)
        for k in reversed(range(order.size)):
            at = place[k]
            if at and (left := row[at - 1], k) not in covers:
                row[at - 1], row[at], named[at - 1], named[at] = k, left, keys[k], keys[left]
                place[k], place[left] = at - 1, at
                break
            if at < k:
                row.insert(k, row.pop(at))
                named.insert(k, named.pop(at))
                for j in range(at, k + 1):
                    place[row[j]] = j
        else:
            return


def sample(order: Order, seed: int, max_sweeps: int, max_memory: int) -> Array:
    """A random extension of each block, and then a random shuffle of the factors."""
    cuts = _cuts(order)
    largest = int(np.diff(cuts).max(initial=1))
    what = f"a random maximal chain through a block of {largest:,} irreducibles"
    if (sweeps := _likely_sweeps(largest)) > max_sweeps:
        raise over_limit(f"{what} takes about {big(sweeps)} sweeps", max_sweeps, "max_sweeps", INTERVAL_HINT)
    check_memory(what, (largest + 1) ** 2, max_memory, INTERVAL_HINT)
    row, by_upper = np.arange(order.size), np.argsort(order.upper)
    lower, upper = order.lower[by_upper], order.upper[by_upper]
    for first, end in pairwise(cuts.tolist()):
        if end > first + 1:
            into = slice(*np.searchsorted(upper, [first, end]))
            own = lower[into] >= first
            loose = np.ones((end - first + 1, end - first + 1), np.uint8)
            loose[lower[into][own] - first, upper[into][own] - first] = 0
            row[first:end] = first + _from_the_past(loose, seed, first)
    shuffled = np.empty_like(row)
    shuffled[np.argsort(np.random.default_rng(seed).permutation(order.factor), kind="stable")] = row
    return shuffled


def _cuts(order: Order) -> Array:
    """Where a factor ends, or where all of it before a place lies under all of it from that place on.

    That is so when each maximal element before the place is covered by each minimal one after it.
    """
    own = np.arange(order.size)
    above = np.searchsorted(order.factor, order.factor, "right")  # the first upper cover
    below = np.searchsorted(order.factor, order.factor) - 1  # the last lower cover
    ends = np.append(0, above)
    np.minimum.at(above, order.lower, order.upper)
    np.maximum.at(below, order.upper, order.lower)

    def spanning(after: Array, until: Array) -> Array:
        """For each place, the number of these stretches that hold it."""
        opened, closed = (np.bincount(side + 1, minlength=order.size + 2) for side in (after, until))
        return np.cumsum(opened - closed)[:-1]

    pairs = spanning(own, above) * spanning(below, own)
    return np.union1d(ends, np.flatnonzero(pairs == spanning(below[order.upper], above[order.lower])))


def _likely_sweeps(size: int) -> int:
    """The gaps of the bounding chain wander to the end of the row, and the slowest seldom takes longer."""
    return int(0.6 * size**2 * math.log(size)) + 8


def _from_the_past(loose: Array, seed: int, block: int) -> Array:
    """Huber's method (*Fast perfect sampling from linear extensions*, 2006).

    An epoch of random swaps keeps the uniform law. Go back to the latest epoch whose result does not depend
    on its start, and carry that result through the later ones. The epochs' lengths are fixed beforehand.
    """
    size = len(loose) - 1
    stride = min(2**22 // size + 1, _likely_sweeps(size))
    row = np.arange(size, dtype=np.uint32)

    def settles(epoch: int) -> bool:
        bits = np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(block, epoch)))
        bound, entered = np.full(size, size, np.uint32), 0
        for _ in track(range(strides := -(-_likely_sweeps(size) // stride)), "coupling", strides):
            raw = bits.random_raw(stride * size // 64 + 1).astype("<u8", copy=False).view(np.uint8)
            coins = np.unpackbits(raw, count=stride * size).reshape(stride, size)
            entered = _swap(coins, row, bound, loose, entered)
        return entered == size

    latest = 0
    while not settles(latest):
        latest += 1
    for epoch in reversed(range(latest)):
        settles(epoch)
    return row


@lean_kernel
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
