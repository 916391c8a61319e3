"""Tilings by plain exact-cover search. It shares nothing with heights or words, and so can check them."""

from collections.abc import Iterable, Iterator

from ..grid.cells import Cell, Tile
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
    return exact_covers(region.cells, places(region))


def places(region: Region) -> list[Tile]:
    """The places for a tile, from the definition of the two grids."""
    cells, walls = region.cells, region.walls
    beside = [((r, c), (r, c + 1)) for r, c in cells]
    below = [((r, c), (r + 1, c)) for r, c in cells if region.grid == "square" or (r + c) % 2 == 0]
    return sorted(tile for tile in beside + below if tile[1] in cells and tile not in walls)


def exact_covers(cells: Iterable[Cell], tiles: Iterable[Tile]) -> Iterator[frozenset[Tile]]:
    """Cover a bare cell in each possible way, and go on.

    The cell is the first bare one, unless a cell near the last tiles has at most one way left.
    """
    order = sorted(cells)
    ways: dict[Cell, list[tuple[Cell, Tile]]] = {cell: [] for cell in order}
    for tile in tiles:
        ways[tile[0]].append((tile[1], tile))
        ways[tile[1]].append((tile[0], tile))
    bare, laid = set(order), list[Tile]()
    if 2 * sum((r + c) % 2 for r, c in order) != len(order):
        return

    def choices(cell: Cell) -> list[Tile]:
        return [tile for other, tile in ways[cell] if other in bare]

    # An entry says: keep so many tiles, lay this one, scan on from this cell, and look at these cells first.
    stack: list[tuple[int, Tile | None, int, list[Cell]]] = [(0, None, 0, order[::-1])]
    while stack:
        kept, new, first, urgent = stack.pop()
        while len(laid) > kept:
            bare.update(laid.pop())
        if new:
            laid.append(new)
            bare.difference_update(new)
            urgent = urgent + [other for cell in new for other, _ in ways[cell] if other in bare]
        if not bare:
            yield frozenset(laid)
            continue
        while urgent and (urgent[-1] not in bare or len(choices(urgent[-1])) > 1):
            urgent.pop()
        while order[first] not in bare:
            first += 1
        stack += [
            (len(laid), tile, first, urgent) for tile in choices(urgent[-1] if urgent else order[first])
        ]
