"""Plane bipartite graphs that are no part of a grid, and grids with random gaps."""

import random
import runpy
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

import distlattice as dl

fortress = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "square_octagon.py"))["fortress"]


def overlay(points, seed):
    """A random triangulation laid over its dual, less a node on the rim. Its matchings are spanning trees."""
    places = np.random.default_rng(seed).random((points, 2))
    graph = nx.Graph()
    for triangle in map(tuple, np.sort(Delaunay(places).simplices).tolist()):
        for side in combinations(triangle, 2):
            graph.add_edges_from((side, node) for node in (*side, triangle))
    graph.remove_node(int(places[:, 0].argmin()))
    return graph


def diluted(rows, cols, share, seed):
    """A grid that lacks a share of its edges, at random. One perfect matching is spared."""
    graph = nx.grid_2d_graph(rows, cols)
    nx.set_node_attributes(graph, {node: node for node in graph}, "pos")
    spare = [(u, v) for u, v in graph.edges if u[0] != v[0] or u[1] % 2]
    graph.remove_edges_from(random.Random(seed).sample(spare, int(share * graph.number_of_edges())))
    return graph


def pierced(side, holes, seed):
    """A square region with so many holes of 2 by 2 cells, at random places that do not touch."""
    corners = random.Random(seed).sample(list(product(range(2, side - 2, 4), repeat=2)), holes)
    return dl.rectangle(side, side) - [(r + i, c + j) for r, c in corners for i in (0, 1) for j in (0, 1)]


def tube(around, length):
    return nx.grid_2d_graph(around, length, periodic=(True, False))


def wheel(spokes):
    """A cycle with a hub inside on its even nodes, and one outside on its odd nodes."""
    graph = nx.cycle_graph(2 * spokes)
    graph.add_edges_from((node, "outside" if node % 2 else "inside") for node in range(2 * spokes))
    return graph


def nested(nodes, seed):
    """A random quadrangulation: two nodes at a time cut one face into three. It is wide, but tree-like."""
    rng, graph, faces = random.Random(seed), nx.cycle_graph(4), [(0, 1, 2, 3)]
    while len(graph) < nodes:
        face, turn = faces.pop(rng.randrange(len(faces))), rng.randrange(4)
        (a, b, c, d), u, v = face[turn:] + face[:turn], len(graph), len(graph) + 1
        graph.add_edges_from([(a, u), (u, c), (v, u), (v, d)])
        faces += [(a, b, c, u), (a, u, v, d), (u, c, d, v)]
    return graph
