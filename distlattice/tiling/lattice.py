"""``TilingLattice``: the tilings of a region, ordered by flips."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.lattice import DistributiveLattice
from ..core.sublattice import where
from ..core.weighting.conditions import Conditions
from ..grid.cells import Cell, Tile
from ..planar.determinants import Determinants
from ..support.errors import DistLatticeError, InfeasibleError
from ..support.jit import Array
from ..support.limits import MAX_MEMORY, MAX_SECONDS, Size
from ..support.work import Budget
from .engine import TilingEngine
from .region import Region
from .symmetry import Symmetry, motion_of
from .tiling import Tiling

if TYPE_CHECKING:
    from ..core.structure.quotient import Quotient


class TilingLattice(DistributiveLattice[Tiling]):
    """The tilings of a region, ordered by flips.

    Parameters
    ----------
    region : Region
        The cells to be tiled.
    order : iterable of vertices, optional
        All sites, in the order wanted for the letters of a word. By default it is reading order.

    Raises
    ------
    NotTileableError
        If the region has no tiling.

    Examples
    --------
    >>> import distlattice as dl
    >>> L = dl.TilingLattice(dl.rectangle(4, 6))
    >>> L.count(), L.height
    (281, 18)
    """

    _engine: Determinants[Tiling]

    def __init__(self, region: Region, order: Iterable[Cell] | None = None) -> None:
        self._engine = self._origin = TilingEngine(region, order)

    @property
    def region(self) -> Region:
        """The region that is tiled."""
        return self._origin.region

    def from_tiles(self, tiles: Iterable[Tile]) -> Tiling:
        """Find the element that has these tiles.

        Parameters
        ----------
        tiles : iterable of tiles
            Each tile is a pair of adjacent cells, in either order.

        Returns
        -------
        Tiling
            The tiling made of them.

        Raises
        ------
        InfeasibleError
            If they are no tiling, or one outside this interval.
        """
        tiling = Tiling(self.region, tiles)
        self._engine.word(tiling)
        return tiling

    def lowest(self, heights: Mapping[Cell, int]) -> Tiling:
        """Find the least tiling with given heights, by the generalized Thurston algorithm.

        Parameters
        ----------
        heights : mapping
            The height that is wanted at each of some vertices ``(row, col)``.

        Returns
        -------
        Tiling
            The least element that has them all.

        Raises
        ------
        InfeasibleError
            If no element has them all.
        DistLatticeError
            If an unbalanced hole makes the heights many-valued.

        Examples
        --------
        >>> import distlattice as dl
        >>> dl.TilingLattice(dl.rectangle(4, 6)).lowest({(2, 3): 3})
        <Tiling of 24 squares: 011100121001110>
        """
        return self._extreme(heights, self._system.least)

    def highest(self, heights: Mapping[Cell, int]) -> Tiling:
        """Find the greatest tiling with given heights. The errors are those of ``lowest``.

        Parameters
        ----------
        heights : mapping
            The height that is wanted at each of some vertices ``(row, col)``.

        Returns
        -------
        Tiling
            The greatest element that has them all.
        """
        return self._extreme(heights, self._system.greatest)

    def probability(
        self, tiles: Iterable[Tile], *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS
    ) -> Fraction:
        """Find the exact probability that a uniform random element has some tiles.

        Parameters
        ----------
        tiles : iterable of tiles
            Each tile is a pair of adjacent cells, in either order.
        max_memory : int or str
            The most bytes that the work may take.
        max_seconds : int or float
            The longest that the work may be predicted to take.

        Returns
        -------
        Fraction
            The share of the elements that have all of them.

        Raises
        ------
        DistLatticeError
            If a tile is none of ``region.pairs``.
        LimitError
            If the work needs more than ``max_memory`` or ``max_seconds``.

        Examples
        --------
        >>> import distlattice as dl
        >>> dl.TilingLattice(dl.rectangle(2, 3)).probability([((0, 0), (1, 0))])
        Fraction(2, 3)
        """
        return super().probability(tiles, max_memory=max_memory, max_seconds=max_seconds)

    def fixed_by(self, *symmetries: Symmetry, max_memory: Size = MAX_MEMORY) -> Iterator[Tiling]:
        """List the symmetric tilings lazily, and no others on the way.

        Parameters
        ----------
        *symmetries : Symmetry
            Any of ``region.symmetries()``.
        max_memory : int or str
            The most bytes that the work may take.

        Returns
        -------
        iterator of Tiling
            The elements that each of them takes to itself, in the order of the listing.

        Raises
        ------
        DistLatticeError
            If a symmetry is of another region.
        LimitError
            If the work needs more than ``max_memory``.
        """
        from ..core.structure import symmetric

        (engine, quotient), budget = self._quotient(symmetries), Budget.of(max_memory)
        if not quotient:
            return iter(())
        return chain.from_iterable(map(engine.elements, symmetric.batches(quotient, budget)))

    def count_fixed_by(
        self, *symmetries: Symmetry, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS
    ) -> int:
        """Count the symmetric tilings, without listing them.

        Parameters
        ----------
        *symmetries : Symmetry
            Any of ``region.symmetries()``.
        max_memory : int or str
            The most bytes that the work may take.
        max_seconds : int or float
            The longest that the work may be predicted to take.

        Returns
        -------
        int
            The number of elements that each of them takes to itself.

        Raises
        ------
        DistLatticeError
            If a symmetry is of another region.
        LimitError
            If the work needs more than ``max_memory`` or ``max_seconds``.

        Examples
        --------
        >>> import distlattice as dl
        >>> L = dl.TilingLattice(dl.rectangle(8, 8))
        >>> [L.count_fixed_by(s) for s in L.region.symmetries()]
        [12988816, 44, 5280, 44, 19664, 0, 19664, 0]
        """
        from ..core.structure import symmetric

        quotient, budget = self._quotient(symmetries)[1], Budget.of(max_memory, max_seconds)
        if all(symmetry.name == "identity" for symmetry in symmetries):
            return self._engine.count(budget)
        return symmetric.counts([quotient], budget)[0] if quotient else 0

    def count_up_to_symmetry(self, *, max_memory: Size = MAX_MEMORY, max_seconds: Size = MAX_SECONDS) -> int:
        """Count the tilings, with those that a rotation or a reflection makes equal as one.

        Parameters
        ----------
        max_memory : int or str
            The most bytes that the work may take.
        max_seconds : int or float
            The longest that the work may be predicted to take.

        Returns
        -------
        int
            The number of orbits under ``region.symmetries()``, by Burnside's lemma.

        Raises
        ------
        DistLatticeError
            If this is a smaller interval, or comes from ``where``.
        LimitError
            If the work needs more than ``max_memory`` or ``max_seconds``.
        """
        if self._engine.conditions or not self._engine.is_whole:
            raise DistLatticeError(
                "counting up to symmetry takes all tilings of a region, and not an interval or a "
                "sublattice, which the symmetries need not keep"
            )
        from ..core.structure import symmetric

        group, budget = self.region.symmetries(), Budget.of(max_memory, max_seconds)
        quotients = (quotient for symmetry in group[1:] if (quotient := self._quotient([symmetry])[1]))
        return (sum(symmetric.counts(quotients, budget)) + self._engine.count(budget)) // len(group)

    def tile_masks(self, words: Any) -> Array:
        """Turn a batch of words into their tiles.

        Parameters
        ----------
        words : array_like
            A word in each row. A batch from ``words(columns=True)`` is the fastest.

        Returns
        -------
        ndarray of bool
            A row for each word and a column for each of ``region.pairs``, true where a tile lies.

        Raises
        ------
        InfeasibleError
            If a row is no word of this lattice.
        """
        return self._engine.masks(words)

    def _arguments(self) -> tuple[Any, ...]:
        return self.region, None if self._origin.order is None else self._origin.sites

    def _quotient(self, symmetries: Iterable[Symmetry]) -> tuple[Any, "Quotient | None"]:
        """Give the quotient of the symmetric tilings, with the engine whose words it has.

        A symmetric tiling also meets the images of any conditions. The symmetries keep that sublattice.
        """
        motions, engine = [motion_of(symmetry, self.region) for symmetry in symmetries], self._engine
        images = known = np.unique(2 * engine.conditions.places + engine.conditions.times)
        while motions and len(images):
            images = np.setdiff1d([2 * motion.pairs[images // 2] + images % 2 for motion in motions], known)
            known = np.append(known, images)
        try:
            kept: Any = where(engine, Conditions(*np.divmod(known, 2)))
        except InfeasibleError:
            return engine, None
        return kept, kept.quotient((motion.pairs, motion.reverses) for motion in motions)

    def _extreme(self, heights: Mapping[Cell, int], extend: Callable[[Any, Any], Array]) -> Tiling:
        place, frame, given = self._origin.place[:-1], self._engine.frame, []
        low, high = self._engine.origin_ends()
        for vertex, height, site, letter in self._origin.domain.heights.letters(heights):
            if site < len(place):
                what, v = f"the height {height} at {vertex}", place[site]
                if not low[v] <= letter <= high[v]:
                    raise InfeasibleError(f"no tiling of this interval or sublattice has {what}")
                if low[v] < high[v]:
                    given.append((what, frame.site[v], letter - frame.least[v]))
        word = extend([v for _, v, _ in given], np.array([letter for *_, letter in given], np.int32))
        for what, v, letter in given:
            if word[v] != letter:
                raise InfeasibleError(f"no tiling has these heights: {what} conflicts with the others")
        return self._engine.element(word)
