"""What the methods for weighted elements have in common."""

from typing import Protocol

from ..support.jit import Array


class Sampler(Protocol):
    def sample(self, words: Array, seed: int, threads: int) -> None:
        """Fill the rows with independent words. The i-th depends on the seed and on i alone."""


class Oracle(Protocol):
    """It answers questions, in floating point."""

    def mean_word(self) -> Array: ...

    def log_total(self) -> float:
        """The logarithm of the sum of the weights of all elements."""

    def chance(self, parts: Array) -> float:
        """The probability of having all the parts at these places."""


class Solver(Sampler, Oracle, Protocol):
    """It does both."""


class Shuffler(Solver, Protocol):
    seconds: float  # about how long one sample takes
