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
from .spelling import exponential

Number = int | Fraction | float

WHOLE = 2**53  # floats hold every integer below this
STEP = 512  # bits by which a number is scaled at a time, which cannot jump over the range of floats
MAX_EXPONENT = 2**20  # of a rounded number, in bits. Its Fraction takes that many bits of memory.
MAX_RADIUS = 2.0**-40  # a ball is taken as its midpoint if its radius is at most this share of the midpoint


class NotReal(Exception):
    """A value cannot be taken. The message says what it must be, as in "a real number"."""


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
        return Fraction(value) if value.is_finite() else math.nan if value.is_nan() else float(value)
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
    with suppress(NotReal):
        number = real(value)
        if (not is_rounded(number) or -WHOLE <= number <= WHOLE) and number == int(number):
            return int(number)
    raise witnessed(DistLatticeError(f"{name} must be an integer, not {brief(value)}"), witness)


def falling_row(top_row: Any) -> tuple[int, ...]:
    """Convert the top row of a Gelfand-Tsetlin pattern, or raise an error that says why it is none."""
    if isinstance(top_row, str | bytes | Set | Mapping) or not isinstance(top_row, Iterable):
        raise DistLatticeError(f"the top row is a sequence of integers, not {brief(top_row)}")
    row = tuple(integer(entry, "an entry of the top row", [entry]) for entry in top_row)
    for j, (one, other) in enumerate(pairwise(row)):
        if one < other:
            problem = f"its entries {j} and {j + 1}, counting from 0, are {big(one)} and {big(other)}"
            raise witnessed(DistLatticeError(f"the top row must not rise, but {problem}"), (one, other))
    return row


def integers(values: Sequence[int]) -> Array:
    """Make an array of integers: in 64 bits if those hold the sum of any two, and else of Python's."""
    return np.array(values, np.int64 if all(abs(value) < 2**62 for value in values) else object)


def is_rounded(value: Number) -> bool:
    """Whether a result of ``real`` stands for a number that was not exact."""
    return isinstance(value, float | Rounded)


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
            raise NotReal(f"exact, or of a size from 2**-{MAX_EXPONENT} to 2**{MAX_EXPONENT}")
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
