"""A distributive lattice as the integer words that satisfy difference constraints.

Meet and join are the letterwise minimum and maximum. No cycle of constraints between letters that can
change has weight 0, so a cover adds 1 to one letter.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..support.arrays import Arcs, counting_sort, first_connected, grouped, int32
from ..support.jit import Array, kernel
from .thurston import generalized_thurston


@dataclass(eq=False)
class Constraints:
    """They are sorted when a query first needs them: shuffling a huge region never does."""

    size: int
    u: Array
    v: Array
    c: Array
    among: Array | None = None  # if given, only those count that join two different letters marked here

    def binding(self) -> tuple[Array, Array, Array]:
        """Give the arrays u, v and c of the constraints that count."""
        if self.among is None:
            return self.u, self.v, self.c
        kept = self.among[self.u] & self.among[self.v] & (self.u != self.v)
        return self.u[kept], self.v[kept], self.c[kept]

    @cached_property
    def arcs(self) -> tuple[Arcs, Arcs]:
        u, v, c = self.binding()
        return Arcs.build(self.size, u, v, c), Arcs.build(self.size, v, u, c)


@dataclass(frozen=True, eq=False)
class System:
    """The words ``low <= w <= high`` with ``w[v] - w[u] <= c`` for some ``(u, v, c)``, where c is 0 or 1.

    ``low`` and ``high`` are themselves words of the system. Single words are int32 arrays.
    """

    low: Array
    high: Array
    rules: Constraints
    largest: int  # the largest letter of the whole lattice; its intervals keep it

    @classmethod
    def build(cls, low: Array, high: Array, u: Array, v: Array, c: Array) -> "System":
        return cls(int32(low), int32(high), Constraints(len(low), u, v, c), int(high.max(initial=0)))

    @property
    def caps(self) -> Arcs:
        """From u to v: a low letter at u keeps v down."""
        return self.rules.arcs[0]

    @property
    def lifts(self) -> Arcs:
        """From v to u: a high letter at v keeps u up."""
        return self.rules.arcs[1]

    @property
    def size(self) -> int:
        return len(self.low)

    @cached_property
    def height(self) -> int:
        return int((self.high - self.low).sum())

    @cached_property
    def dtype(self) -> np.dtype[Any]:
        """The type of the letters in a batch of words."""
        return np.min_scalar_type(self.largest)

    @property
    def free(self) -> Array:
        """The positions of the letters that can change."""
        return int32(np.flatnonzero(self.low < self.high))

    def constraints(self) -> tuple[Array, Array, Array]:
        return self.caps.sources(), self.caps.end, self.caps.weight

    def between(self, low: Array, high: Array) -> "System":
        return replace(self, low=low, high=high)

    def select(self, positions: Array) -> "System":
        """The system on these letters, in this order. The others must be frozen or unrelated to them."""
        place = np.full(self.size, -1, np.int32)
        place[positions] = np.arange(len(positions))
        u, v, c = self.constraints()
        kept = (place[u] >= 0) & (place[v] >= 0)
        return self.build(self.low[positions], self.high[positions], place[u[kept]], place[v[kept]], c[kept])

    def tied(self, u: Array, v: Array, d: Array) -> "tuple[System, Array] | None":
        """For counting: the words with ``w[v] - w[u] == d`` less the least of them, and that least. Or None.

        The position ``size`` stands for a letter that is always 0. Every constraint's slack must be 0 or 1
        in every word, as it is for tilings.
        """
        low, high = np.append(self.low, np.int32(0)), np.append(self.high, np.int32(0))
        padded = self.build(low, high, *self.constraints())
        u, v, c = np.concatenate([u, v]), np.concatenate([v, u]), np.concatenate([d, -d])
        while (low[v] - low[u] > c).any() or (high[v] - high[u] > c).any():
            floor, ceiling = low.copy(), high.copy()
            np.maximum.at(floor, u, int32(low[v] - c))
            np.minimum.at(ceiling, v, int32(high[u] + c))
            if (floor > ceiling).any():
                return None
            low, high = padded.least(slice(None), floor), padded.greatest(slice(None), ceiling)
        u, v, c = map(np.concatenate, zip(self.constraints(), (u, v, c)))
        return self.build(low - low, high - low, u, v, c - low[v] + low[u]), low[:-1]

    def groups(self) -> list[Array]:
        """The free letters of each factor. No constraint that can bind joins two of these groups."""
        (u, v, c), free = self.constraints(), self.free
        binding = self.high[v] - self.low[u] > c
        return [free[group] for group in grouped(first_connected(self.size, u[binding], v[binding])[free])]

    def pieces(self, groups: list[Array]) -> Iterator["System"]:
        """What ``select`` gives for each of some disjoint groups of letters, in linear time."""
        group, place = np.full((2, self.size), -1, np.int32)
        for number, positions in enumerate(groups):
            group[positions], place[positions] = number, np.arange(len(positions))
        u, v, c = self.constraints()
        start, order = counting_sort(np.where(group[u] == group[v], group[u] + 1, 0), len(groups) + 1)
        for positions, first, end in zip(groups, start[1:], start[2:]):
            own = order[first:end]
            yield self.build(self.low[positions], self.high[positions], place[u[own]], place[v[own]], c[own])

    def alike(self) -> Iterator[tuple["System", int]]:
        """Each factor, and how often it comes with the very same constraints."""
        found: dict[tuple[bytes, ...], tuple[System, int]] = {}
        for piece in self.pieces(self.groups()):
            arrays = piece.low, piece.high, piece.rules.u, piece.rules.v, piece.rules.c
            key = tuple(array.tobytes() for array in arrays)
            found[key] = piece, found.get(key, (piece, 0))[1] + 1
        return iter(found.values())

    def least(self, positions: Any, letters: Any) -> Array:
        """The least word with at least these letters, which must not pass ``high``."""
        word = self.low.copy()
        word[positions] = np.maximum(word[positions], letters)
        return generalized_thurston(word, np.flatnonzero(word > self.low), self.lifts)

    def greatest(self, positions: Any, letters: Any) -> Array:
        """The greatest word with at most these letters, which must not be under ``low``."""
        word = self.high.copy()
        word[positions] = np.minimum(word[positions], letters)
        return -generalized_thurston(-word, np.flatnonzero(word < self.high), self.caps)

    def effects(self, k: int) -> tuple[Array, Array]:
        """A letter at k of at least a, and of at most a, keep the rows (least, -greatest) over ``one + a``
        and over ``other - a``. The effect of a smaller step is that of the greatest, shifted."""
        top, bottom = self.high[k], self.low[k]
        one, other = (self.least(k, top), -self.high), (self.low, -self.greatest(k, bottom))
        return np.stack(one, 1) - top, np.stack(other, 1) + bottom

    def span(self, k: int) -> tuple[int, int] | None:
        """Any bounds on the letter at k besides its ends. A ``Quotient`` has some."""
        return None

    def hull(self, positions: Array) -> Array:
        """These positions, and then all through which one of them can act on another."""
        between = self.least(positions, self.high[positions]) > self.low
        between &= self.greatest(positions, self.low[positions]) < self.high
        between[positions] = False
        return np.concatenate([positions, np.flatnonzero(between)])

    def near(self, positions: Array) -> "System":
        """A small system whose first letters are these, and have the same effects on each other."""
        return self.select(self.hull(positions))

    def flips(self, words: Array) -> tuple[Array, Array]:
        """Where each word of a batch can flip up, and where down: booleans, a column per word."""
        columns = int32(words.T)
        up, down = columns < self.high[:, None], columns > self.low[:, None]
        _forbid_flips(columns, up, down, *self.caps)
        return up, down

    def least_bits(self) -> int:
        """Under the count's binary logarithm: one word's flips are independent, and the middle has many."""
        return max(int(side.sum()) for side in self.flips(((self.low + self.high) // 2)[None]))

    def rising(self, word: Array) -> Array:
        return np.flatnonzero(self.flips(word[None])[0])

    def successor(self, word: Array) -> Array | None:
        """The paper's successor algorithm: flip the last site that can rise, then lower all after it."""
        rising = self.rising(word)
        if not len(rising):
            return None
        prefix = word[: rising[-1] + 1].copy()
        prefix[-1] += 1
        return self.least(slice(len(prefix)), prefix)


@kernel
def _forbid_flips(columns: Array, up: Array, down: Array, start: Array, end: Array, weight: Array) -> None:
    """A constraint that holds with equality stops v from rising and u from falling."""
    for u in range(len(columns)):
        for arc in range(start[u], start[u + 1]):
            v, c = end[arc], weight[arc]
            for i in range(columns.shape[1]):
                loose = columns[v, i] - columns[u, i] < c
                up[v, i] &= loose
                down[u, i] &= loose
