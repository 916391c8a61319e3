"""Work states its ``Cost`` before it starts, and a ``Budget`` allows it or refuses it.

The same figures choose between methods, and tell a user at a terminal how long to wait. Seconds are
predicted for one core of an ordinary machine and never read from a clock, so no result depends on the load.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from .errors import LimitError, duration, in_bytes, in_seconds, over_limit
from .limits import Size, amount, seconds_of
from .progress import waiting

LOWER_BOUND = "That is only a lower bound, and the real need may be far greater."


class Cost(NamedTuple):
    """The bytes of memory and the predicted seconds that some work needs.

    ``what`` names the work, as the subject of a refusal's sentence, and ``hint`` ends the refusal. The
    figures are enough for the work, unless ``least`` says that they are only lower bounds.
    """

    what: str
    memory: float = 0
    seconds: float = 0
    hint: str = ""
    least: bool = False


class TooSlow(Exception):
    """Tells ``fastest`` that a method needs so many seconds, which is longer than its rival would take."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds


class Budget(NamedTuple):
    """A user's limits, and the seconds that a method may take before ``fastest`` turns to another."""

    memory: int
    seconds: float = math.inf
    patience: float = math.inf

    @classmethod
    def of(cls, max_memory: Size, max_seconds: Size = math.inf) -> "Budget":
        """Make a budget from a user's ``max_memory`` and ``max_seconds``."""
        return cls(amount(max_memory, "max_memory"), seconds_of(max_seconds))

    def capped(self, memory: int) -> "Budget":
        """Return a budget within so many bytes too."""
        return self._replace(memory=min(self.memory, memory))

    def allows(self, cost: Cost) -> bool:
        return cost.memory <= self.memory and cost.seconds <= self.seconds

    def check(self, cost: Cost) -> None:
        if not self.allows(cost):
            raise self.refusal(cost)
        self.expect(cost.seconds)

    def expect(self, seconds: float) -> None:
        """Give way to a rival method, if there is one that is faster than this."""
        if seconds > self.patience:
            raise TooSlow(seconds)

    def refusal(self, cost: Cost) -> LimitError:
        more, hint = (" or more", f"{LOWER_BOUND} {cost.hint}") if cost.least else ("", cost.hint)
        if cost.memory > self.memory:
            need = in_bytes(cost.memory, math.ceil)
            return over_limit(f"{cost.what} needs {need}{more}", self.memory, "max_memory", hint)
        need = in_seconds(_rounded_up(cost.seconds))
        return over_limit(f"{cost.what} would take {need}{more}", self.seconds, "max_seconds", hint)

    @contextmanager
    def spent_on(self, cost: Cost) -> Iterator[None]:
        """Refuse the work in this block, or show how long it is likely to take."""
        self.check(cost)
        with waiting(f"{cost.what} takes {duration(cost.seconds)}"):
            yield


# For a figure that is only nice to have.
QUICK = Budget(2**25, 1)


def _rounded_up(seconds: float) -> float:
    """Round a need up to what ``in_seconds`` shows of it, so that the figure is enough as a limit."""
    return math.ceil(seconds) if seconds > 10 else math.ceil(100 * seconds) / 100
