"""``minimize`` on tilings, matchings and ideals, against the costs of all their elements."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import linear_sum_assignment

import distlattice as dl
from tests.helpers.oracles import members, parts_of, ranks_of
from tests.helpers.strategies import any_costs, lattices, randoms


@given(lattices, randoms)
def test_it_finds_the_least_of_the_cheapest_elements(L, rng):
    costs, ranks = any_costs(parts_of(L), rng), ranks_of(L)
    best = min(ranks, key=lambda x: (sum(Fraction(costs.get(part, 0)) for part in members(x)), ranks[x]))
    assert L.minimize(costs) == L.minimize(lambda part: costs.get(part, 0)) == best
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
