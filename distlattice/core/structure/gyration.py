"""The length of an orbit of rowmotion, by a cheaper map that is conjugate to it.

Rowmotion toggles each irreducible in turn, from the top of their order to its bottom (Cameron and
Fon-der-Flaass, *Orbits of antichains revisited*, 1995). Two toggles commute unless their irreducibles form
a cover. So the irreducibles ``(v, k)`` may each be k rounds ahead, as long as those of each cover take turns.

If the slack of each constraint is 0 or 1, they do. A round then flips each site in turn if it can flip, which
is *gyration*. It takes one step for each site, however many irreducibles the site has.
"""

import numpy as np

from ...support.arrays import Arcs, int32
from ...support.jit import Array, kernel, stretches
from ...support.progress import track
from ...support.searches import levels
from ..system import System

STRETCH = 2**23  # sites and constraints of one call of the kernel


def orbit_length(system: System, start: Array, most: int) -> int:
    """Return the length of a word's orbit, or some number over ``most`` if it is longer.

    The slack of each constraint must be 0 or 1 in every word.
    """
    sites = _top_down(system)
    system, word = system.select(sites), start[sites]
    arcs = system.caps.unsigned(), system.lifts.unsigned()
    for ahead in range(int((system.high - system.low).max()) - 1, 0, -1):
        floor = system.low + ahead  # only the irreducibles over it have begun
        _gyrate(
            word, word.copy(), np.minimum(word, floor), np.where(word < floor, word, system.high), *arcs, 1
        )
    start, length = word.copy(), 0
    for stretch in track(stretches(STRETCH), "following an orbit"):
        rounds = stretch // (system.size + len(system.caps.end)) + 1
        length += _gyrate(word, start, system.low, system.high, *arcs, rounds)
        if length > most or (word == start).all():
            break
    return length


def _top_down(system: System) -> Array:
    """Order the free sites as their lowest irreducibles lie, from the top down."""
    own = system.select(free := system.free)
    u, v, c = own.constraints()
    tight = own.low[v] - own.low[u] == c
    return int32(free[np.argsort(-levels(own.size, u[tight], v[tight]), kind="stable")])


def _steps_of_gyrate(
    word: Array, start: Array, low: Array, high: Array, caps: Arcs, _: Arcs, rounds: int
) -> int:
    """Estimate the steps of ``_gyrate``, which takes each site, and each constraint from both sides."""
    return rounds * 2 * (len(word) + len(caps.end))


@kernel(_steps_of_gyrate, lean=True)
def _gyrate(word: Array, start: Array, low: Array, high: Array, caps: Arcs, lifts: Arcs, rounds: int) -> int:
    """Apply gyration to a word in place, so many times or until it equals ``start``. Return how often."""
    for done in range(rounds):
        differs = 0
        for v in range(len(word)):
            least, most = low[v], high[v]
            for arc in range(caps.start[v], caps.start[v + 1]):
                least = max(least, word[caps.end[arc]] - caps.weight[arc])
            for arc in range(lifts.start[v], lifts.start[v + 1]):
                most = min(most, word[lifts.end[arc]] + lifts.weight[arc])
            word[v] = least + most - word[v]
            differs |= word[v] ^ start[v]
        if not differs:
            return done + 1
    return rounds
