"""``is_isomorphic``, against networkx and on orders whose symmetries are hard on a search."""

import random
from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import given

import distlattice as dl
from distlattice.birkhoff import is_isomorphic
from tests.helpers.oracles import box, flip_graph, hexagon, join_irreducibles
from tests.helpers.strategies import lattices, randoms


def shuffled(dag, rng):
    return dl.IdealLattice(dag, rng.sample(list(dag), len(dag)))


@given(lattices, lattices, randoms)
def test_isomorphism_of_lattices(L, M, rng):
    order = nx.DiGraph(join_irreducibles(flip_graph(L)))
    assert is_isomorphic(L, shuffled(order, rng))
    assert is_isomorphic(L, shuffled(order.reverse(), rng)) == nx.is_isomorphic(order, order.reverse())
    assert is_isomorphic(L, M) == nx.is_isomorphic(order, join_irreducibles(flip_graph(M)))


def incidences(graph):
    """The order with a graph's edges over their ends."""
    return nx.DiGraph((end, frozenset(edge)) for edge in graph.edges for end in edge)


@given(randoms)
def test_isomorphism_where_degrees_tell_nothing(rng):
    degree, size = rng.choice([(2, 9), (2, 12), (3, 6), (3, 8), (4, 7), (4, 8)])
    graphs = [
        nx.disjoint_union_all(nx.random_regular_graph(degree, size, rng) for _ in range(copies))
        for copies in [rng.choice([1, 1, 2])] * 2
    ]
    L, M = (shuffled(incidences(graph), rng) for graph in graphs)
    assert is_isomorphic(L, M) == nx.vf2pp_is_isomorphic(*graphs)
    assert is_isomorphic(L, shuffled(incidences(graphs[0]), rng))


def test_the_rooks_graph_is_not_shrikhandes():
    """Both are strongly regular with the same parameters, so one choice of an image tells them not apart."""
    cells, rng = list(product(range(4), repeat=2)), random.Random(1)
    rook = nx.Graph((a, b) for a, b in combinations(cells, 2) if a[0] == b[0] or a[1] == b[1])
    other = nx.Graph(
        ((i, j), ((i + a) % 4, (j + b) % 4)) for i, j in cells for a, b in [(0, 1), (1, 0), (1, 1)]
    )

    def of(*graphs):
        return shuffled(incidences(nx.disjoint_union_all(graphs)), rng)

    assert not is_isomorphic(of(rook), of(other))
    assert is_isomorphic(of(rook, other, other), of(other, rook, other))
    assert not is_isomorphic(of(rook, rook, other), of(other, rook, other))


@pytest.mark.parametrize(
    "dag",
    [
        nx.path_graph(3000, nx.DiGraph),
        nx.empty_graph(3000, nx.DiGraph),
        nx.bfs_tree(nx.balanced_tree(2, 9), 0),
        incidences(nx.cycle_graph(1500)),
        nx.DiGraph(product(range(60), range(60, 120))),
        nx.DiGraph((a, b) for a, b in product(range(30), range(30, 60)) if a + 30 != b),
    ],
    ids=["chain", "antichain", "tree", "cycle", "complete", "crown"],
)
def test_isomorphism_of_orders_with_many_symmetries(dag):
    assert is_isomorphic(dl.IdealLattice(dag), shuffled(dag, random.Random(1)))


def test_a_hexagon_is_a_box():
    assert is_isomorphic(hexagon(6, 6, 6), dl.IdealLattice(box(6, 6, 6)))
    assert not is_isomorphic(hexagon(6, 6, 6), hexagon(4, 6, 9))


def test_one_element_bad_input_and_the_limit():
    L = hexagon(2, 2, 2)
    assert is_isomorphic(dl.IdealLattice(nx.DiGraph()), hexagon(0, 1, 1))
    assert not is_isomorphic(L, hexagon(0, 1, 1), max_nodes=0)
    with pytest.raises(dl.DistLatticeError, match="expected a lattice, such as a TilingLattice, not"):
        is_isomorphic(L, nx.DiGraph())
    with pytest.raises(dl.LimitError, match=r"8 elements.*max_nodes"):
        is_isomorphic(L, L, max_nodes=7)
