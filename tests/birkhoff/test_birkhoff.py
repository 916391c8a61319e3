import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import distlattice as dl
from distlattice import birkhoff
from distlattice.birkhoff import searches, verification
from tests.helpers import oracles
from tests.helpers.oracles import HOLED, box, flip_graph
from tests.helpers.strategies import dags, lattices


@given(lattices)
def test_the_irreducibles_are_the_elements_with_one_cover_on_their_side(L):
    graph = flip_graph(L)
    for family, degree in (L.join_irreducibles(), graph.in_degree), (L.meet_irreducibles(), graph.out_degree):
        assert len(family) == len(set(family.values()))
        assert set(family.values()) == {x for x in graph if degree[x] == 1}


@given(lattices)
def test_birkhoffs_isomorphism_for_both_families(L):
    graph, order = flip_graph(L), birkhoff.irreducible_order(L)
    joins, meets = dict(L.join_irreducibles()), dict(L.meet_irreducibles())
    for family in joins, meets:
        compared = nx.DiGraph((a, b) for a in family for b in family if family[a] < family[b])
        assert set(order.edges) == set(nx.transitive_reduction(compared).edges)
    ideal = {x: birkhoff.to_ideal(L, x) for x in graph}
    for x in graph:
        assert (
            ideal[x]
            == {key for key in joins if joins[key] <= x}
            == {key for key in meets if not x <= meets[key]}
        )
        assert birkhoff.from_ideal(L, ideal[x]) == x
    assert nx.utils.graphs_equal(
        nx.relabel_nodes(graph, ideal), oracles.inclusion_covers(oracles.ideals(order))
    )


@pytest.mark.parametrize("sides", [(2, 2, 2), (2, 3, 4), (4, 1, 3)])
def test_a_hexagons_order_is_a_product_of_three_chains(sides):
    assert nx.is_isomorphic(birkhoff.irreducible_order(dl.TilingLattice(dl.hexagon(*sides))), box(*sides))


@given(dags)
def test_ideals_agree_with_antichains(dag):
    before = dag.copy()
    L, expected = dl.IdealLattice(dag), oracles.ideals(dag)
    assert nx.utils.graphs_equal(dag, before)
    assert list(birkhoff.ideals(dag)) == sorted(expected, key=lambda x: [node in x for node in dag])
    dag.clear()
    assert (L.sites, L.count(), set(L)) == (tuple(before), len(expected), set(expected))


def test_a_long_chain_and_a_wide_antichain():
    chain = dl.IdealLattice(nx.path_graph(5000, nx.DiGraph))
    assert (chain.count(), sum(map(len, chain.words())), len(chain.at(17))) == (5001, 5001, 17)
    assert len(birkhoff.represent(nx.path_graph(5000, nx.DiGraph)).order) == 4999
    antichain = dl.IdealLattice(nx.empty_graph(200, nx.DiGraph))
    assert antichain.count() == 2**200
    assert 60 < len(antichain.sample(1)) < 140


@given(lattices)
def test_verify_passes(L):
    report = birkhoff.verify(L)
    assert report.ok, report
    assert set(report.elements.values()) == {len(flip_graph(L))}


def test_verify_takes_a_small_interval_of_a_large_region():
    L = dl.TilingLattice(dl.rectangle(30, 30))
    x = L.sample(3)
    report = birkhoff.verify(L.interval(x, L.join(*list(L.upper_covers(x).values())[:6])))
    assert (report.ok, report.elements["direct search"], report.covers["direct search"]) == (True, 64, 192)


def without_an_edge(graph):
    graph.remove_edge(*list(graph.edges)[5])
    return graph


def with_a_false_edge(graph):
    graph.add_edge(*next(pair for pair in nx.antichains(graph) if len(pair) == 2))
    return graph


def with_a_long_edge(graph):
    graph.add_edge(*nx.dag_longest_path(graph)[:3:2])
    return graph


@pytest.mark.parametrize("region", [dl.rectangle(4, 4), HOLED])
@pytest.mark.parametrize(
    ("owner", "name", "spoil", "cause"),
    [
        (searches, "exact_covers", lambda found: list(found)[1:], "not in direct search"),
        (searches, "exact_covers", lambda found: (all_ := list(found)) + all_[:1], "gives"),
        (verification, "_successors", lambda found: list(found)[:-1], "not in successor"),
        (dl.TilingLattice, "__iter__", lambda found: iter(list(found)[::-1]), "tuned listing"),
        (dl.TilingLattice, "hasse_diagram", without_an_edge, "the cover from"),
        (dl.TilingLattice, "hasse_diagram", with_a_long_edge, "the cover from"),
        (
            dl.TilingLattice,
            "meet_irreducibles",
            lambda family: dict(list(family.items())[1:]),
            "meet-irreducibles",
        ),
        (verification, "irreducible_order", without_an_edge, "no ideal"),
        (verification, "irreducible_order", with_a_false_edge, "not in ideals"),
        (verification, "irreducible_order", with_a_long_edge, "is no cover"),
    ],
)
def test_verify_fails_when_something_is_wrong(region, owner, name, spoil, cause, monkeypatch):
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args, **options: spoil(original(*args, **options)))
    report = birkhoff.verify(dl.TilingLattice(region))
    assert not report.ok
    assert cause in report.mismatch


@pytest.mark.parametrize(
    "order",
    [
        {"a": ["c"], "b": {"c"}},
        {"a": {"c": {}}, "b": {"c": {"weight": 2}}, "c": {}},
        [("a", "c"), ["b", "c", {}]],
        nx.DiGraph(["ac", "bc"]).edges,
        np.array([("a", "c"), ("b", "c")]),
    ],
)
def test_an_order_may_be_a_dict_or_pairs(order):
    assert sorted("".join(sorted(x)) for x in dl.IdealLattice(order)) == ["", "a", "ab", "abc", "b"]
    assert not dl.birkhoff.is_distributive(order)


@pytest.mark.parametrize(
    "order, message",
    [
        ({"a": "bc"}, "the nodes over 'a' come in a list"),
        ({(0, 0): (0, 1)}, "come in a list"),
        ({"r": {"a": {"x": {}}}}, "come in a list"),
        ({None: []}, "None cannot be a node"),
        (["ab", "cd"], "an edge is a pair"),
        ([(1, 2, 3)], "an edge is a pair"),
        ([{1, 2}], "an edge is a pair"),
        ([(1, 2), (2, 1)], r"nx\.condensation"),
    ],
)
def test_what_is_no_order_is_named(order, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        dl.IdealLattice(order)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_the_edges_of_an_undirected_graph_are_no_order(kind):
    graph = kind([(1, 2), (0, 1)])
    for edges in graph.edges, graph.edges(data=True):
        with pytest.raises(dl.DistLatticeError, match="edges of an undirected graph"):
            dl.IdealLattice(edges)
    assert dl.IdealLattice(map(sorted, graph.edges())).count() == 4
    assert dl.IdealLattice(nx.DiGraph([(1, 2), (0, 1)]).edges).count() == 4


def test_an_order_may_come_with_its_loops():
    divides = [(a, b) for a in (1, 2, 3, 6) for b in (1, 2, 3, 6) if b % a == 0]
    for order in divides, nx.DiGraph(divides), nx.to_dict_of_lists(nx.DiGraph(divides)):
        assert dl.IdealLattice(order).count() == 6 and dl.birkhoff.is_distributive(order)
