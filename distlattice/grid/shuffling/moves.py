"""One order of shuffling, for tilings and for probabilities.

The matrix is held as four planes: the NW, NE, SW and SE entries of the blocks. From one order to the next,
NE and SE slide one block to the right, and SW and SE one block down. Two pairs that meet in a block vanish.
An empty block gets NW and SE with its chance p, and else NE and SW.

The planes SW and SE end at the last row, so that they slide down without a copy.
"""

from typing import Any

import numpy as np

from ...support.instructions import lowest_bit
from ...support.jit import Array, kernel, linear, subroutine

NW, NE, SW, SE = range(4)
ROW = 10  # steps of a kernel for a row, however short it is
ONE, TOP_BIT, ALL = np.uint64(1), np.uint64(63), np.uint64(2**64 - 1)


def generators(seed: int, numbers: range) -> Array:
    """Return, for each sample, the first state of numpy's generator SFC64. ``_draw`` carries it on."""
    seeds = (np.random.SeedSequence(seed, spawn_key=(number,)) for number in numbers)
    return np.array([np.random.SFC64(one).state["state"]["state"] for one in seeds], np.uint64)


@subroutine
def _draw(a: Any, b: Any, c: Any, counter: Any) -> tuple[Any, Any, Any, Any, Any]:
    """Return 64 random bits and the next state of Doty-Humphrey's Small Fast Chaotic generator.

    It is written out here so that its state stays in registers. Each coin would else cost a call to numpy.
    """
    bits, turned = a + b + counter, c << np.uint64(24) | c >> np.uint64(40)
    return bits, b ^ b >> np.uint64(11), c + (c << np.uint64(3)), turned + bits, counter + ONE


@subroutine
def _shuffle_row(planes: Array, i: int, k: int, chances: Array, state: Array) -> None:
    """Shuffle row i of one tiling into order k. Each bit is a block. Empty ``chances`` mean fair coins."""
    lower = planes.shape[1] - k + i
    north_west, north_east = planes[NW, i], planes[NE, i]
    south_west, south_east = planes[SW, lower], planes[SE, lower]
    a, b, c, counter = state[0], state[1], state[2], state[3]
    carry_north = carry_south = np.uint64(0)
    for w in range(np.uint64((k + 63) >> 6)):
        nw, ne = north_west[w], north_east[w] << ONE | carry_north
        sw, se = south_west[w], south_east[w] << ONE | carry_south
        carry_north, carry_south = north_east[w] >> TOP_BIT, south_east[w] >> TOP_BIT
        empty = ~(nw | ne | sw | se) & ALL >> np.uint64(max(64 * int(np.int64(w)) + 64 - k, 0))
        if len(chances):
            coins, left = np.uint64(0), empty
            while left:
                bit = np.uint64(lowest_bit(left))
                bits, a, b, c, counter = _draw(a, b, c, counter)
                uniform = np.int64(bits >> np.uint64(11)) * 2.0**-53
                coins |= np.uint64(uniform < chances[np.uint64(w) * np.uint64(64) + bit]) << bit
                left &= left - ONE
        else:
            coins, a, b, c, counter = _draw(a, b, c, counter)
        falling, rising = nw & se | empty & coins, ne & sw | empty & ~coins  # each vanishes or appears
        north_west[w], south_east[w] = nw ^ falling, se ^ falling
        north_east[w], south_west[w] = ne ^ rising, sw ^ rising
    state[0], state[1], state[2], state[3] = a, b, c, counter


def _steps_of_shuffle(tilings: Array, states: Array, k: int, first: int, stop: int, chances: Array) -> int:
    """Estimate the steps of ``shuffle``, which takes each row, and a coin for each of its blocks."""
    return len(tilings) * (stop - first) * (ROW + k)


@kernel(_steps_of_shuffle, lean=True)
def shuffle(tilings: Array, states: Array, k: int, first: int, stop: int, chances: Array) -> None:
    """Take these rows of some tilings, as planes of bits, from order k - 1 to order k."""
    for sample in range(len(tilings)):
        for i in range(first, stop):
            _shuffle_row(tilings[sample], i, k, chances[i % len(chances)], states[sample])


def _steps_of_replay(tilings: Array, states: Array, rows: Array, chances: Array) -> int:
    """Estimate the steps of ``replay``, which takes each row, and a coin for each chance."""
    return len(tilings) * (ROW * len(rows) + len(chances))


@kernel(_steps_of_replay, lean=True)
def replay(tilings: Array, states: Array, rows: Array, chances: Array) -> None:
    """Shuffle some tilings through all orders.

    Each of ``rows`` is an order k and a row i. It takes the next k of the ``chances``, unless they are empty.
    """
    for sample in range(len(tilings)):
        at = 0
        for step in range(len(rows)):
            k, i = rows[step, 0], rows[step, 1]
            _shuffle_row(tilings[sample], i, k, chances[at : at + k], states[sample])
            at += k


@kernel(linear, lean=True)
def read(slots: Array, tilings: Array, laid: Array) -> None:
    """Write into ``laid`` which of these flat places of the matrix are tiles, in each tiling."""
    width = np.uint32(2 * tilings.shape[2])
    for sample in range(len(tilings)):
        for pair in range(len(slots)):
            row, col = np.int64(np.uint32(slots[pair]) // width), np.int64(np.uint32(slots[pair]) % width)
            word = tilings[sample, 2 * (row & 1) + (col & 1), row >> 1, col >> 7]
            laid[sample, pair] = word >> np.uint64(col >> 1 & 63) & ONE


@kernel(linear, lean=True)
def spread(planes: Array, k: int, first: int, stop: int, chances: Array) -> None:
    """Take these rows of the pairs' probabilities from order k - 1 to order k.

    This is the mean of ``shuffle``, which is linear. The planes NE and SE end at the last column.
    """
    at = planes.shape[1] - k
    for i in range(first, stop):
        nw, ne, sw, se = planes[NW, i], planes[NE, i, at:], planes[SW, at + i], planes[SE, at + i, at:]
        p = chances[i % len(chances)]
        for j in range(np.uint64(k)):
            spare = 1 - (nw[j] + se[j]) - (ne[j] + sw[j])
            falling, rising = spare * p[j], spare * (1 - p[j])
            nw[j], se[j], ne[j], sw[j] = nw[j] + falling, se[j] + falling, ne[j] + rising, sw[j] + rising
