"""What a float stands for as a capacity. Cuts tie or do not, so its last bit can matter.

A float that is whole, or that rounds to a short decimal, stands for just that number: 0.1 + 0.2 is three
tenths. Any other, such as 1 / 3, stands for some number that shares only its leading bits.
"""

import math
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ..support.reals import Number

SPARE_DIGITS = 3  # zeros at the end of a float's digits, which show that it is a short decimal


class Precision(NamedTuple):
    """How far a type of float can be relied on."""

    bits: int  # of its mantissa
    digits: int  # that survive the way from a decimal and back
    trusted: int  # leading bits that outlast the arithmetic by which a capacity was made

    def decimal(self, number: Number) -> int | Decimal | None:
        """Return the whole number or the short decimal that a float stands for, or None if there is none."""
        if not isinstance(number, float):
            return None
        if number.is_integer() and number <= 2**self.bits:
            return int(number)
        text = f"{number:.{self.digits - 1}e}"
        return Decimal(text) if "0" * SPARE_DIGITS + "e" in text else None


DOUBLE, SINGLE, HALF = Precision(53, 15, 40), Precision(24, 6, 18), Precision(11, 3, 5)
SHORT_FLOATS: dict[type, Precision] = {np.float32: SINGLE, np.float16: HALF}


def trusted_bits(number: Number, precision: Precision) -> int:
    """Say how many leading bits of a float are right. A double that fits a float32 may have been one."""
    if precision is DOUBLE and isinstance(number, float):
        mantissa, _ = math.frexp(number)
        if math.ldexp(mantissa, SINGLE.bits).is_integer():
            return SINGLE.trusted
    return precision.trusted
