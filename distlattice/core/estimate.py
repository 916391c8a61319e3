"""``Estimate``: a count or a partition function, with its standard error."""

import math
import sys
from dataclasses import dataclass, field
from fractions import Fraction

from ..support.errors import DistLatticeError
from ..support.spelling import exponential, ratio
from .weighting.weights import log

# The end of the refusal of an exact answer.
COUNT_HINT = "For an answer with an error bar, use the lattice's estimate_count() (count --estimate)."
SUM_HINT = "For an answer with an error bar, use estimate_partition_function() (count --estimate)."
LONGEST_VALUE = 2**24  # bits of a number that is built from its logarithm


@dataclass(frozen=True, repr=False)
class Estimate:
    """A number with its error, as ``estimate_count`` and ``estimate_partition_function`` give it.

    It prints as the number and its error, and can be pickled.

    Attributes
    ----------
    log : float
        The natural logarithm of the number.
    error : float
        The standard error of ``log``, which is about the relative error of the number. The true logarithm
        lies within one such error two times in three, and within two 19 times in 20. It is 0 if the number
        was computed, and not estimated.
    """

    log: float
    error: float
    _exact: int | Fraction | None = field(default=None, kw_only=True)

    @property
    def value(self) -> int | Fraction | float:
        """The number, which is an int or a Fraction if it was computed exactly, and else a float.

        Past the range of floats it is an int or a Fraction too, whose digits are as good as ``log``. Past
        five million digits it raises ``DistLatticeError``.
        """
        if self._exact is not None:
            return self._exact
        if math.log(sys.float_info.min) < self.log < math.log(sys.float_info.max):
            return math.exp(self.log)
        twos, rest = divmod(self.log, math.log(2))
        if abs(twos) > LONGEST_VALUE:
            raise DistLatticeError(f"the number is about {exponential(self.log, 2)}, and too long: use .log")
        number = Fraction(math.exp(rest)) * Fraction(2) ** int(twos)
        return int(number) if twos > 0 else number

    def __str__(self) -> str:
        if self._exact is not None:
            return f"{ratio(self._exact)} +/- 0 (exact)"
        if not self.error:
            return f"{exponential(self.log)} +/- 0 (exact but for rounding)"
        decimals = -math.floor(math.log10(self.error))  # of the error's first digit
        number = exponential(self.log, decimals + 1)
        return f"{number} +/- {self.error:.{decimals - 1}%} (estimated, one standard error)"

    def __repr__(self) -> str:
        return f"<Estimate {self}>"


def exactly(total: int | Fraction) -> Estimate:
    """Make the ``Estimate`` of a number that is known exactly."""
    number = total.numerator if total.denominator == 1 else total
    return Estimate(log(total) if total else -math.inf, 0.0, _exact=number)
