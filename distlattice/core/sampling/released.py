"""The method that ``"auto"`` takes for ``seed=``. Stored seeds depend on it, so nothing here may be tuned.

It rests on predicted seconds, from constants of its own, and never on the number of samples.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from ...support.errors import LimitError
from ...support.progress import track
from ...support.work import Budget
from ..diagram import layers as diagram
from .coupling import Trial
from .methods import Methods

RATES = diagram.Rates(layer=1.5e-4, edge=4e-7, byte=1.5e-9, forecast=0.3)
UPDATE = 7.5e-9  # seconds for one site in one sweep of a coupling
BAG, ROW = 8e-5, 1e-7  # seconds for a bag of a tree, and for one of its rows
BLOCK, FAIR_BLOCK, ORDER, PIECE = 6e-9, 1e-10, 5e-5, 3e-4  # seconds in shuffling
NARROW = 12  # letters on the frontier of a diagram that is worth an attempt
TRIAL_MEMORY = 2**27  # for a diagram that another method can stand in for
SETTLED = 2.25  # uniform samples take the diagram or coupling if that needs at most so many seconds
BRIEF = 0.05  # likewise, for the diagram under weights
HOPELESS, HOPELESS_UNIFORM = 60, 3600  # a coupling of more seconds does not replace a refused shuffle


class ReleasedRule:
    def __init__(self, methods: Methods) -> None:
        self.methods, self.system, self.budget = methods, methods.system, methods.budget
        self.uniform, self.shuffles = methods.weights.uniform, methods.engine.shuffles
        self.sweep = UPDATE * max(methods.free, 1)

    def choice(self) -> str:
        if self.uniform and self.methods.planes and self.methods.sweep[1] > NARROW:
            return "coupling"
        for allowed in self.diagram_trials(SETTLED if self.uniform else BRIEF):
            with suppress(LimitError):
                bits = self.methods.free if allowed != self.budget else None
                self.methods.built = self.methods.by_diagram(allowed, RATES, bits)
                return "diagram"
        return self.coupling_or_rival()

    @cached_property
    def rival(self) -> tuple[str, float] | None:
        """The name and the seconds of the method whose cost is known, or None if it does not fit.

        That method is shuffling for a whole region, and else the tree.
        """
        if not self.shuffles:
            tree = self.methods.tree
            return ("tree", BAG * tree.system.size + ROW * float(tree.rows.sum())) if tree else None
        if not self.methods.shuffler:
            return None
        diamonds = self.methods.shuffler.diamonds
        seconds = sum(PIECE + n * ORDER + n**3 / 3 * (FAIR_BLOCK if fair else BLOCK) for n, fair in diamonds)
        return "shuffling", seconds

    def patience(self, grace: float) -> float:
        """Return the seconds that another method may take before the rival is preferred.

        They are never fewer than ``grace``.
        """
        return max(grace, self.rival[1]) if self.rival else math.inf

    def diagram_trials(self, grace: float) -> Iterator[Budget]:
        """Yield the budget of each attempt at the diagram."""
        least = self.methods.free * RATES.layer
        if self.shuffles and least > self.patience(grace):
            return
        narrow = self.methods.sweep[1] <= NARROW
        if not (narrow or diagram.is_hub(self.system).any()) or least > self.patience(grace):
            return
        yield self.budget.capped(TRIAL_MEMORY, self.patience(grace))
        # A long thin hexagon is too long for a diamond, and its heights spread along all its length.
        alone = narrow and self.budget.memory > TRIAL_MEMORY and not self.rival
        if alone and not self.couples_within(SETTLED, least=1000):
            yield self.budget

    def couples_within(self, seconds: float, least: int = 0) -> bool:
        """Say whether a sample by coupling takes at most so many seconds, judged by a trial.

        The trial may always take ``least`` sweeps. All the tries of a sample take about three times as long
        as the ends take to meet.
        """
        coupling, sweeps = self.methods.coupling, max(int(seconds / self.sweep / 3), least)
        trial, step = Trial(coupling), min(coupling.stride, sweeps // 16 + 1)
        starts = track(range(0, sweeps, step), "choosing a method", sweeps, lambda _: step)
        met = any(trial.advance(step) for _ in starts)
        if met and trial.done <= (self.methods.max_sweeps or trial.done):
            self.methods.trial = trial
        return met

    def coupling_or_rival(self) -> str:
        """Choose between coupling and the rival: first by a formula for the sweeps, and then by a trial.

        The formula alone is too hopeful beside holes, in flat hexagons and under weights.
        """
        free, sweeps = self.methods.free, 10 * int((self.system.high - self.system.low).max(initial=0)) ** 2
        settled = self.uniform and self.sweep * max(sweeps, free // 2) <= SETTLED
        if settled and free <= 2000 and not diagram.is_hub(self.system).any():
            return "coupling"
        if settled and not self.shuffles and self.couples_within(SETTLED):  # before a tree is planned
            return "coupling"
        if not self.rival:
            hopeless = self.sweep * sweeps > (HOPELESS_UNIFORM if self.uniform else HOPELESS)
            return "shuffling" if self.shuffles and hopeless else "coupling"  # a refusal names the memory
        patience = self.patience(SETTLED if settled else 0)
        ends = self.sweep * sweeps <= patience and self.couples_within(patience)
        return "coupling" if ends else self.rival[0]
