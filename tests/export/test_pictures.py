import json
import math
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib import image, pyplot

import distlattice as dl
from distlattice import export
from distlattice.export import posets
from distlattice.export.diagrams import layout
from tests.helpers.drawings import groups, lines, picture, polygons, texts
from tests.helpers.oracles import AWKWARD, HOLED, NAMES, drawn

L = dl.TilingLattice(dl.rectangle(3, 4))
SHOWN = sorted(["'1'" if name == "1" else line for name in NAMES for line in str(name).split("\n")])


def corners(cell, grid):
    r, c = cell
    if grid == "square":
        return {(c, r), (c + 1, r), (c, r + 1), (c + 1, r + 1)}
    vertices = (
        [(r, c), (r, c + 2), (r + 1, c + 1)] if (r + c) % 2 else [(r, c + 1), (r + 1, c), (r + 1, c + 2)]
    )
    return {(x / 2, y * math.sqrt(3) / 2) for y, x in vertices}


def fitted(shapes):
    """Each shape's centre and size, in a picture moved and scaled to a standard place."""
    points = np.concatenate(shapes)
    return [np.append(s.mean(0) - points.min(0), np.ptp(s, axis=0)) / np.ptp(points[:, 0]) for s in shapes]


@pytest.mark.parametrize("region", [dl.rectangle(4, 6), dl.hexagon(2, 3, 4), HOLED])
def test_the_svg_has_each_tile_in_its_place_and_colour(region):
    t = dl.TilingLattice(region).sample(1)
    tiles, shapes = sorted(t.tiles), polygons(picture(t), "tile")
    expected = fitted([np.array(list(corners(a, region.grid) | corners(b, region.grid))) for a, b in tiles])
    gaps = np.abs(np.array(expected)[:, None] - fitted([points for _, points in shapes])).max(2)
    assert sorted(gaps.argmin(1)) == list(range(len(shapes)))
    assert gaps.min(1).max() < 0.001
    areas = {
        round(abs(np.sum(p[:, 0] * np.roll(p[:, 1], 1) - p[:, 1] * np.roll(p[:, 0], 1))), -2)
        for _, p in shapes
    }
    assert len(areas) == 1 and min(areas) > 0
    colours = {(b[0] - a[0], sum(a) % 2, shapes[i][0]) for (a, b), i in zip(tiles, gaps.argmin(1))}
    assert len(colours) == len({fill for *_, fill in colours}) == (4 if region.grid == "square" else 3)


def lightest(t):
    shapes = polygons(picture(t), "tile")
    return max(shapes, key=lambda shape: sum(bytes.fromhex(shape[0][1:])))[1]


def test_a_flip_up_lifts_the_light_face_of_a_cube():
    triangles = [
        {"n": r, "j": (c - r + 1) // 2, "type": 2 - (r + c) % 2} for r, c in dl.hexagon(1, 1, 1).cells
    ]
    turned = dl.parse_region(json.dumps({"triangles": triangles}))
    for cube in map(dl.TilingLattice, (dl.hexagon(1, 1, 1), turned)):
        assert lightest(cube.top)[:, 1].mean() < lightest(cube.bottom)[:, 1].mean()
    assert np.ptp(lightest(cube.top), axis=0) @ (1, -math.sqrt(3)) == pytest.approx(0, abs=0.1)


def test_triangle_json_is_drawn_as_its_app_draws_it():
    places = [(0, 0), (3, 1), (1, 4)]
    region = dl.parse_region(json.dumps({"triangles": [{"n": n, "j": j, "type": 2} for n, j in places]}))
    svg = picture(region)
    shapes = [np.unique(points, axis=0) for role in ("cell",) for _, points in polygons(svg, role)]
    vertices = [[(n, j), (n + 1, j), (n + 1, j - 1)] for n, j in sorted(places)]
    expected = [np.array([(n, -(n + 2 * j) / math.sqrt(3)) for n, j in triangle]) for triangle in vertices]
    assert np.allclose(fitted(shapes), fitted(expected), atol=0.001)


def test_marks_walls_and_witness():
    t = L.from_word("110000")
    svg = picture(t, heights=True, flips=True)
    assert texts(svg) == list(map(str, t.heights.values()))
    assert (len(polygons(svg, "flip-up")), len(polygons(svg, "flip-down"))) == (2, 1)
    assert texts(picture(t, sites=True)) == list("110000")
    assert len(lines(picture(dl.parse_region("X><\nXXX")), "wall")) == 1
    assert len(lines(picture(HOLED), "boundary")) == 24
    svg = picture(drawn("#..#", "####", "#..#"))
    assert (len(polygons(svg, "witness")), len(polygons(svg, "neighbour"))) == (2, 1)


def test_a_hasse_diagram_of_tilings_with_its_marks():
    x, y = L.from_word("110000"), L.from_word("011001")
    svg = picture(L, irreducibles="meet", interval=(x, L.top), path=L.geodesic(x, y), color_edges=True)
    assert len(polygons(svg, "tile")) == 11 * 6
    assert (len(lines(svg, "edge")), len(lines(svg, "step")), len(lines(svg, "path"))) == (11, 3, 4)
    assert (len(lines(svg, "irreducible")), len(polygons(svg, "interval"))) == (6, 7)
    assert len({group.get("stroke") for group in groups(picture(L, color_edges=True), "edge")}) == 6
    order = dl.birkhoff.irreducible_order(L)
    assert len(polygons(picture(order, tilings=L.meet_irreducibles()), "tile")) == 6 * 6


@pytest.mark.parametrize("shape", [(3, 4), (4, 6)])
def test_one_rank_a_row_from_the_bottom_up(shape):
    lattice = dl.TilingLattice(dl.rectangle(*shape))
    rows = {
        (sum(map(int, text.text)), float(text.get("y")))
        for text in picture(lattice, nodes="words").findall(".//{*}text")
    }
    assert [rank for rank, _ in sorted(rows, key=lambda row: -row[1])] == list(range(lattice.height + 1))


def test_names_stay_text_and_distinct():
    import pygraphviz

    assert sorted(texts(picture(AWKWARD))) == SHOWN
    assert sorted(text.get_text() for text in export.plot(AWKWARD).texts) == SHOWN
    by_graphviz = pygraphviz.AGraph(string=export.to_pydot(AWKWARD).to_string()).draw(
        format="svg", prog="dot"
    )
    assert sorted(texts(ElementTree.fromstring(by_graphviz))) == SHOWN
    assert texts(picture(L.top, title="</svg><script>\0")) == ["</svg><script>\\x00"]
    pyplot.close("all")


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs LaTeX and poppler"
)
def test_latex_compiles_the_tikz(tmp_path):
    export.write(AWKWARD, tmp_path / "names.tex", title=r"\input{x} --α×ж")
    subprocess.run(["pdflatex", "-halt-on-error", "names.tex"], cwd=tmp_path, check=True, capture_output=True)
    page = subprocess.run(
        ["pdftotext", "names.pdf", "-"], cwd=tmp_path, capture_output=True, text=True
    ).stdout
    assert page.count("\f") == 1
    assert all(
        name in page.replace(" ", "") for name in (r"\input{x}--α×[U+0436]", 'a"b', "<0,1>", "$x_1$5%{#~^")
    )


def test_png_pdf_tikz_and_axes(tmp_path):
    for extension in ".png", ".PDF", ".tikz":
        export.write(L.top, tmp_path / f"top{extension}")
    pixels = image.imread(tmp_path / "top.png")
    for fill, points in polygons(picture(L.top), "tile"):
        x, y = (2 * points.mean(0)).astype(int)
        assert bytes((255 * pixels[y, x, :3]).round().astype(np.uint8)).hex() == fill[1:]
    assert (tmp_path / "top.PDF").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "top.tikz").read_text().count("cycle") == 6
    _, ax = pyplot.subplots()
    assert export.plot(L, ax) is ax and ax.collections
    pyplot.close("all")


@pytest.mark.parametrize(
    "region", [dl.rectangle(4, 4), dl.hexagon(2, 2, 3), HOLED, dl.parse_region("AVVA\nVAAV")]
)
def test_different_tilings_print_differently(region):
    assert len(set(map(str, dl.TilingLattice(region)))) == dl.count_tilings(region)


def test_notebooks():
    for small in HOLED, L.top, L, dl.IdealLattice(AWKWARD), dl.Region([]), dl.IdealLattice(nx.DiGraph()):
        assert ElementTree.fromstring(small._repr_svg_()).tag.endswith("svg")
    huge = dl.TilingLattice(dl.aztec_diamond(200))
    for large in huge, huge.top, huge.region:
        assert large._repr_svg_() is None
        assert len(repr(large)) < 80


@pytest.mark.parametrize(
    ("obj", "name", "options", "cause"),
    [
        (L, "a.gif", {}, r"\.gif.*\.svg, \.png, \.pdf.*\.dot"),
        (L, "a.svg", {"heights": True}, "no option 'heights'"),
        (L, "a.svg", {"nodes": "stars"}, "stars"),
        (dl.TilingLattice(dl.rectangle(6, 6)), "a.svg", {}, "6,728.*1,000.*max_nodes.*interval"),
        (dl.rectangle(600, 600), "a.png", {}, "360,000 cells.*max_cells"),
        (dl.Region([(0, 0), (10**9, 0)]), "a.svg", {}, "across"),
        (dl.Region([(0, 0), (10**9, 0)]), "a.vax", {}, "JSON"),
        ("4x4", "a.svg", {}, "expected a region"),
    ],
)
def test_a_refusal_leaves_the_old_file(obj, name, options, cause, tmp_path):
    (tmp_path / name).write_text("old")
    with pytest.raises(dl.DistLatticeError, match=cause):
        export.write(obj, tmp_path / name, **options)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_diagram_too_large_for_graphviz_is_laid_out_in_rows(monkeypatch):
    monkeypatch.delattr(layout, "_graphviz")
    poset = posets.build(dl.TilingLattice(dl.rectangle(6, 6)), 7000)
    width, height, centres, _ = layout.lay_out(poset, np.full((6728, 2), 12), (10, 20), 7000)
    assert ((centres >= 6) & (centres <= (width - 6, height - 6))).all()
    assert all(centres[lower, 1] - centres[upper, 1] >= 32 for lower, upper in poset.edges)
    assert all((np.diff(np.sort(centres[row, 0])) >= 21.999).all() for row in poset.rows())


def test_a_large_tiling_as_png_imports_neither_matplotlib_nor_networkx(tmp_path):
    script = """
import sys, distlattice as dl
dl.export.write(dl.TilingLattice(dl.aztec_diamond(150)).top, sys.argv[1])
assert not {"matplotlib", "networkx"} & set(sys.modules)
assert {"read_graph", "to_pydot"} <= set(dir(dl.export)) and not hasattr(dl.export, "nothing")
from distlattice.export import *
assert read_graph is dl.read_graph and to_pydot.__name__ == "to_pydot"
"""
    subprocess.run([sys.executable, "-c", script, tmp_path / "a.png"], check=True)
    assert image.imread(tmp_path / "a.png").shape == (2416, 2416, 4)  # 300 cells of 8 pixels, and margins
