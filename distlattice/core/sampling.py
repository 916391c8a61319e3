"""The choice between the decision diagram, a tree decomposition, coupling from the past and shuffling.

It rests on predicted times alone, and never on the clock, the seed or the number of samples. To switch after
a sample's own coupling had proved slow would bias the result.
"""

import math
import random
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

from ..support.errors import DistLatticeError, LimitError, brief
from ..support.jit import Array
from ..support.progress import track
from ..support.work import Budget
from . import counting, diagram, weighted
from .coupling import UPDATE, Coupling, likely_sweeps
from .engine import Engine
from .solver import Oracle, Sampler, Shuffler, Solver
from .tree.tables import Branch
from .weights import Weights

METHODS = ("auto", "diagram", "coupling", "shuffling", "tree")
TRIAL_MEMORY = 2**27  # for a diagram that another method can stand in for
# Uniform samples keep to the diagram or to coupling where that takes no longer than this, in predicted
# seconds, even if another method is faster. So the seeds of version 0.1.0 give the same words there.
SETTLED = 2.25
# Seconds of coupling that do not stand in for a shuffle past the memory limit. Version 0.1.0 had no other way
# to a uniform sample, so there it takes more.
HOPELESS, HOPELESS_UNIFORM = 60, 3600
BRIEF = 0.05  # seconds that are not worth saving


class Methods:
    """The methods for one lattice under one weighting."""

    def __init__(self, engine: Engine[Any], weights: Weights, budget: Budget) -> None:
        self.engine, self.system, self.weights, self.budget = engine, engine.system, weights, budget
        self.free = int((self.system.low < self.system.high).sum())

    def sampler(self, method: str, max_sweeps: int | None, chosen: dict[Budget, str]) -> Sampler:
        """``chosen`` keeps the automatic choice for each ``budget``, since that may take a second."""
        if not isinstance(method, str) or method not in METHODS:
            raise DistLatticeError(f"the method {brief(method)} is none of {', '.join(METHODS)}")
        build = self.numbered if self.weights.uniform else self.weighted
        if method == "auto" and self.budget not in chosen:
            for allowed in self.diagram_trials(SETTLED if self.weights.uniform else BRIEF):
                with suppress(LimitError):
                    sampler, chosen[self.budget] = build(allowed), "diagram"
                    return sampler
            chosen[self.budget] = self.coupling_or_rival()
        if method == "auto":
            method = chosen[self.budget]
            if method == "tried coupling":  # it is known to end soon, so bad luck is no reason to give up
                method, max_sweeps = "coupling", max_sweeps or 2**62
        if method == "diagram":
            return build(self.budget)
        if method == "tree":
            return self.walk(weighted.on_tree(self.system, self.budget))
        if method == "coupling":
            return Coupling(self.system, self.weights, max_sweeps)
        return vars(self).get("shuffler") or self.engine.shuffler(self.weights, self.budget)

    def solver(self) -> Oracle:
        """For probabilities and sums, which coupling cannot give."""
        if not self.engine.shuffles:
            own = self.engine.oracle(self.weights, self.budget)
            return own or self.walk(weighted.cheapest(self.system, self.budget))
        if self.diagram_may_serve(BRIEF) and self.shuffler:
            with suppress(LimitError):
                return self.weighted(self.budget.capped(TRIAL_MEMORY, self.patience(BRIEF)))
        if self.shuffler:
            return self.shuffler
        if self.sweep[1] > 2 * diagram.NARROW:  # say what shuffling would need
            return self.engine.shuffler(self.weights, self.budget)
        return self.weighted(self.budget)

    @cached_property
    def shuffler(self) -> Shuffler | None:
        with suppress(LimitError):
            return self.engine.shuffler(self.weights, self.budget) if self.engine.shuffles else None
        return None

    @cached_property
    def rival(self) -> tuple[str, float] | None:
        """The method whose cost is known, if it fits in memory, and its seconds."""
        if self.engine.shuffles:
            return ("shuffling", self.shuffler.seconds) if self.shuffler else None
        tree = counting.plan(self.system.select(self.system.free), self.budget)
        return ("tree", tree.seconds) if tree and self.budget.allows(weighted.tree_cost(tree)) else None

    @cached_property
    def sweep(self) -> tuple[Array, int]:
        return diagram.narrowest(self.system)

    def numbered(self, budget: Budget) -> Sampler:
        """A trial allows a bit for each letter, as it did in version 0.1.0, whose seeds depend on its end."""
        bits = self.free if budget != self.budget else None
        return Lottery(diagram.Diagram(self.system, self.sweep[0], budget, bits=bits))

    def weighted(self, budget: Budget) -> Solver:
        return self.walk(weighted.swept(self.system, self.sweep[0], budget))

    def walk(self, branches: list[Branch]) -> Solver:
        return weighted.Walk(self.system, self.weights, branches, self.budget)

    def patience(self, grace: float) -> float:
        """The seconds that another method may take before the rival is preferred."""
        return max(grace, self.rival[1]) if self.rival else math.inf

    def diagram_may_serve(self, grace: float) -> bool:
        """Shuffling's cost is known sooner than the sweep's width, and a tree's later."""
        least = diagram.least_seconds(self.free)
        if self.engine.shuffles and least > self.patience(grace):
            return False
        narrow = self.sweep[1] <= diagram.NARROW or bool(diagram.is_hub(self.system).any())
        return narrow and least <= self.patience(grace)

    def diagram_trials(self, grace: float) -> Iterator[Budget]:
        """What each attempt at the diagram may take."""
        if not self.diagram_may_serve(grace):
            return
        yield self.budget.capped(TRIAL_MEMORY, self.patience(grace))
        # A long thin hexagon is too long for a diamond, and its heights spread along all its length.
        narrow = self.sweep[1] <= diagram.NARROW and self.budget.memory > TRIAL_MEMORY
        if narrow and not self.rival and not self.couples_within(SETTLED, least=1000):
            yield self.budget

    def couples_within(self, seconds: float, least: int = 0) -> bool:
        """By a trial. All the tries of a sample take about three times as long as the ends take to meet."""
        sweeps = int(seconds / (UPDATE * max(self.free, 1)) / 3)
        return Coupling(self.system, self.weights).ends_within(max(sweeps, least))

    def coupling_or_rival(self) -> str:
        """The formula is too hopeful beside holes, in flat hexagons and under weights, so a trial follows."""
        sweep, sweeps = UPDATE * max(self.free, 1), likely_sweeps(self.system)
        settled = self.weights.uniform and sweep * max(sweeps, self.free // 2) <= SETTLED
        if settled and self.free <= 2000 and not diagram.is_hub(self.system).any():
            return "coupling"
        if settled and not self.engine.shuffles and self.couples_within(SETTLED):  # before a tree is planned
            return "tried coupling"
        if not self.rival:
            if self.engine.shuffles and sweep * sweeps > (
                HOPELESS_UNIFORM if self.weights.uniform else HOPELESS
            ):
                self.engine.shuffler(self.weights, self.budget)  # its error names the memory that it needs
            return "coupling"
        patience = self.patience(SETTLED if settled else 0)
        return (
            "tried coupling"
            if sweep * sweeps <= patience and self.couples_within(patience)
            else self.rival[0]
        )


class Lottery:
    """Uniform words, as random places in a diagram. It computes in integers alone."""

    def __init__(self, numbering: diagram.Diagram) -> None:
        self.numbering = numbering

    def sample(self, words: Array, seed: int, threads: int) -> None:
        draw = random.Random(seed).randrange
        for at in track(range(0, len(words), 2**12), "sampling", len(words), lambda _: 2**12):
            batch = words[at : at + 2**12]
            batch[:] = self.numbering.words([draw(self.numbering.count) for _ in batch])
