"""Coupling from the past, after Propp and Wilson (*Exact sampling with coupled Markov chains*, 1996).

Run the chain of random flips from the bottom and from the top with the same coins, from ever further back
in time. Once the two agree at time 0, so does every start, and the common word has exactly the wanted law.
So a word depends on its coins alone, and not on how far back each try began, or on which samples ran with it.

A sample that has begun is never cut off, since the words that come late differ from those that come early.
Whether to begin is decided by a ``Trial``, whose coins no sample uses.
"""

from collections.abc import Iterator
from functools import cached_property
from threading import Event

import numpy as np

from ...support.jit import Array
from ...support.progress import track
from ...support.searches import levels
from ...support.threads import in_order
from ..system import System
from ..weighting.protocols import Draw
from ..weighting.weights import Weights
from .chains import Chains, OneChain, SingleChains
from .heat_bath import HeatBath
from .lanes import LANES, ManyChains
from .planes import planes_for

FEW = 2  # samples that are as fast one by one as in lanes
GROUP = 8 * LANES  # samples that one thread takes at a time, at most
STRIDE = 2**21  # sites and constraints in the sweeps whose coins are drawn at once
FLOATS = 2**15  # that are drawn at a time for biased coins, and stay in the processor's cache
EPOCH_COINS = 2**18  # in an epoch without lanes, at least. They take about as long as its seeding.
CHAIN_PACE = 16  # the square of a chain's length, over the sweeps that its walk is sure to take
BATH_STEPS = 2**25  # sites and constraints in the sweeps that a heat bath may always take: about a second


def likely_sweeps(system: System) -> int:
    """Guess the sweeps in which the two ends meet in a round region, where heights spread as heat does."""
    return 5 * int((system.high - system.low).max(initial=0)) ** 2


def bath_sweeps(system: System) -> int:
    """Guess the same for a heat bath, in which a few sweeps may halve the distance between the ends."""
    return min(likely_sweeps(system), 8 * system.largest.bit_length())


def chain_sweeps(system: System) -> int:
    """Estimate the coalescence time from below, by the longest chain of letters that wait for each other.

    The boundary between the high and the low letters of a chain moves as a random walk does.
    """
    u, v, c = system.constraints()
    is_free = system.low < system.high
    waits = (system.low[u] + c == system.low[v]) & is_free[u] & is_free[v]
    return int(levels(system.size, u[waits], v[waits]).max(initial=0)) ** 2 // CHAIN_PACE


def _group_size(samples: int, threads: int) -> int:
    """Return how many samples a thread takes at a time, so that the threads get even shares."""
    share = -(-samples // threads)
    turns = max(1, -(-share // GROUP))
    size = -(-share // turns)
    return size if size > FEW else 1


def _batches(numbers: list[int], in_lanes: bool) -> Iterator[list[int]]:
    """Part the samples into those that run together in lanes, if any can, and those that run alone."""
    for first in range(0, len(numbers), LANES):
        batch = numbers[first : first + LANES]
        if in_lanes and len(batch) > FEW:
            yield batch
        else:
            yield from ([number] for number in batch)


class Coupling:
    """A ``Sampler`` for any system, which picks its chains by the system alone.

    With ``unit_slack`` the sites flip: in planes if they lie on the ``grid``, and else one by one, with many
    samples at once in lanes. Without it they take a heat bath.
    """

    def __init__(self, whole: System, weights: Weights, unit_slack: bool, grid: Array | None = None) -> None:
        self.whole, self.free, self.unit_slack = whole, whole.free, unit_slack
        self.system = whole if len(self.free) == whole.size else whole.select(self.free)
        self.size, self.max_sweeps = self.system.size, max(2**16, 128 * self.system.size)
        self.logs = np.zeros(self.size) if weights.uniform else weights.log_factors(whole.size)[self.free]
        self.planes = planes_for(self.system, grid[self.free]) if unit_slack and grid is not None else None
        self.in_lanes = unit_slack and not self.planes
        self.width = self.size if self.in_lanes else self.one.coins  # the coins of a sweep
        self.down = None  # for each coin the chance to try a flip down, unless it is always a half
        if unit_slack and not weights.uniform:
            down = np.exp(-np.logaddexp(0, self.logs))
            self.down = self.planes.arranged(down) if self.planes else down
        steps = self.width if self.planes else self.size + len(self.system.caps.end) + 1
        self.stride = max(1, STRIDE // steps)
        self.first_epoch = self.size // 2 + 1  # in sweeps
        if not self.in_lanes:
            self.first_epoch = max(self.first_epoch, EPOCH_COINS // max(self.width, 1))
        if not unit_slack:
            self.max_sweeps = max(self.max_sweeps, BATH_STEPS // steps)
        self.likely = (
            min(likely_sweeps(self.system), self.size // 3) if unit_slack else bath_sweeps(self.system)
        )
        self.expected = self.likely  # the coalescence time in sweeps, which a trial estimates better

    @cached_property
    def one(self) -> SingleChains:
        if not self.unit_slack:
            return HeatBath(self.system, self.logs)
        return self.planes or OneChain(self.system)

    @cached_property
    def many(self) -> Chains:
        return ManyChains(self.system)

    def sample(self, words: Array, draw: Draw) -> None:
        words[:], stop = self.whole.low, Event()
        numbers = range(len(words))
        size = _group_size(len(words), draw.threads) if self.in_lanes else 1
        firsts = numbers[::size]

        def fill(first: int) -> None:
            for number, word in self.group(list(numbers[first : first + size]), draw.seed, stop):
                words[number, self.free] = word

        for _ in in_order(fill, firsts, draw.threads, stop):
            pass

    def group(self, numbers: list[int], seed: int, stop: Event) -> Iterator[tuple[int, Array]]:
        """Yield the number and the word of each of these samples, as soon as its ends meet.

        A try costs much the same however many lanes are in use, so the late samples are packed anew for each.
        """
        sweeps = 3 * self.expected // 2 + 1
        while numbers and not stop.is_set():
            late = []
            for batch in _batches(numbers, self.in_lanes):
                ended = self.from_the_past(seed, batch, sweeps, stop)
                yield from ended.items()
                late += [number for number in batch if number not in ended]
            numbers = late
            sweeps *= 2

    def from_the_past(self, seed: int, numbers: list[int], sweeps: int, stop: Event) -> dict[int, Array]:
        """Give the word at time 0 of each of these samples whose ends meet in so many sweeps."""
        chains = self.one if len(numbers) == 1 else self.many
        state, lengths = chains.start(), [self.first_epoch]  # the epochs double, going back
        while sum(lengths) < sweeps:
            lengths.append(sum(lengths))
        skipped = sum(lengths) - sweeps
        for epoch in reversed(range(len(lengths))):
            seeds = [np.random.SeedSequence(seed, spawn_key=(number, epoch)) for number in numbers]
            self.run(chains, state, seeds, range(skipped, lengths[epoch]), stop)
            skipped = 0
        return {numbers[lane]: word for lane, word in chains.met(state, len(numbers)).items()}

    def run(
        self, chains: Chains, state: Array, seeds: list[np.random.SeedSequence], sweeps: range, stop: Event
    ) -> None:
        """Run the chains through ``sweeps``, a range of sweeps that ends where an epoch does.

        A sample's seed gives it the same coins in every try.
        """
        streams = [np.random.PCG64(seed) for seed in seeds]
        skipped = sweeps.start // self.stride
        if skipped:
            for stream in streams:
                stream.advance(skipped * self.draws(self.stride))
        starts = range(skipped * self.stride, sweeps.stop, self.stride)
        for done in track(starts, "coupling", len(starts)):
            if stop.is_set():
                return
            length = min(self.stride, sweeps.stop - done)
            coins = [self.coins(stream, length) for stream in streams]
            chains.advance(state, coins, range(max(sweeps.start - done, 0), length))

    def draws(self, sweeps: int) -> int:
        """Return how many numbers ``coins`` takes from the stream for so many sweeps."""
        return sweeps * self.width // 64 + 1 if self.down is None else sweeps * self.width

    def coins(self, stream: np.random.PCG64, sweeps: int) -> Array:
        """Draw the coins of some sweeps, packed into 64-bit words."""
        if self.down is None:
            return stream.random_raw(self.draws(sweeps)).astype("<u8", copy=False)
        generator = np.random.Generator(stream)
        coins = np.empty((sweeps, self.width), np.bool_)
        rows = FLOATS // (self.width + 1) + 1
        for at in range(0, sweeps, rows):
            batch = coins[at : at + rows]
            np.less(generator.random(batch.shape), self.down, out=batch)
        packed = np.packbits(coins)
        return np.append(packed, np.zeros(-len(packed) % 8, np.uint8)).view("<u8")


class Trial:
    """A run of the chain from the bottom and from the top, which shows how long a sample will take.

    Its coins depend only on the steps in which it is advanced.
    """

    def __init__(self, coupling: Coupling) -> None:
        self.coupling = coupling
        self.state = coupling.one.start()
        self.done = 0  # sweeps
        self.met = False

    def advance(self, sweeps: int) -> bool:
        """Make so many more sweeps, and say whether the ends have met."""
        coupling = self.coupling
        seeds = [np.random.SeedSequence(0, spawn_key=(self.done,))]
        coupling.run(coupling.one, self.state, seeds, range(sweeps), Event())
        self.met = bool(coupling.one.met(self.state, 1))
        if self.met:
            coupling.expected = self.done + sweeps // 2 + 1
        self.done += sweeps
        return self.met

    def steps(self, shortest: int, limit: int) -> Iterator[int]:
        """Advance in growing steps, until the ends meet or up to ``limit``. Yield ``done`` after each."""
        while not self.met and self.done < limit:
            step = max(shortest, self.done // 3, 1)
            self.advance(min(step, limit - self.done))
            yield self.done
