"""Pictures and files of matchings, read back from what is written."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from matplotlib.path import Path as Outline

import distlattice as dl
from distlattice.export.writing import render
from tests.helpers.oracles import matchings
from tests.helpers.strategies import plane_graphs

CORONENE = dl.MatchingLattice(dl.benzenoid("333333"))


class Picture:
    def __init__(self, obj, **options):
        self.svg = ElementTree.fromstring(render(obj, ".svg", **options))

    def items(self, role):
        return self.svg.findall(f"{{*}}g[@class='{role}']/*")

    def points(self, role):
        text = " ".join(
            e.get("d") or e.get("points") or f"{e.get('cx')} {e.get('cy')}" for e in self.items(role)
        )
        return np.array(re.findall(r"-?[0-9.]+", text), float).reshape(-1, 2)

    def texts(self, role):
        return [element.text for element in self.items(role)]

    def places(self):
        return dict(zip(self.texts("name"), self.points("atom")))

    def edges(self, role):
        """The two named nodes that each line ends nearest to."""
        names, near = self.texts("name"), self.points(role)[:, None] - self.points("atom")
        return {frozenset(names[i] for i in pair) for pair in np.hypot(*near.T).argmin(0).reshape(-1, 2)}


def named(edges):
    return {frozenset(map(str, edge)) for edge in edges}


@settings(max_examples=20)
@given(plane_graphs)
def test_a_picture_shows_the_graph_and_its_matched_edges(graph):
    if graph:
        x = dl.MatchingLattice(graph := nx.convert_node_labels_to_integers(graph)).top
        picture = Picture(x, labels=True, bonds=False)
        assert (picture.edges("graph"), picture.edges("matched")) == (named(graph.edges), named(x.edges))


def test_double_bonds_and_arrows_lie_in_their_rings():
    for x in CORONENE:
        picture = Picture(x, labels=True, flips=True)
        rings = {site: Outline([picture.places()[str(atom)] for atom in site]) for site in CORONENE.sites}
        assert picture.edges("matched") == named(x.edges) and not picture.items("vertex")
        assert sum(ring.contains_points(picture.points("matched")).sum() for ring in rings.values()) == 24
        for role, covers in ("flip-up", CORONENE.upper_covers(x)), ("flip-down", CORONENE.lower_covers(x)):
            arrows = picture.points(role)
            assert {site for site, ring in rings.items() if ring.contains_points(arrows).any()} == set(covers)


def test_a_site_shows_its_letter_outside_if_its_face_is_unbounded():
    L = dl.MatchingLattice(dl.rectangle(2, 3).to_networkx(), outer=[(0, 0), (0, 1), (1, 0), (1, 1)])
    picture = Picture(L.top, labels=True, sites=True)
    inside = Outline([picture.places()[str(cell)] for cell in [(0, 0), (0, 2), (1, 2), (1, 0)]])
    assert inside.contains_points(picture.points("site")).tolist() == [len(site) == 4 for site in L.sites]
    assert picture.texts("letter") == list(map(str, L.word(L.top)))


def test_a_map_has_the_pauling_bond_orders():
    graph = dl.benzenoid("5351")
    found, picture = list(matchings(graph)), Picture(dl.MatchingLattice(graph).distribution(), labels=True)
    orders = [sum(edge in x for x in found) / len(found) for edge in graph.edges]
    assert picture.texts("chance") == [f"{order:.2f}" for order in orders]
    middles = [(picture.places()[str(u)] + picture.places()[str(v)]) / 2 for u, v in graph.edges]
    assert picture.points("tag").reshape(-1, 4, 2).mean(1) == pytest.approx(np.array(middles), abs=0.02)


def test_a_graph_without_a_matching_shows_why():
    picture = Picture(nx.star_graph(["hub", "<a>", "&b"]), labels=True)
    assert sorted(picture.texts("name")) == ["&b", "<a>", "hub"]
    assert (len(picture.items("witness")), picture.points("neighbour").tolist()) == (
        2,
        [picture.places()["hub"].tolist()],
    )


def test_diagrams_and_notebooks():
    order = dl.birkhoff.irreducible_order(CORONENE)
    assert len(Picture(CORONENE).points("matched")) == 20 * 24
    assert len(Picture(order, tilings=CORONENE.join_irreducibles(), bonds=False).points("matched")) == 8 * 24
    assert CORONENE._repr_svg_().count('"matched"') == 20 and '"matched"' in CORONENE.top._repr_svg_()
    for graph in nx.Graph(), nx.path_graph(2):
        L = dl.MatchingLattice(graph)
        assert all(render(obj, ".png").startswith(b"\x89PNG") for obj in (L, L.top, L.distribution(), graph))


def test_a_matching_as_text_and_json():
    x = dl.MatchingLattice(nx.Graph([("a b", 1), (1, "1"), ("1", (0, 0))])).top
    dl.export.write(x, "m.txt")
    dl.export.write(x, "m.json")
    pairs = [["a b", "1"], ["'1'", "(0, 0)"]]
    assert json.loads(Path("m.json").read_text()) == pairs
    assert list(map(list, dl.read_graph("m.txt", skip_lines=0).edges)) == pairs


def test_limits_and_options():
    for obj in CORONENE.top, CORONENE.distribution():
        with pytest.raises(dl.LimitError, match=r"24 nodes.*max_cells"):
            render(obj, ".svg", max_cells=23)
    with pytest.raises(dl.DistLatticeError, match="no option 'heights'"):
        render(CORONENE.top, ".svg", heights=True)
    with pytest.raises(dl.DistLatticeError, match="flips belong to a matching"):
        render(nx.path_graph(2), ".svg", flips=True)
