"""The chain of random flips, run from the bottom and from the top with the same coins.

A sweep tries each site in turn: up if its coin is 0, and down if it is 1. All letters of the system are free.
"""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from ...support.arrays import Arcs
from ...support.jit import Array, kernel
from ..system import System


class Chains(Protocol):
    """Runs the chains of some samples. Their *state* holds two ends for each: from the bottom and the top."""

    def start(self) -> Array:
        """Make a state whose ends are the bottom and the top."""

    def advance(self, state: Array, coins: Sequence[Array], sweeps: range) -> None:
        """Make these sweeps. A sample's coins are as numpy's ``packbits`` gives them, in 64-bit words."""

    def met(self, state: Array, samples: int) -> dict[int, Array]:
        """Give the word of each sample whose ends agree."""


class SingleChains(Chains, Protocol):
    """``Chains`` for one sample, whose ends can begin anywhere, and can be read before they meet."""

    coins: int  # of a sweep

    def between(self, lower: Array, upper: Array) -> Array:
        """Make a state whose ends are these words."""

    def lower(self, state: Array) -> Array:
        """Give the word of the lower end."""


class OneChain:
    """``SingleChains`` that flip. A word is kept beside its negative, where a flip down is a flip up."""

    def __init__(self, system: System) -> None:
        (u, v, c), self.size = system.constraints(), system.size
        self.coins = self.size  # of a sweep
        source, end = np.concatenate([v, u + self.size]), np.concatenate([u, v + self.size])
        self.arcs = Arcs.build(2 * self.size, source, end, np.concatenate([c, c])).unsigned()
        self.ceiling = np.concatenate([system.high, -system.low])
        self.ends = self.between(system.low, system.high)

    def start(self) -> Array:
        return self.ends.copy()

    def between(self, lower: Array, upper: Array) -> Array:
        ends = np.stack([lower, upper], 1)
        return np.concatenate([ends, -ends])

    def lower(self, state: Array) -> Array:
        return state[: self.size, 0]

    def advance(self, state: Array, coins: Sequence[Array], sweeps: range) -> None:
        rows = np.unpackbits(coins[0].view(np.uint8), count=sweeps.stop * self.size)
        _sweep(rows.reshape(sweeps.stop, self.size)[sweeps.start :], state, self.ceiling, *self.arcs)

    def met(self, state: Array, samples: int) -> dict[int, Array]:
        return {0: self.lower(state)} if (state[:, 0] == state[:, 1]).all() else {}


def _steps_of_sweep(coins: Array, pair: Array, ceiling: Array, start: Array, end: Array, *_: Any) -> int:
    """Estimate the steps of ``_sweep``, which takes every site, and its arcs in one direction."""
    return 3 * coins.size + len(coins) * len(end) // 2


@kernel(_steps_of_sweep)
def _sweep(coins: Array, pair: Array, ceiling: Array, start: Array, end: Array, weight: Array) -> None:
    """Make a sweep of both words for each row of coins."""
    size = coins.shape[1]
    for row in range(len(coins)):
        for v in range(size):
            shift = np.int64(coins[row, v]) * size
            at, mirror = np.uint32(v + shift), np.uint32(v + size - shift)
            first = second = ceiling[at]
            for arc in range(start[at], start[at + np.uint32(1)]):
                first = min(first, pair[end[arc], 0] + weight[arc])
                second = min(second, pair[end[arc], 1] + weight[arc])
            first, second = min(first, pair[at, 0] + 1), min(second, pair[at, 1] + 1)
            pair[at, 0], pair[at, 1], pair[mirror, 0], pair[mirror, 1] = first, second, -first, -second
