"""``DimerEngine``: the engine of any lattice whose elements are the perfect matchings of a plane graph."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..core.diagram import layers as diagram
from ..core.engine import Engine, site_order
from ..core.packed.element import of_word, of_words
from ..core.weighting.protocols import Oracle
from ..core.weighting.weights import Weights
from ..support.errors import InfeasibleError, brief
from ..support.jit import Array
from ..support.work import Budget
from .element import Dimers, packed_word_of
from .encoding import Encoding
from .graph import Bipartite
from .kasteleyn import count as kasteleyn

if TYPE_CHECKING:
    from ..core.structure.quotient import Quotient

E = TypeVar("E", bound=Dimers)
Names = Callable[[], tuple[Any, ...]]


class DimerEngine(Engine[E]):
    """An engine whose elements have the class ``kind``, and belong to ``home``, a region or a plane graph.

    ``names`` gives the sites in the encoding's order, and is called only when they are needed. ``sites`` is a
    user's order of them, or None for the encoding's own order. The attribute ``order`` is then None too. Else
    it has, for each letter of a word, its site in the encoding.
    """

    unit_slack = True  # the slack of an edge's constraint is 1 if the edge is matched, and else 0
    makers: str  # the calls that give an element, for a message

    def __init__(
        self, kind: type[E], home: Any, encoding: Encoding, names: Names, sites: list[Any] | None
    ) -> None:
        order = None if sites is None else site_order(names(), sites)
        super().__init__(encoding.system if order is None else encoding.system.select(order))
        self.encoding, self.order, self.kind, self.home, self.names = encoding, order, kind, home, names
        if order is None:
            self.steps = encoding.steps  # the elements use these steps too, so both share the caches

    @abstractmethod
    def signed_graph(self) -> tuple[Bipartite, Array]:
        """The graph, and which of its slots are negative in Kasteleyn's matrix."""

    @abstractmethod
    def slot_edges(self) -> Array:
        """The edge in each slot of the graph that has a neighbour."""

    @cached_property
    def sites(self) -> tuple[Any, ...]:
        sites = self.names()
        return sites if self.order is None else tuple(sites[v] for v in self.order.tolist())

    def elements(self, words: Array) -> Iterable[E]:
        return of_words(self.kind, self.home, self.steps.packed_rows(self.to_encoding(words)))

    def unpack(self, word: bytes) -> E:
        if self.order is not None:
            word = self.to_encoding(np.frombuffer(word, self.encoding.dtype)).tobytes()
        return of_word(self.kind, self.home, word)

    def pack(self, x: Any) -> bytes:
        if not isinstance(x, self.kind):
            raise InfeasibleError(f"expected a {self.kind.__name__}, as {self.makers} give, not {brief(x)}")
        word = packed_word_of(x, self.home)
        if self.order is not None:
            word = self.from_encoding(np.frombuffer(word, self.encoding.dtype)).tobytes()
        return word if self.is_whole else self.inside(word)

    @cached_property
    def place(self) -> Array:
        """The place in a word of each site of the encoding. The outer faces come after the last letter."""
        size = self.encoding.size
        return np.arange(size + 1) if self.order is None else np.append(np.argsort(self.order), size)

    def from_encoding(self, words: Array) -> Array:
        """Reorder the letters of a word or a batch, from the encoding's order to this lattice's order."""
        return words if self.order is None else words.take(self.order, -1)

    def to_encoding(self, words: Array) -> Array:
        return words if self.order is None else words.take(self.place[:-1], -1)

    def ends(self, edges: Array | slice = slice(None)) -> tuple[Array, Array, Array]:
        """Return arrays u, v and c, where the word w has each of these edges if ``c + w[u] - w[v]`` is 1."""
        encoding = self.encoding
        u, v, c = encoding.tail[edges], encoding.head[edges], encoding.minimal[edges]
        return (u, v, c) if self.order is None else (self.place[u], self.place[v], c)

    def masks(self, words: Any) -> Array:
        """Check the shape of a user's batch of words, and return which edges each word has matched."""
        return self.encoding.masks(self.to_encoding(self.batch(words)))

    def count_afresh(self, budget: Budget) -> int:
        if self.is_whole:
            return kasteleyn.count(*self.signed_graph(), budget)
        return super().count_afresh(budget)

    def rank_sizes(self, budget: Budget) -> list[int]:
        if not self._suits_determinant():
            return super().rank_sizes(budget)
        from .kasteleyn import modular

        ones = np.ones(len(self.encoding.minimal), object)
        matrix = modular.Matrix(*self.signed_graph(), self.slot_edges(), self.encoding, ones)
        return modular.rank_sizes(matrix, self.system.height, self.count(budget), budget)

    def total_weight(self, weights: Weights, budget: Budget) -> Fraction:
        if not self._suits_determinant():
            return super().total_weight(weights, budget)
        from .kasteleyn import modular

        (graph, negative), q, height = self.signed_graph(), Fraction(weights.q), self.system.height
        modular.foresee(graph, q, height, self.system.least_bits(), budget)
        integers, scale, bits = modular.cleared(graph, self.slot_edges(), weights.fractions())
        matrix = modular.Matrix(graph, negative, self.slot_edges(), self.encoding, integers)
        return modular.total(matrix, q, height, bits, budget) / scale

    def oracle(self, weights: Weights, budget: Budget) -> Oracle | None:
        if not self._suits_determinant():
            return None
        from .kasteleyn.inverse import Inverse

        signed, edges = self.signed_graph(), self.slot_edges()
        return Inverse(signed, edges, self.encoding, self.from_encoding, weights, budget)

    def _suits_determinant(self) -> bool:
        """Whether to use Kasteleyn's matrix: only for a whole lattice that is no narrow strip.

        In a narrow strip the decision diagram is faster.
        """
        return self.is_whole and diagram.narrowest(self.system)[1] > 4

    def quotient(self, motions: Iterable[tuple[Array, bool]]) -> "Quotient | None":
        """Return the quotient of the elements that some symmetries fix, or None if they fix none.

        Each motion is a pair: where the symmetry takes each edge, and whether it reverses the order.
        """
        from ..core.structure.quotient import Action, quotient_by

        (tail, head, _), actions = self.ends(), []
        for edges, reverses in motions:
            target = np.empty(self.system.size + 1, np.int64)
            new_tail, new_head = (head, tail) if reverses else (tail, head)
            target[tail], target[head] = new_tail[edges], new_head[edges]
            actions.append(Action(target[:-1], reverses))
        full = self.system.between(0 * self.system.low, self.from_encoding(self.encoding.system.high))
        return quotient_by(full, self.system, actions)

    def share_having(self, edges: Array, nodes: Array, budget: Budget) -> Fraction:
        """The share of the elements that have all of these edges, whose ends are ``nodes``."""
        hits = self._count_having(edges, nodes, budget)
        return Fraction(hits, self.count(budget) if hits else 1)

    def _count_having(self, edges: Array, nodes: Array, budget: Budget) -> int:
        if len(np.unique(nodes)) < nodes.size:
            return 0
        if self.is_whole:  # a minor of Kasteleyn's matrix
            graph, negative = self.signed_graph()
            rest, slots = graph.without(nodes)
            return kasteleyn.count(rest, negative[slots], budget)
        from ..core.counting import choice as counting

        u, v, c = self.ends(edges)
        tied = self.system.tied(u, v, c.astype(np.int32) - 1)
        return 0 if tied is None else counting.count(tied[0], budget)
