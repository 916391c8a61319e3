"""Random dimers on the square-octagon lattice: `python examples/square_octagon.py [N [PICTURE]]`.

The boundary is that of a fortress of order N. It prints the number of perfect matchings and draws one.
"""

import sys
from itertools import product

import networkx as nx

import distlattice as dl

WAYS = [(1, 0), (0, 1), (-1, 0), (0, -1)]
REACH = 1 - 0.5**0.5  # from the centre of a square to its corners, so that the octagons are regular


def fortress(n):
    """An n by n array of squares. Along the border, every other square loses its outward corner."""
    graph = nx.Graph()
    for x, y in product(range(n), repeat=2):
        for dx, dy in WAYS:
            inside = 0 <= x + dx < n and 0 <= y + dy < n
            if inside or (x + y) % 2:
                graph.add_node((x, y, dx, dy), pos=(x + REACH * dx, y + REACH * dy))
    for x, y, dx, dy in graph:
        neighbours = (x, y, -dy, dx), (x + dx, y + dy, -dx, -dy)
        graph.add_edges_from(((x, y, dx, dy), other) for other in neighbours if other in graph)
    return graph


if __name__ == "__main__":
    lattice = dl.MatchingLattice(fortress(int(sys.argv[1]) if len(sys.argv) > 1 else 24))
    print(lattice.count())
    dl.export.write(
        lattice.sample(seed=1, progress=True), sys.argv[2] if len(sys.argv) > 2 else "fortress.png"
    )
