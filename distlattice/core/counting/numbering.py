"""``Counted``: numbers the words by counting intervals, for a lattice that is easy to count in another order.

The words with a given prefix form an interval. So the letters of a word can be found one by one, each by
bisection in counts. As letters are fixed the rest falls into independent pieces, and only the piece of the
next letter is counted again.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...support import timings
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Budget, Cost, TooSlow
from ..system import System
from . import choice as counting
from .sums import product

WHAT = "finding a place by counts"
LETTER_BYTES = 1000  # for a letter's share of the pieces that wait
IsAbove = Callable[[int, int, int], bool]  # takes a position, a letter, and the words up to that letter there


class Piece(NamedTuple):
    positions: Array
    system: System
    total: int


class Counted:
    """Numbers the words as a ``Diagram`` does. The budget is for so many ``searches``."""

    def __init__(self, system: System, searches: int, budget: Budget) -> None:
        self.system, self.budget = system, Budget(budget.memory)
        letters, counts = _piece_sizes(system), searches * np.log2(system.high - system.low + 1.0)
        self.seconds = float(counts @ (timings.COUNTED_START + timings.LEAST_SUM_LETTER * letters)) / searches
        budget.check(Cost(WHAT, LETTER_BYTES * system.size, searches * self.seconds))

        # The first counts are the dearest, and may take their share of the time for all.
        times = max(float(counts @ letters) / letters.max(initial=1), 1)
        first = Budget(budget.memory, budget.seconds / times, budget.patience / times)
        try:
            self.pieces = _pieces(system, np.arange(system.size), first)
        except TooSlow as slow:
            raise TooSlow(slow.seconds * times) from None
        self.total = int(product(piece.total for piece in self.pieces.values()))

    def index(self, word: Array) -> int:
        return self.search(lambda v, letter, _: bool(word[v] > letter))[0]

    def word(self, index: int) -> list[int]:
        return list(self.search(lambda v, letter, words: index >= words)[1].tolist())

    def words(self, indices: list[int]) -> Array:
        return np.array(list(map(self.word, indices)), self.system.dtype).reshape(len(indices), -1)

    def search(self, is_above: IsAbove) -> tuple[int, Array]:
        """Return the place and the letters of the word that gives these answers."""
        word, pieces = self.system.low.copy(), dict(self.pieces)
        place, total = 0, self.total  # of the words that have the prefix so far
        for v in track(self.system.free.tolist(), "counting"):
            if v not in pieces:  # the prefix has left it one value
                continue
            positions, piece, own = pieces.pop(v)
            others = total // own
            while piece.low[0] < piece.high[0]:
                middle = int(piece.low[0] + piece.high[0]) // 2
                lower = piece.between(piece.low, piece.greatest(0, middle))
                below = counting.count(lower, self.budget)
                if is_above(v, middle, place + below * others):
                    piece = piece.between(piece.least(0, middle + 1), piece.high)
                    place += below * others
                    own -= below
                else:
                    piece, own = lower, below
            word[positions], total = piece.low, own * others
            pieces |= _pieces(piece, positions, self.budget, own)
        return place, word


def _pieces(system: System, positions: Array, budget: Budget, total: int | None = None) -> dict[int, Piece]:
    """Count the independent pieces, and list each under its first position. A ``total`` saves the largest."""
    groups = sorted(system.groups(), key=len)
    found: dict[int, Piece] = {}
    for group, piece in zip(groups, system.pieces(groups)):
        if total and group is groups[-1]:
            own = total // product(other.total for other in found.values())
        else:
            own = counting.count(piece, budget)
        found[int(positions[group[0]])] = Piece(positions[group], piece, own)
    return found


def _piece_sizes(system: System) -> Array:
    """Return, for each letter, the most letters that its piece can have once all earlier ones are fixed."""
    u, v, c = system.constraints()
    binding = system.high[v] - system.low[u] > c
    earlier, later = np.minimum(u, v)[binding], np.maximum(u, v)[binding]
    turn = np.argsort(-earlier, kind="stable")
    leader, sizes = list(range(system.size)), [1] * system.size
    for first, other in zip(earlier[turn].tolist(), later[turn].tolist()):
        while leader[other] != other:
            leader[other] = leader[leader[other]]
            other = leader[other]
        if other != first:
            leader[other] = first
            sizes[first] += sizes[other]
    return np.array(sizes)
