"""``Keeper``: draws the samples of one distribution, and keeps the last sampler for the next call."""

import threading
from typing import Any

from ...support.errors import DistLatticeError, brief
from ...support.jit import Array
from ...support.work import Budget
from ..engine import Engine
from ..solver import Draw, Sampler
from ..weights import Weights
from . import choice
from .methods import NAMES, TRIED_COUPLING, Methods
from .released import ReleasedRule

ENDLESS = 2**62  # sweeps
Limits = tuple[Budget, int | None]  # with the user's `max_sweeps`


class Keeper:
    """It holds one sampler at a time, built within the limits of the call that uses it.

    Threads take turns to choose and to build, and then draw side by side.
    """

    def __init__(self, engine: Engine[Any], weights: Weights) -> None:
        self.engine, self.weights, self.lock = engine, weights, threading.RLock()
        self.limits: Limits | None = None
        self.chosen: dict[int | None, str] = {}  # by the rounded number of samples, or None for `seed=`
        self.kept: dict[str, Sampler] = {}

    def sample(self, words: Array, method: Any, seeded: bool, budget: Budget, draw: Draw) -> None:
        """Fill the rows. If the user gave ``seed=``, "auto" keeps to the released rule."""
        if not isinstance(method, str) or (method != "auto" and method not in NAMES):
            raise DistLatticeError(f"the method {brief(method)} is none of auto, {', '.join(NAMES)}")
        n = None if seeded else choice.rounded(len(words))
        with self.lock:
            name, sampler = self.prepared(method, n, (budget, draw.max_sweeps))
        if name == TRIED_COUPLING:
            draw = draw._replace(max_sweeps=draw.max_sweeps or ENDLESS)
        sampler.sample(words, draw)

    def prepared(self, method: str, n: int | None, limits: Limits) -> tuple[str, Sampler]:
        if limits != self.limits:
            self.limits, self.chosen, self.kept = limits, {}, {}
        name = self.chosen.get(n) if method == "auto" else method
        if name is None or name not in self.kept:
            methods = Methods(self.engine, self.weights, *limits)
            if name is None:
                name = ReleasedRule(methods).choice() if n is None else choice.fastest(methods, n)
                self.chosen[n] = name
            if name not in self.kept:
                self.kept.clear()  # before the next takes its memory
                self.kept[name] = methods.sampler(name)
        return name, self.kept[name]
