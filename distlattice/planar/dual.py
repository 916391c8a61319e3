"""A spanning tree of the dual graph, whose nodes are faces or sites. Its root is the outer face."""

import numpy as np

from ..support.arrays import Arcs
from ..support.jit import Array, kernel


def spanning_tree(size: int, tail: Array, head: Array) -> Array:
    """Rows (face, the edge to an earlier one). The root has the number ``size``."""
    tree, reached = np.empty((size, 2), np.int32), np.arange(size + 1) == size
    if (length := _one_pass(tail, head, reached, tree)) < size:  # in reading order, that is enough
        edges, both = np.tile(np.arange(len(tail)), 2), np.append(tail, head)
        _flood(Arcs.build(size + 1, both, np.append(head, tail), edges), reached, tree, length)
    return tree


def branch_sums(values: Array, tree: Array, tail: Array, head: Array) -> Array:
    """For an edge of the tree, the sum of the values behind it: negative if they lie at its head. Else 0."""
    sums = np.zeros(len(tail), np.int32)
    _add_up(sums, values.astype(np.int32), tree, tail, head)
    return sums


@kernel
def _one_pass(tail: Array, head: Array, reached: Array, tree: Array) -> int:
    length = 0
    for edge in range(len(tail)):
        if reached[tail[edge]] != reached[head[edge]]:
            face = head[edge] if reached[tail[edge]] else tail[edge]
            reached[face], tree[length, 0], tree[length, 1] = True, face, edge
            length += 1
    return length


@kernel
def _flood(arcs: Arcs, reached: Array, tree: Array, length: int) -> None:
    """Finish the tree, breadth first. The weight of an arc is its edge."""
    for at in range(len(tree)):
        face = tree[at - 1, 0] if at else len(tree)
        for arc in range(arcs.start[face], arcs.start[face + 1]):
            other = arcs.end[arc]
            if not reached[other]:
                reached[other], tree[length, 0], tree[length, 1] = True, other, arcs.weight[arc]
                length += 1


@kernel
def _add_up(sums: Array, branch: Array, tree: Array, tail: Array, head: Array) -> None:
    for k in range(len(tree) - 1, -1, -1):
        face, edge = tree[k, 0], tree[k, 1]
        sums[edge] = branch[face] if face == tail[edge] else -branch[face]
        branch[tail[edge] + head[edge] - face] += branch[face]
