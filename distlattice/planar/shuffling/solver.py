"""``DiamondShuffler``: samples, probabilities and sums for a whole region or graph, piece by piece."""

import math
import threading
from functools import cached_property
from typing import Protocol

import numpy as np

from ...core.weighting.grading import Grading
from ...core.weighting.protocols import Draw
from ...core.weighting.weights import Weights
from ...support import timings
from ...support.errors import LimitError
from ...support.jit import Array
from ...support.threads import cores, in_order
from ...support.work import Budget, Cost
from ..encoding import Encoding
from . import moves
from .coins import stream_keys
from .diamond import Fit, Outline
from .passes import Passes
from .ratios import Weighting
from .schedule import Crew

# Bytes for each block of a diamond, and for each edge of the graph. A fair diamond needs only bits and words.
BLOCK_BYTES, EDGE_BYTES, FAIR_BYTES = 80, 16, 32
COIN_BYTES = 32  # of those for each block, which a sample's coins may take
LARGEST = 23_000  # order of a diamond, since a flat place in its matrix has 32 bits
BATCH = 2**23  # pairs in all the samples of a batch
SHARING, SAMPLE_BYTES = 8, 4  # samples that may share a descent, and the bytes of each for an edge
THREAD_PAIRS = 2**20  # in the fewest samples that are worth a thread
FEW = 4  # samples that are faster without recorded chances
KEPT_BYTES = 2**25  # of recorded chances. More would be as slow to read as to compute.


class Matchings(Protocol):
    """What shuffling needs of a lattice of matchings."""

    encoding: Encoding

    def from_encoding(self, words: Array) -> Array: ...

    def edge_powers(self, grading: Grading) -> Array: ...

    def banned(self) -> Array | None: ...

    def rivals(self, edges: Array) -> Array | None: ...


def largest_order(budget: Budget) -> int:
    """Return an order above which no diamond with weights or walls fits in the budget."""
    return min(math.isqrt(budget.memory // BLOCK_BYTES), LARGEST)


class DiamondShuffler:
    """A ``Shuffler`` and ``Oracle`` for the matchings without a banned edge. ``outlines`` has the pieces.

    Nothing large is made, and nothing is refused, before the first use.
    """

    def __init__(self, lattice: Matchings, outlines: list[Outline], weights: Weights, budget: Budget) -> None:
        self.lattice, self.encoding, self.outlines = lattice, lattice.encoding, outlines
        self.weights, self.budget = weights, budget._replace(patience=math.inf)
        self.banned = lattice.banned()
        is_plain = weights.uniform and self.banned is None
        self.diamonds = [(outline.order, is_plain and outline.is_whole) for outline in outlines]
        self.pairs = sum(4 * outline.order**2 for outline in outlines)
        self.drawn = 0  # samples so far
        self.is_recorded = False

    # Costs.

    def cost_of_samples(self, n: int) -> Cost:
        once = each = 0.0
        for k, is_fair in self.diamonds:
            rows, blocks = k**2 / 2, k**3 / 3  # of all orders up to k
            once += timings.SHUFFLING_PIECE + (not is_fair) * self._descent_seconds(k)
            coin = timings.SHUFFLING_FAIR_BLOCK if is_fair else timings.SHUFFLING_BLOCK
            each += timings.SHUFFLING_SAMPLE + rows * timings.SHUFFLING_ROW + blocks * coin
        return self._cost(self._memory(True), once + n * each)

    def cost_of_means(self) -> Cost:
        seconds = 0.0
        for k, is_fair in self.diamonds:
            seconds += timings.SHUFFLING_PIECE + k**3 / 3 * timings.SHUFFLING_SPREAD
            seconds += (not is_fair) * 2 * self._descent_seconds(k)
        return self._cost(self._memory(False), seconds)

    @staticmethod
    def _descent_seconds(order: int) -> float:
        return order**2 * timings.SHUFFLING_FACE + order**3 / 3 * timings.SHUFFLING_RATIO

    def _memory(self, for_samples: bool) -> int:
        """Return the bytes for the largest piece."""
        edges = EDGE_BYTES * len(self.encoding.minimal)
        needs = (
            FAIR_BYTES * k**2 if for_samples and is_fair else BLOCK_BYTES * k**2 + edges
            for k, is_fair in self.diamonds
        )
        return max(needs, default=0)

    def _cost(self, memory: int, seconds: float) -> Cost:
        order = max((k for k, _ in self.diamonds), default=0)
        if order > LARGEST and memory <= self.budget.memory:
            raise LimitError(
                f"shuffling needs a diamond of order {order:,}; the limit is {LARGEST:,}.", LARGEST
            )
        return Cost(f"shuffling in a diamond of order {order:,}", memory, seconds)

    # The pieces.

    @cached_property
    def pieces(self) -> list[Passes]:
        fits = (outline.fit() for outline in self.outlines)
        return [self._passes(fit if self.banned is None else fit.without(self.banned)[0]) for fit in fits]

    def _passes(self, fit: Fit) -> Passes:
        return Passes(fit, None if fit.forbidden is None and self.weights.uniform else self.weighting)

    @cached_property
    def weighting(self) -> Weighting:
        powers = None if self.weights.q == 1 else self.lattice.edge_powers(self.weights.grading)
        return Weighting.of(self.weights, powers, self.pairs)

    # Samples.

    @cached_property
    def _allotment(self) -> tuple[int, int, bool]:
        """The bytes that a batch needs, those to spare after one, and whether the chances may be recorded."""
        cost = self.cost_of_samples(0)
        self.budget.check(cost)
        spare = self.budget.memory - int(cost.memory)
        recorded = sum(10 * (k + 1) ** 3 // 3 for k, is_fair in self.diamonds if not is_fair)
        keeps = recorded <= min(KEPT_BYTES, spare // 2)
        return int(cost.memory), spare - keeps * recorded, keeps

    def _largest_batch(self, room: int) -> int:
        """Say how many samples go together: as many as suit the cache, or a few that share a long descent."""
        coins = max((k**3 // 24 for k, is_fair in self.diamonds if not is_fair), default=room)
        sharing = min(SHARING, room // (coins + SAMPLE_BYTES * len(self.encoding.minimal) + 1))
        return max(BATCH // (self.pairs + 2**9), sharing)

    def sample(self, words: Array, draw: Draw) -> None:
        each, spare, keeps = self._allotment
        shares = 1 + len(words) * self.pairs // THREAD_PAIRS
        teams = min(draw.threads, len(words) or 1, shares, 1 + spare // (each + 1))  # each takes a batch
        room = (spare - (teams - 1) * each) // teams
        size = max(1, min(-(-len(words) // teams), self._largest_batch(room)))
        firsts = range(0, len(words), size)
        crew = Crew(draw.threads // teams, threading.Event())
        pieces = self.pieces
        self.drawn += len(words)
        if keeps and self.drawn > FEW and not self.is_recorded:
            for piece in pieces:
                piece.record(crew)
            self.is_recorded = True

        def fill(first: int) -> None:
            numbers = range(len(words))[first : first + size]
            laid = self.matchings(stream_keys(draw.seed, numbers, len(pieces)), room, crew)
            if not crew.stop.is_set():
                words[first : first + size] = self.lattice.from_encoding(self.encoding.words(laid))

        for _ in in_order(fill, firsts, teams, crew.stop):
            pass

    def matchings(self, keys: Array, room: int, crew: Crew) -> Array:
        """Shuffle a matching for each column of keys, and return its edges as booleans.

        The coins may take so many bytes of ``room``, besides their share of the cost.
        """
        samples, minimal = keys.shape[1], self.encoding.minimal
        laid = minimal[None].repeat(samples, 0)
        for piece, own_keys in zip(self.pieces, keys):
            with np.errstate(over="ignore"):  # the generator wraps round, of which interpreted code warns
                tilings = piece.tilings(own_keys, room + COIN_BYTES * piece.order**2, crew)
            if crew.stop.is_set():
                return laid
            found = np.empty((samples, len(piece.fit.slots)), np.bool_)
            moves.read(piece.fit.slots, tilings, found)
            laid[:, piece.fit.edges] = found
            del found
        if (np.count_nonzero(laid, 1) != np.count_nonzero(minimal)).any():
            raise RuntimeError("shuffling laid a forbidden pair: please report this region or graph")
        return laid

    # Probabilities and sums.

    def _crew(self) -> Crew:
        """Check the memory for probabilities or sums, and give all cores for them."""
        self.budget.check(self.cost_of_means())
        return Crew(cores(), threading.Event())

    def mean_word(self) -> Array:
        crew = self._crew()
        found = [(piece.fit.edges, piece.probabilities(crew)) for piece in self.pieces]
        chances = self.encoding.minimal.astype(np.float64)  # only now, to save memory
        for edges, own in found:
            chances[edges] = own
        return self.lattice.from_encoding(self.encoding.words(chances[None])[0])

    def log_total(self) -> float:
        """Return the logarithm of the sum of all weights: the minimal matching's weight over its chance."""
        return self.weights.log_of_bottom(self.encoding.system) - self.log_chance(~self.encoding.minimal)

    def chance(self, parts: Array, times: Array) -> float:
        rivals = self.lattice.rivals(parts)
        if rivals is None or (rivals & self.encoding.minimal & ~self.encoding.varying).any():
            return 0.0
        return math.exp(self.log_chance(rivals))

    def log_chance(self, absent: Array) -> float:
        """Return the logarithm of the chance to have none of these edges. Those in no piece are ignored.

        The chance is the diamond's sum of weights without these edges, over its sum with them. Each sum is
        the weight of the extreme tiling over that tiling's chance.
        """
        crew, total = self._crew(), 0.0
        for piece in self.pieces:
            fewer, banned = piece.fit.without(absent)
            if banned.any():
                north_west, south_east = banned[::2, ::2], banned[1::2, 1::2]
                lost = int(np.triu(north_west[:, ::-1]).sum() + np.tril(south_east[:, ::-1]).sum())
                del banned, north_west, south_east
                (a, b), (c, d) = (one.log_chance_of_extreme(crew) for one in (piece, self._passes(fewer)))
                total += a - c + (b - d - lost * self.weighting.penalty)
        return total * math.log(2)
