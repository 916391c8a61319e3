"""The decision diagram under weights: a path weighs the product of its letters' factors.

Sums are held as logarithms, so that no weight overflows.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..support.jit import Array
from ..support.progress import track
from . import diagram
from .system import System
from .weights import Weights


class Step(NamedTuple):
    """A layer as a step of a random walk from the first node to the last."""

    layer: diagram.Layer
    first: Array  # the first edge of each node, and then the number of edges
    chance: Array  # of each edge, from its parent


class WeightedDiagram:
    """A ``Solver`` for any lattice that is narrow enough."""

    def __init__(
        self, system: System, weights: Weights, order: Array, max_memory: int, patience: float = math.inf
    ) -> None:
        self.system, self.weights, self.order, self.max_memory = system, weights, order, max_memory
        self.factors = weights.log_factors(system.size)
        self.steps, self.log_sum = _walk(system.select(order), self.factors[order], max_memory, patience)

    def sample(self, words: Array, seed: int, threads: int) -> None:
        random, rows = np.random.default_rng(seed).random, 2**21 // (len(self.order) + 1) + 1
        words[:] = self.system.low
        for at in track(range(0, len(words), rows), "sampling", len(words), lambda _: rows):
            batch = words[at : at + rows]
            coins, node = random((len(batch), len(self.order))).T, np.zeros(len(batch), np.intp)
            for position, (layer, first, chance), coin in zip(self.order, self.steps, coins):
                edge, last = first[node], first[node + 1] - 1
                while (onward := (coin >= chance[edge]) & (edge < last)).any():
                    coin, edge = coin - onward * chance[edge], edge + onward
                node, batch[:, position] = layer.child[edge], layer.letter[edge]

    def mean_word(self) -> Array:
        mean = self.system.low.astype(np.float64)
        reached: Array = np.ones(1)
        for position, (layer, _, chance) in zip(self.order, self.steps):
            flow = reached[layer.parent] * chance
            flow /= flow.sum()
            mean[position], reached = flow @ layer.letter, np.bincount(layer.child, flow, layer.width)
        return mean

    def log_total(self) -> float:
        return self.weights.log_of(self.system.low) + self.log_sum

    def chance(self, parts: Array) -> float:
        u, v, c = (end[parts] for end in self.weights.parts.ends())
        if (tied := self.system.tied(u, v, c.astype(np.int32) - 1)) is None:
            return 0.0
        system, least = tied
        order = diagram.narrowest(system)[0]
        log_sum = _walk(system.select(order), self.factors[order], self.max_memory)[1]
        return math.exp(math.fsum([log_sum, -self.log_sum, *self.factors * (least - self.system.low)]))


def _walk(
    system: System, factors: Array, max_memory: int, patience: float = math.inf
) -> tuple[list[Step], float]:
    """The steps, and the logarithm of the sum of all weights where the bottom weighs 1."""
    layers = list(diagram.layers(system, max_memory, kept=40, patience=patience))
    steps, endings, scales = [], np.zeros(1), []
    for layer, factor, low in zip(layers[::-1], factors[::-1], system.low[::-1]):
        first = np.flatnonzero(np.diff(layer.parent, prepend=-1, append=-1))
        terms = endings[layer.child] + factor * (layer.letter - low)
        scales.append(terms.max())
        terms -= scales[-1]
        endings = np.logaddexp.reduceat(terms, first[:-1])
        steps.append(Step(layer, first, np.exp(terms - endings[layer.parent])))
    return steps[::-1], math.fsum([endings[0], *scales])


def total(system: System, weights: Weights, max_memory: int) -> Fraction:
    """The exact sum of all weights."""
    order = diagram.narrowest(system)[0]
    factors, ranges = weights.factors(system.size)[order], (system.high - system.low)[order].tolist()
    bits = sum(span * max(f.numerator, f.denominator).bit_length() for f, span in zip(factors, ranges))
    paths, part = np.ones(1, object), system.select(order)
    layers: Iterator[diagram.Layer] = diagram.layers(part, max_memory, passing=32 + (bits + len(order)) // 4)
    for layer, factor, span, low in zip(layers, factors, ranges, part.low):
        letters, which = np.unique(layer.letter - low, return_inverse=True)
        scaled = [factor.numerator**k * factor.denominator ** (span - k) for k in letters.tolist()]
        terms, paths = paths[layer.parent] * np.array(scaled, object)[which], np.zeros(layer.width, object)
        np.add.at(paths, layer.child, terms)
    bottom = math.prod(weights.fractions()[weights.parts.present(system.low) == 1])
    return bottom * Fraction(paths[0], math.prod(f.denominator**span for f, span in zip(factors, ranges)))
