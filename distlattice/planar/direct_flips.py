"""Find flips and intervals from the faces alone, as a check on the engine. No height or word is used."""

from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass
from typing import Any

import networkx as nx

from .direct import Tile, exact_covers

Tiles = frozenset[Tile]


@dataclass
class Geometry:
    """The dual of a plane graph: a vertex for each face, and an edge across each place for a tile."""

    edge: dict[Tile, tuple[Any, Any]]  # each tile's edge (tail, head), clockwise around the black cell
    closed: "nx.Graph"  # all vertices, and the edges that no tile can hold
    outside: list[Any]  # a vertex outside each piece

    def where(self, having: Set[Tile], lacking: Set[Tile]) -> "Geometry":
        """Close the edges of the tiles that are lacking, and of those that overlap a tile which is wanted."""
        taken = {cell for tile in having for cell in tile}
        gone = lacking | {tile for tile in self.edge if not taken.isdisjoint(tile) and tile not in having}
        closed = self.closed.copy()
        closed.add_edges_from(self.edge[tile] for tile in gone)
        return Geometry(
            {tile: ends for tile, ends in self.edge.items() if tile not in gone}, closed, self.outside
        )

    def faces(self, movable: set[Tile]) -> tuple[dict[Tile, tuple[int, int]], set[int]]:
        """Find the faces of the graph that has only the ``movable`` tiles.

        Two faces merge if the tile between them is not movable. Return the faces at the tail and the head of
        each movable tile's edge, and the set of the outer faces.
        """
        shut = self.closed.copy()
        shut.add_edges_from(edge for tile, edge in self.edge.items() if tile not in movable)
        face = {vertex: i for i, part in enumerate(nx.connected_components(shut)) for vertex in part}
        ends = {tile: (face[self.edge[tile][0]], face[self.edge[tile][1]]) for tile in movable}
        return ends, {face[vertex] for vertex in self.outside}

    def flips(self, movable: set[Tile]) -> Iterator[tuple[Tiles, Tiles]]:
        """Yield, for each bounded face, the tiles that a flip up takes away and the tiles that it lays."""
        ends, outer = self.faces(movable)
        rings: dict[int, tuple[list[Tile], list[Tile]]] = {}
        for tile, (tail, head) in ends.items():
            rings.setdefault(head, ([], []))[0].append(tile)
            rings.setdefault(tail, ([], []))[1].append(tile)
        return ((frozenset(old), frozenset(new)) for face, (old, new) in rings.items() if face not in outer)

    def between(self, lower: Tiles, upper: Tiles) -> Iterator[Tiles | None]:
        """Yield the tilings between ``lower`` and ``upper``, and None for each other candidate that is tried.

        The candidates are the tilings that differ from ``lower`` only around the faces where ``upper`` is
        higher. The Nones let a caller stop a search that tries too many.
        """
        ends, outer = self.faces(set(self.edge))
        ceiling = _levels(_tree(ends, outer), lower, upper)
        ends, outer = self.faces({tile for tile, pair in ends.items() if any(map(ceiling.get, pair))})
        tree = _tree(ends, outer)
        ceiling, fixed = _levels(tree, lower, upper), lower.difference(ends)
        cells = {cell for tile in lower - fixed for cell in tile}
        for part in exact_covers(cells, [tile for tile in ends if cells.issuperset(tile)]):
            inside = all(0 <= level <= ceiling[face] for face, level in _levels(tree, lower, part).items())
            yield fixed | part if inside else None


def _tree(ends: dict[Tile, tuple[int, int]], outer: set[int]) -> list[tuple[int, int, Tile, int]]:
    """Return a spanning tree of the faces, as rows (parent, child, the tile crossed, its sign).

    The sign is 1 if the child is the edge's tail. The root is -1, which stands for all outer faces.
    """
    graph = nx.Graph()
    graph.add_node(-1)
    for tile, pair in ends.items():
        tail, head = (-1 if face in outer else face for face in pair)
        graph.add_edge(tail, head, tile=tile, tail=tail)
    return [
        (a, b, graph[a][b]["tile"], 1 if graph[a][b]["tail"] == b else -1) for a, b in nx.bfs_edges(graph, -1)
    ]


def _levels(tree: Iterable[tuple[int, int, Tile, int]], lower: Tiles, other: Tiles) -> dict[int, int]:
    """Return how many flips ``other`` lies above ``lower`` at each face.

    The two tilings together form loops. The result counts the loops around each face, with their signs.
    """
    level = {-1: 0}
    for a, b, tile, sign in tree:
        level[b] = level[a] + sign * ((tile in other) - (tile in lower))
    return level
