"""Exact sums over a small system, in plain Python. They end before numpy's methods would be set up."""

from ..system import System
from .sums import Factors

LETTERS = 100  # of a system that is worth an attempt
STEPS = 4000  # after which an attempt is given up. They take less time than any other method does.


def total(system: System, factors: Factors) -> int | None:
    """Sum the weights of all words, or give None if that takes too many steps.

    Fix the letters in turn. A *state* has a bit for each value of each later letter, which is set if the
    prefix forbids it. Prefixes with the same state have the same endings, so their weights are added up.
    """
    if system.size > LETTERS or system.size * system.largest > STEPS // 4:
        return None
    values, sums, steps = system.largest + 1, {0: 1}, 0
    for v, (low, high, bans) in enumerate(zip(system.low.tolist(), system.high.tolist(), _bans(system))):
        if (steps := steps + len(sums) * (high - low + 1)) > STEPS:
            return None
        following: dict[int, int] = {}
        above, below = factors.pair(v)
        for letter in range(low, high + 1):
            ban, factor = bans[letter], above ** (letter - low) * below ** (high - letter)
            for state, weight in sums.items():
                if not state >> letter & 1:
                    key = state >> values | ban
                    following[key] = following.get(key, 0) + weight * factor
        sums = following
    return sums[0]


def _bans(system: System) -> list[list[int]]:
    """Return, for each value of each letter, the bits of the values that it forbids in later letters."""
    values = system.largest + 1
    bans, every = [[0] * values for _ in range(system.size)], (1 << values) - 1
    for u, v, c in zip(*(side.tolist() for side in system.rules.binding())):
        for letter in range(values if c < values else 0):  # a larger c forbids nothing
            if u < v:  # v may not pass letter + c
                bans[u][letter] |= (every & every << letter + c + 1) << values * (v - u - 1)
            elif v < u:  # u may not be under letter - c
                bans[v][letter] |= (every >> values - letter + c) << values * (u - v - 1)
    return bans
