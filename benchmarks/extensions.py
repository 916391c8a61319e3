"""Counts of linear extensions, beside the plain recursion. lecount does the same in C++."""

import math
from functools import cache

import networkx as nx
import orders

import distlattice as dl

SEEDS = 1, 2, 3, 4


def dags(name):
    if isinstance(name, int):
        return [orders.sparse(name, 3 * name // 2, seed) for seed in SEEDS]
    return [orders.box(6, 6) if name == "the 6x6 grid" else orders.boolean(5)]


def ours(name):
    graphs = dags(name)
    return lambda: [dl.IdealLattice(dag).count_maximal_chains() for dag in graphs]


def plain(name):
    graphs = dags(name)
    return lambda: list(map(recursion, graphs))


def recursion(dag):
    """Split a set of nodes into its connected parts, or else take away each minimal node in turn."""
    bit = {v: 1 << i for i, v in enumerate(dag)}
    below = {bit[v]: sum(map(bit.get, nx.ancestors(dag, v))) for v in dag}
    near = {bit[v]: below[bit[v]] | sum(map(bit.get, nx.descendants(dag, v))) for v in dag}

    @cache
    def count(nodes):
        if not nodes & nodes - 1:
            return 1
        part = waiting = nodes & -nodes
        while waiting and part != nodes:
            new = near[one := waiting & -waiting] & nodes & ~part
            part, waiting = part | new, waiting ^ one | new
        if part != nodes:
            return math.comb(nodes.bit_count(), part.bit_count()) * count(part) * count(nodes ^ part)
        total, waiting = 0, nodes
        while waiting:
            waiting ^= (one := waiting & -waiting)
            if not below[one] & nodes:
                total += count(nodes ^ one)
        return total

    total = count(sum(bit.values()))
    count.cache_clear()
    return total
