"""Counting on a tree decomposition, against brute force, recurrences and the decision diagram."""

import math
import random
import tracemalloc
from collections import Counter
from contextlib import contextmanager
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from flint import fmpz, fmpz_poly
from hypothesis import given, settings

import distlattice as dl
from distlattice.core.counting import choice as counting
from distlattice.core.counting import small
from distlattice.core.counting.sums import Factors, up_branches
from distlattice.core.counting.sums import product as product_of
from distlattice.core.diagram import layers as diagram
from distlattice.core.tree import decomposition, tables
from distlattice.planar.engine import DimerEngine
from distlattice.support.arrays import first_connected
from distlattice.support.work import Budget
from tests.helpers.distributions import check
from tests.helpers.oracles import box, macmahon, pedigree, ranks_of
from tests.helpers.refusals import figure
from tests.helpers.strategies import lattices, randoms

# The ideals of pedigree(200, 180, seed=1), by the model counter Ganak.
PEDIGREE = 22566347594014157552728693209052720057934885626512597600129435002516537344


def refuse(*args, **options):
    raise dl.LimitError("out of reach")


@contextmanager
def only(method):
    """Every lattice takes the general way, and there the other methods are out of reach."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DimerEngine, "is_whole", False)
        if method == "small":
            patch.setattr(small, "STEPS", math.inf)
            patch.delattr(counting, "_by_pieces")
        else:
            patch.setattr(small, "total", lambda system, factors: None)
        if method == "tree":
            patch.setattr(diagram, "least_seconds", lambda letters: math.inf)
            patch.setattr(diagram, "layers", refuse)
        else:
            patch.setattr(counting, "plan", refuse)
        yield


def sparse(nodes, edges, seed):
    dag = nx.empty_graph(nodes, nx.DiGraph)
    dag.add_edges_from(map(sorted, nx.gnm_random_graph(nodes, edges, seed).edges))
    return dag


@pytest.mark.parametrize("method", ["tree", "diagram", "small"])
@given(lattices, randoms)
def test_each_method_alone_gives_the_counts_and_the_whole_distribution(method, L, rng):
    ranks = Counter(ranks_of(L).values())
    with only(method):
        assert L.count() == ranks.total()
        assert L.rank_sizes() == [ranks[rank] for rank in range(L.height + 1)]
        check(L, rng)


@settings(max_examples=25)
@given(randoms)
def test_the_methods_agree_on_larger_orders_and_intervals(rng):
    holed = dl.rectangle(8, 9) - [(3, 3), (3, 4)]
    whole = rng.choice([dl.IdealLattice(sparse(60, rng.randint(40, 110), rng)), dl.TilingLattice(holed)])
    some, answers = [whole.sample(rng.randrange(999)) for _ in range(6)], []
    for method in "tree", "diagram":
        with only(method):
            L = whole.interval(whole.meet(*some), whole.join(*some))
            D = L.distribution(q=Fraction(2, 3))
            answers.append((L.count(), L.rank_sizes(), D.partition_function(), D.mean_word()))
    assert answers[0][:3] == answers[1][:3]
    assert answers[0][3] == pytest.approx(answers[1][3], abs=1e-11)


@given(randoms)
def test_minimum_fill_keeps_its_counts_up_to_date(rng):
    dag = sparse(25, rng.randint(0, 70), rng)
    graph = nx.Graph(dag)
    for v, others in decomposition.minimum_fill(dl.IdealLattice(dag)._system):
        fill = {u: sum(not graph.has_edge(*pair) for pair in combinations(graph[u], 2)) for u in graph}
        assert fill[v] == min(fill.values()) and set(others) == set(graph[v])
        graph.add_edges_from(combinations(others, 2))
        graph.remove_node(v)
    assert not graph


@given(randoms)
def test_connected_components(rng):
    graph = sparse(40, rng.randint(0, 50), rng).to_undirected()
    u, v = np.array(rng.sample(list(graph.edges), len(graph.edges)), int).reshape(-1, 2).T
    assert first_connected(40, u, v).tolist() == [min(nx.node_connected_component(graph, x)) for x in graph]


def test_a_large_tree_follows_its_recurrence():
    rng = random.Random(1)
    edges = [(rng.randrange(v), v, rng.random() < 0.5) for v in range(1, 3000)]
    without, having = [1] * 3000, [1] * 3000
    for parent, child, upwards in reversed(edges):
        either = without[child] + having[child]
        without[parent] *= without[child] if upwards else either
        having[parent] *= either if upwards else having[child]
    dag = nx.DiGraph((a, b) if upwards else (b, a) for a, b, upwards in edges)
    assert dl.IdealLattice(dag).count() == without[0] + having[0]


def test_a_pedigree_is_counted_sampled_and_averaged():
    L = dl.IdealLattice(dag := pedigree(200, 180, seed=1))
    assert L.count() == PEDIGREE
    D = L.distribution()
    assert D.log_partition_function() == pytest.approx(math.log(PEDIGREE), rel=1e-13)
    chances = D.probabilities()
    for node in 0, 379:
        rest = dag.subgraph(set(dag) - nx.ancestors(dag, node) - {node})
        assert chances[L.sites.index(node)] == pytest.approx(dl.IdealLattice(rest).count() / PEDIGREE)
    assert np.abs(L.sample_words(4000, 1, method="tree").mean(0) - chances).max() < 0.04


def test_rows_of_several_machine_words():
    with only("tree"), pytest.MonkeyPatch.context() as patch:
        patch.setattr(tables, "minimum_fill", lambda system, seed: None)
        L = dl.IdealLattice(dag := box(70, 3), sorted(dag))
        assert tables.best_tree(L._system).packing.words == 2
        assert L.count() == math.comb(73, 3)


def test_a_box_and_its_whole_relation():
    assert dl.IdealLattice(box(6, 6, 6)).count() == macmahon(6, 6, 6)
    with only("tree"):
        assert dl.IdealLattice(nx.transitive_closure_dag(box(15, 15))).count() == math.comb(30, 15)


def test_independent_pieces_are_counted_apart():
    dag = nx.disjoint_union_all([box(4, 4)] * 30 + [nx.DiGraph([(0, 1)])] * 900 + [box(3, 3, 3)])
    L = dl.IdealLattice(dag, random.Random(1).sample(list(dag), len(dag)))
    assert L.count(max_memory=2**22) == 70**30 * 3**900 * 980


def test_an_order_too_wide_for_a_tree_goes_to_the_diagram():
    L = dl.IdealLattice(nx.DiGraph((a, b) for a in range(90) for b in range(90, 180)))
    assert L.count() == 2**91 - 1
    with pytest.raises(dl.LimitError, match="bag of more than 80 letters"):
        L.sample(1, method="tree")


def test_the_refusal_gives_the_real_need():
    dag = sparse(200, 300, 1)
    with pytest.raises(dl.LimitError, match=r"tree decomposition needs.*max_memory") as refusal:
        dl.IdealLattice(dag).count(max_memory=2**20)
    need = figure(refusal.value)
    with pytest.raises(dl.LimitError):
        dl.IdealLattice(dag).count(max_memory=0.9 * need)
    with only("tree"):
        tracemalloc.start()
        try:
            dl.IdealLattice(dag).count(max_memory=need)
            assert need / 3 < tracemalloc.get_traced_memory()[1] < need
        finally:
            tracemalloc.stop()


def test_a_low_estimate_is_caught(monkeypatch):
    monkeypatch.setattr(tables, "table_sizes", lambda system, bags, rough=None: np.ones(len(bags)))
    with pytest.raises(dl.LimitError, match="tree decomposition"):
        dl.IdealLattice(sparse(200, 300, 1)).count(max_memory=2**20)


def wide_interval():
    whole = dl.TilingLattice(dl.rectangle(60, 60))
    return whole.interval(whole.bottom, whole.sample(1, method="coupling"))


def test_no_tree_is_planned_where_coupling_is_quick(monkeypatch):
    L = wide_interval()
    monkeypatch.delattr(counting, "plan")
    assert L.sample(1) == L.sample(1, method="coupling")


def test_a_hopeless_tree_gives_a_lower_bound():
    with pytest.raises(dl.LimitError, match=r"tree decomposition needs [0-9,]+ TiB or more"):
        wide_interval().count(max_memory=2**24)


def test_a_node_that_coupling_cannot_move_is_sampled_on_the_tree():
    """The node 380 has 60 nodes over it and 60 under it, so half of the ideals have it."""
    dag = nx.disjoint_union(pedigree(200, 180, seed=1), nx.DiGraph((0, leaf) for leaf in range(1, 61)))
    dag.add_edges_from((leaf, 380) for leaf in range(500, 560))
    L = dl.IdealLattice(dag)
    assert 0.4 < L.sample_words(400, 1)[:, L.sites.index(380)].mean() < 0.6


def test_long_sums_take_a_balanced_tree(monkeypatch):
    """The ranks of a strip are those of a fence, whose ideals a recurrence counts by size."""
    used, (without, having) = [], (fmpz_poly([1]), fmpz_poly([0, 1]))
    monkeypatch.setattr(
        counting, "balanced_tree", lambda system: used.append(1) or tables.balanced_tree(system)
    )
    for k in range(1, 2999):
        rises = k % 2
        without, having = (without + having, having) if rises else (without, without + having)
        having *= fmpz_poly([0, 1])
    expected = list(map(int, (without + having).coeffs()))
    assert dl.TilingLattice(dl.rectangle(2, 3000)).rank_sizes() in (expected, expected[::-1]) and used


@given(lattices)
def test_a_balanced_tree_counts_too(L):
    system = L._system.select(L._system.free)
    assert up_branches(system, tables.balanced_tree(system).branches(Budget(2**30)), Factors()) == len(
        list(L)
    )


def test_a_wide_middle_spares_the_plan_of_a_large_system(monkeypatch):
    whole, sizes, plain = dl.TilingLattice(dl.rectangle(100, 100)), [], tables.minimum_fill
    monkeypatch.setattr(tables, "minimum_fill", lambda system: sizes.append(system.size) or plain(system))
    with pytest.raises(dl.LimitError, match="lower bound"):
        whole.interval(whole.successor(whole.bottom), whole.top).count()
    assert sizes == [tables.PART]


def test_a_product_of_huge_numbers():
    bits = 2**23 + 7
    numbers = [(fmpz(1) << bits) + 1, (fmpz(1) << 2 * bits) + 1, (fmpz(1) << bits) - 1]
    assert product_of(numbers) + 1 == fmpz(1) << 4 * bits
