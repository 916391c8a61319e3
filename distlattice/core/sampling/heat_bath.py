"""The chains of one sample whose letters can be far apart, where flips by 1 would take very long.

A sweep gives each site in turn a new letter, drawn from all that its neighbours allow. Both ends use the same
random number, as a quantile, so the lower end stays under the upper one.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...support.arrays import Arcs
from ...support.jit import Array, kernel, subroutine
from ..system import System

HALF = 32  # bits of each of the two halves of a site's random number


class HeatBath:
    """``SingleChains`` for any system. A flip up at v multiplies the weight by ``exp(logs[v])``."""

    def __init__(self, system: System, logs: Array) -> None:
        self.system, self.logs = system, logs
        self.coins = 2 * HALF * system.size  # of a sweep

    def start(self) -> Array:
        return self.between(self.system.low, self.system.high)

    def between(self, lower: Array, upper: Array) -> Array:
        return np.stack([lower, upper])

    def lower(self, state: Array) -> Array:
        return np.asarray(state[0])

    def advance(self, state: Array, coins: Sequence[Array], sweeps: range) -> None:
        system = self.system
        halves = coins[0][: sweeps.stop * system.size].view("<u4").reshape(sweeps.stop, system.size, 2)
        _sweep(halves[sweeps.start :], state, self.logs, system.low, system.high, system.caps, system.lifts)

    def met(self, state: Array, samples: int) -> dict[int, Array]:
        return {0: state[0]} if (state[0] == state[1]).all() else {}


def _steps_of_sweep(
    halves: Array, state: Array, logs: Array, low: Array, high: Array, caps: Arcs, *_: Any
) -> int:
    """Estimate the steps of ``_sweep``, which takes every site and every constraint in both words."""
    return 2 * len(halves) * (3 * len(low) + len(caps.end))


@kernel(_steps_of_sweep, lean=True)
def _sweep(
    halves: Array, state: Array, logs: Array, low: Array, high: Array, caps: Arcs, lifts: Arcs
) -> None:
    """Make a sweep of both words for each row of random numbers."""
    for row in range(len(halves)):
        for v in range(len(low)):
            for side in range(2):
                least, most = low[v], high[v]
                for arc in range(caps.start[v], caps.start[v + 1]):
                    least = max(least, state[side, caps.end[arc]] - caps.weight[arc])
                for arc in range(lifts.start[v], lifts.start[v + 1]):
                    most = min(most, state[side, lifts.end[arc]] + lifts.weight[arc])
                upper, lower = np.int64(halves[row, v, 1]), np.int64(halves[row, v, 0])
                state[side, v] = least + _quantile(upper, lower, np.int64(most - least) + 1, logs[v])


@subroutine
def _quantile(upper: Any, lower: Any, values: Any, log: float) -> Any:
    """Turn the two halves of a random number into a k below ``values``, with chances as ``exp(log * k)``."""
    if log == 0:
        return upper * values + (lower * values >> HALF) >> HALF
    share, slope = (upper + lower / 2**HALF) / 2**HALF * (1 - 2.0**-53), -abs(log)
    k = min(int(math.log1p(share * math.expm1(slope * values)) / slope), values - 1)
    return k if log < 0 else values - 1 - k
