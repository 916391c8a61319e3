"""The chances of shuffling under periodic weights, which follow from one period of each order.

The faces' values grow from period to period, but their ratios repeat. A block of the ratio Y has the chances
p = Y / (1 + Y) and q = 1 - p. In terms of ratios, the octahedron recurrence is

    Y[k-1](i, j) = p(i, j) p(i+1, j+1) / (q(i, j+1) q(i+1, j)) / Y[k+1](i+1, j+1)

At the start, the faces between the blocks stand in for order n + 1.
"""

import math

import numpy as np

from ...support.jit import Array, kernel
from .table import Table
from .wide import FAR, Wide, normalized, scaled

LONGEST_PERIOD = 12


class Periodic:
    """One period of the chances of each order up to n, from one period of the ratios."""

    def __init__(self, n: int, ratios: Wide) -> None:
        self.order, self.period = n, len(ratios.mantissa)
        shape = n + 1, self.period, self.period
        self.chances = Wide(np.ones(shape), np.zeros(shape, np.int64))
        _reduce(Wide(*(part.transpose(1, 0, 2).copy() for part in ratios)), self.chances)

    @classmethod
    def found_in(cls, ratios: Wide) -> "Periodic | None":
        """Look for a short period that the rows and the columns of all ratios share."""
        n = len(ratios.mantissa)
        parts = [*ratios.part(np.s_[:, 0]), *ratios.part(np.s_[:-1, 1, :-1])]
        for period in range(1, min(LONGEST_PERIOD, n // 2) + 1):
            middle = slice((n - period) // 2, (n + period) // 2 + 1)  # a look there mostly settles it
            bands = (part[rows] for rows in (middle, slice(None)) for part in parts)
            shifts = (shift for band in bands for shift in (band, band.T))
            if all((part[period:] == part[:-period]).all() for part in shifts):
                return cls(n, ratios.part(np.s_[:period, :, :period]))
        return None

    @classmethod
    def fair(cls, n: int) -> "Periodic":
        return cls(n, Wide(np.ones((1, 2, 1)), np.zeros((1, 2, 1), np.int64)))

    def table(self) -> Table:
        table = Table.empty(self.order, self.period)
        with np.errstate(under="ignore"):
            chances = self.chances.mantissa * np.exp2(self.chances.exponent.clip(-2000))
        columns = np.arange(self.order) % self.period
        for k in range(1, self.order + 1):
            chances[k, :k].take(columns[:k], 1, table.of_order(k), "clip")
        return table

    def log_chance_of_extreme(self) -> tuple[float, int]:
        """Return two numbers whose sum is log2 of the chance of the tiling with only NW and SE pairs.

        That tiling has one history, in which the blocks on the antidiagonal of each order choose those pairs.
        """
        k, i = np.ogrid[: self.order + 1, : self.period]
        times: Array = (k - i + self.period - 1) // self.period
        mantissa, exponent = self.chances.part((k, i, (k - 1 - i) % self.period))
        fraction = math.fsum((times * np.log2(mantissa)).ravel().tolist())
        return fraction, int((times * exponent).sum())


@kernel(lambda ratios, chances: 4 * chances.mantissa.size)
def _reduce(ratios: Wide, chances: Wide) -> None:
    """Fill in the chances of all orders, from the highest down.

    ``ratios`` has those of the present order, and those of the inner faces of the order above.
    """
    period = ratios.mantissa.shape[1]
    inverse, inverse_power = np.empty((period, period)), np.empty((period, period), np.int64)  # of each q
    for k in range(len(chances.mantissa) - 1, 0, -1):
        p, p_power = chances.mantissa[k], chances.exponent[k]
        y, y_power = ratios.mantissa.copy(), ratios.exponent.copy()
        for i, j in np.ndindex(period, period):
            below, above = min(y_power[0, i, j], 0), max(y_power[0, i, j], 0)
            total = scaled(y[0, i, j], max(below, -FAR)) + scaled(1.0, -min(above, FAR))
            p[i, j], p_power[i, j] = y[0, i, j] / total, below
            inverse[i, j], inverse_power[i, j] = total, above
        for i, j in np.ndindex(period, period):
            south, east = (i + 1) % period, (j + 1) % period
            value = p[i, j] * p[south, east] * inverse[i, east] * inverse[south, j] / y[1, i, j]
            power = p_power[i, j] + p_power[south, east] + inverse_power[i, east] + inverse_power[south, j]
            ratios.mantissa[0, i, j], ratios.exponent[0, i, j] = normalized(value, power - y_power[1, i, j])
            ratios.mantissa[1, i, j], ratios.exponent[1, i, j] = y[0, south, east], y_power[0, south, east]
