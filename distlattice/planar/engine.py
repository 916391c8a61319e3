"""``DimerEngine``: the engine of any lattice whose elements are the perfect matchings of a plane graph."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..core.engine import site_order
from ..core.packed.element import of_word, of_words
from ..support.arrays import taken
from ..support.errors import InfeasibleError, brief
from ..support.jit import Array
from ..support.work import Budget
from .determinants import Determinants
from .element import Dimers, packed_word_of
from .encoding import Encoding
from .sublattice import DimerSublattice

if TYPE_CHECKING:
    from .shuffling.diamond import Outline

E = TypeVar("E", bound=Dimers)
Names = Callable[[], tuple[Any, ...]]


class DimerEngine(Determinants[E]):
    """An engine whose elements have the class ``kind``, and belong to ``home``, a region or a plane graph.

    ``names`` gives the sites in the encoding's order, and is called only when they are needed. ``sites`` is a
    user's order of them, or None for the encoding's own order. The attribute ``order`` is then None too. Else
    it has, for each letter of a word, its site in the encoding.
    """

    unit_slack = True  # the slack of an edge's constraint is 1 if the edge is matched, and else 0
    takes_order = True
    sublattice: Any = DimerSublattice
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
    def outlines(self, budget: Budget, largest: int) -> list["Outline"]:
        """Find an Aztec diamond for each piece. Little time is spent on one that passes the largest order."""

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
        return words if self.order is None else words.take(self.order, -1)

    def to_encoding(self, words: Array) -> Array:
        return words if self.order is None else taken(words, self.place[:-1])

    def ends(self) -> tuple[Array, Array, Array]:
        """Return arrays u, v and c, where the word w has each edge if ``c + w[u] - w[v]`` is 1."""
        encoding = self.encoding
        u, v, c = encoding.tail, encoding.head, encoding.minimal
        return (u, v, c) if self.order is None else (self.place[u], self.place[v], c)
