"""``Forest``: those independent pieces of a system whose constraints form trees."""

from typing import NamedTuple

import numpy as np

from ...support import searches
from ...support.arrays import first_connected
from ...support.jit import Array
from ..listing import covers
from ..system import System

WHAT = "the tree of constraints"
WIDE = 16  # values of a letter, from which it pays to look for constraints that the others imply
REDUCED = 5000  # letters up to which that is sure to be quick


class Forest(NamedTuple):
    """Some letters as the nodes of a tree, in which each node comes after its parent.

    The node 0 has one value and is no letter. Its children are the roots of the pieces. A node's values count
    from 0. If its parent has the value j, it may take those from ``j + first`` to ``j + last``.
    """

    positions: Array  # of the nodes from 1 on, in the system
    parent: Array
    values: Array  # their number, at each node
    first: Array
    last: Array

    @classmethod
    def of(cls, system: System) -> "Forest":
        """Find the pieces of a system that are trees."""
        free = system.free
        letters = system if len(free) == system.size else system.select(free)
        forest = _trees(letters)
        if forest.size < letters.size <= REDUCED and (letters.high - letters.low).max() >= WIDE:
            forest = _trees(covers.reduced(letters))
        return forest._replace(positions=free[forest.positions])

    @property
    def size(self) -> int:
        """The number of letters."""
        return len(self.positions)

    def rest(self, system: System) -> System:
        """Return the system with the forest's letters frozen."""
        if not self.size:
            return system
        high = system.high.copy()
        high[self.positions] = system.low[self.positions]
        return system.between(system.low, high)

    def under(self, amounts: Array) -> Array:
        """Return, for each node, the sum of the amounts at the letters of its subtree."""
        sums, parent = [0, *amounts[self.positions].tolist()], self.parent.tolist()
        for node in range(self.size, 0, -1):
            sums[parent[node]] += sums[node]
        return np.array(sums)


NO_FOREST = Forest(np.empty(0, np.intp), *np.array([[0], [1], [0], [0]]))


def _trees(system: System) -> Forest:
    """Find the pieces that are trees, in a system whose letters are all free."""
    size, span = system.size, system.high - system.low
    u, v, c = system.constraints()
    c = c + system.low[u] - system.low[v]  # between the values that count from 0
    binding = c < span[v]
    u, v, c = u[binding], v[binding], c[binding]

    source, end = searches.both_ways(size, u, v)
    piece = first_connected(size, u, v)
    is_root = np.bincount(piece[source], minlength=size) == 2 * (np.bincount(piece, minlength=size) - 1)
    if not is_root.any():
        return NO_FOREST

    order = searches.depth_first(size, source, end, np.argsort(~is_root, kind="stable"))[0]
    positions = order[: np.count_nonzero(is_root[piece])]
    node = np.zeros(size, np.int64)
    node[positions] = np.arange(1, len(positions) + 1)
    u, v = node[u], node[v]  # the constraints of other pieces become loops at the node 0

    values = np.append(1, span[positions] + np.int64(1))
    parent = np.zeros(len(values), np.int64)
    parent[np.maximum(u, v)] = np.minimum(u, v)
    first, last = 1 - values[parent], values - 1
    np.maximum.at(first, u[u > v], -c[u > v])
    np.minimum.at(last, v[v > u], c[v > u])
    return Forest(positions, parent, values, first, last)
