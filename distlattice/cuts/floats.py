"""What a float stands for as a capacity. Cuts tie or do not, so its last bit can matter.

A float that is whole, or that rounds to a short decimal, stands for just that number: 0.1 + 0.2 is three
tenths. Any other, such as 1 / 3, stands for some number that differs from it in its last bits.
"""

from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from ..support.reals import Number

SHORT_FLOATS = np.float16, np.float32
SPARE_DIGITS = 3  # zeros at the end of a float's reliable digits, which show that it is a short decimal
ROUNDED_BITS = 5  # at the end of a float, which a few operations may have spoilt


class Precision(NamedTuple):
    """How much a type of float can be relied on."""

    digits: int
    bits: int

    @classmethod
    def of(cls, kind: type) -> "Precision":
        """Give the precision of a type of number, once ``reals.real`` has converted it."""
        narrow: Any = kind if kind in SHORT_FLOATS else np.float64
        return cls(np.finfo(narrow).precision, np.finfo(narrow).nmant)

    def decimal(self, number: Number) -> int | Decimal | None:
        """Return the whole number or the short decimal that a float stands for, or None if there is none."""
        if not isinstance(number, float):
            return None
        if number.is_integer() and number <= 2 ** (self.bits + 1):
            return int(number)
        text = f"{number:.{self.digits - 1}e}"
        return Decimal(text) if "0" * SPARE_DIGITS + "e" in text else None

    def blur(self, scaled: int) -> int:
        """Return how far off another float may be, on the scale on which it is this integer."""
        return scaled >> self.bits - ROUNDED_BITS
