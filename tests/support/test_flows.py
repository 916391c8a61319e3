"""The pseudoflow, against networkx's maximum flow."""

import random

import networkx as nx
import numpy as np
import pytest

from distlattice.support.arrays import Arcs
from distlattice.support.flows import pseudoflow
from distlattice.support.flows.forest import Forest
from distlattice.support.flows.residual import Residual
from distlattice.support.searches import leads_to


def any_edges(rng):
    """A random graph, a long thin one, or a tiny one."""
    size = rng.choice([2, 3, 5, 12, 60])
    reach = rng.choice([1, 3, size])
    tail = np.array([rng.randrange(size) for _ in range(rng.randint(0, 4 * size))], int)
    head = np.array([(node + rng.randint(-reach, reach)) % size for node in tail], int)
    excess = np.array([rng.choice([0, rng.randint(-9, 9)]) for _ in range(size)])
    return size, tail[tail != head], head[tail != head], excess


def stranded(tail, head, capacities, excess):
    """The excess that a maximum flow cannot move."""
    graph = nx.empty_graph([*range(len(excess)), "s", "t"], nx.DiGraph)
    for u, v, capacity in zip(tail.tolist(), head.tolist(), capacities):
        graph.add_edge(u, v, capacity=capacity + graph.get_edge_data(u, v, {}).get("capacity", 0))
    for node, amount in enumerate(excess.tolist()):
        graph.add_edge(*(("s", node) if amount > 0 else (node, "t")), capacity=abs(amount))
    return excess[excess > 0].sum() - nx.maximum_flow_value(graph, "s", "t")


@pytest.fixture(params=[(pseudoflow.PATIENCE, pseudoflow.STRETCH), (0.05, 3)], ids=["usual", "restless"])
def pace(request, monkeypatch):
    monkeypatch.setattr(pseudoflow, "PATIENCE", request.param[0])
    monkeypatch.setattr(pseudoflow, "STRETCH", request.param[1])


def test_a_flow_with_capacities_is_maximum_and_keeps_its_books(pace):
    rng = random.Random(1)
    for _ in range(400):
        size, tail, head, excess = any_edges(rng)
        capacities = [rng.randint(0, 6) for _ in tail]
        network, forward = Residual.of_edges(size, tail, head, np.dtype(np.int64))
        network.left[forward] = capacities
        forest = Forest.of_roots(excess)
        pseudoflow.saturate(network, forest)
        flow = network.left[network.twin[forward]]
        assert forest.excess[forest.excess > 0].sum() == stranded(tail, head, capacities, excess)
        assert (network.left >= 0).all() and (network.left[forward] + flow).tolist() == capacities
        assert (excess + np.bincount(head, flow, size) - np.bincount(tail, flow, size) == forest.excess).all()


def test_a_flow_without_limits_is_maximum(pace):
    rng = random.Random(2)
    for _ in range(400):
        size, tail, head, excess = any_edges(rng)
        forest = Forest.of_roots(excess)
        pseudoflow.saturate(Residual.unlimited(*Arcs.build(size, tail, head, head)[:2]), forest)
        assert forest.excess[forest.excess > 0].sum() == stranded(tail, head, [10**6] * len(tail), excess)


def test_paths_are_found_from_more_starts_than_a_word_has_bits():
    dag = nx.DiGraph(map(sorted, nx.gnm_random_graph(150, 300, seed=1).edges))
    first, last = np.random.default_rng(1).choice(list(dag), (2, 2000))
    found = leads_to(150, *np.array(dag.edges).T, first, last)
    assert found.tolist() == [nx.has_path(dag, u, v) for u, v in zip(first.tolist(), last.tolist())]
    assert 0 < found.sum() < 2000
