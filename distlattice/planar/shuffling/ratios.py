"""The weights of a diamond, as one ratio for each face: Y = NW SE / (NE SW), of the pairs around it.

Weights with the same ratios give each tiling the same probability.
"""

import math
from typing import NamedTuple

import numpy as np

from ...core.weighting.weights import Weights, wide
from ...support.arrays import int32
from ...support.errors import LimitError
from ...support.jit import Array, kernel, subroutine
from .diamond import Fit
from .wide import Wide, normalized

COLUMNS = 64
PLAIN = -1  # in place of an edge, for a pair that stands for none
NONE, ALL_ALLOWED = np.empty(0, np.int32), np.empty((0, 0), np.bool_)


class Weighting(NamedTuple):
    """An edge weighs ``mantissa * 2**exponent * q**power``. An empty array stands for a factor of 1.

    A forbidden pair has the further factor ``2**-penalty``, for which all other weights cannot make up.
    """

    mantissa: Array
    exponent: Array
    power: Array
    q_fraction: float  # with the next, log2 of q
    q_exponent: int
    penalty: int

    @classmethod
    def of(cls, weights: Weights, powers: Array | None, pairs: int) -> "Weighting":
        """Prepare the weights for diamonds that have so many pairs in all."""
        mantissa, exponent = (np.empty(0), NONE) if weights.values is None else weights.wide()
        power = NONE if powers is None else powers
        q_mantissa, q_exponent = wide(weights.q)
        penalty = 2048 + pairs + int(np.abs(exponent).sum(dtype=np.int64))
        penalty += int(np.abs(power).sum(dtype=np.int64)) * (abs(q_exponent) + 1)
        mantissa = np.ascontiguousarray(mantissa)
        return cls(mantissa, int32(exponent), int32(power), math.log2(q_mantissa), q_exponent, penalty)

    def write_ratios(self, fit: Fit, ratios: Wide) -> None:
        """Write the ratios of a piece's diamond, by row, kind and column.

        The kind 0 is that of the blocks, and the kind 1 that of the faces between them, which are fewer.
        """
        n = fit.order
        if self.penalty * (1 if fit.forbidden is None else 2 * n * n) >= 2**62:
            raise LimitError(f"the weights span too many powers of ten for shuffling at order {n:,}", 2**62)
        edges = np.full((2 * n, 2 * n), PLAIN, np.int32)
        own = fit.edges if isinstance(fit.edges, np.ndarray) else np.arange(len(fit.slots), dtype=np.int32)
        edges.ravel()[fit.slots] = own
        del own
        forbidden = ALL_ALLOWED if fit.forbidden is None else fit.forbidden
        _ratios(edges, forbidden, self, ratios)


@subroutine
def _ratio(edges: Array, forbidden: Array, top: int, left: int, weighting: Weighting) -> tuple[float, int]:
    """Return the ratio of the 2 by 2 entries of the matrix that begin at this row and column."""
    above, below, exponent, power = 1.0, 1.0, 0, 0
    for corner in range(4):
        row, col = np.uint64(top + corner // 2), np.uint64(left + corner % 2)
        edge, sign = edges[row, col], 1 if corner % 3 == 0 else -1
        if len(forbidden):
            exponent -= sign * int(forbidden[row, col]) * weighting.penalty
        if edge >= 0 and len(weighting.mantissa):
            above *= weighting.mantissa[edge] if sign > 0 else 1.0
            below *= weighting.mantissa[edge] if sign < 0 else 1.0
            exponent += sign * int(weighting.exponent[edge])
        if edge >= 0 and len(weighting.power):
            power += sign * int(weighting.power[edge])
    if power:
        whole = math.floor(power * weighting.q_fraction)
        above *= 2.0 ** (power * weighting.q_fraction - whole)
        exponent += whole + power * weighting.q_exponent
    return normalized(above / below, exponent)


@kernel(lambda edges, *_: 2 * edges.size, lean=True)
def _ratios(edges: Array, forbidden: Array, weighting: Weighting, ratios: Wide) -> None:
    """Write the ratios in narrow columns, since a row of the matrix runs across the edges' own order."""
    n = len(edges) // 2
    for first in range(0, n, COLUMNS):
        for top in range(2 * n - 1):
            i, kind = divmod(top, 2)
            mantissa, exponent = ratios.mantissa[i, kind], ratios.exponent[i, kind]
            for j in range(first, min(first + COLUMNS, n - kind)):
                mantissa[j], exponent[j] = _ratio(edges, forbidden, top, 2 * j + kind, weighting)
