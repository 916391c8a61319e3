"""The heaviest word, exactly, although a flow can only add rounded logarithms.

The rounded logarithms narrow the words down to some candidates, as any rounded gains do. The exact factors of
the sites that are left are 1, or so near it that their logarithms can be taken on a finer scale, and the step
repeats. The largest gain always makes a tie, so the steps end.
"""

from fractions import Fraction

import numpy as np

from ...support.jit import Array
from ..system import System
from ..tightening import Tight
from .optimum import candidates, lifted
from .weights import Weights, log

BITS = 44  # of the largest logarithm. A float has enough more that each is rounded by less than 1.
TINY = Fraction(1, 2**60)  # the logarithm of 1 + x is taken as x, if x is smaller than this


def heaviest_word(system: System, weights: Weights) -> Array:
    """Return the least of the words of the greatest weight."""
    if weights.values is None:
        return system.high if weights.q > 1 else system.low
    frame = candidates(system, *_rounded_gains(system, weights))
    frames = [frame]
    above, below = _exact_factors(frame, weights)
    while (above != below).any():
        frame = candidates(frame.system, _finer_gains(above, below), frame.system.size)
        frames.append(frame)
        above, below = (_products(frame, frame.site, factors) for factors in (above, below))
    return lifted(frames, frame.system.low)


def _rounded_gains(system: System, weights: Weights) -> tuple[Array, int]:
    """Return the logarithm of each site's factor as an integer, and a bound on the sum of their errors."""
    logs, log_q = weights.logs(), log(weights.q)
    scale = 2**BITS / max(1, abs(log_q), abs(logs).max(initial=0))
    rounded = np.rint(scale * logs).astype(np.int64).astype(object)
    flips = weights.grading.flips
    gains = np.append(flips.astype(object) * round(scale * log_q), 0)
    u, v, _ = weights.parts.ends()
    np.add.at(gains, u, rounded)
    np.subtract.at(gains, v, rounded)
    return gains[:-1], 2 * len(logs) + int(flips.sum())


def _exact_factors(frame: Tight, weights: Weights) -> tuple[Array, Array]:
    """Return the numerator and the denominator of the factor of a flip up, for each site of the frame."""
    site = np.append(frame.site, frame.system.size)
    u, v, _ = weights.parts.ends()
    values = weights.fractions()
    swapped = (site[u] != site[v]) & (values != 1)
    rising, falling = site[u[swapped]], site[v[swapped]]
    ratios = [value.as_integer_ratio() for value in values[swapped]]
    numerators, denominators = np.array(ratios, object).reshape(-1, 2).T
    flips = np.bincount(frame.site, weights.grading.flips, frame.system.size + 1)[:-1]
    q_above, q_below = (
        number ** flips.astype(np.int64).astype(object) for number in weights.q.as_integer_ratio()
    )
    above = q_above * _products(frame, rising, numerators) * _products(frame, falling, denominators)
    below = q_below * _products(frame, rising, denominators) * _products(frame, falling, numerators)
    return above, below


def _products(frame: Tight, sites: Array, numbers: Array) -> Array:
    """Multiply the numbers that belong to each site of the frame. Those of a fixed letter are left out."""
    products = np.ones(frame.system.size, object)
    free = sites < frame.system.size
    np.multiply.at(products, sites[free], numbers[free])
    return products


def _finer_gains(above: Array, below: Array) -> Array:
    """Return the logarithms of some ratios as integers, on a scale that suits the largest."""
    gains = np.zeros(len(above), object)
    uneven = above != below
    ratios = map(Fraction, above[uneven], below[uneven])
    logs = [ratio - 1 if abs(ratio - 1) < TINY else Fraction(log(ratio)) for ratio in ratios]
    scale = 2**BITS / max(map(abs, logs))
    gains[uneven] = [round(scale * value) for value in logs]
    return gains
