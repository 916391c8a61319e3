"""Samples, probabilities and sums under weights, by a random walk down a diagram, a tree or a forest.

A word weighs the product of its letters' factors. Sums are held as logarithms, so that no weight overflows.
"""

import math
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...support import timings
from ...support.arrays import grouped
from ...support.errors import InfeasibleError
from ...support.jit import Array
from ...support.progress import track
from ...support.work import Budget, Cost
from ..counting import choice as counting
from ..diagram import layers as diagram
from ..forest.shape import NO_FOREST, Forest
from ..forest.walk import ForestWalk
from ..forest.walk import cost as forest_cost
from ..system import System
from ..tree.tables import Branch, Tree
from .conditions import Conditions
from .protocols import Draw
from .weights import Weights

FEW = 16  # samples that are as fast one by one as together
WIDE = 1024  # a letter of more values than this is found by bisection, and not by trying each in turn


class Tables(NamedTuple):
    """What a walk goes down: a forest, and the branches of all other free letters, roots first."""

    branches: list[Branch]
    forest: Forest = NO_FOREST


class Step(NamedTuple):
    """A branch as a step of a random walk from the roots down."""

    branch: Branch
    chance: Array  # of each edge, from its node


class Walk:
    """A ``Sampler`` and an ``Oracle`` for any lattice whose tables fit in memory."""

    def __init__(self, system: System, weights: Weights, tables: Tables, budget: Budget) -> None:
        self.system, self.weights, self.budget = system, weights, budget
        self.factors = weights.log_factors(system.size)
        self.steps, self.trees, self.log_sum = _summed(tables, self.factors, system.low)
        self.in_trees = tables.forest.positions
        self.wide = set(np.flatnonzero(tables.forest.rest(system).high - system.low > WIDE).tolist())

    def sample(self, words: Array, draw: Draw) -> None:
        if self.steps:
            self.take_steps(words, draw)
        else:
            words[:] = self.system.low
        for rows, values in self.trees.batches(len(words), draw.seed) if self.trees else ():
            words[rows, self.in_trees] = self.system.low[self.in_trees] + values

    def take_steps(self, words: Array, draw: Draw) -> None:
        """Fill the rows with samples of the branches' letters, and with the least value of each other one."""
        generator = np.random.default_rng(draw.seed)
        rows = 2**21 // (len(self.steps) + 1) + 1
        if len(words) <= FEW and not self.wide:
            for word in words:
                word[:] = self.word(generator.random(len(self.steps)).tolist())
            return
        words[:] = self.system.low
        for at in track(range(0, len(words), rows), "sampling", len(words), lambda _: rows):
            batch, nodes = words[at : at + rows], dict[int, Array]()
            coins = generator.random((len(batch), len(self.steps))).T
            root = np.zeros(len(batch), np.intp)
            for ((position, first, letter, below), chance), coin in zip(self.steps, coins):
                node = nodes.pop(position, root)
                edge, last = first[node], first[node + 1] - 1
                if position in self.wide:
                    edge = last = _searched(first, chance, node, coin)
                while (onward := (coin >= chance[edge]) & (edge < last)).any():
                    coin, edge = coin - onward * chance[edge], edge + onward
                batch[:, position] = letter[edge]
                nodes |= {v: edge if isinstance(child, slice) else child[edge] for v, child in below}

    def word(self, coins: list[float]) -> list[int]:
        """Walk down once, as ``take_steps`` does for a batch, without numpy's overhead at each step."""
        letters, nodes = self.system.low.tolist(), [0] * self.system.size
        for ((position, first, letter, below), chance), coin in zip(self.steps, coins):
            edge, last = first.item(nodes[position]), first.item(nodes[position] + 1) - 1
            while edge < last and coin >= (share := chance.item(edge)):
                coin, edge = coin - share, edge + 1
            letters[position] = letter.item(edge)
            for v, child in below:
                nodes[v] = edge if isinstance(child, slice) else child.item(edge)
        return list(letters)

    def mean_word(self) -> Array:
        mean, reached = self.system.low.astype(np.float64), dict[int, Array]()
        for (position, first, letter, below), chance in self.steps:
            flow = reached.pop(position, np.ones(1)).repeat(np.diff(first)) * chance
            flow /= flow.sum()
            mean[position] = flow @ letter
            for v, child in below:
                reached[v] = _into(child, flow)
        if self.trees:
            mean[self.in_trees] += self.trees.means()
        return mean

    def covariances(self, coefficients: Array, mean: Array) -> Array:
        """Return the covariance of each letter with ``f = coefficients @ (word - mean)``.

        ``mean`` is the mean word. Given a node, the letters below it are independent of all others. So a step
        changes the conditional mean of f only by what it changes in the terms below. One pass up finds their
        means at each node, and one pass down carries the mean of f along with the chance of each node.
        """
        ahead: dict[int, Array] = {}  # for each node, the conditional mean of the terms of f from there down

        def terms_from(branch: Branch) -> Array:
            terms = coefficients[branch.position] * (branch.letter - mean[branch.position])
            for v, child in branch.below:
                if v in ahead:
                    terms += ahead[v][child]
            return np.asarray(terms)

        for branch, chance in reversed(self.steps):
            if coefficients[branch.position] or any(v in ahead for v, _ in branch.below):
                ahead[branch.position] = np.add.reduceat(chance * terms_from(branch), branch.first[:-1])

        covariances = np.zeros(self.system.size)
        # Each node's chance, and the mean of f times its indicator.
        reached: dict[int, tuple[Array, Array]] = {}
        for branch, chance in track(self.steps, "covariances", len(self.steps)):
            position, first, letter, below = branch
            widths = np.diff(first)
            at_nodes = reached.pop(position, (np.ones(1), np.zeros(1)))
            flow, moment = (values.repeat(widths) * chance for values in at_nodes)
            if position in ahead:
                moment += flow * (terms_from(branch) - ahead.pop(position).repeat(widths))
            covariances[position] = moment @ (letter - mean[position])
            for v, child in below:
                reached[v] = _into(child, flow), _into(child, moment)
        if self.trees:
            at = self.in_trees
            covariances[at] = self.trees.covariances(coefficients[at], (mean - self.system.low)[at])
        return covariances

    def log_total(self) -> float:
        return self.weights.log_of_bottom(self.system) + self.log_sum

    def chance(self, parts: Array, times: Array) -> float:
        try:
            tight = Conditions(parts, times).solved(self.system, self.weights.parts)
        except InfeasibleError:
            return 0.0
        system, raised = tight.system, tight.least - self.system.low
        factors = np.bincount(tight.site, self.factors, system.size + 1)[:-1]
        log_sum = log_sum_of(system, factors, self.budget)
        return math.exp(math.fsum([log_sum, -self.log_sum, *self.factors * raised]))


def log_sum_of(system: System, factors: Array, budget: Budget) -> float:
    """Return the logarithm of the sum of all weights if the bottom weighs 1, from those of the factors."""
    return _summed(cheapest(system, budget), factors, system.low)[2]


def _into(child: Array | slice, values: Array) -> Array:
    """Add up the values of a branch's edges, for each node of a branch below to which they lead."""
    return values if isinstance(child, slice) else np.bincount(child, values)


def _searched(first: Array, chance: Array, node: Array, coin: Array) -> Array:
    """Find the edge that each coin picks at its node, by bisection in the sums of that node's chances."""
    edge = first[node].astype(np.intp)
    for own in grouped(node):
        start, end = first[node[own[0]] :][:2]
        edge[own] += chance[start : end - 1].cumsum().searchsorted(coin[own], "right")
    return edge


def _summed(tables: Tables, factors: Array, low: Array) -> tuple[list[Step], ForestWalk | None, float]:
    """Return the steps, the walk of the forest, and the logarithm of the sum if the bottom weighs 1."""
    steps, log_sum = _steps(tables.branches, factors, low)
    if not tables.forest.size:
        return steps, None, log_sum
    trees = ForestWalk(tables.forest, factors)
    return steps, trees, log_sum + trees.log_sum


def _steps(branches: list[Branch], factors: Array, low: Array) -> tuple[list[Step], float]:
    """Return the steps of the walk, and the logarithm of the sum of all weights if the bottom weighs 1."""
    steps, scales, sums = [], [], dict[int, Array]()
    for branch in track(branches[::-1], "summing", len(branches)):
        position, first, letter, below = branch
        terms = factors[position] * (letter - low[position])
        for v, child in below:
            terms += sums.pop(v)[child]
        scales.append(terms.max())
        terms -= scales[-1]
        sums[position] = np.logaddexp.reduceat(terms, first[:-1])
        steps.append(Step(branch, np.exp(terms - sums[position].repeat(np.diff(first)))))
    return steps[::-1], math.fsum([*(root[0] for root in sums.values()), *scales])


def tree_cost(tree: Tree) -> Cost:
    return tree.cost(8, 32)


def swept(system: System, order: Array, budget: Budget) -> list[Branch]:
    """Return the decision diagram for this order of the free letters, as a tree that never forks."""
    layers = diagram.layers(system.select(order), budget, 0, 40)
    positions = order.tolist()
    branches = []
    for k, (position, layer) in enumerate(zip(positions, layers)):
        first = np.flatnonzero(np.diff(layer.parent, prepend=-1, append=-1))
        below = positions[k + 1 : k + 2]  # the last layer has none
        branches.append(Branch(position, first, layer.letter, [(v, layer.child) for v in below]))
    return branches


def on_tree(system: System, tree: Tree, budget: Budget) -> list[Branch]:
    """Return the tables of a tree decomposition of the system's free letters."""
    return _placed(tree.branches(budget), system.free)


def least_seconds(system: System) -> float:
    """Predict the seconds of a walk from below. They are those of a forest."""
    return timings.FOREST_START + timings.FOREST_VALUE * system.height


def forest_of(system: System, budget: Budget) -> Forest:
    """Return the pieces of a system that are trees, or refuse them if their walk passes the budget."""
    forest = Forest.of(system)
    budget.check(forest_cost(forest))
    return forest


def cheapest(system: System, budget: Budget) -> Tables:
    """Return the tables of the whole system. Each piece outside the forest takes the diagram or a tree."""
    forest = forest_of(system, budget)
    branches, held = [], forest_cost(forest).memory

    def tables(tree: Tree) -> list[Branch]:
        return tree.branches(budget)

    for positions, piece in counting.pieces(forest.rest(system)):
        budget.check(Cost("the tables of the independent pieces", held, least=True))
        own = _placed(counting.cheaper(piece, budget, tree_cost, tables, partial(swept, piece)), positions)
        branches += own
        held += sum(16 * len(branch.letter) for branch in own)
    return Tables(branches, forest)


def _placed(branches: Iterable[Branch], positions: Array) -> list[Branch]:
    """Renumber the branches of a piece, from its own positions to those in the whole word."""
    place = positions.tolist()
    return [
        Branch(place[position], first, letter, [(place[v], child) for v, child in below])
        for position, first, letter, below in branches
    ]
