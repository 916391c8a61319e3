"""``TilingLattice``: the tilings of a region, ordered by flips."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from ..core.lattice import DistributiveLattice
from ..grid.cells import Cell, Tile
from ..support.errors import DistLatticeError, InfeasibleError, brief
from ..support.jit import Array
from ..support.limits import MAX_MEMORY
from .engine import TilingEngine
from .region import Region
from .tiling import Tiling


class TilingLattice(DistributiveLattice[Tiling]):
    """The lattice of the tilings of ``region``. ``order`` lists the sites in the order wanted for words.

    >>> import distlattice as dl
    >>> L = dl.TilingLattice(dl.rectangle(4, 6))
    >>> L.count(), L.height
    (281, 18)
    """

    _engine: TilingEngine

    def __init__(self, region: Region, order: Iterable[Cell] | None = None) -> None:
        self._engine = TilingEngine(region, order)

    @property
    def region(self) -> Region:
        return self._engine.region

    def from_tiles(self, tiles: Iterable[Tile]) -> Tiling:
        """The element with these tiles, each a pair of cells."""
        tiling = Tiling(self.region, tiles)
        self._engine.word(tiling)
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
        board = self._engine.domain.board
        pairs = board.find_pairs(tiles)
        hits = self._engine.count_having(pairs, np.stack(board.pairs[:2])[:, pairs], max_memory)
        if not hits:
            return Fraction(0)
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
        return self._engine.encoding.masks(self._engine.to_encoding(batch))

    def _arguments(self) -> tuple[Any, ...]:
        return self.region, None if self._engine.order is None else self.sites

    def _extreme(self, heights: Mapping[Cell, int], extend: Callable[[Any, Any], Array]) -> Tiling:
        place = self._engine.place[:-1]
        given = [
            (f"the height {height} at {vertex}", place[site], letter)
            for vertex, height, site, letter in self._engine.domain.heights.letters(heights)
            if site < len(place)
        ]
        for what, v, letter in given:
            if not self._system.low[v] <= letter <= self._system.high[v]:
                raise InfeasibleError(f"no tiling of this interval has {what}")
        word = extend([v for _, v, _ in given], np.array([letter for *_, letter in given], np.int32))
        for what, v, letter in given:
            if word[v] != letter:
                raise InfeasibleError(f"no tiling has these heights: {what} conflicts with the others")
        return self._engine.element(word)
