"""Hochbaum's pseudoflow algorithm, which moves excess to deficits until no path is left between them.

A tree is *strong* if its root has an excess. It looks for an arc into another tree, hangs itself on that arc,
and pushes its excess towards the new root. Where an arc is too narrow the tree splits, and the rest of the
excess stays at a new root.

A node's *label* is a lower bound on its distance to a deficit, and is no less than its parent's. A strong
tree takes only an arc that leads one label down, and the tree of the highest label goes first.

At the end, the minimum cuts are the sets that have each excess, lack each deficit, and have no capacity left
on any arc out of them. So the pseudoflow never has to be turned into a flow. If no arc has a limit, only the
arcs of the trees carry a flow, and the network itself is never written to.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Arcs
from ..jit import Array, kernel, linear, subroutine
from ..progress import waiting
from .forest import NONE, UNLIMITED, Forest, attach, detach, following
from .residual import Residual

STRETCH = 2**21  # steps at most, before the kernel returns to Python
PASSES = 4  # and at most so many steps for each node and arc, so that a small job counts as small
PATIENCE = 64  # steps for each node and arc, after which the labels are set to the true distances


class Labels(NamedTuple):
    """The labels, and for each label a queue of the strong roots that have it."""

    label: Array  # the number of nodes, for a node that can reach no deficit
    current: Array  # the first arc of a node that may still lead one label down
    census: Array  # the number of nodes with each label
    first: Array  # in each queue
    last: Array
    behind: Array  # the next root in the same queue


def saturate(network: Residual, forest: Forest) -> None:
    """Move as much excess to the deficits as the network lets through. Both arguments are changed."""
    size = len(forest.excess)
    labels = Labels(*np.zeros((6, size + 1), np.int32))
    _label_strong_trees(forest, labels)
    backwards = None
    with waiting("finding a maximum flow"):
        while not _finishes(network, forest, labels):
            backwards = backwards or network.backwards()
            _label_by_distance(backwards, network, forest, labels)


def _finishes(network: Residual, forest: Forest, labels: Labels) -> bool:
    """Work on the strong trees as long as ``PATIENCE`` lasts, and say whether they are all done."""
    entries = len(forest.excess) + len(network.end)
    stretch = min(PASSES * entries, STRETCH)
    steps = 0
    highest = _queue_strong_roots(network, forest, labels)
    while highest != NONE and steps < PATIENCE * entries:
        highest = _work(stretch, highest, network, forest, labels)
        steps += stretch
    if len(network.left):
        inner = np.flatnonzero(forest.parent != NONE)
        network.left[forest.arc[inner]] = forest.up[inner]
        network.left[network.twin[forest.arc[inner]]] = forest.down[inner]
    return highest == NONE


@kernel(lambda steps, *_: steps, lean=True, fixed=True)
def _work(steps: int, highest: int, network: Residual, forest: Forest, labels: Labels) -> int:
    """Take the strong roots, the highest first. Return a bound on the labels of those that are left."""
    while highest != NONE and steps > 0:
        root = labels.first[highest]
        if root == NONE:
            highest -= 1
            continue
        labels.first[highest] = labels.behind[root]
        if highest > 0 and labels.census[highest - 1] == 0:
            steps -= _give_up(root, forest, labels)  # a path to a deficit would meet each lower label
            continue
        node, searched = _search(root, network, forest, labels)
        steps -= searched
        if node == NONE:
            highest = _enqueue(root, highest, labels)
        else:
            _hang(node, labels.current[node], network, forest)
            highest, pushed = _push(root, highest, network, forest, labels)
            steps -= pushed
    return highest


@subroutine
def _search(root: int, network: Residual, forest: Forest, labels: Labels) -> tuple[int, int]:
    """Find a node of the root's label whose ``current`` arc leads one label down, and count the steps.

    The search is depth first. A node that has no such arc, and no child of its label, gets the next label.
    So if the result is ``NONE``, the root has the next label too.
    """
    label, current = labels.label, labels.current
    own = label[root]
    node = root
    steps = 0
    while True:
        stop = network.start[node + 1]
        for arc in range(current[node], stop):
            steps += 1
            if label[network.end[arc]] == own - 1 and _is_open(network, arc):
                current[node] = arc
                return node, steps
        current[node] = stop
        child = forest.child[node]
        while child == NONE or label[child] != own:
            steps += 1
            if child != NONE:
                child = forest.after[child]
                continue
            _relabel(node, own + 1, labels)
            current[node] = network.start[node]
            if node == root:
                return NONE, steps
            child = forest.after[node]
            node = forest.parent[node]
        node = child


@subroutine
def _hang(node: int, arc: int, network: Residual, forest: Forest) -> None:
    """Hang a tree on an arc from one of its nodes. The path from there to the old root is turned round."""
    is_limited = len(network.left) > 0
    parent = network.end[arc]
    up = network.left[arc] if is_limited else UNLIMITED
    down = network.left[network.twin[arc]] if is_limited else 0
    while node != NONE:
        above = forest.parent[node]
        if above != NONE:
            detach(forest, node)
        attach(forest, node, parent)
        old_up, old_down = forest.up[node], forest.down[node]
        forest.up[node], forest.down[node] = up, down
        up, down = old_down, old_up  # the old parent will hang on the same arc, from its other end
        if is_limited:
            old_arc = forest.arc[node]
            forest.arc[node] = arc
            arc = network.twin[old_arc] if above != NONE else NONE
        parent = node
        node = above


@subroutine
def _push(node: int, highest: int, network: Residual, forest: Forest, labels: Labels) -> tuple[int, int]:
    """Push a node's excess to its root. Return the highest label that is queued then, and the steps."""
    amount = forest.excess[node]
    forest.excess[node] = 0
    steps = 0
    while amount > 0 and forest.parent[node] != NONE:
        parent = forest.parent[node]
        passing = min(amount, forest.up[node])
        forest.up[node] -= passing
        forest.down[node] += passing
        if passing < amount:
            forest.excess[node] = amount - passing
            _split(node, network, forest)
            highest = _enqueue(node, highest, labels)
        amount = passing
        node = parent
        steps += 1
    if forest.excess[node] <= 0 < forest.excess[node] + amount:
        highest = _enqueue(node, highest, labels)
    forest.excess[node] += amount
    return highest, steps


@subroutine
def _split(node: int, network: Residual, forest: Forest) -> None:
    """Take the full arc from a node to its parent out of the forest."""
    detach(forest, node)
    if len(network.left):
        network.left[forest.arc[node]] = 0
        network.left[network.twin[forest.arc[node]]] = forest.down[node]


@subroutine
def _give_up(root: int, forest: Forest, labels: Labels) -> int:
    """Mark a tree that can reach no deficit, and count its nodes."""
    node = int(root)
    steps = 0
    while node != NONE:
        _relabel(node, len(forest.excess), labels)
        node = following(forest, node)
        steps += 1
    return steps


@subroutine
def _is_open(network: Residual, arc: int) -> bool:
    return len(network.left) == 0 or bool(network.left[arc] > 0)


@subroutine
def _relabel(node: int, label: int, labels: Labels) -> None:
    labels.census[labels.label[node]] -= 1
    labels.census[label] += 1
    labels.label[node] = label


@subroutine
def _enqueue(root: int, highest: int, labels: Labels) -> int:
    """Put a strong root last in the queue of its label. Return the highest label that is queued then."""
    label = int(labels.label[root])
    if label == len(labels.label) - 1:
        return highest
    if labels.first[label] == NONE:
        labels.first[label] = root
    else:
        labels.behind[labels.last[label]] = root
    labels.last[label] = root
    labels.behind[root] = NONE
    return max(highest, label)


@kernel(linear, lean=True, fixed=True)
def _label_strong_trees(forest: Forest, labels: Labels) -> None:
    """Give the nodes of the strong trees the label 1."""
    for root in range(len(forest.excess)):
        node = root if forest.excess[root] > 0 else NONE
        while node != NONE:
            labels.label[node] = 1
            node = following(forest, node)


@kernel(linear, lean=True, fixed=True)
def _queue_strong_roots(network: Residual, forest: Forest, labels: Labels) -> int:
    """Count the labels, and fill the queues afresh. Return the highest label that is queued."""
    for label in range(len(labels.census)):
        labels.census[label] = 0
        labels.first[label] = NONE
    highest = NONE
    for node in range(len(forest.excess)):
        labels.census[labels.label[node]] += 1
        labels.current[node] = network.start[node]
        if forest.excess[node] > 0:
            highest = _enqueue(node, highest, labels)
    return highest


@kernel(linear, lean=True, fixed=True)
def _label_by_distance(backwards: Arcs, network: Residual, forest: Forest, labels: Labels) -> None:
    """Make the labels as high as they may be, by a breadth-first search back from the deficits.

    Few networks need this. But the trees along a chain could go in the worst order, in quadratic time.
    """
    label, queue = labels.label, labels.behind
    size = len(forest.excess)
    length = 0
    for node in range(size):
        label[node] = size
        if forest.excess[node] < 0:
            length = _reach(node, 0, length, forest, labels)
    at = 0
    while at < length:
        node = queue[at]
        at += 1
        child = forest.child[node]
        while child != NONE:
            if forest.up[child] > 0:
                length = _reach(child, label[node] + 1, length, forest, labels)
            child = forest.after[child]
        for arc in range(backwards.start[node], backwards.start[node + 1]):
            if label[backwards.end[arc]] == size and _is_open(network, backwards.weight[arc]):
                length = _reach(backwards.end[arc], label[node] + 1, length, forest, labels)


@subroutine
def _reach(node: int, label: int, length: int, forest: Forest, labels: Labels) -> int:
    """Label a node and its ancestors, where they have no label yet. Return the new length of the queue."""
    while node != NONE and labels.label[node] == len(forest.excess):
        labels.label[node] = label
        labels.behind[length] = node
        length += 1
        node = forest.parent[node]
    return length
