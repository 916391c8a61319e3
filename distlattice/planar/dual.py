"""A spanning tree of the dual graph, whose nodes are faces or sites. Its root is the outer face."""

import numpy as np

from ..support.arrays import Arcs
from ..support.jit import Array, kernel, linear


def spanning_tree(size: int, tail: Array, head: Array) -> Array:
    """Return a spanning tree, as rows (face, the edge that joins it to the root or to an earlier row's face).

    The edge e joins the faces ``tail[e]`` and ``head[e]``. The root has the number ``size``.
    """
    tree, reached = np.empty((size, 2), np.int32), np.arange(size + 1) == size
    if (length := _one_pass(tail, head, reached, tree)) < size:  # one pass suffices in reading order
        edges, both = np.tile(np.arange(len(tail)), 2), np.append(tail, head)
        _flood(Arcs.build(size + 1, both, np.append(head, tail), edges), reached, tree, length)
    return tree


def branch_sums(values: Array, tree: Array, tail: Array, head: Array) -> Array:
    """Return, for each edge of the tree, the sum of ``values`` over the faces that it cuts off from the root.

    The sum is negated if those faces lie at the edge's head. An edge outside the tree gets 0.
    """
    sums = np.zeros(len(tail), np.int32)
    _add_up(sums, values.astype(np.int32), tree, tail, head)
    return sums


@kernel(linear)
def _one_pass(tail: Array, head: Array, reached: Array, tree: Array) -> int:
    """Go through the edges once, and add each that leads to a new face. Return the number of rows filled."""
    length = 0
    for edge in range(len(tail)):
        if reached[tail[edge]] != reached[head[edge]]:
            face = head[edge] if reached[tail[edge]] else tail[edge]
            reached[face], tree[length, 0], tree[length, 1] = True, face, edge
            length += 1
    return length


@kernel(linear)
def _flood(arcs: Arcs, reached: Array, tree: Array, length: int) -> None:
    """Finish a tree that has ``length`` rows, breadth first. An arc's weight is the number of its edge."""
    for at in range(len(tree)):
        face = tree[at - 1, 0] if at else len(tree)
        for arc in range(arcs.start[face], arcs.start[face + 1]):
            other = arcs.end[arc]
            if not reached[other]:
                reached[other], tree[length, 0], tree[length, 1] = True, other, arcs.weight[arc]
                length += 1


@kernel(linear)
def _add_up(sums: Array, branch: Array, tree: Array, tail: Array, head: Array) -> None:
    for k in range(len(tree) - 1, -1, -1):
        face, edge = tree[k, 0], tree[k, 1]
        sums[edge] = branch[face] if face == tail[edge] else -branch[face]
        branch[tail[edge] + head[edge] - face] += branch[face]
