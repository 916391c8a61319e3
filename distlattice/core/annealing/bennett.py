"""Bennett's acceptance ratio, which joins the runs of both directions into one estimate.

By Crooks's relation, a path of the *work* W is ``exp(W) / Z`` times as likely backward as forward, where Z is
the sum of all weights over that of the anchor's. A backward run that misses the anchor is a path that no
forward run can take, so its work is infinite.
"""

import math
from typing import NamedTuple

import numpy as np

from ...support.jit import Array

BISECTIONS = 100


class Ratio(NamedTuple):
    """An estimate of log Z."""

    log: float
    variance: float  # of the estimate, times the number of runs in each direction
    overlap: float  # 1 if both directions have the same works, and 0 if they have none in common


def acceptance_ratio(forward: Array, backward: Array) -> Ratio:
    """Estimate log Z from the works of equally many independent runs in each direction."""
    arrived = backward[np.isfinite(backward)]
    if not len(arrived):
        return Ratio(math.nan, math.inf, 0)

    def chances(log: float) -> tuple[Array, Array]:
        """Give, for each run, the chance that a run with its work is of the other direction."""
        return _logistic(forward - log), _logistic(log - backward)

    margin = math.log(len(forward)) + 1  # so far from all works, one direction has nearly all the chance
    low = min(forward.min(), arrived.min()) - margin
    high = max(forward.max(), arrived.max()) + margin
    for _ in range(BISECTIONS):
        log = (low + high) / 2
        of_forward, of_backward = chances(log)
        if of_forward.sum() > of_backward.sum():
            low = log
        else:
            high = log
    overlap = float(of_forward.mean() + of_backward.mean())
    if overlap * len(forward) < 1:
        return Ratio(log, math.inf, overlap)
    variance = (of_forward.var(ddof=1) + of_backward.var(ddof=1)) / (overlap / 2) ** 2
    return Ratio(float(log), float(variance), overlap)


def _logistic(x: Array) -> Array:
    return np.asarray((1 + np.tanh(x / 2)) / 2)
