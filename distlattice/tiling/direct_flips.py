"""A region's geometry, from the definition of the grids, for the direct search for flips."""

import networkx as nx

from ..planar.direct_flips import Geometry
from .direct import places
from .region import Region


def geometry_of(region: Region) -> Geometry:
    """Return the dual of a region's graph of cells.

    Each piece has its own copy of the grid's vertices. One edge of the grid runs through each place for a
    tile.
    """
    graph, geometry = nx.Graph(places(region)), Geometry({}, nx.Graph(), [])
    graph.add_nodes_from((cell, {}) for cell in region.cells)
    for number, piece in enumerate(nx.connected_components(graph)):
        geometry.outside.append((number, *min(piece)))
        for r, c in piece:
            ring = [(number, r, c), (number, r, c + 1), (number, r + 1, c + 1), (number, r + 1, c)]
            geometry.closed.add_nodes_from(ring)
            for side, other in enumerate([(r - 1, c), (r, c + 1), (r + 1, c), (r, c - 1)]):
                if not graph.has_edge((r, c), other):
                    geometry.closed.add_edge(ring[side], ring[(side + 1) % 4])
                elif (r + c) % 2:
                    geometry.edge[min((r, c), other), max((r, c), other)] = ring[side], ring[(side + 1) % 4]
    return geometry
