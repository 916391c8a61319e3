"""Breadth-first and depth-first searches in a graph whose nodes are numbers.

scipy has them too, but takes longer to import than most jobs take to run.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Arcs, grouped, int32
from .jit import Array, kernel, linear


class Search(NamedTuple):
    """A breadth-first forest."""

    order: Array  # the nodes, as they were reached, and then -1 for each that was not
    parent: Array  # -1 at a root
    root: Array
    odd: Array  # whether the depth is odd


def simple(size: int, source: Array, end: Array) -> tuple[Array, Array]:
    """Drop repeated arcs."""
    keys = np.sort(source.astype(np.int64) * size + end)
    return np.divmod(keys[np.diff(keys, prepend=-1) > 0], max(size, 1))


def both_ways(size: int, u: Array, v: Array) -> tuple[Array, Array]:
    """Return the sources and the ends of one arc each way between any two neighbours."""
    return simple(size, np.concatenate([u, v]), np.concatenate([v, u]))


def breadth_first(size: int, source: Array, end: Array, roots: Array) -> Search:
    """Search from each of these roots in turn. A node's arcs are tried in the given order."""
    order, parent, root = np.full((3, size), -1, np.int32)
    forest = Search(order, parent, root, np.zeros(size, np.bool_))
    _breadth_first(int32(roots), Arcs.build(size, source, end, end), forest)
    return forest


def depth_first(size: int, source: Array, end: Array, roots: Array) -> tuple[Array, Array, Array]:
    """Search depth first from each root in turn. ``roots`` must reach every node.

    Return the nodes in the order of entering, the nodes in the order of leaving, and the root of each node.
    """
    return _depth_first(*Arcs.build(size, source, end, end)[:2], int32(roots))


def banded(size: int, u: Array, v: Array) -> Array:
    """Order the nodes so that neighbours are near each other: the reverse of Cuthill and McKee's order."""
    source, end = both_ways(size, u, v)
    degree = np.bincount(source, minlength=size)
    arcs = np.argsort(degree[end], kind="stable")
    roots = np.argsort(degree, kind="stable")
    return breadth_first(size, source[arcs], end[arcs], roots).order[::-1]


def strong_components(size: int, source: Array, end: Array) -> Array:
    """Give each node the first node of its strongly connected component, by Kosaraju's two searches."""
    left = depth_first(size, source, end, np.arange(size))[1]
    _, first, group = np.unique(depth_first(size, end, source, left[::-1])[2], True, True)
    return np.asarray(first[group])


def levels(size: int, lower: Array, upper: Array) -> Array:
    """Return the length of the longest path up to each node, or -1 for all nodes if there is a cycle."""
    level = np.zeros(size, np.int32)
    if _longest_paths(level, *Arcs.build(size, lower, upper, upper)[:2]) < size:
        level[:] = -1
    return level


def leads_to(size: int, source: Array, end: Array, first: Array, last: Array) -> Array:
    """Say for each i whether a path leads from ``first[i]`` to ``last[i]``, in a graph without cycles.

    Each sweep over the arcs serves 64 starts, one in each bit.
    """
    found = np.zeros(len(first), np.bool_)
    if not len(first):
        return found
    turn = np.argsort(levels(size, source, end)[source], kind="stable")
    source, end = int32(source[turn]), int32(end[turn])
    number = np.unique(first, return_inverse=True)[1]
    for asked in grouped(number // 64):
        bit = np.uint64(1) << (number[asked] % 64).astype(np.uint64)
        reached = np.zeros(size, np.uint64)
        reached[first[asked]] = bit
        _pass_on(source, end, reached)
        found[asked] = reached[last[asked]] & bit
    return found


@kernel(linear, lean=True)
def _pass_on(source: Array, end: Array, bits: Array) -> None:
    for arc in range(len(source)):
        bits[end[arc]] |= bits[source[arc]]


@kernel(linear)
def _longest_paths(level: Array, start: Array, end: Array) -> int:
    """Fill ``level`` in topological order. Return the number of nodes that no cycle leads to."""
    waiting, ready, count = np.zeros(len(level), np.int32), np.empty(len(level), np.int32), 0
    for v in end:
        waiting[v] += 1
    for v in range(len(level)):
        ready[count] = v
        count += int(waiting[v] == 0)
    for i in range(len(level)):
        if i == count:
            break
        for v in end[start[ready[i]] : start[ready[i] + 1]]:
            level[v] = max(level[v], level[ready[i]] + 1)
            waiting[v] -= 1
            if waiting[v] == 0:
                ready[count] = v
                count += 1
    return count


@kernel(linear)
def _breadth_first(roots: Array, arcs: Arcs, forest: Search) -> None:
    order, parent, root, odd = forest
    at = length = 0
    for first in roots:
        if root[first] < 0:
            order[length], root[first] = first, first
            length += 1
        while at < length:
            node = order[at]
            at += 1
            for arc in range(arcs.start[node], arcs.start[node + 1]):
                other = arcs.end[arc]
                if root[other] < 0:
                    order[length], parent[other], root[other], odd[other] = other, node, first, not odd[node]
                    length += 1


@kernel(linear)
def _depth_first(start: Array, end: Array, roots: Array) -> tuple[Array, Array, Array]:
    size, arc = len(start) - 1, start.copy()  # the next to try at each node
    entered, left, path = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size, np.int32)
    root_of, met, depth = np.full(size, -1, np.int32), 0, 0
    for root in roots:
        if root_of[root] < 0:
            root_of[root], entered[met], path[0], met, depth = root, root, root, met + 1, 1
        while depth:
            node = path[depth - 1]
            if arc[node] == start[node + 1]:
                left[met - depth], depth = node, depth - 1
                continue
            other = end[arc[node]]
            arc[node] += 1
            if root_of[other] < 0:
                root_of[other], entered[met], path[depth], met, depth = root, other, other, met + 1, depth + 1
    return entered, left, root_of
