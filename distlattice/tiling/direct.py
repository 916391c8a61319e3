"""Tilings by plain exact-cover search. It shares nothing with heights or words, and so can check them."""

from collections.abc import Iterator

from ..grid.cells import Tile
from ..planar.direct import exact_covers
from .region import Region, domain_of


def direct_tilings(region: Region) -> Iterator[frozenset[Tile]]:
    """List the tilings of a region by a plain exact-cover search, which shares no code with the lattice.

    Parameters
    ----------
    region : Region
        The cells to be tiled.

    Returns
    -------
    iterator of frozenset
        The tiles of each tiling.

    Examples
    --------
    >>> import distlattice as dl
    >>> sorted(sorted(tiles) for tiles in dl.tiling.direct_tilings(dl.rectangle(2, 2)))
    [[((0, 0), (0, 1)), ((1, 0), (1, 1))], [((0, 0), (1, 0)), ((0, 1), (1, 1))]]
    """
    domain_of(region)  # refuses what is no region
    balanced = 2 * sum((r + c) % 2 for r, c in region.cells) == len(region.cells)
    return exact_covers(region.cells, places(region)) if balanced else iter(())


def places(region: Region) -> list[Tile]:
    """List the places for a tile, sorted. They come from the definition of the grids, not from the board."""
    cells, walls = region.cells, region.walls
    beside = [((r, c), (r, c + 1)) for r, c in cells]
    below = [((r, c), (r + 1, c)) for r, c in cells if region.grid == "square" or (r + c) % 2 == 0]
    return sorted(tile for tile in beside + below if tile[1] in cells and tile not in walls)
