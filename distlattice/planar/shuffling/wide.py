"""``Wide``: positive numbers of any size, each as a float from 1 to 2 and a power of 2."""

from typing import Any, NamedTuple

import numpy as np

from ...support.jit import Array, subroutine

FRACTION_BITS, BIAS = 52, 1023  # of a float
FAR = 400  # bits. A term that is smaller than another by more counts as smaller by just so many.


class Wide(NamedTuple):
    mantissa: Array
    exponent: Array

    def part(self, index: Any) -> "Wide":
        return Wide(self.mantissa[index], self.exponent[index])


@subroutine
def normalized(value: float, exponent: int) -> tuple[float, int]:
    """Return the mantissa and the exponent of ``value * 2**exponent``, by steps that vectors can take."""
    bits = np.float64(value).view(np.int64)
    mantissa = np.int64(bits & (2**FRACTION_BITS - 1) | BIAS << FRACTION_BITS).view(np.float64)
    return mantissa, exponent + int(bits >> FRACTION_BITS) - BIAS


@subroutine
def scaled(value: float, exponent: int) -> float:
    """Return ``value * 2**exponent``, which must be in the range of floats."""
    return np.int64(np.float64(value).view(np.int64) + (exponent << FRACTION_BITS)).view(np.float64)
