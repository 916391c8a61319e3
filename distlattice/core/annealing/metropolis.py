"""Metropolis chains that are tethered to an ``Anchor``.

Under the *tension* t, a word weighs its own weight times ``exp(-t * distance)``, where the distance is the
number of flips from the anchor. A sweep proposes another letter for each site in turn, among those that its
neighbours allow, and accepts it by Metropolis's rule. So each step is reversible under those weights.

``CHAINS`` independent chains run side by side, in the processor's vectors. Each step is cast back to 32 bits,
since numba would take 64, and so halve the chains in a vector.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ...support.arrays import Arcs
from ...support.jit import Array, kernel, subroutine
from ...support.splitmix import random_word
from ..system import LARGEST
from .anchor import Anchor

CHAINS = 64
REACH = 5  # the most by which a proposal of several flips may change the logarithm of the weight
# Of a step's 32 random bits, the lowest gives the direction, the next the length, and the highest the coin.
LENGTH_BITS, COIN_BITS = 7, 24
TAYLOR = tuple(np.float32(1 / math.factorial(k)) for k in reversed(range(9)))  # of exp, for Horner's rule
LOG_2 = np.float32(math.log(2))


class Tether(NamedTuple):
    """An anchor and its system, as the kernel reads them."""

    low: Array
    high: Array
    caps: Arcs
    lifts: Arcs
    logs: Array
    lower: Array
    upper: Array

    @classmethod
    def of(cls, anchor: Anchor) -> "Tether":
        system = anchor.system
        arcs = system.caps.unsigned(), system.lifts.unsigned()
        return cls(system.low, system.high, *arcs, anchor.logs.astype(np.float32), anchor.lower, anchor.upper)

    @property
    def steps(self) -> int:
        """The sites and the ends of constraints that one sweep visits."""
        return len(self.low) + 2 * len(self.caps.end)


class Workspace(NamedTuple):
    """What each chain holds for the site that is being updated."""

    least: Array  # the letters that the neighbours allow
    most: Array
    random: Array  # words of random bits
    draws: Array  # the same memory, as 32 bits for each chain
    moved: Array  # the change of the distance


def sweep(tether: Tether, state: Array, tensions: Array, is_forward: bool, key: np.uint64) -> Array:
    """Make a sweep under each of the tensions, and return by how much each changes each chain's distance.

    ``state`` has a row for each site and a column for each chain. A backward sweep takes the sites in the
    opposite order, which makes it the time reversal of a forward one.
    """
    random = np.empty(CHAINS // 2, np.uint64)
    least, most, moved = np.empty((3, CHAINS), np.int32)
    room = Workspace(least, most, random, random.view(np.int32), moved)
    sites = np.arange(len(state), dtype=np.uint32)
    if not is_forward:
        sites = sites[::-1].copy()
    changes = np.zeros((len(tensions), CHAINS), np.int64)
    with np.errstate(over="ignore"):  # the generator wraps round, of which interpreted code warns
        _sweep(tether, state, sites, tensions.copy(), key, room, changes)
    return changes


@subroutine
def _find_window(tether: Tether, state: Array, v: Any, room: Workspace) -> bool:
    """Find the least and the greatest letter that each chain may have at v. Say if any chain has a choice."""
    least, most = room.least, room.most
    caps, lifts = tether.caps, tether.lifts
    low, high = tether.low[v], tether.high[v]
    for chain in range(CHAINS):
        least[chain] = low
        most[chain] = high
    for arc in range(caps.start[v], caps.start[v + np.uint32(1)]):
        other, constant = state[caps.end[arc]], caps.weight[arc]
        for chain in range(CHAINS):
            least[chain] = max(least[chain], np.int32(other[chain] - constant))
    for arc in range(lifts.start[v], lifts.start[v + np.uint32(1)]):
        other, constant = state[lifts.end[arc]], lifts.weight[arc]
        for chain in range(CHAINS):
            most[chain] = min(most[chain], np.int32(other[chain] + constant))
    differing = np.int32(0)
    for chain in range(CHAINS):
        differing = np.int32(differing | least[chain] ^ most[chain])
    return bool(differing)


@subroutine
def _proposal(letter: Any, least: Any, most: Any, reach: Any, draw: Any) -> Any:
    """Step up or down by 1 to ``reach``, round the circle of allowed letters. The way back is as likely.

    Of two allowed letters it always takes the other, which moves faster than a heat bath does.
    """
    values = np.int32(most - least + 1)
    longest = np.float32(min(np.int32(most - least), reach))
    share = np.float32(np.int32(draw >> 1 & 2**LENGTH_BITS - 1)) * np.float32(2.0**-LENGTH_BITS)
    length = np.int32(np.int32(share * longest) + 1)
    step = length if np.int32(draw & 1) else np.int32(values - length)
    new = np.int32(letter + step)
    return new if new <= most else np.int32(new - values)


@subroutine
def _is_accepted(loss: Any, draw: Any) -> Any:
    """Toss a coin with the chance ``exp(-loss)``. numba has no exp for vectors, so this is its series."""
    loss = min(max(loss, np.float32(0)), np.float32(COIN_BITS + 1) * LOG_2)
    halvings = np.int32(loss * (np.float32(1) / LOG_2))
    rest = np.float32(halvings) * LOG_2 - loss
    chance = np.float32(0)
    for k in range(len(TAYLOR)):
        chance = chance * rest + TAYLOR[k]
    scaled = np.uint32(np.int32(chance * np.float32(2**COIN_BITS)))
    threshold = np.int32(scaled >> np.uint32(halvings & 31))  # the mask keeps the shift in 32 bits
    return np.int32(draw >> 32 - COIN_BITS & 2**COIN_BITS - 1) < threshold


@subroutine
def _distance(letter: Any, lower: Any, upper: Any) -> Any:
    return max(np.int32(lower - letter), np.int32(letter - upper), np.int32(0))


@subroutine
def _update(tether: Tether, state: Array, v: Any, tension: Any, room: Workspace) -> None:
    """Make one step of each chain at v, whose window and random bits are ready."""
    letters, log = state[v], tether.logs[v]
    lower, upper = tether.lower[v], tether.upper[v]
    least, most, _, draws, moved = room
    reach = np.int32(min(REACH / (tension + abs(log)), LARGEST))
    for chain in range(CHAINS):
        old = letters[chain]
        new = _proposal(old, least[chain], most[chain], reach, draws[chain])
        away = np.int32(_distance(new, lower, upper) - _distance(old, lower, upper))
        loss = tension * np.float32(away) - log * np.float32(np.int32(new - old))
        is_accepted = _is_accepted(loss, draws[chain])
        letters[chain] = new if is_accepted else old
        moved[chain] = away if is_accepted else np.int32(0)


def _steps_of_sweep(tether: Tether, state: Array, sites: Array, tensions: Array, *_: Any) -> int:
    """Estimate the steps of ``_sweep``, which takes every site and every constraint in all chains."""
    return CHAINS * len(tensions) * (30 * len(sites) + tether.steps)


@kernel(_steps_of_sweep, lean=True)
def _sweep(
    tether: Tether, state: Array, sites: Array, tensions: Array, key: Any, room: Workspace, changes: Array
) -> None:
    """Make a sweep of all chains under each tension, and add the changes of their distances to its row."""
    random, moved = room.random, room.moved
    place = np.uint64(0)  # in the stream of random bits
    for k in range(len(tensions)):
        change = changes[k]
        for i in range(len(sites)):
            v = sites[i]
            if not _find_window(tether, state, v, room):
                continue
            for j in range(CHAINS // 2):
                random[j] = random_word(key, place + np.uint64(j))
            place += np.uint64(CHAINS // 2)
            _update(tether, state, v, tensions[k], room)
            for chain in range(CHAINS):
                change[chain] += moved[chain]
