"""``TilingEngine``: between the words of a region and its ``Tiling`` objects."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from ..core.engine import site_order
from ..grid.cells import Cell, as_cells, integers
from ..planar.engine import DimerEngine
from ..planar.graph import Bipartite
from ..support.errors import InfeasibleError, brief
from ..support.jit import Array
from .region import Region, domain_of
from .tiling import Tiling, from_words, word_of


class TilingEngine(DimerEngine[Tiling]):
    def __init__(self, region: Region, order: Iterable[Cell] | None) -> None:
        self.region, self.domain = region, domain_of(region)
        encoding = self.domain.encoding
        super().__init__(
            encoding,
            None if order is None else site_order(encoding.sites, as_cells(integers(order, "vertex"))),
        )

    @cached_property
    def sites(self) -> tuple[Cell, ...]:
        sites = self.domain.encoding.sites
        return sites if self.order is None else tuple(sites[v] for v in self.order.tolist())

    def elements(self, words: Array) -> Iterable[Tiling]:
        return from_words(self.region, self.to_encoding(words))

    def encode(self, x: Any) -> Array:
        if not isinstance(x, Tiling):
            raise InfeasibleError(f"expected a Tiling, as from_word and from_tiles give, not {brief(x)}")
        return self.from_encoding(word_of(x, self.region))

    def members(self, x: Tiling) -> list[Any]:
        return sorted(x.tiles)

    def signed_graph(self) -> tuple[Bipartite, Array]:
        return self.domain.board.graph, self.domain.board.signs()
