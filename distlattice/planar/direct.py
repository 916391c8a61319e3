"""List matchings by a plain exact-cover search. It uses no heights or words, and so can check them.

A node is called a cell here, and an edge a tile.
"""

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import Any

Cell = Any  # cells can be sorted
Tile = tuple[Cell, Cell]


def exact_covers(cells: Iterable[Cell], tiles: Iterable[Tile]) -> Iterator[frozenset[Tile]]:
    """Yield every set of these tiles that covers each cell exactly once.

    The search covers one bare cell in each possible way, and goes on from each. It takes the first bare cell,
    unless a cell near the latest tiles has at most one way left.
    """
    order = sorted(cells)
    ways: dict[Cell, list[tuple[Cell, Tile]]] = {cell: [] for cell in order}
    for tile in tiles:
        ways[tile[0]].append((tile[1], tile))
        ways[tile[1]].append((tile[0], tile))
    bare, laid = set(order), list[Tile]()

    def choices(cell: Cell) -> list[Tile]:
        return [tile for other, tile in ways[cell] if other in bare]

    # An entry holds: how many laid tiles to keep, the tile to lay, where the scan for a bare cell goes on,
    # and the urgent cells, which are looked at first. They form a shared linked list of pairs (cell, rest).
    stack: list[tuple[int, Tile | None, int, Any]] = [(0, None, 0, reduce(_linked, order[::-1], None))]
    while stack:
        kept, new, first, urgent = stack.pop()
        while len(laid) > kept:
            bare.update(laid.pop())
        if new:
            laid.append(new)
            bare.difference_update(new)
            near = [other for cell in new for other, _ in ways[cell] if other in bare]
            urgent = reduce(_linked, near, urgent)
        if not bare:
            yield frozenset(laid)
            continue
        while urgent and (urgent[0] not in bare or len(choices(urgent[0])) > 1):
            urgent = urgent[1]
        while order[first] not in bare:
            first += 1
        stack += [(len(laid), tile, first, urgent) for tile in choices(urgent[0] if urgent else order[first])]


def _linked(rest: Any, cell: Cell) -> tuple[Cell, Any]:
    return cell, rest
