"""``TilingEngine``: between the words of a region and its ``Tiling`` objects."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from ..core.engine import Engine
from ..core.weighting.parts import Parts
from ..grid.cells import Cell, Tile, as_cells, as_tiles, integers
from ..planar.engine import DimerEngine
from ..planar.graph import Bipartite
from ..support.errors import DistLatticeError
from ..support.jit import Array
from ..support.lengths import not_too_long
from ..support.work import Budget
from .region import Region, domain_of
from .tiling import Tiling, sorted_tiles

if TYPE_CHECKING:
    from ..planar.shuffling.diamond import Outline


class Pairs(Parts):
    kind, listed_in = "tile", "region.pairs"

    def __init__(self, engine: "TilingEngine") -> None:
        self.engine, self.board, self.count = engine, engine.domain.board, len(engine.encoding.minimal)

    def ends(self) -> tuple[Array, Array, Array]:
        return self.engine.ends()

    def names(self) -> tuple[Tile, ...]:
        return self.engine.region.pairs

    def name(self, place: int) -> Tile:
        return as_tiles(self.board.tiles([place]))[0]

    def find(self, names: Any) -> Array:
        return self.board.places(names)


class TilingEngine(DimerEngine[Tiling]):
    makers = "from_word and from_tiles"

    def __init__(self, region: Region, order: Iterable[Cell] | None) -> None:
        self.region, self.domain = region, domain_of(region)
        encoding = self.domain.encoding
        sites = None
        if order is not None:
            order = not_too_long(order, len(encoding.sites), "sites in the order")
            sites = as_cells(integers(order, "vertex"))
        super().__init__(Tiling, region, encoding, lambda: encoding.sites, sites)

    def members(self, x: Tiling) -> Iterable[Tile]:
        return sorted_tiles(x)

    @property
    def parts(self) -> Pairs:
        return Pairs(self)

    def height_places(self, lattice: Engine[Tiling]) -> list[Cell]:
        return self.domain.heights.vertices

    def heights_in(self, lattice: Engine[Tiling], word: Callable[[], Array], flow: Any) -> Array:
        if flow is not None:
            raise DistLatticeError(
                "the heights of tilings follow Thurston's rule, and take no flow. For heights under a flow, "
                "take the matchings of the region's graph: MatchingLattice(region.to_networkx())."
            )
        self.domain.heights.of(self.encoding.system.low)  # if there are none, say so before the long work
        return self.domain.heights.under(lattice.parts.present(word()))

    def outlines(self, budget: Budget, largest: int) -> list["Outline"]:
        from ..grid.fitting import outlines

        return list(outlines(self.domain.encoding, largest))

    def signed_graph(self) -> tuple[Bipartite, Array]:
        return self.domain.board.graph, self.domain.board.signs()

    def slot_edges(self) -> Array:
        return self.domain.board.slot_pairs()
