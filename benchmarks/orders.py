"""The orders whose ideals are counted. A random one has the seed 1, unless it is given another."""

import math
import random
from fractions import Fraction

import networkx as nx
from networkx.algorithms.approximation import treewidth_min_fill_in


def box(*sides):
    """The product of chains."""
    return nx.DiGraph(edge for edge in map(sorted, nx.grid_graph(sides).edges))


def cube_ideals(side):
    """The number of ideals of a box with three equal sides, by MacMahon's formula."""
    return math.prod(Fraction(i + j + side + 1, i + j + 1) for i in range(side) for j in range(side))


def generations(size, count):
    """Each person has two parents in the generation before."""
    rng, dag = random.Random(1), nx.empty_graph(size * count, nx.DiGraph)
    for child in range(size, size * count):
        dag.add_edges_from(
            ((child // size - 1) * size + parent, child) for parent in rng.sample(range(size), 2)
        )
    return dag


def pedigree(founders, children):
    """Each child has two parents among the 150 people before it."""
    rng, dag = random.Random(1), nx.empty_graph(founders, nx.DiGraph)
    for child in range(founders, founders + children):
        dag.add_edges_from((parent, child) for parent in rng.sample(range(max(child - 150, 0), child), 2))
    return dag


def sparse(nodes, edges, seed=1):
    dag = nx.empty_graph(nodes, nx.DiGraph)
    dag.add_edges_from(map(sorted, nx.gnm_random_graph(nodes, edges, seed).edges))
    return dag


def small_orders(nodes):
    """Two hundred random orders, with chances of an edge from 0.1 to 0.9, as graphs of their covers."""
    dags = []
    for seed in range(200):
        dags.append(dag := nx.empty_graph(nodes, nx.DiGraph))
        dag.add_edges_from(nx.gnp_random_graph(nodes, (seed % 9 + 1) / 10, seed).edges)
    return list(map(nx.transitive_reduction, dags))


def tree(nodes):
    """Each node hangs on a random earlier one, above it or below it."""
    rng = random.Random(1)
    return nx.DiGraph(rng.sample([rng.randrange(node), node], 2) for node in range(1, nodes))


def boolean(rank):
    return nx.DiGraph((s, s | 1 << i) for s in range(2**rank) for i in range(rank) if not s >> i & 1)


ORDERS = {
    "a pedigree of 100 founders and 80 children": (pedigree, 100, 80),
    "a pedigree of 200 founders and 180 children": (pedigree, 200, 180),
    "a pedigree of 20 generations of 10": (generations, 10, 20),
    "a pedigree of 8 generations of 20": (generations, 20, 8),
    "a pedigree of 5 generations of 40": (generations, 40, 5),
    "a random order, 100 nodes and 130 edges": (sparse, 100, 130),
    "a random order, 300 nodes and 330 edges": (sparse, 300, 330),
    "a random order, 200 nodes and 300 edges": (sparse, 200, 300),
    "a random order, 1,000 nodes and 800 edges": (sparse, 1000, 800),
    "a random tree of 100 nodes": (tree, 100),
    "a random tree of 1,000 nodes": (tree, 1000),
    "the 8x8 grid": (box, 8, 8),
    "the 10x50 grid": (box, 10, 50),
    "the 30x30 grid": (box, 30, 30),
    "the 4x4x4 box": (box, 4, 4, 4),
    "the 6x6x6 box": (box, 6, 6, 6),
    "the Boolean lattice of rank 6": (boolean, 6),
}


def order(name):
    make, *sizes = ORDERS[name]
    return make(*sizes)


def width(name):
    """A bound on the treewidth of the Hasse diagram: the shorter side for a grid, and else networkx's."""
    make, *sizes = ORDERS[name]
    if make is box and len(sizes) == 2:
        return min(sizes)
    return treewidth_min_fill_in(nx.Graph(nx.transitive_reduction(order(name))))[0]
