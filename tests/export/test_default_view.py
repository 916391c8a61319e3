"""What the default view gives the kinds that have no picture of their own for it."""

import json
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import distlattice as dl
from tests.helpers.drawings import picture, texts

VEE = nx.DiGraph([("a", "b"), ("a", "c")])
CARDS = {"000": "{}", "100": "{a}", "101": "{a, c}", "110": "{a, b}", "111": "{a, b, c}"}


@pytest.fixture
def on_vee(run):
    dl.export.write(VEE, "vee.edges")

    def call(command):
        status, text, message = run(*command.split(), "--poset", "vee.edges")
        assert (status, message) == (0, "")
        return text

    return call


def cards(svg):
    found = texts(ElementTree.fromstring(svg))
    return list(zip(found[::2], found[1::2]))


def test_the_map_of_an_order_has_the_share_of_ideals_with_each_node(on_vee):
    expected = ["a", "0.80", "b", "0.40", "c", "0.40"]
    assert texts(picture(dl.IdealLattice(VEE).distribution()))[:6] == expected
    on_vee("average -o map.svg")
    assert texts(ElementTree.parse("map.svg"))[:6] == expected


def test_an_ideal_is_drawn_as_its_word_and_its_members(on_vee):
    assert on_vee("draw --word 101") == "101\n{a, c}\n"
    on_vee("draw --top -o top.svg")
    assert cards(Path("top.svg").read_text()) == [("111", "{a, b, c}")]
    on_vee("draw --word 110 -o ideal.json")
    assert json.loads(Path("ideal.json").read_text()) == ["a", "b"]


def test_a_sheet_has_all_ideals_or_the_sampled_ones(on_vee):
    assert cards(on_vee("sheet")) == list(CARDS.items())
    words = on_vee("sample -n 4 --seed 1").split()
    on_vee("sample -n 4 --seed 1 -o some.svg")
    assert cards(Path("some.svg").read_text()) == [(word, CARDS[word]) for word in words]


def test_the_nodes_of_any_lattice_can_show_their_sets():
    L = dl.MatchingLattice(nx.cycle_graph(4))
    assert set(texts(picture(L, nodes="sets"))) == {"{(0, 1), (2, 3)}", "{(0, 3), (1, 2)}"}
    with pytest.raises(dl.DistLatticeError, match="'maximal' is for an IdealLattice"):
        picture(L, nodes="maximal")
    with pytest.raises(dl.DistLatticeError, match="'sets' is for a lattice"):
        picture(VEE, nodes="sets")
