"""``MatchingEngine``: between the words of a plane graph and its ``Matching`` objects."""

from collections.abc import Iterable
from functools import cached_property
from itertools import compress
from typing import Any

from ..core.engine import site_order
from ..core.parts import Parts
from ..planar.element import of_words, word_of
from ..planar.engine import DimerEngine
from ..planar.graph import Bipartite
from ..support.errors import DistLatticeError, InfeasibleError, brief, some
from ..support.jit import Array
from .matching import Matching
from .plane import Edge, PlaneGraph


class Edges(Parts):
    kind, listed_in = "edge", "L.edges"
    how_to_forbid = "To forbid an edge, remove it from the graph."

    def __init__(self, engine: "MatchingEngine") -> None:
        self.engine, self.plane, self.count = engine, engine.plane, len(engine.plane.attributes)

    def ends(self) -> tuple[Array, Array, Array]:
        return self.engine.ends()

    def names(self) -> tuple[Edge, ...]:
        return self.plane.edges

    def find(self, names: Any) -> Array:
        return self.plane.places(names)

    def attribute(self, name: str) -> list[Any]:
        """An edge that lacks it weighs 1, as in networkx."""
        if self.count and not any(name in data for data in self.plane.attributes):
            known = dict.fromkeys(key for data in self.plane.attributes for key in data)
            raise DistLatticeError(
                f"no edge has the attribute {brief(name)}; they have {some(known) or 'none'}"
            )
        return [data.get(name, 1) for data in self.plane.attributes]


class MatchingEngine(DimerEngine[Matching]):
    def __init__(self, plane: PlaneGraph, order: Iterable[Any] | None) -> None:
        self.plane = plane
        super().__init__(plane.encoding, None if order is None else site_order(plane.sites, list(order)))

    @cached_property
    def sites(self) -> tuple[Any, ...]:
        sites = self.plane.sites
        return sites if self.order is None else tuple(sites[v] for v in self.order.tolist())

    def elements(self, words: Array) -> Iterable[Matching]:
        return of_words(Matching, self.plane, self.encoding, self.to_encoding(words))

    def encode(self, x: Any) -> Array:
        if not isinstance(x, Matching):
            raise InfeasibleError(f"expected a Matching, as from_word and from_edges give, not {brief(x)}")
        return self.from_encoding(word_of(x, self.plane))

    def members(self, x: Matching) -> list[Any]:
        own = self.encoding.masks(word_of(x, self.plane)[None])[0]
        return list(compress(self.plane.edges, own.tobytes()))

    @property
    def parts(self) -> Edges:
        return Edges(self)

    def signed_graph(self) -> tuple[Bipartite, Array]:
        return self.plane.graph, self.plane.negative

    def slot_edges(self) -> Array:
        return self.plane.rotation.darts >> 1
