"""``Keeper``: draws the samples of one distribution, and keeps the last sampler for the next call."""

import os
import threading
from functools import cached_property
from typing import Any

from ...support.errors import DistLatticeError, brief
from ...support.jit import Array
from ...support.limits import MAX_MEMORY
from ...support.work import Budget
from ..engine import Engine
from ..weighting.protocols import Draw, Sampler
from ..weighting.weights import Weights
from .choice import SamplerChoice
from .glauber import Glauber
from .methods import NAMES, Methods

WALKS = "diagram", "tree"  # once built, they are as fast as any method
Limits = tuple[Budget, int | None]  # with the user's `max_sweeps`
Demand = tuple[int, int]  # about how many samples, in how many calls


class Keeper:
    """Draws samples, and holds one sampler at a time, built within the limits of the call that uses it.

    Threads take turns to choose and to build, and then draw side by side.
    """

    def __init__(self, engine: Engine[Any], weights: Weights) -> None:
        self.engine, self.weights = engine, weights
        self.process, self.lock = os.getpid(), threading.RLock()
        self.limits: Limits | None = None
        self.chosen: dict[Demand, str] = {}
        self.kept: dict[str, Sampler] = {}
        self.calls = 0  # so far, without a seed

    @cached_property
    def glauber(self) -> Glauber:
        """The heat-bath chain, which is kept too, since it is mostly run in a loop."""
        return Glauber(Methods(self.engine, self.weights, Budget(MAX_MEMORY)))

    def sample(self, words: Array, method: Any, is_seeded: bool, limits: Limits, draw: Draw) -> None:
        """Fill the rows with samples by this method, which may be "auto"."""
        if not isinstance(method, str) or (method != "auto" and method not in NAMES):
            raise DistLatticeError(f"the method {brief(method)} is none of auto, {', '.join(NAMES)}")
        if self.process != os.getpid():  # at the fork, another thread may have held the lock
            self.lock, self.process = threading.RLock(), os.getpid()
        with self.lock:
            if limits != self.limits:
                self.limits, self.chosen, self.kept = limits, {}, {}
            sampler = self.prepared(method, len(words), is_seeded, limits)
        sampler.sample(words, draw)

    def prepared(self, method: str, n: int, is_seeded: bool, limits: Limits) -> Sampler:
        """Give the sampler of the method to use."""
        last = next(iter(self.kept), "")
        if last == method or (method == "auto" and not is_seeded and last in WALKS):
            return self.kept[last]
        demand = self.demand(n, is_seeded)
        name = self.chosen.get(demand) if method == "auto" else method
        if name is None or name not in self.kept:
            methods = Methods(self.engine, self.weights, *limits)
            if name is None:
                name = SamplerChoice(methods, *demand).fastest()
                self.chosen[demand] = name
            if name not in self.kept:
                self.kept.clear()  # before the next takes its memory
                self.kept[name] = methods.sampler(name)
        return self.kept[name]

    def demand(self, n: int, is_seeded: bool) -> Demand:
        """Count this call, and return the ``Demand`` for which to choose a method.

        The choice may depend on earlier calls only if the samples need not repeat. A loop of such calls is
        expected to last as long again.
        """
        if is_seeded:
            return _rounded(n), 1
        self.calls += 1
        return _rounded(n), 4 ** ((self.calls.bit_length() - 1) // 2)  # so it is seldom chosen anew


def _rounded(n: int) -> int:
    """Round a number of samples down to three binary digits, so that few choices are ever made and kept."""
    shift = max(n.bit_length() - 3, 0)
    return max(n >> shift << shift, 1)
