"""Convert a real number of any library to one of Python's, by the protocols that the libraries share.

A number is exact if ``operator.index`` accepts it, or accepts its numerator and its denominator. ``int``
would not do as that test, since it cuts the square root of 2 down to 1. Any other number is rounded to 53
bits.
"""

import math
import numbers
import operator
import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any, cast

import numpy as np

from .errors import DistLatticeError, big, brief, witnessed
from .jit import Array
from .lengths import Check, listed
from .spelling import exponential

Number = int | Fraction | float

WHOLE = 2**53  # floats hold every integer below this
STEP = 512  # bits by which a number is scaled at a time, which cannot jump over the range of floats
MAX_EXPONENT = 2**20  # of a rounded number, in bits. Its Fraction takes that many bits of memory.
MAX_DIGITS = int(MAX_EXPONENT * math.log10(2))  # the same, for the exponent of a Decimal
MAX_RADIUS = 2.0**-40  # a ball is taken as its midpoint if its radius is at most this share of the midpoint

# The types that int64 holds, and those that float64 holds.
INTEGERS = {int, bool, np.bool_, np.int8, np.int16, np.int32, np.int64, np.uint8, np.uint16, np.uint32}
FLOATS = {float, np.float16, np.float32, np.float64}


class NotReal(Exception):
    """A value cannot be taken. The message says what it must be, as in "a real number"."""


class OutOfRange(NotReal):
    """A number is so large or so small that to write out its digits would take too long."""


class Rounded(Fraction):
    """A number that is not exact, and that is too large or too small for a float."""

    def __repr__(self) -> str:
        return "-" * (self < 0) + exponential(math.log(abs(self.numerator)) - math.log(self.denominator))


def real(value: Any) -> Number:
    """Convert a user's number, or raise ``NotReal``. Infinities and NaN come back as floats."""
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value[()]
    if isinstance(value, float):
        return float(value)
    if isinstance(value, int | np.bool_):
        return int(value)
    if type(value) in (Fraction, Rounded):
        return cast(Fraction, value)
    if isinstance(value, Decimal):
        return _of_decimal(value)
    is_complex = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    if is_complex or isinstance(value, str | bytes | np.ndarray):
        raise NotReal("a real number")
    with suppress(TypeError, ValueError):
        return operator.index(value)
    with suppress(AttributeError, TypeError, ValueError, ArithmeticError):
        return Fraction(_integer(value.numerator), _integer(value.denominator))
    if hasattr(value, "__float__"):
        with suppress(TypeError, ValueError, ArithmeticError):
            return _rounded(value)
    raise NotReal("a real number")


def integer(value: Any, name: str, witness: Iterable[Any] = ()) -> int:
    """Convert a user's whole number, such as 2 or 2.0, or raise an error that calls it ``name``.

    A float past ``WHOLE`` is refused, since it may have been rounded.
    """
    wanted = "an integer"
    try:
        number = real(value)
    except NotReal as error:
        if isinstance(error, OutOfRange):
            wanted += f", and {error}"
    else:
        if (not is_rounded(number) or -WHOLE <= number <= WHOLE) and number == int(number):
            return int(number)
    raise witnessed(DistLatticeError(f"{name} must be {wanted}, not {brief(value)}"), witness)


def falling_row(top_row: Any, check_length: Check) -> tuple[int, ...]:
    """Convert the top row of a Gelfand-Tsetlin pattern, or raise an error that says why it is none."""
    if isinstance(top_row, str | bytes | Set | Mapping) or not isinstance(top_row, Iterable):
        raise DistLatticeError(f"the top row is a sequence of integers, not {brief(top_row)}")
    row = tuple(integer(entry, "an entry of the top row", [entry]) for entry in listed(top_row, check_length))
    for j, (one, other) in enumerate(pairwise(row)):
        if one < other:
            problem = f"its entries {j} and {j + 1}, counting from 0, are {big(one)} and {big(other)}"
            raise witnessed(DistLatticeError(f"the top row must not rise, but {problem}"), (one, other))
    return row


def integers(values: Sequence[int] | Array) -> Array:
    """Make an array of integers: in 64 bits if those hold the sum of any two, and else of Python's."""
    numbers = values if isinstance(values, np.ndarray) else np.array(values, object)
    largest = max(-int(numbers.min(initial=0)), int(numbers.max(initial=0)))
    return numbers.astype(np.int64 if largest < 2**62 else object)


def is_rounded(value: Number) -> bool:
    """Whether a result of ``real`` stands for a number that was not exact."""
    return isinstance(value, float | Rounded)


def _of_decimal(value: Decimal) -> Fraction | float:
    if not value.is_finite():
        return math.nan if value.is_nan() else float(value)
    if abs(value.adjusted()) > MAX_DIGITS and value:
        raise OutOfRange(f"of a size from 1e-{MAX_DIGITS} to 1e{MAX_DIGITS}")
    return Fraction(value)


def _integer(part: Any) -> int:
    """Convert a numerator or a denominator, which in Sage is a method."""
    return operator.index(part() if callable(part) else part)


def _rounded(value: Any) -> float | Rounded:
    """Round to 53 bits. A number beyond the range of floats is first scaled, in its own arithmetic."""
    near, exponent = float(value), 0
    while not sys.float_info.min <= abs(near) < math.inf:
        if math.isnan(near) or value == 2 * value:  # 0 or an infinity
            return near
        if abs(exponent) >= MAX_EXPONENT:
            raise OutOfRange(f"exact, or of a size from 2**-{MAX_EXPONENT} to 2**{MAX_EXPONENT}")
        if math.isinf(near):
            value, exponent = value / 2**STEP, exponent + STEP
        else:
            value, exponent = value * 2**STEP, exponent - STEP
        near = float(value)
    if callable(radius := getattr(value, "rad", None)) and float(radius()) > MAX_RADIUS * abs(near):
        raise NotReal("a real number, or a ball with 12 correct digits")
    return Rounded(Fraction(near) * Fraction(2) ** exponent) if exponent else near


def common_scale(values: Sequence[Number]) -> tuple[Array, int]:
    """Multiply finite numbers by the least integer that makes them all whole. Return them, and that integer.

    A float counts as the fraction that it holds. The array has Python's integers.
    """
    ratios = [value.as_integer_ratio() for value in values]
    scale = math.lcm(*{below for _, below in ratios})
    return np.array([above * (scale // below) for above, below in ratios], object), scale


def native(values: Array | list[Any]) -> Array | None:
    """Give some numbers as int64 or as float64, or None unless that type holds each just as it is."""
    is_typed = isinstance(values, np.ndarray) and values.dtype != object
    types = {values.dtype.type} if is_typed else set(map(type, values))  # type: ignore[union-attr]
    if types <= INTEGERS:
        try:
            return np.asarray(values, np.int64)
        except OverflowError:
            return None
    if types <= FLOATS:
        return np.asarray(values, np.float64)
    if types <= INTEGERS | FLOATS:
        with suppress(OverflowError):
            floats = np.asarray(values, np.float64)
            if all(type(values[i]) in FLOATS for i in np.flatnonzero(abs(floats) >= WHOLE).tolist()):
                return floats
    return None


def in_fixed_point(numbers: Array, bits: int) -> tuple[Array, int]:
    """Scale finite int64 or float64 numbers by a power of 2, and round them to int64.

    Their absolute values then add up to about ``2**bits`` at most. Also return how many were not held
    exactly. Each of those is off by less than 1.
    """
    sizes = abs(numbers.astype(np.float64))
    largest = math.frexp(sizes.max(initial=0))[1]
    length = largest + math.frexp(np.ldexp(sizes, -largest).sum())[1]  # of the sum, which may pass all floats
    if numbers.dtype == np.float64:
        scaled = np.rint(np.ldexp(numbers, bits - length))
        with np.errstate(over="ignore"):
            return scaled.astype(np.int64), int(np.count_nonzero(np.ldexp(scaled, length - bits) != numbers))
    if length <= bits:
        return numbers, 0
    rounded = numbers >> length - bits
    return rounded, int(np.count_nonzero(rounded << length - bits != numbers))
