"""What the methods for weighted elements have in common."""

from typing import NamedTuple, Protocol

from ...support.jit import Array


class Draw(NamedTuple):
    """What one call asks of a sampler."""

    seed: int
    threads: int
    max_sweeps: int | None  # of a coupling, if the user has set a limit


class Sampler(Protocol):
    def sample(self, words: Array, draw: Draw) -> None:
        """Fill the rows with independent words. The i-th depends on the seed and on i alone.

        Several threads may call it at once.
        """


class Oracle(Protocol):
    """It answers questions, in floating point."""

    def mean_word(self) -> Array: ...

    def log_total(self) -> float:
        """The logarithm of the sum of the weights of all elements."""

    def chance(self, parts: Array) -> float:
        """The probability of having all the parts at these places."""


class Shuffler(Sampler, Oracle, Protocol):
    diamonds: list[tuple[int, bool]]  # for each piece its diamond's order, and whether all coins are fair

    def seconds(self, n: int) -> float:
        """Predict how long n samples take."""
