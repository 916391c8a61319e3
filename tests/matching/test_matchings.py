"""The lattice of a plane graph, against brute force and against winding numbers in its drawing."""

import os
import pickle
import subprocess
import sys
from fractions import Fraction
from itertools import compress, product
from math import log, prod
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import distlattice as dl
from distlattice import birkhoff
from distlattice.matching.from_networkx import embed
from distlattice.planar.engine import DimerEngine
from distlattice.support.work import Budget
from tests.helpers.oracles import ideals, macmahon, matchings, weighed
from tests.helpers.strategies import drawn_graphs, odd_graphs, plane_graphs, randoms, tileable_regions

CUBE = nx.hypercube_graph(3)


def by_winding(graph, pos):
    """The Hasse diagram. Two matchings differ by cycles, and the upper's wind one way round each point."""
    found, side = list(matchings(graph)), dict(graph.nodes(data="bipartite"))
    piece = {node: i for i, nodes in enumerate(nx.connected_components(graph)) for node in nodes}
    ends = [(u, v) if side[u] else (v, u) for u, v in graph.edges]
    black, white = np.array([[complex(*pos[node]) for node in edge] for edge in ends]).reshape(-1, 2).T
    turns, own = [], np.array([piece[u] for u, _ in ends])
    for aside in 1e-6j, -1e-6j:
        points = ((black + white) / 2 + aside * (white - black))[:, None]
        turns.append(np.angle((white - points) / (black - points)) * (own[:, None] == own))
    heights = np.array([[edge in x for edge in graph.edges] for x in found]) @ np.concatenate(turns).T
    under = (heights[:, None] < heights + 1).all(2) & ~np.eye(len(found), dtype=bool)
    hasse = nx.empty_graph(found, nx.DiGraph)
    hasse.add_edges_from((found[i], found[j]) for i, j in np.argwhere(under & ~(under @ under)))
    return hasse


@given(plane_graphs)
def test_matchings_covers_and_birkhoffs_isomorphism(graph):
    nx.set_node_attributes(graph, nx.bipartite.color(graph), "bipartite")
    L, plane = dl.MatchingLattice(graph), embed(graph)
    hasse, elements = by_winding(graph, dict(zip(plane.nodes, plane.points))), list(L)
    assert L.count() == dl.count_matchings(graph) == len(elements) == len(hasse)
    assert {x.edges for x in elements} == set(hasse)
    assert {(x.edges, y.edges) for x in L for y in L.upper_covers(x).values()} == set(hasse.edges)

    order, closure = birkhoff.irreducible_order(L), nx.transitive_closure(hasse, reflexive=True)
    irreducible = {key: x.edges for key, x in L.join_irreducibles().items()}
    assert set(irreducible.values()) == {x for x in hasse if hasse.in_degree(x) == 1}
    below = {x: frozenset(k for k in order if closure.has_edge(irreducible[k], x.edges)) for x in elements}
    assert sorted(map(sorted_keys, below.values())) == sorted(map(sorted_keys, ideals(order)))
    assert all(birkhoff.to_ideal(L, x) == below[x] for x in elements)
    for x, y in product(elements[:: len(elements) // 8 + 1], repeat=2):
        assert (x <= y) == closure.has_edge(x.edges, y.edges)
        assert (below[x & y], below[x | y]) == (below[x] & below[y], below[x] | below[y])
    assert birkhoff.verify(L).ok


def sorted_keys(keys):
    return sorted(map(repr, keys))


@given(drawn_graphs)
def test_the_count_or_a_set_with_too_few_neighbours(graph):
    count = sum(1 for _ in matchings(graph))
    assert dl.count_matchings(graph) == dl.count_matchings(graph, pos=False) == count
    assert embed(graph, False).count(Budget(2**30)) == count
    if not count:
        with pytest.raises(dl.NotTileableError, match="the graph has no perfect matching") as caught:
            dl.MatchingLattice(graph)
        assert len(nx.node_boundary(graph, caught.value.witness)) < len(caught.value.witness)
        assert not graph.subgraph(caught.value.witness).edges


@given(plane_graphs | odd_graphs, randoms)
def test_edges_masks_and_bond_orders(graph, rng):
    L, found = dl.MatchingLattice(graph), list(matchings(graph))
    assert L.edges == tuple(graph.edges)
    masks = L.edge_masks(np.concatenate(list(L.words())))
    assert [set(compress(L.edges, mask)) for mask in masks] == [x.edges for x in L]
    edges = rng.choice(found)
    assert L.from_edges(edge[:: rng.choice([1, -1])] for edge in edges).edges == edges
    some = rng.sample(L.edges, min(len(L.edges), rng.randint(1, 2)))
    assert L.probability(some) == Fraction(sum(x.issuperset(some) for x in found), len(found))


@given(tileable_regions)
def test_a_regions_graph_has_the_regions_lattice(region):
    tilings, L = dl.TilingLattice(region), dl.MatchingLattice(region.to_networkx())
    assert sorted(L.edges) == sorted(region.pairs)
    assert birkhoff.is_isomorphic(L, tilings)
    assert {(x.edges, y.edges) for x in L for y in L.upper_covers(x).values()} == {
        (x.tiles, y.tiles) for x in tilings for y in tilings.upper_covers(x).values()
    }


def test_large_counts():
    assert dl.count_matchings(dl.hexagon(9, 14, 20).to_networkx()) == macmahon(9, 14, 20)
    assert dl.count_matchings(dl.aztec_diamond(20).to_networkx(), pos=False) == 2**210
    assert dl.count_matchings(nx.grid_2d_graph(8, 8)) == 12_988_816
    with pytest.raises(dl.LimitError, match="max_memory"):
        dl.count_matchings(nx.grid_2d_graph(8, 8), max_memory=10)
    with pytest.raises(dl.LimitError, match=r"16 nodes.*max_nodes"):
        dl.rectangle(4, 4).to_networkx(max_nodes=15)


def test_a_piece_inside_a_face_of_another_flips_by_itself():
    graph = nx.disjoint_union(nx.cycle_graph(4), nx.cycle_graph(4))
    pos = [(size * x, size * y) for size in (1, 3) for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    assert dl.MatchingLattice(graph, pos).rank_sizes() == [1, 2, 1]


def test_weights_from_an_attribute():
    graph = nx.ladder_graph(3)
    graph.edges[0, 3]["J"], graph.edges[2, 1]["J"] = 5, Fraction(1, 3)
    L = dl.MatchingLattice(graph)
    total = sum(prod(graph.edges[edge].get("J", 1) for edge in x) for x in matchings(graph))
    assert L.distribution("J").partition_function() == total
    assert pickle.loads(pickle.dumps(L)).distribution("J").partition_function() == total
    assert L.distribution({(3, 0): 5, (1, 2): Fraction(1, 3)}).partition_function() == total
    with pytest.raises(dl.DistLatticeError, match="no edge has the attribute 'weight'; they have 'J'"):
        L.distribution("weight")
    graph.edges[0, 3]["J"] = 0
    with pytest.raises(dl.DistLatticeError, match=r"edge \(0, 3\) must be positive.*where"):
        dl.MatchingLattice(graph).distribution("J")


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("five", [int, np.array])
def test_later_changes_to_the_graph_do_not_reach_the_lattice(kind, five):
    graph = kind([(0, 1, {"J": five(5)}), (1, 2, {"J": 3}), (2, 3), (3, 0)])
    L, data = dl.MatchingLattice(graph), {(u, v): data for u, v, data in graph.edges(data=True)}
    data[0, 1]["J"] *= 2
    data[1, 2].clear()
    data[2, 3]["J"] = 7
    for lattice in L, L.interval(L.bottom, L.top), pickle.loads(pickle.dumps(L)):
        assert lattice.distribution("J").partition_function() == 5 + 3
    assert dl.MatchingLattice(graph).distribution("J").partition_function() == 10 * 7 + 1


def test_a_pickle_turns_no_weight_into_1():
    graph = nx.Graph([(0, 1, {"J": np.array(5), "K": lambda: 5}), (2, 3, {"J": 2, "K": 2})])
    L = pickle.loads(pickle.dumps(dl.MatchingLattice(graph)))
    assert L.distribution("J").partition_function() == 10
    with pytest.raises(dl.DistLatticeError, match=r"edge \(0, 1\) must be a real number"):
        L.distribution("K")


@pytest.mark.parametrize(
    ("edges", "cause"),
    [
        ([(0, 3), (1, 4)], "no edge meets the node [25]"),
        ([(0, 3), (1, 4), (2, 5), (4, 5)], "2 edges meet the node [45]"),
        ([(0, 5)], r"\(0, 5\) is not an edge"),
        ("03", "expected a collection of edges"),
    ],
)
def test_edges_that_are_no_perfect_matching(edges, cause):
    with pytest.raises(dl.InfeasibleError, match=cause):
        dl.MatchingLattice(nx.ladder_graph(3)).from_edges(edges)


def test_elements_stay_with_their_graph_and_interval():
    L, other = dl.MatchingLattice(CUBE), dl.MatchingLattice(nx.ladder_graph(6))
    assert L.top == dl.MatchingLattice(CUBE.copy()).top != other.top
    with pytest.raises(dl.DistLatticeError, match="different graphs"):
        L.bottom & other.bottom
    with pytest.raises(dl.InfeasibleError):
        L.interval(L.bottom, L.at(1)).from_edges(L.top.edges)
    with pytest.raises(dl.DistLatticeError, match="comes from its lattice"):
        dl.Matching(CUBE, L.top.edges)


def test_the_words_do_not_depend_on_the_hash_seed():
    code = (
        "import networkx as nx, distlattice as dl;"
        "L = dl.MatchingLattice(nx.relabel_nodes(nx.hypercube_graph(3), str));"
        "print(L.sites, [(L.word(x), sorted(x.edges)) for x in L])"
    )
    texts = {
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert len(texts) == 1


@given(plane_graphs | odd_graphs, randoms)
def test_the_inverse_of_kasteleyns_matrix_against_brute_force(graph, rng):
    L = dl.MatchingLattice(graph)
    L = dl.MatchingLattice(graph, order=rng.sample(L.sites, len(L.sites)))
    weights = {edge: rng.choice([1, 2, 0.3, Fraction(1, 10**40), 1e30]) for edge in L.edges}
    q, some = rng.choice([1, 1, 0.7, 10**9]), rng.sample(L.edges, min(len(L.edges), rng.randint(1, 2)))
    exact = weighed(L, weights, q)
    total = sum(exact.values())

    def chance(edges):
        return float(sum(weight for x, weight in exact.items() if x.edges.issuperset(edges)) / total)

    with mock.patch.object(DimerEngine, "_suits_determinant", return_value=True):
        D = L.distribution(weights, q)
        assert D.probabilities() == pytest.approx([chance([edge]) for edge in L.edges], rel=0, abs=1e-13)
        assert D.probability(some) == pytest.approx(chance(some), rel=1e-12, abs=0)
        assert D.log_partition_function() == pytest.approx(log(total.numerator) - log(total.denominator))
