"""``Tiling``: a region and a word, from which the tiles and the heights follow on demand."""

from collections.abc import Iterable, Iterator
from itertools import chain, compress

import numpy as np

from ..core.packed.element import of_word
from ..formats.regions import json_format
from ..grid.cells import Cell, Tile, as_tiles
from ..grid.domain import Domain
from ..planar.element import Dimers, mask_of, word_of
from ..planar.encoding import Encoding
from ..support.errors import DistLatticeError
from ..support.jit import Array
from . import terminal
from .region import Region, domain_of
from .symmetry import Symmetry, motion_of, moved

MOST_BANDED = 2**12  # the most cells for which `tiles` uses bands. With more, they take long to make.
MOST_NAMED = 2**16  # the most cells for which it is worth making `region.pairs` to list a tiling's tiles


class Tiling(Dimers):
    """A tiling of a region. Tilings are immutable, and equal when their regions and tiles are.

    ``x <= y`` says that flips up lead from x to y; ``x & y`` is the meet and ``x | y`` the join.

    Parameters
    ----------
    region : Region
        The cells to be tiled.
    tiles : iterable of tiles
        Each tile is a pair of adjacent cells, in either order.

    Raises
    ------
    InfeasibleError
        If the tiles do not cover each cell exactly once.
    """

    __slots__ = ()
    _home: Region
    _home_key = "region"

    def __init__(self, region: Region, tiles: Iterable[Tile] | Array) -> None:
        self.__setstate__({"region": region, "word": domain_of(region).encoding.word_of_tiles(tiles)})

    @property
    def region(self) -> Region:
        """The region that is tiled."""
        return self._home

    @property
    def tiles(self) -> frozenset[Tile]:
        """The tiles, each a sorted pair of cells."""
        region = self._home
        if region._domain.board.size > MOST_BANDED:
            return frozenset(sorted_tiles(self))
        return region._bands.union(self._bytes)

    @property
    def heights(self) -> dict[Cell, int]:
        """The height of each vertex. Around an unbalanced hole there is none, and this raises."""
        heights = self._domain.heights
        return dict(zip(heights.vertices, heights.of(word_of(self)).tolist()))

    def to_json(self) -> str:
        """Write the region and its tiles in the package's own JSON.

        Returns
        -------
        str
            Text that ``read_tiling`` reads back from a file.
        """
        return json_format.write(self._domain, mask_of(self))

    def __str__(self) -> str:
        return terminal.drawing(self._domain.board, mask_of(self))

    def __repr__(self) -> str:
        return f"<Tiling of {repr(self._home)[9:-1]}: {self._spelled}>"

    @property
    def _domain(self) -> Domain:
        return domain_of(self._home)

    @property
    def _encoding(self) -> Encoding:
        return self._home._domain.encoding

    def _foreign(self, home: Region) -> Exception:
        return DistLatticeError(f"the tilings are of different regions: {self._home} and {home}")


@moved.register
def _moved(tiling: Tiling, symmetry: Symmetry) -> Tiling:
    laid = np.empty_like(mask := mask_of(tiling))
    laid[motion_of(symmetry, tiling._home).pairs] = mask
    return tiling_of(tiling._home, tiling._encoding.word(laid))


def sorted_tiles(tiling: Tiling) -> Iterator[Tile]:
    """Yield the tiles of a tiling in sorted order.

    In a large region they are made a few at a time, so that ``region.pairs`` need not be built.
    """
    board = tiling._domain.board
    if board.size <= MOST_NAMED:
        return compress(tiling._home.pairs, mask_of(tiling).tobytes())
    pairs = np.flatnonzero(mask_of(tiling))
    batches = (board.tiles(pairs[at : at + 2**14]) for at in range(0, len(pairs), 2**14))
    return chain.from_iterable(map(as_tiles, batches))


def tiling_of(region: Region, word: Array) -> Tiling:
    """Return the tiling of a word whose sites are in reading order. The word is not checked."""
    return of_word(Tiling, region, domain_of(region).encoding.steps.packed(word))
