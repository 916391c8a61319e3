"""What a float stands for as a capacity. Cuts tie or do not, so its last bit can matter.

A float that is whole, or that rounds to a short decimal, stands for just that number: 0.1 + 0.2 is three
tenths. Any other, such as 1 / 3, stands for some number that shares only its leading bits.
"""

from typing import NamedTuple

import numpy as np

from ..support.jit import Array

SPARE_DIGITS = 3  # zeros at the end of a float's digits, which show that it is a short decimal
SURE = 0  # in place of a number of trusted bits, if all are right

# The precisions, and for each of them how far it can be relied on.
EXACT, DOUBLE, SINGLE, HALF = range(4)
BITS = np.array([53, 53, 24, 11])  # of the mantissa
DIGITS = np.array([15, 15, 6, 3])  # that survive the way from a decimal and back
TRUSTED = np.array([SURE, 40, 18, 5])  # leading bits that outlast the arithmetic by which a capacity was made
PRECISIONS: dict[type, int] = {float: DOUBLE, np.float64: DOUBLE, np.float32: SINGLE, np.float16: HALF}


class Reading(NamedTuple):
    """Some floats stand for ``digits * base ** power``. So many leading bits of each are ``trusted``."""

    digits: Array
    base: Array
    power: Array
    trusted: Array


def read(floats: Array, precision: Array) -> Reading:
    """Say what each of some finite doubles stands for. None is negative."""
    mantissa, exponent = np.frexp(floats)
    least_precision = np.where(may_be_short(floats, precision), np.maximum(precision, SINGLE), DOUBLE)
    digits = np.ldexp(mantissa, BITS[least_precision]).astype(np.int64)
    power = exponent - BITS[least_precision]
    trusted = TRUSTED[least_precision]
    base = np.full(len(floats), 2)

    whole = is_whole(floats, precision)
    digits[whole], power[whole], trusted[whole] = floats[whole], 0, SURE

    others = np.flatnonzero(~whole & (DIGITS[precision] > SPARE_DIGITS))
    is_short, short_digits, short_power = _decimals(floats[others], DIGITS[precision[others]] - SPARE_DIGITS)
    short = others[is_short]
    digits[short], base[short], power[short], trusted[short] = short_digits, 10, short_power, SURE
    return Reading(digits, base, power, trusted)


def is_whole(floats: Array, precision: Array) -> Array:
    """Mark the whole numbers that are too small to have been rounded."""
    return np.asarray((floats == np.floor(floats)) & (floats <= (2.0**BITS)[precision]))


def may_be_short(floats: Array, precision: Array) -> Array:
    """Mark the floats that are shorter than doubles. A double that fits a float32 may have been one."""
    leading = np.ldexp(np.frexp(floats)[0], BITS[SINGLE])
    return np.asarray((precision > DOUBLE) | (leading == np.floor(leading)))


def _decimals(floats: Array, length: Array) -> tuple[Array, Array, Array]:
    """Mark the positive floats that round to decimals of this length, and give their digits and powers."""
    power = np.floor(np.log10(floats)).astype(np.int64) + 1 - length
    scaled = floats * 10.0 ** -(power // 2) * 10.0 ** (power // 2 - power)  # one factor could overflow
    nearest = np.rint(scaled)
    is_short = abs(scaled - nearest) < 0.5 / 10**SPARE_DIGITS
    digits, power = nearest[is_short].astype(np.int64), power[is_short]
    for zeros in 8, 4, 2, 1:
        has_zeros = digits % 10**zeros == 0
        digits[has_zeros] //= 10**zeros
        power[has_zeros] += zeros
    return is_short, digits, power
