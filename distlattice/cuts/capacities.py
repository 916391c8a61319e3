"""``Capacities``: a user's capacities, checked, and the exact numbers that they stand for."""

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from ..support.arrays import numbered
from ..support.errors import DistLatticeError, brief, witnessed
from ..support.flows.forest import BITS
from ..support.jit import Array
from ..support.reals import NotReal, Number, common_scale, is_rounded, native, real
from . import floats
from .floats import DOUBLE, EXACT, PRECISIONS, SURE, TRUSTED


class Scaled(NamedTuple):
    """Some capacities made ``whole`` by a ``scale``. So many leading bits of each are ``trusted``.

    They have 64 bits if they ``fit``, and are else Python's integers.
    """

    whole: Array
    scale: int
    trusted: Array


class Capacities:
    """The capacity of each edge.

    ``numbers`` has 0 where a capacity is ``endless``. It holds 64-bit integers or floats if it can.
    ``stated`` is what a pickle needs to make the same capacities again.
    """

    def __init__(self, stated: Array | list[Any], edge: Callable[[int], tuple[Any, ...]]) -> None:
        numbers = native(stated)
        if numbers is None or not (numbers >= 0).all():
            given = stated.tolist() if isinstance(stated, np.ndarray) else stated
            numbers = np.array([_capacity(value, edge, at) for at, value in enumerate(given)], object)
            stated = [value if type(value) in PRECISIONS else number for value, number in zip(given, numbers)]
        self.stated = stated
        self.endless = np.asarray(numbers == math.inf, np.bool_)
        self.numbers = np.where(self.endless, 0, numbers) if self.endless.any() else numbers
        self.precision = _precisions(stated, numbers)
        self.precision[self.endless] = EXACT
        self.exact = not self.precision.any()
        if numbers.dtype == np.float64 and floats.is_whole(self.numbers, self.precision).all():
            self.numbers = self.numbers.astype(np.int64)

    def least_trusted(self) -> int:
        """Return how many leading bits all ``numbers`` share with what they mean, if they have 64 bits."""
        precision = self.precision.max(initial=DOUBLE)
        if self.numbers.dtype == np.int64 or precision > DOUBLE:
            return int(TRUSTED[precision])
        short = floats.may_be_short(self.numbers, self.precision)
        trusted = floats.read(self.numbers[short], self.precision[short]).trusted
        return int(trusted[trusted != SURE].min(initial=TRUSTED[DOUBLE]))

    def scaled(self, edges: Array) -> Scaled:
        """Give the exact capacities of some edges on a common scale, with 0 for an endless one."""
        numbers, precision = self.numbers[edges], self.precision[edges]
        if numbers.dtype == np.int64:
            whole = numbers if fit(numbers) else numbers.astype(object)
            return Scaled(whole, 1, np.full(len(numbers), SURE, np.int8))
        if numbers.dtype == np.float64:
            return _scaled_floats(numbers, precision)
        is_float = np.array([isinstance(number, float) for number in numbers], np.bool_)
        of_floats = _scaled_floats(numbers[is_float].astype(np.float64), precision[is_float])
        factors, scale = common_scale([Fraction(1, of_floats.scale), *numbers[~is_float]])
        whole, trusted = np.empty(len(numbers), object), TRUSTED[precision]
        whole[is_float] = of_floats.whole.astype(object) * factors[0]
        whole[~is_float] = factors[1:]
        trusted[is_float] = of_floats.trusted
        return Scaled(whole.astype(np.int64) if whole.sum() < 2**BITS else whole, scale, trusted)

    def total(self, edges: Array) -> Fraction:
        """Add up the finite capacities of some edges, exactly."""
        whole, scale, _ = self.scaled(edges)
        return Fraction(int(whole.sum()), scale)

    def shown(self, total: Fraction) -> Number:
        """Give a sum of capacities the type that the user expects."""
        if not self.exact and total <= sys.float_info.max:
            return float(total)
        return total.numerator if total.denominator == 1 else total


def fit(numbers: Array) -> bool:
    """Say whether some capacities are 64-bit integers whose sum a flow can take."""
    return bool(numbers.dtype == np.int64 and numbers.sum(dtype=np.float64) < 2**BITS)


def _scaled_floats(numbers: Array, precision: Array) -> Scaled:
    """Do as ``Capacities.scaled`` does for floats. They have few units, each a power of 2 or of 10."""
    digits, base, power, trusted = floats.read(numbers, precision)
    codes, unit = numbered(16 * (power - power.min(initial=0)) + base)
    powers, bases = np.divmod(codes, 16)
    units = [Fraction(b) ** p for b, p in zip(bases.tolist(), (powers + power.min(initial=0)).tolist())]
    factors, scale = common_scale(units)
    sums = np.bincount(unit, digits, len(units)).tolist()
    if sum(factor * (int(total) + 1) for factor, total in zip(factors, sums)) < 2**BITS:
        factors = factors.astype(np.int64)
    return Scaled(digits * factors[unit], scale, trusted)


def _capacity(value: Any, edge: Callable[[int], tuple[Any, ...]], at: int) -> Number:
    try:
        if (number := value if type(value) is int else real(value)) >= 0:
            return number
        wanted = "0 or more"
    except NotReal as error:
        wanted = str(error)
    problem = f"the capacity of the edge {brief(edge(at))} must be {wanted}, not {brief(value)}"
    raise witnessed(DistLatticeError(problem), edge(at))


def _precisions(stated: Array | list[Any], numbers: Array) -> Array:
    """Tell the precision of each capacity from its type."""
    if numbers.dtype == np.int64:
        return np.full(len(numbers), EXACT, np.int8)
    if isinstance(stated, np.ndarray):
        return np.full(len(numbers), PRECISIONS[stated.dtype.type], np.int8)
    precision = np.fromiter(map(PRECISIONS.get, map(type, stated), repeat(EXACT)), np.int8, len(stated))
    if numbers.dtype == object:  # a number beyond the range of floats may be rounded too
        precision = np.maximum(precision, DOUBLE * np.array(list(map(is_rounded, numbers)), np.int8))
    return precision
