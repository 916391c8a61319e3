"""The pictures and files of matrices, patterns, solutions, stable matchings and cuts."""

import json
from io import BytesIO

import networkx as nx
import numpy as np
import pytest
from PIL import Image

import distlattice as dl
from distlattice.export.writing import render
from tests.helpers.drawings import groups, lines, picture, polygons, segments, texts
from tests.helpers.oracles import GUSFIELD_IRVING, NAMES

MATRIX = dl.alternating_sign_matrices(3).from_matrix([[0, 1, 0], [1, -1, 1], [0, 1, 0]])
PATTERN = dl.gelfand_tsetlin_patterns([12, 3, -1]).from_rows([[12, 3, -1], [7, 0], [5]])
LATTICES = {
    "matrices": dl.alternating_sign_matrices(3),
    "no entry": dl.alternating_sign_matrices(0),
    "patterns": dl.gelfand_tsetlin_patterns([2, 1, 0]),
    "no row": dl.gelfand_tsetlin_patterns([]),
    "solutions": dl.ConstraintLattice([], dict.fromkeys(NAMES, 10**30) | {"free": (0, 2)}),
    "no variable": dl.ConstraintLattice([]),
    "stable": dl.StableMatchingLattice(*GUSFIELD_IRVING),
    "awkward": dl.StableMatchingLattice(*[dict.fromkeys(NAMES, NAMES)] * 2),
    "nobody": dl.StableMatchingLattice({}, {}),
    "cuts": dl.MinCutLattice(nx.cycle_graph(5), 0, 2, capacity=None),
}


@pytest.mark.parametrize("name", LATTICES)
def test_each_has_a_diagram_a_map_a_table_and_a_page(name):
    L = LATTICES[name]
    assert len(lines(picture(L, irreducibles="join", monochrome=True), "edge")) == len(L.cover_edges())
    assert groups(picture(L.distribution()), "bar") and b"<h1>A lattice of" in render(L, ".html")
    assert render(L.distribution(), ".csv").count(b"\n") > len(L.distribution().probabilities())
    assert b"\\begin{tikzpicture}" in render(L if name == "cuts" else list(L), ".tikz")


def test_a_matrix_shows_its_signs_in_their_places():
    found = {
        (round(float(text.get("y")) / 32 - 0.85), round(float(text.get("x")) / 32 - 0.65)): text.text
        for text in picture(MATRIX).findall(".//{*}text")
    }
    assert found == {(0, 1): "1", (1, 0): "1", (1, 1): "−1", (1, 2): "1", (2, 1): "1"}


def test_a_large_matrix_has_four_frozen_corners():
    x = dl.alternating_sign_matrices(80).sample(rng=1)
    pixels = np.array(Image.open(BytesIO(render(x, ".png"))).convert("RGB"))
    sides = slice(20, 120), slice(-120, -20)
    corners = [
        np.unique(pixels[rows, cols].reshape(-1, 3), axis=0).tolist() for rows in sides for cols in sides
    ]
    assert len({tuple(colour) for [colour] in corners}) == 4


def test_a_pattern_has_each_entry_between_the_two_above_it():
    at = {
        text.text: (float(text.get("x")), float(text.get("y")))
        for text in picture(PATTERN).findall(".//{*}text")
    }
    for left, entry, right in ("12", "7", "3"), ("3", "0", "−1"), ("7", "5", "0"):
        assert at[left][0] < at[entry][0] < at[right][0] and at[left][1] == at[right][1] < at[entry][1]
    assert str(PATTERN) == "12   3  -1\n   7   0\n     5"


def test_a_stable_matching_joins_the_rows_of_its_pairs():
    m = LATTICES["stable"].egalitarian()
    rows = np.unique(segments(picture(m), "matched")[..., 1], return_inverse=True)[1].reshape(-1, 2)
    assert set(map(tuple, (rows + 1).tolist())) == m.pairs == set(map(tuple, json.loads(render(m, ".json"))))


def test_solutions_and_cuts_are_shown_by_their_names():
    assert texts(picture(dl.ConstraintLattice([("b", "a", -1)], {"a": (0, 1), "b": 2}))) == [
        "a=0, b=2",
        "a=1, b=2",
    ]
    assert texts(picture(LATTICES["cuts"]))[::5] == ["{0}", "{0, 1, 3, 4}"]


def test_matrices_and_patterns_are_written_as_rows():
    assert (
        json.loads(render(MATRIX, ".json"))
        == np.loadtxt(BytesIO(render(MATRIX, ".txt"))).tolist()
        == MATRIX.matrix.tolist()
    )
    assert json.loads(render(PATTERN, ".json")) == [[12, 3, -1], [7, 0], [5]]


@pytest.mark.parametrize("x", [MATRIX, PATTERN, LATTICES["stable"].top])
def test_text_has_the_wanted_size_in_a_picture_of_the_wanted_width(x):
    svg = picture(x, size=120, font_size=8)
    sizes = {float(group.get("font-size")) for group in svg.iter() if group.get("font-size")}
    assert float(svg.get("width").removesuffix("pt")) == 120 and list(sizes) == [pytest.approx(8, abs=0.05)]


def test_a_sheet_has_the_words_as_captions():
    assert {"000", "112"} <= set(texts(picture(list(LATTICES["patterns"]))))


def test_variables_on_a_grid_are_squares_beside_a_bar_that_tells_their_values_apart():
    L = dl.ConstraintLattice([], {(r, c): (10**9 + c, 10**9 + c + r % 2) for r in range(3) for c in range(5)})
    for svg in picture(L.top), picture(L.distribution()):
        corners = np.array([points.min(0) for _, points in polygons(svg, "cell")])
        assert [len(set(side)) for side in corners.T] == [5, 3] and "1000000002" in texts(svg)
