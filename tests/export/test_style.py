"""The options of every picture: colours, sizes, rotation and mathematics."""

import re
import shutil
import subprocess
from contextlib import suppress
from itertools import combinations
from pathlib import Path
from textwrap import wrap

import networkx as nx
import numpy as np
import pytest
from matplotlib import colormaps, image
from matplotlib.colors import to_hex, to_rgb

import distlattice as dl
from distlattice.export import write
from distlattice.export.writing import render
from tests.helpers.drawings import colours, groups, picture, polygons

L = dl.TilingLattice(dl.rectangle(4, 4))
CUBES = dl.TilingLattice(dl.hexagon(2, 3, 4))
PYRENE = dl.MatchingLattice(dl.benzenoid("4343"))
TODO = dl.IdealLattice(nx.DiGraph([("shop", "cook"), ("shop", "bake")]))
EACH_KIND = [
    (L.at(9), {"flips": True, "heights": True}),
    (L.region - [(0, 0)], {}),
    (L, {"irreducibles": "join", "interval": (L.at(3), L.top), "path": L.geodesic(L.bottom, L.top)}),
    (TODO, {"edge_labels": True}),
    (PYRENE.top, {"labels": True}),
    (L.distribution(), {}),
    (PYRENE.distribution(), {}),
    (list(PYRENE), {}),
]
# In linear RGB: normal sight, and Viénot, Brettel and Mollon's (1999) protanope and deuteranope.
EYES = [
    np.eye(3),
    np.array([(0.11238, 0.88762, 0), (0.11238, 0.88762, 0), (0.00401, -0.00401, 1)]),
    np.array([(0.29275, 0.70725, 0), (0.29275, 0.70725, 0), (-0.02234, 0.02234, 1)]),
]


def fills(obj, **options):
    return {fill for fill, _ in polygons(picture(obj, **options), "tile")}


def lightness(colour, eye):
    """CIE's L*, from 0 to 100."""
    return 116 * ((0.2126, 0.7152, 0.0722) @ eye @ np.array(to_rgb(colour)) ** 2.2) ** (1 / 3) - 16


@pytest.mark.parametrize(("lattice", "kinds"), [(L, 4), (CUBES, 3)])
@pytest.mark.parametrize("monochrome", [False, True])
def test_tiles_differ_in_lightness_to_any_eye(lattice, kinds, monochrome):
    assert len(found := fills(lattice.bottom, monochrome=monochrome)) == kinds
    for eye in EYES:
        assert min(abs(lightness(a, eye) - lightness(b, eye)) for a, b in combinations(found, 2)) > 10


@pytest.mark.parametrize("palette", ["calm", "bright"])
def test_marks_have_no_tiles_colour(palette):
    svg = picture(L, palette=palette, **EACH_KIND[2][1])
    marks = {
        group.get("stroke") for role in ("irreducible", "path", "interval") for group in groups(svg, role)
    }
    assert len(marks) == 3 and marks.isdisjoint(fills(L, palette=palette) | fills(CUBES.top, palette=palette))


def test_own_colours():
    assert fills(L.bottom, palette="red, #00f") == {"#ff0000", "#0000ff"}
    assert fills(CUBES.top, palette=["white", (0, 0, 0), "0.4"]) == {"#ffffff", "#000000", "#666666"}
    assert fills(L.bottom, palette="Set2") == set(map(to_hex, colormaps["Set2"].colors[:4]))
    assert "#ff0000" in colours(picture(PYRENE.top, palette="red"))
    assert "#ff0000" in colours(picture(TODO, palette="red", color_edges=True))
    for palette, ends in ("red,blue", ["#ff0000", "#0000ff"]), ("gray", ["#000000", "#ffffff"]):
        bar = polygons(picture(L.distribution(), palette=palette), "bar")
        assert [bar[0][0], bar[-1][0]] == ends


@pytest.mark.parametrize(("obj", "options"), EACH_KIND)
def test_a_figure_for_a_journal_has_the_measures_that_were_asked(obj, options):
    svg = picture(obj, **options, monochrome=True, size="12cm", font_size=9, line_width="0.5pt", title="T")
    assert all(colour[1:] == 3 * colour[1:3] for colour in colours(svg))
    assert svg.get("width") == f"{12 / 2.54 * 72:.2f}pt"
    assert min(float(e.get("stroke-width", 9)) for e in svg.iter()) == 0.5
    sizes = {group.get("class"): float(group.get("font-size")) for group in svg if group.get("font-size")}
    assert sizes.pop("title") == pytest.approx(12, abs=0.03)
    for role in sizes.keys() - {"edge-label"}:
        assert sizes[role] == pytest.approx(9, abs=0.03)


def test_the_pixels_of_a_png():
    write(dl.rectangle(2, 2), "a.png", size="2in", dpi=300)
    assert image.imread("a.png").shape[:2] == (600, 600)
    write(
        dl.TilingLattice(dl.aztec_diamond(150)).top,
        "a.png",
        size=(500, "1in"),
        monochrome=True,
        palette="red",
    )
    pixels = image.imread("a.png")
    assert pixels.shape[:2] == (144, 144) and np.ptp(pixels[..., :3], axis=2).max() == 0


def test_a_quarter_turn_is_anticlockwise():
    t = dl.TilingLattice(dl.rectangle(2, 3)).bottom
    before, after = (picture(t, rotate=angle) for angle in (0, 90))
    for (fill, points), (same, turned) in zip(polygons(before, "tile"), polygons(after, "tile")):
        assert same == fill
        assert turned == pytest.approx(points[:, ::-1] * (1, -1) + (0, float(before.get("width"))), abs=0.02)


def test_upright_shows_a_plane_partition_as_its_cubes():
    array = np.array([[4, 2, 1], [3, 1, 0]])
    shapes = polygons(picture(dl.tiling.from_plane_partition(array, 4), rotate="upright"), "tile")
    light = max((fill for fill, _ in shapes), key=lambda fill: lightness(fill, EYES[0]))
    tops = np.array([points.mean(0) for fill, points in shapes if fill == light])
    i, j = np.indices(array.shape).reshape(2, -1)
    expected = 44 * np.stack([(i - j) * 3**0.5 / 2, (i + j) / 2 - array.ravel()], 1)
    gaps = (tops - tops.mean(0))[:, None] - (expected - expected.mean(0))
    assert len(tops) == 6 and abs(gaps).max(2).min(0).max() < 0.02
    assert render(L.top, ".svg", rotate="upright") == render(L.top, ".svg")


def test_mathematics_only_on_request():
    assert rb"{$x$}" not in render(nx.DiGraph([("$x$", 1)]), ".tikz", math=True)
    title = r"$q_1 = \sqrt{2}$ & 5%"
    assert rb"\sqrt" not in render(L.top, ".tikz", title=title)
    assert rb"{$q_1 = \sqrt{2}$\ {\ttfamily" in render(L.top, ".tikz", title=title, math=True)
    assert dl.export.plot(L.top, title=title, math=True).texts[0].get_parse_math()


@pytest.mark.parametrize("format", [".png", ".pdf", ".tex", ".tikz"])
def test_two_dollar_signs_are_as_one(format):
    twice, once = (render(L.top, format, title=f"a {s}x^2{s} b", math=True) for s in ("$$", "$"))
    assert twice == once


@pytest.mark.parametrize("format", [".png", ".pdf", ".tex", ".tikz"])
@pytest.mark.parametrize(
    ("title", "cause"),
    [("$" + "{" * 300 + "x" + "}" * 300 + "$", "nested too deeply"), ("${x$", "{x"), ("$}x{$", "}x{")],
    ids=["deep", "open", "closed"],
)
def test_bad_braces_are_named(format, title, cause):
    with pytest.raises(dl.DistLatticeError, match=cause):
        render(L.top, format, title=title, math=True)


def test_the_deepest_braces_that_matplotlib_is_given_can_be_drawn():
    for depth in range(40, 0, -1):
        with suppress(dl.DistLatticeError):
            assert render(L.top, ".png", title="$" + "{" * depth + "x" + "}" * depth + "$", math=True)
            break
    assert depth > 5


def test_the_signs_in_our_own_pictures_need_no_unicode_font():
    matrix = dl.alternating_sign_matrices(3).from_matrix([[0, 1, 0], [1, -1, 1], [0, 1, 0]])
    assert b"{$-$1}" in render(matrix, ".tikz")
    for obj in matrix, dl.alternating_sign_matrices(3).distribution(), dl.gelfand_tsetlin_patterns([0, -2]):
        assert render(obj, ".tikz").isascii()


def test_western_letters_become_commands_of_latex():
    commands = rb"{\ss}{\o}{\AE}{\oe}$\mu${\v{S}}{\l}{\H{o}}{\'{\i}}{\'{e}}"
    assert commands in render(L.top, ".tikz", title="ßøÆœµŠłőíe\u0301")


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs LaTeX and poppler"
)
def test_latex_sets_western_letters_and_awkward_mathematics():
    letters = "".join(c for c in map(chr, range(0xA1, 0x250)) if c.isalpha())
    lines = ["ßøÆœ", "$$x$$ $α≤ß 5%#$ $$", "$" + r"\frac1{" * 50 + "x" + "}" * 50 + "$", *wrap(letters, 60)]
    write(L.top, "a.tex", title="\n".join(lines), math=True)
    subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], check=True, capture_output=True)
    page = subprocess.run(["pdftotext", "a.pdf", "-"], capture_output=True, encoding="utf-8").stdout
    assert "ßøÆœ" in page and "Missing character" not in Path("a.log").read_text("latin-1")
    coded = {chr(int(code, 16)) for code in re.findall(r"U\+(00[0-9A-F]{2})", page)}
    assert coded == set("ÐðÞþ")  # these are not in LaTeX's default fonts


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdfinfo")), reason="needs LaTeX and poppler"
)
def test_latex_sets_a_figure_at_its_size():
    write(TODO, "a.tex", nodes="maximal", title=r"$\mathbb{Z}_2$", math=True, size="6cm", monochrome=True)
    subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], check=True, capture_output=True)
    facts = subprocess.run(["pdfinfo", "a.pdf"], capture_output=True, text=True).stdout
    assert re.search(r"Pages: +1\n", facts)
    assert float(re.search(r"Page size: +([0-9.]+)", facts)[1]) == pytest.approx(6 / 2.54 * 72, abs=1.1)


def test_the_command_line_has_the_same_options(run):
    flags = "--palette bright --size 5cm --line-width 1 --font-size 7 --rotate -30 --math --title $x$"
    options = {
        "palette": "bright",
        "size": "5cm",
        "line_width": 1,
        "font_size": 7,
        "rotate": -30,
        "math": True,
    }
    for command, obj in {"draw": L.bottom, "hasse": L, "average": L.distribution(), "sheet": list(L)}.items():
        more = ["--captions", "none"] * (command == "sheet")
        shown = {"captions": "none"} if more else {}
        if command == "average":
            flags, options = flags.replace("5cm", "15cm"), options | {"size": "15cm"}
        assert run(command, "4x4", *flags.split(), *more, "-o", "a.tikz") == (0, "", "")
        assert Path("a.tikz").read_bytes() == render(obj, ".tikz", title="$x$", **options, **shown)
    assert "--monochrome is for a picture" in run("hasse", "4x4", "--monochrome")[2]


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("a.svg", {"palette": "red,bleu"}, "'bleu' is none"),
        ("a.svg", {"palette": []}, "palette"),
        ("a.svg", {"palette": "none"}, "opaque"),
        ("a.svg", {"size": "8 furlongs"}, "size.*furlongs"),
        ("a.svg", {"size": (1, 2, 3)}, "a width and a height"),
        ("a.svg", {"line_width": 0}, "line_width"),
        ("a.svg", {"font_size": float("nan")}, "font_size"),
        ("a.svg", {"rotate": "left"}, "upright"),
        ("a.svg", {"size": "1cm", "font_size": 20}, "does not fit"),
        ("a.svg", {"math": True}, "TikZ"),
        ("a.svg", {"monochrome": True, "color_edges": True}, "edge_labels"),
        ("a.pdf", {"dpi": 300}, "PNG"),
        ("a.png", {"dpi": 10_000}, "at most"),
        ("a.png", {"math": True, "title": r"$\nonsense$"}, "nonsense"),
    ],
)
def test_a_bad_style_is_named(name, options, cause):
    with pytest.raises(dl.DistLatticeError, match=cause):
        write(TODO, name, **options)
