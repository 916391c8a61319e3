"""``Steps``: the operations on one or two words, which every query about single elements comes down to.

A *packed* word is the bytes of its letters, in the system's type. It is what a tiling holds.
"""

from array import array
from collections.abc import Iterator
from itertools import compress

import numpy as np

from ...support.jit import Array
from ..system import System

MOST_SITES = 2**14  # whose rules are remembered, in about 1 KiB each on a grid
Rules = list[tuple[int, int]]  # the other site and the constant of each constraint


class Steps:
    """The operations for any system, by numpy. ``unary.UnarySteps`` is far faster for a small system."""

    def __init__(self, system: System) -> None:
        self.system, self.dtype = system, system.dtype
        self.typecode, self.positions = self.dtype.char, range(system.size)
        self.bottom, self.top = self.packed(system.low), self.packed(system.high)
        self.rules_at: dict[int, tuple[int, int, Rules, Rules]] = {}  # of the sites that ``room`` has met

    def packed(self, letters: Array) -> bytes:
        return letters.astype(self.dtype, copy=False).tobytes()

    def packed_rows(self, words: Array) -> list[bytes]:
        """Pack each word of a batch."""
        words = np.ascontiguousarray(words, self.dtype)
        width = words.shape[1] * words.itemsize
        return words.view(f"V{width}").ravel().tolist() if width else [b""] * len(words)

    def letters(self, word: bytes) -> Array:
        return np.frombuffer(word, self.dtype).astype(np.int32)

    def spelled(self, word: bytes | list[int]) -> "array[int]":
        """Give the letters as a sequence of Python's integers, which may be changed and packed again."""
        return array(self.typecode, word)

    def obeys(self, word: bytes) -> bool:
        """Whether a word obeys the bounds and the constraints. No letter may be above ``system.largest``."""
        letters, (u, v, c) = self.letters(word), self.system.rules.binding()
        return self.is_inside(word) and bool((letters.take(v) - letters.take(u) <= c).all())

    def is_inside(self, word: bytes) -> bool:
        """Whether a word lies between the bottom and the top."""
        return self.is_under(self.bottom, word) and self.is_under(word, self.top)

    def is_under(self, one: bytes, other: bytes) -> bool:
        return bool((np.frombuffer(one, self.dtype) <= np.frombuffer(other, self.dtype)).all())

    def meet(self, one: bytes, other: bytes) -> bytes:
        return self.packed(np.minimum(np.frombuffer(one, self.dtype), np.frombuffer(other, self.dtype)))

    def join(self, one: bytes, other: bytes) -> bytes:
        return self.packed(np.maximum(np.frombuffer(one, self.dtype), np.frombuffer(other, self.dtype)))

    def distance(self, one: bytes, other: bytes) -> int:
        return int(np.abs(self.letters(one) - self.letters(other)).sum())

    def movable(self, word: bytes, step: int) -> bytes:
        """Give a byte for each site, which is 0 unless the site can flip up (step 1) or down (step -1)."""
        return self.system.flips(self.letters(word)[None])[step < 0].tobytes()

    def room(self, letters: "array[int]", v: int) -> tuple[int, int]:
        """Give the least and the greatest letter that the site v can have, while all other letters stay."""
        least, most, under, over = self.rules_at.get(v) or self._learn(v)
        for u, c in under:
            if letters[u] - c > least:  # `max` would take longer
                least = letters[u] - c
        for u, c in over:
            if letters[u] + c < most:
                most = letters[u] + c
        return least, most

    def _learn(self, v: int) -> tuple[int, int, Rules, Rules]:
        system = self.system
        if len(self.rules_at) >= MOST_SITES:
            self.rules_at.clear()
        under, over = (
            list(zip(end[start[v] : start[v + 1]].tolist(), weight[start[v] : start[v + 1]].tolist()))
            for start, end, weight in (system.caps, system.lifts)
        )
        return self.rules_at.setdefault(v, (system.low.item(v), system.high.item(v), under, over))

    def climb(self, word: bytes, target: bytes) -> Iterator[bytes]:
        """Give the words after this one on a shortest path up to ``target``."""
        letters, highest = self.spelled(word), self.spelled(target)
        while word != target:
            for v in compress(self.positions, self.movable(word, 1)):
                if letters[v] < highest[v]:
                    letters[v] += 1
                    yield (word := letters.tobytes())

    def least(self, v: int, k: int) -> bytes:
        """Find the least word whose letter at v is at least k."""
        return self.packed(self.system.least(v, k))

    def successor(self, word: bytes) -> bytes | None:
        following = self.system.successor(self.letters(word))
        return None if following is None else self.packed(following)

    def rowmotion(self, word: bytes) -> bytes:
        """Find the least word that is higher than this one at every site that can flip up."""
        rising = self.system.rising(letters := self.letters(word))
        return self.packed(self.system.least(rising, letters[rising] + 1))
