"""Each option of ``write`` has its effect, on the three tilings of the 2 by 3 rectangle."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import distlattice as dl
from distlattice.export.colours import EDGES, MARKS
from tests.helpers.drawings import discs, groups, labelled, lines, polygons, texts
from tests.helpers.oracles import heights_of

L = dl.TilingLattice(dl.rectangle(2, 3))
BOTTOM, MIDDLE, TOP = L
MARKED = {
    "title": "A chain",
    "irreducibles": "meet",
    "interval": L.interval(MIDDLE, TOP),
    "path": [BOTTOM, MIDDLE],
    "color_edges": True,
}


def written(obj, name, **options):
    dl.export.write(obj, name, **options)
    return Path(name).read_text("utf-8")


def drawn(obj, **options):
    return ElementTree.fromstring(written(obj, "a.svg", **options))


def test_the_marks_of_a_tiling():
    svg = drawn(TOP, title="The top", heights=True, sites=True, flips=True)
    [numbers] = groups(svg, "height")
    in_reading_order = sorted(numbers, key=lambda text: (float(text.get("y")), float(text.get("x"))))
    expected = heights_of(TOP.tiles, "square")
    assert [int(text.text) for text in in_reading_order] == [expected[vertex] for vertex in sorted(expected)]
    assert "The top" in texts(svg)
    assert len(discs(svg, "site")) == 2
    assert (len(polygons(svg, "flip-up")), len(polygons(svg, "flip-down"))) == (0, 1)


def test_the_marks_of_a_diagram():
    svg = drawn(L, nodes="words", **MARKED)
    places = labelled(svg)

    def inside(outlines):
        rows = [[float(y) for y in re.findall(r",([0-9.]+)", outline)] for outline in outlines]
        return {word for word, (_, y) in places.items() for row in rows if min(row) < y < max(row)}

    assert sorted(places, key=lambda word: places[word][1]) == ["11", "01", "00"]
    assert "A chain" in texts(svg)
    assert inside(lines(svg, "irreducible")) == inside(lines(svg, "path")) == {"00", "01"}
    assert inside(shape.get("points") for shape in groups(svg, "interval")[0]) == {"01", "11"}
    assert [group.get("stroke") for group in groups(svg, "step")] == [MARKS["path"]]
    assert [group.get("stroke") for group in groups(svg, "edge")] == [EDGES[0]]


def test_an_order_shows_the_given_tilings():
    order = dl.birkhoff.irreducible_order(L)
    assert len(polygons(drawn(order, tilings=L.join_irreducibles()), "tile")) == 2 * 3
    assert polygons(drawn(order), "tile") == []


def test_the_marks_in_dot():
    text = written(L, "a.dot", **MARKED | {"path": [MIDDLE]})

    def having(colour):
        return re.findall(rf"(?m)^(n.*?) \[.*{colour}", text)

    assert 'label="A chain"' in text
    assert having(MARKS["irreducible"]) == ["n0"]
    assert having(MARKS["path"]) == ["n1"]
    assert having(MARKS["interval"]) == ["n1", "n2"]
    assert (having(EDGES[1]), having(EDGES[0])) == (["n0 -> n1"], ["n1 -> n2"])


def test_the_title_of_the_page_and_the_rows_of_the_table():
    assert "<h1>A chain</h1>" in written(L, "a.html", title="A chain")
    assert written(L, "a.csv").split()[-2:] == ['"00","01"', '"01","11"']


@pytest.mark.parametrize(
    ("obj", "name", "limit", "size"),
    [
        (TOP, "a.svg", "max_cells", 6),
        (L, "a.svg", "max_nodes", 3),
        (L, "a.dot", "max_nodes", 3),
        (L, "a.csv", "max_nodes", 3),
        (L, "a.html", "max_nodes", 2),  # the irreducibles
        (L, "a.html", "max_cells", 6),
    ],
)
def test_a_limit_allows_just_its_size(obj, name, limit, size):
    assert written(obj, name, **{limit: size}) == written(obj, name)
    with pytest.raises(dl.LimitError, match=limit):
        dl.export.write(obj, name, **{limit: size - 1})


def test_a_diagram_shows_tilings_only_within_max_cells():
    assert len(polygons(drawn(L, max_cells=3 * 6), "tile")) == 3 * 3
    assert texts(drawn(L, max_cells=3 * 6 - 1)) == ["00", "01", "11"]
