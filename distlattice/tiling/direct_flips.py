"""Flips and intervals from the geometry alone, to check the engine against. No height or word is used."""

from collections.abc import Iterable, Iterator
from typing import Any

import networkx as nx

from ..grid.cells import Tile
from .direct import exact_covers, places
from .region import Region

Tiles = frozenset[Tile]


class Geometry:
    """The grid's vertices around each piece, and the edge that runs through each place for a tile."""

    def __init__(self, region: Region) -> None:
        self.places = places(region)
        graph = nx.Graph(self.places)
        graph.add_nodes_from((cell, {}) for cell in region.cells)
        self.edge: dict[Tile, tuple[Any, Any]] = {}  # from tail to head, clockwise around the black cell
        self.closed, self.outside = (
            nx.Graph(),
            [],
        )  # the edges that no tile can hold; a vertex outside each piece
        for number, piece in enumerate(nx.connected_components(graph)):
            self.outside.append((number, *min(piece)))
            for r, c in piece:
                ring = [(number, r, c), (number, r, c + 1), (number, r + 1, c + 1), (number, r + 1, c)]
                self.closed.add_nodes_from(ring)
                for side, other in enumerate([(r - 1, c), (r, c + 1), (r + 1, c), (r, c - 1)]):
                    if not graph.has_edge((r, c), other):
                        self.closed.add_edge(ring[side], ring[(side + 1) % 4])
                    elif (r + c) % 2:
                        self.edge[min((r, c), other), max((r, c), other)] = ring[side], ring[(side + 1) % 4]

    def faces(self, movable: set[Tile]) -> tuple[dict[Tile, tuple[int, int]], set[int]]:
        """With other edges shut, the faces at the ends of each movable tile's edge; and the outer ones."""
        shut = self.closed.copy()
        shut.add_edges_from(edge for tile, edge in self.edge.items() if tile not in movable)
        face = {vertex: i for i, part in enumerate(nx.connected_components(shut)) for vertex in part}
        ends = {tile: (face[self.edge[tile][0]], face[self.edge[tile][1]]) for tile in movable}
        return ends, {face[vertex] for vertex in self.outside}

    def flips(self, movable: set[Tile]) -> Iterator[tuple[Tiles, Tiles]]:
        """For each face, the tiles that a flip up takes away and those that it lays."""
        ends, outer = self.faces(movable)
        rings: dict[int, tuple[list[Tile], list[Tile]]] = {}
        for tile, (tail, head) in ends.items():
            rings.setdefault(head, ([], []))[0].append(tile)
            rings.setdefault(tail, ([], []))[1].append(tile)
        return ((frozenset(old), frozenset(new)) for face, (old, new) in rings.items() if face not in outer)

    def between(self, lower: Tiles, upper: Tiles) -> Iterator[Tiles | None]:
        """Each tiling that leaves ``lower`` only where ``upper`` is higher, or None if it is not between."""
        ends, outer = self.faces(set(self.places))
        ceiling = _levels(_tree(ends, outer), lower, upper)
        ends, outer = self.faces({tile for tile, pair in ends.items() if any(map(ceiling.get, pair))})
        tree = _tree(ends, outer)
        ceiling, fixed = _levels(tree, lower, upper), lower.difference(ends)
        cells = {cell for tile in lower - fixed for cell in tile}
        for part in exact_covers(cells, [tile for tile in ends if cells.issuperset(tile)]):
            inside = all(0 <= level <= ceiling[face] for face, level in _levels(tree, lower, part).items())
            yield fixed | part if inside else None


def _tree(ends: dict[Tile, tuple[int, int]], outer: set[int]) -> list[tuple[int, int, Tile, int]]:
    """Steps that reach each face from the outside: from, to, the tile crossed, and the direction."""
    graph = nx.Graph()
    graph.add_node(-1)
    for tile, pair in ends.items():
        tail, head = (-1 if face in outer else face for face in pair)
        graph.add_edge(tail, head, tile=tile, tail=tail)
    return [
        (a, b, graph[a][b]["tile"], 1 if graph[a][b]["tail"] == b else -1) for a, b in nx.bfs_edges(graph, -1)
    ]


def _levels(tree: Iterable[tuple[int, int, Tile, int]], lower: Tiles, other: Tiles) -> dict[int, int]:
    """How many of the loops formed by two tilings wind around each face, counted with their signs."""
    level = {-1: 0}
    for a, b, tile, sign in tree:
        level[b] = level[a] + sign * ((tile in other) - (tile in lower))
    return level
