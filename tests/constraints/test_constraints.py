"""``ConstraintLattice``, against a filter of all values in a box."""

import copy
import pickle
import subprocess
import sys
from fractions import Fraction
from itertools import islice, pairwise, product
from math import comb

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from scipy.stats import kstest

import distlattice as dl
from distlattice.core import tightening
from tests.helpers import definitions
from tests.helpers.definitions import MOST, Known
from tests.helpers.strategies import randoms, seeded

NAMES = ["a", 1, "1", (0, 1), frozenset("b")]
BILLION = 10**9


def any_problem(rng, shift=0):
    """Triples, bounds and all solutions, which may be none. Some bounds are left to the constraints."""
    names = rng.sample(NAMES, rng.randint(0, len(NAMES)))
    centre = {name: rng.randint(-4, 4) + shift for name in names}
    box = {
        name: (at - rng.choice([0, 0, 1, 2]), at + rng.choice([0, 1, 2, 3])) for name, at in centre.items()
    }
    triples, bounds = [], dict(box)
    for _ in range(rng.randint(0, 2 * len(names))):
        u, v = rng.choices(names, k=2)
        triples.append((u, v, centre[v] - centre[u] + rng.choice([-1, 0, 0, 0, 1, 1, 2, 3])))
        if rng.random() < 0.3:
            triples.append((v, u, rng.choice([0, 1]) - triples[-1][2]))
    if names and rng.random() < 0.5:
        bounds["origin"] = box["origin"] = (shift, shift)
        low, high = bounds.pop(names[0])
        triples += [("origin", names[0], high - shift), (names[0], "origin", shift - low)]
    every = (dict(zip(box, row)) for row in product(*(range(low, high + 1) for low, high in box.values())))
    return triples, bounds, [x for x in every if all(x[v] - x[u] <= c for u, v, c in triples)]


def small_lattice(rng):
    while not 0 < len((problem := any_problem(rng))[2]) <= MOST:
        pass
    triples, bounds, found = problem
    if rng.random() < 0.3:
        graph = nx.MultiDiGraph()
        graph.add_weighted_edges_from(triples)
        triples = graph
    order = rng.sample(list(found[0]), len(found[0])) if rng.random() < 0.5 else None
    L = dl.ConstraintLattice(triples, bounds, order)
    return L, [Known(L.lowest(x), tuple(x.values()), x) for x in found]


@given(seeded(small_lattice), randoms)
def test_every_query_agrees_with_brute_force(case, rng):
    L, known = case
    assert all(x.element == x.parts == dict(x.element) and x.parts in L for x in known)
    definitions.check(L, known, list(L.variables), rng)
    for words in next(L.words()), next(L.words(columns=True)), next(L.words()).astype("uint64"):
        assert L.values(words).tolist() == [[x[v] for v in L.variables] for x in L]
        assert L.values(words).dtype in ("int64", object)
    some = {v: rng.choice(known).parts[v] for v in L.variables if rng.random() < 0.5}
    if having := [x.element for x in known if some.items() <= x.parts.items()]:
        assert (L.lowest(some), L.highest(some)) == (min(having, key=L.rank), max(having, key=L.rank))
    else:
        for extreme in L.lowest, L.highest:
            with pytest.raises(dl.InfeasibleError, match="conflicts with the others"):
                extreme(some)


@settings(max_examples=settings().max_examples // 3)
@given(seeded(small_lattice), randoms)
def test_the_samples_have_the_right_frequencies(case, rng):
    definitions.check_frequencies(*case, list(case[0].variables), rng)


@pytest.mark.parametrize("shift", [0, 2**62 - 9, -(10**30)])
@given(rng=randoms)
def test_any_integers_give_all_solutions_or_a_cycle_that_cannot_hold(shift, rng):
    triples, bounds, found = any_problem(rng, shift)
    if found:
        L = dl.ConstraintLattice(triples, bounds)
        assert sorted([x[v] for v in found[0]] for x in L) == sorted(list(x.values()) for x in found)
        assert L.values([L.word(L.top)]).tolist() == [[max(x[v] for x in found) for v in L.variables]]
        return
    with pytest.raises(dl.InfeasibleError, match="cannot all hold") as caught:
        dl.ConstraintLattice(triples, bounds)
    path = caught.value.witness

    def step(u, v):
        return min((c for *ends, c in triples if ends == [u, v]), default=10**40)

    first, last = (bounds.get(end, (-(10**40), 10**40)) for end in (path[0], path[-1]))
    assert sum(step(*ends) for ends in pairwise(path)) + min(step(path[-1], path[0]), first[1] - last[0]) < 0


def test_a_search_that_pauses_finds_the_distances_of_networkx(monkeypatch):
    monkeypatch.setattr(tightening, "STRETCH", 3)
    rng, graph = np.random.default_rng(1), nx.DiGraph(nx.random_regular_graph(4, 60, seed=1))
    level = rng.integers(-(10**12), 10**12, 60)
    for u, v in graph.edges:
        graph.edges[u, v]["weight"] = level[v] - level[u] + rng.integers(0, 1000)
    L = dl.ConstraintLattice(graph, {0: 0})
    assert L.variables == tuple(graph) and L.top == nx.single_source_bellman_ford_path_length(graph, 0)


def test_variables_that_move_together_are_one_site():
    triples = [("a", "b", 2), ("b", "a", -2)]
    L = dl.ConstraintLattice(triples, {"fixed": 7, "a": (0, 1), "c": (0, 3)})
    assert (L.variables, L.sites, L.count()) == (("fixed", "a", "c", "b"), ("a", "c"), 8)
    assert dl.ConstraintLattice(triples, {"a": (0, 1), "c": (0, 3)}, order=["c", "b"]).sites == ("c", "b")


def test_a_solution_is_a_mapping_that_does_not_depend_on_its_lattice():
    L, M = (
        dl.ConstraintLattice([], {"a": (0, most), "b": (-most, 1)}, order)
        for most, order in [(1, None), (2, ["b", "a"])]
    )
    x, y = L.top, M.lowest({"a": 1, "b": 1})
    assert x == y == {"a": 1, "b": 1} != L.bottom and len({x, y, copy.deepcopy(x)}) == 1
    assert (len(x), "a" in x, "z" in x, x.get("z"), repr(x)) == (
        2,
        True,
        False,
        None,
        "<Solution {'a': 1, 'b': 1}>",
    )
    assert M.bottom < x and M.top & x == x and M.top not in L
    with pytest.raises(TypeError):
        x["a"] = 0
    with pytest.raises(dl.InfeasibleError, match=r"breaks x\['a'\] <= 1"):
        _ = x <= M.top


def test_the_3_colourings_of_a_grid_are_its_height_functions():
    """OEIS A078101 has those of the n - 1 by n grid, over 6. A height is twice a variable, plus a parity."""
    for n, sixth in zip(range(2, 9), [1, 9, 187, 9075, 1034073, 277458045, 175605187731]):
        edges = nx.DiGraph(nx.grid_2d_graph(n - 1, n)).edges
        assert dl.ConstraintLattice([(u, v, sum(u) % 2) for u, v in edges], {(0, 0): 0}).count() == 2 * sixth


def chain(length, most):
    return dl.ConstraintLattice(
        [(i + 1, i, 0) for i in range(length - 1)], dict.fromkeys(range(length), (0, most))
    )


def test_letters_of_two_bytes_are_listed_and_counted():
    assert sum(map(len, chain(2, 400).words())) == comb(402, 2) and chain(6, 300).count() == comb(306, 6)


@pytest.mark.parametrize("method", ["diagram", "tree"])
def test_a_narrow_band_across_a_wide_range_is_counted_and_sampled(method):
    L = dl.ConstraintLattice([("x", "y", 3), ("y", "x", 2)], {"x": (1, 60_000)})
    x, y = L.values(L.distribution(q=1.0 - 1e-12).sample_words(600, rng=1, method=method)).T
    assert L.count() == 360_000 and kstest(x / 60_000, "uniform").pvalue > 0.001
    assert definitions.p_value((y - x)[:, None], [(k,) for k in range(-2, 4)], [1] * 6) > 0.001


def test_bounds_of_a_billion_get_answers():
    L = chain(3, BILLION)
    assert L.height == 3 * BILLION and [x[2] for x in islice(L, 3)] == [0, 1, 2] and L.dimension() == 3
    assert L.minimize({0: -3, 1: 2, 2: 2}) == L.bottom and L.minimize({0: -3, 1: 1, 2: 1}) == L.top
    assert L.minimize({0: 1, 2: -1}) == {0: 0, 1: 0, 2: BILLION}
    assert L.interval(L.lowest({0: BILLION - 5}), L.top).count() == comb(8, 3)
    assert pickle.loads(pickle.dumps(L.top)) == L.from_word("1000000000,1000000000,1000000000")
    assert dl.ConstraintLattice([], {"x": (1, BILLION), "y": (-BILLION, -1)}).count() == BILLION**2
    least, middle, _ = L.values(L.sample_words(500, rng=1)).T / BILLION  # three uniform numbers, sorted
    assert kstest(least, "beta", (1, 3)).pvalue > 0.001 and kstest(middle, "beta", (2, 2)).pvalue > 0.001
    decaying = chain(1, BILLION).distribution(q=1 - 1e-6).sample_words(500, rng=1)
    assert kstest(decaying[:, 0] / 1e6, "expon").pvalue > 0.001


@pytest.mark.parametrize(
    "call",
    [
        lambda L: L.count(),
        lambda L: L.at(BILLION**2),
        lambda L: L.rank_sizes(),
        lambda L: L.count_maximal_chains(),
        lambda L: L.distribution().probabilities(),
        lambda L: L.distribution(q=Fraction(1, 3)).partition_function(),
        lambda L: dl.ConstraintLattice([], {"x": BILLION**2}).distribution({"x": 2}).partition_function(),
        lambda L: dl.ConstraintLattice([("x", "y", 3), ("y", "x", 2)], {"x": (0, BILLION)}).sample(),
        lambda L: dl.ConstraintLattice([], {"x": (-BILLION, BILLION)}),
        dl.birkhoff.verify,
    ],
)
def test_bounds_of_a_billion_get_refusals(call):
    with pytest.raises(dl.LimitError):
        call(chain(3, BILLION))


def test_a_new_process_does_not_overflow_in_its_interpreted_kernels():
    code = """if True:
        import distlattice as dl, pytest
        L = dl.ConstraintLattice([("b", "a", 0)], dict.fromkeys("ab", (0, 10**9)))
        pytest.raises(dl.LimitError, L.count)
        assert L.minimize({"a": -2, "b": 1}) == L.top and L.sample() in L
    """
    subprocess.run([sys.executable, "-W", "error", "-c", code], check=True)


@pytest.mark.parametrize("shift", [0, 10**9, 10**18, -(10**400)])
def test_weights_that_cancel_do_so_however_far_the_bounds_are_from_0(shift):
    L = dl.ConstraintLattice([("a", "b", 1), ("b", "a", 1)], {"a": (shift, shift + 3)})
    D = L.distribution({"a": 6, "b": Fraction(1, 6)})
    assert D.log_partition_function() == pytest.approx(np.log(4 * (6 + 1 + 1 / 6)), abs=1e-12)


def test_a_band_of_minutes_is_sampled_across_a_day():
    rules = [(1, 0, 0), (2, 1, 0), (0, 1, 600), (1, 2, 600)]
    x = dl.ConstraintLattice(rules, dict.fromkeys(range(3), (0, 86_400))).sample(rng=1)
    assert all(x[v] - x[u] <= c for u, v, c in rules)


@pytest.mark.parametrize(
    ("constraints", "bounds", "message", "witness"),
    [
        ([("a", "b", 1), ("b", "c", 1), ("c", "a", -3)], None, r"x\['b'\] - x\['a'\] <= 1, x\['c'\]", "abc"),
        ([("a", "b", 1)], {"a": 0, "b": (2, None)}, r"x\['a'\] <= 0, .*, x\['b'\] >= 2", "ab"),
        ([], {"a": (3, 2)}, r"x\['a'\] <= 2, x\['a'\] >= 3", "a"),
        ([("a", "b", 1)], {"a": 0}, "no lower bound on 'b'", "b"),
        ([("b", "a", 1)], {"a": (0, 1), "b": (0, float("inf"))}, "no upper bound on 'b'", "b"),
        ([("a", "b", 0.5)], None, r"constant of \('a', 'b', 0.5\) must be an integer", "ab"),
        ([("a", "b", "1")], None, "must be an integer, not '1'", "ab"),
        ([("a", "b", 1e30)], None, "must be an integer", "ab"),
        ([], {"a": (0, 2.5)}, "a bound of 'a' must be an integer", "a"),
        ([], {"a": range(2)}, "a value or a pair", "a"),
        (nx.DiGraph(["ab"]), None, "no attribute 'weight'", "ab"),
        (nx.Graph(["ab"]), None, "undirected", ""),
        ([("a", "b")], None, "a constraint is a triple", ""),
        ([(["a"], "b", 1)], None, "hashable", ""),
        ({("a", "b"): 1}, None, "triples", ""),
        ([], (0, 3), "bounds maps variables", ""),
    ],
)
def test_bad_input_has_a_witness(constraints, bounds, message, witness):
    with pytest.raises(dl.DistLatticeError, match=message) as caught:
        dl.ConstraintLattice(constraints, bounds)
    assert caught.value.witness == pickle.loads(pickle.dumps(caught.value)).witness == tuple(witness)
    assert isinstance(caught.value, dl.InfeasibleError) == message.startswith("x")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda L: L.rank({0: 2, 1: 1}), r"breaks x\[0\] - x\[1\] <= 0"),
        (lambda L: L.rank({0: 2}), "no value for 1"),
        (lambda L: L.rank({0: 2, 1: 2, 2: 2}), "2 is not a variable"),
        (lambda L: L.lowest({0: 9}), r"x\[0\] is from 0 to 3, not 9"),
        (lambda L: L.distribution().probability([0]), "expected a mapping"),
        (lambda L: L.values([[1, 2, 3]]), "expected rows of 2"),
        (lambda L: dl.ConstraintLattice([], {0: (0, 1), 1: (0, 1)}, [0]), "lacks 1"),
        (lambda L: dl.ConstraintLattice([], {0: (0, 1)}, [0, 0]), "lists 0 twice"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(dl.DistLatticeError, match=message):
        call(chain(2, 3))


@pytest.mark.parametrize("infinity", [float("inf"), np.float32("inf")])
def test_an_infinite_constant_constrains_nothing(infinity):
    L = dl.ConstraintLattice([("a", "b", infinity), ("b", "a", 0)], {"a": (0, 2), "b": (0, 2)})
    assert L.count() == 6
    with pytest.raises(dl.DistLatticeError, match="no upper bound on 'b'"):
        dl.ConstraintLattice([("a", "b", infinity)], {"a": 0})
    with pytest.raises(dl.DistLatticeError, match="must be an integer, not"):
        dl.ConstraintLattice([("a", "b", -infinity)], {"a": 0, "b": 0})


def test_the_edges_of_an_undirected_graph_are_no_constraints():
    graph = nx.Graph([("b", "a", {"weight": 0})])
    with pytest.raises(dl.DistLatticeError, match="undirected"):
        dl.ConstraintLattice(graph.edges(data="weight"), dict.fromkeys("ab", (0, 1)))
