"""``TilingLattice``: the tilings of a region, ordered by flips."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ..core import diagram
from ..core.elements import numbering
from ..core.lattice import DistributiveLattice
from ..grid.cells import Cell, Tile, as_cells, integers
from ..planar import kasteleyn
from ..support.errors import DistLatticeError, InfeasibleError, brief
from ..support.jit import Array
from ..support.limits import MAX_MEMORY
from .region import Region, domain_of
from .tiling import Tiling, from_words, word_of


class TilingLattice(DistributiveLattice[Tiling]):
    """The lattice of the tilings of ``region``. ``order`` lists the sites in the order wanted for words.

    >>> import distlattice as dl
    >>> L = dl.TilingLattice(dl.rectangle(4, 6))
    >>> L.count(), L.height
    (281, 18)
    """

    def __init__(self, region: Region, order: Iterable[Cell] | None = None) -> None:
        self._region, self._encoding = region, domain_of(region).encoding
        self._system = self._encoding.system
        self._order: Array | None = None  # for each letter, its place in reading order
        self._places: Array | slice = slice(None)  # and the reverse
        if order is not None:
            self._order = numbering(self._encoding.sites, as_cells(integers(order, "vertex")))
            self._system, self._places = self._system.select(self._order), np.argsort(self._order)
            self._sites = tuple(self._encoding.sites[v] for v in self._order.tolist())

    @property
    def region(self) -> Region:
        return self._region

    @property
    def sites(self) -> tuple[Cell, ...]:
        """The places that flip, one for each letter of a word. Each is named by its first vertex."""
        return self._encoding.sites if self._order is None else self._sites

    def from_tiles(self, tiles: Iterable[Tile]) -> Tiling:
        """The element with these tiles, each a pair of cells."""
        tiling = Tiling(self._region, tiles)
        self._word(tiling)
        return tiling

    def lowest(self, heights: Mapping[Cell, int]) -> Tiling:
        """The generalized Thurston algorithm: the least tiling with these heights at these vertices.

        >>> import distlattice as dl
        >>> dl.TilingLattice(dl.rectangle(4, 6)).lowest({(2, 3): 3})
        <Tiling of 24 squares: 011100121001110>
        """
        return self._extreme(heights, self._system.least)

    def highest(self, heights: Mapping[Cell, int]) -> Tiling:
        """The greatest tiling with these heights at these vertices."""
        return self._extreme(heights, self._system.greatest)

    def probability(self, tiles: Iterable[Tile], *, max_memory: int = MAX_MEMORY) -> Fraction:
        """The share of the elements that have all of these tiles."""
        board, encoding = domain_of(self._region).board, self._encoding
        pairs = board.find_pairs(tiles)
        cells = board.tiles(pairs).reshape(-1, 2)
        if len(np.unique(cells, axis=0)) < len(cells):
            return Fraction(0)
        if self._is_whole():
            rest = board.without(cells)
            hits = kasteleyn.count(rest.graph, rest.signs(), max_memory)
        else:
            place = np.append(np.arange(encoding.size)[self._places], encoding.size)
            tail, head = place[encoding.tail[pairs]], place[encoding.head[pairs]]
            system = self._system.tied(tail, head, encoding.minimal[pairs].astype(np.int32) - 1)
            hits = 0 if system is None else diagram.count(system, max_memory)
        return Fraction(hits, self.count(max_memory=max_memory))

    def tile_masks(self, words: Any) -> Array:
        """Which places hold a tile: booleans, a row a word, and a column for each of ``region.pairs``.

        For speed only the shape of ``words`` is checked. ``from_word`` checks a word in full.
        """
        try:
            batch = np.asarray(words)
        except ValueError:
            batch = np.empty(())
        size = self._system.size
        batch = batch.reshape(0, size) if batch.shape == (0,) else batch
        if batch.ndim != 2 or batch.shape[1] != size or (batch.size and batch.dtype.kind not in "iu"):
            raise DistLatticeError(f"expected rows of {size:,} integers, one word a row, not {brief(words)}")
        return self._encoding.masks(batch[:, self._places])

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._region, None if self._order is None else self.sites), self._ends()

    def _elements(self, words: Array) -> Iterable[Tiling]:
        return from_words(self._region, words[:, self._places])

    def _encode(self, x: Any) -> Array:
        if not isinstance(x, Tiling):
            raise InfeasibleError(f"expected a Tiling, as from_word and from_tiles give, not {brief(x)}")
        word = word_of(x, self._region)
        return word if self._order is None else word[self._order]

    def _is_whole(self) -> bool:
        return self.height == self._encoding.system.height

    def _count(self, max_memory: int) -> int:
        return (
            kasteleyn.count(
                domain_of(self._region).board.graph, domain_of(self._region).board.signs(), max_memory
            )
            if self._is_whole()
            else super()._count(max_memory)
        )

    def _is_quick(self) -> bool:
        return domain_of(self._region).board.size <= 30_000 if self._is_whole() else super()._is_quick()

    def _extreme(self, heights: Mapping[Cell, int], extend: Callable[[Any, Any], Array]) -> Tiling:
        place = np.arange(self._system.size)[self._places]
        given = [
            (f"the height {height} at {vertex}", place[site], letter)
            for vertex, height, site, letter in domain_of(self._region).heights.letters(heights)
            if site < len(place)
        ]
        for what, v, letter in given:
            if not self._system.low[v] <= letter <= self._system.high[v]:
                raise InfeasibleError(f"no tiling of this interval has {what}")
        word = extend([v for _, v, _ in given], np.array([letter for *_, letter in given], np.int32))
        for what, v, letter in given:
            if word[v] != letter:
                raise InfeasibleError(f"no tiling has these heights: {what} conflicts with the others")
        return self._element(word)
