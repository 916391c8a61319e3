"""The one rule by which samples, counts, probabilities and chains choose among their methods.

The method with the lowest estimate runs, and may take as long as the next one would. If it finds that it
needs longer, its estimate rises and the choice is made again. If it passes a user's limit, it drops out.

So an estimate that is dear to make, such as the plan of a tree, is made only for a method that may win.
Estimates never come from a clock or from a sample's coins, so the choice repeats, and it biases no sample.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from .errors import LimitError
from .work import Budget, TooSlow

T = TypeVar("T")


@dataclass(eq=False)
class Method(Generic[T]):
    """A way to do a job: a first estimate of its ``seconds``, and an ``attempt``, which checks its costs.

    If those costs show only as the work goes on, an attempt that fails is lost time. Such a method has a
    ``risk`` above 1. With the risk 4, an attempt may take a quarter of the rival's time, and the next attempt
    waits until it may take four times as long.
    """

    seconds: float
    attempt: Callable[[Budget], T]
    risk: int = 1


def fastest(methods: list[Method[T]], budget: Budget) -> T:
    """Return the result of the method that is predicted to be fastest, of those that the budget allows.

    If it allows none, raise the refusal of the first method in the list that a higher limit would admit.
    Within a method of another choice, it gives way to that one's rival as any attempt does.
    """
    left = list(methods)
    refusals: dict[Method[T], LimitError] = {}
    while left:
        left.sort(key=lambda method: method.seconds)
        method, *rivals = left
        budget.expect(method.seconds / method.risk)
        patience = rivals[0].seconds / method.risk if rivals else math.inf
        try:
            return method.attempt(budget._replace(patience=min(patience, budget.patience)))
        except TooSlow as slow:
            method.seconds = slow.seconds * method.risk**2
        except LimitError as refusal:
            refusals[method] = refusal.with_traceback(None)  # its frames would hold the method's memory
            left.remove(method)
    in_order = [refusals[method] for method in methods]
    raise next((refusal for refusal in in_order if refusal.option), in_order[0])
