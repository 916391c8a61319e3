"""A distributive lattice as the integer words that satisfy difference constraints.

A word has one *letter* for each *site*. In a tiling the sites are the paper's inner vertices, and a letter is
its normalized height: the number of flips at that site since the minimal tiling. A letter is *free* if it
differs between some two words, and else *frozen*. A *batch* is an array with a word in each row.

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
from ..support.searches import levels
from .thurston import generalized_thurston

LARGEST = 2**30 - 1  # the largest letter and the largest constant. The sum of two fits in an int32.


@dataclass(eq=False)
class Constraints:
    """The constraints ``w[v] - w[u] <= c`` on words of ``size`` letters, as three arrays.

    They are sorted into arcs only when a query first needs that. Shuffling a huge region never does.
    """

    size: int
    u: Array
    v: Array
    c: Array
    among: Array | None = None  # if given, a constraint counts only if u != v and both are marked here

    def binding(self) -> tuple[Array, Array, Array]:
        """Give the arrays u, v and c of the constraints that count."""
        if self.among is None:
            return self.u, self.v, self.c
        kept = self.among[self.u] & self.among[self.v] & (self.u != self.v)
        return self.u[kept], self.v[kept], self.c[kept]

    @cached_property
    def caps(self) -> Arcs:
        return Arcs.build(self.size, *self.binding())

    @cached_property
    def lifts(self) -> Arcs:
        u, v, c = self.binding()
        return Arcs.build(self.size, v, u, c)

    @cached_property
    def steep(self) -> bool:
        """Whether some constant passes 1."""
        return bool(self.c.max(initial=0) > 1)


@dataclass(frozen=True, eq=False)
class System:
    """The words ``low <= w <= high`` with ``w[v] - w[u] <= c`` for some ``(u, v, c)``, where ``c >= 0``.

    ``low`` and ``high`` are themselves words of the system. Single words are int32 arrays.
    """

    low: Array
    high: Array
    rules: Constraints
    largest: int  # the largest letter of the whole lattice; its intervals keep it

    @classmethod
    def build(cls, low: Array, high: Array, u: Array, v: Array, c: Array) -> "System":
        """Make a system, or raise ``ValueError`` if the arrays break a condition that the queries rely on.

        ``tightening.tightened`` brings any constraints into this form.
        """
        if any(((numbers < 0) | (numbers > LARGEST)).any() for numbers in (low, high, c)):
            raise ValueError(f"the letters and the constants of a system must be from 0 to {LARGEST:,}")
        low, high, u, v, c = map(int32, (low, high, u, v, c))
        if (low > high).any() or any((end[v] - end[u] > c).any() for end in (low, high)):
            raise ValueError("the bounds of a system must be words of it, and low must lie under high")
        flat = (c == 0) & (low < high)[u] & (low < high)[v]
        if levels(len(low), u[flat], v[flat]).min(initial=0) < 0:
            raise ValueError("a cycle of constraints has weight 0, so its letters must be made one site")
        return cls.unchecked(low, high, u, v, c)

    @classmethod
    def unchecked(cls, low: Array, high: Array, u: Array, v: Array, c: Array) -> "System":
        """Make a system of arrays that are known to meet the conditions of ``build``."""
        return cls(int32(low), int32(high), Constraints(len(low), u, v, c), int(high.max(initial=0)))

    @classmethod
    def of_order(cls, size: int, lower: Array, upper: Array, most: int = 1) -> "System":
        """Make the words of letters up to ``most`` that never rise along the edges of an acyclic graph.

        By default they are its ideals.
        """
        low = np.zeros(size, np.int32)
        return cls.unchecked(low, low + most, lower, upper, np.zeros_like(lower))

    @property
    def caps(self) -> Arcs:
        """The constraints as arcs from u to v: a low letter at u keeps the letter at v down."""
        return self.rules.caps

    @property
    def lifts(self) -> Arcs:
        """The constraints as arcs from v to u: a high letter at v keeps the letter at u up."""
        return self.rules.lifts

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

    @cached_property
    def steep(self) -> bool:
        """Whether Thurston's algorithm needs its heap, for a constant over 1 or a very large letter."""
        return self.largest > max(self.size, np.iinfo(np.uint16).max) or self.rules.steep

    @property
    def free(self) -> Array:
        """The positions of the letters that can change."""
        return int32(np.flatnonzero(self.low < self.high))

    def constraints(self) -> tuple[Array, Array, Array]:
        return self.caps.sources(), self.caps.end, self.caps.weight

    def has_unit_slack(self) -> bool:
        """Say whether the slack ``c + w[u] - w[v]`` of each constraint is sure to be 0 or 1 in every word.

        The bounds or the opposite constraint must show it. A letter without constraints may have two values.
        """
        (u, v, c), size = self.constraints(), np.int64(self.size)
        pairs, opposed = u * size + v, np.zeros(len(c), np.bool_)
        for constant in 0, 1:
            opposed |= (c <= 1 - constant) & np.isin(v * size + u, pairs[c == constant])
        alone = np.diff(self.caps.start + self.lifts.start) == 0
        narrow = c + self.high[u] - self.low[v] <= 1
        return bool((opposed | narrow).all() and ((self.high - self.low)[alone] <= 1).all())

    def between(self, low: Array, high: Array) -> "System":
        """Return the interval between two words of this system (the paper's section 5)."""
        return replace(self, low=low, high=high)

    def dual(self) -> "System":
        """Return the system of the words ``largest - w``, whose listing is this one's backwards."""
        rules = replace(self.rules, u=self.rules.v, v=self.rules.u)
        return System(self.largest - self.high, self.largest - self.low, rules, self.largest)

    def select(self, positions: Array) -> "System":
        """Return the system on the letters at these positions, in this order.

        Each letter that is left out must be frozen, or unrelated to those that are kept.
        """
        place = np.full(self.size, -1, np.int32)
        place[positions] = np.arange(len(positions))
        u, v, c = self.constraints()
        kept = (place[u] >= 0) & (place[v] >= 0)
        low, high = self.low[positions], self.high[positions]
        return self.unchecked(low, high, place[u[kept]], place[v[kept]], c[kept])

    def groups(self) -> list[Array]:
        """Split the positions of the free letters into groups, one for each direct factor of the lattice.

        A constraint between two groups holds for all letters within the bounds, so the groups are
        independent.
        """
        (u, v, c), free = self.constraints(), self.free
        binding = self.high[v] - self.low[u] > c
        return [free[group] for group in grouped(first_connected(self.size, u[binding], v[binding])[free])]

    def pieces(self, groups: list[Array]) -> Iterator["System"]:
        """Yield ``select(group)`` for each of these disjoint groups of positions, in linear time overall."""
        group, place = np.full((2, self.size), -1, np.int32)
        for number, positions in enumerate(groups):
            group[positions], place[positions] = number, np.arange(len(positions))
        u, v, c = self.constraints()
        start, order = counting_sort(np.where(group[u] == group[v], group[u] + 1, 0), len(groups) + 1)
        for positions, first, end in zip(groups, start[1:], start[2:]):
            own, low, high = order[first:end], self.low[positions], self.high[positions]
            yield self.unchecked(low, high, place[u[own]], place[v[own]], c[own])

    def alike(self) -> Iterator[tuple["System", int]]:
        """Give each distinct direct factor, with the number of factors that have the very same arrays."""
        found: dict[tuple[bytes, ...], tuple[System, int]] = {}
        for piece in self.pieces(self.groups()):
            arrays = piece.low, piece.high, piece.rules.u, piece.rules.v, piece.rules.c
            key = tuple(array.tobytes() for array in arrays)
            found[key] = piece, found.get(key, (piece, 0))[1] + 1
        return iter(found.values())

    def least(self, positions: Any, letters: Any) -> Array:
        """Return the least word with ``w[positions] >= letters``. No letter may be above ``high``."""
        word = self.low.copy()
        word[positions] = np.maximum(word[positions], letters)
        return generalized_thurston(word, np.flatnonzero(word > self.low), self.lifts, self.steep)

    def greatest(self, positions: Any, letters: Any) -> Array:
        """Return the greatest word with ``w[positions] <= letters``. No letter may be below ``low``."""
        word = self.high.copy()
        word[positions] = np.minimum(word[positions], letters)
        return -generalized_thurston(-word, np.flatnonzero(word < self.high), self.caps, self.steep)

    def effects(self, k: int) -> tuple[Array, Array]:
        """Return two arrays, ``one`` and ``other``, that say how the letter at k bounds every letter.

        Each array has a row (least value, minus the greatest value) for each letter. If ``w[k] >= a``, then
        ``one + a`` gives such bounds. If ``w[k] <= a``, then ``other - a`` does. Two arrays serve for every
        a, because the bounds from any value of ``w[k]`` are those from its extreme value, shifted.
        """
        top, bottom = self.high[k], self.low[k]
        one, other = (self.least(k, top), -self.high), (self.low, -self.greatest(k, bottom))
        return np.stack(one, 1) - top, np.stack(other, 1) + bottom

    def span(self, k: int) -> tuple[int, int] | None:
        """Return None: only ``low`` and ``high`` bound the letter at k. A ``Quotient`` has more bounds."""
        return None

    def hull(self, positions: Array) -> Array:
        """Return these positions, followed by every position through which one can constrain another."""
        between = self.least(positions, self.high[positions]) > self.low
        between &= self.greatest(positions, self.low[positions]) < self.high
        between[positions] = False
        return np.concatenate([positions, np.flatnonzero(between)])

    def near(self, positions: Array) -> "System":
        """Return a small system that begins with these letters, and keeps their effects on each other."""
        return self.select(self.hull(positions))

    def flips(self, words: Array) -> tuple[Array, Array]:
        """Return two boolean arrays: where each word of a batch can flip up, and where it can flip down.

        Each array has a row for each site and a column for each word, so a batch in columns is used as it is.
        """
        columns, low, high = (np.ascontiguousarray(x, self.dtype) for x in (words.T, self.low, self.high))
        up, down = columns < high[:, None], columns > low[:, None]
        _forbid_flips(columns, up, down, *self.caps)
        return up, down

    def least_bits(self) -> int:
        """Return a lower bound on log2 of the number of words.

        The upward flips of one word are independent, so k of them give 2**k words. So are its downward flips.
        The word halfway between ``low`` and ``high`` is used, because it tends to have many flips.
        """
        return max(int(side.sum()) for side in self.flips(((self.low + self.high) // 2)[None]))

    def rising(self, word: Array) -> Array:
        """Return the positions at which a word can flip up."""
        return np.flatnonzero(self.flips(word[None])[0])

    def successor(self, word: Array) -> Array | None:
        """Return the next word in lexicographic order, or None after the last word.

        This is the paper's successor algorithm. Flip the last site that can flip up, and then make all later
        letters as low as they can be.
        """
        rising = self.rising(word)
        if not len(rising):
            return None
        prefix = word[: rising[-1] + 1].copy()
        prefix[-1] += 1
        return self.least(slice(len(prefix)), prefix)


@kernel(lambda columns, up, down, start, end, weight: columns.shape[1] * len(end))
def _forbid_flips(columns: Array, up: Array, down: Array, start: Array, end: Array, weight: Array) -> None:
    """Clear the flips that a constraint forbids. If it is an equality, v cannot rise and u cannot fall."""
    for u in range(len(columns)):
        for arc in range(start[u], start[u + 1]):
            v, c = end[arc], weight[arc]
            for i in range(columns.shape[1]):
                loose = np.int32(columns[v, i]) < np.int32(columns[u, i] + c)  # numba would take 64 bits
                up[v, i] &= loose
                down[u, i] &= loose
