"""The files that matplotlib draws, against its own texts."""

from io import BytesIO

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

import distlattice as dl
from distlattice.export.pictures.backends import lettering, mpl
from distlattice.export.pictures.scene import Labels, Scene

NAMES = ["r17", "AVATAR To", "fifty, $x$", "{a_b} \\", "\u2193\u22123", "jQ|"]


def column(texts):
    """Each text has a row of 30 points to itself."""
    rows = np.arange(len(texts))
    points = np.stack([100 + rows % 7 / 7, 15 + 30 * rows], 1)
    return Scene(200, 30 * len(texts), [Labels("name", points, texts, 12, "#000000")])


def ink_of_file(scene):
    return 255 - np.asarray(Image.open(BytesIO(mpl.render(scene, "png", 144))))[..., 0]


def ink_of_texts(scene):
    canvas = FigureCanvasAgg(Figure((scene.width / 72, scene.height / 72), 144))
    mpl.draw(scene, canvas.figure.add_axes((0, 0, 1, 1)))
    canvas.draw()
    return 255 - np.asarray(canvas.buffer_rgba())[..., 0]


def centre(ink):
    return np.average(np.argwhere(ink), 0, ink[ink > 0])


def box(ink):
    rows, cols = (ink > 64).nonzero()
    return np.array([rows.min(), rows.max(), cols.min(), cols.max()])


@pytest.mark.parametrize("times", [1, lettering.MANY_LINES // len(NAMES) + 1])
def test_few_lines_and_many_lie_where_matplotlibs_texts_do(times):
    texts = [*NAMES * times, "Привет", "e\u0301"]
    ours, theirs = (np.split(ink(column(texts)), len(texts)) for ink in (ink_of_file, ink_of_texts))
    for one, other in zip(ours, theirs):
        assert abs(box(one) - box(other)).max() <= 3
        assert one.mean() == pytest.approx(other.mean(), rel=0.1)
        assert centre(one) == pytest.approx(centre(other), abs=3)


def test_many_lines_render_each_character_only_a_few_times(monkeypatch):
    drawn, draw_text = [], lettering.RendererAgg.draw_text
    monkeypatch.setattr(lettering.RendererAgg, "draw_text", lambda *a: drawn.append(a[4]) or draw_text(*a))
    mpl.render(column([*map(str, range(300)), "", "Привет"]), "png", 72)
    assert set(drawn) == {*"0123456789", "Привет"} and len(drawn) <= 10 * lettering.PHASES + 1


def test_a_pdf_with_many_lines_has_them_as_text():
    data = mpl.render(column(NAMES * lettering.MANY_LINES), "pdf", None)
    assert b"/FontFile2" in data and b"/Subtype /Image" not in data


def test_the_pixels_of_a_market_grow_with_its_rows():
    sizes = []
    for n in 300, 600:
        lists = {i: [i] for i in range(n)}
        dl.export.write(dl.StableMatchingLattice(lists, lists).bottom, "a.png")
        with Image.open("a.png") as image:
            sizes.append(image.size)
    assert sizes[1][0] == sizes[0][0] and sizes[1][1] == pytest.approx(2 * sizes[0][1], rel=0.02)
