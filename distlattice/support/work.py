"""Work states its ``Cost`` before it starts, and a ``Budget`` allows it or refuses it.

The same figures choose between methods, and tell a user at a terminal how long to wait. Seconds are
predicted for one core of an ordinary machine and never read from a clock, so no result depends on the load.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from .errors import LimitError, big, over_limit
from .limits import Size, amount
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


class Budget(NamedTuple):
    memory: int
    seconds: float = math.inf

    @classmethod
    def of(cls, max_memory: Size, max_seconds: Size = math.inf) -> "Budget":
        """Make a budget from a user's ``max_memory`` and ``max_seconds``."""
        return cls(amount(max_memory, "max_memory"), amount(max_seconds, "max_seconds"))

    def capped(self, memory: float = math.inf, seconds: float = math.inf) -> "Budget":
        """Return a budget within these limits too, for trying a method that another method can replace."""
        return Budget(int(min(self.memory, memory)), min(self.seconds, seconds))

    def allows(self, cost: Cost) -> bool:
        return cost.memory <= self.memory and cost.seconds <= self.seconds

    def check(self, cost: Cost) -> None:
        if not self.allows(cost):
            raise self.refusal(cost)

    def refusal(self, cost: Cost) -> LimitError:
        more, hint = (" or more", f"{LOWER_BOUND} {cost.hint}") if cost.least else ("", cost.hint)
        if cost.memory > self.memory:
            need = f"{big(math.ceil(cost.memory))} bytes{more}{_in_units(cost.memory)}"
            return over_limit(f"{cost.what} needs {need}", self.memory, "max_memory", hint)
        need = f"{big(math.ceil(cost.seconds))} seconds{more}"
        need += f" ({duration(cost.seconds)})" if cost.seconds > 120 else ""
        return over_limit(f"{cost.what} would take {need}", int(self.seconds), "max_seconds", hint)

    @contextmanager
    def spent_on(self, cost: Cost) -> Iterator[None]:
        """Refuse the work in this block, or show how long it is likely to take."""
        self.check(cost)
        with waiting(f"{cost.what} takes {duration(cost.seconds)}"):
            yield


# For a figure that is only nice to have.
QUICK = Budget(2**25, 1)


def duration(seconds: float) -> str:
    units = ("year", 365 * 86400), ("day", 86400), ("hour", 3600), ("minute", 60)
    unit, length = next(((unit, length) for unit, length in units if seconds >= 2 * length), ("second", 1))
    number = max(1, round(float(f"{seconds / length:.2g}")))
    return f"about {big(number)} {unit}{'s' * (number > 1)}"


def _in_units(memory: float) -> str:
    """Return a text such as " (1.5G)", rounded up to serve as ``max_memory``, or "" if no unit suits."""
    for unit, shift in ("T", 40), ("G", 30), ("M", 20):
        if 2**shift <= memory < 2**50:
            return f" ({math.ceil(10 * memory / 2**shift) / 10:g}{unit})"
    return ""
