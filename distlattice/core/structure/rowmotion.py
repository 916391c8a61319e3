"""List the orbits of rowmotion. An orbit is given at its first word in the listing, so none is stored.

Rowmotion toggles each irreducible in turn, from the top of their order to its bottom (Cameron and
Fon-der-Flaass, *Orbits of antichains revisited*, 1995).
"""

from collections.abc import Iterator

import numpy as np

from ...support.arrays import Arcs, int32
from ...support.jit import Array, kernel
from ...support.work import Budget, Cost
from ..listing.batches import Lister
from ..system import System
from .irreducibles import Order

WHAT = "an orbit of rowmotion"


def orbits(system: System, order: Order, element_bytes: int, budget: Budget) -> Iterator[Array]:
    """Yield each orbit as an array of its words. The budget must hold ``element_bytes`` for each word."""
    toggles = int32(order.position[::-1]), int32(order.letter[::-1]), system.caps, system.lifts
    degrees = np.diff(system.caps.start) + np.diff(system.lifts.start) + 1
    most = 2**20 // (int(degrees[order.position].sum()) + system.size + 1) + 1

    def lengths(starts: Array) -> Array:
        """Return the length of each word's orbit if the word is the first of its orbit, and else 0."""
        found, going, words = np.zeros(len(starts), np.int64), np.arange(len(starts)), starts.copy()
        length = 0
        while len(going):
            length += 1
            budget.check(Cost(WHAT, length * element_bytes, least=True))
            _toggle(words, *toggles)
            change = words - starts
            side = change[np.arange(len(words)), (change != 0).argmax(1)]
            if (side <= 0).any():
                found[going[side == 0]] = length
                going, words, starts = going[side > 0], words[side > 0], starts[side > 0]
        return found

    if not order.size:
        yield system.low[None]
        return
    lister, rows = Lister(system, system.low), 1
    while not lister.done:
        starts, rows = int32(lister.take(rows)), min(2 * rows, most)
        found = lengths(starts)
        for i in np.flatnonzero(found):
            orbit, word = np.empty((found[i], system.size), system.dtype), starts[i : i + 1]
            for step in range(len(orbit)):
                orbit[step] = word
                _toggle(word, *toggles)
            yield orbit


def _steps_of_toggle(words: Array, position: Array, letter: Array, caps: Arcs, lifts: Arcs) -> int:
    """Estimate the steps of ``_toggle``, which takes every irreducible, and flips each site a few times."""
    return len(words) * (len(position) + len(caps.end) + len(lifts.end))


@kernel(_steps_of_toggle, lean=True)
def _toggle(words: Array, position: Array, letter: Array, caps: Arcs, lifts: Arcs) -> None:
    """Apply rowmotion to each word in place, by toggling the irreducibles (position, letter) in turn."""
    for word in words:
        for i in range(len(position)):
            v, k = position[i], letter[i]
            if word[v] == k:
                word[v] = k - 1
                for arc in range(caps.start[v], caps.start[v + 1]):
                    word[v] = max(word[v], word[caps.end[arc]] - caps.weight[arc])
            elif word[v] == k - 1:
                word[v] = k
                for arc in range(lifts.start[v], lifts.start[v + 1]):
                    word[v] = min(word[v], word[lifts.end[arc]] + lifts.weight[arc])
