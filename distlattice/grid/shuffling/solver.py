"""``RegionShuffler``: samples, probabilities and sums for a whole region, piece by piece."""

import math
import threading
from collections.abc import Iterator
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from ...core.weighting.protocols import Draw
from ...core.weighting.weights import Weights, wide
from ...planar.determinants import Determinants
from ...support import timings
from ...support.errors import LimitError
from ...support.jit import Array
from ...support.progress import track
from ...support.threads import in_order
from ...support.work import Budget, Cost
from ..encoding import TileEncoding
from . import moves
from .fitting import Fit, fits
from .ratios import Ratios, Strip, corners, normal

BYTES, FAIR_BYTES = 144, 32  # for each block: with ratios, and for a uniform diamond, which needs none
BATCH = 2**23  # pairs in all the samples that share one pass over the ratios
KEPT_BYTES = 2**25  # of recordings. Longer ones would be as slow to read as to compute.


class Recording(NamedTuple):
    """The strips of a whole shuffle, as ``moves.replay`` takes them."""

    rows: Array
    chances: Array

    @classmethod
    def of(cls, strips: Iterator[Strip]) -> "Recording":
        rows, chances = [], []
        for k, first, stop, table in strips:
            rows.append(np.stack(np.broadcast_arrays(k, own := np.arange(first, stop)), 1))
            chances.append(table[own % len(table)].ravel())
        return cls(np.concatenate(rows), np.concatenate(chances))


class RegionShuffler:
    """A ``Shuffler`` for the tilings of a whole region that have no banned pair.

    ``region`` is the encoding of all its tilings, and ``lattice`` gives the words, the ranks and the bans.
    """

    def __init__(
        self,
        region: TileEncoding,
        lattice: Determinants[Any],
        weights: Weights,
        budget: Budget,
    ) -> None:
        self.board, self.encoding, self.reorder = region.board, lattice.encoding, lattice.from_encoding
        self.weights, self.budget, self.fits, self.memory = weights, budget, list[Fit](), 0
        self.powers = None if weights.q == 1 else lattice.edge_powers(weights.grading)
        banned = lattice.banned()
        for whole in fits(region, self.check):
            fit = whole if banned is None else whole.without(banned)[0]
            self.check(fit.order, fit.forbidden is None)
            self.fits.append(fit)
        self.diamonds = [(fit.order, self.is_fair(fit)) for fit in self.fits]
        self.passes = 0  # over the strips, so far
        self.recordings: list[Recording] = []
        # For each order a row of two numbers, and a chance for each block. They are made through a copy.
        self.recorded_bytes = sum(
            8 * (n + 1) ** 2 + (not fair) * 8 * (n + 1) ** 3 // 3 for n, fair in self.diamonds
        )

    def seconds(self, n: int) -> float:
        once = each = 0.0
        for k, fair in self.diamonds:
            rows, blocks = k**2 / 2, k**3 / 3  # of all orders up to k
            ratios = blocks * timings.SHUFFLING_RATIO * (not fair)
            once += timings.SHUFFLING_PIECE + k * timings.SHUFFLING_ORDER + ratios
            biased = rows * timings.SHUFFLING_ROW + blocks * timings.SHUFFLING_BLOCK
            each += timings.SHUFFLING_SAMPLE + (blocks * timings.SHUFFLING_FAIR_BLOCK if fair else biased)
        return once + n * each

    def check(self, order: int, only_bits: bool = False) -> None:
        size = FAIR_BYTES if only_bits and self.weights.uniform else BYTES
        self.memory = max(self.memory, size * order**2)
        self.budget.check(Cost(f"shuffling in a diamond of order {order:,}", self.memory))
        if 2 * order > 46_000:  # a flat place in the matrix has 32 bits
            raise LimitError(f"shuffling needs a diamond of order {order:,}; the limit is 23,000.", 23_000)

    def is_fair(self, fit: Fit) -> bool:
        return fit.forbidden is None and self.weights.uniform

    def sample(self, words: Array, draw: Draw) -> None:
        spare = self.budget.memory - self.memory
        keeps = self.recorded_bytes <= min(KEPT_BYTES, spare // 2)
        threads = min(draw.threads, 1 + (spare - keeps * self.recorded_bytes) // (self.memory + 1))
        most = BATCH // (sum(4 * n**2 for n, _ in self.diamonds) + 2**9)
        size = max(1, min(-(-len(words) // threads), most))
        firsts, stop = range(0, len(words), size), threading.Event()
        self.passes += len(firsts)
        if keeps and self.passes > 1 and not self.recordings:  # one pass alone is faster without
            self.recordings = [Recording.of(self.strips(fit)) for fit in self.fits]

        def fill(first: int) -> None:
            words[first : first + size] = self.words(draw.seed, range(len(words))[first : first + size], stop)

        for _ in in_order(fill, firsts, threads, stop):
            pass

    def words(self, seed: int, numbers: range, stop: threading.Event) -> Array:
        laid, states = self.encoding.minimal[None].repeat(len(numbers), 0), moves.generators(seed, numbers)
        for fit, recording in zip_longest(self.fits, self.recordings):
            tilings = np.zeros((len(numbers), 4, fit.order, (fit.order + 63) // 64), np.uint64)
            with np.errstate(over="ignore"):  # the generator wraps round, of which interpreted code warns
                if recording:
                    moves.replay(tilings, states, *recording)
                else:
                    for strip in self.strips(fit, stop):
                        moves.shuffle(tilings, states, *strip)
            if stop.is_set():
                return self.encoding.system.low
            moves.read(fit.slots, tilings, found := np.empty((len(numbers), len(fit.slots)), np.bool_))
            laid[:, fit.pairs] = found
            del found
        if (np.count_nonzero(laid, 1) != self.board.size // 2).any():
            raise RuntimeError("shuffling laid a tile across the region's border: please report this region")
        return self.reorder(self.encoding.words(laid))

    def strips(self, fit: Fit, stop: threading.Event | None = None) -> Iterator[Strip]:
        """Yield the strips of one piece, from order 1 up. With fair coins, their chances have no columns."""
        strips: Iterator[Strip] = (Strip(k, 0, k, np.empty((1, 0))) for k in range(1, fit.order + 1))
        if not self.is_fair(fit):
            strips = self.ratios(fit).up(stop)
        for strip in track(strips, "shuffling", fit.order**3 // 3, lambda s: s.order * (s.stop - s.first)):
            if stop and stop.is_set():
                return
            yield strip

    def mean_word(self) -> Array:
        chances = self.encoding.minimal.astype(np.float64)
        for fit in self.fits:
            self.check(n := fit.order)
            planes = np.zeros((4, n, n))
            for k, first, stop, table in self.strips(fit):
                moves.spread(planes, k, first, stop, table if table.size else np.full((1, k), 0.5))
            matrix = planes.reshape(2, 2, n, n).transpose(2, 0, 3, 1)
            chances[fit.pairs] = matrix.ravel()[fit.slots]
        return self.reorder(self.encoding.words(chances[None])[0])

    def log_total(self) -> float:
        """Return the logarithm of the sum of all weights: the minimal tiling's weight over its chance."""
        return self.weights.log_of_bottom(self.encoding.system) - self.log_chance(~self.encoding.minimal)

    def chance(self, parts: Array, times: Array) -> float:
        board, (first, second, _) = self.board, self.board.pairs
        covered, fixed = board.coverage(parts), np.ones(len(first), np.bool_)
        rivals = covered[first] + covered[second] > 0
        rivals[parts] = False
        for fit in self.fits:
            fixed[fit.pairs] = False
        if covered.max() > 1 or (rivals & fixed & self.encoding.minimal).any():
            return 0.0
        return math.exp(self.log_chance(rivals))

    def log_chance(self, absent: Array) -> float:
        """Return the logarithm of the chance to have none of these pairs. Pieces with one tiling are ignored.

        The chance is the diamond's sum of weights without these pairs, over its sum with them. Each sum is
        the weight of the extreme tiling over that tiling's chance.
        """
        total = 0.0
        for fit in self.fits:
            self.check(n := fit.order)
            fewer, banned = fit.without(absent)
            if banned.any():
                extreme = np.add.outer(np.arange(n), np.arange(n))
                north_west, south_east, _, _ = corners(banned, 0)
                lost = int(north_west[extreme < n].sum() + south_east[extreme >= n - 1].sum())
                (a, b), (c, d) = (self.ratios(one).log_chance_of_extreme() for one in (fit, fewer))
                total += a - c + (b - d - lost * self.penalty)
        return total * math.log(2)

    @cached_property
    def values(self) -> tuple[Array, Array] | None:
        return None if self.weights.values is None else self.weights.wide()

    @cached_property
    def penalty(self) -> int:
        """The exponent in a forbidden pair's weight ``2 ** -penalty``.

        All other weights cannot make up for it.
        """
        bits = 2048 + sum(4 * fit.order**2 for fit in self.fits)
        if self.values:
            bits += int(np.abs(self.values[1]).sum(dtype=np.int64))
        if self.powers is not None:
            bits += int(np.abs(self.powers).sum(dtype=np.int64)) * (abs(wide(self.weights.q)[1]) + 1)
        return bits

    def ratios(self, fit: Fit) -> Ratios:
        """Build the ratios of one piece's diamond.

        Each is the product of three ratios: of the weights, of the powers of q, and of the forbidden pairs.
        """
        n = fit.order
        if self.penalty * (1 if fit.forbidden is None else 2 * n * n) >= 2**62:
            raise LimitError(f"the weights span too many powers of ten for shuffling at order {n:,}", 2**62)
        mantissas = [np.ones((size, size)) for size in (n, n - 1)]
        exponents = [np.zeros((size, size), np.int64) for size in (n, n - 1)]

        def matrix(values: Array, filling: int) -> Array:
            entries = np.full(4 * n * n, filling, values.dtype)
            entries[fit.slots] = values[fit.pairs]
            return entries.reshape(2 * n, 2 * n)

        def sums(entries: Array) -> Iterator[tuple[int, Array]]:
            for between in 0, 1:
                nw, se, ne, sw = corners(entries, between)
                yield between, nw.astype(np.int64) + se - ne - sw

        if self.values:
            entries = matrix(self.values[0], 1)
            for between in 0, 1:
                nw, se, ne, sw = corners(entries, between)
                mantissas[between] *= nw * se / (ne * sw)
            for between, total in sums(matrix(self.values[1], 0)):
                exponents[between] += total
        if self.powers is not None:
            half, exponent = wide(self.weights.q)
            for between, total in sums(matrix(self.powers, 0)):
                fraction, whole = np.modf(total * math.log2(half))
                mantissas[between] *= np.exp2(fraction)
                exponents[between] += whole.astype(np.int64) + total * exponent
        if fit.forbidden is not None:
            for between, total in sums(fit.forbidden):
                exponents[between] -= total * self.penalty
        return Ratios(*map(normal, mantissas, exponents))
