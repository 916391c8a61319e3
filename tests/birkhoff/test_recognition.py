from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import distlattice as dl
from distlattice import birkhoff
from distlattice.birkhoff import codes
from tests.helpers import oracles
from tests.helpers.oracles import bound, down, up
from tests.helpers.strategies import dags, randoms


def by_definition(graph):
    pairs = list(product(graph, repeat=2))
    ups, downs = ({x: side(graph, x) for x in graph} for side in (up, down))
    join, meet = (
        {(x, y): next((z for z in sets if sets[z] == sets[x] & sets[y]), None) for x, y in pairs}
        for sets in (ups, downs)
    )
    if not graph or None in join.values() or None in meet.values():
        return False
    return all(meet[x, join[y, z]] == join[meet[x, y], meet[x, z]] for x, y in pairs for z in graph)


def checked_witness(graph):
    with pytest.raises(dl.NotDistributiveError) as caught:
        birkhoff.represent(graph)
    witness = caught.value.witness
    if len(witness) == 2:
        assert bound(graph, up if "no join" in str(caught.value) else down, *witness) is None
    elif graph:
        x, y, z = witness
        left = bound(graph, down, x, bound(graph, up, y, z))
        right = bound(graph, up, bound(graph, down, x, y), bound(graph, down, x, z))
        assert None is not left != right is not None
    return witness


def partitions(items):
    if not items:
        return [frozenset()]
    first = frozenset(items[:1])
    return [p - {block} | {block | first} for p in partitions(items[1:]) for block in [*p, frozenset()]]


@pytest.mark.parametrize(
    ("edges", "size"),
    [
        pytest.param(["0a", "ab", "b1", "0c", "c1"], 3, id="pentagon"),
        pytest.param(["0a", "0b", "0c", "a1", "b1", "c1"], 3, id="diamond"),
        pytest.param(["0a", "0b", "ac", "ad", "bc", "bd", "c1", "d1"], 2, id="bowtie"),
        pytest.param(["0a", "0b"], 2, id="no top"),
        pytest.param(["a1", "b1"], 2, id="no bottom"),
        pytest.param(
            [(p, p - {a, b} | {a | b}) for p in partitions([1, 2, 3, 4]) for a, b in combinations(p, 2)],
            3,
            id="partitions",
        ),
    ],
)
def test_rejections_have_a_witness(edges, size):
    graph = nx.DiGraph(map(tuple, edges))
    assert not birkhoff.is_distributive(graph)
    assert len(checked_witness(graph)) == size


@given(dags, randoms)
def test_represent_gives_the_order_back(dag, rng):
    graph = oracles.inclusion_covers(oracles.ideals(dag))
    graph = nx.transitive_closure_dag(graph) if rng.random() < 0.3 else graph
    nx.set_node_attributes(graph, {x: len(x) for x in graph}, "size")
    found, principal = birkhoff.represent(graph), {node: frozenset(down(dag, node)) for node in dag}
    assert dict(found.order.nodes(data="size")) == {x: len(x) for x in principal.values()}
    assert set(found.order.edges) == {
        (principal[a], principal[b]) for a, b in nx.transitive_reduction(dag).edges
    }
    assert found.ideal_of == {x: frozenset(principal[node] for node in x) for x in graph}


@settings(max_examples=5 * settings.default.max_examples)
@given(dags, randoms)
def test_a_changed_diagram_is_judged_as_the_definition_says(dag, rng):
    graph = dl.IdealLattice(dag.subgraph(list(dag)[:5])).hasse_diagram()
    nodes = sorted(graph, key=lambda node: graph.nodes[node]["rank"])
    lower, upper = sorted(rng.choices(range(len(nodes)), k=2))
    change = rng.choice(["cut", "link", "drop", "skip", "insert"])
    if change == "cut" and graph.edges:
        graph.remove_edge(*rng.choice(list(graph.edges)))
    elif change in ("drop", "skip"):
        graph = nx.transitive_closure_dag(graph) if change == "skip" else graph
        graph.remove_node(nodes[lower])
    elif lower < upper:
        nx.add_path(graph, [nodes[lower], *(["new"] if change == "insert" else []), nodes[upper]])
    assert birkhoff.is_distributive(graph) == by_definition(graph)
    if not by_definition(graph):
        checked_witness(graph)


@given(dags, randoms, st.integers(0, 3), st.integers(1, 3))
def test_counted_chains_change_no_answer(dag, random, plain, chains):
    """Only a tall lattice has them, so here they begin early. Some lattices lose or gain an edge."""
    graph = dl.IdealLattice(dag).hasse_diagram()
    if len(graph) > 1 and random.random() < 0.6:
        edge = sorted(random.sample(range(len(graph)), 2), key=lambda node: (graph.nodes[node]["rank"], node))
        (graph.remove_edge if graph.has_edge(*edge) else graph.add_edge)(*edge)

    def answer():
        try:
            found = birkhoff.represent(graph)
        except dl.NotDistributiveError:
            return checked_witness(graph)
        assert all(found.ideal_of[x] == down(graph, x) & set(found.order) for x in graph)
        return list(found.order.edges)

    expected = answer()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(codes, "PLAIN", plain)
        patch.setattr(codes, "CHAINS", chains)
        assert answer() == expected
