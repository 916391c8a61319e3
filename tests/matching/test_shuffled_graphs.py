"""Shuffling on plane graphs, against their listing, their regions and Kasteleyn's matrix."""

import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice.core.weighting.walk import Walk
from distlattice.planar.determinants import Determinants
from distlattice.planar.kasteleyn.inverse import Inverse
from distlattice.planar.shuffling import bars, ordering
from distlattice.planar.shuffling.solver import DiamondShuffler
from distlattice.support.work import Budget
from tests.helpers import distributions, strategies
from tests.helpers.definitions import p_value
from tests.helpers.diamonds import check_fit
from tests.helpers.graphs import fortress, nested, overlay, tube, wheel
from tests.helpers.oracles import weighed
from tests.helpers.refusals import figure, refusal
from tests.helpers.strategies import randoms

BUDGET = Budget(2**30)


def hubs(rng):
    """A wheel or a triangulation over its dual, less some edges. Both have nodes of high degree."""
    graph = wheel(rng.randint(3, 12)) if rng.random() < 0.5 else overlay(rng.randint(4, 5), rng.randrange(99))
    spare = sorted(set(graph.edges) - dl.MatchingLattice(graph).sample(1).edges, key=repr)
    graph.remove_edges_from(rng.sample(spare, rng.randint(0, 3)))
    return graph


def holed(rng):
    return strategies.tileable_region(rng).to_networkx()


def whole_lattice(rng):
    """The matchings of a graph with holes, bridges, pieces, unused edges or hubs, maybe under conditions."""
    graph = rng.choice([strategies.plane_graph, strategies.odd_graph, hubs, holed])(rng)
    L = dl.MatchingLattice(graph)
    if rng.random() < 0.3:
        L = dl.MatchingLattice(graph, order=rng.sample(L.sites, len(L.sites)))
    if rng.random() < 0.4 and L.edges:
        held = rng.choice(list(L)).edges
        chosen = rng.sample(L.edges, min(len(L.edges), 2))
        L = L.where([edge for edge in chosen if edge in held], [edge for edge in chosen if edge not in held])
    return L


whole_lattices = strategies.seeded(whole_lattice)


def by_shuffling(engine, weights, budget):
    return engine.shuffler(weights, budget)


def log_ratio(total):
    return math.log(total.numerator) - math.log(total.denominator)


@settings(max_examples=120)
@given(whole_lattices, randoms)
def test_probabilities_sums_and_covariances_are_those_of_the_listing(L, rng):
    weights, q = distributions.weighting(L, rng)
    origin = dl.MatchingLattice(L._origin.plane)
    table = {x: weight for x, weight in weighed(origin, weights, q).items() if x in L}
    total = Fraction(sum(table.values()))
    chances = np.array([float(weight / total) for weight in table.values()])
    masks = np.array([[edge in x.edges for edge in L.edges] for x in table], float)
    means = chances @ masks
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Determinants, "oracle", by_shuffling)
        D = L.distribution(weights, q)
        assert D.probabilities() == pytest.approx(means, abs=1e-11)
        assert D.log_partition_function() == pytest.approx(log_ratio(total), abs=1e-10)
        places = rng.sample(range(len(L.edges)), min(len(L.edges), rng.randint(1, 3)))
        joint = chances @ masks[:, places].prod(1)
        assert D.probability([L.edges[k] for k in places]) == pytest.approx(joint, rel=1e-9, abs=1e-300)
        for k in places[:1]:
            expected = (chances * (masks[:, k] - means[k])) @ (masks - means)
            assert D.covariances(L.edges[k]) == pytest.approx(expected, abs=1e-11)


@settings(max_examples=120)
@given(whole_lattices, randoms)
def test_samples_have_the_frequencies_of_the_listing(L, rng):
    weights = {edge: Fraction(rng.randint(2, 6), 4) for edge in L.edges if rng.random() < 0.5}
    q = rng.choice([1, Fraction(4, 5)])
    table = {x: w for x, w in weighed(dl.MatchingLattice(L._origin.plane), weights, q).items() if x in L}
    words = L.distribution(weights, q).sample_words(2000, rng.randrange(2**32), method="shuffling")
    assert p_value(words, [L.word(x) for x in table], list(table.values())) > 1e-5


def every_drawing(L):
    """Each drawing that the search may try, as a shuffler. The graph must be one piece."""
    engine = L._engine
    [(piece, nodes, edges)] = bars._pieces(engine.plane.rotation, engine.drawings.leader)
    orderer = ordering.Orderer(piece)
    for attempt in ordering.attempts(piece.size):
        for drawing in bars._drawings(piece, orderer.outer, orderer.ranks(attempt)):
            yield bars._fit(drawing, engine.plane.black[nodes], engine.encoding.minimal[edges], edges)


@pytest.mark.parametrize(
    "graph",
    [
        fortress(4),
        overlay(12, 1),
        overlay(20, 2),
        tube(6, 4),
        wheel(7),
        nx.grid_2d_graph(5, 6),
        nx.cycle_graph(4),
    ],
    ids=["fortress", "overlay", "larger overlay", "tube", "wheel", "grid", "square"],
)
def test_every_drawing_that_may_be_tried_has_the_graphs_matchings(graph):
    L = dl.MatchingLattice(graph)
    weights = np.random.default_rng(1).integers(1, 9, len(L.edges))
    D = L.distribution(weights)
    log_total = math.log(D.partition_function())
    for fit in every_drawing(L):
        check_fit(fit)
        outline = bars.Outline(fit.order, False, lambda fit=fit: fit)
        found = DiamondShuffler(L._engine, [outline], D._weights, BUDGET).log_total()
        assert found == pytest.approx(log_total, abs=1e-10)


@pytest.mark.parametrize(
    ("graph", "most"),
    [
        (dl.rectangle(60, 60).to_networkx(), 2.1),
        (dl.hexagon(25, 25, 25).to_networkx(), 4),
        (fortress(30), 4.5),
        (overlay(500, 1), 8),
        (tube(40, 40), 5),
    ],
    ids=["grid", "honeycomb", "fortress", "overlay", "tube"],
)
def test_the_diamonds_order_is_a_few_times_the_root_of_the_nodes(graph, most):
    [outline] = dl.MatchingLattice(graph)._engine.outlines(BUDGET, 10**4)
    assert outline.order < most * len(graph) ** 0.5


@pytest.mark.parametrize(
    "graph", [fortress(20), overlay(150, 3), tube(16, 30)], ids=["fortress", "overlay", "tube"]
)
@pytest.mark.parametrize("decades", [0.3, 50])
def test_larger_graphs_agree_with_the_inverse_of_kasteleyns_matrix(graph, decades):
    L = dl.MatchingLattice(graph)
    D = L.distribution(10.0 ** np.random.default_rng(1).uniform(-decades, decades, len(L.edges)), 0.9)
    shuffled, inverse = L._engine.shuffler(D._weights, BUDGET), L._engine.inverse(D._weights, BUDGET)
    assert shuffled.mean_word() == pytest.approx(inverse.mean_word(), abs=1e-10)
    assert shuffled.log_total() == pytest.approx(inverse.log_total(), abs=1e-9)
    means = D.sample_words(300, 1, method="shuffling").mean(0)
    assert means == pytest.approx(inverse.mean_word(), abs=0.3)


def test_a_region_and_its_graph_have_the_same_probabilities():
    region = dl.hexagon(14, 16, 18)
    weights = dict(zip(region.pairs, np.random.default_rng(1).uniform(0.2, 5, len(region.pairs))))
    L = dl.MatchingLattice(region.to_networkx())
    D, tilings = L.distribution(weights, 0.9), dl.TilingLattice(region).distribution(weights, 0.9)
    expected = dict(zip(region.pairs, tilings.probabilities()))
    assert dict(zip(L.edges, D.probabilities())) == pytest.approx(expected, rel=0, abs=1e-11)
    assert D.log_partition_function() == pytest.approx(tilings.log_partition_function(), rel=1e-12)


def test_a_large_fortress_has_yangs_count():
    """Yang counted 5**(n * n) tilings for a fortress of the order 2n."""
    D = dl.MatchingLattice(fortress(60)).distribution()
    assert D.log_partition_function() == pytest.approx(30**2 * math.log(5), abs=1e-8)


@pytest.mark.parametrize(
    ("lattice", "method"),
    [
        (lambda: dl.MatchingLattice(fortress(30)), DiamondShuffler),
        (lambda: dl.MatchingLattice(fortress(8)), Inverse),
        (lambda: dl.MatchingLattice(tube(20, 100)), Inverse),
        (lambda: dl.MatchingLattice(dl.benzenoid("333333")), Walk),
    ],
    ids=["fortress", "small fortress", "tube", "coronene"],
)
def test_shuffling_gives_way_on_small_graphs_and_on_long_thin_ones(lattice, method):
    L = lattice()
    D = L.distribution(q=0.9)
    assert D.probabilities().sum() == pytest.approx(L._engine.encoding.minimal.sum())
    assert type(D._solver[1]) is method


def test_a_seed_gives_the_same_sample_whether_or_not_the_graph_has_been_drawn():
    for side in 4, 8, 12, 16:
        fresh, drawn = (dl.MatchingLattice(fortress(side)) for _ in "ab")
        drawn.distribution(q=2).sample(method="shuffling")
        assert fresh.sample(1) == drawn.sample(1) == pickle.loads(pickle.dumps(drawn)).sample(1)


@pytest.mark.parametrize("q", [1, 0.999])
def test_a_diamond_that_does_not_fit_is_refused_with_the_memory_that_is_enough(q, monkeypatch):
    monkeypatch.delattr("distlattice.core.sampling.methods.Methods.trial")
    D = dl.MatchingLattice(fortress(100)).distribution(q=q)
    error = refusal(D.sample, max_memory="10M")
    assert "shuffling in a diamond of order" in str(error)
    assert str(refusal(D.probabilities, max_memory="10M")) == str(error)
    monkeypatch.undo()
    assert len(D.sample(max_memory=figure(error)).edges) == 39_800 // 2


def test_a_tree_like_graph_whose_diamond_does_not_fit_takes_the_tree():
    L = dl.MatchingLattice(nested(4000, 0))
    assert "diamond" in str(refusal(L.sample, method="shuffling", max_memory="50M"))
    assert L.sample(1, max_memory="50M") == L.sample(1, method="tree")
    assert L.distribution().probabilities(max_memory="50M").sum() == pytest.approx(2000)


def test_a_long_tube_is_refused_before_any_tables_are_tried(monkeypatch):
    monkeypatch.delattr("distlattice.core.sampling.methods.Methods.tree")
    monkeypatch.delattr("distlattice.core.sampling.methods.Methods.by_diagram")
    assert "order 4,0" in str(refusal(dl.MatchingLattice(tube(6, 1000)).sample))
