"""``Methods``: builds the sampler of each method, for one lattice under one weighting and one budget."""

import random
from functools import cached_property
from typing import Any

import numpy as np

from ...support.errors import brief, over_limit
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Budget
from ..counting import choice as counting
from ..diagram import layers as diagram
from ..engine import Engine
from ..forest.shape import Forest
from ..listing import covers
from ..system import System
from ..tree.tables import Tree
from ..weighting import walk
from ..weighting.protocols import Draw, Sampler, Shuffler
from ..weighting.weights import Weights
from .coupling import Coupling, Trial, chain_sweeps
from .planes import Planes

NAMES = ("diagram", "coupling", "shuffling", "tree")
BATCH = 2**12  # samples that go down a diagram together
CROWDED = 24  # constraints of a site that may flip too rarely. A vertex of either grid has up to 6.


class Methods:
    """Builds samplers for one call. It holds what a choice has built, so the winner is not built twice."""

    def __init__(
        self, engine: Engine[Any], weights: Weights, budget: Budget, max_sweeps: int | None = None
    ) -> None:
        self.engine, self.system, self.weights, self.budget = engine, engine.system, weights, budget
        self.max_sweeps = max_sweeps  # the user's limit on the trial of a coupling
        self.free = int((self.system.low < self.system.high).sum())
        self.shuffles = engine.shuffles(weights)
        self.built: Sampler | None = None  # the diagram, if an attempt at it has succeeded
        self.fitted: Shuffler | None = None  # likewise

    def sampler(self, name: str) -> Sampler:
        """Give the sampler of one of ``NAMES``, or an error that says why it cannot serve."""
        if name == "diagram":
            return self.built or self.by_diagram(self.budget)
        if name == "tree":
            branches = walk.on_tree(self.rest, self.tree, self.budget) if self.rest.height else []
            return self.walk(walk.Tables(branches, self.forest))
        if name == "shuffling":
            return self.shuffler(self.budget)
        return self.tried_coupling()

    def tried_coupling(self) -> Coupling:
        """Give the coupling, or refuse it if the ends do not meet in its trial."""
        for _ in self.trial.steps(self.coupling.likely, self.sweep_limit):
            pass
        if not self.trial.met:
            hint = f"{self.coupling_traps()} {self.other_method()}".strip()
            raise over_limit(self.trial_failure(), self.sweep_limit, "max_sweeps", hint)
        return self.coupling

    def trial_failure(self) -> str:
        """Say, as a clause of a refusal, that the trial has run out of sweeps."""
        sweeps = f"{self.sweep_limit:,} sweep{'s' * (self.sweep_limit > 1)}"
        return f"a trial of coupling from the past did not end in {sweeps}"

    def coupling_traps(self) -> str:
        """Name what may slow this lattice's coupling."""
        hints = []
        degrees = np.diff(self.system.caps.start + self.system.lifts.start)
        if degrees.max() >= CROWDED:
            site = brief(self.engine.sites[degrees.argmax()])
            hints.append(f"The site {site} has {degrees.max():,} constraints, and may flip too rarely.")
        if not self.weights.uniform:
            hints.append("Uneven weights can keep it from ever ending.")
        return " ".join(hints)

    def other_method(self) -> str:
        """Name a method that can take the coupling's place, if there is one."""
        if self.shuffles:
            return "With enough memory, method='shuffling' (--method) needs no sweeps."
        if self.width <= 2 * diagram.NARROW:
            return "With enough memory, method='diagram' (--method) needs no sweeps."
        return ""

    @property
    def sweep_limit(self) -> int:
        return self.max_sweeps or self.coupling.max_sweeps

    @cached_property
    def chain_sweeps(self) -> int:
        return chain_sweeps(self.system)

    @cached_property
    def trial(self) -> Trial:
        return Trial(self.coupling)

    @cached_property
    def coupling(self) -> Coupling:
        return Coupling(self.system, self.weights, self.engine.unit_slack, self.grid)

    @cached_property
    def grid(self) -> Array | None:
        return self.engine.grid()

    @property
    def planes(self) -> Planes | None:
        """The planes of bits in which a coupling would run, if the sites lie on a grid that suits them."""
        return None if self.grid is None else self.coupling.planes

    def shuffler(self, allowed: Budget) -> Shuffler:
        self.fitted = self.fitted or self.engine.shuffler(self.weights, allowed)
        return self.fitted

    @cached_property
    def forest(self) -> Forest:
        """The pieces that are trees themselves. The method "tree" needs no tables for them."""
        return walk.forest_of(self.system, self.budget)

    @cached_property
    def rest(self) -> System:
        return self.forest.rest(self.system)

    @cached_property
    def planned(self) -> System:
        """The other free letters, for which that method plans a tree decomposition."""
        return self.rest.select(self.rest.free)

    @cached_property
    def reduced(self) -> System:
        return covers.reduced(self.planned)

    @cached_property
    def tree(self) -> Tree:
        """That plan, whose tables fit in the budget."""
        tree = counting.plan(self.planned, self.budget)
        self.budget.check(walk.tree_cost(tree))
        return tree

    @cached_property
    def sweep(self) -> tuple[Array, int]:
        """The order of the letters in the diagram, and its width."""
        return diagram.narrowest(self.system)

    @property
    def width(self) -> int:
        return self.sweep[1]

    def by_diagram(self, allowed: Budget) -> Sampler:
        if self.weights.uniform:
            return Lottery(diagram.Diagram(self.system, self.sweep[0], allowed))
        return self.walk(walk.Tables(walk.swept(self.system, self.sweep[0], allowed)))

    def walk(self, tables: walk.Tables) -> walk.Walk:
        return walk.Walk(self.system, self.weights, tables, self.budget)


class Lottery:
    """Draws uniform words, as those at random places in a numbered diagram. It computes in integers alone."""

    def __init__(self, numbering: diagram.Diagram) -> None:
        self.numbering = numbering

    def sample(self, words: Array, draw: Draw) -> None:
        below = random.Random(draw.seed).randrange  # numpy's integers end at 2**63
        for at in track(range(0, len(words), BATCH), "sampling", len(words), lambda _: BATCH):
            places = [below(self.numbering.total) for _ in range(min(BATCH, len(words) - at))]
            words[at : at + BATCH] = self.numbering.words(places)
