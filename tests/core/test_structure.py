"""Factors, antichains, chains and rowmotion, against networkx, brute force and formulas."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise, product

import networkx as nx
import numpy as np
import pytest
from flint import fmpz_poly
from hypothesis import assume, given
from scipy.stats import chisquare

import distlattice as dl
from distlattice.birkhoff import irreducible_order
from distlattice.core.structure import bounding, extensions, gyration, multichains, polytope, rowmotion
from distlattice.support import timings
from distlattice.support.arrays import Arcs
from tests.helpers.oracles import HOLED, box, down, flip_graph, hexagon, join_irreducibles, macmahon
from tests.helpers.strategies import dags, lattices, randoms


def path(nodes):
    return nx.path_graph(nodes, nx.DiGraph)


def by_size(sizes):
    counts = Counter(sizes)
    return [counts[size] for size in range(max(counts) + 1)]


@given(lattices)
def test_the_factors_are_the_components_of_the_irreducibles(L):
    graph, factors = flip_graph(L), L.factors()
    components = nx.weakly_connected_components(join_irreducibles(graph))
    assert {frozenset(f.join_irreducibles().values()) for f in factors} == set(map(frozenset, components))
    assert all(factor.bottom == L.bottom and type(factor) is type(L) for factor in factors)
    assert Counter(L.join(*choice) for choice in product(*factors)) == Counter(list(graph))


@given(lattices)
def test_covers_and_dimension(L):
    graph = flip_graph(L)
    antichains = by_size(map(len, nx.antichains(join_irreducibles(graph))))
    assert L.count_by_covers() == antichains == by_size(degree for _, degree in graph.in_degree)
    assert L.dimension() == len(antichains) - 1


def test_the_zhang_zhang_polynomial_of_c150h30():
    """As the program ZZPolyCalc gives it."""
    published = [267227532, 2389804604, 9865265424, 24946185302, 43244524658, 54500920980, 51684194860]
    published += [37663193263, 21358371744, 9490314264, 3312396458, 907310265, 194327374, 32357890]
    published += [4158672, 408889, 30314, 1635, 58, 1]
    assert fmpz_poly(hexagon(5, 5, 5).count_by_covers())(fmpz_poly([1, 1])).coeffs() == published


def test_antichains_of_a_grid_and_the_width_of_a_box():
    assert dl.IdealLattice(box(9, 14)).count_by_covers() == [
        math.comb(9, k) * math.comb(14, k) for k in range(10)
    ]
    assert hexagon(12, 9, 7).dimension() == max(by_size(map(sum, product(range(12), range(9), range(7)))))


@pytest.mark.parametrize("listed", [False, True])
@given(lattices)
def test_multichains(listed, L):
    graph = flip_graph(L)
    under, ending = {x: down(graph, x) for x in graph}, dict.fromkeys(graph, 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(multichains, "QUICK", math.inf if listed else 0)
        patch.setattr(timings, "TREE_BAG", 0)
        patch.setattr(timings, "TREE_ROW", 0)
        patch.delattr(multichains, "_as_words" if listed else "_by_sums")
        assert L.count_multichains(0) == 1
        for k in range(1, L.height + 4 if listed or L.height < 7 else 4):
            assert L.count_multichains(k) == sum(ending.values())
            ending = {x: sum(map(ending.get, under[x])) for x in graph}


def test_multichains_of_a_grid_are_plane_partitions():
    assert dl.IdealLattice(box(4, 5)).count_multichains(10**30) == macmahon(4, 5, 10**30)
    assert dl.IdealLattice(box(4, 30)).count_multichains(5) == macmahon(4, 30, 5)
    assert dl.IdealLattice(box(2, 60)).count_multichains(200) == macmahon(2, 60, 200)
    assert dl.IdealLattice(box(8, 8)).count_multichains(100) == macmahon(8, 8, 100)
    assert dl.IdealLattice(nx.empty_graph(3000, nx.DiGraph)).count_multichains(6) == 7**3000


@given(lattices)
def test_maximal_chains_are_the_linear_extensions(L):
    order, chains = irreducible_order(L), list(islice(L.maximal_chains(), 1001))
    assert len(set(chains)) == len(chains)
    if len(chains) <= 1000:
        assert set(chains) == set(map(tuple, nx.all_topological_sorts(order)))
    graph, irreducibles = flip_graph(L), L.join_irreducibles()
    for chain in chains[-1], L.sample_maximal_chain(1):
        steps = [L.join(*map(irreducibles.get, chain[:k])) for k in range(len(chain) + 1)]
        assert nx.is_path(graph, steps) and steps[-1] == L.top


@pytest.mark.parametrize("method", ["swaps", "hasty swaps", "bath", "hasty bath with ties", "descent"])
@pytest.mark.parametrize(
    "edges",
    [
        "ab cb cd ed",
        "ab bc cd ae ef",
        "ab ac de",
        "ra rb rc ad bd be",
        "ra rb ac bd be dt et ct",
        "ac bc bd ce de ef eg",
        "ab bc cd de fe af gb",
    ],
)
def test_random_chains_are_uniform(edges, method, monkeypatch):
    """Hasty epochs seldom settle, so a result that is not carried through the later ones would be biased."""
    for name, constant in (
        ("swaps", "BOUNDING_START"),
        ("bath", "POLYTOPE_START"),
        ("descent", "DESCENT_COVER"),
    ):
        monkeypatch.setattr(timings, constant, 0 if name in method else 1)
    if method == "hasty swaps":
        monkeypatch.setattr(bounding, "likely_sweeps", lambda size: size**2 // 2 + 1)
    if method == "hasty bath with ties":
        monkeypatch.setattr(polytope, "VALUES", 32)
        monkeypatch.setattr(polytope, "FEWEST", 1)
    L = dl.IdealLattice(dag := nx.DiGraph(edges.split()))
    monkeypatch.setattr(L, "_order", cache(L._order))  # it is the same for every seed, and so are its blocks
    row, *parts = extensions.decomposed(L._order(2**30))
    monkeypatch.setattr(extensions, "decomposed", lambda _: (row.copy(), *parts))
    seen = Counter(tuple(node for node, _ in L.sample_maximal_chain(seed)) for seed in range(1500))
    assert set(seen) == set(map(tuple, nx.all_topological_sorts(dag)))
    assert chisquare(list(seen.values())).pvalue > 0.001


@given(dags, randoms)
def test_swaps_keep_the_uniform_law_and_a_full_bound_forgets_the_start(dag, rng):
    dag = nx.convert_node_labels_to_integers(nx.DiGraph(dag.subgraph(list(dag)[:5])))
    dag = nx.relabel_nodes(dag, {node: k for k, node in enumerate(nx.topological_sort(dag))})
    assume(size := len(dag))
    loose = 1 - np.pad(nx.to_numpy_array(dag, range(size), np.uint8), (0, 1))
    starts = list(map(tuple, nx.all_topological_sorts(dag)))

    def after(start, coins):
        row, bound = np.array(start, np.uint32), np.full(size, size, np.uint32)
        return bounding._swap(np.array(coins, np.uint8), row, bound, loose, 0) == size, tuple(row.tolist())

    past = [[rng.getrandbits(1) for _ in dag] for _ in range(rng.randint(0, 30))]
    if past and after(starts[0], past)[0]:
        assert len({after(start, past) for start in starts}) == 1
    ends = Counter(after(start, [coins])[1] for start in starts for coins in product((0, 1), repeat=size))
    assert ends == dict.fromkeys(starts, 2**size)


@pytest.mark.parametrize("edges", [[(0, 1), (2, 1), (2, 3)], [(0, 1), (1, 2)], [(0, 1), (0, 2), (0, 3)]])
def test_each_step_of_the_bath_keeps_the_uniform_law_and_the_order_of_the_points(edges):
    """With one column of coins, the kernel takes only its first step."""
    size, values = len(edges) + 1, 3
    for first in range(size):
        lower, upper = (np.array(edges).T - first) % size
        arcs = [Arcs.build(size, *ends, lower).unsigned() for ends in ((upper, lower), (lower, upper))]
        points = [x for x in map(np.array, product(range(values), repeat=size)) if all(x[lower] <= x[upper])]

        def after(low, high, coin, arcs=arcs):
            ends = np.stack([low, high], 1)
            polytope._sweep(np.array([[coin]], np.uint8), ends, values, *arcs)
            return ends.T

        reached = Counter(tuple(after(x, x, coin)[0]) for x in points for coin in range(256))
        assert reached == dict.fromkeys(map(tuple, points), 256)
        for low, high, coin in product(points, points, (0, 85, 128, 255)):
            assert any(low > high) or all(np.less_equal(*after(low, high, coin)))


def test_a_large_region_has_a_random_chain():
    L = dl.TilingLattice(dl.rectangle(24, 24))
    place = {key: k for k, key in enumerate(L.sample_maximal_chain(1))}
    assert len(place) == L.height and all(place[a] < place[b] for a, b in irreducible_order(L).edges)


def test_a_long_thin_order_needs_no_coupling():
    dag = nx.DiGraph((i, i + step) for i in range(3000) for step in (2, 3))
    place = {
        node: k for k, (node, _) in enumerate(dl.IdealLattice(dag).sample_maximal_chain(1, max_sweeps=1))
    }
    assert len(place) == len(dag) and all(place[lower] < place[upper] for lower, upper in dag.edges)


@pytest.mark.parametrize("descent_seconds", [0, 1])
def test_random_young_tableaux(descent_seconds, monkeypatch):
    """In a random 2 by n tableau, the second number lies in the short direction with a Catalan ratio."""
    monkeypatch.setattr(timings, "DESCENT_COVER", descent_seconds)
    L, n = dl.IdealLattice(box(20, 2)), 20
    share = sum(L.sample_maximal_chain(seed)[1][0] == (1, 0) for seed in range(600)) / 600
    assert share == pytest.approx(Fraction(n + 1, 4 * n - 2), abs=0.06)
    assert L.sample_maximal_chain(5) == L.sample_maximal_chain(5) != L.sample_maximal_chain()


@given(dags)
def test_only_an_order_with_an_n_in_it_needs_coupling(dag):
    """Those without one are the series-parallel orders."""
    closure, n = nx.transitive_closure_dag(dag), nx.DiGraph(["ab", "cb", "cd"])
    _, blocks, _ = extensions.decomposed(dl.IdealLattice(dag)._order(2**30))
    assert bool(blocks) == nx.isomorphism.DiGraphMatcher(closure, n).subgraph_is_isomorphic()


def test_a_large_tree_needs_no_coupling():
    L = dl.IdealLattice(tree := nx.bfs_tree(nx.balanced_tree(4, 5), 0))
    place = {node: k for k, (node, _) in enumerate(L.sample_maximal_chain(1, max_sweeps=1))}
    assert len(place) == len(tree) and all(place[lower] < place[upper] for lower, upper in tree.edges)


def test_a_long_chain_of_small_blocks_is_sampled():
    dag = path(20_000)
    dag.add_edges_from([(5, "beside"), ("beside", 7)])
    assert {dl.IdealLattice(dag).sample_maximal_chain(seed)[6][0] for seed in range(8)} == {6, "beside"}


@given(lattices)
def test_rowmotion_orbits(L):
    """Rowmotion takes the upper covers of an element to the lower covers of the next."""
    graph, orbits = flip_graph(L), list(L.rowmotion_orbits())
    assert Counter(x for orbit in orbits for x in orbit) == Counter(list(graph))
    for orbit in orbits:
        assert orbit[0] == min(orbit, key=L.word)
        assert [L.rowmotion(x) for x in orbit] == orbit[1:] + orbit[:1]
        assert all(graph.out_degree(x) == graph.in_degree(y) for x, y in pairwise(orbit))
    assert [L.word(orbit[0]) for orbit in orbits] == sorted(L.word(orbit[0]) for orbit in orbits)


@given(lattices)
def test_gyration_has_the_orbits_of_rowmotion(L):
    orbits = list(L.rowmotion_orbits())
    for orbit in orbits if L._engine.unit_slack and L.height else ():
        for x in orbit[0], orbit[-1]:
            assert gyration.orbit_length(L._system, L._engine.word(x), 10**6) == len(orbit)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rowmotion, "STRETCH", 1)  # so that the kernels pause after each step
        patch.setattr(rowmotion, "LONG", 0)
        assert list(L.rowmotion_orbits()) == orbits


@pytest.mark.parametrize(("a", "b"), [(2, 2), (2, 4), (3, 5), (6, 6), (7, 8)])
def test_rowmotion_on_a_grid_has_order_a_plus_b(a, b):
    for L in dl.IdealLattice(box(a, b)), hexagon(a, b, 1):
        lengths = list(map(len, L.rowmotion_orbits()))
        assert (math.lcm(*lengths), sum(lengths)) == (a + b, math.comb(a + b, a))


def test_the_lazy_queries_start_at_once_on_a_huge_lattice():
    L = hexagon(12, 12, 12)
    assert len(next(L.rowmotion_orbits())) == 12 + 12 + 12 - 1
    assert [len(chain) for chain in islice(L.maximal_chains(), 3)] == [12**3] * 3


@pytest.mark.parametrize("L", [dl.IdealLattice(nx.DiGraph()), hexagon(0, 0, 0), hexagon(2, 3, 0)])
def test_a_lattice_of_one_element(L):
    assert (L.factors(), L.dimension(), L.count_by_covers(), L.count_multichains(5)) == ([], 0, [1], 1)
    assert list(L.maximal_chains()) == [L.sample_maximal_chain()] == [()]
    assert list(L.rowmotion_orbits()) == [[L.bottom]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda L: L.count_multichains(-1), "length of a multichain must be at least 0, not -1"),
        (lambda L: L.count_multichains(2.0), "must be an integer"),
        (lambda L: L.sample_maximal_chain(-1), "seed must be at least 0"),
        (lambda L: L.factors(max_memory=9), "a list of 1 factors"),
        (lambda L: L.count_by_covers(max_memory=9), "max_memory"),
        (lambda L: L.count_multichains(2, max_memory=9), "max_memory"),
        (lambda _: dl.TilingLattice(dl.rectangle(2, 300)).count_multichains(999), "additions.*max_steps"),
        (lambda L: L.maximal_chains(max_memory=9), "max_memory"),
        (lambda L: L.rowmotion_orbits(max_memory=9), "max_memory"),
        (lambda _: hexagon(60, 60, 60).sample_maximal_chain(), "215,998 .* sweeps.*max_sweeps"),
        (lambda _: hexagon(6, 6, 6).count_multichains(9, max_memory=2**24), "max_memory"),
    ],
)
def test_bad_input_and_limits(call, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        call(dl.TilingLattice(HOLED))


def test_an_orbit_that_is_too_long_is_refused():
    L = dl.IdealLattice(nx.disjoint_union_all(path(prime - 1) for prime in (2, 3, 5, 7, 11, 13, 17)))
    with pytest.raises(dl.LimitError, match="an orbit of rowmotion"):
        next(L.rowmotion_orbits(max_memory=2**20))
