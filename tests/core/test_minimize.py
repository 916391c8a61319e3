"""``minimize`` on tilings, matchings and ideals, against the costs of all their elements."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import linear_sum_assignment

import distlattice as dl
from distlattice.core.weighting.given import is_ambiguous
from distlattice.support.flows import pseudoflow
from tests.helpers.oracles import members, parts_of, ranks_of
from tests.helpers.strategies import any_costs, lattices, randoms, seeded


@given(lattices, randoms)
def test_it_finds_the_least_of_the_cheapest_elements(L, rng):
    costs, ranks = any_costs(parts_of(L), rng), ranks_of(L)
    best = min(ranks, key=lambda x: (sum(Fraction(costs.get(part, 0)) for part in members(x)), ranks[x]))
    assert L.minimize(costs) == L.minimize(lambda part: costs.get(part, 0)) == best
    if not is_ambiguous(L._engine.parts):
        assert L.minimize([costs.get(part, 0) for part in parts_of(L)]) == best


def test_a_large_region_agrees_with_scipys_assignment():
    """The costs of 10^40 are the same in every tiling, and leave the decision to the last bits."""
    region = dl.aztec_diamond(12)
    costs = dict(zip(region.pairs, np.random.default_rng(1).integers(-99, 99, len(region.pairs)).tolist()))
    black, white = ([cell for cell in sorted(region.cells) if sum(cell) % 2 == k] for k in (1, 0))
    table = np.array([[costs.get((min(b, w), max(b, w)), np.inf) for w in white] for b in black])
    lifted = {tile: cost + 10**40 * (tile[0][0] ** 2 + tile[1][0] ** 2) for tile, cost in costs.items()}
    cheapest = dl.TilingLattice(region).minimize(lifted)
    assert sum(map(costs.get, cheapest.tiles)) == table[linear_sum_assignment(table)].sum()


def test_a_tiny_float_counts_beside_huge_ones():
    L = dl.IdealLattice(nx.DiGraph(["ab", "bc"]))
    assert L.minimize({"a": 1e300, "b": -1e300, "c": -1e-300}) == {"a", "b", "c"}
    assert L.minimize({"a": 1e300, "b": -1e300}) == set()


def test_an_attribute_of_costs_must_be_on_every_edge():
    graph = nx.cycle_graph(4)
    graph.edges[0, 1]["toll"], graph.edges[2, 3]["toll"] = 0.5, 0.5
    with pytest.raises(dl.DistLatticeError, match="'toll' is missing on 2 of the 4 edges") as error:
        dl.MatchingLattice(graph).minimize("toll")
    assert error.value.witness == ((0, 3),)
    graph.edges[0, 3]["toll"], graph.edges[1, 2]["toll"] = 1, 1
    assert dl.MatchingLattice(graph).minimize("toll").edges == {(0, 1), (2, 3)}


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        ({"a": float("inf")}, "cost of the node 'a' must be finite"),
        ({"b": float("nan")}, "cost of the node 'b' must be finite"),
        ({"a": "3"}, "must be a real number, not '3'"),
        ({"z": 1}, "'z' is not a node"),
        ([1, 2, 3], "array of costs has 3 entries"),
        (None, "the costs are a mapping"),
    ],
)
def test_bad_costs_are_named(costs, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        dl.IdealLattice(nx.DiGraph(["ab"])).minimize(costs)


def wide_constraints(rng):
    size, most = rng.choice([2, 6, 40]), rng.choice([1, 7, 1000, 10**6])
    triples = [(*rng.sample(range(size), 2), rng.randint(0, most)) for _ in range(rng.randint(0, 4 * size))]
    bounds = {v: (-rng.randint(0, most), rng.randint(0, rng.choice([most, 10**9]))) for v in range(size)}
    return triples, bounds, [rng.choice([0, rng.randint(-5, 5)]) for _ in range(size)]


@given(seeded(wide_constraints), randoms)
def test_wide_ranges_reach_the_optimum_of_networkxs_simplex(case, rng):
    """The dual is a minimum-cost flow. A slight cost on each variable leaves only the least optimum."""
    triples, bounds, costs = case
    tilted = [10**12 * cost + 1 for cost in costs]
    dual = nx.MultiDiGraph()
    dual.add_nodes_from((v, {"demand": -cost}) for v, cost in enumerate(tilted))
    dual.add_node("zero", demand=sum(tilted))
    dual.add_weighted_edges_from(triples)
    for v, (low, high) in bounds.items():
        dual.add_weighted_edges_from([("zero", v, high), (v, "zero", -low)])
    unit = rng.choice([1, 0.25, 2**59 + 1, 2**63 + 1, Fraction(1, 3)])
    x = dl.ConstraintLattice(triples, bounds).minimize([unit * cost for cost in costs])
    assert sum(cost * x[v] for v, cost in enumerate(tilted)) == -nx.network_simplex(dual)[0]


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.int8, np.uint64, np.bool_])
def test_an_array_of_any_type_counts_as_the_numbers_that_it_holds(kind):
    L = dl.TilingLattice(dl.aztec_diamond(10))
    drawn = np.random.default_rng(1).integers(0, 4, len(L.region.pairs))
    costs = (drawn * (0.1 if np.dtype(kind).kind == "f" else 1)).astype(kind)
    assert L.minimize(costs) == L.minimize([Fraction(cost) for cost in costs.tolist()])


def test_numbers_at_the_ends_of_their_types_neither_wrap_nor_round():
    L = dl.IdealLattice(np.array([[0, 1], [1, 2]]))
    assert L.minimize(np.array([2**63 - 1, -(2**63), 5])) == {0, 1}
    assert L.minimize(np.array([2**64 - 1, 0, 0], np.uint64)) == set()
    assert L.minimize([2**53 + 1, -(2.0**53), -0.5]) == set()
    long = np.array([1, -1, 0], np.longdouble)
    long[1] -= np.finfo(np.longdouble).eps
    assert L.minimize(long) == {0, 1}
    assert L.minimize(np.array([1.7e308, -1.7e308, -5e-324])) == {0, 1, 2}


def test_a_long_chain_is_no_quadratic_work(monkeypatch):
    """Each node's excess has to pass all nodes under it."""
    steps, work = [], pseudoflow._work
    monkeypatch.setattr(
        pseudoflow, "_work", lambda stretch, *rest: steps.append(stretch) or work(stretch, *rest)
    )
    nodes = np.arange(50_000)
    L = dl.IdealLattice(np.stack([nodes[:-1], nodes[1:]], 1))
    assert L.minimize(np.where(nodes, -1, len(nodes))) == set()
    assert sum(steps) < 500 * len(nodes)
