"""From a user's ``seed=`` or ``rng=`` to one integer, and from that integer to random numbers.

numpy promises the raw stream of a bit generator, but not what ``Generator`` makes of it, and Python does not
promise ``randrange``. So the numbers are made here, from raw bits. They are those of numpy 2 and of Python
3.11, and since released seeds depend on them they must never change.
"""

import math
import os
import random
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .errors import DistLatticeError, brief, setting, whole
from .jit import Array, lean_kernel

if TYPE_CHECKING:
    from numpy.random import PCG64, Generator

Rng: TypeAlias = "int | Generator | None"
DRAWS = 4  # raw numbers that make a seed. They give 128 bits even if each has only 32.
SPARE_BITS = np.uint64(64 - 53)  # of a raw number, which a float has no room for
BATCH = 2**15  # raw numbers at a time, which stay in the processor's cache
TAIL = 3.6541528853610088  # where the tail begins, for a ziggurat of 256 layers


def checked_seed(seed: int | None, rng: Rng) -> int:
    """Give the seed itself, or draw one from ``rng``, or else take one from the operating system."""
    if isinstance(seed, np.random.Generator):
        raise DistLatticeError("the seed must be an integer: give a numpy Generator by the keyword rng=")
    if rng is None:
        return int.from_bytes(os.urandom(16)) if seed is None else whole(seed, "the seed", 0)
    if seed is not None:
        raise DistLatticeError(
            f"give {setting('rng')} or {setting('seed')}, and not both: the first takes the fastest method, "
            "and the second gives the same samples in every version"
        )
    if isinstance(rng, bool) or not isinstance(rng, int | np.integer | np.random.Generator):
        raise DistLatticeError(
            f"rng must be an integer or a numpy Generator, as np.random.default_rng() gives, not {brief(rng)}"
        )
    bits = rng.bit_generator if isinstance(rng, np.random.Generator) else stream(whole(rng, "rng", 0))
    return int.from_bytes(bits.random_raw(DRAWS).astype("<u8", copy=False).tobytes())


def stream(seed: int) -> "PCG64":
    """Start the bit generator of a seed."""
    return np.random.PCG64(seed)


def uniforms(bits: "PCG64", shape: Any) -> Array:
    """Draw floats from 0 up to 1, each from the top 53 bits of a raw number."""
    raw = np.asarray(bits.random_raw(shape))
    raw >>= SPARE_BITS
    return np.asarray(raw.view(np.int64) * 2.0**-53)


def biased_coins(bits: "PCG64", rows: int, chances: Array) -> Array:
    """Draw ``uniforms(bits, (rows, len(chances))) < chances``, without making the floats."""
    bounds = np.ceil(chances * 2.0**53).astype(np.uint64)
    coins, step = np.empty((rows, len(chances)), np.bool_), BATCH // (len(chances) + 1) + 1
    for at in range(0, rows, step):
        raw = np.asarray(bits.random_raw(coins[at : at + step].shape))
        raw >>= SPARE_BITS
        np.less(raw, bounds, out=coins[at : at + step])
    return coins


def normals(bits: "PCG64", count: int) -> Array:
    """Draw standard normal numbers, by Marsaglia and Tsang's ziggurat. They are numpy's up to rounding."""
    return np.array([_normal(bits) for _ in range(count)])


def _normal(bits: "PCG64") -> float:
    """Take a point in a layer of the ziggurat, until one lies under the bell. Most do so at once."""
    widths = _ziggurat()
    while True:
        raw = int(bits.random_raw())
        layer, sign, share = raw & 255, -1 if raw >> 8 & 1 else 1, raw >> 9 & (2**52 - 1)
        x, inner = share * 2.0**-52 * widths[layer], widths[layer - 1] if layer != 1 else 0
        if x < inner:
            return sign * x
        while layer == 0:  # the tail
            beyond, height = -np.log1p(-uniforms(bits, 2)) / (TAIL, 1)
            if 2 * height > beyond**2:
                return float(-(TAIL + beyond) if share >> 8 & 1 else TAIL + beyond)
        bottom = _bell(widths[layer])
        if bottom + (_bell(inner) - bottom) * uniforms(bits, 1)[0] < _bell(x):
            return sign * x


@cache
def _ziggurat() -> list[float]:
    """Find the widths of 256 layers of equal area: the base with its tail, and then from the top down."""
    area, widths = TAIL * _bell(TAIL) + math.sqrt(math.pi / 2) * math.erfc(TAIL / math.sqrt(2)), [TAIL]
    while len(widths) < 255:
        widths.append(math.sqrt(-2 * math.log(area / widths[-1] + _bell(widths[-1]))))
    return [area / _bell(TAIL), *reversed(widths)]


def _bell(x: float) -> float:
    return math.exp(-x * x / 2)


def integers_below(seed: int, count: int) -> Iterator[int]:
    """Draw integers below ``count``, of any size, by rejection from the bits of the Mersenne Twister."""
    draw, length = random.Random(seed).getrandbits, count.bit_length()
    while True:
        if (number := draw(length)) < count:
            yield number


def shuffled(seed: int, rows: list[Array]) -> list[Array]:
    """Shuffle each of these rows of integers in turn, by Fisher and Yates's method. None may be empty."""
    if not rows:
        return []
    lengths = np.array([len(row) for row in rows])
    items, ends = np.concatenate(rows).astype(np.int64), lengths.cumsum()
    firsts = (ends - lengths).repeat(lengths)
    places = firsts + ends.repeat(lengths) - 1 - np.arange(len(items))  # each row from its end
    moves, bits, done = np.stack([firsts, places], 1)[places > firsts], stream(seed), 0
    while done < len(moves):
        raw = np.asarray(bits.random_raw(min(len(moves) - done, BATCH)))
        halves = raw.astype("<u8", copy=False).view("<u4").astype(np.int64)  # the low half comes first
        done += _swap(items, moves[done:], halves)
    return np.split(items, ends[:-1])


@lean_kernel
def _swap(items: Array, moves: Array, halves: Array) -> int:
    """For each move (first, place), swap the item at ``place`` with a random one from ``first`` to ``place``.

    ``halves`` holds random 32-bit numbers. A move uses the low bits of one, and tries the next if those bits
    point beyond ``place``. Return the number of moves made when the moves or the halves run out.
    """
    done = 0
    for half in halves:
        if done == len(moves):
            break
        first, place = moves[done, 0], moves[done, 1]
        mask = place - first
        for shift in (1, 2, 4, 8, 16):
            mask |= mask >> shift
        other = first + (half & mask)
        if other <= place:
            items[place], items[other] = items[other], items[place]
            done += 1
    return done
