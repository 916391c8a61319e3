"""Exact uniform sampling: a random place in the decision diagram, or coupling from the past.

Coupling from the past is Propp and Wilson's (*Exact sampling with coupled Markov chains*, 1996). Run the
chain of random flips from the bottom and from the top with the same coins, from ever further back in time.
Once the two agree at time 0, so does every start, and the common word is exactly uniform.
"""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np

from ..support.arrays import Arcs
from ..support.errors import DistLatticeError, LimitError, brief, over_limit
from ..support.jit import Array, kernel
from ..support.progress import track
from . import diagram
from .system import System

METHODS = ("auto", "diagram", "coupling")
TRIAL_MEMORY = 2**27  # for a diagram that coupling can stand in for
HUB_HINT = (
    "A large hole, or a node with many edges, may flip too rarely for it ever to end: "
    "try method='diagram' (--method), with more max_memory if it asks."
)


def sample_words(
    system: System,
    n: int,
    seed: int | None,
    method: str,
    threads: int,
    max_sweeps: int | None,
    max_memory: int,
) -> Array:
    """``n`` independent words. The i-th depends on the seed and the method, not on ``n`` or ``threads``."""
    if method not in METHODS:
        raise DistLatticeError(f"the method {brief(method)} is none of {', '.join(METHODS)}")
    seed = random.SystemRandom().getrandbits(128) if seed is None else seed
    # The method is fixed before any coin is drawn. To switch after a slow coupling would bias the result.
    if (numbering := _numbering(system, method, max_memory)) is not None:
        draw = random.Random(seed).randrange
        words = np.empty((n, system.size), system.dtype)
        for at in track(range(0, n, 2**12), "sampling", n, lambda _: 2**12):
            words[at : at + 2**12] = numbering.words(
                [draw(numbering.count) for _ in range(min(2**12, n - at))]
            )
        return words
    free = system.free
    coupling = Coupling(system.select(free), seed, max_sweeps or max(2**16, 128 * len(free)))
    words = np.tile(system.low.astype(system.dtype), (n, 1))
    with ThreadPoolExecutor(threads) as pool:
        try:
            for at in range(0, n, 2**12):
                numbers = range(at, min(n, at + 2**12))
                samples = (pool.map if n > 1 else map)(coupling.sample, numbers)
                for i, word in zip(numbers, track(samples, "sampling", len(numbers))):
                    words[i, free] = word
        finally:
            coupling.stop.set()
            pool.shutdown(cancel_futures=True)
    return words


def _numbering(system: System, method: str, max_memory: int) -> diagram.Diagram | None:
    if method == "coupling":
        return None
    order, frontier = diagram.narrowest(system)
    if method == "diagram":
        return diagram.Diagram(system, order, max_memory)
    if frontier <= diagram.NARROW or diagram.is_hub(system).any():  # a hub may flip too rarely for coupling
        with suppress(LimitError):
            return diagram.Diagram(system, order, min(max_memory, TRIAL_MEMORY))
    return None


class Coupling:
    """A word is kept beside its negative, so that a flip down is a flip up in the second half."""

    def __init__(self, system: System, seed: int, max_sweeps: int) -> None:
        self.size, self.seed, self.max_sweeps = system.size, seed, max_sweeps
        self.stop, self.hint = threading.Event(), HUB_HINT if diagram.is_hub(system).any() else ""
        u, v, c = system.constraints()
        source, end = np.concatenate([v, u + self.size]), np.concatenate([u, v + self.size])
        self.arcs = Arcs.build(2 * self.size, source, end, np.concatenate([c, c])).unsigned()
        self.ceiling = np.concatenate([system.high, -system.low])
        ends = np.stack([system.low, system.high], 1)
        self.ends = np.concatenate([ends, -ends])
        self.stride = max(1, 2**21 // (self.size + len(c) + 1))  # sweeps between two looks at `stop`

    def sample(self, number: int) -> Array:
        lengths = [min(self.size // 2 + 1, self.max_sweeps)]  # of the epochs, going back from time 0
        while True:
            pair = self.ends.copy()
            for epoch in reversed(range(len(lengths))):
                self.run(pair, np.random.SeedSequence(self.seed, spawn_key=(number, epoch)), lengths[epoch])
            if self.stop.is_set() or (pair[:, 0] == pair[:, 1]).all():
                return pair[: self.size, 0]
            if 2 * sum(lengths) > self.max_sweeps:
                size = f"coupling from the past did not end in {sum(lengths):,} sweeps, and each try doubles"
                raise over_limit(size, self.max_sweeps, "max_sweeps", self.hint)
            lengths.append(sum(lengths))

    def run(self, pair: Array, seed: np.random.SeedSequence, sweeps: int) -> None:
        """One epoch. Its seed gives it the same coins in every try."""
        bits = np.random.PCG64(seed)
        for done in track(range(0, sweeps, self.stride), "coupling", sweeps, lambda _: self.stride):
            if self.stop.is_set():
                return
            count = min(self.stride, sweeps - done)
            raw = bits.random_raw(count * self.size // 64 + 1).astype("<u8", copy=False).view(np.uint8)
            coins = np.unpackbits(raw, count=count * self.size).reshape(count, self.size)
            _sweep(coins, pair, self.ceiling, *self.arcs)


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
