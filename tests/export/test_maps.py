"""Pictures made of pixels, and the maps of a distribution."""

import base64
import re
import subprocess
import zlib
from io import BytesIO
from pathlib import Path
from shutil import which
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import colormaps, colors, image
from matplotlib.path import Path as Polygon
from PIL import Image

import distlattice as dl
from distlattice.export.figures import styled
from distlattice.export.pictures import tilings
from distlattice.export.pictures.backends import mpl, png, tikz
from distlattice.export.pictures.outlines import Outlines
from distlattice.export.pictures.scene import Raster, Scene, Shapes, Slot
from distlattice.export.style import Style
from distlattice.export.writing import render
from distlattice.grid.domain import Domain
from distlattice.tiling.region import domain_of, region_of

HEXAGON = dl.Region(((r - 7, c + 3) for r, c in (dl.hexagon(3, 4, 5) - [(3, 6), (3, 7)]).cells), "triangular")
REGIONS = [dl.aztec_diamond(4) - [(3, 3), (3, 4)], HEXAGON, region_of(Domain(domain_of(HEXAGON).board, True))]
REGIONS += [
    dl.Region([(r + k, c + k) for r, c in part.cells for k in (0, 10)], part.grid)  # too sparse for a table
    for part in (dl.rectangle(2, 2), dl.hexagon(1, 1, 1))
]


@pytest.mark.parametrize("rotate", [0, 17])
@pytest.mark.parametrize("region", REGIONS)
def test_a_point_finds_the_cell_whose_polygon_holds_it(region, rotate):
    outlines = Outlines(region, 1000, Style(rotate=rotate))
    points = np.random.default_rng(1).uniform(-1, outlines.size + 1, (3000, 2))
    expected = np.full(len(points), -1)
    for cell, corners in enumerate(outlines.corners(np.arange(len(region.cells)))):
        expected[Polygon(corners).contains_points(points)] = cell
    assert np.array_equal(outlines.cells_at(*points.T), expected)


@pytest.mark.parametrize("rotate", [0, 17])
@pytest.mark.parametrize("region", REGIONS)
def test_pixels_have_the_colours_of_the_shapes(region, rotate):
    tiling = dl.TilingLattice(region).sample(1)
    outlines = Outlines(region, 1000, Style(rotate=rotate))
    raster = tilings.in_pixels(outlines, tiling, Slot()).items[0]
    zoom = raster.pixels.shape[1] / outlines.size[0]
    for shapes in tilings.tiled(outlines, tiling, 10).items:
        for x, y in (zoom * shapes.points.mean(1)).astype(int) if shapes.role == "tile" else ():
            assert colors.to_hex(raster.pixels[y, x] / 255) == shapes.fill


def test_far_flung_cells_need_no_table_of_the_box_round_them():
    outlines = Outlines(dl.Region([(0, 0), (10**7, 10**7)]), 10**9, Style())
    places = np.array([0.5, 5.5, 10**7 + 0.5])
    assert outlines.cells_at(places, places).tolist() == [0, -1, 1]


@pytest.mark.parametrize("dpi", [None, 50, 200])
@pytest.mark.parametrize("rotate", [0, 17])
@pytest.mark.parametrize("region", [*REGIONS[:2], dl.parse_region("X><\nXXX")])
def test_pixels_and_lines_come_out_as_from_matplotlib(region, rotate, dpi):
    """Up to a shift of less than a pixel, which means over squares of 8 by 8 pixels hide."""
    scene = tilings.in_pixels(
        Outlines(region, 1000, Style(rotate=rotate)), dl.TilingLattice(region).sample(1), Slot(150)
    )
    ours, theirs = (Image.open(BytesIO(d)) for d in (png.render(scene, dpi), mpl.render(scene, "png", dpi)))
    assert (ours.size, ours.info["dpi"]) == (theirs.size, theirs.info["dpi"])
    whole = (0, 0, ours.width // 8 * 8, ours.height // 8 * 8)
    gaps = abs(np.subtract(*(np.array(x.convert("RGB").reduce(8, whole), int) for x in (ours, theirs))))
    assert gaps.max() < 2 * 255 / 8 and gaps.mean() < 6


@pytest.mark.parametrize("width", [0.4, 1.5, 6])
def test_a_slanting_line_is_smooth_and_has_the_ink_of_its_area(width):
    paper = Raster("cells", np.array([(0, 0), (60, 50)]), np.full((50, 60, 3), 255, np.uint8))
    line = Shapes("boundary", np.array([[(10, 10), (50, 40)]]), None, "#000000", width)
    ink = 1 - image.imread(BytesIO(png.render(Scene(60, 50, [paper, line]), 72)))[..., 0]
    assert ink.sum() == pytest.approx(50 * width + np.pi * width**2 / 4, rel=0.02)
    assert (np.indices(ink.shape) * ink).sum((1, 2)) / ink.sum() + 0.5 == pytest.approx((25, 30), abs=0.01)
    assert len(np.unique(ink)) > 2


def test_text_polygons_and_very_thick_lines_are_left_to_matplotlib():
    large, small = (dl.TilingLattice(dl.aztec_diamond(n)).top for n in (150, 2))
    assert png.suits(styled([large, large], True, {})[0], None)
    for obj, options in (
        (large, {"title": "a"}),
        (large, {"line_width": 200}),
        ([large, small], {}),
        (small, {}),
    ):
        assert not png.suits(styled(obj, True, options)[0], None)


def test_a_large_sample_is_a_png_without_further_options(run):
    assert run("sample", "aztec:400", "--seed", 1, "-o", "a.png")[0] == 0
    pixels = image.imread("a.png")[..., :3]
    size, mid = len(pixels), len(pixels) // 2
    frozen = [
        pixels[place]
        for place in [(size // 20, mid), (-size // 20, mid), (mid, size // 20), (mid, -size // 20)]
    ]
    assert len(set(map(colors.to_hex, frozen))) == 4
    assert set(map(colors.to_hex, pixels[mid, mid - 200 : mid + 200])) == set(map(colors.to_hex, frozen))
    assert "PNG" in run("sample", "aztec:400", "-o", "a.svg")[2]
    assert "--max-cells" in run("sample", "aztec:400", "-o", "b.png", "--max-cells", 1000)[2]


def test_a_map_shows_each_probability_on_the_scale_of_its_bar():
    """The 2 by 2 square has horizontal tiles with the chance 3/4."""
    drawn, _ = styled(dl.TilingLattice(dl.rectangle(2, 2)).distribution({((0, 0), (0, 1)): 3}), False, {})
    bar = [item.fill for item in drawn.items if item.role == "bar"]
    shown = [
        bar.index(item.fill) / (len(bar) - 1)
        for item in drawn.items
        if item.role == "cell" and item.fill in bar
    ]
    assert shown == pytest.approx([0.75, 0.75, 0.25, 0.25], abs=0.005)
    assert [bar[0], bar[-1]] == [colors.to_hex(colormaps["viridis"](end)) for end in (0.0, 1.0)]


@pytest.mark.parametrize("region", [dl.rectangle(3, 4), HEXAGON, dl.rectangle(1, 2), dl.Region([])])
@pytest.mark.parametrize("heights", [False, True])
def test_a_map_in_every_format(region, heights):
    for name in "a.svg", "a.png", "a.pdf", "a.tex":
        dl.export.write(dl.TilingLattice(region).distribution(q=0.8), name, heights=heights, title="a < b")
    texts = [node.text for node in ElementTree.fromstring(Path("a.svg").read_text()).findall(".//{*}text")]
    assert {"a < b", "mean height" if heights else "probability"} <= set(texts)


def test_a_large_map_embeds_its_pixels():
    D = dl.TilingLattice(dl.aztec_diamond(60)).distribution()
    images = re.findall(rb'base64,([^"]*)', render(D, ".svg"))
    south = image.imread(BytesIO(base64.b64decode(images[0])))
    column = south[:, south.shape[1] // 2 + 10, :3]
    assert len(images) == 4
    assert [column[50], column[-50]] == [
        pytest.approx(colormaps["viridis"](end)[:3], abs=0.01) for end in (0.0, 1.0)
    ]
    inline = inline_images(render(D, ".tikz"))
    assert len(inline) == 4 and np.array_equal(inline[0], np.rint(255 * south[..., :3]))


def inline_images(text):
    found = re.findall(r"/W (\d+) /H (\d+) .*? ID([^>]*)>", text.decode())
    return [
        np.frombuffer(zlib.decompress(bytes.fromhex(data)), np.uint8).reshape(int(height), int(width), 3)
        for width, height, data in found
    ]


def noisy_scene():
    """Noise that does not compress, with a red top left quarter, off the centre of its scene."""
    pixels = np.random.default_rng(1).integers(0, 256, (600, 800, 3), np.uint8)
    pixels[:300, :400] = 255, 0, 0
    return Scene(200, 100, [Raster("cells", np.array([(20, 10), (100, 70)]), pixels)])


def test_tikz_lowers_the_resolution_of_pixels_that_tex_could_not_hold():
    text = tikz.picture(noisy_scene()).encode()
    [pixels] = inline_images(text)
    height, width, _ = pixels.shape
    assert tikz.MOST_BYTES < len(text) < 2.1 * tikz.MOST_BYTES
    assert width / height == pytest.approx(4 / 3, rel=0.01)
    assert (pixels[: height // 2 - 1, : width // 2 - 1] == (255, 0, 0)).all()


@pytest.mark.skipif(not (which("pdflatex") and which("pdftoppm")), reason="needs TeX and Poppler")
def test_tex_puts_pixels_in_their_place():
    Path("a.tex").write_text(tikz.document(noisy_scene()))
    subprocess.run(["pdflatex", "-interaction=batchmode", "a.tex"], check=True)
    subprocess.run(["pdftoppm", "-r", "72", "-png", "-singlefile", "a.pdf", "a"], check=True)
    red = np.argwhere((np.array(Image.open("a.png")) == (255, 0, 0)).all(2))
    assert [*red.min(0), *red.max(0)] == pytest.approx([10, 20, 40, 60], abs=2)


@pytest.mark.parametrize("region", [dl.hexagon(16, 16, 16), dl.aztec_diamond(16), dl.rectangle(32, 32)])
def test_a_large_map_is_coloured_up_to_its_border_under_a_key_in_the_tiles_colour(region):
    L = dl.TilingLattice(region)
    drawn, tiling = styled(L.distribution(), False, {})[0], styled(L.sample(rng=1), False, {})[0]

    def fills(scene, role):
        return [item.fill for item in scene.items if item.role == role]

    assert set(fills(drawn, "cell")) <= set(fills(drawn, "bar")) and fills(drawn, "key") == fills(
        tiling, "tile"
    )
    assert [item.texts for item in drawn.items if item.role == "caption"] == [["probability"]]


def test_the_drawings_of_a_sheet_have_one_size_and_one_level():
    small, large = (dl.TilingLattice(dl.hexagon(n, n, n)) for n in (1, 12))
    for things in (
        [small.top, large.top],
        [large.top, large.distribution()],
        [small.top, large.distribution()],
    ):
        items = styled(things, False, {})[0].items
        rims = [item.points.reshape(-1, 2) for item in items if item.role == "boundary"]
        boxes = np.array([(np.ptp(rim[:, 0]), rim[:, 1].min(), rim[:, 1].max()) for rim in rims])
        assert len(boxes) > 1 and np.ptp(boxes, axis=0).max() < 1e-6
