"""Arrays of pairs and of triples give the lattices, and the errors, that their rows give one by one."""

import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import distlattice as dl
from tests.helpers.strategies import randoms


def any_names(rng):
    kind, names = rng.choice(
        [
            (np.int64, range(7)),
            (np.int8, range(-128, 127, 40)),
            (np.uint16, range(1, 8)),
            (np.int64, [-(2**63), 2**63 - 1, 0, 5, 10**12, -1, 3]),
            (np.uint64, range(2**64 - 7, 2**64)),
        ]
    )
    return kind, rng.sample(list(names), 7)


def outcome(make, *arguments):
    """All elements with their words, also after a pickle, or the error."""
    try:
        L = make(*arguments)
    except dl.DistLatticeError as error:
        return type(error), str(error), error.witness
    assert list(pickle.loads(pickle.dumps(L))) == list(L)
    assert all(type(site) is int for site in L.sites)
    return L.sites, list(L), L.count(), L.dimension(), L.hasse_diagram().number_of_edges()


@given(randoms)
def test_pairs(rng):
    kind, names = any_names(rng)
    places = [
        sorted(rng.choices(range(7), k=2), reverse=rng.random() < 0.05) for _ in range(rng.randint(0, 12))
    ]
    pairs = [(names[u], names[v]) for u, v in places]
    used = sorted({name for pair in pairs for name in pair})
    order = rng.choice([None, used, used[::-1], used[1:], used[:1] + used[:-1], names])
    table, listed = np.array(pairs, kind).reshape(-1, 2), None if order is None else np.array(order, kind)
    assert outcome(dl.IdealLattice, table, listed) == outcome(dl.IdealLattice, pairs, order)


@given(randoms)
def test_triples(rng):
    kind, names = any_names(rng)
    names, least = names[:4], -1 if np.dtype(kind).kind == "i" else 0
    constants = [least, 0, 1, 2, 2, int(np.iinfo(kind).max)]
    triples = [(*rng.choices(names, k=2), rng.choice(constants)) for _ in range(rng.randint(0, 6))]
    bounds = {name: rng.choice([(0, 2)] * 9 + [(None, 2)]) for name in names[1:]} | {names[0]: (0, 2)}
    triples = [triple for triple in triples if triple[2] < 3 or bounds[triple[0]][0] == 0]
    table = np.array(triples, kind).reshape(-1, 3)
    assert outcome(dl.ConstraintLattice, table, bounds) == outcome(dl.ConstraintLattice, triples, bounds)


@given(randoms)
def test_networks(rng):
    kind, names = any_names(rng)
    rows = [(names[0], names[2], 1), (names[2], names[1], 1)]
    rows += [(*rng.choices(names, k=2), rng.randint(0, 2)) for _ in range(rng.randint(0, 12))]
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(sorted({name for row in rows for name in row[:2]}))
    graph.add_weighted_edges_from(rows, "capacity")
    arguments = names[0], names[1], rng.choice(["capacity", None])
    table = np.array(rows, kind)
    assert outcome(dl.MinCutLattice, table, *arguments) == outcome(dl.MinCutLattice, graph, *arguments)
    one, other = dl.MinCutLattice(table, *arguments), dl.MinCutLattice(graph, *arguments)
    assert (one.value, sorted(one.edges)) == (other.value, sorted({edge[:2] for edge in other.edges}))


def test_no_graph_is_made_of_an_array(monkeypatch):
    monkeypatch.setattr(nx.DiGraph, "__init__", None)
    assert dl.IdealLattice(np.array([[1, 0], [2, 0]]), order=range(3)).minimize([-3, 1, 1]) == {0, 1, 2}
    assert dl.MinCutLattice(np.array([[0, 1, 0.1], [1, 2, np.inf]]), 0, 2).value == 0.1


def test_a_later_change_of_the_array_does_not_reach_the_lattice():
    table = np.array([[0, 1, 2], [1, 2, 2]])
    lattices = dl.MinCutLattice(table, 0, 2), dl.IdealLattice(table[:, :2])
    table[:] = 7
    assert [pickle.loads(pickle.dumps(L)).count() for L in lattices] == [2, 4]
    assert lattices[0].value == 2


@pytest.mark.parametrize(
    ("rows", "message", "witness"),
    [
        ([[0, 1, 1], [1, 2, -1]], r"edge \(1, 2\) must be 0 or more, not -1", (1, 2)),
        ([[0, 1, np.nan], [1, 2, 1]], "must be 0 or more, not nan", (0, 1)),
        ([[0, 1, np.inf], [1, 2, np.inf]], "0, 1, 2 has infinite capacity", (0, 1, 2)),
        ([[0, 1], [1, 2]], "no third column", (0, 1, 2)),
        ([[0, 1.5, 1], [1, 2, 1]], r"row 0 has \(0.0, 1.5\)", (0, 1.5)),
        ([[0, 1, 1], [1, 2.0**53, 1]], "that float64 holds exactly", (1, 2**53)),
        ([[0, 1, 1]], "the sink 2 is not a node", (2,)),
        ([[0, 1, 1, 1]], r"a row \(u, v, capacity\)", ()),
    ],
)
def test_a_bad_network_has_a_witness(rows, message, witness):
    with pytest.raises(dl.DistLatticeError, match=message) as caught:
        dl.MinCutLattice(np.array(rows), 0, 2)
    assert caught.value.witness == witness


def test_whole_floats_name_the_nodes_as_integers():
    L = dl.IdealLattice(np.loadtxt(["0 1", "1 2"]))
    assert [type(node) for node in L.parts] == [int] * 3
    with pytest.raises(dl.DistLatticeError, match="row 1 of the array lacks a node"):
        dl.IdealLattice(np.array([[1, 2], [2, np.nan]]))


def test_an_array_of_objects_may_have_fractions():
    third = Fraction(1, 3)
    L = dl.MinCutLattice(np.array([[0, 1, third], [0, 1, 2 * third], [1, 2, 1], [2, 3, 2**70]]), 0, 3)
    assert (L.value, L.count(), pickle.loads(pickle.dumps(L)).edges) == (1, 2, ((0, 1), (1, 2)))


def test_nodes_from_1_in_another_order_take_no_array_of_costs():
    pairs, costs = np.array([[1, 3], [2, 4]]), np.array([1, -5, 9, 9])
    with pytest.raises(dl.DistLatticeError, match=r"numbers 1 to 4.*order=range\(1, 5\)"):
        dl.IdealLattice(pairs).minimize(costs)
    assert dl.IdealLattice(pairs, order=range(1, 5)).minimize(costs) == {2}
    L = dl.ConstraintLattice([(3, 1, 9)], dict.fromkeys([3, 1, 2], (0, 5)), order=[1, 2, 3])
    assert dict(L.minimize([-1, 0, 0])) == {1: 5, 2: 0, 3: 0}
