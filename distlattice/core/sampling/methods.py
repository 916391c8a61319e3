"""``Methods``: builds the sampler of each method, for one lattice under one weighting and one budget."""

from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any

from ...support.errors import LimitError
from ...support.jit import Array
from ...support.progress import track
from ...support.seeds import integers_below
from ...support.work import Budget
from ..counting import choice as counting
from ..diagram import layers as diagram
from ..engine import Engine
from ..tree.tables import Branch, Tree
from ..weighting import walk
from ..weighting.protocols import Draw, Sampler, Shuffler
from ..weighting.weights import Weights
from .coupling import Coupling
from .planes import Planes

NAMES = ("diagram", "coupling", "shuffling", "tree")
TRIED_COUPLING = "tried coupling"  # a coupling known to end soon, so no default limit on sweeps stops it
BATCH = 2**12  # samples that go down a diagram together


class Methods:
    """Builds samplers for one call. It holds what a choice has built, so the winner is not built twice."""

    def __init__(self, engine: Engine[Any], weights: Weights, budget: Budget) -> None:
        self.engine, self.system, self.weights, self.budget = engine, engine.system, weights, budget
        self.free = int((self.system.low < self.system.high).sum())
        self.built: Sampler | None = None  # the diagram, if an attempt at it has succeeded

    def sampler(self, name: str) -> Sampler:
        """Give the sampler of one of ``NAMES``, or an error that says why it cannot serve."""
        if name == "diagram":
            return self.built or self.by_diagram(self.budget)
        if name == "tree":
            return self.walk(walk.on_tree(self.system, self.budget, vars(self).get("tree")))
        if name == "shuffling":
            return self.shuffler or self.engine.shuffler(self.weights, self.budget)
        return self.coupling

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

    @cached_property
    def shuffler(self) -> Shuffler | None:
        """The shuffler, or None if the lattice does not shuffle within the budget."""
        with suppress(LimitError):
            return self.engine.shuffler(self.weights, self.budget) if self.engine.shuffles else None
        return None

    @cached_property
    def tree(self) -> Tree | None:
        """The plan of a tree decomposition, or None if its tables would pass the budget."""
        tree = counting.plan(self.system.select(self.system.free), self.budget)
        return tree if tree and self.budget.allows(walk.tree_cost(tree)) else None

    @cached_property
    def sweep(self) -> tuple[Array, int]:
        """The order of the letters in the diagram, and its width."""
        return diagram.narrowest(self.system)

    def by_diagram(
        self, allowed: Budget, rates: diagram.Rates = diagram.RATES, bits: int | None = None
    ) -> Sampler:
        if self.weights.uniform:
            return Lottery(diagram.Diagram(self.system, self.sweep[0], allowed, bits=bits, rates=rates))
        return self.walk(walk.swept(self.system, self.sweep[0], allowed, rates))

    def walk(self, branches: list[Branch]) -> walk.Walk:
        return walk.Walk(self.system, self.weights, branches, self.budget)


class Lottery:
    """Draws uniform words, as those at random places in a numbered diagram. It computes in integers alone."""

    def __init__(self, numbering: diagram.Diagram) -> None:
        self.numbering = numbering

    def sample(self, words: Array, draw: Draw) -> None:
        drawn = integers_below(draw.seed, self.numbering.count)
        for at in track(range(0, len(words), BATCH), "sampling", len(words), lambda _: BATCH):
            places = list(islice(drawn, min(BATCH, len(words) - at)))
            words[at : at + BATCH] = self.numbering.words(places)
