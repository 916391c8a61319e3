"""``MatchingEngine``: between the words of a plane graph and its ``Matching`` objects."""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.engine import Engine
from ..core.weighting.parts import MISSING, Parts
from ..planar.element import mask_of
from ..planar.engine import DimerEngine
from ..planar.graph import Bipartite
from ..support import timings
from ..support.errors import DistLatticeError, brief, some
from ..support.jit import Array
from ..support.lengths import not_too_long
from ..support.work import Budget
from .heights import FaceHeights
from .matching import Matching
from .plane import Edge, PlaneGraph

if TYPE_CHECKING:
    from ..planar.shuffling.bars import Drawings
    from ..planar.shuffling.diamond import Outline


class Edges(Parts):
    kind, listed_in = "edge", "L.edges"

    def __init__(self, engine: "MatchingEngine") -> None:
        self.engine, self.plane, self.count = engine, engine.plane, len(engine.plane.attributes)

    def ends(self) -> tuple[Array, Array, Array]:
        return self.engine.ends()

    def names(self) -> tuple[Edge, ...]:
        return self.plane.edges

    def find(self, names: Any) -> Array:
        return self.plane.places(names)

    def attribute(self, name: str) -> list[Any]:
        if self.count and not any(name in data for data in self.plane.attributes):
            known = some(dict.fromkeys(key for data in self.plane.attributes for key in data)) or "none"
            raise DistLatticeError(f"no edge has the attribute {brief(name)}; they have {known}")
        return [data.get(name, MISSING) for data in self.plane.attributes]


class MatchingEngine(DimerEngine[Matching]):
    makers = "from_word and from_edges"

    def __init__(self, plane: PlaneGraph, order: Iterable[Any] | None) -> None:
        self.plane, encoding = plane, plane.encoding
        sites = None if order is None else list(not_too_long(order, len(plane.sites), "sites in the order"))
        super().__init__(Matching, plane, encoding, lambda: plane.sites, sites)

    def members(self, x: Matching) -> list[Any]:
        return list(compress(self.plane.edges, mask_of(x).tobytes()))

    @property
    def parts(self) -> Edges:
        return Edges(self)

    @cached_property
    def face_heights(self) -> FaceHeights:
        return FaceHeights(self.plane, self.parts, self.order)

    def heights_in(self, lattice: Engine[Matching], word: Callable[[], Array], flow: Any) -> Array:
        bottom, denominator = self.face_heights.of_bottom(flow)
        flips = lattice.frame.values(word()).astype(np.float64)
        heights = (bottom + denominator * flips) / denominator
        return np.asarray(heights[lattice.frame.leaders])

    @cached_property
    def drawings(self) -> "Drawings":
        from ..planar.shuffling.bars import Drawings

        return Drawings(self.plane.rotation, self.plane.core.black, self.encoding)

    def outlines(self, budget: Budget, largest: int) -> list["Outline"]:
        budget.expect(timings.DRAWING_START)
        budget.expect(self.drawings.seconds())
        return self.drawings.outlines(largest)

    def signed_graph(self) -> tuple[Bipartite, Array]:
        return self.plane.core.graph, self.plane.core.negative

    def slot_edges(self) -> Array:
        return np.flatnonzero(self.plane.kept).take(self.plane.core.rotation.darts >> 1)
