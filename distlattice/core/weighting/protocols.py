"""The interfaces that the methods for weighted elements follow: samplers, oracles and shufflers."""

from typing import NamedTuple, Protocol, runtime_checkable

from ...support.jit import Array
from ...support.work import Cost


class Draw(NamedTuple):
    """What one call asks of a sampler."""

    seed: int
    threads: int


class Sampler(Protocol):
    def sample(self, words: Array, draw: Draw) -> None:
        """Fill the rows of ``words`` with independent samples. The i-th depends on the seed and on i alone.

        Several threads may call it at once.
        """


class Oracle(Protocol):
    """A method that computes means, sums and probabilities under weights, in floating point."""

    def mean_word(self) -> Array: ...

    def log_total(self) -> float:
        """The logarithm of the sum of the weights of all elements."""

    def chance(self, parts: Array, times: Array) -> float:
        """The probability of having these parts, each so many times. For binary parts that is once."""


@runtime_checkable
class ValueOracle(Oracle, Protocol):
    """An oracle for parts that are not binary, whose covariances do not follow from a condition."""

    def covariances(self, coefficients: Array, mean: Array) -> Array:
        """The covariance of each letter with ``coefficients @ word``. ``mean`` is the mean word."""


class Shuffler(Sampler, Protocol):
    """A sampler that knows its cost before it takes its memory."""

    def cost_of_samples(self, n: int) -> Cost: ...
