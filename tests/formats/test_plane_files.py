"""Files of plane graphs, as generators and networkx write them."""

import io
import json
import struct
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given

import distlattice as dl
from tests.helpers.oracles import matchings
from tests.helpers.strategies import plane_graphs, randoms

SQUARE = bytes([4, 2, 4, 0, 3, 1, 0, 4, 2, 0, 1, 3, 0])
HEADER = b">>planar_code<<"


def read(data, name="", **options):
    data = data.encode() if isinstance(data, str) else data
    if name:
        Path(name).write_bytes(data)
    return list(dl.read_plane_graphs(name or io.BytesIO(data), **options))


def counts(*arguments, **options):
    return list(map(dl.count_matchings, read(*arguments, **options)))


@given(plane_graphs, randoms)
def test_planar_code_keeps_the_order_around_each_vertex(graph, rng):
    if graph:
        rings = nx.check_planarity(nx.convert_node_labels_to_integers(graph, 1))[1].get_data()
        entries = [len(graph), *(v for u in sorted(rings) for v in [*rings[u], 0])]
        header, order = rng.choice(
            [(HEADER, "<"), (b">>planar_code le<<", "<"), (b">>planar_code be<<", ">")]
        )
        narrow, wide = read(header + bytes(entries) + struct.pack(f"{order}B{len(entries)}H", 0, *entries))
        for u, ring in rings.items():
            for v, following in zip(ring, ring[1:] + ring[:1]):
                assert narrow[u][v]["cw"] == wide[u][v]["cw"] == following
        assert dl.MatchingLattice(narrow).count() == len(list(matchings(graph)))


def test_every_cut_in_a_planar_code_is_named_after_the_graphs_before_it():
    for length in range(1, len(SQUARE)):
        graphs = dl.read_plane_graphs(io.BytesIO(HEADER + SQUARE + SQUARE[:length]))
        assert dl.count_matchings(next(graphs)) == 2
        with pytest.raises(
            dl.FormatError, match=f"graph 2: the file is cut off at vertex {(length + 2) // 3} of 4"
        ):
            next(graphs)


@pytest.mark.parametrize("name", ["", "a.bec", "a.txt", "a.csv"])
def test_codes_with_names_comments_and_the_marks_of_windows(name):
    text = "# acenes\r\n55 naphthalene\r\n\r\n5252,anthracene\r\n6\r\n444"
    assert counts(text.encode("utf-8-sig"), name) == counts(text.encode("utf-16"), name) == [3, 4, 2, 0]


def test_the_formats_of_networkx_keep_positions_and_weights():
    graph = nx.ladder_graph(3)
    nx.set_edge_attributes(graph, {edge: 2 + i for i, edge in enumerate(graph.edges)}, "weight")
    pos = {node: (node % 3, node // 3 / 2) for node in graph}
    total = dl.MatchingLattice(graph).distribution("weight").partition_function()
    placed, apart, dotted = graph.copy(), graph.copy(), graph.copy()
    nx.set_node_attributes(placed, pos, "pos")
    nx.set_node_attributes(apart, {node: {"x": float(x), "y": y} for node, (x, y) in pos.items()})
    nx.set_node_attributes(dotted, {node: f'"{x},{y}!"' for node, (x, y) in pos.items()}, "pos")
    texts = [
        json.dumps(nx.node_link_data(placed, edges="edges")),
        json.dumps(nx.node_link_data(placed.to_directed(), edges="links")),
        "\n".join(nx.generate_graphml(apart)),
        nx.nx_pydot.to_pydot(dotted).to_string(),
    ]
    for text in texts:
        [found] = read(text)
        assert {int(node): place for node, place in found.nodes(data="pos")} == pos
        assert dl.MatchingLattice(found).distribution("weight").partition_function() == total
    assert counts("\n".join(nx.generate_edgelist(graph, data=False))) == [3]
    assert counts("source,target\n" + "".join(f"{u},{v}\n" for u, v in graph.edges), "a.csv") == [3]


def total_weight(text, attribute, name=""):
    [graph] = read(text, name)
    return dl.MatchingLattice(graph).distribution(attribute).partition_function()


def test_the_defaults_of_dot_count():
    assert total_weight("graph { edge[J=3]; a--b[J=5]; b--c--d--a }", "J") == 5 * 3 + 3 * 3
    assert total_weight("graph { a--b; { edge[J=7]; b--c } edge[J=2]; c--d--a }", "J") == 1 * 2 + 7 * 2
    [graph] = read("graph { node[y=1]; a[x=0]; b[x=2]; a--b }")
    assert dict(graph.nodes(data="pos")) == {"a": (0, 1), "b": (2, 1)}


def test_two_directions_with_different_weights_have_none():
    text = "digraph { a->b[J=5, K=2, id=1]; b->a[J=7, K=2, id=2] }"
    assert total_weight(text, "K") == 2
    with pytest.raises(dl.DistLatticeError, match=r"edge \('a', 'b'\) must be a real number, not \(5, 7\)"):
        total_weight(text, "J")


def test_the_other_columns_of_a_table_are_attributes():
    text = "J,source,target,K\n5,a,b,1\n2,b,c\n3,c,d,1\n1/2,d,a,1\n"
    assert total_weight(text, "J", "a.csv") == 5 * 3 + 1
    with pytest.raises(dl.DistLatticeError, match=r"edge \('b', 'c'\) must be a real number, not ''"):
        total_weight(text, "K", "a.csv")


def test_a_list_of_edges_is_not_taken_for_codes():
    assert counts("55 6\n6 444\n444 5252\n5252 55\n") == [2]
    assert counts("a 6\na 7\nb 7\nb 8\nc 8\nc 6\n") == counts("6 a\n7 a\n6 b\n7 b", format="edges") == [2]


@pytest.mark.parametrize(
    ("data", "name", "cause"),
    [
        ("55\n\n554\n", "a.bec", "a.bec: line 3: the walk of the code '554' does not close"),
        ("55\n55 5252\n", "a.bec", "line 2: expected one boundary-edges code"),
        ("56 naphthalene\n4343 pyrene\n", "a.txt", "line 1: the code '56' has '6' at place 2"),
        ("naphthalene 55\npyrene 4343\n", "a.txt", "line 1: .* a name after it"),
        ("6 a\n7 a\n6 b\n7 b\n", "", "line 2: .* If these lines are edges, set format="),
        (b">>planar_code xx<<" + SQUARE, "a.plc", "a header is >>planar_code<<"),
        (HEADER + bytes([2, 3, 0, 1, 0]), "", "graph 1: vertex 1 has the neighbour 3, but there are 2"),
        (HEADER + bytes([2, 1, 0, 0]), "", "loop at vertex 1"),
        (HEADER + bytes([2, 2, 2, 0, 1, 1, 0]), "", "parallel edges between the vertices 1 and 2"),
        (HEADER + bytes([2, 2, 0, 0]), "", "2 does not have 1"),
        (HEADER + bytes([0, 4]), "", "cut off in its size"),
        ("graph { a -- b; b -- a }", "", "parallel edges between the nodes 'a' and 'b'"),
        ("a b\nb c\na b\n", "", "parallel edges between the nodes 'a' and 'b'"),
        ("graph { a -- a }", "", "loop at the node 'a'"),
        ("source,target,weight\na,b,2\nTotal,,2\n", "a.csv", "'Total' stands alone"),
        ("source,target\n", "a.csv", "lists no edge"),
        (" \n", "a.bec", "empty"),
    ],
)
def test_bad_files(data, name, cause):
    with pytest.raises(dl.FormatError, match=cause):
        read(data, name)


def test_the_limits():
    with pytest.raises(dl.LimitError, match="max_bytes"):
        read("55\n" * 10, max_bytes=20)
    with pytest.raises(dl.LimitError, match="max_nodes"):
        read("55\n", max_nodes=9)
