"""List the orbits of rowmotion. An orbit is given at its first word in the listing, so none need be stored.

Rowmotion gives the least word that is higher than the old one at every site that can flip up.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...support.arrays import Arcs, int32
from ...support.jit import Array, kernel, stretches, subroutine
from ...support.work import Budget, Cost
from ..listing.batches import Lister
from ..system import System
from .gyration import orbit_length

WHAT = "an orbit of rowmotion"
STRETCH = 2**20  # sites and constraints of one call of a kernel
LONG = 2**16  # the same, for a call after which an orbit is worth measuring by gyration

LONG_ORBIT, REMEMBERED, WORD_BYTES = 128, 2**24, 100  # see ``Coming``; the last two are bytes


class Rowmotion(NamedTuple):
    """A system's bounds and constraints, and room for one step."""

    low: Array
    high: Array
    lifts: Arcs
    old: Array
    queue: Array
    queued: Array

    @classmethod
    def of(cls, system: System) -> "Rowmotion":
        old, queue, queued = (np.zeros(system.size + 1, kind) for kind in (np.int32, np.uint32, np.bool_))
        return cls(int32(system.low), int32(system.high), system.lifts.unsigned(), old, queue, queued)


def orbits(system: System, unit_slack: bool, element_bytes: int, budget: Budget) -> Iterator[Array]:
    """Give each orbit as an array of its words. The budget must hold ``element_bytes`` for each word."""
    budget.check(Cost(WHAT, element_bytes, least=True))
    if not system.height:
        return iter([system.low[None]])
    return _orbits(system, Rowmotion.of(system), unit_slack, element_bytes, budget)


class Coming:
    """Some words of the long orbits that have been given, which the listing has yet to reach.

    An orbit may rise along the listing, as that of a chain does. Each word would be followed to its end.
    """

    def __init__(self) -> None:
        self.words: set[bytes] = set()

    def add(self, orbit: Array) -> None:
        room = REMEMBERED // (orbit[0].nbytes + WORD_BYTES) - len(self.words)
        if len(orbit) >= LONG_ORBIT:
            self.words.update(word.tobytes() for word in orbit[1 : max(room, 1)])

    def others(self, batch: Array) -> Array:
        """Return the words of a batch that are not among these, and forget those that are."""
        if not self.words:
            return batch
        packed = [word.tobytes() for word in batch]
        is_new = [word not in self.words for word in packed]
        self.words.difference_update(packed)
        return batch[is_new]


def _orbits(
    system: System, rowmotion: Rowmotion, unit_slack: bool, element_bytes: int, budget: Budget
) -> Iterator[Array]:
    """Yield each orbit, once its first word and its length are known.

    A word that is not the first of its orbit comes to an earlier one, within the length of an orbit that has
    been given. So a word that goes on for longer than all of those is a first one. Only its length is open.
    """
    lister, word = Lister(system, system.low), np.empty(system.size, np.int32)
    rows, longest, coming = 1, 0, Coming()
    while not lister.done:
        starts, at = int32(coming.others(lister.take(rows))), 0
        rows = min(2 * rows, STRETCH // system.size + 1)
        while at < len(starts):
            length = 0
            for stretch in stretches(STRETCH):
                turns = stretch // _steps(rowmotion) + 1
                at, length, closed = _follow(rowmotion, starts, word, at, length, turns)
                if not closed and unit_slack and length > longest and stretch >= LONG:
                    length, closed = orbit_length(system, starts[at], budget.memory // element_bytes), True
                budget.check(Cost(WHAT, length * element_bytes, least=True))
                if closed or at == len(starts):
                    break
            if closed:
                orbit = _orbit(system, rowmotion, starts[at], length)
                coming.add(orbit)
                yield orbit
                longest = max(longest, length)
                at += 1


def _orbit(system: System, rowmotion: Rowmotion, start: Array, length: int) -> Array:
    """Return so many words, from ``start`` on."""
    orbit, word = np.empty((length, system.size), system.dtype), start.copy()
    rows = STRETCH // _steps(rowmotion) + 1
    for at in range(0, length, rows):
        words = np.empty((min(rows, length - at), system.size), np.int32)
        _record(rowmotion, word, words)
        orbit[at : at + rows] = words
    return orbit


def _steps(rowmotion: Rowmotion) -> int:
    """Estimate the steps of ``_advance``, which takes each site and each constraint a few times."""
    return 2 * (len(rowmotion.low) + len(rowmotion.lifts.end))


@kernel(lambda rowmotion, *rest: rest[-1] * _steps(rowmotion), lean=True)
def _follow(
    rowmotion: Rowmotion, starts: Array, word: Array, at: int, length: int, turns: int
) -> tuple[int, int, bool]:
    """Follow each start from ``at`` on until it comes to an earlier word, and stop at one that comes back.

    ``word`` is ``length`` steps after the present start. After so many ``turns`` it pauses. Return the new
    ``at`` and ``length``, and whether that start has come back.
    """
    for _ in range(turns):
        if not length:
            for v in range(len(word)):
                word[v] = starts[at, v]
        _advance(rowmotion, word)
        length += 1
        v = 0
        while v < len(word) and word[v] == starts[at, v]:
            v += 1
        if v == len(word):
            return at, length, True
        if word[v] < starts[at, v]:
            at, length = at + 1, 0
            if at == len(starts):
                break
    return at, length, False


@kernel(lambda rowmotion, word, words: len(words) * _steps(rowmotion), lean=True)
def _record(rowmotion: Rowmotion, word: Array, words: Array) -> None:
    """Write the word into each row in turn, and apply rowmotion to it after each."""
    for row in range(len(words)):
        for v in range(len(word)):
            words[row, v] = word[v]
        _advance(rowmotion, word)


@subroutine
def _advance(rowmotion: Rowmotion, word: Array) -> None:
    """Apply rowmotion to a word in place. The sites that flip up lift the others, as in Bellman and Ford."""
    low, high, (start, end, weight), old, queue, queued = rowmotion
    first = last = 0
    for v in range(len(word)):
        old[v] = word[v]
    for v in range(len(word)):
        most = high[v]
        for arc in range(start[v], start[v + 1]):
            most = min(most, old[end[arc]] + weight[arc])
        queued[v] = rises = old[v] < most
        word[v] = old[v] + 1 if rises else low[v]
        queue[last] = v
        last += int(rises)
    while first != last:
        site = queue[first]
        queued[site] = False
        first = first + 1 if first < len(word) else 0
        for arc in range(start[site], start[site + 1]):
            u, least = end[arc], word[site] - weight[arc]
            joins = (least > word[u]) & ~queued[u]  # a branch would be mispredicted
            word[u] = max(word[u], least)
            queued[u] |= joins
            queue[last] = u
            last += int(joins)
            last = last if last <= len(word) else 0
