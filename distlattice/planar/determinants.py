"""``Determinants``: the faster queries about a plane graph's perfect matchings, and their sublattices."""

from abc import abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..core.diagram import layers as diagram
from ..core.engine import Engine
from ..core.given_words import as_batch, bounds_hold, check_words
from ..core.weighting.conditions import Conditions
from ..core.weighting.grading import Grading
from ..core.weighting.protocols import Oracle, Shuffler
from ..core.weighting.weights import Weights
from ..support.jit import Array
from ..support.work import Budget
from .encoding import Encoding, columns_of
from .graph import Bipartite
from .kasteleyn import count as kasteleyn

if TYPE_CHECKING:
    from ..core.structure.quotient import Quotient
    from .shuffling.solver import DiamondShuffler

E = TypeVar("E")


class Determinants(Engine[E]):
    """An engine that uses Kasteleyn's matrix and shuffling, unless it is an interval.

    Its words are its ``encoding``'s.
    """

    encoding: Encoding

    @abstractmethod
    def signed_graph(self) -> tuple[Bipartite, Array]:
        """The graph, and which of its slots are negative in Kasteleyn's matrix."""

    @abstractmethod
    def slot_edges(self) -> Array:
        """The edge in each slot of the graph that has a neighbour."""

    def banned(self) -> Array | None:
        """Mark the edges that some conditions forbid, or give None if there are no conditions."""
        return None

    def rivals(self, edges: Array) -> Array | None:
        """Mark the edges that meet one of these, or give None if two of these meet or one is banned."""
        graph, slot_edges = self.signed_graph()[0], self.slot_edges()
        if graph.disjoint(slot_edges, edges) is None:
            return None
        rivals = np.zeros(len(self.encoding.minimal), np.bool_)
        rivals[graph.rivals(slot_edges, edges)] = True
        return rivals

    def from_encoding(self, words: Array) -> Array:
        """Reorder the letters of a word or a batch, from the encoding's order to this lattice's order."""
        return words

    def to_encoding(self, words: Array) -> Array:
        return words

    def masks(self, words: Any) -> Array:
        """Check a user's batch of words, and return which edges each word has matched."""
        batch = as_batch(self, words)
        if not self.is_whole:  # the bounds are checked far faster in columns
            batch = columns_of(batch).T
        masks, are_matchings = self.encoding.masks(self.to_encoding(batch))
        if not (are_matchings and (self.is_whole or bounds_hold(self.system, batch))):
            check_words(self, batch)
        return masks

    def count_afresh(self, budget: Budget) -> int:
        if self.is_whole:
            return kasteleyn.count(*self.signed_graph(), budget)
        return super().count_afresh(budget)

    def count_having(self, wanted: Conditions, budget: Budget) -> int:
        """Count by a minor of Kasteleyn's matrix, if this is no interval."""
        if not self.is_whole:
            return super().count_having(wanted, budget)
        graph, negative = self.signed_graph()
        if (own := graph.disjoint(self.slot_edges(), wanted.places)) is None:
            return 0
        rest, slots = graph.without(graph.neighbour[own])
        return kasteleyn.count(rest, negative[slots], budget)

    def edge_powers(self, grading: Grading) -> Array:
        """Return a power of q for each edge. Those of a matching add up to its grade, plus a constant."""
        return self.encoding.rank_powers(self.to_encoding(grading.flips))

    def count_by_flips(self, grading: Grading, budget: Budget) -> list[int]:
        if not self._suits_determinant():
            return super().count_by_flips(grading, budget)
        from .kasteleyn import modular

        powers = self.edge_powers(grading)
        ones = np.ones(len(powers), object)
        matrix = modular.Matrix(*self.signed_graph(), self.slot_edges(), self.encoding, ones, powers)
        return modular.rank_sizes(matrix, grading.span(self.system), self.count(budget), budget)

    def total_weight(self, weights: Weights, budget: Budget) -> Fraction:
        if not self._suits_determinant():
            return super().total_weight(weights, budget)
        from .kasteleyn import modular

        graph, negative = self.signed_graph()
        q, grading = Fraction(weights.q), weights.grading
        span = grading.span(self.system)
        modular.foresee(graph, q, span, self.system.least_bits(), budget)
        integers, scale, bits = modular.cleared(graph, self.slot_edges(), weights.fractions())
        powers = self.edge_powers(grading)
        matrix = modular.Matrix(graph, negative, self.slot_edges(), self.encoding, integers, powers)
        return q**grading.below * modular.total(matrix, q, span, bits, budget) / scale

    def inverse(self, weights: Weights, budget: Budget) -> Oracle:
        """Give the probabilities and sums from Kasteleyn's matrix."""
        from .kasteleyn.inverse import Inverse

        signed, edges = self.signed_graph(), self.slot_edges()
        powers = self.edge_powers(weights.grading)
        return Inverse(signed, edges, self.encoding, self.from_encoding, weights, powers, budget)

    def oracle(self, weights: Weights, budget: Budget) -> Oracle:
        if not self.is_whole:
            return super().oracle(weights, budget)
        from .oracles import fastest_oracle

        shuffler = partial(self.diamonds, weights)
        inverse = partial(self.inverse, weights)
        walk = partial(super().oracle, weights)
        return fastest_oracle(self.system, shuffler, inverse, walk, budget)

    def shuffles(self, weights: Weights) -> bool:
        return self.is_whole

    def shuffler(self, weights: Weights, budget: Budget) -> Shuffler:
        return self.diamonds(weights, budget) if self.is_whole else super().shuffler(weights, budget)

    def diamonds(self, weights: Weights, budget: Budget) -> "DiamondShuffler":
        """Fit each piece of a whole lattice into an Aztec diamond."""
        from .shuffling.solver import DiamondShuffler, largest_order

        return DiamondShuffler(self, self.origin.outlines(budget, largest_order(budget)), weights, budget)

    def _suits_determinant(self) -> bool:
        """Whether to use Kasteleyn's matrix: only for a whole lattice that is no narrow strip.

        In a narrow strip the decision diagram is faster.
        """
        return self.is_whole and diagram.narrowest(self.system)[1] > diagram.THIN

    def quotient(self, motions: Iterable[tuple[Array, bool]]) -> "Quotient | None":
        """Return the quotient of the elements that some symmetries fix, or None if they fix none.

        Each motion is a pair: where the symmetry takes each edge, and whether it reverses the order.
        """
        from ..core.structure.quotient import Action, quotient_by

        (tail, head, _), actions = self.parts.ends(), []
        for edges, reverses in motions:
            target = np.empty(self.system.size + 1, np.int64)
            new_tail, new_head = (head, tail) if reverses else (tail, head)
            target[tail], target[head] = new_tail[edges], new_head[edges]
            actions.append(Action(target[:-1], reverses))
        full = self.system.between(0 * self.system.low, self.from_encoding(self.encoding.system.high))
        return quotient_by(full, self.system, actions)
