"""networkx's four forms of JSON, in the cases that its own readers get wrong."""

import json
from functools import partial
from io import BytesIO

import networkx as nx
import pytest

import distlattice as dl

ROOT, LEFT, RIGHT = ((0, 0), 1), ((0, 1), 1), ((1, 0), 2)
FORMS = [
    partial(nx.node_link_data, edges="edges"),
    nx.adjacency_data,
    nx.cytoscape_data,
    partial(nx.tree_data, root=ROOT),
]
NODES = [{"id": 1}, {"id": 2}]


def read(data):
    return dl.read_graph(BytesIO(json.dumps(data).encode()))


@pytest.mark.parametrize("form", FORMS)
def test_tuples_come_back_in_their_order(form):
    graph = read(form(nx.DiGraph([(ROOT, RIGHT), (ROOT, LEFT)])))
    assert list(graph) == [ROOT, RIGHT, LEFT]
    assert list(graph.edges) == [(ROOT, RIGHT), (ROOT, LEFT)]


def test_cytoscapes_own_nodes_have_only_an_id():
    nodes = [{"data": {"id": "b"}}, {"data": {"id": "a"}}]
    graph = read({"elements": {"nodes": nodes, "edges": [{"data": {"source": "a", "target": "b"}}]}})
    assert (list(graph), list(graph.edges)) == (["b", "a"], [("a", "b")])


def test_a_repeated_edge_keeps_both_weights():
    edges = [{"source": 1, "target": 2, "weight": weight} for weight in (3, 4)]
    graph = read({"directed": True, "multigraph": False, "nodes": NODES, "edges": edges})
    assert list(graph.edges(data="weight")) == [(1, 2, 3), (1, 2, 4)]


@pytest.mark.parametrize("lists", [[[{"id": 2}], [{"id": 1}]], [[{"id": 2}], []], [[], [{"id": 1}]]])
def test_an_undirected_edge_counts_once_at_whichever_ends_it_stands(lists):
    assert list(read({"directed": False, "nodes": NODES, "adjacency": lists}).edges()) == [(1, 2)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"id": 1, "children": [{"id": 2}, {"id": 3, "children": [{"id": 2}]}]}, "two nodes have the id 2"),
        ({"nodes": NODES, "adjacency": [[], [{"id": 3}]]}, "an edge ends at 3"),
        ({"nodes": NODES, "adjacency": [[]]}, "one list for each"),
    ],
)
def test_a_bad_file_is_refused(data, cause):
    with pytest.raises(dl.FormatError, match=cause):
        read(data)
