"""``MinCutLattice``, against the capacities of all sets of nodes."""

import math
import pickle
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import compress, pairwise, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.cuts import floats
from tests.helpers import definitions
from tests.helpers.definitions import Known
from tests.helpers.strategies import randoms, seeded

NODES = ["s", "t", 1, "1", (0, 1), 2.5, frozenset("b")]


def any_network(rng):
    """Capacities that often tie, in a unit that may be a fraction or huge. Some differ in their last bit."""
    graph = rng.choice([nx.Graph, nx.DiGraph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])()
    nodes = NODES[: rng.randint(2, len(NODES))]
    graph.add_nodes_from(rng.sample(nodes, len(nodes)))
    long = 2 ** rng.choice([29, 56, 59, 61, 62, 63, 64, 130]) - 1
    unit, dust = rng.choice([(1, 0), (1, 0), (Fraction(1, 3), 0), (0.25, 0), (long, 1), (long, 1)])
    paths = [
        ["s", *rng.sample(nodes[2:], rng.randint(0, len(nodes) - 2)), "t"] for _ in range(rng.randint(0, 3))
    ]
    for path in paths + [rng.choices(nodes, k=2) for _ in range(rng.randint(0, 3))]:
        for u, v in pairwise(path):
            number = unit * rng.choice([0, 1, 1, 1, 1, 2]) + dust * (rng.random() < 0.2)
            graph.add_edge(u, v, **{"capacity": number} if rng.random() < 0.9 else {})
    return graph


def leaving(graph, inside):
    """The edges out of a set of nodes, with their capacities."""
    keys = {"keys": True} if graph.is_multigraph() else {}
    rows = graph.edges(inside, data="capacity", default=math.inf, **keys)
    return {row[:-1]: row[-1] for row in rows if row[1] not in inside}


def small_lattice(rng):
    while True:
        graph = any_network(rng)
        others = [node for node in graph if node not in ("s", "t")]
        sets = [frozenset(["s", *compress(others, row)]) for row in product((0, 1), repeat=len(others))]
        sizes = [sum(leaving(graph, inside).values()) for inside in sets]
        if min(sizes) < math.inf:
            break
        with pytest.raises(dl.DistLatticeError, match="infinite capacity"):
            dl.MinCutLattice(graph, "s", "t")
    L, cuts = dl.MinCutLattice(graph, "s", "t"), [x for x, size in zip(sets, sizes) if size == min(sizes)]
    assert L.value == min(sizes) and all(L.cut_edges(x) == leaving(graph, x).keys() for x in cuts)
    assert [x for x in sets if x in L] == cuts
    assert Counter(L.edges) == Counter({edge for x in cuts for edge in leaving(graph, x)})
    upper = L.interval(rng.choice(cuts), L.top)
    assert set(upper.edges) == {edge for x in upper for edge in leaving(graph, x)}
    return L, [Known(x, tuple(node in x for node in graph), dict.fromkeys(x, 1)) for x in cuts], list(graph)


@given(seeded(small_lattice), randoms)
def test_every_query_agrees_with_brute_force(case, rng):
    definitions.check(*case, rng)


@settings(max_examples=settings().max_examples // 3)
@given(seeded(small_lattice), randoms)
def test_the_samples_have_the_right_frequencies(case, rng):
    definitions.check_frequencies(*case, rng)


def test_parallel_paths_multiply_their_lengths():
    graph = nx.DiGraph()
    for path in range(30):
        nx.add_path(graph, ["s", *((path, k) for k in range(9)), "t"])
    L = dl.MinCutLattice(graph, "s", "t", capacity=None)
    assert (L.value, L.count(), len(L.cut_edges(L.sample(rng=1)))) == (30, 10**30, 30)


def test_long_capacities_in_a_grid_give_the_value_of_networkx():
    graph, rng = nx.DiGraph(nx.grid_2d_graph(12, 12)), np.random.default_rng(1)
    for edge in graph.edges:
        graph.edges[edge]["width"] = int.from_bytes(rng.bytes(20))
    L = dl.MinCutLattice(graph, (3, 3), (8, 8), "width")
    assert (L.value, L.top) == (lambda value, sides: (value, sides[0]))(
        *nx.minimum_cut(graph, (3, 3), (8, 8), "width")
    )


def in_series(first, second):
    """Some parallel edges from s to a, and others from a to t."""
    graph = nx.MultiDiGraph()
    graph.add_edges_from(("s", "a", {"capacity": number}) for number in first)
    graph.add_edges_from(("a", "t", {"capacity": number}) for number in second)
    return graph


@pytest.mark.parametrize("kind", [float, np.float32, np.float64, Decimal, Fraction])
def test_decimals_tie_as_they_are_written(kind):
    L = dl.MinCutLattice(in_series([kind("0.1"), kind("0.2")], [kind("0.3")]), "s", "t")
    assert list(L) == list(pickle.loads(pickle.dumps(L))) == [{"s"}, {"s", "a"}]
    assert L.value == (Fraction(3, 10) if kind in (Decimal, Fraction) else 0.3)


@pytest.mark.parametrize(
    ("first", "second", "cuts"),
    [
        ([0.1 + 0.2], [0.3], ["s", "sa"]),
        ([sum([0.1] * 10)], [1], ["s", "sa"]),
        ([1 / 7, 1 / 7], [2 / 7], ["s", "sa"]),
        ([1e15 + 1], [1e15], ["sa"]),
        ([1.0, 1e-20], [1.0], ["sa"]),
        ([1 / 3], [0.333], ["sa"]),
    ],
)
def test_floats_whose_meaning_is_plain_are_taken(first, second, cuts):
    assert list(dl.MinCutLattice(in_series(first, second), "s", "t")) == list(map(set, cuts))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([1 / 3] * 3, [1]),
        ([np.float32(1 / 3)] * 3, [1]),
        (np.float32([0.1, 0.2]).tolist(), [np.float32(0.3).item()]),
        ([100.1 - 100], [0.1]),
        ([np.cumsum([0.1] * 1000)[-1]], [100]),
    ],
)
def test_rounding_may_not_decide_the_cuts(first, second):
    graph = in_series(first, second)
    with pytest.raises(dl.DistLatticeError, match="rounding of floats decides") as error:
        dl.MinCutLattice(graph, "s", "t")
    assert "a" in error.value.witness
    with pytest.raises(dl.DistLatticeError, match="rounding of floats decides"):
        dl.MinCutLattice(graph, "s", "t", "capacity").count()


def test_tiny_capacities_beside_large_ones_are_no_rounding():
    graph = network(sa=math.pi, at=math.e, sb=math.exp(-70), bt=math.exp(-90))
    assert list(dl.MinCutLattice(graph, "s", "t")) == [{"s", "a", "b"}]


@given(randoms)
def test_floats_give_the_cuts_of_the_fractions_that_they_round_or_an_error(rng):
    denominators = rng.choice([[10], [10, 100], [3], [3, 7, 10]])
    exact = nx.MultiDiGraph()
    exact.add_nodes_from(NODES[:5])
    for _ in range(rng.randint(6, 16)):
        exact.add_edge(
            *rng.sample(NODES[:5], 2), capacity=Fraction(rng.randint(1, 3), rng.choice(denominators))
        )
    rounded = exact.copy()
    for *_, data in rounded.edges(data=True):
        data["capacity"] = float(data["capacity"])
    try:
        cuts = list(dl.MinCutLattice(rounded, "s", "t"))
    except dl.DistLatticeError:
        assert 3 in denominators
    else:
        assert cuts == list(dl.MinCutLattice(exact, "s", "t"))


def network(**capacities):
    return nx.DiGraph(
        (*edge, {} if number is None else {"capacity": number}) for edge, number in capacities.items()
    )


@pytest.mark.parametrize(
    ("graph", "ends", "message", "witness"),
    [
        (network(sa=1, at=-1), "st", r"edge \('a', 't'\) must be 0 or more, not -1", "at"),
        (network(sa=math.nan, at=1), "st", "must be 0 or more, not nan", "sa"),
        (network(sa="3", at=1), "st", "must be a real number, not '3'", "sa"),
        (network(sa=1, at=1), "ss", "'s' is the source and the sink", "s"),
        (network(sa=1, at=1), "sz", "the sink 'z' is not a node", "z"),
        (
            network(st=1, sa=None, at=math.inf),
            "st",
            "'s', 'a', 't' has infinite capacity.*is infinite$",
            "sat",
        ),
        (["st"], "st", "expected a networkx graph", ""),
    ],
)
def test_bad_input_has_a_witness(graph, ends, message, witness):
    with pytest.raises(dl.DistLatticeError, match=message) as caught:
        dl.MinCutLattice(graph, *ends)
    assert caught.value.witness == tuple(witness)


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ({"s", "a"}, "its capacity is 2, and not 1"),
        ({"s", "b"}, "its capacity is infinite"),
        ({"a"}, "must have the source 's'"),
        ({"s", "z"}, "'z' is not a node"),
        ("s", "a cut is the set"),
    ],
)
def test_what_is_no_minimum_cut_is_explained(nodes, message):
    with pytest.raises(dl.InfeasibleError, match=message):
        dl.MinCutLattice(network(sa=1, ab=2, bt=None), "s", "t").cut_edges(nodes)


def noisy_grid(rng, draw):
    graph = rng.choice([nx.Graph, nx.DiGraph])(nx.grid_2d_graph(6, 6))
    graph.add_edges_from(rng.choice([("s", node), (node, "t")]) for node in list(graph))
    for *_, data in graph.edges(data=True):
        data["capacity"] = draw()
    return graph


@given(randoms)
def test_the_cuts_do_not_depend_on_the_unit(rng):
    """The units take each way to the flow: 64 bits, rounding and then 64 bits, and phases."""
    graph = noisy_grid(rng, lambda: rng.choice([0, 1, 1, 2, 3]))
    L = dl.MinCutLattice(graph, "s", "t")
    assert L.value == nx.maximum_flow_value(graph, "s", "t")
    for unit in 0.1, 1e-300, np.float32(0.01), 2**58 + 1, 2**63 + 1, 10**50 + 1:
        scaled = graph.copy()
        for *_, data in scaled.edges(data=True):
            data["capacity"] *= unit
        other = dl.MinCutLattice(scaled, "s", "t")
        assert (other.bottom, other.top, other.sites, other.edges) == (L.bottom, L.top, L.sites, L.edges)
        assert other.value == pytest.approx(L.value * unit, rel=1e-6, abs=0)


@given(randoms)
def test_random_floats_of_all_sizes_give_the_cut_of_their_fractions(rng):
    spread = rng.choice([0, 3, 25, 300])
    graph = noisy_grid(rng, lambda: rng.random() * 2.0 ** rng.randint(-spread, spread))
    L = dl.MinCutLattice(graph, "s", "t")
    for *_, data in graph.edges(data=True):
        data["capacity"] = Fraction(data["capacity"])
    value, (side, _) = nx.minimum_cut(graph, "s", "t")
    assert list(L) == [side] and L.value == pytest.approx(float(value), rel=1e-14, abs=0)


@given(randoms)
def test_huge_capacities_in_place_of_infinite_ones_change_nothing(rng):
    graph = noisy_grid(rng, lambda: rng.choice([0, 0.1, 0.2, 0.3]))
    inner = rng.sample([edge for edge in graph.edges if "t" not in edge], 20)
    found = []
    for huge in math.inf, 1e18, 1.5e308:
        nx.set_edge_attributes(graph, dict.fromkeys(inner, huge), "capacity")
        L = dl.MinCutLattice(graph, "s", "t")
        found.append((L.value, L.bottom, L.top, L.edges))
    assert found[0] == found[1] == found[2]


@given(randoms)
def test_a_float_is_a_short_decimal_if_it_prints_as_one(rng):
    digits = rng.choice([1, 5, 12, 13, 14])
    text = f"{rng.randrange(10 ** (digits - 1), 10**digits) // 10 * 10 + 1}e{rng.randint(-300, 290)}"
    found = floats.read(np.array([float(text)]), np.array([floats.DOUBLE]))
    meant = int(found.digits[0]) * Fraction(int(found.base[0])) ** int(found.power[0])
    is_sure = digits <= 12 or (Fraction(text).denominator == 1 and Fraction(text) <= 2**53)
    assert (found.trusted[0] == floats.SURE) == is_sure
    assert meant == Fraction(text if is_sure else float(text))
