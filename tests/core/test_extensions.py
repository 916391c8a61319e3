"""The number of linear extensions, against networkx's listing and against formulas."""

import random
from itertools import accumulate, combinations
from math import comb, factorial, prod

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import distlattice as dl
from distlattice.core.structure import chains, climbing, splitting
from distlattice.core.structure.shapes import hooks
from distlattice.core.structure.upsets import Closures
from distlattice.support import timings
from distlattice.support.work import Budget
from tests.helpers.strategies import lattices, randoms


def count(dag, **limits):
    return dl.IdealLattice(dag).count_maximal_chains(**limits)


def diagram(shape):
    cells = {(r, c) for r, length in enumerate(shape) for c in range(length)}
    graph = nx.empty_graph(sorted(cells), nx.DiGraph)
    graph.add_edges_from((a, b) for a in cells for b in [(a[0] + 1, a[1]), (a[0], a[1] + 1)] if b in cells)
    return graph


def tableaux(shape):
    """Frobenius's formula, which has no hooks."""
    parts = [length + len(shape) - 1 - r for r, length in enumerate(shape)]
    return (
        factorial(sum(shape)) * prod(a - b for a, b in combinations(parts, 2)) // prod(map(factorial, parts))
    )


def sparse(nodes, edges, seed):
    dag = nx.empty_graph(nodes, nx.DiGraph)
    dag.add_edges_from(map(sorted, nx.gnm_random_graph(nodes, edges, seed).edges))
    return dag


def fence(n):
    return [(i, i + 1) if i % 2 else (i + 1, i) for i in range(n - 1)]


def always_splitting(patch):
    patch.setattr(chains, "WORTH_CUTTING", range(2**16))
    patch.setattr(chains, "FEW_WORDS", 0)
    patch.setattr(timings, "SPLITTING_SET", 0)


@given(randoms)
def test_each_method_agrees_with_networkx(rng):
    dag = sparse(nodes := rng.randint(2, 8), rng.randint(nodes - 1, 2 * nodes), rng.randrange(2**32))
    expected = sum(1 for _ in nx.all_topological_sorts(dag))
    assert count(dag) == expected
    with pytest.MonkeyPatch.context() as patch:
        always_splitting(patch)
        assert count(dag) == count(dag.reverse()) == expected


@given(lattices)
def test_splitting_and_the_climb_of_each_block_agree_with_the_whole_climb(L):
    expected = climbing.climbed(L._system, Budget(2**30))
    with pytest.MonkeyPatch.context() as patch:
        always_splitting(patch)
        patch.setattr(splitting, "STRETCH", 20)  # so that the kernel is resumed anywhere
        assert L.count_maximal_chains() == expected
        patch.setattr(chains, "LARGEST", 0)
        assert L.count_maximal_chains() == expected


@pytest.mark.parametrize("seed", range(3))
def test_a_sparse_order_gives_the_same_from_both_ends_and_by_the_climb(seed):
    dag = nx.transitive_reduction(sparse(30, 48, seed))
    dag = nx.convert_node_labels_to_integers(
        dag.subgraph(max(nx.weakly_connected_components(dag), key=len)), ordering="sorted"
    )
    (lower, upper), last = np.array(dag.edges).T, len(dag) - 1
    ends = Closures.of(len(dag), lower, upper), Closures.of(len(dag), last - upper, last - lower)
    found = {splitting.count_by_splitting(end, 0, Budget(2**30)) for end in ends}  # the table must grow
    assert found == {count(dag)} == {climbing.climbed(dl.IdealLattice(dag)._system, Budget(2**30))}


@pytest.mark.parametrize("n", [40, 62, 63, 125, 130])
def test_a_fence_has_eulers_number(n):
    row = [1]
    for _ in range(n):  # Seidel's triangle
        row = [0, *accumulate(row[::-1])]
    assert count(fence(n)) == row[-1]


@pytest.mark.parametrize("reach", [1, 3, 1000])
def test_a_forest_of_1000_nodes_has_knuths_hook_formula(reach):
    rng, forest = random.Random(reach), nx.empty_graph(1000, nx.DiGraph)
    forest.add_edges_from((rng.randrange(max(v - reach, 0), v), v) for v in range(1, 1000) if v % 400)
    expected = factorial(1000) // prod(len(nx.descendants(forest, v)) + 1 for v in forest)
    assert count(forest) == count(forest.reverse()) == expected
    assert count({"root": range(30)}) == factorial(30)


@pytest.mark.parametrize("shape", [[40] * 25, [500, 500], [*range(44, 0, -1), *[1] * 10], [501, *[1] * 499]])
def test_a_shape_of_1000_cells_has_frobeniuss_number_of_tableaux(shape):
    assert sum(shape) == 1000 and count(diagram(shape)) == count(diagram(shape).reverse()) == tableaux(shape)


def test_the_general_methods_count_the_tableaux_of_narrow_shapes(monkeypatch):
    monkeypatch.setattr(chains, "hooks", lambda *_: None)
    assert count(diagram([500, 500])) == comb(1000, 500) // 501
    for shape in [990, 6, 4], [6] * 6, [300, 2, *[1] * 200]:
        assert count(diagram(shape)) == tableaux(shape)


@given(randoms)
def test_only_a_young_diagram_has_hooks(rng):
    shape = sorted(rng.choices(range(1, 5), k=rng.randint(1, 3)), reverse=True)
    dag = diagram(shape)
    if spoilt := len(dag) > 1 and rng.random() < 0.7:
        edge = sorted(rng.sample(list(dag), 2), key=lambda cell: (sum(cell), cell))
        (dag.remove_edge if dag.has_edge(*edge) else dag.add_edge)(*edge)
    dag, expected = nx.transitive_reduction(dag), sum(1 for _ in nx.all_topological_sorts(dag))
    number = {v: i for i, v in enumerate(nx.lexicographical_topological_sort(dag, lambda _: rng.random()))}
    lower, upper = np.array([(number[a], number[b]) for a, b in dag.edges], int).reshape(-1, 2).T
    lengths = hooks(len(dag), lower, upper)
    assert (spoilt and lengths is None) or factorial(len(dag)) // prod(lengths) == expected


def test_a_hopeless_order_is_refused_before_the_splitting_starts(monkeypatch):
    monkeypatch.setattr(splitting, "_recurse", None)
    for L in dl.IdealLattice(sparse(100, 150, 1)), dl.TilingLattice(dl.rectangle(10, 10)):
        with pytest.raises(dl.LimitError, match="counting the maximal chains needs"):
            L.count_maximal_chains()


def test_a_table_that_fills_its_memory_is_refused():
    lower, upper = np.array([(i, 30 + j) for i in range(30) for j in (i, (i + 1) % 30, (i + 7) % 30)]).T
    with pytest.raises(dl.LimitError, match="max_memory"):
        splitting.count_by_splitting(Closures.of(60, lower, upper), 0, Budget(2**20))


def wide(letters, values):
    """Variables in a ring, each of which passes the next by at most half its range."""
    rules = [(i, (i + 1) % letters, values // 2) for i in range(letters)]
    return dl.ConstraintLattice(rules, dict.fromkeys(range(letters), (0, values)))


@pytest.mark.parametrize("L", [dl.TilingLattice(dl.hexagon(3, 3, 4)), wide(3, 60), wide(5, 7)])
def test_the_forecast_of_the_climb_is_near_its_largest_step(L):
    system, words = L._system, np.concatenate(list(L.words()))
    covers = np.bincount(words.sum(1, np.intp), system.flips(words)[0].sum(0))
    largest = max(climbing._bytes(system, count, rank) for rank, count in enumerate(covers))
    forecasts = [climbing.forecast(system, words[:1], 0, np.inf, seed) for seed in range(3)]
    assert np.median(forecasts) == pytest.approx(largest, rel=0.3)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(climbing, "WORTH_FORECAST", 0)
        assert climbing.climbed(system, Budget(int(largest))) == L.count_maximal_chains()


@pytest.mark.parametrize(("letters", "values"), [(4, 300), (8, 40)])
def test_a_climb_over_wide_ranges_is_refused_long_before_it_fills_its_memory(letters, values, monkeypatch):
    def small_only(words, distinct_rows=climbing.distinct_rows):
        assert len(words) < 10**5
        return distinct_rows(words)

    monkeypatch.setattr(climbing, "distinct_rows", small_only)
    with pytest.raises(dl.LimitError, match="counting the maximal chains needs"):
        wide(letters, values).count_maximal_chains()


def test_a_table_that_is_a_little_too_large_is_refused_before_it_is_made(monkeypatch):
    order = dl.IdealLattice(fence(200))._order(2**30)
    closures = Closures.of(order.size, order.lower, order.upper)
    monkeypatch.setattr(splitting, "_recurse", None)
    monkeypatch.setattr(Closures, "forecast", lambda *_: 2e6)
    with pytest.raises(dl.LimitError, match="max_memory"):
        splitting.count_by_splitting(closures, 2e6, Budget(2**29))
