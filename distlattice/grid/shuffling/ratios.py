"""The weights of shuffling, as one ratio for each face.

A block of the matrix has the ratio Y = NW SE / (NE SW), and the chances p = Y / (1 + Y) and q = 1 - p. The
ratios of order k - 1 follow from those of the orders k and k + 1:

    Y[k-1](i, j) = p(i, j) p(i+1, j+1) / (q(i, j+1) q(i+1, j)) / Y[k+1](i+1, j+1)

At the start, the faces between the blocks stand in for order n + 1. The step overwrites the inside of order
k + 1, and is its own inverse. So two arrays are enough to go down to order 1 and to come up again.

A ratio is a mantissa from 1 to 2 and an integer exponent. Nothing is subtracted and nothing overflows, and a
forbidden pair is just one of a very small weight.
"""

import math
import threading
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...support.jit import Array, kernel, subroutine
from ...support.progress import track

LONGEST_PERIOD = 12
# So many rows go through so many orders while they are in the processor's cache. That halves the time.
ROWS, ORDERS = 48, 16
NOTHING = np.empty((0, 0))


class Wide(NamedTuple):
    mantissa: Array
    exponent: Array


def corners(matrix: Array, between: int) -> tuple[Array, Array, Array, Array]:
    """Return the entries NW, SE, NE and SW of each block, or with ``between`` of each face between blocks."""
    matrix = matrix[1:-1, 1:-1] if between else matrix
    return matrix[::2, ::2], matrix[1::2, 1::2], matrix[::2, 1::2], matrix[1::2, ::2]


def normal(mantissa: Array, exponent: Array) -> Wide:
    half, shift = np.frexp(mantissa)
    return Wide(np.ascontiguousarray(2 * half), np.ascontiguousarray(exponent + shift - 1, np.int64))


class Strip(NamedTuple):
    """Some rows of one order, with their chances p. A table with fewer rows repeats."""

    order: int
    first: int
    stop: int
    chances: Array


class Ratios:
    """Computes the ratios of all orders in two arrays. A pass overwrites them, so an instance serves once."""

    def __init__(self, blocks: Wide, between: Wide) -> None:
        self.order, self.arrays = len(blocks.mantissa), (blocks, between)
        self.rows = Wide(np.empty((4, self.order)), np.empty((4, self.order), np.int64))
        self.period = _period(self.arrays)

    def up(self, stop: threading.Event | None = None) -> Iterator[Strip]:
        """Yield the strips with their chances, from order 1 up to order n.

        Each row comes after the rows that it needs of the order before.
        """
        n = self.order
        if self.period:
            tables, columns = [chances(y) for y in self.periods()], np.arange(n) % self.period
            yield from (Strip(k, 0, k, tables.pop().take(columns[:k], 1)) for k in range(1, n + 1))
            return
        for _ in self.down():
            if stop and stop.is_set():
                return
        room = np.empty(ROWS * n)
        for least in range(1, n + 1, ORDERS):
            for first in range(0, least + ORDERS, ROWS):
                for k in range(max(least, first + 1), min(least + ORDERS, n + 1)):
                    self.step(strip := Strip(k, first, min(first + ROWS, k), room[: ROWS * k].reshape(-1, k)))
                    yield strip

    def down(self) -> Iterator[Strip]:
        """Step from order n down to order 1, and yield each strip just before its step.

        An order lags one row behind the order above it.
        """
        n = self.order
        for top in track(range(n, 0, -ORDERS), "weighing", n**3 // 3, lambda k: ORDERS * k * k):
            for row in range(0, top, ROWS):
                for lag in range(min(ORDERS, top)):
                    yield (strip := Strip(top - lag, max(row - lag, 0), min(row + ROWS, top) - lag, NOTHING))
                    self.step(strip)

    def step(self, strip: Strip) -> None:
        depth = self.order - strip.order
        _step(self.arrays[depth % 2], self.arrays[1 - depth % 2], depth, strip, self.rows)

    def periods(self) -> Iterator[Wide]:
        """Yield one period of the ratios of each order, from n down. It makes the usual step, on a torus."""
        blocks, between = (Wide(*(part[: self.period, : self.period] for part in y)) for y in self.arrays)
        around = np.ix_(*[np.arange(size := self.period + 1) % self.period] * 2)
        for _ in range(self.order):
            yield blocks
            wrapped, blocks = Wide(*(part[around] for part in blocks)), Wide(*map(np.ndarray.copy, between))
            _step(wrapped, blocks, 0, Strip(size, 0, size, NOTHING), self.rows)
            between = Wide(*(part[1:, 1:] for part in wrapped))

    def antidiagonals(self) -> Iterator[Wide]:
        if self.period:
            for k, y in zip(range(self.order, 0, -1), self.periods()):
                places = np.arange(k) % self.period
                yield Wide(*(part[places, places[::-1]] for part in y))
            return
        for k, first, stop, _ in self.down():
            (at, which), rows = divmod(self.order - k, 2), np.arange(first, stop)
            yield Wide(*(part[at + rows, at + k - 1 - rows] for part in self.arrays[which]))

    def log_chance_of_extreme(self) -> tuple[float, int]:
        """Return two numbers whose sum is log2 of the chance of the tiling with only NW and SE pairs.

        That tiling has one history, in which the blocks on the antidiagonal of each order choose those pairs.
        """
        mantissa, exponent = map(np.concatenate, zip(*self.antidiagonals()))
        fraction = math.fsum(np.log2(mantissa / _sums(mantissa, exponent)).tolist())
        return fraction, sum(exponent[exponent < 0].tolist())


def chances(ratios: Wide) -> Array:
    return np.asarray(ratios.mantissa / _sums(*ratios) * _powers(np.minimum(ratios.exponent, 0)))


def _sums(mantissa: Array, exponent: Array) -> Array:
    return np.asarray(mantissa * _powers(np.minimum(exponent, 0)) + _powers(-np.maximum(exponent, 0)))


def _powers(exponent: Array) -> Array:
    return np.exp2(np.maximum(exponent, -2000))


def _period(arrays: tuple[Wide, Wide]) -> int:
    """Return a short period that the rows and the columns of the ratios share, or 0 if there is none."""
    parts = [*arrays[0], *arrays[1]]
    for period in range(1, min(LONGEST_PERIOD, len(parts[0]) // 2) + 1):
        ends = (period + 1, len(parts[0]))  # a look at one corner mostly settles it
        shifts = (shift for end in ends for part in parts for shift in (part[:end], part[:end].T))
        if all((part[period:] == part[:-period]).all() for part in shifts):
            return period
    return 0


@subroutine
def _power(exponent: int) -> float:
    """Return ``2.0 ** exponent`` for an exponent of at most 0, or 0 if that power is negligible."""
    return np.int64((exponent + 1023) << 52 if exponent > -400 else 0).view(np.float64)


@subroutine
def _split(ratios: Wide, row: int, at: int, k: int, rows: Wide, to: int) -> None:
    """Write the chances p of one row of ratios into the row ``to`` of ``rows``, and 1 / q into the next."""
    mantissa, exponent = ratios.mantissa[row, at:], ratios.exponent[row, at:]
    p, p_exponent = rows.mantissa[to], rows.exponent[to]
    s, s_exponent = rows.mantissa[to + 1], rows.exponent[to + 1]
    for j in range(np.uint64(k)):
        below, above = min(exponent[j], 0), max(exponent[j], 0)
        total = mantissa[j] * _power(below) + _power(-above)
        p[j], p_exponent[j], s[j], s_exponent[j] = mantissa[j] / total, below, total, above


@subroutine
def _renew(ratios: Wide, row: int, at: int, k: int, rows: Wide, upper: int) -> None:
    """Make the step for one row of ratios, from what ``_split`` made of the rows above and below it."""
    mantissa, exponent, lower = ratios.mantissa[row, at:], ratios.exponent[row, at:], 2 - upper
    m, e = rows
    a, b, c, d = m[upper], m[lower, 1:], m[upper + 1, 1:], m[lower + 1]
    w, x, y, z = e[upper], e[lower, 1:], e[upper + 1, 1:], e[lower + 1]
    for j in range(np.uint64(k)):
        bits = np.float64(a[j] * b[j] * (c[j] * d[j]) / mantissa[j]).view(np.int64)
        mantissa[j] = np.int64(bits & (2**52 - 1) | 1023 << 52).view(np.float64)
        exponent[j] = w[j] + x[j] + y[j] + z[j] - exponent[j] + (bits >> 52) - 1023


def _steps_of_step(source: Wide, target: Wide, depth: int, strip: Strip, rows: Wide) -> int:
    """Estimate the steps of ``_step``, which takes a few products and quotients for each block."""
    return 8 * strip.order * (strip.stop - strip.first)


@kernel(_steps_of_step, lean=True, fixed=True)
def _step(source: Wide, target: Wide, depth: int, strip: Strip, rows: Wide) -> None:
    """Renew the rows of ``target`` that lie just above those of a strip, ``depth`` orders below order n.

    The strip's table gets its chances, unless it has no rows.
    """
    (k, first, stop, table), at, to = strip, depth // 2, (depth + 1) // 2
    for i in range(max(first - 1, 0), stop):
        _split(source, at + i, at, k, rows, 2 * (i % 2))
        if i >= first and len(table):
            p, exponent, out = rows.mantissa[2 * (i % 2)], rows.exponent[2 * (i % 2)], table[i % len(table)]
            for j in range(np.uint64(k)):
                out[j] = p[j] * _power(exponent[j])
        if i >= max(first, 1):
            _renew(target, to + i - 1, to, k - 1, rows, 2 - 2 * (i % 2))
