"""``plot`` in a region's own coordinates."""

import numpy as np
import pytest
from matplotlib import colors
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Circle

import distlattice as dl
from distlattice.export.colours import PALETTES

MOVED = dl.Region((r - 7, c + 30) for r, c in dl.aztec_diamond(3).cells)


def axes():
    return FigureCanvasAgg(Figure((5, 5), dpi=100)).figure.add_subplot()


def colour_at(ax, point, transform=None):
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())
    x, y = (transform or ax.transData).transform(point)
    return colors.to_hex(pixels[int(len(pixels) - y), int(x)] / 255)


def corners(ax):
    return {
        tuple(point)
        for shapes in ax.collections
        for path in shapes.get_paths()
        for point in path.vertices.round(6)
    }


@pytest.mark.parametrize("options", [{}, {"title": "A title", "size": "5cm"}])
def test_each_vertex_lies_at_its_column_and_its_row(options):
    t = dl.TilingLattice(MOVED).top
    assert corners(dl.export.plot(t.region, axes(), units="cells", **options)) == {
        (c, r) for r, c in t.heights
    }
    t = dl.TilingLattice(dl.hexagon(1, 2, 3)).top
    expected = {(c / 2, round(r * 3**0.5 / 2, 6)) for r, c in t.heights}
    assert corners(dl.export.plot(t, axes(), units="cells", **options)) == expected


@pytest.mark.parametrize("rotate", [0, 45, 200, "upright"])
@pytest.mark.parametrize("region", [MOVED, dl.hexagon(2, 1, 2)])
def test_the_transform_finds_each_tile_under_any_rotation(region, rotate):
    t = dl.TilingLattice(region).sample(rng=1)
    ax, shown = dl.export.plot(t, axes(), units="cells", rotate=rotate), {}
    for (r, c), (s, d) in t.tiles:
        middle = (c + d) / 2 + (0.5 if region.grid == "square" else 1), (r + s) / 2 + 0.5
        shown.setdefault((s - r, (r + c) % 2), set()).add(colour_at(ax, middle, ax.transCells))
    palette = PALETTES["calm"].dominoes if region.grid == "square" else PALETTES["calm"].lozenges
    assert sorted(map(list, shown.values())) == [[colour] for colour in sorted(palette)]


@pytest.mark.parametrize("rotate", [0, 45])
def test_the_arctic_circle_touches_the_sides_of_a_diamond_in_pixels_and_lies_on_top(rotate):
    ax = dl.export.plot(dl.TilingLattice(dl.aztec_diamond(150)).top, axes(), units="cells", rotate=rotate)
    for angle in np.radians(45 + rotate + 90 * np.arange(4)):
        inside, outside = (
            150 + share * 150 / 2**0.5 * np.array([np.cos(angle), np.sin(angle)]) for share in (0.97, 1.03)
        )
        assert colour_at(ax, inside) != "#ffffff" == colour_at(ax, outside)
    ax.add_patch(Circle((150, 150), 20, color="red"))
    assert colour_at(ax, (150, 150)) == "#ff0000"


def test_a_matrix_has_its_entries_in_their_cells():
    x = dl.alternating_sign_matrices(3).from_matrix([[0, 1, 0], [0, 0, 1], [1, 0, 0]])
    ax = dl.export.plot(x, axes(), units="cells")
    ones = [
        [colour_at(ax, (c + 0.2, r + 0.2)) == PALETTES["calm"].entries[0] for c in range(3)] for r in range(3)
    ]
    assert ones == (x.matrix == 1).tolist()


def test_what_has_no_single_grid_is_refused():
    L = dl.TilingLattice(dl.rectangle(2, 3))
    for thing in L, list(L), L.distribution(), dl.benzenoid("55"):
        with pytest.raises(dl.DistLatticeError, match="serves the picture of one region"):
            dl.export.plot(thing, axes(), units="cells")
    with pytest.raises(dl.DistLatticeError, match="'points' or 'cells'"):
        dl.export.plot(L.top, axes(), units="cell")
