"""Coupling from the past, after Propp and Wilson (*Exact sampling with coupled Markov chains*, 1996).

Run the chain of random flips from the bottom and from the top with the same coins, from ever further back
in time. Once the two agree at time 0, so does every start, and the common word has exactly the wanted law.
"""

import threading
from itertools import count

import numpy as np

from ..support.arrays import Arcs
from ..support.errors import over_limit
from ..support.jit import Array, kernel
from ..support.progress import track
from ..support.threads import in_order
from . import diagram
from .system import System
from .weights import Weights

UPDATE = 7.5e-9  # seconds for one site in one sweep, by which methods are compared
HUB_HINT = (
    "A large hole, or a node with many edges, may flip too rarely for it ever to end: "
    "try method='shuffling' (--method) for a whole region, or method='diagram'."
)
TRAP_HINT = "Uneven weights can trap it for ever: try method='shuffling' (--method) or method='diagram'."


def likely_sweeps(system: System) -> int:
    """About how many sweeps a sample takes in a round region, where heights spread as heat does."""
    return 10 * int((system.high - system.low).max(initial=0)) ** 2


class Coupling:
    """A word is kept beside its negative, so that a flip down is a flip up in the second half."""

    def __init__(self, whole: System, weights: Weights, max_sweeps: int | None = None) -> None:
        self.whole, self.free = whole, whole.free
        system = whole.select(self.free)
        self.size, self.max_sweeps = system.size, max_sweeps or max(2**16, 128 * system.size)
        self.hint = HUB_HINT if diagram.is_hub(system).any() else "" if weights.uniform else TRAP_HINT
        self.down = None  # at each site the chance to try a flip down, unless it is always a half
        if not weights.uniform:
            self.down = np.exp(-np.logaddexp(0, weights.log_factors(whole.size)[self.free]))
        u, v, c = system.constraints()
        source, end = np.concatenate([v, u + self.size]), np.concatenate([u, v + self.size])
        self.arcs = Arcs.build(2 * self.size, source, end, np.concatenate([c, c])).unsigned()
        self.ceiling = np.concatenate([system.high, -system.low])
        ends = np.stack([system.low, system.high], 1)
        self.ends, self.stop = np.concatenate([ends, -ends]), threading.Event()
        self.stride = max(1, 2**21 // (self.size + len(c) + 1))  # sweeps between two looks at `stop`

    def sample(self, words: Array, seed: int, threads: int) -> None:
        words[:] = self.whole.low
        for i, word in enumerate(
            in_order(lambda i: self.one(seed, i), range(len(words)), threads, self.stop)
        ):
            words[i, self.free] = word

    def one(self, seed: int, number: int) -> Array:
        """The word of one sample. It depends only on the coins since the two ends met."""
        first = self.size // 2 + 1
        tail = likely_sweeps(self.whole) // 4 + self.stride
        while 4 * tail <= first and tail < self.max_sweeps:  # in a long strip the last sweeps are enough
            if (word := self.from_the_past(seed, number, tail)) is not None:
                return word
            tail *= 4
        for doubling in count():
            sweeps = min(first << doubling, self.max_sweeps)
            if (word := self.from_the_past(seed, number, sweeps)) is not None:
                return word
            if sweeps == self.max_sweeps:
                break
        size = f"coupling from the past did not end in {sweeps:,} sweeps, and no need can be predicted"
        raise over_limit(size, self.max_sweeps, "max_sweeps", f"Keep the seed. {self.hint}")

    def from_the_past(self, seed: int, number: int, sweeps: int) -> Array | None:
        """The word at time 0, if the ends meet in so many sweeps. The epochs double, going back."""
        lengths, pair = [self.size // 2 + 1], self.ends.copy()
        while sum(lengths) < sweeps:
            lengths.append(sum(lengths))
        skipped = sum(lengths) - sweeps
        for epoch in reversed(range(len(lengths))):
            self.run(pair, np.random.SeedSequence(seed, spawn_key=(number, epoch)), lengths[epoch], skipped)
            skipped = 0
        return pair[: self.size, 0] if self.ended(pair) else None

    def ends_within(self, sweeps: int) -> bool:
        """Whether the two ends meet so soon in a trial, whose coins are fixed and are no sample's."""
        pair, step = self.ends.copy(), min(self.stride, sweeps // 16 + 1)
        for done in track(range(0, sweeps, step), "choosing a method", sweeps, lambda _: step):
            self.run(pair, np.random.SeedSequence(0, spawn_key=(done,)), step)
            if self.ended(pair):
                return True
        return False

    def ended(self, pair: Array) -> bool:
        return self.stop.is_set() or bool((pair[:, 0] == pair[:, 1]).all())

    def run(self, pair: Array, seed: np.random.SeedSequence, sweeps: int, skipped: int = 0) -> None:
        """One epoch, less its first ``skipped`` sweeps. Its seed gives it the same coins in every try."""
        bits = np.random.PCG64(seed)
        bits.advance(skipped // self.stride * self.draws(self.stride))
        starts = range(skipped - skipped % self.stride, sweeps, self.stride)
        for done in track(starts, "coupling", sweeps - starts.start, lambda _: self.stride):
            if self.stop.is_set():
                return
            coins = self.coins(bits, min(self.stride, sweeps - done))
            _sweep(coins[max(skipped - done, 0) :], pair, self.ceiling, *self.arcs)

    def draws(self, sweeps: int) -> int:
        """How many numbers ``coins`` takes from the generator."""
        return sweeps * self.size // 64 + 1 if self.down is None else sweeps * self.size

    def coins(self, bits: np.random.PCG64, sweeps: int) -> Array:
        if self.down is not None:
            return (np.random.Generator(bits).random((sweeps, self.size)) < self.down).view(np.uint8)
        raw = bits.random_raw(self.draws(sweeps)).astype("<u8", copy=False).view(np.uint8)
        return np.unpackbits(raw, count=sweeps * self.size).reshape(sweeps, self.size)


@kernel
def _sweep(coins: Array, pair: Array, ceiling: Array, start: Array, end: Array, weight: Array) -> None:
    """For each row of coins, try each site in turn in both words: up on 0, down on 1."""
    size = coins.shape[1]
    for row in range(len(coins)):
        for v in range(size):
            shift = np.int64(coins[row, v]) * size
            at, mirror = np.uint32(v + shift), np.uint32(v + size - shift)
            first = second = ceiling[at]
            for arc in range(start[at], start[at + np.uint32(1)]):
                first = min(first, pair[end[arc], 0] + weight[arc])
                second = min(second, pair[end[arc], 1] + weight[arc])
            first, second = min(first, pair[at, 0] + 1), min(second, pair[at, 1] + 1)
            pair[at, 0], pair[at, 1], pair[mirror, 0], pair[mirror, 1] = first, second, -first, -second
