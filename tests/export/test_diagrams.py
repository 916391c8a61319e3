"""The names, the layout and the marks of Hasse diagrams, and the marks of flips."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import distlattice as dl
from distlattice import export
from tests.helpers.drawings import discs, groups, labelled, picture, polygons, segments, texts
from tests.helpers.oracles import HOLED
from tests.helpers.strategies import dags

L = dl.TilingLattice(dl.rectangle(4, 4))
ORDER = nx.DiGraph([("go shopping", "cook"), ("cook", "eat"), ("lay the table", "eat"), ("eat", "wash up")])
TODO = dl.IdealLattice(ORDER)
TOPS = list(map(set, nx.antichains(ORDER)))
DOWNSETS = [top.union(*(nx.ancestors(ORDER, node) for node in top)) for top in TOPS]


def sets(found):
    return {frozenset(filter(None, text.strip("↓{}").split(", "))) for text in found}


def dot_labels(dot):
    return [node.get("label").strip('"').replace("\\n", " ") for node in dot.get_nodes() if node.get("label")]


def test_ideals_show_their_names_in_pictures_and_on_request_in_dot():
    for options, expected in ({}, DOWNSETS), ({"nodes": "maximal"}, TOPS):
        svg = picture(TODO, **options)
        assert sets(labelled(svg)) == set(map(frozenset, expected)) and max(map(len, texts(svg))) <= 23
        assert sets(dot_labels(export.to_pydot(TODO, **{"nodes": "sets"} | options))) == sets(labelled(svg))
    assert "00000" in dot_labels(export.to_pydot(TODO))


def test_long_ideals_show_their_maximal_members():
    chain = dl.IdealLattice(nx.path_graph([f"step number {i}" for i in range(12)], nx.DiGraph))
    assert texts(picture(chain.interval(chain.at(10), chain.top))) == [
        f"↓{{step number {i}}}" for i in (9, 10, 11)
    ]


def test_names_with_commas_stay_apart():
    assert len(labelled(picture(dl.IdealLattice(nx.empty_graph(["a", "b", "a, b"], nx.DiGraph))))) == 8


def test_an_edge_names_what_it_adds():
    svg = picture(TODO, edge_labels=True)
    nodes, [added] = labelled(svg), groups(svg, "edge-label")
    edges = segments(svg, "edge")

    def at(point):
        return sets([min(nodes, key=lambda text: np.hypot(*(nodes[text] - point)))]).pop()

    assert [at(upper) - at(lower) for lower, upper in edges] == [{text.text} for text in added]
    assert {edge.get("label") for edge in export.to_pydot(TODO, edge_labels=True).get_edges()} == {
        f'"{node}"' for node in ORDER
    }


def test_own_labels(run):
    assert texts(picture(L, node_labels={L.bottom: "min", "111121111": "<max>"})) == ["min", "<max>"]
    assert texts(picture(L, nodes="dots", node_labels=L.index)) == list(map(str, range(36)))
    assert texts(picture(ORDER, node_labels={"eat": "dine"})) == [n.replace("eat", "dine") for n in ORDER]
    assert 'label="min"' in run("hasse", "2x2", "--node-label", "0", "min")[1]
    assert "label for '2', which is not a node" in run("hasse", "2x2", "--node-label", "2", "x")[2]


def test_the_irreducibles_of_an_order_have_its_names(run):
    export.write(ORDER, "todo.csv")
    assert run("poset", "--poset", "todo.csv", "-o", "a.svg")[0] == 0
    with open("a.svg") as file:
        assert ">wash up<" in file.read()


@pytest.mark.parametrize("lattice", [L, dl.TilingLattice(dl.rectangle(4, 6))])
def test_every_rank_is_centred(lattice):
    svg = picture(lattice, nodes="dots")
    x, y = discs(svg, "dot").T
    assert [x[y == row].mean() for row in set(y)] == pytest.approx(
        [float(svg.get("width")) / 2] * (lattice.height + 1), abs=0.02
    )


@settings(max_examples=15)
@given(dags)
def test_in_the_additive_layout_each_node_of_the_order_is_one_vector(dag):
    lattice = dl.IdealLattice(dag.subgraph(list(dag)[:6]))
    places = discs(picture(lattice, nodes="dots", layout="additive"), "dot")
    having = np.array([[1, *(node in x for node in lattice.sites)] for x in lattice], float)
    assert having @ np.linalg.lstsq(having, places)[0] == pytest.approx(places, abs=0.03)
    assert all(
        b[1] != a[1] or b[0] - a[0] > 21 for a, b in pairwise(sorted(places.tolist(), key=lambda p: p[::-1]))
    )
    assert places[0, 0] == pytest.approx(places[-1, 0], abs=0.02)


def test_the_additive_layout_needs_a_distributive_lattice():
    assert len(discs(picture(L.hasse_diagram(), nodes="dots", layout="additive"), "dot")) == 36
    for edges in ["0a", "0b", "0c", "a1", "b1", "c1"], ["0a", "ab", "b1", "0c", "c1"], ["ab", "cd"]:
        with pytest.raises(dl.DistLatticeError, match="distributive"):
            picture(nx.DiGraph(map(tuple, edges)), layout="additive")


def marked_vertices(svg, side):
    """For each defining dot, its vertex (row, col) in the square tiling that it lies on."""
    rims = segments(svg, "boundary").reshape(-1, 4 * side, 2, 2)
    boxes = [(rim.min((0, 1)), rim.max((0, 1))) for rim in rims]
    return [
        tuple(np.rint(side * (dot - low) / (high - low)).astype(int)[::-1].tolist())
        for dot in discs(svg, "defining")
        for low, high in boxes
        if (low < dot).all() and (dot < high).all()
    ]


@pytest.mark.parametrize("family", ["join", "meet"])
def test_an_irreducible_shows_its_site(family):
    tilings = getattr(L, f"{family}_irreducibles")()
    sites = [site for site, _ in tilings]
    assert marked_vertices(picture(dl.birkhoff.irreducible_order(L), tilings=tilings), 4) == sites
    assert marked_vertices(picture(tilings), 4) == sites
    in_listing_order = [site for site, _ in sorted(tilings, key=lambda key: L.index(tilings[key]))]
    assert marked_vertices(picture(L, irreducibles=family), 4) == in_listing_order


def test_a_flips_loop_and_arrow_lie_on_the_tiles_that_it_changes():
    lattice, kinds = dl.TilingLattice(HOLED), set()
    for t in list(lattice)[::7]:
        svg = picture(t, flips=True, sites=True)
        corner = segments(svg, "boundary").min((0, 1))

        def cells(points, corner=corner):
            return set(map(tuple, ((points.reshape(-1, 2) - corner) // 44).astype(int)[:, ::-1].tolist()))

        for way, covers in ("up", lattice.upper_covers(t)), ("down", lattice.lower_covers(t)):
            changed = [{cell for tile in t.tiles - other.tiles for cell in tile} for other in covers.values()]
            arrows = [points for _, points in polygons(svg, f"flip-{way}")]
            assert len(arrows) == len(changed)
            for flipped in changed:
                role, corners = ("loop", 3) if len(flipped) == 4 else ("hole-loop", 3)
                assert flipped <= cells(segments(svg, role))
                assert any(len(arrow) == corners and cells(arrow.mean(0)) <= flipped for arrow in arrows)
                kinds.add(role)
    assert kinds == {"loop", "hole-loop"}


def test_an_order_of_many_long_names_lies_sideways_with_arrows():
    names = [f"python3-package-{i}" for i in range(100)]
    order = nx.DiGraph([(name, names[i % 20]) for i, name in enumerate(names[20:])])
    order.add_edges_from((name, "app") for name in [*names[:20], names[99]])
    svg = picture(order)
    width, height = (float(svg.get(side)) for side in ("width", "height"))
    assert 1 / 3 < width / height < 3 and float(picture(order, layout="ranks").get("width")) > 5 * width
    place = labelled(svg)
    assert all(place[a][0] < place[b][0] for a, b in order.edges) and len(polygons(svg, "arrow")) == 21
    for small in nx.DiGraph(), nx.empty_graph(2, nx.DiGraph), dl.TilingLattice(dl.rectangle(2, 3)):
        assert picture(small, layout="sideways").get("width")
