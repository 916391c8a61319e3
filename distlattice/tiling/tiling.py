"""``Tiling``: a region and a word, from which the tiles and the heights follow on demand."""

from collections.abc import Iterable, Iterator
from itertools import compress
from typing import Any

import numpy as np

from ..formats.regions import json_format
from ..grid.cells import Cell, Tile, as_tiles
from ..grid.domain import Domain
from ..support import spelling
from ..support.errors import DistLatticeError
from ..support.hook import notebook_svg
from ..support.jit import Array
from . import terminal
from .region import Region, domain_of
from .symmetry import Symmetry, motion_of, moved


class Tiling:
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

    __slots__ = ("_bytes", "_region")
    _bytes: bytes  # the word, with the sites in reading order
    _region: Region

    def __init__(self, region: Region, tiles: Iterable[Tile] | Array) -> None:
        self.__setstate__({"region": region, "word": domain_of(region).encoding.word_of_tiles(tiles)})

    @property
    def region(self) -> Region:
        """The region that is tiled."""
        return self._region

    @property
    def tiles(self) -> frozenset[Tile]:
        """The tiles, each a sorted pair of cells."""
        if self._domain.board.size > 2**16:  # do not make a tuple of every pair
            return frozenset(as_tiles(self._domain.board.tiles(self._mask)))
        return frozenset(compress(self._region.pairs, self._mask.tobytes()))

    @property
    def heights(self) -> dict[Cell, int]:
        """The height of each vertex. Around an unbalanced hole there is none, and this raises."""
        heights = self._domain.heights
        return dict(zip(heights.vertices, heights.of(self._word).tolist()))

    def to_json(self) -> str:
        """Write the region and its tiles in the package's own JSON.

        Returns
        -------
        str
            Text that ``read_tiling`` reads back from a file.
        """
        return json_format.write(self._domain, self._mask)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tiling):
            return NotImplemented
        return self._bytes == other._bytes and self._region == other._region

    def __hash__(self) -> int:
        return hash(self._bytes)

    def __le__(self, other: "Tiling") -> bool:
        if not isinstance(other, Tiling):
            return NotImplemented
        return bool((self._word <= other._word_in(self._region)).all())

    def __lt__(self, other: "Tiling") -> bool:
        if not isinstance(other, Tiling):
            return NotImplemented
        return self <= other and self._bytes != other._bytes

    def __and__(self, other: "Tiling") -> "Tiling":
        return self._combine(other, np.minimum)

    def __or__(self, other: "Tiling") -> "Tiling":
        return self._combine(other, np.maximum)

    def __str__(self) -> str:
        return terminal.drawing(self._domain.board, self._mask)

    def __repr__(self) -> str:
        word = spelling.spell(self._word[:41].tolist(), self._domain.encoding.system.largest)
        word = word if len(word) <= 40 else word[:37] + "..."
        return f"<Tiling of {repr(self._region)[9:-1]}: {word or 'no sites'}>"

    def _repr_svg_(self) -> str | None:
        return notebook_svg(self)

    def __getstate__(self) -> dict[str, Any]:
        return {"region": self._region, "word": self._word}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._region = state["region"]
        self._bytes = state["word"].astype(self._domain.encoding.dtype).tobytes()

    @property
    def _domain(self) -> Domain:
        return domain_of(self._region)

    @property
    def _word(self) -> Array:
        return np.frombuffer(self._bytes, self._domain.encoding.dtype)

    @property
    def _mask(self) -> Array:
        return np.asarray(self._domain.encoding.masks(self._word[None])[0])

    def _word_in(self, region: Region) -> Array:
        if self._region != region:
            raise DistLatticeError(f"the tilings are of different regions: {self._region} and {region}")
        return self._word

    def _combine(self, other: "Tiling", letterwise: np.ufunc) -> "Tiling":
        if not isinstance(other, Tiling):
            return NotImplemented
        return next(from_words(self._region, letterwise(self._word, other._word_in(self._region))[None]))


@moved.register
def _moved(tiling: Tiling, symmetry: Symmetry) -> Tiling:
    laid = np.empty_like(mask := tiling._mask)
    laid[motion_of(symmetry, tiling._region).pairs] = mask
    return next(from_words(tiling._region, tiling._domain.encoding.words(laid[None])))


def word_of(tiling: Tiling, region: Region | None = None) -> Array:
    """The word with the sites in reading order, or an error if the tiling is not of this ``region``."""
    return tiling._word if region is None else tiling._word_in(region)


def mask_of(tiling: Tiling) -> Array:
    """Which of the region's pairs are tiles."""
    return tiling._mask


def from_words(region: Region, words: Array) -> Iterator[Tiling]:
    """The tilings of a batch of valid words, with the sites in reading order."""
    words, new = np.ascontiguousarray(words, domain_of(region).encoding.dtype), object.__new__
    width = words.shape[1] * words.itemsize
    for data in words.view(f"V{width}").ravel().tolist() if width else [b""] * len(words):
        tiling = new(Tiling)
        tiling._region = region
        tiling._bytes = data
        yield tiling
