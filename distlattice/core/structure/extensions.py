"""Linear extensions of the order of irreducibles: all of them in turn, and a uniform random one."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ...support import timings
from ...support.arrays import first_connected
from ...support.errors import big, over_limit
from ...support.fastest import Method, fastest
from ...support.jit import Array
from ...support.work import Budget, Cost
from . import bounding, descent
from .irreducibles import Order
from .polytope import Polytope

T = TypeVar("T")
Sampler = Callable[[], Array]  # gives a random extension of one block
LONGEST_SWEEP = 4096  # irreducibles and covers. For ``max_sweeps``, a longer sweep counts as several.
DESCENT_BYTES = 2**28  # at most, so that a descent does not keep a refusal waiting
RISK = 2  # of the descent, whose ideals show only as it goes on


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
    # All are chosen first, so that no refusal waits for a coupling.
    samplers = [_sampler(block, seed, max_sweeps, budget) for block in blocks]
    for (first, end, _, _), sampler in zip(blocks, samplers):
        row[first:end] = row[first + sampler()]
    generator = np.random.default_rng(seed)
    for first, sizes in reversed(shuffles):
        turns = generator.permutation(np.arange(len(sizes)).repeat(sizes))
        row[first + np.argsort(turns, kind="stable")] = row[first : first + len(turns)].copy()
    return row


def _sampler(block: Block, seed: int, max_sweeps: int, budget: Budget) -> Sampler:
    """Choose the heat bath, the bounding chain or the descent for a block, by their predicted times."""
    size = block.end - block.first
    what = f"a random maximal chain through a block of {size:,} irreducibles"
    swapping_sweeps = bounding.likely_sweeps(size)

    def check(sweeps: int) -> None:
        if sweeps > max_sweeps:
            raise over_limit(f"{what} takes about {big(sweeps)} sweeps", max_sweeps, "max_sweeps")

    def try_bath(allowed: Budget) -> Sampler:
        polytope = Polytope(size, block.lower, block.upper)
        steps = polytope.likely_sweeps * polytope.steps
        allowed.expect(timings.POLYTOPE_START + steps * timings.POLYTOPE_STEP)
        check(max(polytope.likely_sweeps, steps // LONGEST_SWEEP))
        return partial(polytope.extension, seed, block.first)

    def try_swapping(_: Budget) -> Sampler:
        check(swapping_sweeps)
        budget.check(Cost(what, (size + 1) ** 2))
        return partial(bounding.extension, size, block.lower, block.upper, seed, block.first)

    def try_descent(allowed: Budget) -> Sampler:
        row = descent.extension(
            size, block.lower, block.upper, seed, block.first, allowed.capped(DESCENT_BYTES)
        )
        return lambda: row

    bath = Method(timings.POLYTOPE_START, try_bath)
    swapping = Method(timings.BOUNDING_START + swapping_sweeps * size * timings.BOUNDING_SWAP, try_swapping)
    descending = Method(RISK * descent.seconds(size, 2 * size), try_descent, RISK)
    return fastest([bath, swapping, descending], budget)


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
