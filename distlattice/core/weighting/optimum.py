"""The least word with the greatest sum of ``gains[v] * w[v]``, for gains of any length.

The flows have 64 bits, so longer gains are rounded. If the gains change by d in all, some best flow changes
by at most d along each constraint. So a constraint that carries more than the rounding error is tight in
every best word. Such ties join sites, or fix them. The sites that are left have far smaller gains, and the
step repeats until those fit.
"""

from collections.abc import Sequence

import numpy as np

from ...support.flows.forest import BITS
from ...support.jit import Array
from ..system import System
from ..tightening import Tight, between_ends
from .primal_dual import Optimum


def best_word(system: System, gains: Array) -> Array:
    """Return the least best word. The gains are Python's integers, or 64-bit ones whose sum fits."""
    frames = []
    while _extra_bits(system, gains):
        frame = candidates(system, gains, 0)
        frames.append(frame)
        system = frame.system
        sums = np.zeros(system.size + 1, gains.dtype)
        np.add.at(sums, frame.site, gains)
        gains = sums[:-1]
    word = system.low.copy()
    if system.height:
        word[system.free] = _optimum(system, gains, 0).least
    return lifted(frames, word)


def candidates(system: System, gains: Array, error: int) -> Tight:
    """Find a sublattice that has all best words, from integer gains that are off by ``error`` in all."""
    if extra := _extra_bits(system, gains):
        gains = gains >> extra
        error = (error >> extra) + 1 + system.size
    optimum = _optimum(system, gains, error)
    free, low, high = system.free, system.low.copy(), system.high.copy()
    low[free] = optimum.least
    high[free] = optimum.greatest()
    u, v, apart = optimum.ties()
    ties = (free[u], free[v], apart), (free[v], free[u], -apart)
    return between_ends(low, high, *map(np.concatenate, zip(system.rules.binding(), *ties)))


def lifted(frames: Sequence[Tight], word: Array) -> Array:
    """Turn a word of the last of some nested sublattices into a word of the system around the first."""
    for frame in reversed(frames):
        word = frame.values(word)
    return word


def _extra_bits(system: System, gains: Array) -> int:
    """Say by how many bits the gains are too long for a flow."""
    return max(int(abs(gains[system.free]).sum()).bit_length() - BITS, 0)


def _optimum(system: System, gains: Array, error: int) -> Optimum:
    """Solve for the free letters."""
    free = system.free
    return Optimum(system if len(free) == system.size else system.select(free), gains[free], error)
