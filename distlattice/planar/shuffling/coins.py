"""The coins of shuffling: one bit for each block of each order, which is 1 with the block's chance.

Each coin has a place of its own in the stream of SplitMix64. So no coin depends on the order of the work,
or on the threads.

A coin compares 16 random bits with the first 16 bits of its chance. Only at a tie does it need more of both.
"""

from typing import Any, NamedTuple

import numpy as np

from ...support.instructions import bits_below, lowest_bit
from ...support.jit import Array, subroutine
from ...support.splitmix import random_word

SCALE = 2**16
ONE = np.uint64(1)


class Coins(NamedTuple):
    """The coins of some samples, in words of 64."""

    keys: Array  # where each sample's stream begins
    starts: Array  # the place of each order's first word
    stored: Array  # for each sample, the words that were tossed ahead, if any were
    first: int = 0  # the place of the first of those


class Scratch(NamedTuple):
    """Room for the coins of one row."""

    random: Array  # words of random bits
    draws: Array  # the same memory, as 16 bits for each coin
    words: Array

    @classmethod
    def for_order(cls, n: int) -> "Scratch":
        random = np.empty(_random_words(n), np.uint64)
        return cls(random, random.view(np.uint16), np.empty((n + 63) // 64, np.uint64))


def stream_keys(seed: int, samples: range, pieces: int) -> Array:
    """Return the keys of these samples, with a row for each piece."""
    generator = np.random.PCG64(seed)
    if samples.start:
        generator.advance(samples.start * pieces)
    return np.ascontiguousarray(generator.random_raw((len(samples), pieces)).T)


def order_starts(n: int) -> Array:
    """Return the place of the first word of each order up to n + 1. Each row begins a new word."""
    before = np.arange(-1, n + 1)
    return np.cumsum(before * ((before + 63) // 64))


@subroutine
def row_place(starts: Array, k: int, i: int) -> Any:
    """Return the place of the first word in row i of order k."""
    return starts[k] + i * ((k + 63) >> 6)


@subroutine
def _random_words(k: int) -> int:
    """Say how many random words to draw for k coins. A multiple of 32 leaves a vector loop no remainder."""
    return (k + 127) // 128 * 32


@subroutine
def toss_fair(key: Any, place: int, k: int, words: Array) -> None:
    """Fill the words of a row of k blocks with fair coins."""
    for w in range(np.uint64((k + 63) >> 6)):
        words[w] = random_word(key, np.uint64(place) + np.uint64(w))


@subroutine
def set_thresholds(chances: Array, count: int, thresholds: Array) -> None:
    """Write the first 16 bits of so many chances."""
    for j in range(np.uint64(count)):
        thresholds[j] = min(np.int32(chances[j] * SCALE), np.int32(SCALE - 1))


@subroutine
def toss(
    key: Any, place: int, k: int, chances: Array, thresholds: Array, scratch: Scratch, words: Array
) -> None:
    """Fill the words of a row of k blocks with coins of these chances. Later bits may have any value."""
    for t in range(np.uint64(_random_words(k))):
        scratch.random[t] = random_word(key, np.uint64(16 * place) + np.uint64(t))
    for w in range((k + 63) >> 6):
        heads = bits_below(scratch.draws, thresholds, 64 * w)
        ties = ~(heads | bits_below(thresholds, scratch.draws, 64 * w))
        while ties:
            bit = int(np.int64(lowest_bit(ties)))
            j = 64 * w + bit
            if j < k:
                more = random_word(key, ~np.uint64(64 * place + j))  # from before the start of the stream
                fraction = np.int64(more >> np.uint64(11)) * 2.0**-53
                heads |= np.uint64(fraction < chances[j] * SCALE - thresholds[j]) << np.uint64(bit)
            ties &= ties - ONE
        words[w] = heads
