"""``Weights``: a user's weights, checked, and in the forms that the methods take.

An element weighs ``q ** grade`` times the weights of its parts, which are its tiles, edges or nodes. A flip
at one site always swaps the same parts, so it always multiplies the weight by the same factor.
"""

import math
from collections import Counter
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ...support.errors import DistLatticeError, LimitError, big, brief
from ...support.jit import Array
from ...support.reals import NotReal, is_rounded, real
from ...support.reals import Number as Number
from ..system import System
from .grading import Grading
from .parts import Parts

MAX_POWER_BITS = 2**20  # Python's fractions take quadratic time, which is seconds at this length
FEW_TIMES = 2**10  # a part that is there more often would magnify the rounding of its logarithm
DIGITS = 25  # of such a logarithm that are right after the point


class Weights:
    """The checked number ``q``, and ``values``: a weight for each part, or None if no weights are given."""

    def __init__(self, parts: Parts, grading: Grading, values: Array | None = None, q: Any = 1) -> None:
        self.parts, self.grading = parts, grading
        self.q = number(q, "q")
        self.values = None if values is None else _checked(parts, values)

    @cached_property
    def uniform(self) -> bool:
        return self.q == 1 and (self.values is None or bool((self.values == 1).all()))

    @cached_property
    def exact(self) -> bool:
        """Whether q and all the weights are exact numbers."""
        if self.values is None or not len(self.values):
            return not is_rounded(self.q)
        if self.values.dtype == object:
            return not any(map(is_rounded, [self.q, *self.values]))
        return not is_rounded(self.q) and self.values.dtype.kind != "f"

    def wide(self) -> tuple[Array, Array]:
        """Return the weights as mantissas and exponents, a form in which no weight overflows."""
        values = np.ones(self.parts.count) if self.values is None else self.values
        if values.dtype != object:
            return np.frexp(values.astype(np.float64, copy=False))
        distinct, kind = _distinct(values)
        table = np.array([wide(value) for value in distinct]).reshape(-1, 2)
        return table[kind, 0], table[:, 1].astype(np.int64)[kind]

    def logs(self) -> Array:
        mantissa, exponent = self.wide()
        return np.asarray(np.log(2 * mantissa) + (exponent - 1) * math.log(2))

    def log_of_bottom(self, system: System) -> float:
        """Return the logarithm of the weight of the least element."""
        times, grade = self.parts.present(system.low), self.grading.below
        if not self.parts.binary and abs(times).max(initial=0) > FEW_TIMES:
            return _log_of_powers([self.q, *self.fractions().tolist()], [grade, *times.tolist()])
        terms = self.logs()[times != 0] * times[times != 0]
        return math.fsum([grade * log(self.q), *terms.tolist()])

    def of_bottom(self, system: System) -> Fraction:
        """Return the exact weight of the least element."""
        pairs = zip(self.fractions().tolist(), self.parts.present(system.low).tolist())
        powers = (Fraction(weight) ** times for weight, times in pairs if times and weight != 1)
        return math.prod(powers, start=Fraction(self.q) ** self.grading.below)

    def check_powers(self, system: System) -> None:
        """Refuse exact arithmetic if parts can be there so often that an element's weight is too long."""
        if self.parts.binary:
            return
        most = np.maximum(abs(self.parts.present(system.low)), abs(self.parts.present(system.high)))
        highest = self.grading.below + self.grading.span(system)
        powers = zip([self.q, *self.fractions().tolist()], [highest, *most.tolist()])
        bits = sum(k * (math.prod(base.as_integer_ratio()).bit_length() - 1) for base, k in powers)
        if bits > MAX_POWER_BITS:
            size = f"the exact weight of an element may have {big(bits)} bits"
            limit = f"the limit is {MAX_POWER_BITS:,}, and is fixed. Use log_partition_function()."
            raise LimitError(f"{size}; {limit}", MAX_POWER_BITS)

    def log_factors(self, size: int) -> Array:
        """Return, for each site, the logarithm of the factor by which a flip up multiplies the weight."""
        (u, v, _), logs = self.parts.ends(), self.logs()
        of_parts = np.bincount(u, logs, size + 1) - np.bincount(v, logs, size + 1)
        return np.asarray(of_parts[:-1] + log(self.q) * self.grading.flips)

    def fractions(self) -> Array:
        """Return the weights as an array of Python's numbers, for exact arithmetic."""
        return np.ones(self.parts.count, object) if self.values is None else self.values.astype(object)

    def factors(self, size: int) -> Array:
        """Return, for each site, the exact factor by which a flip up multiplies the weight."""
        u, v, _ = self.parts.ends()
        distinct, kind = np.unique(self.grading.flips, return_inverse=True)
        factors = np.array([Fraction(self.q) ** flips for flips in distinct.tolist()], object)[kind]
        inside = u < size, v < size
        np.multiply.at(factors, u[inside[0]], self.fractions()[inside[0]])
        np.divide.at(factors, v[inside[1]], self.fractions()[inside[1]])
        return factors


def number(value: Any, name: str, if_zero: str = "") -> Number:
    """Convert a user's weight to a positive Python number, or raise an error that calls it ``name``.

    If the weight is 0, the error ends with the advice ``if_zero``.
    """
    try:
        result = real(value)
    except NotReal as wanted:
        raise DistLatticeError(f"{name} must be {wanted}, not {brief(value)}") from None
    if not 0 < result < math.inf:
        problem = f"{name} must be positive and finite, not {brief(result)}"
        raise DistLatticeError(f"{problem}. {if_zero}" if result == 0 and if_zero else problem)
    return result


def wide(value: Number) -> tuple[float, int]:
    """Return the mantissa and the exponent of a number of any size, as ``math.frexp`` does for a float."""
    above, below = value.as_integer_ratio()
    shift = above.bit_length() - below.bit_length()
    mantissa, exponent = math.frexp((above << max(-shift, 0)) / (below << max(shift, 0)))
    return mantissa, exponent + shift


def log(value: Number) -> float:
    mantissa, exponent = wide(value)
    if exponent in (0, 1):
        return math.log1p(value - 1)
    return math.log(value) if abs(exponent) < 1000 else math.log(mantissa) + exponent * math.log(2)


def _log_of_powers(bases: list[Number], exponents: list[int]) -> float:
    """Return the logarithm of a product of powers, in enough digits that huge terms can cancel."""
    powers = Counter[int]()
    for base, exponent in zip(bases, exponents):
        above, below = base.as_integer_ratio()
        powers[above] += exponent
        powers[below] -= exponent
    with localcontext(prec=DIGITS + sum(map(abs, exponents)).bit_length() // 3):
        total = float(sum(exponent * Decimal(base).ln() for base, exponent in powers.items()))
    if math.isinf(total):
        raise DistLatticeError("the logarithm of an element's weight is too large for a float")
    return total


def _checked(parts: Parts, values: Array) -> Array:
    """Return the weights as ints, floats or Python's numbers. Raise unless all are positive and finite."""
    if values.dtype.kind in "biuf" and values.itemsize <= 8:  # a long double may pass the range of floats
        values = values.astype(np.float64, copy=False) if values.dtype.kind == "f" else values + 0
        if len(bad := np.flatnonzero(~((values > 0) & (values < np.inf)))):
            _weight(parts, bad[0], values[bad[0]])
        return values
    values = values.astype(object, copy=False)
    if set(map(type, values)) <= {float}:
        return _checked(parts, values.astype(np.float64))
    distinct, kind = _distinct(values)
    try:
        return np.fromiter((number(value, "a weight") for value in distinct), object)[kind]
    except DistLatticeError:
        pass  # check each weight in turn, so that the error names the first bad part
    return np.fromiter((_weight(parts, place, value) for place, value in enumerate(values)), object)


def _weight(parts: Parts, place: int, value: Any) -> Number:
    try:
        return number(value, "a weight")
    except DistLatticeError:
        name = f"the weight of the {parts.kind} {brief(parts.name(place))}"
    return number(value, name, parts.how_to_forbid)


def _distinct(values: Array) -> tuple[Array, Array]:
    """Return the distinct objects among the values, by identity, and the index of each value among them.

    A periodic weighting has few distinct objects, so it pays to convert each only once.
    """
    _, first, kind = np.unique(np.fromiter(map(id, values), np.int64), return_index=True, return_inverse=True)
    return values[first], kind
