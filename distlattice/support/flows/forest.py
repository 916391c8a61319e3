"""``Forest``: the trees of a pseudoflow, which is a flow that may leave an excess or a deficit at any node.

Only the root of a tree has an excess. It is a deficit if it is negative. The arc between a node and its
parent has capacity left downwards, so the root can reach all of its tree.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Array, subroutine

NONE = -1
BITS = 60  # of the sum of all excesses, deficits and capacities. One more is spare for rounding.
UNLIMITED = 2**62  # the capacity of an arc that has no limit


class Forest(NamedTuple):
    excess: Array
    parent: Array
    up: Array  # the capacity that is left from a node to its parent
    down: Array  # and from the parent to the node
    arc: Array  # from a node to its parent, in a network with capacities
    child: Array  # the first of a node's children
    after: Array  # the next child of the same parent
    before: Array

    @classmethod
    def of_roots(cls, excess: Array) -> "Forest":
        """Make the forest in which each node is a tree of its own."""
        up, down = np.empty((2, len(excess)), np.int64)
        parent, child = np.full((2, len(excess)), NONE, np.int32)
        arc, after, before = np.empty((3, len(excess)), np.int32)
        return cls(excess.astype(np.int64), parent, up, down, arc, child, after, before)

    def mirrored(self) -> "Forest":
        """Turn all arcs round, so that each excess becomes a deficit. The arrays stay the same."""
        np.negative(self.excess, out=self.excess)
        return self._replace(up=self.down, down=self.up)


@subroutine
def attach(forest: Forest, root: int, parent: int) -> None:
    """Make a root the first child of a node."""
    sibling = forest.child[parent]
    forest.parent[root] = parent
    forest.after[root] = sibling
    forest.before[root] = NONE
    forest.child[parent] = root
    if sibling != NONE:
        forest.before[sibling] = root


@subroutine
def detach(forest: Forest, node: int) -> None:
    """Take a node from its parent, so that it becomes a root."""
    before, after = forest.before[node], forest.after[node]
    if after != NONE:
        forest.before[after] = before
    if before != NONE:
        forest.after[before] = after
    else:
        forest.child[forest.parent[node]] = after
    forest.parent[node] = NONE


@subroutine
def following(forest: Forest, node: int) -> int:
    """Return the next node of a tree in preorder, or ``NONE`` after the last."""
    if forest.child[node] != NONE:
        return int(forest.child[node])
    while forest.parent[node] != NONE:
        if forest.after[node] != NONE:
            return int(forest.after[node])
        node = forest.parent[node]
    return NONE
