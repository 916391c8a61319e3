"""Linear extensions of the order of irreducibles: all of them in turn, and a uniform random one."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ...support.arrays import first_connected
from ...support.errors import big, over_limit
from ...support.jit import Array, kernel
from ...support.progress import track
from ...support.work import Budget, Cost
from .irreducibles import Order

T = TypeVar("T")


def listed(order: Order, keys: Sequence[T]) -> Iterator[tuple[T, ...]]:
    """Yield every linear extension of the order, as a tuple of ``keys``, by Varol and Rotem's method.

    The highest-numbered element that can swap with its left neighbour does so. All elements with higher
    numbers go back to their first places.
    """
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


class Block(NamedTuple):
    """The irreducibles at the places from ``first`` up to ``end`` of an extension, and their covers.

    ``lower`` and ``upper`` are the ends of the covers, as places counted from ``first``.
    """

    first: int
    end: int
    lower: Array
    upper: Array


def sample(order: Order, seed: int, max_sweeps: int, budget: Budget) -> Array:
    """Return a uniform random linear extension, as the numbers of the irreducibles in order.

    The order is split into blocks, and each block gets a random extension. Then the parts that are
    independent of each other are interleaved at random, innermost first.
    """
    row, blocks, shuffles = decomposed(order)
    largest = max((block.end - block.first for block in blocks), default=0)
    what = f"a random maximal chain through a block of {largest:,} irreducibles"
    if blocks and (sweeps := _likely_sweeps(largest)) > max_sweeps:
        raise over_limit(f"{what} takes about {big(sweeps)} sweeps", max_sweeps, "max_sweeps")
    budget.check(Cost(what, (largest + 1) ** 2))
    for first, end, lower, upper in blocks:
        loose = np.ones((end - first + 1, end - first + 1), np.uint8)
        loose[lower, upper] = 0
        row[first:end] = row[first + _from_the_past(loose, seed, first).astype(np.intp)]
    generator = np.random.default_rng(seed)
    for first, sizes in reversed(shuffles):
        turns = generator.permutation(np.arange(len(sizes)).repeat(sizes))
        row[first + np.argsort(turns, kind="stable")] = row[first : first + len(turns)].copy()
    return row


def decomposed(order: Order) -> tuple[Array, list[Block], list[tuple[int, Array]]]:
    """Split the order, again and again, into independent parts and into parts that lie one above another.

    Return a linear extension in which each part is consecutive, the blocks that split no further, and the
    runs of independent parts. A run is given by its first place and the sizes of its parts.
    """
    row, blocks, shuffles = np.arange(order.size), [], []
    waiting = [Block(0, order.size, order.lower, order.upper)]
    while waiting:
        first, end, lower, upper = block = waiting.pop()
        part = first_connected(end - first, lower, upper)
        turn = np.argsort(part, kind="stable")
        number, row[first:end] = np.argsort(turn), row[first + turn]
        by_upper = np.argsort(number[upper], kind="stable")
        part, lower, upper = part[turn], number[lower[by_upper]], number[upper[by_upper]]
        if part.any():
            shuffles.append((first, np.unique(part, return_counts=True)[1]))
        if len(cuts := _cuts(part, lower, upper).tolist()) == 2 and end > first + 1:
            blocks.append(block)
            continue
        for start, stop in pairwise(cuts):
            if stop > start + 1:
                into = slice(*np.searchsorted(upper, [start, stop]))
                own = lower[into] >= start
                inside = lower[into][own] - start, upper[into][own] - start
                waiting.append(Block(first + start, first + stop, *inside))
    return row, blocks, shuffles


def _cuts(part: Array, lower: Array, upper: Array) -> Array:
    """Return the places at which an extension can be cut. ``part`` labels its connected parts.

    It can be cut at the ends of each part. It can also be cut inside a part, if all of the part before the
    place lies under all of the rest. That is so when each maximal element before the place is covered by each
    minimal element after it.
    """
    own = np.arange(len(part))
    above = np.searchsorted(part, part, "right")  # the first upper cover
    below = np.searchsorted(part, part) - 1  # the last lower cover
    ends = np.append(0, above)
    np.minimum.at(above, lower, upper)
    np.maximum.at(below, upper, lower)

    def spanning(after: Array, until: Array) -> Array:
        """Count, for each place p, the indices i with ``after[i] < p <= until[i]``."""
        opened, closed = (np.bincount(side + 1, minlength=len(part) + 2) for side in (after, until))
        return np.cumsum(opened - closed)[:-1]

    pairs = spanning(own, above) * spanning(below, own)
    return np.union1d(ends, np.flatnonzero(pairs == spanning(below[upper], above[lower])))


def _likely_sweeps(size: int) -> int:
    """Return a number of sweeps that is usually enough to couple a block of ``size`` elements.

    Each gap of the bounding chain must wander to the end of the row. The slowest gap seldom takes longer.
    """
    return int(0.6 * size**2 * math.log(size)) + 8


def _from_the_past(loose: Array, seed: int, block: int) -> Array:
    """Return a uniform random linear extension of one block, by coupling from the past.

    This is Huber's method (*Fast perfect sampling from linear extensions*, 2006). ``loose[a, b]`` is 0 if b
    covers a, so that the two cannot swap. The number ``block`` gives each block coins of its own.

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
